"""The rigid transform: a rotation and a translation, with no scale."""

import math
from typing import Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays, checks
from engine.internal.descriptors import Constant
from engine.math import _fits as fits
from engine.math import _typeset as typeset
from engine.math import read
from engine.math._record import Record
from engine.math.matrix4x4 import Matrix4x4
from engine.math.quaternion import Quaternion
from engine.math.types import Floats, RotationLike, VectorLike
from engine.math.vector3 import Vector3


def _bend(v: Vector3, turn: Vector3, sideways: float, inward: float) -> Vector3:
    """v + sideways (n x v) + inward (n x (n x v)), where n is the turn's axis.

    Books use the turn itself for n, and then need a series near zero. With a unit axis nothing cancels.
    """
    axis = turn / turn.magnitude
    across = Vector3.cross(axis, v)
    return v + across * sideways + Vector3.cross(axis, across) * inward


def _halves(value: Any, size: int, what: str) -> tuple[list[float], list[float]]:
    """Two rows of `size` finite numbers, given as two rows or end to end."""
    numbers = arrays.floats(value, what)
    if numbers.shape not in ((2 * size,), (2, size)):
        raise ValueError(f"{what} must be {2 * size} numbers or two rows of {size}, not of shape {numbers.shape}")
    if not np.isfinite(numbers).all():
        raise ValueError(f"{what} must be finite, not {numbers.tolist()}")
    first, second = numbers.reshape(2, size).tolist()
    return first, second


def _how_to_make_one_from(value: Any) -> str:
    """Advice for what was given in place of a position."""
    if isinstance(value, Quaternion) or hasattr(value, "as_quat"):
        return "; the rotation comes second, or alone as Pose(rotation=q)"
    if isinstance(value, Matrix4x4) or getattr(value, "shape", None) == (4, 4):
        return "; for a matrix, use Pose.from_matrix"
    if hasattr(value, "get_position_and_rotation"):
        return "; for a node, use node.pose"
    return "; for SciPy's RigidTransform, use interop.from_scipy" if hasattr(value, "as_dual_quat") else ""


