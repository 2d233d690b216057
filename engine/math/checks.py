"""Checks that give back math values, for settings and arguments."""

from engine.internal.checks import finite
from engine.math import read
from engine.math.quaternion import Quaternion
from engine.math.types import RotationLike, VectorLike
from engine.math.vector2 import Vector2
from engine.math.vector3 import Vector3


def vector(value: VectorLike, what: str) -> Vector3:
    return Vector3(read.finite_vector(value, what))


def orientation(value: RotationLike, what: str) -> Quaternion:
    """A quaternion, or three Euler angles."""
    if not hasattr(value, "as_quat") and hasattr(value, "__len__") and len(value) == 3:
        return Quaternion.euler(read.finite_vector(value, what))
    return Quaternion(read.rotation(value, what))


def pixel(value: VectorLike, what: str) -> Vector2:
    return Vector2([finite(part, what) for part in value])
