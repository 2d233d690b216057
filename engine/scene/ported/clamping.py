"""Settings that Unity clamps, and that its scripts therefore run past the end of, as in `volume -= dt`."""

from collections.abc import Callable
from typing import Any

from engine.internal.checks import Checked, not_nan
from engine.internal.descriptors import Alias


def clamp(value: float, what: str, low: float, high: float = float("inf")) -> float:
    return min(max(not_nan(value, what), low), high)


class ClampedOncePorted(Checked[float, float]):
    """For a name that is ours too. It is checked as ever, until a ported script gets hold of its owner."""

    def __init__(self, check: Callable[[float, str], float], what: str, low: float, high: float = float("inf")) -> None:
        super().__init__(check)
        self._limits = what, low, high

    def __set__(self, instance: Any, value: float) -> None:
        super().__set__(instance, clamp(value, *self._limits) if getattr(instance, "_ported", False) else value)


class ClampedAlias(Alias[float, float]):
    """For a name that is Unity's alone."""

    def __init__(self, name: str, low: float, high: float) -> None:
        super().__init__(name)
        self._limits = name, low, high

    def __set__(self, instance: object, value: float) -> None:
        super().__set__(instance, clamp(value, *self._limits))
