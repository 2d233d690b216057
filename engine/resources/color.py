"""Colours."""

import colorsys
import math
import operator
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from engine.internal import checks
from engine.internal.descriptors import Constant
from engine.internal.keywords import take_unitys_keywords
from engine.math import VectorLike


class _Channels(NamedTuple):  # apart, since a named tuple's own body can hold no constants
    r: float
    g: float
    b: float
    a: float = 1.0


class Color(_Channels):
    """sRGB and alpha, each from 0 to 1. A CSS name, "#rrggbb" or a plain tuple does wherever this does.

    The constants are Unity's, so `Color.green` is brighter than CSS's "green", and `Color.yellow` warmer.
    """

    __slots__ = ()

    black = Constant(0.0, 0.0, 0.0)
    blue = Constant(0.0, 0.0, 1.0)
    clear = Constant(0.0, 0.0, 0.0, 0.0)
    cyan = Constant(0.0, 1.0, 1.0)
    gray = Constant(0.5, 0.5, 0.5)
    green = Constant(0.0, 1.0, 0.0)
    grey = Constant(0.5, 0.5, 0.5)
    magenta = Constant(1.0, 0.0, 1.0)
    red = Constant(1.0, 0.0, 0.0)
    white = Constant(1.0, 1.0, 1.0)
    yellow = Constant(1.0, 235.0 / 255.0, 4.0 / 255.0)

    @staticmethod
    def lerp(a: "ColorLike", b: "ColorLike", t: float) -> "Color":
        """A fraction t from a to b, channel by channel in sRGB, with t clamped to [0, 1]. The channels are not."""
        start, end, share = _unclamped(a, "a"), _unclamped(b, "b"), _clamp(checks.not_nan(t, "t"))
        return end if share == 1.0 else Color(*[x + (y - x) * share for x, y in zip(start, end, strict=True)])

    @staticmethod
    def lerp_unclamped(a: "ColorLike", b: "ColorLike", t: float) -> "Color":
        start = _unclamped(a, "a")
        return start + (_unclamped(b, "b") - start) * checks.finite(t, "t")

    @staticmethod
    def from_hsv(H: float, S: float, V: float) -> "Color":
        """From hue, saturation and value, each from 0 to 1. The hue wraps round."""
        return Color(*colorsys.hsv_to_rgb(checks.finite(H, "H") % 1.0, checks.finite(S, "S"), checks.finite(V, "V")))

    def to_hsv(self) -> tuple[float, float, float]:
        return colorsys.rgb_to_hsv(*[max(channel, 0.0) for channel in _unclamped(self, "the colour")[:3]])

    @property
    def grayscale(self) -> float:
        """How bright it looks."""
        return 0.299 * self.r + 0.587 * self.g + 0.114 * self.b

    def replace(self, **channels: float) -> "Color":
        """A copy with some channels changed, as in `color.replace(a=0.5)`."""
        return self._replace(**channels)

    Lerp = lerp
    LerpUnclamped = lerp_unclamped
    RGBToHSV = to_hsv

    @staticmethod
    def HSVToRGB(H: float, S: float, V: float, hdr: bool = True) -> "Color":
        """Without `hdr` the channels are clamped."""
        color = Color.from_hsv(H, S, V)
        return color if checks.flag(hdr, "hdr") else Color(*[_clamp(channel) for channel in color])

    def __eq__(self, other: object) -> bool:
        """Within 1e-5, as for vectors. The hash is of the exact numbers, so as a key a colour is exact."""
        if not isinstance(other, tuple):
            return NotImplemented
        if tuple.__eq__(self, other):
            return True
        try:
            return len(other) == 4 and math.dist(self, other) < 1e-5
        except (TypeError, OverflowError):
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return tuple.__hash__(self)

    # Arithmetic is channel by channel, alpha too, as in Unity. What passes 0 or 1 is clamped where it is used.

    def __add__(self, other: Any) -> "Color":
        return _combine(self, other, operator.add)

    def __radd__(self, other: Any) -> "Color":
        return self if isinstance(other, int) and other == 0 else _combine(other, self, operator.add)

    def __sub__(self, other: Any) -> "Color":
        return _combine(self, other, operator.sub)

    def __rsub__(self, other: Any) -> "Color":
        return _combine(other, self, operator.sub)

    def __mul__(self, other: Any) -> "Color":
        return _combine(self, (other,) * 4 if isinstance(other, Real) else other, operator.mul)

    def __rmul__(self, other: Any) -> "Color":
        return self.__mul__(other)

    def __truediv__(self, divisor: float) -> "Color":
        return _combine(self, (divisor,) * 4, operator.truediv)


