# cython: binding=False, embedsignature=True, embedsignature.format=clinic
"""The quaternion: Unity's rotation type, and the algebra beneath it."""

import math
from collections.abc import Iterable
from typing import Any, Never, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays, checks
from engine.internal.descriptors import Alias, Constant
from engine.internal.keywords import take_unitys_keywords
from engine.math import _fits as fits
from engine.math import _typeset as typeset
from engine.math import points, read
from engine.math import vector3 as vectors
from engine.math._value import Value, refuse_change
from engine.math.kernels import affine, quat, vec
from engine.math.kernels import euler as euler_kernels
from engine.math.types import Affine, Floats, Quad, RotationLike, VectorLike
from engine.math.vector3 import Vector3


def as_rotation(value: Any, what: str) -> Quad:
    """`read.rotation`, with a short cut for the usual case."""
    if type(value) is Quaternion:
        own = value
        if math.fabs(quat.dot(own._lanes, own._lanes) - 1.0) < 1e-15:
            return own._lanes
    return read.rotation(value, what)


def _from_columns(columns: Affine) -> "Quaternion":
    if affine.determinant(columns) < 0.0:
        raise ValueError("this is a reflection (its determinant is negative), not a rotation")
    if not affine.is_rotation(columns, 1e-3):  # loose enough for figures printed to four places
        raise ValueError(
            "this is not a rotation: its axes are not of unit length and at right angles. "
            "`matrices.nearest_rotation` repairs drift and `matrices.decompose` takes out scale"
        )
    return Quaternion._of(quat.from_basis(columns[0], columns[1], columns[2]))


def _look(forward: VectorLike, up: VectorLike) -> "Quaternion":
    return Quaternion._of(quat.look(read.finite_vector(forward, "forward"), read.finite_vector(up, "up")))


def _exp(q: Quad) -> "Quaternion":
    axis = vec.of(q[0], q[1], q[2])
    angle = 2.0 * vec.length(axis)
    if q[3] > 709.0 or not math.isfinite(angle):
        raise OverflowError("the quaternion is too large to hold")
    return Quaternion._of(quat.times(quat.about(axis, angle), math.exp(q[3])))


def _any_fraction(t: float) -> float:
    fraction = checks.finite(t, "t")
    if math.fabs(fraction) > 1e300:
        raise OverflowError(f"t is too large: {t}")
    return fraction


def _nlerp(a: RotationLike, b: RotationLike, t: float) -> "Quaternion":
    as_rotation(a, "a")
    as_rotation(b, "b")
    start = read.quaternion(a)  # as in Unity, the ends are blended at the lengths they have
    return Quaternion._of(quat.unit(quat.lerp(start, quat.nearest(read.quaternion(b), start), t)))


