"""Making one rig's clip into another's."""

import warnings

import numpy as np

from engine.animation._rig import morphing
from engine.animation.clip import AnimationClip, Track
from engine.animation.paths import PathIndex, path_text
from engine.animation.retargeting._sampling import Sampled, changes
from engine.animation.retargeting._transfer import Transfer
from engine.animation.retargeting.matching import BoneMap, Matching, listed
from engine.internal.checks import instance_of, text
from engine.internal.signatures import ErrorSignature
from engine.math import batch
from engine.math.types import Floats
from engine.transform import Transform


class RetargetWarning(UserWarning):
    """Given by `retarget` for bones that it could not match, and tracks that it left out."""

    __signature__ = ErrorSignature()


def retarget(
    clip: AnimationClip, source: Transform, target: Transform, bones: BoneMap | None = None, *, name: str | None = None
) -> AnimationClip:
    """A clip for an `Animator` on `target` that moves it as `clip` moves `source`. Neither rig is changed.

    Bones are paired by name, ignoring prefixes and case and knowing the usual words for a body's parts. `bones`
    maps the source's names to the target's where that fails, or to None to leave one out. It corrects for rest poses,
    axes, facing and size. Bones left over are named in a `RetargetWarning`, and no bone in common is a ValueError.
    The new clip has the old one's events, wrap and, unless one is given, `name`.
    """
    if isinstance(clip, str):
        raise TypeError(f"clip must be the clip itself, as in source.get_component(Animator).clips[{clip!r}]")
    instance_of(AnimationClip)(clip, "clip")
    name = clip.name if name is None else text(name, "name")
    match = Matching(source, target, bones)
    motion = Sampled(clip, match.source)
    strays = [track for track, row in motion.others if row is None]
    if clip.tracks and len(strays) == len(clip.tracks):
        raise ValueError(
            f"the clip {clip.name!r} animates {path_text(strays[0].path)!r}, but there is no such node below "
            f"{source.name!r}; the source is the rig that the clip was made for"
        )
    index = PathIndex(target)
    tracks: list[Track] = []
    resting: list[Track] = []
    for row, property, values, wanted in Transfer(match, motion).local_values():
        rest = match.target.local[property == "rotation"][row]
        track = _track(index.path_to(match.target.nodes[row]) or (), property, motion, values, rest.ndim)
        at_rest = np.abs(values - rest).max() <= 1e-6 * np.abs(rest).max() + 1e-12
        (resting if at_rest and not wanted else tracks).append(track)
    copied, dropped = _other_tracks(match, motion, index)
    faults = _unmatched(match, motion) + ([f"left out the tracks for {', '.join(dropped[:12])}"] if dropped else [])
    if faults:
        which = f" {clip.name!r}" if dropped else ""  # Python shows the same words once, however many clips there are
        message = f"retargeting{which} from {source.name!r} to {target.name!r} {'; and '.join(faults)}"
        warnings.warn(message, RetargetWarning, stacklevel=2)
    # A clip lasts until its last key, so one that moves nothing still needs a track.
    return AnimationClip(name, (tracks or resting[-1:]) + copied, wrap=clip.wrap, events=clip.events)


def _track(path: tuple[tuple[str, int], ...], property: str, motion: Sampled, values: Floats, rank: int) -> Track:
    times = motion.times
    if values.ndim == rank or np.ptp(values, axis=0).max() <= 1e-9 * np.abs(values).max():
        times = np.unique(times[[0, -1]])
        values = np.array([values if values.ndim == rank else values[0]] * len(times))
    keys = batch.from_matrix(values) if property == "rotation" else values
    return Track(path, property, times, keys, "step" if motion.in_steps else "linear")


def _other_tracks(match: Matching, motion: Sampled, index: PathIndex) -> tuple[list[Track], list[str]]:
    """Scale keys go to a bone's partner in proportion, and morph weights if it has as many. The rest are named."""
    partners = {leader: row for row, leader in sorted(match.leaders.items())}
    copied, dropped = [], []
    scales = [(track, row) for row in motion.tracks for track in motion.sets(row, "scale")]
    for track, row in motion.others + scales:
        name = path_text(track.path) if row is None else match.source.names[row]
        node = match.target.nodes[partners[row]] if row in partners else None
        path = () if node is None else index.path_to(node) or ()
        if row is not None and track.property.startswith("scale"):
            rest = match.source.local.scales[row]
            ratios = np.atleast_2d(motion.local.scales[row] / np.where(rest == 0, 1, rest))
            if np.abs(ratios - 1).max() < 1e-3 or row in match.left_out:
                continue
            if node is not None and not match.humanoid and np.ptp(ratios, axis=1).max() < 1e-3:
                if track is motion.sets(row, "scale")[0]:
                    copied.append(
                        _track(path, "scale", motion, np.squeeze(ratios) * match.target.local.scales[partners[row]], 1)
                    )
                continue
        elif node is not None and track.property == "weights" and morphing(node, track.values.shape[1]):
            slopes = {"in_tangents": track.in_tangents, "out_tangents": track.out_tangents}
            copied.append(Track(path, "weights", track.times, track.values, track.interpolation, **slopes))
            continue
        if row not in match.left_out:
            dropped.append(f"the {track.property} of {name[-60:]!r}")
    return copied, dropped


def _unmatched(match: Matching, motion: Sampled) -> list[str]:
    """Says nothing if every turn in the clip reaches the target, and all the target's own bones follow one."""
    source, target, carried = match.source, match.target, match.carried() | match.left_out
    shows = {row for row in motion.tracks if row in source.weighted or not source.weighted}  # IK handles do not
    theirs = [row for row in sorted(shows) if row and any(map(changes, motion.tracks[row]))]
    spare = set(match.spare_source()) | {row for row in theirs if row not in carried}
    theirs = [row for row in theirs if row in spare]
    ours = [row for row in match.spare_target() if row in target.weighted or not target.weighted]
    parts = [
        f"the {which}'s {listed(rig, rows)}"
        for which, rig, rows in (("source", source, theirs), ("target", target, ours))
        if rows
    ]
    return [f"found no match for {', or for '.join(parts)}"] if ours or not carried.issuperset(theirs) else []
