"""Kernels for numbers and 3D vectors. They check nothing and never raise; angles are radians."""

import math

from engine.math.types import Vec


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def radians(angle: float) -> float:
    return angle * (math.pi / 180.0)


def degrees(angle: float) -> float:
    return angle * (180.0 / math.pi)


def of(x: float, y: float, z: float) -> Vec:
    """For a vector kept in a variable: Cython gives a bare tuple there a type that other modules refuse."""
    return (x, y, z)


def is_finite(v: Vec) -> bool:
    return math.isfinite(v[0]) and math.isfinite(v[1]) and math.isfinite(v[2])


def add(a: Vec, b: Vec) -> Vec:
    return (a[0] + b[0], a[1] + b[1], a[2] + b[2])


def sub(a: Vec, b: Vec) -> Vec:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def times(v: Vec, factor: float) -> Vec:
    return (v[0] * factor, v[1] * factor, v[2] * factor)


def add_times(a: Vec, b: Vec, factor: float) -> Vec:
    """a + b * factor."""
    return (a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor)


def dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vec, b: Vec) -> Vec:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def length(v: Vec) -> float:
    squared = dot(v, v)
    if 1e-280 < squared < 1e280:
        return math.sqrt(squared)
    return math.hypot(math.hypot(v[0], v[1]), v[2])  # slower, but squares nothing


def is_zero(v: Vec) -> bool:
    return v[0] == 0.0 and v[1] == 0.0 and v[2] == 0.0


def unit(v: Vec) -> Vec:
    """The direction of v however short it is; zero stays zero."""
    size = length(v)
    if size == 0.0:
        return v
    return (v[0] / size, v[1] / size, v[2] / size)


def reject(v: Vec, direction: Vec) -> Vec:
    """v without its part along a unit direction."""
    return add_times(v, direction, -dot(v, direction))


def perpendicular(direction: Vec) -> Vec:
    """Some unit vector at right angles to a unit direction: as near +Y as is safe."""
    if math.fabs(direction[1]) < 0.9:
        return unit(reject((0.0, 1.0, 0.0), direction))
    return unit(reject((1.0, 0.0, 0.0), direction))


def turning_axis(start: Vec, end: Vec) -> Vec:
    """The unit axis of the shortest turn between unit directions; any perpendicular if they are in line."""
    # Subtracting the nearer of +-start first is exact, and keeps the digits a plain cross product loses.
    axis = cross(start, add(end, start) if dot(start, end) < 0.0 else sub(end, start))
    return unit(axis) if length(axis) > 1e-15 else perpendicular(start)


def angle_between(a: Vec, b: Vec) -> float:
    """Zero if either is zero. atan2 stays accurate near 0 and pi, where acos does not."""
    if is_zero(a) or is_zero(b):
        return 0.0
    a, b = unit(a), unit(b)
    return 2.0 * math.atan2(length(sub(a, b)), length(add(a, b)))


def turn(start: Vec, end: Vec, angle: float) -> Vec:
    """The unit direction `start`, turned by an angle toward the unit direction `end`."""
    sideways = cross(turning_axis(start, end), start)
    return add_times(times(start, math.cos(angle)), sideways, math.sin(angle))


def minimum(a: Vec, b: Vec) -> Vec:
    return (min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2]))


def maximum(a: Vec, b: Vec) -> Vec:
    return (max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]))
