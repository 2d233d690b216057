# cython: binding=False, embedsignature=True, embedsignature.format=clinic
"""The 3D vector."""

import math
from typing import Any, Never

from engine.internal import checks
from engine.internal.descriptors import Constant
from engine.internal.keywords import take_unitys_keywords
from engine.math import read
from engine.math._value import refuse_change
from engine.math._vector import Vector
from engine.math.kernels import vec
from engine.math.types import Quad, Vec, VectorLike


def as_vector(value: Any) -> Vec:
    """`read.vector`, with a short cut for the usual case."""
    if type(value) is Vector3:
        own = value
        return (own._lanes[0], own._lanes[1], own._lanes[2])
    return read.vector(value)


def as_finite_vector(value: Any, what: str) -> Vec:
    """`read.finite_vector`, with the same short cut."""
    if type(value) is Vector3:
        own = value
        if vec.is_finite((own._lanes[0], own._lanes[1], own._lanes[2])):
            return (own._lanes[0], own._lanes[1], own._lanes[2])
    return read.finite_vector(value, what)


def _slerp(a: Vec, b: Vec, t: float) -> Vec:
    start_length, end_length = vec.length(a), vec.length(b)
    if start_length <= 1e-5 or end_length <= 1e-5:
        return vec.add_times(a, vec.sub(b, a), t)
    direction = vec.turn(vec.unit(a), vec.unit(b), checks.finite(t * vec.angle_between(a, b), "t"))
    return vec.times(direction, start_length + (end_length - start_length) * t)


