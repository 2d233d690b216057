"""Checks of what is bound for Rapier, which works in single precision and accepts anything."""

from collections.abc import Callable
from typing import Any, TypeVar

from engine.internal import checks
from engine.internal.checks import Checked
from engine.math import Vector3, VectorLike
from engine.math.checks import vector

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


def naming(component: Any, what: str) -> str:
    return what if component._node is None else f"{what} of {component._node.name!r}"


class Setting(Checked[Read, Written]):
    """Its errors name the node, and the owner's `_changed` is told which setting it was."""

    def __init__(self, check: Callable[[Written, str], Read]) -> None:
        super().__init__(check)
        self._read = check

    def __set_name__(self, owner: type, name: str) -> None:
        super().__set_name__(owner, name)
        self._setting = name

    def __set__(self, instance: Any, value: Written) -> None:
        vars(instance)[f"_{self._setting}"] = self._read(value, naming(instance, self._setting))
        instance._changed(self._setting)
