"""Colours."""

from typing import Any, NamedTuple, TypeAlias

from engine.internal import checks
from engine.math import VectorLike


class Color(NamedTuple):
    """sRGB and alpha, each from 0 to 1. A CSS name, "#rrggbb" or a plain tuple does wherever this does."""

    r: float
    g: float
    b: float
    a: float = 1.0


ColorLike: TypeAlias = str | VectorLike

_new_tuple: Any = tuple.__new__  # a named tuple's own constructor is interpreted
_parsed: dict[str, Color] = {}


def _parse(name: str, what: str) -> Color:
    from PIL import ImageColor

    try:
        color = Color(*[min(channel / 255, 1.0) for channel in ImageColor.getrgb(name)])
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
        if min(r, g, b, a) >= 0.0 and max(r, g, b, a) <= 1.0:
            return _new_tuple(Color, (r, g, b, a))  # type: ignore[no-any-return]
    channels = tuple([checks.finite(channel, what) for channel in given])
    raise ValueError(f"{what} must be 3 or 4 numbers from 0 to 1, not {channels}")


def to_linear(channel: float) -> float:
    """An sRGB value as an amount of light."""
    return channel / 12.92 if channel <= 0.04045 else float(((channel + 0.055) / 1.055) ** 2.4)


def to_srgb(light: float) -> float:
    return light * 12.92 if light <= 0.0031308 else min(float(1.055 * light ** (1 / 2.4) - 0.055), 1.0)


def linear(color: Color) -> tuple[float, float, float, float]:
    return to_linear(color.r), to_linear(color.g), to_linear(color.b), color.a
