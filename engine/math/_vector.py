"""The operations that vectors of every size share, written once over four lanes."""

import math
from typing import Any, Literal, Never, Self, TypeVar

import numpy as np

from engine.internal import checks, running
from engine.internal.compiled import show_as
from engine.internal.descriptors import Alias
from engine.internal.keywords import take_unitys_keywords
from engine.math import read
from engine.math._value import Value, refuse_derived
from engine.math.kernels import quat
from engine.math.types import Quad, VectorLike

AnyVector = TypeVar("AnyVector", bound="Vector")


def _model(cls: type[AnyVector]) -> AnyVector:
    """An instance to ask how this class reads its arguments and builds its results."""
    return cls.__new__(cls)


def _is_table(value: object) -> bool:
    """Whether this is an array of many vectors, whose arithmetic is NumPy's to do."""
    return not isinstance(value, (Value, tuple)) and getattr(value, "ndim", 1) > 1


def _clamp_length(v: Quad, limit: float) -> Quad:
    length = quat.length(v)
    return quat.times(v, limit / length) if length > math.fabs(limit) else v


def _unit_or_zero(v: Quad) -> Quad:
    length = quat.length(v)
    if length <= 1e-5:
        return (0.0, 0.0, 0.0, 0.0)
    return quat.divided(v, length)


