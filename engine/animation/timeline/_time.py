"""Keeping rounding errors out of a timeline's times."""

from fractions import Fraction

from engine.animation.clip import WrapMode

TOLERANCE = 1e-9  # seconds; frames that add up to this much short of a moment have reached it


def seconds_of(exact: Fraction) -> float:
    """Lengths are added as fractions and rounded only here, so that 0.1 and then 0.2 end at 0.3."""
    return round(float(exact), 12)


def fold(wrap: WrapMode, time: float, length: float) -> float:
    """As `WrapMode.fold`, but a loop shows its end when a lap is just over, rather than the next lap's start."""
    folded = wrap.fold(time, length)
    return length if wrap is WrapMode.LOOP and folded <= TOLERANCE < time else folded
