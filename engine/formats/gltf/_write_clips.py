"""Animations into a document."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from engine.animation import AnimationClip, Track, WrapMode
from engine.animation.clip import driven_by
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._conventions import CHANNELS, INTERPOLATIONS, unused_name
from engine.formats.gltf._writer import Writer, append
from engine.internal.usage import warn
from engine.math import batch
from engine.math.curve import AnimationCurve, Keyframe

_SQUAD_STEPS = 32  # glTF has no squad, so each segment is saved as this many slerps
_EULER_STEP = 2.0  # nor Euler angles, so they are saved as slerps of about this many degrees
_NAMES: dict[str, Any] = {ours: theirs for theirs, ours in INTERPOLATIONS.items()}
_written: WeakKeyDictionary[Writer, dict[Track, schema.Keys]] = WeakKeyDictionary()  # clones share their clips' keys


def _as_rotations(track: Track) -> Track:
    spans, sweeps = np.diff(track.times), abs(np.diff(track.values, axis=0)).sum(axis=1)
    if track.in_tangents is not None and track.out_tangents is not None:
        sweeps = 2 * sweeps + spans * (abs(track.out_tangents[:-1]) + abs(track.in_tangents[1:])).sum(axis=1)
    steps = np.ones(len(spans)) if track.interpolation == "step" else np.clip(np.ceil(sweeps / _EULER_STEP), 1, 20000)
    pieces = (np.linspace(a, b, int(n) + 1) for a, b, n in zip(track.times, track.times[1:], steps, strict=False))
    times = np.unique(np.concatenate([track.times, *pieces]))
    interpolation = "step" if track.interpolation == "step" else "linear"
    return Track((), "rotation", times, [track.sample(time) for time in times.tolist()], interpolation)


def _write_keys(writer: Writer, track: Track) -> schema.Keys:
    if track.interpolation == "squad":
        steps = np.arange((len(track.times) - 1) * _SQUAD_STEPS + 1) / _SQUAD_STEPS
        times = np.unique(np.interp(steps, np.arange(len(track.times)), track.times).astype(np.float32))
        track = Track((), "rotation", times, [track.sample(time) for time in times.tolist()])
    times = track.times.astype(np.float32)
    for key in np.flatnonzero(np.diff(times) <= 0).tolist():  # keys too close for 32 bits are eased apart
        while key + 1 < len(times) and times[key + 1] <= times[key]:
            times[key + 1], key = np.nextafter(times[key], np.float32(np.inf)), key + 1
    values = batch.normalize(track.values) if track.property == "rotation" else track.values
    if track.in_tangents is not None and track.out_tangents is not None and len(times) > 1:
        values, interpolation = np.stack([track.in_tangents, values, track.out_tangents], axis=1), "cubic"
    else:
        interpolation = "step" if track.interpolation == "step" else "linear"
    _, kind, flip = CHANNELS[track.property]
    return schema.Keys(
        writer.accessor(times, "SCALAR", bounds=True), writer.accessor(values * flip, kind), _NAMES[interpolation]
    )


def _is_axis(track: Track) -> bool:
    return track.property.partition(".")[0] in ("position", "scale") and "." in track.property


def _joined(axes: list[Track], property: str, node: schema.Node) -> Track:
    """One track for those of single axes, such as "position.y". The other axes stay as the node is saved."""
    rest = np.array(node.scale or (1, 1, 1) if property == "scale" else node.translation or (0, 0, 0))
    curves = [AnimationCurve((0, value)) for value in (rest * CHANNELS[property][2]).tolist()]
    for track in axes:
        times, values = track.times, track.values[:, 0]
        if track.in_tangents is not None and track.out_tangents is not None:
            before, after = track.in_tangents[:, 0], track.out_tangents[:, 0]
        else:
            slopes = np.diff(values) / np.diff(times) if track.interpolation == "linear" else np.diff(times) * np.inf
            before, after = np.append(0, slopes), np.append(slopes, 0)
        keys = np.column_stack([times, values, before, after]).tolist()
        curves["xyz".index(track.property[-1])] = AnimationCurve(*(Keyframe(*key) for key in keys))
    return Track.from_curves((), property, curves)


def write_clip(writer: Writer, clip: AnimationClip, targets_of: Callable[[Track], list[int]]) -> None:
    """A clip with no track is left out, since glTF has no empty animation."""
    taken = {animation.name or "" for animation in writer.document.animations}
    animation = schema.Animation([], [], unused_name(clip.name, taken))
    lost = sorted({each.property for each in clip.tracks if driven_by(each) not in CHANNELS and not _is_axis(each)})
    if lost:
        warn(
            f"glTF animates only poses and morph weights, so the clip {clip.name!r} is saved without {', '.join(lost)}"
        )
    tracks = [(track, targets_of(track)) for track in clip.tracks if driven_by(track) in CHANNELS]
    axes: dict[tuple[int, str], list[Track]] = {}
    for track in filter(_is_axis, clip.tracks):
        for target in targets_of(track):
            axes.setdefault((target, track.property[:-2]), []).append(track)
    tracks += [(_joined(parts, name, writer.document.nodes[n]), [n]) for (n, name), parts in axes.items()]
    written = _written.setdefault(writer, {})
    for track, targets in tracks:
        if targets:
            if track not in written:
                written[track] = _write_keys(writer, _as_rotations(track) if track.property == "euler" else track)
            sampler = append(animation.samplers, written[track])
            animation.channels += [
                schema.Channel(sampler, schema.Target(CHANNELS[driven_by(track)][0], n)) for n in targets
            ]
    if clip.wrap is not WrapMode.LOOP or clip.events:
        animation.extras = {"wrap": clip.wrap.value, "events": clip.events}
    if animation.channels:
        writer.document.animations.append(animation)
