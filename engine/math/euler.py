"""Working with Euler angles, in degrees.

With no `order`, angles are Unity's (x, y, z). With one, they are in the order applied.
`Quaternion.from_euler` and `to_euler` convert.
"""

import math

from engine.math import read
from engine.math.kernels.euler import ORDERS, parse_order
from engine.math.mathf import Mathf
from engine.math.quaternion import Quaternion
from engine.math.types import VectorLike
from engine.math.vector3 import Vector3

__all__ = ["ORDERS", "canonical", "gimbal_lock_distance", "lerp", "wrap"]


def wrap(angles: VectorLike) -> Vector3:
    """Each angle brought into (-180, 180]."""
    return Vector3([Mathf.delta_angle(0, angle) for angle in read.finite_vector(angles, "angles")])


def canonical(angles: VectorLike, order: str | None = None, *, intrinsic: bool = False) -> Vector3:
    """The one triple that stands for this orientation, in the ranges that `to_euler` gives."""
    if order is None:
        return wrap(Quaternion.euler(angles).euler_angles)
    return Quaternion.from_euler(angles, order, intrinsic=intrinsic).to_euler(order, intrinsic=intrinsic)


def lerp(a: VectorLike, b: VectorLike, t: float) -> Vector3:
    """Each angle blended the short way round, with t clamped."""
    return Vector3([Mathf.lerp_angle(start, end, t) for start, end in zip(Vector3(a), Vector3(b), strict=True)])


def gimbal_lock_distance(angles: VectorLike, order: str | None = None) -> float:
    """Degrees between the first and last axes of turning: 90 at best, 0 at gimbal lock."""
    x, middle, _ = read.finite_vector(angles, "angles")
    if order is None:
        order, middle = "zxy", x
    first, _, last = parse_order(order)
    return abs(math.remainder(middle if first == last else middle - 90, 180))
