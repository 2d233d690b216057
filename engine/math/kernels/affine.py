"""Kernels for affine matrices, held as four columns: three axes and an origin. They never raise."""

import math

from engine.math.kernels import quat, vec
from engine.math.types import Affine, Quad, Vec


def _combine(m: Affine, v: Vec, weight: float) -> Vec:
    return (
        m[0][0] * v[0] + m[1][0] * v[1] + m[2][0] * v[2] + m[3][0] * weight,
        m[0][1] * v[0] + m[1][1] * v[1] + m[2][1] * v[2] + m[3][1] * weight,
        m[0][2] * v[0] + m[1][2] * v[1] + m[2][2] * v[2] + m[3][2] * weight,
    )


def trs(position: Vec, rotation: Quad, scale: Vec) -> Affine:
    x, y, z, w = rotation
    sx, sy, sz = scale
    xx, yy, zz = 2.0 * x * x, 2.0 * y * y, 2.0 * z * z
    xy, xz, yz = 2.0 * x * y, 2.0 * x * z, 2.0 * y * z
    wx, wy, wz = 2.0 * x * w, 2.0 * y * w, 2.0 * z * w
    return (
        ((1.0 - yy - zz) * sx, (xy + wz) * sx, (xz - wy) * sx),
        ((xy - wz) * sy, (1.0 - xx - zz) * sy, (yz + wx) * sy),
        ((xz + wy) * sz, (yz - wx) * sz, (1.0 - xx - yy) * sz),
        position,
    )


def vector(m: Affine, v: Vec) -> Vec:
    return _combine(m, v, 0.0)


def point(m: Affine, p: Vec) -> Vec:
    return _combine(m, p, 1.0)


def transposed_vector(m: Affine, v: Vec) -> Vec:
    return (vec.dot(m[0], v), vec.dot(m[1], v), vec.dot(m[2], v))


def multiply(a: Affine, b: Affine) -> Affine:
    return (_combine(a, b[0], 0.0), _combine(a, b[1], 0.0), _combine(a, b[2], 0.0), _combine(a, b[3], 1.0))


def determinant(m: Affine) -> float:
    return vec.dot(m[0], vec.cross(m[1], m[2]))


def is_finite(m: Affine) -> bool:
    return vec.is_finite(m[0]) and vec.is_finite(m[1]) and vec.is_finite(m[2]) and vec.is_finite(m[3])


def volume_ratio(m: Affine) -> float:
    """The determinant with the axes at unit length: +-1 if they are square, 0 if they lie flat."""
    return determinant((vec.unit(m[0]), vec.unit(m[1]), vec.unit(m[2]), m[3]))


def inverse(m: Affine) -> Affine:
    """All zeros if m is singular."""
    factor = reciprocal(determinant(m))
    a = vec.times(vec.cross(m[1], m[2]), factor)
    b = vec.times(vec.cross(m[2], m[0]), factor)
    c = vec.times(vec.cross(m[0], m[1]), factor)
    origin = vec.of(-vec.dot(a, m[3]), -vec.dot(b, m[3]), -vec.dot(c, m[3]))
    return ((a[0], b[0], c[0]), (a[1], b[1], c[1]), (a[2], b[2], c[2]), origin)


def reciprocal(value: float) -> float:
    """1 / value, taking 1 / 0 as 0."""
    return 1.0 / value if math.fabs(value) > 1e-300 else 0.0


def inverse_trs(position: Vec, rotation: Quad, scale: Vec) -> Affine:
    x, y, z = reciprocal(scale[0]), reciprocal(scale[1]), reciprocal(scale[2])
    zero = vec.of(0.0, 0.0, 0.0)
    unscale = trs(zero, (0.0, 0.0, 0.0, 1.0), (x, y, z))
    m = multiply(unscale, trs(zero, quat.conjugate(rotation), (1.0, 1.0, 1.0)))
    return (m[0], m[1], m[2], vector(m, vec.times(position, -1.0)))


def largest_stretch(m: Affine) -> float:
    """A bound on how much m lengthens any vector; exact when there is no shear."""
    longest = max(vec.dot(m[0], m[0]), vec.dot(m[1], m[1]), vec.dot(m[2], m[2]))
    return math.sqrt(longest + 2.0 * skew(m))


def skew(m: Affine) -> float:
    """The largest dot product of two axes: 0 when they are at right angles."""
    return max(math.fabs(vec.dot(m[0], m[1])), math.fabs(vec.dot(m[0], m[2])), math.fabs(vec.dot(m[1], m[2])))


def is_rotation(m: Affine, tolerance: float) -> bool:
    return (
        math.fabs(vec.dot(m[0], m[0]) - 1.0) <= tolerance
        and math.fabs(vec.dot(m[1], m[1]) - 1.0) <= tolerance
        and math.fabs(vec.dot(m[2], m[2]) - 1.0) <= tolerance
        and skew(m) <= tolerance
        and determinant(m) > 0.0
    )


def rotation_of(m: Affine) -> Quad:
    """The rotation left once scale and shear are taken out. A mirror is charged to the X scale."""
    x, y, z = vec.unit(m[0]), vec.unit(m[1]), vec.unit(m[2])
    if volume_ratio(m) < 0.0:
        x = vec.times(x, -1.0)
    # An axis that is scaled to nothing is rebuilt from the others.
    if vec.is_zero(x):
        x = vec.unit(vec.cross(y, z))
    if vec.is_zero(x):
        return quat.from_to((0.0, 0.0, 1.0), z) if vec.is_zero(y) else quat.from_to((0.0, 1.0, 0.0), y)
    y = vec.reject(y, x)
    if vec.length(y) < 1e-12:
        y = vec.cross(z, x)
    y = vec.perpendicular(x) if vec.length(y) < 1e-12 else vec.unit(vec.reject(y, x))
    return quat.from_basis(x, y, vec.cross(x, y))


def scale_along(m: Affine, rotation: Quad) -> Vec:
    """The diagonal of inverse(rotation) * m."""
    axes = trs(m[3], rotation, (1.0, 1.0, 1.0))
    return (vec.dot(axes[0], m[0]), vec.dot(axes[1], m[1]), vec.dot(axes[2], m[2]))
