"""Kernels for Euler angles in degrees: one algorithm for all 24 conventions.

Turning about the body's axes in some order equals turning about the world's axes in reverse order,
so only the world (extrinsic) case is worked out.
"""

import math

from engine.math.kernels import quat, vec
from engine.math.types import Axes, Quad, Vec

ORDERS = ("xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "xyx", "xzx", "yxy", "yzy", "zxz", "zyz")
_AXES = {name: ("xyz".index(name[0]), "xyz".index(name[1]), "xyz".index(name[2])) for name in ORDERS}


def parse_order(order: str) -> Axes:
    if not isinstance(order, str):
        raise TypeError(f"an Euler order is text such as 'zxz', not {type(order).__name__}")
    if order.lower() not in _AXES:
        raise ValueError(f"unknown Euler order {order!r}; the orders are {', '.join(ORDERS)}")
    return _AXES[order.lower()]


def turn_about(axis: int, angle: float) -> Quad:
    half = angle * (math.pi / 360.0)
    sine, cosine = math.sin(half), math.cos(half)
    return (sine if axis == 0 else 0.0, sine if axis == 1 else 0.0, sine if axis == 2 else 0.0, cosine)


def component(q: Quad, axis: int) -> float:
    return q[0] if axis == 0 else q[1] if axis == 1 else q[2]


def wrap(angle: float) -> float:
    """An angle within one turn of (-180, 180], brought into it."""
    return angle + (360.0 if angle <= -180.0 else 0.0) - (360.0 if angle > 180.0 else 0.0)


def bearing(y: float, x: float) -> float:
    """atan2 by way of atan, which is as accurate as we need and much quicker."""
    rise, run = math.fabs(y), math.fabs(x)
    angle = math.atan(min(rise, run) / max(rise, run, 1e-300))
    angle = math.fabs((0.5 if rise > run else 0.0) * math.pi - angle)
    return math.copysign(math.fabs((1.0 if x < 0.0 else 0.0) * math.pi - angle), y)


def compose(angles: Vec, axes: Axes, intrinsic: bool) -> Quad:
    first = turn_about(axes[0], angles[0])
    second = turn_about(axes[1], angles[1])
    third = turn_about(axes[2], angles[2])
    if intrinsic:
        first, third = third, first
    return quat.multiply(quat.multiply(third, second), first)


def decompose(q: Quad, axes: Axes, intrinsic: bool) -> Vec:
    """The method of Bernardes and Viollet (2022). At gimbal lock the third angle is 0.

    For an order like "zxz", q's components pair up as two 2D points (a, b) and (c, d). Their lengths
    give the middle angle; their directions give half the sum and half the difference of the other two.
    An order like "xyz" is brought to that form by a quarter turn about its middle axis.
    """
    i, j, k = axes
    if intrinsic:
        i, k = k, i
    repeats_axis = i == k
    k = 3 - i - j
    parity = 1.0 if j == (i + 1) % 3 else -1.0
    a, b, c, d = q[3], component(q, i), component(q, j), parity * component(q, k)
    if not repeats_axis:
        a, b, c, d = a - c, b + d, c + a, d - b

    along, across = math.sqrt(a * a + b * b), math.sqrt(c * c + d * d)
    half_sum, half_difference = bearing(b, a), bearing(d, c)
    if across < 1e-13 * along:
        half_difference = half_sum if intrinsic else -half_sum
    elif along < 1e-13 * across:
        half_sum = half_difference if intrinsic else -half_difference

    first = vec.degrees(half_sum - half_difference)
    middle = vec.degrees(2.0 * bearing(across, along))
    third = vec.degrees(half_sum + half_difference)
    if not repeats_axis:
        middle, third = middle - 90.0, third * parity
    if intrinsic:
        first, third = third, first
    return (wrap(first), middle, wrap(third))


def from_unity(angles: Vec) -> Quad:
    """`compose` for Z, then X, then Y, multiplied out."""
    sx, _, _, cx = turn_about(0, angles[0])
    sy, _, _, cy = turn_about(0, angles[1])
    sz, _, _, cz = turn_about(0, angles[2])
    x, y, z, w = cy * sx, sy * cx, -sy * sx, cy * cx
    return (x * cz + y * sz, y * cz - x * sz, z * cz + w * sz, w * cz - z * sz)


def positive(angle: float) -> float:
    """Into [0, 360). Rounding noise around zero reads 0, not 359.99999999999994."""
    return angle + (360.0 if angle < 0.0 else 0.0) if math.fabs(angle) > 1e-11 else 0.0


def to_unity(q: Quad) -> Vec:
    """Within 1e-4 degrees of straight up or down counts as gimbal lock, since files hold 32-bit floats."""
    y, x, z = decompose(q, (1, 0, 2), True)
    if math.fabs(x) > 90.0 - 1e-4:
        y = wrap(y - z if x > 0.0 else y + z)
        x, y, z = math.copysign(90.0, x), y if math.fabs(y) > 1e-4 else 0.0, 0.0
    return (positive(x), positive(y), positive(z))