class Quaternion(Value):
    """An immutable quaternion (x, y, z, w). `a * b` turns by b, then by a; `q * v` turns a vector, or many.

    Its length may be anything. Where it is used as a rotation it is normalised first, and zero raises.
    """

    __slots__ = ()
    __match_args__ = ("x", "y", "z", "w")

    identity = Constant(0, 0, 0, 1)

    def __init__(self, x: float | RotationLike = 0.0, y: float = 0.0, z: float = 0.0, w: float = 1.0) -> None:
        if read.is_number(x):
            self._lanes = (checks.number(x), checks.number(y), checks.number(z), checks.number(w))  # type: ignore[arg-type]
        elif y == 0 and z == 0 and w == 1:
            self._lanes = read.quaternion(x)
        else:
            raise TypeError(f"give numbers or one quaternion, not {type(x).__name__} and then numbers")

    @staticmethod
    def _of(xyzw: Quad) -> "Quaternion":
        q = Quaternion.__new__(Quaternion)
        q._lanes = xyzw
        return q

    def _read(self, value: Any) -> Quad:
        return read.quaternion(value)

    def _unit(self) -> Quad:
        return as_rotation(self, "the rotation")

    def _invertible(self, what: str) -> Quad:
        if quat.length(read.finite_quaternion(self)) < 1e-300:
            raise ValueError(f"the zero quaternion has no {what}")
        return self._lanes

    @property
    def z(self) -> float:
        return self._lanes[2]

    @z.setter
    def z(self, value: Never) -> None:
        refuse_change(self, "z")

    @property
    def w(self) -> float:
        return self._lanes[3]

    @w.setter
    def w(self, value: Never) -> None:
        refuse_change(self, "w")

    # Making a rotation

    @staticmethod
    def euler(x: float | VectorLike, y: float | None = None, z: float | None = None) -> "Quaternion":
        """Turns z degrees about Z, then x about X, then y about Y. Takes three numbers or a vector."""
        if y is None and z is None:
            angles = vectors.as_finite_vector(x, "Euler angles")
        else:
            angles = vec.of(checks.finite(x, "x"), checks.finite(y, "y"), checks.finite(z, "z"))  # type: ignore[arg-type]
        return Quaternion._of(euler_kernels.from_unity(angles))

    @staticmethod
    def angle_axis(angle: float, axis: VectorLike) -> "Quaternion":
        """Turns `angle` degrees about an axis of any length; a zero axis gives identity."""
        turn = vec.radians(checks.finite(angle, "angle"))
        return Quaternion._of(quat.about(read.finite_vector(axis, "axis"), turn))

    @staticmethod
    def look_rotation(forward: VectorLike, up: VectorLike = (0, 1, 0)) -> "Quaternion":
        """Points +Z along `forward`, with +Y as near `up` as can be.

        A zero forward gives identity. If up is zero or parallel, it is the shortest turn from +Z.
        """
        return _look(forward, up)

    @staticmethod
    def from_to_rotation(from_direction: VectorLike, to_direction: VectorLike) -> "Quaternion":
        """The shortest turn between directions. Zero gives identity; opposites give some half turn."""
        start = read.finite_vector(from_direction, "from_direction")
        return Quaternion._of(quat.from_to(start, read.finite_vector(to_direction, "to_direction")))

    @staticmethod
    def from_euler(angles: VectorLike, order: str, *, intrinsic: bool) -> "Quaternion":
        """Degrees in the order applied, about the body's axes (intrinsic) or the world's."""
        axes = euler_kernels.parse_order(order)
        return Quaternion._of(euler_kernels.compose(read.finite_vector(angles, "angles"), axes, intrinsic))

    @staticmethod
    def from_rotation_vector(v: VectorLike) -> "Quaternion":
        """From the axis times the angle in radians."""
        return Quaternion._of(quat.from_rotation_vector(read.finite_vector(v, "the rotation vector")))

    @staticmethod
    def from_matrix(m: ArrayLike) -> "Quaternion":
        """From a 3x3 rotation matrix, or that part of a 4x4. A reflection, scale or shear raises."""
        x, y, z = arrays.square(m, "the matrix", 3, 4)[:3, :3].T.tolist()
        return Quaternion.from_basis(x, y, z)

    @staticmethod
    def from_basis(right: VectorLike, up: VectorLike, forward: VectorLike) -> "Quaternion":
        """The rotation that takes +X, +Y and +Z to these unit vectors."""
        x, y = read.finite_vector(right, "right"), read.finite_vector(up, "up")
        return _from_columns((x, y, read.finite_vector(forward, "forward"), (0.0, 0.0, 0.0)))

    @staticmethod
    def from_wxyz(wxyz: VectorLike) -> "Quaternion":
        """From four numbers with the real part first."""
        w, x, y, z = read.lanes(wxyz, 4)
        return Quaternion._of((x, y, z, w))

    @staticmethod
    def align(sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None = None) -> "Quaternion":
        """The rotation that best turns some vectors on to others, by weighted least squares. It is never a reflection.

        Two vectors that are not in line settle it. If all are in line, any roll about that line fits as well, and it
        gives the shortest turn. If all are zero, it gives none. A longer vector counts for more.
        """
        turn = fits.best_turn(fits.read_pairs(sources, targets, weights))
        return Quaternion.from_to_rotation(*turn) if isinstance(turn, tuple) else Quaternion.from_matrix(turn)

    @staticmethod
    def random(seed: "int | np.random.Generator | None" = None) -> "Quaternion":
        """A rotation drawn uniformly from all orientations."""
        return Quaternion(np.random.default_rng(seed).normal(size=4)).normalized

    @staticmethod
    def mean(rotations: Iterable[RotationLike], weights: ArrayLike | None = None) -> "Quaternion":
        """The weighted average orientation, whatever the signs (Markley's eigenvector method)."""
        units = np.array([as_rotation(q, "a rotation") for q in rotations])
        shares = np.ones(len(units)) if weights is None else arrays.rows(weights, "weights")
        if len(shares) != len(units):
            raise ValueError(f"there are {len(units)} rotations but {len(shares)} weights")
        if (shares < 0).any() or not shares.any():
            raise ValueError("a mean needs at least one rotation, no negative weight, and some weight above 0")
        _, vectors = np.linalg.eigh((units.T * (shares / shares.max())) @ units)
        return Quaternion._of(quat.nearest(read.quaternion(vectors[:, 3]), read.quaternion(units[0])))

    # Reading a rotation

    @property
    def euler_angles(self) -> Vector3:
        """Degrees in [0, 360) that `euler` turns back into this rotation. At gimbal lock z is 0."""
        return Vector3._of(euler_kernels.to_unity(self._unit()))

    def to_euler(self, order: str, *, intrinsic: bool) -> Vector3:
        """Degrees in the order applied. At gimbal lock the third is 0.

        The outer two are in (-180, 180]. The middle is in [-90, 90], or [0, 180] for orders like "zxz".
        """
        return Vector3._of(euler_kernels.decompose(self._unit(), euler_kernels.parse_order(order), intrinsic))

    def to_angle_axis(self) -> tuple[float, Vector3]:
        """Degrees in [0, 360] and a unit axis; identity gives (0, (1, 0, 0))."""
        q = self._unit()
        return vec.degrees(2.0 * quat.half_angle_of(q)), Vector3._of(quat.axis_of(q))

    def to_rotation_vector(self) -> Vector3:
        """The axis times the angle in radians, no longer than pi."""
        return Vector3._of(quat.to_rotation_vector(self._unit()))

    def to_basis(self) -> tuple[Vector3, Vector3, Vector3]:
        """Where +X, +Y and +Z end up: (right, up, forward)."""
        m = affine.trs((0.0, 0.0, 0.0), self._unit(), (1.0, 1.0, 1.0))
        return Vector3._of(m[0]), Vector3._of(m[1]), Vector3._of(m[2])

    def to_matrix(self) -> Floats:
        """The 3x3 matrix, for column vectors."""
        return np.column_stack(self.to_basis())

    def to_wxyz(self) -> tuple[float, float, float, float]:
        """The four numbers with the real part first."""
        x, y, z, w = self._lanes
        return (w, x, y, z)

    def swing_twist(self, axis: VectorLike) -> "tuple[Quaternion, Quaternion]":
        """Splits this into `swing * twist`, where the twist is about the axis and the swing is not."""
        q, along = self._unit(), read.direction(axis, "axis")
        x, y, z = vec.times(along, vec.dot((q[0], q[1], q[2]), along))
        twist = quat.unit((x, y, z, q[3]))
        return Quaternion._of(quat.multiply(q, quat.conjugate(twist))), Quaternion._of(twist)

    # Comparing

    @staticmethod
    def dot(a: RotationLike, b: RotationLike) -> float:
        """The 4D dot product."""
        return quat.dot(read.quaternion(a), read.quaternion(b))

    @staticmethod
    def angle(a: RotationLike, b: RotationLike) -> float:
        """Degrees between two orientations, in [0, 180]."""
        return vec.degrees(quat.angle_between(as_rotation(a, "a"), as_rotation(b, "b")))

    def same_rotation(self, other: RotationLike, tolerance: float = 1e-3) -> bool:
        """Whether they are within `tolerance` degrees. Unlike `==`, this takes q and -q as one."""
        return Quaternion.angle(self, other) <= checks.not_negative(tolerance, "tolerance")

    @staticmethod
    def difference(a: RotationLike, b: RotationLike) -> "Quaternion":
        """The turn d, about the world's axes and the short way round, with `d * a` the same as b."""
        start = as_rotation(a, "a")
        return Quaternion._of(quat.multiply(quat.nearest(as_rotation(b, "b"), start), quat.conjugate(start)))

    # Algebra

    def _times(self, other: Any) -> Any:
        if type(other) is Quaternion:
            same = other
            return Quaternion._of(quat.multiply(self._lanes, same._lanes))
        if type(other) is Vector3:
            v = other
            if math.fabs(quat.dot(self._lanes, self._lanes) - 1.0) < 1e-15:
                return Vector3._of(quat.rotate(self._lanes, (v._lanes[0], v._lanes[1], v._lanes[2])))
        else:
            if read.is_number(other):
                return Quaternion._of(quat.times(self._lanes, checks.number(other)))
            if read.is_many(other):
                return points.as_vectors(
                    affine.trs((0.0, 0.0, 0.0), self._unit(), (1.0, 1.0, 1.0)), other, "the points"
                )
            if not hasattr(other, "__len__") or hasattr(other, "as_quat") or len(other) == 4:
                return Quaternion._of(quat.multiply(self._lanes, read.quaternion(other)))
        return Vector3._of(quat.rotate(as_rotation(self, "the rotation"), vectors.as_vector(other)))

    @overload
    def __mul__(self, other: "Quaternion | float") -> "Quaternion": ...
    @overload
    def __mul__(self, other: NDArray[Any]) -> Any: ...
    @overload
    def __mul__(self, other: VectorLike) -> Vector3: ...
    def __mul__(self, other: Any) -> Any:
        return self._times(other)

    @overload
    def __matmul__(self, other: "Quaternion") -> "Quaternion": ...
    @overload
    def __matmul__(self, other: NDArray[Any]) -> Any: ...
    @overload
    def __matmul__(self, other: VectorLike) -> Vector3: ...
    def __matmul__(self, other: Any) -> Any:
        return self._times(other)

    def __rmul__(self, factor: float) -> "Quaternion":
        return Quaternion._of(quat.times(self._lanes, checks.finite(factor, "a factor left of a quaternion")))

    def __truediv__(self, divisor: float) -> "Quaternion":
        number = checks.number(divisor)
        if number == 0.0:
            raise ZeroDivisionError("cannot divide a quaternion by zero")
        return Quaternion._of(quat.divided(self._lanes, number))

    def __add__(self, other: RotationLike) -> "Quaternion":
        return Quaternion._of(quat.add_times(self._lanes, read.quaternion(other), 1.0))

    def __sub__(self, other: RotationLike) -> "Quaternion":
        return Quaternion._of(quat.add_times(self._lanes, read.quaternion(other), -1.0))

    def __neg__(self) -> "Quaternion":
        return Quaternion._of(quat.times(self._lanes, -1.0))

    def __abs__(self) -> float:
        return quat.length(self._lanes)

    def __pow__(self, t: float) -> "Quaternion":
        """exp(t log q): for a unit quaternion, t times the turn."""
        return _exp(quat.times(read.quaternion(self.log()), checks.finite(t, "the power")))

    @property
    def magnitude(self) -> float:
        """The 4D length."""
        return quat.length(self._lanes)

    @property
    def sqr_magnitude(self) -> float:
        """The 4D length squared."""
        return quat.dot(self._lanes, self._lanes)

    @property
    def normalized(self) -> "Quaternion":
        """At unit length; zero gives identity."""
        return Quaternion._of(quat.unit(read.finite_quaternion(self)))

    @staticmethod
    def normalize(q: RotationLike) -> "Quaternion":
        """`q.normalized`, as a function."""
        return Quaternion._of(quat.unit(read.finite_quaternion(q)))

    @property
    def conjugate(self) -> "Quaternion":
        """(-x, -y, -z, w)."""
        return Quaternion._of(quat.conjugate(self._lanes))

    @property
    def inverse(self) -> "Quaternion":
        """The conjugate over the squared length; zero raises."""
        length = quat.length(self._invertible("inverse"))
        return Quaternion._of(quat.divided(quat.divided(quat.conjugate(self._lanes), length), length))

    @staticmethod
    def Inverse(q: RotationLike) -> "Quaternion":
        """Unity's function form of `inverse`."""
        return Quaternion._of(read.quaternion(q)).inverse

    def log(self) -> "Quaternion":
        """(axis * half the angle in radians, ln of the length). For -1 the axis is +X; zero raises."""
        q = self._invertible("logarithm")
        x, y, z = vec.times(quat.axis_of(q), quat.half_angle_of(q))
        return Quaternion._of((x, y, z, math.log(quat.length(q))))

    def exp(self) -> "Quaternion":
        """The inverse of `log`."""
        return _exp(read.finite_quaternion(self))

    def left_matrix(self) -> Floats:
        """The 4x4 matrix L for which `L @ p` is `self * p`, in (x, y, z, w) order."""
        x, y, z, w = self._lanes
        return np.array([[w, -z, y, x], [z, w, -x, y], [-y, x, w, z], [-x, -y, -z, w]])

    def right_matrix(self) -> Floats:
        """The 4x4 matrix R for which `R @ p` is `p * self`, in (x, y, z, w) order."""
        x, y, z, w = self._lanes
        return np.array([[w, z, -y, x], [-z, w, x, y], [y, -x, w, z], [-x, -y, -z, w]])

    # Interpolating

    @staticmethod
    def lerp(a: RotationLike, b: RotationLike, t: float) -> "Quaternion":
        """A straight blend, normalised, by the short arc, with t clamped. Also named `nlerp`."""
        return _nlerp(a, b, read.fraction(t))

    @staticmethod
    def lerp_unclamped(a: RotationLike, b: RotationLike, t: float) -> "Quaternion":
        """`lerp` that goes past the ends."""
        return _nlerp(a, b, _any_fraction(t))

    @staticmethod
    def slerp(a: RotationLike, b: RotationLike, t: float) -> "Quaternion":
        """A turn at constant speed by the short arc, with t clamped."""
        return Quaternion._of(quat.slerp(as_rotation(a, "a"), as_rotation(b, "b"), read.fraction(t)))

    @staticmethod
    def slerp_unclamped(a: RotationLike, b: RotationLike, t: float) -> "Quaternion":
        """`slerp` that goes past the ends."""
        return Quaternion._of(quat.slerp(as_rotation(a, "a"), as_rotation(b, "b"), _any_fraction(t)))

    @staticmethod
    def slerp_long(a: RotationLike, b: RotationLike, t: float) -> "Quaternion":
        """`slerp` the long way round. Equal ends give a whole turn about their own Y."""
        start = as_rotation(a, "a")
        far_end = quat.times(quat.nearest(as_rotation(b, "b"), start), -1.0)
        return Quaternion._of(quat.arc(start, far_end, read.fraction(t)))

    @staticmethod
    def squad(q0: RotationLike, q1: RotationLike, a0: RotationLike, a1: RotationLike, t: float) -> "Quaternion":
        """The curve from q0 to q1 that is bent by the inner points a0 and a1, with t clamped."""
        start, first_inner = as_rotation(q0, "q0"), as_rotation(a0, "a0")
        end = quat.nearest(as_rotation(q1, "q1"), start)
        second_inner = quat.nearest(as_rotation(a1, "a1"), end)
        return Quaternion._of(quat.squad(start, end, quat.nearest(first_inner, start), second_inner, read.fraction(t)))

    @staticmethod
    def _squad_as_given(
        q0: "Quaternion", q1: "Quaternion", a0: "Quaternion", a1: "Quaternion", t: float
    ) -> "Quaternion":
        """For uneven keys, whose inner points may rightly lie on the far hemisphere."""
        start, end = read.quaternion(q0), read.quaternion(q1)
        return Quaternion._of(quat.squad(start, end, read.quaternion(a0), read.quaternion(a1), t))

    @staticmethod
    def squad_inner(before: RotationLike, key: RotationLike, after: RotationLike) -> "Quaternion":
        """The inner point that makes `squad` smooth through the middle of three evenly timed keys."""
        q = Quaternion._of(as_rotation(key, "key"))
        back = (q.conjugate * Quaternion._of(as_rotation(before, "before"))).to_rotation_vector()
        ahead = (q.conjugate * Quaternion._of(as_rotation(after, "after"))).to_rotation_vector()
        return q * Quaternion.from_rotation_vector((back + ahead) / -4)

    @staticmethod
    def rotate_towards(current: RotationLike, target: RotationLike, max_degrees_delta: float) -> "Quaternion":
        """A turn toward the target that never passes it. A negative step turns away."""
        start, end = as_rotation(current, "current"), as_rotation(target, "target")
        step = vec.radians(checks.not_nan(max_degrees_delta, "max_degrees_delta"))
        angle = quat.angle_between(start, end)
        if angle < 1e-15 or angle <= step:
            return Quaternion._of(end)
        return Quaternion._of(quat.slerp(start, end, max(step, angle - math.pi) / angle))

    @staticmethod
    def smooth_damp(
        current: RotationLike,
        target: RotationLike,
        velocity: VectorLike,
        smooth_time: float,
        max_speed: float = math.inf,
        dt: float | None = None,
    ) -> "tuple[Quaternion, Vector3]":
        """`Vector3.smooth_damp` for rotations: (rotation, velocity). Speeds are radians a second."""
        offset = Quaternion.difference(target, current).to_rotation_vector()
        offset, speed = Vector3.smooth_damp(offset, Vector3.zero, velocity, smooth_time, max_speed, dt)
        return Quaternion.from_rotation_vector(offset) * Quaternion.normalize(target), speed

    # Kinematics. Angular velocities are radians a second, about the world's axes unless `body` is true.

    def derivative(self, omega: VectorLike, *, body: bool = False) -> "Quaternion":
        """dq/dt at angular velocity omega: `omega * q / 2`, or `q * omega / 2` in the body's frame."""
        x, y, z = vec.times(read.finite_vector(omega, "omega"), 0.5)
        half = Quaternion._of((x, y, z, 0.0))
        return self * half if body else half * self

    def integrate(self, omega: VectorLike, dt: float, *, body: bool = False) -> "Quaternion":
        """The orientation after `dt` seconds at a constant angular velocity. Exact for any dt."""
        turn = Quaternion.from_rotation_vector(Vector3(omega) * checks.finite(dt, "dt"))
        start = Quaternion._of(self._unit())
        return start * turn if body else turn * start

    @staticmethod
    def angular_velocity(a: RotationLike, b: RotationLike, dt: float, *, body: bool = False) -> Vector3:
        """The slowest constant angular velocity that turns a into b in `dt` seconds."""
        omega = Quaternion.difference(a, b).to_rotation_vector() / checks.positive(dt, "dt")
        return Quaternion.Inverse(a) * omega if body else omega

    def _repr_latex_(self) -> str:
        return typeset.quaternion(self)

    nlerp = lerp
    eulerAngles = Alias[Vector3, Never]("euler_angles")
    Angle = angle
    AngleAxis = angle_axis
    Dot = dot
    Euler = euler
    FromToRotation = from_to_rotation
    Lerp = lerp
    LerpUnclamped = lerp_unclamped
    Normalize = normalize
    RotateTowards = rotate_towards
    Slerp = slerp
    SlerpUnclamped = slerp_unclamped
    ToAngleAxis = to_angle_axis

    @staticmethod
    def LookRotation(forward: VectorLike, upwards: VectorLike = (0, 1, 0)) -> "Quaternion":
        return _look(forward, upwards)


take_unitys_keywords(Quaternion)