class Vector(Value):
    __slots__ = ()

    def _read(self, value: Any) -> Quad:
        return read.lanes(value, self._size())

    def _read_finite(self, value: Any) -> Quad:
        lanes = self._read(value)
        if not quat.is_finite(lanes):
            raise ValueError(f"the vector must be finite, not {tuple(value)}")
        return lanes

    def _with(self, lanes: Quad) -> Self:
        """A new vector of the same class."""
        raise NotImplementedError

    def _assign(self, x: Any, y: Any, z: Any, w: Any) -> None:
        """The constructor: components, or one sequence."""
        if isinstance(x, (float, int)) or read.is_number(x):
            self._lanes = (checks.number(x), checks.number(y), checks.number(z), checks.number(w))
        elif y == 0 and z == 0 and w == 0:
            self._lanes = self._read(x)
        else:
            raise TypeError(f"give numbers or one sequence, not {type(x).__name__} and then numbers")

    def _plus(self, other: Any, sign: float) -> Any:
        if type(other) is type(self):
            same = other
            return self._with(quat.add_times(self._lanes, same._lanes, sign))
        if _is_table(other):
            return np.asarray(self) + sign * other
        return self._with(quat.add_times(self._lanes, self._read(other), sign))

    def __add__(self, other: VectorLike) -> Self:
        return self._plus(other, 1.0)  # type: ignore[no-any-return]

    def __radd__(self, other: VectorLike | Literal[0]) -> Self:
        if isinstance(other, int) and other == 0:  # where `sum` starts
            return self
        return self._plus(other, 1.0)  # type: ignore[no-any-return]

    def __sub__(self, other: VectorLike) -> Self:
        return self._plus(other, -1.0)  # type: ignore[no-any-return]

    def __rsub__(self, other: VectorLike) -> Self:
        return -self + other

    def __neg__(self) -> Self:
        return self._with(quat.times(self._lanes, -1.0))

    def _times(self, factor: Any) -> Any:
        if isinstance(factor, float) or read.is_number(factor):
            return self._with(quat.times(self._lanes, checks.number(factor)))
        if _is_table(factor):
            return np.multiply(self, factor)
        if self._size() == 2:  # Unity multiplies only Vector2s component by component
            return self.scale(self, factor)
        raise TypeError(
            f"cannot multiply a {type(self).__name__} by {type(factor).__name__}; "
            "use dot, cross or scale, or put a rotation or matrix on the left"
        )

    def __mul__(self, factor: float) -> Self:
        return self._times(factor)  # type: ignore[no-any-return]

    def __rmul__(self, factor: float) -> Self:
        return self._times(factor)  # type: ignore[no-any-return]

    def __truediv__(self, divisor: float) -> Self:
        number = checks.number(divisor)
        if number == 0.0:
            raise ZeroDivisionError("cannot divide a vector by zero")
        return self._with(quat.divided(self._lanes, number))

    def __abs__(self) -> float:
        return quat.length(self._lanes)

    @property
    def magnitude(self) -> float:
        """The length."""
        return quat.length(self._lanes)

    @magnitude.setter
    def magnitude(self, value: Never) -> None:
        refuse_derived(self, "magnitude")

    @property
    def sqr_magnitude(self) -> float:
        """The length squared."""
        return quat.dot(self._lanes, self._lanes)

    @sqr_magnitude.setter
    def sqr_magnitude(self, value: Never) -> None:
        refuse_derived(self, "sqr_magnitude")

    @property
    def normalized(self) -> Self:
        """The same direction at length 1; zero if the length is 1e-5 or less."""
        return self._with(_unit_or_zero(self._read_finite(self)))

    @normalized.setter
    def normalized(self, value: Never) -> None:
        refuse_derived(self, "normalized")

    @classmethod
    def normalize(cls: type[AnyVector], v: VectorLike) -> AnyVector:
        """`v.normalized`, as a function."""
        model = _model(cls)
        return model._with(_unit_or_zero(model._read_finite(v)))

    @classmethod
    def dot(cls, a: VectorLike, b: VectorLike) -> float:
        """The dot product."""
        model = _model(cls)
        return quat.dot(model._read(a), model._read(b))

    @classmethod
    def distance(cls, a: VectorLike, b: VectorLike) -> float:
        """The distance between two points."""
        model = _model(cls)
        return quat.length(quat.add_times(model._read(a), model._read(b), -1.0))

    @classmethod
    def scale(cls: type[AnyVector], a: VectorLike, b: VectorLike) -> AnyVector:
        """The product, component by component."""
        model = _model(cls)
        p, q = model._read(a), model._read(b)
        return model._with((p[0] * q[0], p[1] * q[1], p[2] * q[2], p[3] * q[3]))

    @classmethod
    def min(cls: type[AnyVector], a: VectorLike, b: VectorLike) -> AnyVector:
        """The smaller of each component."""
        model = _model(cls)
        p, q = model._read(a), model._read(b)
        return model._with((min(p[0], q[0]), min(p[1], q[1]), min(p[2], q[2]), min(p[3], q[3])))

    @classmethod
    def max(cls: type[AnyVector], a: VectorLike, b: VectorLike) -> AnyVector:
        """The larger of each component."""
        model = _model(cls)
        p, q = model._read(a), model._read(b)
        return model._with((max(p[0], q[0]), max(p[1], q[1]), max(p[2], q[2]), max(p[3], q[3])))

    @classmethod
    def lerp(cls: type[AnyVector], a: VectorLike, b: VectorLike, t: float) -> AnyVector:
        """The point a fraction t from a to b, with t clamped to [0, 1]."""
        model = _model(cls)
        return model._with(quat.lerp(model._read_finite(a), model._read_finite(b), read.fraction(t)))

    @classmethod
    def lerp_unclamped(cls: type[AnyVector], a: VectorLike, b: VectorLike, t: float) -> AnyVector:
        """`lerp` that goes past the ends."""
        model = _model(cls)
        return model._with(quat.lerp(model._read_finite(a), model._read_finite(b), checks.finite(t, "t")))

    @classmethod
    def move_towards(
        cls: type[AnyVector], current: VectorLike, target: VectorLike, max_distance_delta: float
    ) -> AnyVector:
        """A step toward the target that never passes it. A negative step moves away."""
        model = _model(cls)
        start, end = model._read_finite(current), model._read_finite(target)
        step = checks.not_nan(max_distance_delta, "max_distance_delta")
        distance = quat.length(quat.add_times(end, start, -1.0))
        if distance == 0.0 or distance <= step:
            return model._with(end)
        return model._with(quat.lerp(start, end, checks.finite(step, "max_distance_delta") / distance))

    @classmethod
    def clamp_magnitude(cls: type[AnyVector], v: VectorLike, max_length: float) -> AnyVector:
        """v, shortened if it is longer than the limit."""
        model = _model(cls)
        return model._with(_clamp_length(model._read_finite(v), checks.not_nan(max_length, "max_length")))

    @classmethod
    def project(cls: type[AnyVector], v: VectorLike, on_normal: VectorLike) -> AnyVector:
        """The part of v along a direction; zero if the direction is zero."""
        model = _model(cls)
        lanes, normal = model._read_finite(v), model._read_finite(on_normal)
        squared = quat.dot(normal, normal)
        return model._with(quat.times(normal, quat.dot(lanes, normal) / squared if squared > 1e-300 else 0.0))

    @classmethod
    def reflect(cls: type[AnyVector], direction: VectorLike, normal: VectorLike) -> AnyVector:
        """The direction after bouncing off a surface with this unit normal."""
        model = _model(cls)
        lanes, facing = model._read_finite(direction), model._read_finite(normal)
        return model._with(quat.add_times(lanes, facing, -2.0 * quat.dot(lanes, facing)))

    @classmethod
    def smooth_damp(
        cls: type[AnyVector],
        current: VectorLike,
        target: VectorLike,
        velocity: VectorLike,
        smooth_time: float,
        max_speed: float = math.inf,
        dt: float | None = None,
    ) -> tuple[AnyVector, AnyVector]:
        """A step of a spring that settles without overshoot: (value, velocity). In a script, `dt` may be left out."""
        model = _model(cls)
        start, goal = model._read_finite(current), model._read_finite(target)
        speed = model._read_finite(velocity)
        settle = max(1e-4, checks.finite(smooth_time, "smooth_time"))
        reach = settle * checks.not_nan(max_speed, "max_speed")
        if dt is None:
            dt = running.delta_time()
        if dt is None:
            raise TypeError("outside a script, smooth_damp needs dt, the frame's length: there is no global clock")
        step = checks.not_negative(dt, "dt")

        # A critically damped spring's offset is (offset + (speed + rate * offset) t) exp(-rate t).
        rate = 2.0 / settle
        phase = rate * step
        decay = 1.0 / (1.0 + phase * (1.0 + phase * (0.48 + phase * 0.235)))  # Unity's figures for exp(-x)
        whole_offset = quat.add_times(start, goal, -1.0)
        offset = _clamp_length(whole_offset, reach)
        drift = quat.times(quat.add_times(speed, offset, rate), step)
        anchor = quat.add_times(start, offset, -1.0)
        value = quat.add_times(anchor, quat.add_times(offset, drift, 1.0), decay)
        if quat.dot(whole_offset, quat.add_times(value, goal, -1.0)) < 0.0:
            return model._with(goal), model._with((0.0, 0.0, 0.0, 0.0))
        return model._with(value), model._with(quat.times(quat.add_times(speed, drift, -rate), decay))

    @classmethod
    def Magnitude(cls, v: VectorLike) -> float:
        """Unity's function form of `magnitude`."""
        return quat.length(_model(cls)._read(v))

    def SqrMagnitude(self: VectorLike) -> float:
        """Unity's function form of `sqr_magnitude`, which it offers on both class and instance."""
        lanes = read.lanes(self, 4 if len(self) > 3 else 3 if len(self) == 3 else 2)
        return quat.dot(lanes, lanes)

    sqrMagnitude = Alias[float, Never]("sqr_magnitude")
    ClampMagnitude = clamp_magnitude
    Distance = distance
    Dot = dot
    Lerp = lerp
    LerpUnclamped = lerp_unclamped
    Max = max
    Min = min
    MoveTowards = move_towards
    Normalize = normalize
    Project = project
    Reflect = reflect
    Scale = scale
    SmoothDamp = smooth_damp


show_as(Value, None)
show_as(Vector, None)
take_unitys_keywords(Vector)
