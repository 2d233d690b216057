"""How a collider's surface grips and bounces."""

from dataclasses import dataclass

from engine.internal import checks
from engine.internal.cloning import Shared


@dataclass(frozen=True)
class PhysicsMaterial(Shared):
    """Where two meet, each value is the average of the two. It cannot be changed; assign a new one."""

    friction: float = 0.6
    bounciness: float = 0

    def __post_init__(self) -> None:
        if checks.not_negative(self.friction, "friction") > 1e6:
            raise ValueError(f"friction must be at most a million, not {self.friction}")
        checks.unit_interval(self.bounciness, "bounciness")
