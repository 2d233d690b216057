"""Curves from (0, 0) to (1, 1), for tweens."""

import math
from collections.abc import Callable

Easing = Callable[[float], float]


def _bounce_out(t: float) -> float:
    """A fall, then three bounces, each half as long and a quarter as high as the last."""
    for end, centre, height in ((1, 0, 1), (2, 1.5, 1 / 4), (2.5, 2.25, 1 / 16), (math.inf, 2.625, 1 / 64)):
        if 2.75 * t < end:
            return 1 - height + (2.75 * t - centre) ** 2
    return 1.0


_EASE_IN: dict[str, Easing] = {
    "sine": lambda t: 1 - math.cos(t * math.pi / 2),
    "quad": lambda t: t * t,
    "cubic": lambda t: t**3,
    "expo": lambda t: (2 ** (10 * t) - 1) / 1023,
    "back": lambda t: t * t * (2.70158 * t - 1.70158),
    "elastic": lambda t: (2 ** (10 * t) - 1) / 1023 * math.cos((1 - t) * 20 * math.pi / 3),
    "bounce": lambda t: 1 - _bounce_out(1 - t),
}


def _forms(name: str, ease_in: Easing) -> dict[str, Easing]:
    return {
        f"in_{name}": ease_in,
        f"out_{name}": lambda t: 1 - ease_in(1 - t),
        f"in_out_{name}": lambda t: ease_in(2 * t) / 2 if t < 0.5 else 1 - ease_in(2 - 2 * t) / 2,
    }


EASINGS: dict[str, Easing] = {"linear": lambda t: t}
for _name, _ease_in in _EASE_IN.items():
    EASINGS |= _forms(_name, _ease_in)


def read_easing(ease: str | Easing) -> Easing:
    if callable(ease):
        return ease
    if not isinstance(ease, str) or ease not in EASINGS:
        raise ValueError(
            f"unknown easing {ease!r}; use 'linear', or in_, out_ or in_out_ before one of {list(_EASE_IN)}"
        )
    return EASINGS[ease]
