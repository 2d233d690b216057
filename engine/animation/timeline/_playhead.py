"""Moves a timeline's time on, through its calls, its marks and its ends."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.animation.clip import WrapMode
from engine.animation.timeline._lanes import clear_trails
from engine.animation.timeline._poser import Poser
from engine.animation.timeline._score import Cue, Score
from engine.animation.timeline._time import TOLERANCE, fold

_MOST_CUES = 100_000  # in one frame, beyond one pass through them all
_SHORT_HOP = 0.25  # seconds; a seek forward by no more is like a frame, and trails go on


@dataclass(eq=False, repr=False)
class Playhead:
    score: Score
    poser: Poser
    time: float = 0.0
    speed: float = 1.0
    wrap: WrapMode = WrapMode.ONCE
    paused: bool = False
    waiting: bool = False  # for the viewer, who is there only in a window
    has_begun: bool = False
    _returning: bool = False  # in the second half of a ping-pong
    _was_placed: bool = False  # by a seek, and has not moved since
    _stopped_here: bool = False
    _called_here: set[int] = field(default_factory=set)

    @property
    def forward(self) -> bool:
        return (self.speed >= 0) != (self._returning and self.wrap is WrapMode.PING_PONG)

    @property
    def at_its_end(self) -> bool:
        ends = self.wrap is WrapMode.ONCE or not self.score.duration
        return ends and self.has_begun and self.time == (self.score.duration if self.forward else 0)

    @property
    def is_over(self) -> bool:
        """At its end, with no call there that a pause is holding back."""
        return self.at_its_end and (self._is_parked or self._next_cue(False) is None)

    @property
    def _is_parked(self) -> bool:
        """A seek has put it at its end, so the calls there are never passed."""
        return self.at_its_end and self._was_placed and self.score.duration > 0

    def show(self) -> None:
        if not self.has_begun:
            self.time = 0.0 if self.forward else self.score.duration
        if self.has_begun or self.time:
            self._pose()
        else:
            self.poser.show_opening()

    def _pose(self) -> None:
        try:
            self.poser.show(self.time)
        except Exception:
            self.paused = True  # or it would raise again in every frame
            raise

    def _is_stopped(self) -> bool:
        return self.paused or self.waiting or not self.speed or self._is_parked

    def seek(self, time: float) -> None:
        self.poser.check_idle()
        length = self.score.duration
        goal = fold(self.wrap, time, length)
        goal = length if length - goal <= TOLERANCE else goal
        if goal != self.time or not self.has_begun or not length:  # staying put repeats no call
            self._called_here, self._was_placed, self._stopped_here = set(), True, True
        if not 0 <= goal - self.time <= _SHORT_HOP:
            clear_trails(self.score.lanes)
        if time != self.time:
            self._returning = self.wrap is WrapMode.PING_PONG and length > 0 and time % (2 * length) > length
        self.time, self.has_begun = goal, True
        self.poser.show(goal, afresh=True)

    def advance(self, seconds: float, stops_at_marks: bool, is_live: Callable[[], bool]) -> None:
        """A call may seek, pause, change the speed or add steps, and the rest of the frame goes by that."""
        if not seconds:
            return
        for _ in range(_MOST_CUES + len(self.score.cues)):
            if self._is_stopped() or not is_live():
                return
            self.has_begun = True
            seconds, cue = self._run(seconds, stops_at_marks)
            self._pose()
            if cue is None:
                return
            if cue.action is None:
                self.waiting = self._stopped_here = True
            else:
                self._called_here.add(cue.order)
                cue.action()
        self.paused = True
        raise RuntimeError(f"a timeline has made over {_MOST_CUES:,} calls in one frame, so it has been paused")

    def _run(self, seconds: float, stops_at_marks: bool) -> tuple[float, Cue | None]:
        """Goes as far as the next cue, if that is within reach, and returns it with the seconds that are left."""
        pace, length, turns = abs(self.speed), self.score.duration, 0
        left = min(seconds * pace, 1e300)
        while True:
            cue = self._next_cue(stops_at_marks)
            stop = cue.time if cue is not None else length if self.forward else 0.0
            if abs(stop - self.time) > left + TOLERANCE:
                self._move_to(self.time + (left if self.forward else -left))
                return 0.0, None
            left = max(left - abs(stop - self.time), 0.0)
            self._move_to(stop)
            if cue is not None or self.at_its_end or left <= TOLERANCE:
                return left / pace, cue
            if self.wrap is WrapMode.LOOP:
                self._move_to(length - stop)
            else:
                self._returning = not self._returning
            if (turns := turns + 1) == 3:  # there is no cue on any lap, so whole laps change nothing
                left = math.fmod(left, 2 * length)
                left += 2 * length if left <= TOLERANCE else 0

    def _move_to(self, time: float) -> None:
        if time != self.time:
            self.time, self._was_placed, self._stopped_here = time, False, False
            self._called_here.clear()

    def _next_cue(self, stops_at_marks: bool) -> Cue | None:
        cues = self.score.cues
        if self.forward:
            ahead = range(bisect_left(cues, (self.time,)), len(cues))
        else:
            ahead = range(bisect_left(cues, (self.time, math.inf)) - 1, -1, -1)
        for cue in map(cues.__getitem__, ahead):
            if cue.action is not None and cue.order not in self._called_here:
                return cue
            if cue.action is None and stops_at_marks and not (self._stopped_here and cue.time == self.time):
                return cue
        return None
