"""The stages of a frame, and how a method asks to run at one."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, TypeVar

from engine.internal.checks import instance_of

Method = TypeVar("Method", bound=Callable[[Any, float], object])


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


def runs_at(stage: Stage) -> Callable[[Method], Method]:
    """Decorates a method of a `System` or `Behaviour`, to be called with `dt` at a stage of every frame.

    An override in a subclass runs at the same stage. Within a stage, scripts run before systems.
    """
    instance_of(Stage)(stage, "the argument of runs_at")

    def mark(method: Method) -> Method:
        method.__dict__["_stage"] = stage
        return method

    return mark


def staged_methods(cls: type) -> list[tuple[Stage, str]]:
    """The stage and name of each method that `runs_at` has marked, in a class or its bases."""
    stages = {
        name: member._stage
        for base in reversed(cls.__mro__)
        for name, member in vars(base).items()
        if callable(member) and isinstance(getattr(member, "_stage", None), Stage)
    }
    return [(stage, name) for name, stage in stages.items()]
