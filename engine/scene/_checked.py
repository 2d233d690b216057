"""Attributes that check what is assigned to them."""

import operator
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from engine.math import Quaternion, RotationLike, Vector3, VectorLike
from engine.math import _read as read

Read = TypeVar("Read")
Written = TypeVar("Written")
Kind = TypeVar("Kind")


class Checked(Generic[Read, Written]):
    """`radius = Checked(positive)` stores `positive(value, "radius")` in `_radius`.

    Afterwards it calls the owner's `_edited`, if it has one.
    """

    def __init__(self, check: Callable[[Written, str], Read]) -> None:
        self._check = check

    def __set_name__(self, owner: type, name: str) -> None:
        self._name, self._slot, self._notifies = name, f"_{name}", hasattr(owner, "_edited")

    def __get__(self, instance: object, owner: object) -> Read:
        return self if instance is None else getattr(instance, self._slot)  # type: ignore[return-value]

    def __set__(self, instance: Any, value: Written) -> None:
        setattr(instance, self._slot, self._check(value, self._name))
        if self._notifies:
            instance._edited()


def instance_of(kind: type[Kind]) -> Callable[[Kind, str], Kind]:
    def check(value: Kind, what: str) -> Kind:
        if not isinstance(value, kind):
            raise TypeError(f"{what} must be a {kind.__name__}, not {type(value).__name__}")
        return value

    return check


def optional(check: Callable[[Written, str], Read]) -> Callable[[Written | None, str], Read | None]:
    return lambda value, what: None if value is None else check(value, what)


def one_of(*choices: str) -> Callable[[str, str], str]:
    def check(value: str, what: str) -> str:
        if not isinstance(value, str) or value not in choices:
            raise ValueError(f"{what} must be one of {', '.join(map(repr, choices))}, not {value!r}")
        return value

    return check


def flag(value: bool, what: str) -> bool:
    if not isinstance(value, int) and type(value).__name__ != "bool":  # NumPy has its own bool
        raise TypeError(f"{what} must be True or False, not {type(value).__name__}")
    return bool(value)


def vector(value: VectorLike, what: str) -> Vector3:
    return Vector3(read.finite_vector(value, what))


def orientation(value: RotationLike, what: str) -> Quaternion:
    """A quaternion, or three Euler angles."""
    if not hasattr(value, "as_quat") and hasattr(value, "__len__") and len(value) == 3:
        return Quaternion.euler(read.finite_vector(value, what))
    return Quaternion(read.rotation(value, what))


def unit_interval(value: float, what: str) -> float:
    if not 0 <= read.finite(value, what) <= 1:
        raise ValueError(f"{what} must be from 0 to 1, not {value}")
    return float(value)


def pixel_size(value: tuple[int, int], what: str) -> tuple[int, int]:
    try:
        width, height = map(operator.index, value)
    except (TypeError, ValueError):
        raise TypeError(f"{what} must be two whole numbers, (width, height), not {value!r}") from None
    if width < 1 or height < 1:
        raise ValueError(f"{what} must be at least 1 by 1, not {width} by {height}")
    return width, height


text = instance_of(str)
