"""The 4x4 matrix."""

import math
import operator
from collections.abc import Iterator
from typing import Any, Never, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays, checks
from engine.internal.compiled import ConstructorSignature
from engine.internal.descriptors import Alias, Constant
from engine.internal.keywords import take_unitys_keywords
from engine.math import _typeset as typeset
from engine.math import points, read
from engine.math._ufuncs import apply_ufunc
from engine.math._value import refuse_hash, rounded
from engine.math.kernels import affine, quat, vec
from engine.math.plane import Plane
from engine.math.quaternion import Quaternion
from engine.math.types import Affine, Columns, Floats, Quad, RotationLike, VectorLike
from engine.math.vector3 import Vector3
from engine.math.vector4 import Vector4

_ZERO = (0, 0, 0, 0)


def _apply(m: Columns, v: Quad) -> Quad:
    return (
        m[0][0] * v[0] + m[1][0] * v[1] + m[2][0] * v[2] + m[3][0] * v[3],
        m[0][1] * v[0] + m[1][1] * v[1] + m[2][1] * v[2] + m[3][1] * v[3],
        m[0][2] * v[0] + m[1][2] * v[1] + m[2][2] * v[2] + m[3][2] * v[3],
        m[0][3] * v[0] + m[1][3] * v[1] + m[2][3] * v[2] + m[3][3] * v[3],
    )


def _read_matrix(value: Any) -> "Matrix4x4":
    return value if type(value) is Matrix4x4 else Matrix4x4.from_rows(value)


def _index(value: Any, count: int) -> int:
    if not 0 <= operator.index(value) < count:
        raise IndexError(f"matrix index {value} is outside 0 to {count - 1}")
    return operator.index(value)


def _span(low: float, high: float, names: str) -> float:
    span = checks.finite(high, names) - checks.finite(low, names)
    if span == 0.0:
        raise ValueError(f"{names} must differ")
    return span


class _Element:
    def __init__(self, row: int, column: int) -> None:
        self._index = row + 4 * column

    def __get__(self, matrix: Any, owner: object) -> float:
        return self if matrix is None else matrix[self._index]  # type: ignore[return-value]

    def __set__(self, matrix: object, value: Never) -> None:
        raise AttributeError("a Matrix4x4 is immutable; use `m = m.replace(m03=1)`")


