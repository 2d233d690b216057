"""The steps that `Timeline.play` makes: one for each value that the clip drives."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.animation._blending import blend, can_blend, is_whole
from engine.animation._rig import morphing
from engine.animation._values import POSE_PROPERTIES, Value, with_lanes
from engine.animation.animator import Animator
from engine.animation.clip import AnimationClip, Track, WrapMode, driven_by
from engine.animation.timeline._lanes import PAINT, Move
from engine.animation.timeline._time import TOLERANCE, fold
from engine.animation.timeline._tweening import holders
from engine.internal.setting_info import declared_settings
from engine.world import SceneNode

_MOST_EVENTS = 100_000
Parts = list[tuple[Track, int | None]]  # each with the one number that it drives, as "position.y" does, or None


class Showing(NamedTuple):
    """One playing of a clip."""

    animator: Animator
    clip: AnimationClip
    speed: float
    fade: float

    def clip_time(self, elapsed: float) -> float:
        forward = fold(self.clip.wrap, elapsed * abs(self.speed), self.clip.duration)
        return forward if self.speed > 0 else self.clip.duration - forward

    def events(self, seconds: float) -> list[tuple[float, str]]:
        """Those that it passes in so long, each with when."""
        clip, pace = self.clip, abs(self.speed)
        length, reach = clip.duration, seconds * pace + TOLERANCE
        events = [(time if self.speed > 0 else length - time, name) for time, name in clip.events]
        if clip.wrap is WrapMode.ONCE or not length:
            return [(time / pace, name) for time, name in (*events, (length, "finished")) if time <= reach]
        if clip.wrap is WrapMode.PING_PONG:
            events += [(2 * length - time, name) for time, name in events if 0 < time < length]
            length *= 2
        laps = max(math.ceil((reach - 2 * TOLERANCE) / length), 1) if events else 0
        if laps * len(events) > _MOST_EVENTS:
            raise ValueError(f"in {seconds:g} s the clip {clip.name!r} would pass over {_MOST_EVENTS:,} events")
        passed = ((lap * length + time, name) for lap in range(laps) for time, name in events)
        return [(time / pace, name) for time, name in passed if time <= reach]


def announce(animator: Animator, event: str) -> None:
    if animator:
        animator._announce([(0.0, event)], animator)


@dataclass(eq=False, repr=False)
class ClipMove(Move):
    showing: Showing
    parts: Parts

    def begin(self) -> None:
        if self.showing.animator.is_playing or self.showing.animator._visit:  # or both would pose the same nodes
            self.showing.animator.stop()

    def show(self, time: float) -> None:
        try:
            self.lane.write(self._value(time, within_keys=False))
        except ValueError:  # a cubic curve may overshoot what is allowed, such as an intensity of 0
            self.lane.write(self._value(time, within_keys=True))

    def final(self) -> Any:
        return self._value(self.end, within_keys=self.parts[0][0].property not in POSE_PROPERTIES)

    def _value(self, time: float, within_keys: bool) -> Any:
        elapsed, value, whole = time - self.start, self.origin, False
        for track, index in self.parts:
            sample = track.sample(self.showing.clip_time(elapsed))
            if track.property in POSE_PROPERTIES:
                value = sample
                continue
            numbers = np.atleast_1d(sample)
            if within_keys:
                numbers = numbers.clip(track.values.min(axis=0), track.values.max(axis=0))
            whole = is_whole(declared_settings(type(self.lane.target)).get(self.lane.attribute), self.origin)
            value = with_lanes(value, tuple(numbers.tolist()), index, whole)
        if elapsed < self.showing.fade - TOLERANCE and can_blend(self.origin, value):
            value = blend(self.origin, value, elapsed / self.showing.fade)
        return round(value) if whole else value


def _places(node: Any, track: Track) -> Iterator[tuple[Any, str, int | None]]:
    size = track.values.shape[1]
    if track.property == "weights":
        yield from ((renderer, "morph_weights", None) for renderer in morphing(node, size))
    elif track.property in POSE_PROPERTIES:
        yield node, f"local_{driven_by(track)}", None
    else:
        for owner, name, index in Value(node, track.property, size).places():
            paints = name == "color" and isinstance(owner, SceneNode) and name not in declared_settings(type(owner))
            attribute = PAINT if paints else name
            yield from ((holder, attribute, index) for holder in holders(owner, attribute))


def driven_values(animator: Animator, clip: AnimationClip) -> list[tuple[Any, str, Parts]]:
    """Each object and attribute that the clip drives, with its tracks. A bad path raises."""
    animator._rig.parts(animator.node, clip)
    found: dict[tuple[int, str], tuple[Any, str, Parts]] = {}
    for track, node in zip(clip.tracks, animator._rig.nodes(animator.node, clip), strict=True):
        for holder, attribute, index in () if node is None else _places(node, track):
            found.setdefault((id(holder), attribute), (holder, attribute, []))[2].append((track, index))
    return list(found.values())
