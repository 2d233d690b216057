"""Makes the scene show one moment of a score.

It does the score's events in order, and undoes them in reverse. Each sees just the values that those before it left,
and undoing puts back the very same numbers. So a moment looks the same by whatever route it was reached, and
getting there costs only the events on the way.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Any

from engine.animation.timeline._lanes import PAINT, POSE, Lane, Move, Step, has_gone
from engine.animation.timeline._reparenting import Reparenting
from engine.animation.timeline._score import Event, Phase, Score
from engine.animation.timeline._time import TOLERANCE
from engine.resources import Material


@dataclass(eq=False, repr=False)
class Poser:
    score: Score
    _done: int = 0  # how many of the score's events
    _moving: dict[Lane, None] = field(default_factory=dict)
    _unwritten: dict[Lane, None] = field(default_factory=dict)
    _shown: float | None = None
    is_busy: bool = False
    _moves_materials: bool = False

    def show(self, time: float, *, afresh: bool = False) -> None:
        """It sets only what differs from the last moment shown. `afresh` sets all that the timeline holds."""
        self._go(bisect_left(self.score.events, (time + TOLERANCE,)), time, afresh)

    def show_opening(self) -> None:
        """Time 0, with no tween begun, so that one still starts from whatever is set before the first frame."""
        self._go(bisect_left(self.score.events, (0, Phase.TWEEN_START)), 0, False)

    def insert(self, steps: list[Step]) -> None:
        """All or none. Whatever has been done after their place is undone first."""
        for step in steps:
            self.score.check(step)
        first = min(map(self.score.first_event_after, steps), default=self._done)
        if first < self._done:
            self._go(first, self.score.events[first].time, False)
        for step in steps:
            self.score.insert(step)
            self._moves_materials |= isinstance(step.lane.target, Material)

    def check_idle(self) -> None:
        if self.is_busy:
            raise RuntimeError("a timeline cannot seek or take steps from inside a setter that it calls; use call()")

    def _go(self, count: int, time: float, afresh: bool) -> None:
        self.check_idle()
        self.is_busy = True
        try:
            while self._done > count:
                self._done -= 1
                self._undo(self.score.events[self._done])
            if afresh and self._done < count:
                self._rewrite_all()  # since a reparenting on the way goes by what it finds
            while self._done < count:
                self._do(self.score.events[self._done])
                self._done += 1
            self._write(time)
            if afresh:  # last, as one setting may limit another, like a slider's limits and its value
                self._rewrite_all()
                self._write(time)
        finally:
            self.is_busy = False

    def _do(self, event: Event) -> None:
        step, lane = event.step, event.step.lane
        if isinstance(step, Reparenting):
            self._write(event.time)
            step.do(self.score.lanes_of(lane.target, POSE))
        elif isinstance(step, Move):
            is_there = not has_gone(lane.target)
            if event.phase is not Phase.END:
                step.begin()
                step.origin = lane.read() if is_there and not lane.moves_begun else lane.value
                lane.moves_begun += 1
            if event.phase > Phase.INSTANT:
                self._set(lane, step.origin, step)
            else:
                self._set(lane, step.final() if is_there else None, None)

    def _undo(self, event: Event) -> None:
        step, lane = event.step, event.step.lane
        if isinstance(step, Reparenting):
            step.undo()
        elif isinstance(step, Move):
            self._set(lane, step.origin, step if event.phase is Phase.END else None)
            lane.moves_begun -= event.phase is not Phase.END
            if not lane.moves_begun:  # it is handed back now, as an earlier reparenting may be about to change it
                del self._unwritten[lane]
                if not has_gone(lane.target):
                    lane.write(lane.value)

    def _set(self, lane: Lane, value: Any, moving: Move | None) -> None:
        lane.value, lane.moving, self._unwritten[lane] = value, moving, None
        if moving is None:
            self._moving.pop(lane, None)
        else:
            self._moving[lane] = None

    def _rewrite_all(self) -> None:
        self._unwritten |= {lane: None for lane in self.score.lanes if lane.moves_begun}

    def _write(self, time: float) -> None:
        lanes = self._unwritten if time == self._shown else self._unwritten | self._moving
        self._unwritten, self._shown = {}, time
        order = list(lanes)
        if self._moves_materials:
            # A painted renderer has a copy of its material, which must keep up with the original.
            order += [lane for lane in self.score.lanes if lane.attribute == PAINT and lane.moves_begun]
        for index, lane in enumerate(order):
            try:
                if has_gone(lane.target):
                    continue
                if lane.moving is None:
                    lane.write(lane.value)
                else:
                    lane.moving.show(min(max(time, lane.moving.start), lane.moving.end))
            except Exception as error:
                self._unwritten = dict.fromkeys(order[index + 1 :])
                error.add_note(f"as a timeline set {lane.label} for {time:g} s")
                raise
