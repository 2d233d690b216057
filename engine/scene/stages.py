"""The stages of a frame, and the order of the systems within one."""

import graphlib
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from engine.internal.advice import is_ours
from engine.internal.moved import forward_old_names

MARK = "_runs_at"  # the key in a method's __dict__ under which `runs_at` keeps its slots


class Stage(IntEnum):
    """The parts of a frame, in order. `FIXED_UPDATE` and `PHYSICS` run as a pair, once for each fixed step.

    `INPUT` is for what reacts to the mouse and keys ahead of scripts. `PRESENTATION` is for what depends on
    where the camera ended up.
    """

    INPUT = 0
    FIXED_UPDATE = 1
    PHYSICS = 2
    UPDATE = 3
    COROUTINES = 4
    ANIMATION = 5
    CONSTRAINTS = 6
    TRIGGERS = 7
    LATE_UPDATE = 8
    PRESENTATION = 9


class Slot(NamedTuple):
    """Where one method runs: at a stage, before some classes of system and after others."""

    stage: Stage
    before: tuple[type, ...] = ()
    after: tuple[type, ...] = ()


class Step(NamedTuple):
    """One method of a class of system."""

    system: type
    method: str
    slot: Slot

    def __str__(self) -> str:
        return f"{self.system.__name__}.{self.method}"


def steps_of(cls: type) -> list[Step]:
    """Each method that `runs_at` has marked, in a class or its bases, once for each of its stages."""
    members = ((name, member) for base in reversed(cls.__mro__) for name, member in vars(base).items())
    marked = {name: vars(member)[MARK] for name, member in members if MARK in getattr(member, "__dict__", ())}
    return [Step(cls, name, slots[stage]) for name, slots in marked.items() for stage in sorted(slots)]


def staged_methods(cls: type) -> list[tuple[Stage, str]]:
    return [(step.slot.stage, step.method) for step in steps_of(cls)]


def _must_precede(a: Step, b: Step) -> bool:
    return a.system is not b.system and (issubclass(b.system, a.slot.before) or issubclass(a.system, b.slot.after))


def _with_those_named(steps: Sequence[Step]) -> list[Step]:
    """A system that the scene lacks still passes an order on: if A is before B and B before C, A is before C."""
    found = list(steps)
    for step in found:
        for named in (*step.slot.before, *step.slot.after):
            found += [each for each in steps_of(named) if each.slot.stage == step.slot.stage and each not in found]
    return found


def in_order(steps: Sequence[Step]) -> list[Step]:
    """Sorts one stage's steps, which are given in the order that their systems were made.

    The engine's own come first, by name, and then the rest as given. Each is preceded by what must precede it.
    """
    everything = sorted(_with_those_named(steps), key=_usual_place)
    earlier = {step: [other for other in everything if _must_precede(other, step)] for step in everything}
    try:
        graphlib.TopologicalSorter(earlier).prepare()
    except graphlib.CycleError as error:
        circle = " before ".join(map(str, error.args[1]))
        raise ValueError(f"no order at Stage.{steps[0].slot.stage.name} has {circle}") from None
    placed: set[Step] = set()

    def place(step: Step) -> Iterator[Step]:
        if step not in placed:
            placed.add(step)
            for other in earlier[step]:
                yield from place(other)
            yield step

    return [each for step in everything for each in place(step) if each in steps]


def by_stage(present: Sequence[Step], added: Sequence[Step]) -> dict[Stage, list[Step]]:
    """The new order of each stage that gains a step."""
    stages = {step.slot.stage for step in added}
    return {stage: in_order([step for step in (*present, *added) if step.slot.stage == stage]) for stage in stages}


def _usual_place(step: Step) -> tuple[bool, str]:
    return (False, step.system.__name__) if is_ours(step.system) else (True, "")


forward_old_names(globals())
