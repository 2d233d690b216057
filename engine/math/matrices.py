"""Working with 3x3 and 2x2 matrices as NumPy arrays, for column vectors.

`Quaternion.from_matrix` and `to_matrix` convert; `Matrix4x4.from_rows` widens a 3x3.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.internal import arrays, checks
from engine.math import read
from engine.math.matrix4x4 import Matrix4x4
from engine.math.quaternion import Quaternion
from engine.math.types import Floats, VectorLike
from engine.math.vector2 import Vector2
from engine.math.vector3 import Vector3

__all__ = [
    "Decomposition",
    "angle_2d",
    "decompose",
    "from_basis",
    "gram_schmidt",
    "is_rotation",
    "nearest_rotation",
    "reflection",
    "rotate_2d",
    "rotation_2d",
    "shear",
    "to_basis",
    "unit_complex",
]


def _linear_part(m: ArrayLike) -> Floats:
    return arrays.square(m, "the matrix", 3, 4)[:3, :3]


def _drifted_rotation(m: ArrayLike) -> Floats:
    linear = _linear_part(m)
    if np.linalg.matrix_rank(linear) < 3:
        raise ValueError("the matrix is singular, so it is not a rotation that has drifted")
    if np.linalg.det(linear) < 0:
        raise ValueError("the matrix is a reflection (its determinant is negative), not a drifted rotation")
    return linear


def from_basis(right: VectorLike, up: VectorLike, forward: VectorLike) -> Floats:
    """The matrix that takes +X, +Y and +Z to these vectors: they are its columns."""
    return np.column_stack([read.finite_vector(axis, "a basis vector") for axis in (right, up, forward)])


def to_basis(m: ArrayLike) -> tuple[Vector3, Vector3, Vector3]:
    """The columns: (right, up, forward)."""
    right, up, forward = _linear_part(m).T
    return Vector3(right), Vector3(up), Vector3(forward)


def is_rotation(m: ArrayLike, tolerance: float = 1e-6) -> bool:
    """Whether the columns are of unit length, at right angles and not mirrored."""
    linear = arrays.square(m, "the matrix", 2, 3, 4)[:3, :3]
    error = np.abs(linear.T @ linear - np.identity(len(linear))).max()
    return bool(error <= checks.not_negative(tolerance, "tolerance") and np.linalg.det(linear) > 0)


def gram_schmidt(m: ArrayLike) -> Floats:
    """Repairs drift by keeping the first column's direction and fitting the others to it."""
    return from_basis(*Vector3.ortho_normalize(*to_basis(_drifted_rotation(m))))


def nearest_rotation(m: ArrayLike) -> Floats:
    """Repairs drift with the least change, favouring no column."""
    left, _, right = np.linalg.svd(_drifted_rotation(m))
    return np.asarray(left @ right, dtype=np.float64)


def reflection(normal: VectorLike) -> Floats:
    """The mirror in the plane through the origin with this normal."""
    unit = read.direction(normal, "normal")
    return np.identity(3) - 2 * np.outer(unit, unit)


def shear(xy: float = 0, xz: float = 0, yz: float = 0, *, yx: float = 0, zx: float = 0, zy: float = 0) -> Floats:
    """A shear: `xy` is how much x grows for each unit of y, and so on."""
    return arrays.square([[1, xy, xz], [yx, 1, yz], [zx, zy, 1]], "the shear", 3)


class Decomposition(NamedTuple):
    """The factors of translate * rotate * shear * scale. `shear` is (xy, xz, yz); zero for a plain TRS."""

    position: Vector3
    rotation: Quaternion
    scale: Vector3
    shear: Vector3

    def to_matrix(self) -> Matrix4x4:
        """The factors multiplied back together."""
        rigid = Matrix4x4.trs(self.position, self.rotation, 1)
        return rigid * Matrix4x4.from_rows(shear(*self.shear)) * Matrix4x4.scale(self.scale)


def decompose(m: ArrayLike) -> Decomposition:
    """Splits an affine 3x3 or 4x4 matrix, reporting its shear. A mirror shows as a negative x scale."""
    whole = Matrix4x4.from_rows(m)
    if not whole.valid_trs():
        raise ValueError("the matrix projects: its last row is not (0, 0, 0, 1)")
    upper = whole.rotation.to_matrix().T @ _linear_part(whole)
    scale = upper.diagonal()
    slant = np.divide(upper, scale, out=np.zeros((3, 3)), where=np.abs(scale) > 1e-12 * np.abs(upper).max(0))
    amounts = Vector3(slant[0, 1], slant[0, 2], slant[1, 2])
    if np.abs(shear(*amounts) * scale - upper).max() > 1e-9 * np.abs(upper).max():
        raise ValueError("the matrix folds one axis onto the others, which no scale and shear can do")
    return Decomposition(whole.get_position(), whole.rotation, Vector3(scale), amounts)


def unit_complex(turn: float | complex) -> complex:
    """A 2D rotation, given as degrees counter-clockwise or a complex number, as a unit complex number."""
    if not isinstance(turn, complex):
        return cmath.rect(1, math.radians(checks.finite(turn, "the angle")))
    return turn / checks.positive(abs(turn), "the complex number's length")


def rotation_2d(turn: float | complex) -> Floats:
    """The 2x2 matrix of a turn in degrees, or of a complex number."""
    unit = unit_complex(turn)
    return np.array([[unit.real, -unit.imag], [unit.imag, unit.real]])


def rotate_2d(turn: float | complex, v: VectorLike) -> Vector2:
    """A 2D vector turned by degrees, or by a complex number."""
    turned = unit_complex(turn) * complex(*(checks.finite(part, "v") for part in Vector2(v)))
    return Vector2(turned.real, turned.imag)


def angle_2d(turn: complex | ArrayLike) -> float:
    """The degrees, in [-180, 180], of a complex number or a 2x2 rotation matrix."""
    if not isinstance(turn, complex):
        m = arrays.square(turn, "the matrix", 2)
        if not is_rotation(m, 1e-3):
            raise ValueError("the matrix reflects, scales or shears, so it is not a rotation")
        turn = complex(m[0, 0], m[1, 0])
    return math.degrees(cmath.phase(unit_complex(turn)))
