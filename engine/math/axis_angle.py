"""Working with (angle in degrees, axis) pairs. `Quaternion.angle_axis` and `to_angle_axis` convert."""

import math
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from engine.internal import checks
from engine.math import points, read
from engine.math.mathf import Mathf
from engine.math.types import Floats, VectorLike
from engine.math.vector3 import Vector3

__all__ = ["cross_matrix", "lerp", "rotate", "slerp", "to_matrix"]


def cross_matrix(v: VectorLike) -> Floats:
    """The 3x3 matrix K for which `K @ u` is `cross(v, u)`."""
    x, y, z = read.finite_vector(v, "v")
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])


@overload
def rotate(angle: float, axis: VectorLike, v: NDArray[Any]) -> Any: ...
@overload
def rotate(angle: float, axis: VectorLike, v: VectorLike) -> Vector3: ...
def rotate(angle: float, axis: VectorLike, v: VectorLike) -> Vector3 | Floats:
    """Rodrigues' formula: the part of v along the axis stays, and the rest goes round a circle. v may be many."""
    if read.is_many(v):
        return points.finite(v, "v") @ to_matrix(angle, axis).T
    turn, unit = math.radians(checks.finite(angle, "angle")), read.direction(axis, "axis")
    along = Vector3.project(v, unit)
    return along + (v - along) * math.cos(turn) + Vector3.cross(unit, v) * math.sin(turn)


def to_matrix(angle: float, axis: VectorLike) -> Floats:
    """Rodrigues' formula as a 3x3 matrix: I + sin(angle) K + (1 - cos(angle)) K K."""
    turn, k = math.radians(checks.finite(angle, "angle")), cross_matrix(read.direction(axis, "axis"))
    return np.identity(3) + math.sin(turn) * k + 2 * math.sin(turn / 2) ** 2 * (k @ k)


def lerp(a: tuple[float, VectorLike], b: tuple[float, VectorLike], t: float) -> tuple[float, Vector3]:
    """Blends the angles, and the axes along a straight line. Half way between opposite axes raises."""
    axis = Vector3.lerp(read.direction(a[1], "the first axis"), read.direction(b[1], "the second axis"), t)
    return Mathf.lerp(a[0], b[0], t), Vector3(read.direction(axis, "the blend of the two axes"))


def slerp(a: tuple[float, VectorLike], b: tuple[float, VectorLike], t: float) -> tuple[float, Vector3]:
    """Blends the angles, and turns the axis at a constant speed. It is not `Quaternion.slerp`'s path."""
    axis = Vector3.slerp(read.direction(a[1], "the first axis"), read.direction(b[1], "the second axis"), t)
    return Mathf.lerp(a[0], b[0], t), axis
