"""When particles are born. The times do not depend on how they are cut into frames."""

import math
import operator
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from engine.graphics.effects.ramps import is_several
from engine.internal.checks import not_negative, positive
from engine.math.types import Floats

_SLACK = 1e-9  # so that sixty sixtieths of a second reach 1


def whole_number(value: int, what: str) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be a whole number, not {value!r}")
    if value < 0:
        raise ValueError(f"{what} must not be negative, but is {value}")
    return operator.index(value)


def read_bursts(value: Iterable[Sequence[float]], what: str) -> tuple[tuple[Any, ...], ...]:
    bursts: list[Any] = list(value) if isinstance(value, Iterable) else [value]
    if not all(is_several(burst) and len(burst) in (2, 3) for burst in bursts):
        raise TypeError(f"{what} must be a list of (time, count) or (time, count, interval), not {value!r}")
    return tuple(
        (
            not_negative(time, "a burst's time"),
            whole_number(count, "a burst's count"),
            *(positive(each, "a burst's interval") for each in interval),
        )
        for time, count, *interval in bursts
    )


class Schedule:
    """Each method gives the births between `time` and `end`, but none before `since`, and about `most` at most."""

    def __init__(self) -> None:
        self.time = 0.0
        self._owed = 0.0  # the part of a particle that the rate has built up

    def steady(self, rate: float, end: float, since: float, most: int) -> Floats:
        if rate == 0 or end <= self.time:
            return np.zeros(0)
        before, total = self._owed, min(self._owed + rate * (end - self.time), 1e15)
        last = math.floor(total + _SLACK)
        self._owed = total - last
        first = max(math.ceil(min(max(before + rate * (since - self.time), 1), total + 1)), last - most + 1)
        return np.minimum(self.time + (np.arange(first, last + 1) - before) / rate, end)

    def burst(self, burst: tuple[Any, ...], end: float, since: float, most: int) -> Floats:
        time, count, *interval = burst
        # A burst at 0 belongs to the first frame; any other, to the frame that ends on it or after it.
        start = max(self.time + _SLACK if self.time else -_SLACK, since)
        if not interval:
            return np.full(min(count, most) if start < time <= end + _SLACK else 0, min(time, end))
        first, last = (math.floor(min((moment - time) / interval[0], 1e15)) for moment in (start, end + _SLACK))
        repeats = np.arange(max(first + 1, 0, last - most // max(count, 1)), max(last + 1, 0))
        return np.repeat(np.minimum(time + repeats * interval[0], end), min(count, most))
