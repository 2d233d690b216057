"""Settings that are one value, or several spread evenly along a line or over a particle's life."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.internal.checks import not_negative
from engine.math.types import Floats
from engine.resources.color import Color, ColorLike, read_color

MAX_KEYS = 8  # as effect.glsl has room for


def is_several(value: object) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def _counted(values: Any, what: str) -> Any:
    if not 1 <= len(values) <= MAX_KEYS:
        raise ValueError(f"{what} takes from 1 to {MAX_KEYS} values, not {len(values)}")
    return values


def size_ramp(value: float | Sequence[float], what: str) -> float | tuple[float, ...]:
    given: Any = value
    if is_several(given):
        return tuple(not_negative(each, what) for each in _counted(given, what))
    return not_negative(given, what)


def color_ramp(value: ColorLike | Sequence[ColorLike], what: str) -> Color | tuple[Color, ...]:
    given: Any = value
    if is_several(given) and any(hasattr(each, "__len__") for each in given):
        return tuple(read_color(each, what) for each in _counted(given, what))
    return read_color(given, what)


def sizes_at(ramp: float | tuple[float, ...], shares: Floats) -> Floats:
    """Its values at places from 0 to 1."""
    keys = np.atleast_1d(ramp)
    sizes: Floats = np.interp(shares, np.linspace(0, 1, len(keys)), keys)
    return sizes
