"""One clip's progress in one animator."""

import math
from dataclasses import dataclass

from engine.animation._mixer import Part
from engine.animation.clip import AnimationClip, WrapMode

_MOST_EVENTS = 100_000


@dataclass
class Playback:
    clip: AnimationClip
    wrap: WrapMode
    weight: float
    speed: float = 1.0
    elapsed: float = 0.0  # runs on past the end, so that events can tell one lap from the next
    goal: float = 1.0  # the weight it is fading to
    fade_left: float = 0.0
    fresh: bool = True  # an event at the very start is still to fire
    finished: bool = False
    parts: list[Part] | None = None  # made when it is first posed
    groups: dict[float, list[Part]] | None = None  # a layer's parts, by their weight in its mask
    synced: bool = False  # it shares its phase with the others that are

    @property
    def time(self) -> float:
        if self.wrap is WrapMode.LOOP and self.clip.duration:  # the usual case, without a call
            return self.elapsed % self.clip.duration
        return self.wrap.fold(self.elapsed, self.clip.duration)

    @property
    def period(self) -> float:
        return self.clip.duration * (2 if self.wrap is WrapMode.PING_PONG else 1)

    def mean_weight(self, dt: float) -> float:
        """Over the coming frame."""
        if not (self.fade_left and dt):
            return self.weight
        share = dt / self.fade_left
        return self.weight + (self.goal - self.weight) * (share / 2 if share < 1 else 1 - 0.5 / share)

    def play_as_made(self) -> None:
        """Drops the speed and wrap that it was asked for with, and goes on from where it is."""
        self.speed = 1.0
        if self.wrap is not self.clip.wrap:
            self.elapsed, self.wrap, self.finished = self.time, self.clip.wrap, False

    def fade(self, dt: float) -> None:
        if self.fade_left > 0:
            self.weight += (self.goal - self.weight) * min(dt / self.fade_left, 1)
            self.fade_left -= dt
            if self.fade_left < 1e-9:
                self.weight, self.fade_left = self.goal, 0.0

    def loop_quietly(self, seconds: float) -> bool:
        """Advances a loop that has been posed and has no fade or events. False, with nothing done, for any other."""
        if (
            self.wrap is WrapMode.ONCE
            or self.fade_left
            or self.fresh
            or self.clip.events
            or not (self.parts and self.weight)
        ):
            return False
        self.elapsed += seconds
        return True

    def advance(self, seconds: float) -> list[tuple[float, str]]:
        """Moves on, or back, and returns the events passed, each with how much of the way it came."""
        if seconds == 0:
            return []
        before = self.time if self.wrap is WrapMode.ONCE else self.elapsed
        self.elapsed, was_finished = before + seconds, self.finished
        if self.wrap is WrapMode.ONCE:
            self.finished = self.elapsed >= self.clip.duration - 1e-9 if seconds > 0 else self.elapsed <= 1e-9
            self.elapsed = self.time
        fresh, self.fresh = self.fresh, False
        nudge = math.copysign(1e-9, seconds)
        passed = self._events_between(before, self.elapsed, nudge, fresh) if self.clip.events else []
        if self.finished and not was_finished and self.goal > 0:
            passed.append((self.elapsed, "finished"))
        return [((time - before) / seconds, name) for time, name in passed] if passed else passed

    def _events_between(self, start: float, end: float, nudge: float, fresh: bool) -> list[tuple[float, str]]:
        # The nudge keeps rounding from putting off an event that falls on a frame's edge.
        low, high = sorted((start - nudge if fresh else start + nudge, end + nudge))
        length, bounces = self.clip.duration, self.wrap is WrapMode.PING_PONG
        period = 0 if self.wrap is WrapMode.ONCE else length * (2 if bounces else 1)
        if period and (high - low) / period * len(self.clip.events) > _MOST_EVENTS:
            self.speed = 0.0
            raise ValueError(
                f"the clip {self.clip.name!r} lasts {length:g} s, so this frame would pass its events over "
                f"{_MOST_EVENTS:,} times; it has been stopped"
            )
        # A loop begins at its start, or backward at its end. The other of the two is that of a lap never played.
        unplayed = period if nudge > 0 else None if bounces else 0
        passed = []
        for time, name in self.clip.events:
            for first in (time, period - time) if bounces and 0 < time < length else (time,):
                laps = (
                    range(math.floor((low - first) / period), math.ceil((high - first) / period) + 1) if period else [0]
                )
                moments = [first + lap * period for lap in laps if low < first + lap * period <= high]
                passed += [(at, name) for at in moments if not (period and fresh and at == 0 and first == unplayed)]
        return sorted(passed, key=lambda event: event[0] * nudge)


def join_in_step(playbacks: list[Playback]) -> None:
    """Moves those that are not in step yet to the phase of those that are, or else of the heaviest."""
    timed = [each for each in playbacks if each.period]
    if timed:
        leader = max(timed, key=lambda each: (each.synced, each.weight, each.period))
        for playback in timed:
            if not playback.synced and playback is not leader:
                playback.elapsed = leader.elapsed / leader.period * playback.period
                playback.fresh, playback.finished = leader.fresh, False


def common_paces(playbacks: list[Playback], dt: float) -> dict[int, float]:
    """By id, the speeds at which those in step all take the weighted mean of their lengths."""
    synced = [each for each in playbacks if each.synced and each.period]
    if len(synced) < 2:
        return {}
    weights = [each.mean_weight(dt) for each in synced]
    pairs = list(zip(synced, weights if any(weights) else [1.0] * len(synced), strict=True))
    laps_a_second = sum(each.speed * w for each, w in pairs) / sum(each.period * w for each, w in pairs)
    return {id(each): each.period * laps_a_second for each in synced}
