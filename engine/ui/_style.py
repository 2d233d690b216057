"""Checks and colours that texts and widgets share."""

import inspect
from collections.abc import Callable
from typing import Any

from engine.internal.checks import finite, function, not_negative, positive
from engine.resources import Color

ACCENT = "#3b74e6"
GROOVE = Color(0.27, 0.3, 0.38)
WHITE = Color(1, 1, 1)


def font_size(value: float, what: str) -> float:
    if positive(value, what) > 500:
        raise ValueError(f"{what} must be at most 500, not {value}")
    return float(value)


def gap(value: float, what: str) -> float:
    if not_negative(value, what) > 10_000:
        raise ValueError(f"{what} must be at most 10000, not {value}")
    return float(value)


def length(value: float, what: str) -> float:
    return gap(positive(value, what), what)


def share(value: float, what: str) -> float:
    """Clamped, since health and timers overshoot."""
    return min(max(finite(value, what), 0.0), 1.0)


def callback(arguments: int) -> Callable[[Any, str], Any]:
    """A function that cannot be called as it will be is refused now, and not when a player first clicks."""

    def check(value: Callable[..., object] | None, what: str) -> Callable[..., object] | None:
        if value is None:
            return None
        function(value, what)
        if inspect.isgeneratorfunction(value) or inspect.iscoroutinefunction(value):
            raise TypeError(f"{what} yields or is async, so its body would never run; have it start a coroutine")
        try:
            inspect.signature(value).bind(*range(arguments))
        except ValueError:  # a built-in that does not say
            pass
        except TypeError as error:
            wanted = "one argument, the new value" if arguments else "no arguments"
            raise TypeError(f"{what} is called with {wanted}, which this function refuses: {error}") from None
        return value

    return check


def mixed(color: Color, toward: float, amount: float) -> Color:
    """Part of the way to a grey, with the same alpha."""
    red, green, blue = (part + (toward - part) * amount for part in color[:3])
    return Color(red, green, blue, color[3])


def faded(color: Color, amount: float) -> Color:
    return Color(color[0], color[1], color[2], color[3] * amount)


def two_limits(value: tuple[float, float]) -> tuple[float, float]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise TypeError(f"limits must be two numbers, (lowest, highest), not {value!r}") from None
    return first, second
