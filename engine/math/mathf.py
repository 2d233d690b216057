"""Unity's functions on plain numbers."""

import math
from collections.abc import Iterable
from typing import Any, TypeVar

from engine.internal.checks import finite, not_nan
from engine.internal.keywords import take_unitys_keywords
from engine.math.noise import perlin_noise
from engine.math.vector2 import Vector2

Number = TypeVar("Number", int, float)


def _numbers(values: tuple[Any, ...]) -> list[Any]:
    numbers = list(values[0]) if len(values) == 1 and isinstance(values[0], Iterable) else list(values)
    for number in numbers:
        not_nan(number, "a value")
    return numbers


def _unit_range(value: float, function: str) -> float:
    if abs(finite(value, "value")) > 1 + 1e-9:  # a dot product of unit vectors can round to just over 1
        raise ValueError(f"{function} needs a value in [-1, 1], not {value}; clamp it first")
    return max(-1.0, min(value, 1.0))


class Mathf:
    """Functions on plain numbers. Trigonometry is in radians. Where Unity gives NaN, these raise."""

    PI = math.pi
    DEG2RAD = math.pi / 180
    RAD2DEG = 180 / math.pi
    EPSILON = 2.0**-149  # Unity's: the smallest 32-bit float
    INFINITY = math.inf
    NEGATIVE_INFINITY = -math.inf

    @staticmethod
    def sin(angle: float) -> float:
        return math.sin(finite(angle, "angle"))

    @staticmethod
    def cos(angle: float) -> float:
        return math.cos(finite(angle, "angle"))

    @staticmethod
    def tan(angle: float) -> float:
        return math.tan(finite(angle, "angle"))

    @staticmethod
    def asin(value: float) -> float:
        return math.asin(_unit_range(value, "asin"))

    @staticmethod
    def acos(value: float) -> float:
        return math.acos(_unit_range(value, "acos"))

    @staticmethod
    def atan(value: float) -> float:
        return math.atan(not_nan(value, "value"))

    @staticmethod
    def atan2(y: float, x: float) -> float:
        return math.atan2(not_nan(y, "y"), not_nan(x, "x"))

    @staticmethod
    def sqrt(value: float) -> float:
        if not_nan(value, "value") < -1e-12:  # as in sqrt(1 - c * c), rounding can leave it just under 0
            raise ValueError(f"{value} is negative, so it has no square root")
        return math.sqrt(max(value, 0))

    @staticmethod
    def pow(value: float, power: float) -> float:
        """What is too large to hold is infinite, as is 0 to a negative power."""
        if not_nan(value, "value") < 0 and math.isfinite(value) and 0 < not_nan(power, "power") % 1 < 1:
            raise ValueError(f"{value} is negative, so it has no power {power}")
        try:
            return math.pow(value, not_nan(power, "power"))
        except (OverflowError, ValueError):
            return math.copysign(math.inf, value) if power % 2 == 1 else math.inf

    @staticmethod
    def exp(power: float) -> float:
        """What is too large to hold is infinite."""
        try:
            return math.exp(not_nan(power, "power"))
        except OverflowError:
            return math.inf

    @staticmethod
    def log(value: float, base: float = math.e) -> float:
        """The logarithm; that of 0 is minus infinity."""
        if not_nan(value, "value") < 0 or finite(base, "base") <= 0 or base == 1:
            raise ValueError(f"{value} has no logarithm to base {base}")
        return (math.log(value) if value else -math.inf) / math.log(base)

    @staticmethod
    def log10(value: float) -> float:
        return math.log10(value) if not_nan(value, "value") > 0 else Mathf.log(value, 10)

    @staticmethod
    def abs(value: Number) -> Number:
        return -value if not_nan(value, "value") < 0 else value

    @staticmethod
    def sign(value: float) -> float:
        """1 for zero and above, otherwise -1."""
        return 1.0 if not_nan(value, "value") >= 0 else -1.0

    @staticmethod
    def min(*values: Number | Iterable[Number]) -> Number:
        """The smallest of the arguments, or of one list; 0 if there are none."""
        return min(_numbers(values), default=0)

    @staticmethod
    def max(*values: Number | Iterable[Number]) -> Number:
        """The largest of the arguments, or of one list; 0 if there are none."""
        return max(_numbers(values), default=0)

    @staticmethod
    def ceil_to_int(value: float) -> int:
        return math.ceil(finite(value, "value"))

    @staticmethod
    def floor_to_int(value: float) -> int:
        return math.floor(finite(value, "value"))

    @staticmethod
    def round_to_int(value: float) -> int:
        """A half goes to the even neighbour."""
        return round(finite(value, "value"))

    @staticmethod
    def ceil(value: float) -> float:
        return value if math.isinf(value) else float(Mathf.ceil_to_int(value))

    @staticmethod
    def floor(value: float) -> float:
        return value if math.isinf(value) else float(Mathf.floor_to_int(value))

    @staticmethod
    def round(value: float) -> float:
        """A half goes to the even neighbour."""
        return value if math.isinf(value) else float(Mathf.round_to_int(value))

    @staticmethod
    def clamp(value: Number, low: Number, high: Number) -> Number:
        """The value, kept between the limits. If they cross, `low` is tested first."""
        not_nan(high, "high")
        return low if not_nan(value, "value") < not_nan(low, "low") else high if value > high else value

    @staticmethod
    def clamp01(value: float) -> float:
        return min(max(not_nan(value, "value"), 0.0), 1.0)

    @staticmethod
    def approximately(a: float, b: float) -> bool:
        """Whether they agree to about six digits."""
        return math.isclose(a, b, rel_tol=1e-6, abs_tol=8 * Mathf.EPSILON)

    @staticmethod
    def lerp(a: float, b: float, t: float) -> float:
        """A fraction t from a to b, with t clamped to [0, 1]."""
        return Mathf.lerp_unclamped(a, b, Mathf.clamp01(t))

    @staticmethod
    def lerp_unclamped(a: float, b: float, t: float) -> float:
        return finite(a, "a") + (finite(b, "b") - a) * finite(t, "t")

    @staticmethod
    def inverse_lerp(a: float, b: float, value: float) -> float:
        """The clamped t at which `lerp` gives the value; 0 if a equals b."""
        span, offset = not_nan(b, "b") - finite(a, "a"), not_nan(value, "value") - a
        if math.isinf(span):
            finite(value, "value")
        return Mathf.clamp01(offset / span) if span else 0.0

    @staticmethod
    def smooth_step(a: float, b: float, t: float) -> float:
        """`lerp` that starts and ends gently."""
        t = Mathf.clamp01(t)
        return Mathf.lerp_unclamped(a, b, t * t * (3 - 2 * t))

    @staticmethod
    def move_towards(current: float, target: float, max_delta: float) -> float:
        """A step toward the target that never passes it. A negative step moves away."""
        gap, step = not_nan(target, "target") - not_nan(current, "current"), not_nan(max_delta, "max_delta")
        if math.isinf(current):  # no finite step brings it any nearer
            return target if step == math.inf else current
        return target if abs(gap) <= step else current + Mathf.sign(gap) * max_delta

    @staticmethod
    def repeat(t: float, length: float) -> float:
        """t wrapped into [0, length]. A length of zero raises."""
        if finite(length, "length") == 0:
            raise ValueError("length must not be zero")
        return Mathf.clamp(finite(t, "t") % length, 0.0, length)

    @staticmethod
    def ping_pong(t: float, length: float) -> float:
        """Runs from 0 to `length` and back as t grows."""
        return length - abs(Mathf.repeat(t, 2 * finite(length, "length")) - length)

    @staticmethod
    def delta_angle(current: float, target: float) -> float:
        """The shortest turn in degrees, in (-180, 180]."""
        turn = math.remainder(finite(target, "target") - finite(current, "current"), 360)
        return 180.0 if turn == -180 else turn

    @staticmethod
    def lerp_angle(a: float, b: float, t: float) -> float:
        """`lerp` for degrees, the short way round."""
        return a + Mathf.delta_angle(a, b) * Mathf.clamp01(t)

    @staticmethod
    def move_towards_angle(current: float, target: float, max_delta: float) -> float:
        """`move_towards` for degrees, the short way round."""
        turn = Mathf.delta_angle(current, target)
        return target if abs(turn) < max_delta else Mathf.move_towards(current, current + turn, max_delta)

    @staticmethod
    def smooth_damp(
        current: float,
        target: float,
        velocity: float,
        smooth_time: float,
        max_speed: float = math.inf,
        dt: float | None = None,
    ) -> tuple[float, float]:
        """A step of a spring that settles without overshoot: (value, velocity). In a script, `dt` may be left out."""
        value, speed = Vector2.smooth_damp((current, 0), (target, 0), (velocity, 0), smooth_time, max_speed, dt)
        return value.x, speed.x

    @staticmethod
    def smooth_damp_angle(
        current: float,
        target: float,
        velocity: float,
        smooth_time: float,
        max_speed: float = math.inf,
        dt: float | None = None,
    ) -> tuple[float, float]:
        """`smooth_damp` for degrees, the short way round."""
        goal = current + Mathf.delta_angle(current, target)
        return Mathf.smooth_damp(current, goal, velocity, smooth_time, max_speed, dt)

    @staticmethod
    def is_power_of_two(value: int) -> bool:
        """True for 0 too, as in Unity."""
        return value & (value - 1) == 0

    @staticmethod
    def next_power_of_two(value: int) -> int:
        """The smallest power of two that is no less; 0 for 0 and below."""
        whole = Mathf.ceil_to_int(value)
        return 1 << (whole - 1).bit_length() if whole > 0 else 0

    @staticmethod
    def closest_power_of_two(value: int) -> int:
        """A tie goes to the larger."""
        above = Mathf.next_power_of_two(value)
        return above // 2 if value - above // 2 < above - value else above

    @staticmethod
    def perlin_noise(x: float, y: float = 0.0) -> float:
        """Smooth noise from 0 to 1. The pattern is not Unity's."""
        return perlin_noise(x, y)

    pi, deg2rad, rad2deg = PI, DEG2RAD, RAD2DEG
    epsilon, infinity, negative_infinity = EPSILON, INFINITY, NEGATIVE_INFINITY
    Deg2Rad, Rad2Deg = DEG2RAD, RAD2DEG
    Epsilon, Infinity, NegativeInfinity = EPSILON, INFINITY, NEGATIVE_INFINITY
    Abs = abs
    Acos = acos
    Approximately = approximately
    Asin = asin
    Atan = atan
    Atan2 = atan2
    Ceil = ceil
    CeilToInt = ceil_to_int
    Clamp = clamp
    Clamp01 = clamp01
    ClosestPowerOfTwo = closest_power_of_two
    Cos = cos
    DeltaAngle = delta_angle
    Exp = exp
    Floor = floor
    FloorToInt = floor_to_int
    InverseLerp = inverse_lerp
    IsPowerOfTwo = is_power_of_two
    Lerp = lerp
    LerpAngle = lerp_angle
    LerpUnclamped = lerp_unclamped
    Log = log
    Log10 = log10
    Max = max
    Min = min
    MoveTowards = move_towards
    MoveTowardsAngle = move_towards_angle
    NextPowerOfTwo = next_power_of_two
    PerlinNoise = perlin_noise
    PerlinNoise1D = perlin_noise
    PingPong = ping_pong
    Pow = pow
    Repeat = repeat
    Round = round
    RoundToInt = round_to_int
    Sign = sign
    Sin = sin
    SmoothStep = smooth_step
    Sqrt = sqrt
    Tan = tan

    @staticmethod
    def SmoothDamp(
        current: float,
        target: float,
        currentVelocity: float,
        smoothTime: float,
        maxSpeed: float = math.inf,
        deltaTime: float | None = None,
    ) -> tuple[float, float]:
        """Unity takes a move down from the target itself for an overshoot, and stops it."""
        value, speed = Mathf.smooth_damp(current, target, currentVelocity, smoothTime, maxSpeed, deltaTime)
        return (float(target), 0.0) if value < current == target else (value, speed)

    @staticmethod
    def SmoothDampAngle(
        current: float,
        target: float,
        currentVelocity: float,
        smoothTime: float,
        maxSpeed: float = math.inf,
        deltaTime: float | None = None,
    ) -> tuple[float, float]:
        goal = current + Mathf.delta_angle(current, target)
        return Mathf.SmoothDamp(current, goal, currentVelocity, smoothTime, maxSpeed, deltaTime)


take_unitys_keywords(Mathf)
