"""How a method asks to run at a stage of every frame."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

from engine.internal.checks import instance_of
from engine.internal.usage import warn
from engine.scene.stages import MARK, Slot, Stage, staged_methods
from engine.scene.system import System

Method = TypeVar("Method", bound=Callable[[Any, float], object])
Systems: TypeAlias = type[System] | Iterable[type[System]]

__all__ = ["runs_at"]


def _read_systems(given: Systems, what: str, stage: Stage) -> tuple[type[System], ...]:
    listed: tuple[object, ...] = (
        tuple(given) if isinstance(given, Iterable) and not isinstance(given, type | str) else (given,)
    )
    systems = []
    for kind in listed:
        if not isinstance(kind, type) or not issubclass(kind, System):
            given_kind = kind if isinstance(kind, type) else type(kind)
            example = "such as engine.physics.system.Physics"
            raise TypeError(f"{what} takes subclasses of System, {example}, not {given_kind.__name__.lstrip('_')}")
        stages = [each for each, _ in staged_methods(kind)]
        if stages and stage not in stages:
            listing = " and ".join(dict.fromkeys(each.name for each in stages))
            warn(f"{what}={kind.__name__} has no effect at Stage.{stage.name}, since that system runs at {listing}")
        systems.append(kind)
    return tuple(systems)


def runs_at(stage: Stage, *, before: Systems = (), after: Systems = ()) -> Callable[[Method], Method]:
    """Decorates a method of a `System` or `Behaviour`, to be called with `dt` at a stage of every frame.

    Within a stage, scripts run first, then the engine's systems, then yours in the order they were made.
    A system's method can instead run `before` or `after` a class of system, or several: for rigid bodies, that is
    `Physics` from `engine.physics.system`.
    An override in a subclass runs at the same place.
    """
    instance_of(Stage)(stage, "the argument of runs_at")
    slot = Slot(stage, _read_systems(before, "before", stage), _read_systems(after, "after", stage))

    def mark(method: Method) -> Method:
        if inspect.isgeneratorfunction(method) or inspect.iscoroutinefunction(method):
            raise TypeError(f"{method.__qualname__} yields or is async, so its body would never run")
        slots = dict(vars(method).get(MARK, {}))
        _, also_before, also_after = slots.get(stage, Slot(stage))
        vars(method)[MARK] = slots | {stage: Slot(stage, slot.before + also_before, slot.after + also_after)}
        return method

    return mark
