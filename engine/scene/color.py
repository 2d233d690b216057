"""Colours."""

from typing import Any, NamedTuple, TypeAlias

from PIL import ImageColor

from engine.math import VectorLike
from engine.math._read import finite


class Color(NamedTuple):
    """sRGB and alpha, each from 0 to 1. A CSS name, "#rrggbb" or a plain tuple does wherever this does."""

    r: float
    g: float
    b: float
    a: float = 1.0


ColorLike: TypeAlias = str | VectorLike


def read_color(value: ColorLike, what: str) -> Color:
    if isinstance(value, str):
        try:
            return Color(*(min(channel / 255, 1.0) for channel in ImageColor.getrgb(value)))
        except ValueError:
            raise ValueError(f"{what}: {value!r} is not a CSS colour name or '#rrggbb'") from None
    if not hasattr(value, "__len__"):
        raise TypeError(f"{what} must be a colour's name or 3 or 4 numbers, not {type(value).__name__}")
    given: list[Any] = list(value)
    channels = [finite(channel, what) for channel in given]
    if len(channels) not in (3, 4) or not all(0 <= channel <= 1 for channel in channels):
        raise ValueError(f"{what} must be 3 or 4 numbers from 0 to 1, not {tuple(channels)}")
    return Color(*channels)


def to_linear(channel: float) -> float:
    """An sRGB value as an amount of light."""
    return channel / 12.92 if channel <= 0.04045 else float(((channel + 0.055) / 1.055) ** 2.4)


def to_srgb(light: float) -> float:
    return light * 12.92 if light <= 0.0031308 else min(float(1.055 * light ** (1 / 2.4) - 0.055), 1.0)


def linear(color: Color) -> tuple[float, float, float, float]:
    return to_linear(color.r), to_linear(color.g), to_linear(color.b), color.a
