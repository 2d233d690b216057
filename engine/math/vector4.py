"""The 4D vector."""

import math
from typing import Never

from engine.internal.descriptors import Constant
from engine.math._value import refuse_change
from engine.math._vector import Vector
from engine.math.types import Quad, VectorLike


class Vector4(Vector):
    """An immutable 4D vector, such as a row or column of a matrix, from four numbers or one sequence."""

    __slots__ = ()
    __match_args__ = ("x", "y", "z", "w")

    zero = Constant(0, 0, 0, 0)
    one = Constant(1, 1, 1, 1)
    positive_infinity = Constant(math.inf, math.inf, math.inf, math.inf)
    negative_infinity = Constant(-math.inf, -math.inf, -math.inf, -math.inf)

    def __init__(self, x: float | VectorLike = 0.0, y: float = 0.0, z: float = 0.0, w: float = 0.0) -> None:
        self._assign(x, y, z, w)

    def _with(self, lanes: Quad) -> "Vector4":
        v = Vector4.__new__(Vector4)
        v._lanes = lanes
        return v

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

    positiveInfinity = positive_infinity
    negativeInfinity = negative_infinity
