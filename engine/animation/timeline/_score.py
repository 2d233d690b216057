"""A timeline's steps, in order of time, and the checks that keep them from clashing."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from engine.animation.timeline._clips import ClipMove
from engine.animation.timeline._lanes import PAINT, PARENT, POSE, Lane, PaintLane, Step
from engine.animation.timeline._reparenting import Reparenting
from engine.animation.timeline._time import TOLERANCE, seconds_of
from engine.internal.checks import not_negative
from engine.internal.cloning import CopiesItself, Twins
from engine.internal.usage import meant
from engine.math.read import is_number
from engine.transform import Transform

_FADE = 0.25  # seconds, at each end of a caption


class Phase(IntEnum):
    """The order of what happens at one moment. Within a phase, steps go in the order that they were added."""

    END = 0
    INSTANT = 1
    CLIP_START = 2
    TWEEN_START = 3


class Event(NamedTuple):
    time: float
    phase: Phase
    order: int
    step: Step


class Cue(NamedTuple):
    """Something that playing does and seeking does not: a call, or with no `action` a mark."""

    time: float
    order: int
    action: Callable[[], object] | None


class Caption(NamedTuple):
    start: float
    end: float
    text: str

    def opacity(self, time: float, fades_out: bool) -> float:
        if not self.start < time <= self.end:
            return 0.0
        edge = min(time - self.start, self.end - time) if fades_out else time - self.start
        return 0.0 if edge <= TOLERANCE else min(edge / min(_FADE, (self.end - self.start) / 4), 1.0)


class _LaneIndex(CopiesItself):
    """It goes by ids, so a clone or a pickle starts with an empty one."""

    def __init__(self) -> None:
        self.by_key: dict[tuple[int, str], Lane] = {}

    def _for_clone(self, twins: Twins) -> "_LaneIndex":
        return _LaneIndex()

    def __reduce__(self) -> tuple[Any, ...]:
        return _LaneIndex, ()


@dataclass(eq=False, repr=False)
class Score:
    lanes: list[Lane] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    cues: list[Cue] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    marks: dict[str, float] = field(default_factory=dict)
    end: Fraction = Fraction(0)
    duration: float = 0.0
    _index: _LaneIndex = field(default_factory=_LaneIndex)
    _exact_marks: dict[str, Fraction] = field(default_factory=dict)

    # Times

    def moment(self, at: float | str | None, what: str = "at") -> Fraction:
        """For a time or a mark's name. None is the end of all the steps so far."""
        if at is None:
            return self.end
        if not isinstance(at, str):
            if not is_number(at):
                raise TypeError(f"{what} must be a number of seconds or a mark's name, not {type(at).__name__}")
            return Fraction(not_negative(at, what))
        if at not in self.marks:
            close = meant(at, self.marks)
            known = f"the marks are {list(self.marks)}" if self.marks else "add it first, with mark()"
            raise ValueError(f"there is no mark named {at!r}; {f'did you mean {close!r}?' if close else known}")
        return self._exact_marks[at]

    def extend_to(self, end: Fraction) -> None:
        if end > self.end:
            self.duration, self.end = seconds_of(end), end

    def add_cue(self, moment: Fraction, action: Callable[[], object] | None) -> None:
        insort(self.cues, Cue(seconds_of(moment), len(self.cues), action))

    def add_mark(self, name: str, moment: Fraction) -> None:
        if name in self.marks:
            raise ValueError(f"there is already a mark named {name!r}, at {self.marks[name]:g} s")
        self._exact_marks[name], self.marks[name] = moment, seconds_of(moment)
        if moment < self.end:
            in_order = sorted(self.marks.items(), key=lambda mark: mark[1])
            self.marks.clear()  # the same dict, since users may hold a view of it
            self.marks.update(in_order)
        self.add_cue(moment, None)

    # Lanes

    def _indexed(self) -> dict[tuple[int, str], Lane]:
        if not self._index.by_key:
            self._index.by_key = {(id(lane.target), lane.attribute): lane for lane in self.lanes}
        return self._index.by_key

    def lanes_of(self, target: object, attributes: Sequence[str]) -> list[Lane]:
        index = self._indexed()
        return [index[id(target), name] for name in attributes if (id(target), name) in index]

    def lane_for(self, target: object, attribute: str) -> Lane:
        """A new one is not kept until a step is inserted on it."""
        known = self._indexed().get((id(target), attribute))
        return known or (PaintLane if attribute == PAINT else Lane)(target, attribute)

    # Steps

    def check(self, step: Step) -> None:
        """Raises if it would fight with a step that is there, or make a cycle."""
        lane = step.lane
        if isinstance(step, Reparenting):
            rivals = self.lanes_of(lane.target, POSE)
        else:
            rivals = [lane, *(self.lanes_of(lane.target, [PARENT]) if lane.attribute in POSE else ())]
        for rival in rivals:
            index = bisect_right(rival.steps, step.start, key=lambda each: each.end)
            if index < len(rival.steps) and rival.steps[index].start < step.end:
                raise ValueError(_clash(step, rival.steps[index]))
        if isinstance(step, Reparenting):
            self._check_for_cycles(step)

    def _check_for_cycles(self, new: Reparenting) -> None:
        """One that goes in ahead of others may turn one of those into a cycle."""
        first_later = bisect_left(self.events, (new.start, Phase.CLIP_START))
        later = (event.step for event in self.events[first_later:] if isinstance(event.step, Reparenting))
        parents: dict[int, Transform | None] = {}
        for step in chain([new], later):
            node, above, seen = step.lane.target, step.parent, set()
            while above and above is not node and id(above) not in seen:
                seen.add(id(above))
                above = parents[id(above)] if id(above) in parents else self._parent_at(above, new.start)
            if above is node and step.parent is not None:
                cause = "" if step is new else f"with {new.lane.target.name!r} reparented {new.when}, "
                raise ValueError(
                    f"{cause}{step.lane.target.name!r} cannot be a child of {step.parent.name!r} {step.when}: "
                    "that would make a cycle"
                )
            parents[id(node)] = step.parent

    def _parent_at(self, node: Transform, time: float) -> Transform | None:
        steps: list[Any] = self.lane_for(node, PARENT).steps
        if count := bisect_right(steps, time, key=lambda each: each.start):
            return steps[count - 1].parent  # type: ignore[no-any-return]
        return next((step.came_from.parent for step in steps if step.came_from is not None), node.parent)

    def first_event_after(self, step: Step) -> int:
        """The place in `events` that the step's first would take."""
        return bisect_left(self.events, (step.start, _opening(step), len(self.events)))

    def insert(self, step: Step) -> None:
        lane, order = step.lane, len(self.events)
        if not lane.steps:
            self._indexed()[id(lane.target), lane.attribute] = lane
            self.lanes.append(lane)
        insort(lane.steps, step, key=lambda each: (each.start, each.end))
        insort(self.events, Event(step.start, _opening(step), order, step))
        if step.end > step.start:
            insort(self.events, Event(step.end, Phase.END, order, step))


def _opening(step: Step) -> Phase:
    if step.start == step.end:
        return Phase.INSTANT
    return Phase.CLIP_START if isinstance(step, ClipMove) else Phase.TWEEN_START


def _clash(new: Step, old: Step) -> str:
    for change, move in ((new, old), (old, new)):
        if isinstance(change, Reparenting):
            return (
                f"{change.lane.target.name!r} cannot be reparented {change.when}, while a step moves "
                f"{move.lane.label} {move.when}; end that step there, or move a parent instead"
            )
    return f"two steps would move {new.lane.label} at once: this one {new.when}, and another {old.when}"
