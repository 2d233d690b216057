"""The 2D vector."""

import math

from engine.internal import checks
from engine.internal.descriptors import Constant
from engine.internal.keywords import take_unitys_keywords
from engine.math import read
from engine.math._vector import Vector
from engine.math.kernels import vec
from engine.math.types import Quad, VectorLike


class Vector2(Vector):
    """An immutable 2D point or direction, from two numbers or one sequence."""

    __slots__ = ()
    __match_args__ = ("x", "y")

    zero = Constant(0, 0)
    one = Constant(1, 1)
    right = Constant(1, 0)
    left = Constant(-1, 0)
    up = Constant(0, 1)
    down = Constant(0, -1)
    positive_infinity = Constant(math.inf, math.inf)
    negative_infinity = Constant(-math.inf, -math.inf)

    def __init__(self, x: float | VectorLike = 0.0, y: float = 0.0) -> None:
        self._assign(x, y, 0.0, 0.0)

    def _size(self) -> int:
        return 2

    def _with(self, lanes: Quad) -> "Vector2":
        v = Vector2.__new__(Vector2)
        v._lanes = (lanes[0], lanes[1], 0.0, 0.0)
        return v

    def __mul__(self, factor: float | VectorLike) -> "Vector2":
        """By a number or, unlike the larger vectors, component by component."""
        return self._times(factor)  # type: ignore[no-any-return]

    def __truediv__(self, divisor: float | VectorLike) -> "Vector2":
        """By a number, or component by component."""
        if read.is_number(divisor) or not hasattr(divisor, "__len__"):
            x = y = checks.number(divisor)  # type: ignore[arg-type]
        else:
            x, y, _, _ = read.lanes(divisor, 2)
        if x == 0.0 or y == 0.0:
            raise ZeroDivisionError("cannot divide a vector by zero")
        return self._with((self._lanes[0] / x, self._lanes[1] / y, 0.0, 0.0))

    @staticmethod
    def perpendicular(v: VectorLike) -> "Vector2":
        """v turned a quarter turn counter-clockwise."""
        x, y, _, _ = read.lanes(v, 2)
        return Vector2(-y, x)

    @staticmethod
    def signed_angle(a: VectorLike, b: VectorLike) -> float:
        """Degrees counter-clockwise from a to b, in [-180, 180]; 0 if either is zero."""
        start = read.finite_vector((*Vector2(a), 0.0), "a")
        end = read.finite_vector((*Vector2(b), 0.0), "b")
        angle = vec.degrees(vec.angle_between(start, end))
        return -angle if vec.cross(start, end)[2] < 0.0 else angle

    @staticmethod
    def angle(a: VectorLike, b: VectorLike) -> float:
        """Degrees between two directions, in [0, 180]."""
        return abs(Vector2.signed_angle(a, b))

    positiveInfinity = positive_infinity
    negativeInfinity = negative_infinity
    Angle = angle
    Perpendicular = perpendicular
    SignedAngle = signed_angle


take_unitys_keywords(Vector2)
