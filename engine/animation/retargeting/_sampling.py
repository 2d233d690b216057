"""A clip as every node's local values, at enough times to be rebuilt from them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.animation.animator import Animator
from engine.animation.clip import AnimationClip, Track
from engine.animation.paths import PathIndex
from engine.animation.retargeting._rest import Locals, Rest
from engine.math import batch
from engine.math.types import Floats
from engine.scene.entity import components_of

_FIELDS = {"position": 0, "rotation": 1, "euler": 1, "scale": 2}
_RATE = 30  # keys a second at least, and twice that along curves
_MOST_DEGREES = 8  # from one key to the next: the two rigs go between keys about different joints
_MOST_ADDED = 20_000  # keys, by each of those rules


def changes(track: Track) -> bool:
    slopes = (track.in_tangents, track.out_tangents)
    spread = max([np.ptp(track.values, axis=0).max(), *(np.abs(each).max() for each in slopes if each is not None)])
    return bool(spread > 1e-5 * max(1.0, np.abs(track.values).max()))


def _field(track: Track) -> int | None:
    """Which of a node's position, rotation and scale it sets, wholly or along one axis."""
    whole, _, axis = track.property.partition(".")
    return _FIELDS.get(whole) if not axis or (whole in ("position", "scale") and axis in "xyz") else None


def _sampled(track: Track, times: Floats) -> Floats:
    if track.property != "euler" and track.interpolation in ("linear", "step"):
        before = np.clip(np.searchsorted(track.times, times, "right") - 1, 0, len(track.times) - 1)
        after = np.minimum(before + (track.interpolation == "linear"), len(track.times) - 1)
        spans = np.where(after > before, track.times[after] - track.times[before], np.inf)
        shares, (a, b) = np.clip((times - track.times[before]) / spans, 0, 1), track.values[[before, after]]
        blend: Floats = batch.slerp(a, b, shares) if track.property == "rotation" else a + (b - a) * shares[:, None]
        return blend
    return np.array([np.atleast_1d(np.asarray(track.sample(time))) for time in times.tolist()])


def _split(times: Floats, pieces: Any) -> Floats:
    """Each gap in so many equal pieces."""
    counts = np.ceil(np.maximum(pieces * min(1, _MOST_ADDED / max(np.sum(pieces - 1, where=pieces > 1), 1)) - 0.01, 1))
    places = np.concatenate([[0], np.cumsum(counts)])
    result: Floats = np.interp(np.arange(places[-1] + 1), places, times)
    return result


class Sampled:
    """`tracks` has the tracks that pose each of the rig's nodes, and `others` the rest, with their rows or None."""

    def __init__(self, clip: AnimationClip, rig: Rest) -> None:
        self.tracks: dict[int, list[Track]] = {}
        self.others: list[tuple[Track, int | None]] = []
        for track, row in zip(clip.tracks, _rows(clip, rig), strict=True):
            if row is None or _field(track) is None:
                self.others.append((track, row))
            else:
                self.tracks.setdefault(row, []).append(track)
        moving = [track for _, track in self._each() if changes(track)]
        self.in_steps = bool(moving) and all(track.interpolation == "step" for track in moving)
        self.times = self._times(moving, max((float(track.times[-1]) for track in clip.tracks), default=0.0))
        self.local = Locals(*map(list, rig.local))
        for row, track in self._each():
            field, values = _field(track) or 0, _sampled(track, self.times if changes(track) else self.times[:1])
            values = values if changes(track) else values[0]
            if "." in track.property:
                along = np.arange(3) == "xyz".index(track.property[-1])
                values = np.where(along, values, self.local[field][row])
            self.local[field][row] = batch.to_matrix(values) if field == 1 else values

    def _each(self) -> Iterator[tuple[int, Track]]:
        return ((row, track) for row, tracks in self.tracks.items() for track in tracks)

    def sets(self, row: int, property: str) -> list[Track]:
        return [track for track in self.tracks.get(row, ()) if _field(track) == _FIELDS[property]]

    def frame(self, index: int) -> Locals:
        ranks = (1, 2, 1)
        return Locals(
            *(
                [each[index] if each.ndim > rank else each for each in rows]
                for rank, rows in zip(ranks, self.local, strict=True)
            )
        )

    def _times(self, moving: list[Track], end: float) -> Floats:
        keys = [np.array([0.0, end]), *(track.times for track in moving)]
        if not self.in_steps:  # a jump needs a key just before it, far enough to stay apart when saved as singles
            keys += [track.times[1:] * (1 - 1e-5) for track in moving if track.interpolation == "step"]
        times: Floats = np.unique(np.concatenate(keys))
        times = np.compress(np.append(np.diff(times) > 1e-6 * times[1:], True), times)
        if self.in_steps or len(times) == 1:
            return times
        curved = any(track.interpolation in ("cubic", "squad") or track.property == "euler" for track in moving)
        times = _split(times, np.diff(times) * _RATE * (2 if curved else 1) * bool(moving))
        degrees = np.zeros(len(times) - 1)
        for track in moving:
            if _field(track) == 1 and track.interpolation != "step":
                rotations = _sampled(track, times)
                degrees = np.maximum(degrees, batch.angle(rotations[:-1], rotations[1:]))
        return _split(times, np.minimum(degrees / _MOST_DEGREES, np.diff(times) / (1e-5 * times[1:])))


def _rows(clip: AnimationClip, rig: Rest) -> list[int | None]:
    """Each track's node. The animator that has the clip knows best: a file's clips follow nodes that are renamed."""
    owners = ((node, animator) for node, animator in rig.animators() if animator.clips.get(clip.name) is clip)
    root, animator = next(owners, (rig.nodes[0], None))
    if animator is None:
        above = rig.nodes[0].parent
        while above is not None and animator is None:  # the source may be given as the armature inside a model
            parts = [each for each in components_of(above) if isinstance(each, Animator)]
            animator = next((each for each in parts if clip in each.clips.values()), None)
            root, above = root if animator is None else above, above.parent
    index = PathIndex(root)
    nodes = (
        [index.node_at(track.path) for track in clip.tracks] if animator is None else animator._rig.nodes(root, clip)
    )
    return [None if node is None else rig.rows.get(id(node)) for node in nodes]
