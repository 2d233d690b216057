"""Checks that texts share."""

from engine.internal.checks import positive


def font_size(value: float, what: str) -> float:
    if positive(value, what) > 500:
        raise ValueError(f"{what} must be at most 500, not {value}")
    return float(value)
