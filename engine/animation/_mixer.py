# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The inner loops of animation: sample curves, blend into slots, write slots to nodes."""

from collections.abc import Callable
from typing import Any

from engine.math.kernels import quat
from engine.math.types import Quad
from engine.transform.node import Node

INTERPOLATIONS = ("step", "linear", "cubic", "squad")
STEP = 0
LINEAR = 1
CUBIC = 2
SQUAD = 3

PROPERTIES = ("position", "rotation", "scale", "weights")
POSITION = 0
ROTATION = 1
SCALE = 2
WEIGHTS = 3


class Curve:
    """Four lanes over time. Each key is (what leads in, the value, what leads out): tangents or inner points."""

    __slots__ = ("_times", "_keys", "_interpolation", "_rotates")

    def __init__(self, times: Any, keys: Any, interpolation: str, rotates: bool) -> None:
        self._times, self._keys = times.data, keys.data
        self._interpolation, self._rotates = INTERPOLATIONS.index(interpolation), rotates

    def _part(self, key: int, part: int) -> Quad:
        return (self._keys[key, part, 0], self._keys[key, part, 1], self._keys[key, part, 2], self._keys[key, part, 3])

    def sample(self, time: float) -> Quad:
        low, high = 0, len(self._times) - 1
        if time <= self._times[low]:
            return self._part(low, 1)
        if time >= self._times[high]:
            return self._part(high, 1)
        while high - low > 1:
            middle = (low + high) // 2
            if self._times[middle] <= time:
                low = middle
            else:
                high = middle

        span = self._times[high] - self._times[low]
        t, a, b = (time - self._times[low]) / span, self._part(low, 1), self._part(high, 1)
        if self._interpolation == STEP:
            return a
        if self._interpolation == LINEAR:
            return quat.slerp(a, b, t) if self._rotates else quat.lerp(a, b, t)
        if self._interpolation == SQUAD:
            return quat.squad(a, b, self._part(low, 2), self._part(high, 0), t)
        value = quat.lerp(a, b, t * t * (3.0 - 2.0 * t))  # Hermite: an eased blend, plus the tangents' pull
        value = quat.add_times(value, self._part(low, 2), span * t * (1.0 - t) * (1.0 - t))
        return quat.add_times(value, self._part(high, 0), -span * t * t * (1.0 - t))


class Slot:
    """One animated property of one node, and the blend building up for it."""

    __slots__ = ("node", "field", "rest", "_write_weights", "_total", "_weight", "_driven")

    def __init__(self, node: Node, field: int, rest: Quad, write_weights: Callable[[Quad], None] | None) -> None:
        self.node, self.field, self.rest, self._write_weights = node, field, rest, write_weights
        self._total, self._weight, self._driven = self.rest, 0.0, True

    def _add(self, value: Quad, weight: float) -> None:
        if self.field == ROTATION:
            value = quat.unit(value)
        if self._weight == 0.0:
            self._total = value
        elif self.field == ROTATION:
            self._total = quat.slerp(self._total, value, weight / (self._weight + weight))
        else:
            self._total = quat.lerp(self._total, value, weight / (self._weight + weight))
        self._weight += weight

    def _commit(self) -> None:
        """The rest pose makes up any weight short of 1. A slot that falls idle returns to rest, once."""
        driven = self._weight > 0.0
        if self._weight < 1.0:
            self._add(self.rest, 1.0 - self._weight)
        value, node, wanted = self._total, self.node, driven or self._driven
        self._weight, self._driven = 0.0, driven
        if not wanted or not node._alive:
            return
        if not quat.is_finite(value):
            raise ValueError(f"node {node._name!r}: its animation overflows, so it is not finite")
        if self.field == WEIGHTS:
            self._write_weights(value)  # type: ignore[misc]
            return
        if self.field == ROTATION:
            node._rotation = quat.unit(value)
        elif self.field == POSITION:
            node._position = (value[0], value[1], value[2])
        else:
            node._scale = (value[0], value[1], value[2])
        node._mark()


def accumulate(curves: list[Curve], slots: list[Slot], time: float, weight: float) -> None:
    for i in range(min(len(curves), len(slots))):
        curve, slot = curves[i], slots[i]
        slot._add(curve.sample(time), weight)


def commit(slots: list[Slot]) -> None:
    for slot in slots:
        slot._commit()
