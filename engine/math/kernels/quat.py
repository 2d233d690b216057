"""Kernels for quaternions as (x, y, z, w) tuples. They check nothing and never raise; angles are radians.

From `rotate` on, the quaternions passed in are of unit length.
"""

import math

from engine.math.kernels import vec
from engine.math.types import Quad, Vec


def is_finite(q: Quad) -> bool:
    return math.isfinite(q[0]) and math.isfinite(q[1]) and math.isfinite(q[2]) and math.isfinite(q[3])


def times(q: Quad, factor: float) -> Quad:
    return (q[0] * factor, q[1] * factor, q[2] * factor, q[3] * factor)


def divided(q: Quad, divisor: float) -> Quad:
    return (q[0] / divisor, q[1] / divisor, q[2] / divisor, q[3] / divisor)


def add_times(a: Quad, b: Quad, factor: float) -> Quad:
    """a + b * factor."""
    return (a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor, a[3] + b[3] * factor)


def dot(a: Quad, b: Quad) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


def length(q: Quad) -> float:
    squared = dot(q, q)
    if 1e-280 < squared < 1e280:
        return math.sqrt(squared)
    return math.hypot(math.hypot(q[0], q[1]), math.hypot(q[2], q[3]))


def unit(q: Quad) -> Quad:
    """q at unit length; zero gives identity."""
    if math.fabs(dot(q, q) - 1.0) < 1e-15:
        return q
    size = length(q)
    if size == 0.0:
        return (0.0, 0.0, 0.0, 1.0)
    return divided(q, size)


def lerp(a: Quad, b: Quad, t: float) -> Quad:
    return add_times(a, add_times(b, a, -1.0), t)


def conjugate(q: Quad) -> Quad:
    return (-q[0], -q[1], -q[2], q[3])


def multiply(a: Quad, b: Quad) -> Quad:
    ax, ay, az, aw = a
    bx, by, bz, bw = b
    return (
        aw * bx + ax * bw + ay * bz - az * by,
        aw * by + ay * bw + az * bx - ax * bz,
        aw * bz + az * bw + ax * by - ay * bx,
        aw * bw - ax * bx - ay * by - az * bz,
    )


def rotate(q: Quad, v: Vec) -> Vec:
    """q v q*, expanded to v + w t + u x t, where u is q's vector part and t = 2 u x v."""
    x, y, z, w = q
    tx = 2.0 * (y * v[2] - z * v[1])
    ty = 2.0 * (z * v[0] - x * v[2])
    tz = 2.0 * (x * v[1] - y * v[0])
    return (
        v[0] + w * tx + (y * tz - z * ty),
        v[1] + w * ty + (z * tx - x * tz),
        v[2] + w * tz + (x * ty - y * tx),
    )


def nearest(q: Quad, reference: Quad) -> Quad:
    """Whichever of q and -q, which are one rotation, is nearer the reference."""
    return times(q, -1.0) if dot(q, reference) < 0.0 else q


def angle_between(a: Quad, b: Quad) -> float:
    b = nearest(b, a)
    return 4.0 * math.atan2(length(add_times(a, b, -1.0)), length(add_times(a, b, 1.0)))


def about(axis: Vec, angle: float) -> Quad:
    """A turn about an axis of any length; a zero axis gives identity."""
    if vec.is_zero(axis):
        return (0.0, 0.0, 0.0, 1.0)
    x, y, z = vec.times(vec.unit(axis), math.sin(0.5 * angle))
    return (x, y, z, math.cos(0.5 * angle))


def from_rotation_vector(v: Vec) -> Quad:
    half = vec.length(vec.times(v, 0.5))  # halved first, so that no finite vector overflows
    x, y, z = vec.times(vec.unit(vec.times(v, 0.5)), math.sin(half))
    return (x, y, z, math.cos(half))


def axis_of(q: Quad) -> Vec:
    """The unit axis; +X for a quaternion that has none."""
    axis = vec.of(q[0], q[1], q[2])
    if vec.is_zero(axis):
        return (1.0, 0.0, 0.0)
    return vec.unit(axis)


def half_angle_of(q: Quad) -> float:
    return math.atan2(vec.length((q[0], q[1], q[2])), q[3])


def to_rotation_vector(q: Quad) -> Vec:
    """Axis times angle, the short way round."""
    if q[3] < 0.0:
        q = times(q, -1.0)
    return vec.times(axis_of(q), 2.0 * half_angle_of(q))


def from_basis(x: Vec, y: Vec, z: Vec) -> Quad:
    """The rotation whose matrix has these columns.

    Each branch is the quaternion times one of its own components. Taking the largest component
    keeps the result away from zero, half turns included.
    """
    trace = x[0] + y[1] + z[2]
    if trace >= x[0] and trace >= y[1] and trace >= z[2]:
        return unit((y[2] - z[1], z[0] - x[2], x[1] - y[0], 1.0 + trace))
    if x[0] >= y[1] and x[0] >= z[2]:
        return unit((1.0 + x[0] - y[1] - z[2], x[1] + y[0], z[0] + x[2], y[2] - z[1]))
    if y[1] >= z[2]:
        return unit((x[1] + y[0], 1.0 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]))
    return unit((z[0] + x[2], y[2] + z[1], 1.0 - x[0] - y[1] + z[2], x[1] - y[0]))


def from_to(start: Vec, end: Vec) -> Quad:
    if vec.is_zero(start) or vec.is_zero(end):
        return (0.0, 0.0, 0.0, 1.0)
    start, end = vec.unit(start), vec.unit(end)
    # For unit vectors an angle t apart, |end - start| = 2 sin(t/2) and |end + start| = 2 cos(t/2).
    x, y, z = vec.times(vec.turning_axis(start, end), vec.length(vec.sub(end, start)))
    return unit((x, y, z, vec.length(vec.add(end, start))))


def look(forward: Vec, up: Vec) -> Quad:
    forward = vec.unit(forward)
    right = vec.cross(vec.unit(up), forward)
    if vec.length(right) < 1e-9:
        return from_to((0.0, 0.0, 1.0), forward)
    right = vec.unit(vec.reject(right, forward))
    return from_basis(right, vec.cross(forward, right), forward)


def arc(a: Quad, b: Quad, t: float) -> Quad:
    """The point a fraction t along the great circle from a to b, with their signs as given."""
    cosine = dot(a, b)
    step = add_times(b, a, 1.0 if cosine < 0.0 else -1.0)
    sideways = add_times(step, a, -dot(step, a))
    sine = math.sqrt(dot(sideways, sideways))
    angle = t * (math.atan(sine / cosine) if cosine > 1e-300 else math.atan2(sine, cosine))  # atan is quicker
    if sine < 1e-15:
        # a and b are equal or opposite, so every great circle through a will do.
        sideways, sine = multiply(a, (0.0, 1.0, 0.0, 0.0)), 1.0
    return add_times(times(a, math.cos(angle)), sideways, math.sin(angle) / sine)


def slerp(a: Quad, b: Quad, t: float) -> Quad:
    return arc(a, nearest(b, a), t)


def squad(q0: Quad, q1: Quad, a0: Quad, a1: Quad, t: float) -> Quad:
    # No arc may flip a sign of its own accord: the curve would jump where it did.
    return arc(arc(q0, q1, t), arc(a0, a1, t), 2.0 * t * (1.0 - t))