class Matrix4x4:
    """An immutable matrix for column vectors, built from its columns. `m[row, col] == m[row + 4 * col]`."""

    __slots__ = ("_columns",)
    __signature__ = ConstructorSignature()

    zero = Constant()
    identity = Constant((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))

    m00, m01, m02, m03 = _Element(0, 0), _Element(0, 1), _Element(0, 2), _Element(0, 3)
    m10, m11, m12, m13 = _Element(1, 0), _Element(1, 1), _Element(1, 2), _Element(1, 3)
    m20, m21, m22, m23 = _Element(2, 0), _Element(2, 1), _Element(2, 2), _Element(2, 3)
    m30, m31, m32, m33 = _Element(3, 0), _Element(3, 1), _Element(3, 2), _Element(3, 3)

    def __init__(
        self,
        column0: VectorLike = _ZERO,
        column1: VectorLike = _ZERO,
        column2: VectorLike = _ZERO,
        column3: VectorLike = _ZERO,
    ) -> None:
        if getattr(column0, "ndim", 1) == 2:
            raise ValueError("Matrix4x4 takes four columns; for an array use Matrix4x4.from_rows")
        a, b = read.lanes(column0, 4), read.lanes(column1, 4)
        self._columns = (a, b, read.lanes(column2, 4), read.lanes(column3, 4))

    @staticmethod
    def _of(columns: Columns) -> "Matrix4x4":
        m = Matrix4x4.__new__(Matrix4x4)
        m._columns = columns
        return m

    @staticmethod
    def _of_affine(m: Affine) -> "Matrix4x4":
        x, y, z, p = m
        return Matrix4x4._of(
            ((x[0], x[1], x[2], 0.0), (y[0], y[1], y[2], 0.0), (z[0], z[1], z[2], 0.0), (p[0], p[1], p[2], 1.0))
        )

    def _affine(self) -> Affine:
        x, y, z, p = self._columns
        return ((x[0], x[1], x[2]), (y[0], y[1], y[2]), (z[0], z[1], z[2]), (p[0], p[1], p[2]))

    def _finite_affine(self) -> Affine:
        if not affine.is_finite(self._affine()):
            raise ValueError("the matrix must be finite")
        return self._affine()

    def _flat(self) -> tuple[float, ...]:
        x, y, z, p = self._columns
        return (x[0], x[1], x[2], x[3], y[0], y[1], y[2], y[3], z[0], z[1], z[2], z[3], p[0], p[1], p[2], p[3])

    # Making a matrix

    @staticmethod
    def from_rows(rows: ArrayLike) -> "Matrix4x4":
        """From a 4x4 array as it is printed, or from a 3x3 one with no translation."""
        given = arrays.square(rows, "the matrix", 3, 4)
        whole = np.identity(4)
        whole[: len(given), : len(given)] = given
        return Matrix4x4(*whole.T.tolist())

    @staticmethod
    def trs(position: VectorLike, rotation: RotationLike, scale: VectorLike | float) -> "Matrix4x4":
        """Scales, then rotates, then translates."""
        origin, turn = read.finite_vector(position, "position"), read.rotation(rotation, "rotation")
        return Matrix4x4._of_affine(affine.trs(origin, turn, read.scale(scale, "scale")))

    @staticmethod
    def translate(offset: VectorLike) -> "Matrix4x4":
        """A translation."""
        return Matrix4x4.trs(offset, Quaternion.identity, 1)

    @staticmethod
    def rotate(rotation: RotationLike) -> "Matrix4x4":
        """A rotation."""
        return Matrix4x4.trs(Vector3.zero, rotation, 1)

    @staticmethod
    def scale(factors: VectorLike | float) -> "Matrix4x4":
        """A scale."""
        return Matrix4x4.trs(Vector3.zero, Quaternion.identity, factors)

    @staticmethod
    def look_at(eye: VectorLike, target: VectorLike, up: VectorLike = (0, 1, 0)) -> "Matrix4x4":
        """The pose at `eye` that faces the target. It is not a view matrix."""
        return Matrix4x4.trs(eye, Quaternion.look_rotation(Vector3(target) - eye, up), 1)

    @staticmethod
    def ortho(left: float, right: float, bottom: float, top: float, near: float, far: float) -> "Matrix4x4":
        """OpenGL's orthographic projection."""
        width, height = _span(left, right, "left and right"), _span(bottom, top, "bottom and top")
        depth = _span(near, far, "near and far")
        shift = (-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1)
        return Matrix4x4((2 / width, 0, 0, 0), (0, 2 / height, 0, 0), (0, 0, -2 / depth, 0), shift)

    @staticmethod
    def frustum(left: float, right: float, bottom: float, top: float, near: float, far: float) -> "Matrix4x4":
        """OpenGL's perspective projection through a rectangle on the near plane."""
        width, height = _span(left, right, "left and right"), _span(bottom, top, "bottom and top")
        depth = _span(checks.positive(near, "near"), far, "near and far")
        return Matrix4x4(
            (2 * near / width, 0, 0, 0),
            (0, 2 * near / height, 0, 0),
            ((right + left) / width, (top + bottom) / height, -(far + near) / depth, -1),
            (0, 0, -2 * far * near / depth, 0),
        )

    @staticmethod
    def perspective(field_of_view: float, aspect: float, near: float, far: float) -> "Matrix4x4":
        """OpenGL's perspective projection. The field of view is vertical, in degrees."""
        angle = checks.positive(field_of_view, "field_of_view")
        if angle >= 180.0:
            raise ValueError(f"field_of_view must be under 180 degrees, not {field_of_view}")
        top = checks.positive(near, "near") * math.tan(0.5 * vec.radians(angle))
        right = top * checks.positive(aspect, "aspect")
        return Matrix4x4.frustum(-right, right, -top, top, near, far)

    def replace(self, **elements: float) -> "Matrix4x4":
        """A copy with some elements changed: `m.replace(m03=1)`."""
        values = {f"m{i % 4}{i // 4}": value for i, value in enumerate(self._flat())}
        for name in elements:
            if name not in values:
                raise TypeError(f"a Matrix4x4 has no element {name!r}")
        flat = list((values | elements).values())
        return Matrix4x4(flat[0:4], flat[4:8], flat[8:12], flat[12:16])

    # Applying it

    def _times(self, other: Any) -> Any:
        if type(other) is Matrix4x4:
            same = other
            a, b = self._columns, same._columns
            return Matrix4x4._of((_apply(a, b[0]), _apply(a, b[1]), _apply(a, b[2]), _apply(a, b[3])))
        if getattr(other, "ndim", 1) == 2:
            if other.shape[0] != other.shape[1]:
                raise ValueError(f"an array of shape {other.shape} is not 3x3 or 4x4; for points use multiply_point")
            return self._times(_read_matrix(other))
        if isinstance(other, Quaternion) or (hasattr(other, "__len__") and len(other) == 3):
            raise TypeError(
                "a Matrix4x4 multiplies a Matrix4x4 or a Vector4; "
                "use multiply_point, multiply_vector or Matrix4x4.rotate(q)"
            )
        return Vector4(_apply(self._columns, read.lanes(other, 4)))

    @overload
    def __mul__(self, other: "Matrix4x4") -> "Matrix4x4": ...
    @overload
    def __mul__(self, other: VectorLike) -> Vector4: ...
    def __mul__(self, other: Any) -> Any:
        return self._times(other)

    @overload
    def __matmul__(self, other: "Matrix4x4") -> "Matrix4x4": ...
    @overload
    def __matmul__(self, other: VectorLike) -> Vector4: ...
    def __matmul__(self, other: Any) -> Any:
        return self._times(other)

    def __rmatmul__(self, other: Floats) -> Floats:
        return other @ np.asarray(self)

    @overload
    def multiply_point(self, point: NDArray[Any]) -> Any: ...
    @overload
    def multiply_point(self, point: VectorLike) -> Vector3: ...
    def multiply_point(self, point: VectorLike) -> Vector3 | Floats:
        """Transforms a point, or an (N, 3) array, and divides by w, so it works for projections. A w of zero raises."""
        if read.is_many(point):
            return points.projected(self._affine(), tuple(self.get_row(3)), point)
        x, y, z = read.finite_vector(point, "point")
        x, y, z, w = _apply(self._columns, (x, y, z, 1.0))
        if w == 0.0:
            raise ValueError("the point projects to infinity: its w is 0")
        return Vector3._of((x / w, y / w, z / w))

    @overload
    def multiply_point_3x4(self, point: NDArray[Any]) -> Any: ...
    @overload
    def multiply_point_3x4(self, point: VectorLike) -> Vector3: ...
    def multiply_point_3x4(self, point: VectorLike) -> Vector3 | Floats:
        """Transforms a point, or an (N, 3) array, ignoring the last row."""
        if read.is_many(point):
            return points.as_points(self._affine(), point, "the points")
        return Vector3._of(affine.point(self._affine(), read.finite_vector(point, "point")))

    @overload
    def multiply_vector(self, vector: NDArray[Any]) -> Any: ...
    @overload
    def multiply_vector(self, vector: VectorLike) -> Vector3: ...
    def multiply_vector(self, vector: VectorLike) -> Vector3 | Floats:
        """Transforms a vector, or an (N, 3) array: no translation."""
        if read.is_many(vector):
            return points.as_vectors(self._affine(), vector, "the vectors")
        return Vector3._of(affine.vector(self._affine(), read.finite_vector(vector, "vector")))

    def transform_plane(self, plane: Plane) -> Plane:
        """The plane that holds the transformed points."""
        if not isinstance(plane, Plane):
            raise TypeError(f"expected a Plane, not {type(plane).__name__}")
        x, y, z, distance = self.inverse.transpose * (*plane.normal, plane.distance)
        return Plane((x, y, z), distance / checks.positive(vec.length((x, y, z)), "the normal's length"))

    # Reading it

    def get_column(self, index: int) -> Vector4:
        """One column, 0 to 3."""
        start = 4 * _index(index, 4)
        return Vector4(self._flat()[start : start + 4])

    def get_row(self, index: int) -> Vector4:
        """One row, 0 to 3."""
        return Vector4(self._flat()[_index(index, 4) :: 4])

    def get_position(self) -> Vector3:
        """The translation."""
        return Vector3._of(self._affine()[3])

    @property
    def rotation(self) -> Quaternion:
        """The rotation left once scale and shear are taken out."""
        return Quaternion._of(affine.rotation_of(self._finite_affine()))

    @property
    def lossy_scale(self) -> Vector3:
        """The scale along `rotation`'s axes. A mirror shows as a negative x."""
        m = self._finite_affine()
        return Vector3._of(affine.scale_along(m, affine.rotation_of(m)))

    def decompose(self) -> tuple[Vector3, Quaternion, Vector3]:
        """The (position, rotation, scale) that `trs` turns back into this matrix. Shear raises."""
        m = self._finite_affine()
        skew = affine.skew((vec.unit(m[0]), vec.unit(m[1]), vec.unit(m[2]), m[3]))
        if skew > 1e-5 or self.get_row(3) != (0, 0, 0, 1):
            raise ValueError("this matrix shears or projects, so it is no TRS; see `matrices.decompose`")
        return self.get_position(), self.rotation, self.lossy_scale

    def valid_trs(self) -> bool:
        """Whether it is finite and affine: its last row is (0, 0, 0, 1)."""
        return affine.is_finite(self._affine()) and self.get_row(3) == (0, 0, 0, 1)

    @property
    def is_identity(self) -> bool:
        """Whether it equals the identity, as `==` judges."""
        return self == Matrix4x4.identity

    @property
    def transpose(self) -> "Matrix4x4":
        """Rows for columns."""
        flat = self._flat()
        return Matrix4x4(flat[0::4], flat[1::4], flat[2::4], flat[3::4])

    @property
    def determinant(self) -> float:
        """The determinant; negative for a mirror."""
        x, y, z, p = self._columns
        if x[3] == 0.0 and y[3] == 0.0 and z[3] == 0.0:
            return p[3] * affine.determinant(self._finite_affine())
        return float(np.linalg.det(arrays.square(self, "the matrix", 4)))

    @property
    def inverse(self) -> "Matrix4x4":
        """The inverse; a singular matrix raises."""
        x, y, z, p = self._columns
        if x[3] == 0.0 and y[3] == 0.0 and z[3] == 0.0 and p[3] == 1.0:
            return Matrix4x4.inverse_3d_affine(self)
        elements = arrays.square(self, "the matrix", 4)
        directions = [quat.unit(c) if quat.length(c) > 0.0 else c for c in (x, y, z, p)]
        if abs(np.linalg.det(directions)) < 1e-15:
            raise ValueError("the matrix is singular, so it has no inverse")
        return Matrix4x4.from_rows(np.linalg.inv(elements))

    @staticmethod
    def inverse_3d_affine(matrix: "Matrix4x4") -> "Matrix4x4":
        """The inverse, taking the last row as (0, 0, 0, 1); a singular matrix raises."""
        m = _read_matrix(matrix)._finite_affine()
        if math.fabs(affine.volume_ratio(m)) < 1e-15 or not 1e-300 < math.fabs(affine.determinant(m)) < 1e300:
            raise ValueError("the matrix is singular, so it has no inverse")
        return Matrix4x4._of_affine(affine.inverse(m))

    @staticmethod
    def Inverse(m: "Matrix4x4") -> "Matrix4x4":
        """Unity's function form of `inverse`."""
        return _read_matrix(m).inverse

    @staticmethod
    def Transpose(m: "Matrix4x4") -> "Matrix4x4":
        """Unity's function form of `transpose`."""
        return _read_matrix(m).transpose

    @staticmethod
    def Determinant(m: "Matrix4x4") -> float:
        """Unity's function form of `determinant`."""
        return _read_matrix(m).determinant

    # Being a value

    def __len__(self) -> int:
        return 16

    def __iter__(self) -> Iterator[float]:
        return iter(self._flat())

    def __getitem__(self, index: int | tuple[int, int]) -> float:
        if isinstance(index, tuple):
            row, column = index
            return self._flat()[_index(row, 4) + 4 * _index(column, 4)]
        return self._flat()[_index(index, 16)]

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(self, ufunc, method, inputs, options)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self._flat(), dtype=dtype).reshape(4, 4).T.copy()

    def __eq__(self, other: object) -> bool:
        try:
            matrix = _read_matrix(other)
        except (TypeError, ValueError):
            return NotImplemented
        return [self.get_column(i) for i in range(4)] == [matrix.get_column(i) for i in range(4)]

    def __round__(self, digits: int | None = None) -> "Matrix4x4":
        """`round(m, 2)` rounds each element."""
        return Matrix4x4(*[[rounded(n, digits) for n in self.get_column(i)] for i in range(4)])

    def __hash__(self) -> int:
        refuse_hash(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix4x4, self._columns

    def __repr__(self) -> str:
        return f"Matrix4x4({', '.join([repr(self.get_column(i)).removeprefix('Vector4') for i in range(4)])})"

    def __str__(self) -> str:
        return format(self)

    def __format__(self, spec: str) -> str:
        """`f"{m:6.2f}"` gives four lines."""
        return "\n".join([" ".join([format(n, spec or "z10.5f") for n in self.get_row(i)]) for i in range(4)])

    def _repr_latex_(self) -> str:
        return typeset.matrix([self.get_column(i) for i in range(4)])

    isIdentity = Alias[bool, Never]("is_identity")
    lossyScale = Alias[Vector3, Never]("lossy_scale")
    Frustum = frustum
    GetColumn = get_column
    GetPosition = get_position
    GetRow = get_row
    Inverse3DAffine = inverse_3d_affine
    LookAt = look_at
    MultiplyPoint = multiply_point
    MultiplyPoint3x4 = multiply_point_3x4
    MultiplyVector = multiply_vector
    Ortho = ortho
    Perspective = perspective
    Rotate = rotate
    Scale = scale
    TransformPlane = transform_plane
    Translate = translate
    TRS = trs
    ValidTRS = valid_trs


take_unitys_keywords(Matrix4x4)
