"""Checks of what is bound for Rapier, which works in single precision and accepts anything."""

import math
from typing import Any, TypeVar

from engine.internal import checks
from engine.internal.settings import Setting
from engine.math import Vector3, VectorLike
from engine.math.checks import vector
from engine.scene import Component

Read = TypeVar("Read")
Written = TypeVar("Written")
LARGEST = 1e12


def bounded(value: VectorLike, what: str) -> Vector3:
    result = vector(value, what)
    if max(map(abs, result)) > LARGEST:
        raise ValueError(f"{what} is {result}, but physics cannot hold more than {LARGEST:g}")
    return result


def amount(value: float, what: str) -> float:
    if checks.not_negative(value, what) > LARGEST:
        raise ValueError(f"{what} is {value}, but physics cannot hold more than {LARGEST:g}")
    return float(value)


def signed_amount(value: float, what: str) -> float:
    return math.copysign(amount(abs(checks.finite(value, what)), what), value)


def naming(component: Component, what: str) -> str:
    return what if component._node is None else f"{what} of {component._node.name!r}"


class PhysicsSetting(Setting[Read, Written]):
    """Its errors name the node, and the owner's `_changed` is told which setting it was."""

    def __set__(self, instance: Any, value: Written) -> None:
        vars(instance)[f"_{self.name}"] = self.check(value, naming(instance, self.name))
        instance._changed(self.name)
