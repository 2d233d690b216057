# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The scalar kernels, run over rows. `batch` has checked every shape and value before these run."""

import math
from typing import Any, TypeAlias

from engine.math.kernels import affine, euler, quat, vec
from engine.math.types import Affine, Axes, Quad, Vec

Rows: TypeAlias = Any  # a 2D memoryview of doubles


def _vec(rows: Rows, i: int) -> Vec:
    return (rows[i, 0], rows[i, 1], rows[i, 2])


def _quad(rows: Rows, i: int) -> Quad:
    return (rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3])


def _unit(rows: Rows, i: int) -> Quad:
    q = _quad(rows, i)
    already = math.fabs(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1.0) < 1e-15
    return q if already else quat.unit(q)


def _axes(rows: Rows, i: int) -> Affine:
    x = vec.of(rows[i, 0], rows[i, 3], rows[i, 6])
    y = vec.of(rows[i, 1], rows[i, 4], rows[i, 7])
    z = vec.of(rows[i, 2], rows[i, 5], rows[i, 8])
    return (x, y, z, (0.0, 0.0, 0.0))


def _put_vec(out: Rows, i: int, v: Vec) -> None:
    out[i, 0], out[i, 1], out[i, 2] = v


def _put_quad(out: Rows, i: int, q: Quad) -> None:
    out[i, 0], out[i, 1], out[i, 2], out[i, 3] = q


def first_non_rotation(q: Rows) -> int:
    """The first row that is zero or not finite, or -1."""
    for i in range(len(q)):
        x, y, z, w = _quad(q, i)
        if not 0.0 < math.fabs(x) + math.fabs(y) + math.fabs(z) + math.fabs(w) < 1e308:
            return i
    return -1


def first_non_rotation_matrix(m: Rows) -> int:
    for i in range(len(m)):
        if not affine.is_rotation(_axes(m, i), 1e-3):
            return i
    return -1


def multiply(out: Rows, a: Rows, b: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, quat.multiply(_quad(a, i), _quad(b, i)))


def rotate(out: Rows, q: Rows, v: Rows) -> None:
    for i in range(len(out)):
        _put_vec(out, i, quat.rotate(_unit(q, i), _vec(v, i)))


def slerp(out: Rows, a: Rows, b: Rows, t: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, quat.slerp(_unit(a, i), _unit(b, i), vec.clamp(t[i, 0], 0.0, 1.0)))


def normalize(out: Rows, q: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, _unit(q, i))


def inverse(out: Rows, q: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, quat.divided(quat.conjugate(_unit(q, i)), quat.length(_quad(q, i))))


def angle(out: Rows, a: Rows, b: Rows) -> None:
    for i in range(len(out)):
        out[i, 0] = vec.degrees(quat.angle_between(_unit(a, i), _unit(b, i)))


def from_unity_euler(out: Rows, angles: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, euler.from_unity(_vec(angles, i)))


def to_unity_euler(out: Rows, q: Rows) -> None:
    for i in range(len(out)):
        _put_vec(out, i, euler.to_unity(_unit(q, i)))


def from_euler(out: Rows, angles: Rows, axes: Axes, intrinsic: bool) -> None:
    for i in range(len(out)):
        _put_quad(out, i, euler.compose(_vec(angles, i), axes, intrinsic))


def to_euler(out: Rows, q: Rows, axes: Axes, intrinsic: bool) -> None:
    for i in range(len(out)):
        _put_vec(out, i, euler.decompose(_unit(q, i), axes, intrinsic))


def to_matrix(out: Rows, q: Rows) -> None:
    for i in range(len(out)):
        x, y, z, _ = affine.trs((0.0, 0.0, 0.0), _unit(q, i), (1.0, 1.0, 1.0))
        out[i, 0], out[i, 3], out[i, 6] = x
        out[i, 1], out[i, 4], out[i, 7] = y
        out[i, 2], out[i, 5], out[i, 8] = z


def from_matrix(out: Rows, m: Rows) -> None:
    for i in range(len(out)):
        x, y, z, _ = _axes(m, i)
        _put_quad(out, i, quat.from_basis(x, y, z))


def angle_axis(out: Rows, angles: Rows, axes: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, quat.about(_vec(axes, i), vec.radians(angles[i, 0])))


def look_rotation(out: Rows, forward: Rows, up: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, quat.look(_vec(forward, i), _vec(up, i)))


def from_rotation_vector(out: Rows, v: Rows) -> None:
    for i in range(len(out)):
        _put_quad(out, i, quat.from_rotation_vector(_vec(v, i)))


def to_rotation_vector(out: Rows, q: Rows) -> None:
    for i in range(len(out)):
        _put_vec(out, i, quat.to_rotation_vector(_unit(q, i)))
