"""A scene's time."""

import math
from typing import Any

from engine.internal.checks import flag, not_negative, positive
from engine.internal.compiled import restore
from engine.internal.settings import Setting


class Clock:
    """`time` and `delta_time` are seconds, scaled by `time_scale`; the `unscaled_` pair are not.

    While `paused`, scripts still run, with a `dt` of 0, so that one of them can resume. Inside
    `fixed_update` they are the fixed step's. In a window no frame counts as longer than `max_delta_time`, 0.1 s
    at first, so after a stall the scene runs slow rather than leaping.
    """

    __slots__ = (
        *("time", "delta_time", "unscaled_time", "unscaled_delta_time", "frame"),
        *("_time_scale", "_fixed_delta_time", "_paused", "_fixed_debt", "_max_delta_time", "_fixed_time"),
    )

    time_scale = Setting(not_negative)
    fixed_delta_time = Setting(positive)
    max_delta_time = Setting(positive)
    paused = Setting(flag)

    def __init__(self) -> None:
        self.time = self.delta_time = self.unscaled_time = self.unscaled_delta_time = 0.0
        self.frame = 0
        self.time_scale, self.fixed_delta_time, self.paused = 1.0, 0.02, False
        self.max_delta_time, self._fixed_debt, self._fixed_time = 0.1, 0.0, 0.0

    def __setstate__(self, state: Any) -> None:
        restore(self, state, _max_delta_time=0.1, _fixed_time=0.0)

    def _advance(self, seconds: float) -> int:
        """Begins a frame, and returns how many fixed steps fall in it."""
        scaled = 0.0 if self.paused else seconds * self.time_scale
        if not math.isfinite(
            self.time + self.unscaled_time + seconds + (self._fixed_debt + scaled) / self.fixed_delta_time
        ):
            raise ValueError(
                f"a step of {seconds:g} s is too long to count, at a time_scale of {self.time_scale:g} "
                f"and a fixed_delta_time of {self.fixed_delta_time:g}"
            )
        self.frame += 1
        self.unscaled_delta_time = seconds
        self.unscaled_time += seconds
        self.delta_time = scaled
        self.time += self.delta_time
        if not self.delta_time:  # even if the step has been shortened to less than what is owed
            return 0
        self._fixed_debt += self.delta_time
        steps = int(self._fixed_debt / self.fixed_delta_time + 1e-6)  # so that 60 sixtieths make 50 steps
        self._fixed_debt -= steps * self.fixed_delta_time
        return steps
