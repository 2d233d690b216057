"""The stages of a frame, and how a method asks to run at one."""

import inspect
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

    An override in a subclass runs at the same stage. Within a stage, scripts run first, then systems in the
    order they were made.
    """
    instance_of(Stage)(stage, "the argument of runs_at")

    def mark(method: Method) -> Method:
        if inspect.isgeneratorfunction(method) or inspect.iscoroutinefunction(method):
            raise TypeError(f"{method.__qualname__} yields or is async, so its body would never run")
        method.__dict__["_stages"] = {stage, *method.__dict__.get("_stages", ())}
        return method

    return mark


def staged_methods(cls: type) -> list[tuple[Stage, str]]:
    """The stage and name of each method that `runs_at` has marked, in a class or its bases."""
    members = ((name, member) for base in reversed(cls.__mro__) for name, member in vars(base).items())
    marked = {name: member._stages for name, member in members if "_stages" in getattr(member, "__dict__", ())}
    return [(stage, name) for name, stages in marked.items() for stage in sorted(stages)]
