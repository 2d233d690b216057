"""Animations into a document."""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.animation import AnimationClip, Track, WrapMode
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._conventions import CHANNELS, INTERPOLATIONS, unused_name
from engine.formats.gltf._writer import Writer, append
from engine.internal.usage import warn
from engine.math import batch

_SQUAD_STEPS = 32  # glTF has no squad, so each segment is saved as this many slerps
_EULER_STEP = 2.0  # nor Euler angles, so they are saved as slerps of about this many degrees
_NAMES: dict[str, Any] = {ours: theirs for theirs, ours in INTERPOLATIONS.items()}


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


def write_clip(writer: Writer, clip: AnimationClip, targets_of: Callable[[Track], list[int]]) -> None:
    """A clip with no track is left out, since glTF has no empty animation."""
    taken = {animation.name or "" for animation in writer.document.animations}
    animation = schema.Animation([], [], unused_name(clip.name, taken))
    if lost := sorted({track.property for track in clip.tracks if track._drives not in CHANNELS}):
        warn(
            f"glTF animates only poses and morph weights, so the clip {clip.name!r} is saved without {', '.join(lost)}"
        )
    for track in clip.tracks:
        targets = targets_of(track) if track._drives in CHANNELS else []
        if targets:
            track = _as_rotations(track) if track.property == "euler" else track
            sampler = append(animation.samplers, _write_keys(writer, track))
            animation.channels += [
                schema.Channel(sampler, schema.Target(CHANNELS[track.property][0], n)) for n in targets
            ]
    if clip.wrap is not WrapMode.LOOP or clip.events:
        animation.extras = {"wrap": clip.wrap.value, "events": clip.events}
    if animation.channels:
        writer.document.animations.append(animation)