class Vector3(Vector):
    """An immutable 3D point or direction, from three numbers or one sequence."""

    __slots__ = ()
    __match_args__ = ("x", "y", "z")

    zero = Constant(0, 0, 0)
    one = Constant(1, 1, 1)
    right = Constant(1, 0, 0)
    left = Constant(-1, 0, 0)
    up = Constant(0, 1, 0)
    down = Constant(0, -1, 0)
    forward = Constant(0, 0, 1)
    back = Constant(0, 0, -1)
    positive_infinity = Constant(math.inf, math.inf, math.inf)
    negative_infinity = Constant(-math.inf, -math.inf, -math.inf)

    def __init__(self, x: float | VectorLike = 0.0, y: float = 0.0, z: float = 0.0) -> None:
        self._assign(x, y, z, 0.0)

    @staticmethod
    def _of(xyz: Vec) -> "Vector3":
        v = Vector3.__new__(Vector3)
        v._lanes = (xyz[0], xyz[1], xyz[2], 0.0)
        return v

    def _size(self) -> int:
        return 3

    def _read(self, value: Any) -> Quad:
        x, y, z = as_vector(value)
        return (x, y, z, 0.0)

    def _with(self, lanes: Quad) -> "Vector3":
        return Vector3._of((lanes[0], lanes[1], lanes[2]))

    @property
    def z(self) -> float:
        return self._lanes[2]

    @z.setter
    def z(self, value: Never) -> None:
        refuse_change(self, "z")

    # The most used of the shared functions, without their search for the class.

    @staticmethod
    def dot(a: VectorLike, b: VectorLike) -> float:
        """The dot product."""
        return vec.dot(as_vector(a), as_vector(b))

    @staticmethod
    def distance(a: VectorLike, b: VectorLike) -> float:
        """The distance between two points."""
        return vec.length(vec.sub(as_vector(a), as_vector(b)))

    @staticmethod
    def lerp(a: VectorLike, b: VectorLike, t: float) -> "Vector3":
        """The point a fraction t from a to b, with t clamped to [0, 1]."""
        start = as_finite_vector(a, "a")
        return Vector3._of(vec.add_times(start, vec.sub(as_finite_vector(b, "b"), start), read.fraction(t)))

    @staticmethod
    def cross(a: VectorLike, b: VectorLike) -> "Vector3":
        """The cross product: `cross(right, up)` is `forward`."""
        return Vector3._of(vec.cross(as_vector(a), as_vector(b)))

    @staticmethod
    def angle(a: VectorLike, b: VectorLike) -> float:
        """Degrees between two directions, in [0, 180]; 0 if either is zero."""
        return vec.degrees(vec.angle_between(read.finite_vector(a, "a"), read.finite_vector(b, "b")))

    @staticmethod
    def signed_angle(a: VectorLike, b: VectorLike, axis: VectorLike) -> float:
        """`angle`, negative if the turn from a to b goes against the axis."""
        angle = Vector3.angle(a, b)
        against = vec.dot(read.finite_vector(axis, "axis"), vec.cross(as_vector(a), as_vector(b))) < 0.0
        return -angle if against else angle

    @staticmethod
    def project_on_plane(v: VectorLike, plane_normal: VectorLike) -> "Vector3":
        """v without its part along the normal; v itself if the normal is zero."""
        normal = vec.unit(read.finite_vector(plane_normal, "plane_normal"))
        return Vector3._of(vec.reject(read.finite_vector(v, "v"), normal))

    @staticmethod
    def slerp(a: VectorLike, b: VectorLike, t: float) -> "Vector3":
        """Turns the direction and blends the length, with t clamped. A zero end falls back to `lerp`."""
        return Vector3._of(_slerp(read.finite_vector(a, "a"), read.finite_vector(b, "b"), read.fraction(t)))

    @staticmethod
    def slerp_unclamped(a: VectorLike, b: VectorLike, t: float) -> "Vector3":
        """`slerp` that goes past the ends."""
        start, end = read.finite_vector(a, "a"), read.finite_vector(b, "b")
        return Vector3._of(_slerp(start, end, checks.finite(t, "t")))

    @staticmethod
    def rotate_towards(
        current: VectorLike, target: VectorLike, max_radians_delta: float, max_magnitude_delta: float
    ) -> "Vector3":
        """A limited turn and change of length. A negative turn goes away, as far as the opposite."""
        start, end = read.finite_vector(current, "current"), read.finite_vector(target, "target")
        turn = checks.not_nan(max_radians_delta, "max_radians_delta")
        growth = checks.not_nan(max_magnitude_delta, "max_magnitude_delta")
        start_length, end_length = vec.length(start), vec.length(end)
        if start_length <= 1e-5 or end_length <= 1e-5:
            return Vector3.move_towards(current, target, growth)
        angle = vec.angle_between(start, end)
        direction = vec.turn(vec.unit(start), vec.unit(end), vec.clamp(turn, angle - math.pi, angle))
        gap = end_length - start_length
        change = checks.finite(min(growth, math.fabs(gap)), "max_magnitude_delta")
        return Vector3._of(vec.times(direction, start_length + (change if gap >= 0.0 else -change)))

    @staticmethod
    def ortho_normalize(
        normal: VectorLike, tangent: VectorLike, binormal: VectorLike | None = None
    ) -> "tuple[Vector3, ...]":
        """The two or three vectors at unit length and right angles. The first keeps its direction."""
        first = vec.unit(read.finite_vector(normal, "normal"))
        if vec.is_zero(first):
            first = (1.0, 0.0, 0.0)
        second = vec.reject(vec.unit(read.finite_vector(tangent, "tangent")), first)
        second = vec.perpendicular(first) if vec.length(second) < 1e-9 else vec.unit(vec.reject(second, first))
        if binormal is None:
            return Vector3._of(first), Vector3._of(second)
        third = vec.cross(first, second)
        if vec.dot(third, read.finite_vector(binormal, "binormal")) < 0.0:
            third = vec.times(third, -1.0)
        return Vector3._of(first), Vector3._of(second), Vector3._of(third)

    positiveInfinity = positive_infinity
    negativeInfinity = negative_infinity
    Angle = angle
    Cross = cross
    Distance = distance
    Dot = dot
    Lerp = lerp
    OrthoNormalize = ortho_normalize
    ProjectOnPlane = project_on_plane
    RotateTowards = rotate_towards
    SignedAngle = signed_angle
    Slerp = slerp
    SlerpUnclamped = slerp_unclamped


take_unitys_keywords(Vector3)