class Pose(Record):
    """An immutable rigid transform, which rotates and then moves. `a * b` does b, then a; `a * point` moves a point.

    The rotation is normalised, and `==` takes q and -q as one.
    """

    __slots__ = ()
    _fields = ("position", "rotation")
    __match_args__ = ("position", "rotation")
    __array_ufunc__ = None  # or NumPy would take `array * pose` for a product with each element
    _in_place_of_numbers = "; use its position, rotation or to_matrix(), or multiply it with Pose(rotation=q)"

    identity = Constant()

    def __init__(self, position: VectorLike = Vector3.zero, rotation: RotationLike = Quaternion.identity) -> None:
        try:
            place = Vector3(read.finite_vector(position, "position"))
        except (TypeError, ValueError) as error:
            raise type(error)(f"{error}{_how_to_make_one_from(position)}") from None
        self._values = (place, Quaternion(read.rotation(rotation, "rotation")))

    @property
    def position(self) -> Vector3:
        """Where the origin ends up."""
        return self._values[0]  # type: ignore[no-any-return]

    @property
    def rotation(self) -> Quaternion:
        return self._values[1]  # type: ignore[no-any-return]

    @property
    def right(self) -> Vector3:
        """Where +X ends up pointing."""
        return self.rotation * Vector3.right

    @property
    def up(self) -> Vector3:
        """Where +Y ends up pointing."""
        return self.rotation * Vector3.up

    @property
    def forward(self) -> Vector3:
        """Where +Z ends up pointing."""
        return self.rotation * Vector3.forward

    # Algebra

    @overload
    def __mul__(self, other: "Pose") -> "Pose": ...
    @overload
    def __mul__(self, other: NDArray[Any]) -> Any: ...
    @overload
    def __mul__(self, other: VectorLike) -> Vector3: ...
    def __mul__(self, other: Any) -> Any:
        position, rotation = self._values
        if isinstance(other, Pose):
            return Pose(position + rotation * other.position, rotation * other.rotation)
        if isinstance(other, Quaternion | Matrix4x4) or not hasattr(other, "__len__"):
            raise TypeError(
                f"a Pose multiplies a Pose or points, not {type(other).__name__}; "
                "see Pose(rotation=q), pose.to_matrix() and pose ** t"
            )
        return self.to_matrix().multiply_point_3x4(other)

    __matmul__ = __mul__

    @property
    def inverse(self) -> "Pose":
        """The pose that undoes this one."""
        back = self.rotation.conjugate
        return Pose(back * -self.position, back)

    def __pow__(self, t: float) -> "Pose":
        """t times the screw motion that leads to this pose."""
        return Pose._screw(self.log(), checks.finite(t, "the power"))

    # Twists

    def log(self) -> Floats:
        """The twist that reaches this pose in one second: a rotation vector no longer than pi, then a velocity.

        The velocity is along the moving body's own axes, so it equals `position` only if nothing turns.
        """
        position, q = self._values
        is_backward = (q.w, q.x, q.y, q.z) < (0, 0, 0, 0)  # so that q and -q agree on a half turn's direction
        turn = (-q if is_backward else q).to_rotation_vector()
        half = turn.magnitude / 2
        velocity = _bend(position, turn, -half, 1 - half / math.tan(half)) if half else position
        return np.array((*turn, *read.finite_vector(velocity, "the twist's velocity")))

    @staticmethod
    def exp(twist: ArrayLike, velocity: VectorLike | None = None) -> "Pose":
        """The inverse of `log`: where a twist leads in one second. Takes six numbers, or its two vectors."""
        turn, velocity = map(Vector3, _halves(twist if velocity is None else (twist, velocity), 3, "a twist"))
        half = checks.finite(turn.magnitude, "the twist's angle") / 2
        if not half:
            return Pose(velocity)
        sine, cosine = math.sin(half), math.cos(half)
        position = _bend(velocity, turn, sine / half * sine, 1 - sine / half * cosine)
        return Pose(position, Quaternion.from_rotation_vector(turn))

    @staticmethod
    def _screw(twist: Floats, seconds: float) -> "Pose":
        return Pose.exp([part * seconds for part in twist.tolist()])

    # Interpolating

    @staticmethod
    def sclerp(a: "Pose", b: "Pose", t: float) -> "Pose":
        """A screw motion: steady turning about one line while sliding along it, the short way. t is clamped."""
        return Pose.sclerp_unclamped(a, b, min(max(checks.not_nan(t, "t"), 0.0), 1.0))

    @staticmethod
    def sclerp_unclamped(a: "Pose", b: "Pose", t: float) -> "Pose":
        """`sclerp` that goes past the ends."""
        twist = (_as_pose(a, "a").inverse * _as_pose(b, "b")).log()
        return b if checks.finite(t, "t") == 1 else a * Pose._screw(twist, t)

    @staticmethod
    def lerp(a: "Pose", b: "Pose", t: float) -> "Pose":
        """The position along a straight line and the rotation by `slerp`, with t clamped."""
        position = Vector3.lerp(_as_pose(a, "a").position, _as_pose(b, "b").position, t)
        return Pose(position, Quaternion.slerp(a.rotation, b.rotation, t))

    @staticmethod
    def fit(sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None = None) -> "Pose":
        """The pose that best takes some points to others, by weighted least squares. It never reflects or scales.

        Three points that are not in line settle it. With two, or all in line, any roll about that line fits as well,
        and it takes the shortest turn. With one it only moves.
        """
        pairs, start, end = fits.centred(fits.read_pairs(sources, targets, weights))
        rotation = Quaternion.align(*pairs)
        return Pose(Vector3(end) - rotation * Vector3(start), rotation)

    # Other forms

    def to_dual_quaternion(self) -> tuple[Quaternion, Quaternion]:
        """The real part, which is the rotation, and the dual part, `(*position, 0) * rotation / 2`."""
        real = self.rotation.normalized
        x, y, z = self.position / 2
        return real, Quaternion(x, y, z, 0) * real

    @staticmethod
    def from_dual_quaternion(real: ArrayLike, dual: RotationLike | None = None) -> "Pose":
        """From the two parts, a pair of them, or eight numbers. Any length will do, so a weighted sum blends poses."""
        parts: Any = real if dual is None else (real, dual)
        if isinstance(parts, tuple | list) and len(parts) == 2:
            parts = [Quaternion(part) if hasattr(part, "w") or hasattr(part, "as_quat") else part for part in parts]
        first, second = map(Quaternion, _halves(parts, 4, "a dual quaternion"))
        rotation = Quaternion(read.rotation(first, "the real part"))
        x, y, z, _ = second / first.magnitude * rotation.conjugate * 2
        return Pose((x, y, z), rotation)

    def to_matrix(self) -> Matrix4x4:
        """The same transform as a matrix."""
        return Matrix4x4.trs(self._values[0], self._values[1], 1.0)

    @staticmethod
    def from_matrix(m: ArrayLike) -> "Pose":
        """From a 4x4 or 3x3 matrix. One that reflects, scales, shears or projects raises."""
        whole = Matrix4x4.from_rows(m)
        if not whole.valid_trs():
            raise ValueError(
                "the matrix projects: its last row is not (0, 0, 0, 1). "
                "If that row is the translation, transpose the matrix"
            )
        return Pose(whole.get_position(), Quaternion.from_matrix(whole))

    # Being a value

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pose):
            return NotImplemented
        return self.position == other.position and self.rotation.same_rotation(other.rotation)

    __hash__ = Record.__hash__

    def __round__(self, digits: int | None = None) -> Self:
        """The rotation keeps its rounded figures, and is normalised wherever it is used."""
        rotation = round(self.rotation, digits)
        rounded = type(self)(round(self.position, digits), rotation)
        rounded._values = rounded.position, rotation
        return rounded

    def _repr_latex_(self) -> str:
        return typeset.pose(self.position, self.rotation)


_as_pose = checks.instance_of(Pose)
