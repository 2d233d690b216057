"""A joint that turns about one axis."""

import math
from dataclasses import dataclass

from engine.internal.checks import finite
from engine.math import Quaternion, Vector3, VectorLike
from engine.math.read import direction


@dataclass(frozen=True)
class Hinge:
    """Lets a joint turn only about its own axis, within these degrees of where it is when the chain is made.

    One whose limits are 360 or more apart can reach any angle: at one limit it carries on from a whole turn back.
    """

    axis: VectorLike
    min_angle: float = -180
    max_angle: float = 180

    def __post_init__(self) -> None:
        object.__setattr__(self, "axis", Vector3(direction(self.axis, "a hinge's axis")))
        if finite(self.min_angle, "min_angle") > finite(self.max_angle, "max_angle"):
            raise ValueError(f"min_angle ({self.min_angle}) must not be above max_angle ({self.max_angle})")


def is_endless(hinge: Hinge) -> bool:
    return hinge.max_angle - hinge.min_angle >= 360


def twist_of(hinge: Hinge, turn: Quaternion) -> float:
    """The degrees of a turn that are about its axis."""
    return math.degrees(2 * math.atan2(Vector3.dot(turn[:3], hinge.axis), turn.w))


def equivalent(hinge: Hinge, angle: float, near: float) -> float:
    """The angle give or take whole turns: within the limits, or nearest them, and then as close to `near` as can be."""
    middle, half = (hinge.min_angle + hinge.max_angle) / 2, (hinge.max_angle - hinge.min_angle) / 2
    angle -= 360 * round((angle - near) / 360)
    if (excess := abs(angle - middle) - max(half, 180) - 1e-9) > 0:
        angle -= math.copysign(360 * math.ceil(excess / 360), angle - middle)
    return angle


def nearest_allowed(hinge: Hinge, angle: float) -> float:
    return min(max(equivalent(hinge, angle, angle), hinge.min_angle), hinge.max_angle)