def _combine(a: Any, b: Any, how: Any) -> Color:
    operands = []
    for each in (a, b):
        if isinstance(each, str):
            each = read_color(each, "a colour")
        if not hasattr(each, "__len__"):
            return NotImplemented  # type: ignore[no-any-return]
        if len(each) not in (3, 4):  # no colour, so the two are joined as tuples are
            return (*a, *b) if how is operator.add else NotImplemented  # type: ignore[return-value]
        operands.append([checks.finite(channel, "a colour's channel") for channel in (*each, 1.0)[:4]])
    return Color(*map(how, operands[0], operands[1]))


ColorLike: TypeAlias = str | VectorLike

_new_tuple: Any = tuple.__new__  # a named tuple's own constructor is interpreted
_parsed: dict[str, Color] = {}


def _clamp(channel: float) -> float:
    return min(max(channel, 0.0), 1.0)


def _parse(name: str, what: str) -> Color:
    from PIL import ImageColor

    try:
        color = Color(
            *[
                min(channel / 255, 1.0)
                for channel in ImageColor.getrgb("#0000" if name.lower() == "transparent" else name)
            ]
        )
    except ValueError:
        raise ValueError(f"{what}: {name!r} is not a CSS colour name or '#rrggbb'") from None
    if len(_parsed) >= 1024:
        _parsed.clear()
    _parsed[name] = color
    return color


def read_color(value: ColorLike, what: str) -> Color:
    if isinstance(value, str):
        return _parsed.get(value) or _parse(value, what)
    if not isinstance(value, tuple) and not hasattr(value, "__len__"):
        raise TypeError(f"{what} must be a colour's name or 3 or 4 numbers, not {type(value).__name__}")
    given: tuple[Any, ...] = tuple(value)
    if len(given) == 3 or len(given) == 4:
        r, g, b = checks.finite(given[0], what), checks.finite(given[1], what), checks.finite(given[2], what)
        a = checks.finite(given[3], what) if len(given) == 4 else 1.0
        if isinstance(value, Color) and max(r, g, b, a) < 16.0:  # beyond that, it was surely meant out of 255
            r, g, b, a = _clamp(r), _clamp(g), _clamp(b), _clamp(a)
        if min(r, g, b, a) >= 0.0 and max(r, g, b, a) <= 1.0:
            return _new_tuple(Color, (r, g, b, a))  # type: ignore[no-any-return]
    channels = tuple([checks.finite(channel, what) for channel in given])
    raise ValueError(f"{what} must be 3 or 4 numbers from 0 to 1, not {channels}")


def _unclamped(value: ColorLike, what: str) -> Color:
    """For arithmetic, in which a `Color` keeps what is beyond 0 and 1."""
    color = read_color(value, what)
    return _new_tuple(Color, map(float, value)) if isinstance(value, Color) else color


def to_linear(channel: float) -> float:
    """An sRGB value as an amount of light."""
    return channel / 12.92 if channel <= 0.04045 else float(((channel + 0.055) / 1.055) ** 2.4)


def to_srgb(light: float) -> float:
    return light * 12.92 if light <= 0.0031308 else min(float(1.055 * light ** (1 / 2.4) - 0.055), 1.0)


def linear(color: Color) -> tuple[float, float, float, float]:
    return to_linear(color.r), to_linear(color.g), to_linear(color.b), color.a


take_unitys_keywords(Color)
