# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The inner loops of animation: sample curves, blend into slots, write slots to nodes."""

import math
from typing import Any

import numpy as np

from engine.math.kernels import quat, vec
from engine.math.types import Quad, Vec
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

    def __reduce__(self) -> tuple[Any, ...]:
        times, keys = np.array(self._times), np.array(self._keys)
        return Curve, (times, keys, INTERPOLATIONS[self._interpolation], self._rotates)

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


class Part:
    """What one curve, or one fixed value, puts into a slot.

    For rotations it remembers its `turn` from the last blend, so that it can keep going the same way round.
    """

    __slots__ = ("curve", "slot", "value", "weight", "turn", "stamp")

    def __init__(self, curve: Curve | None, slot: Any, value: Quad) -> None:
        self.curve, self.slot, self.value, self.weight = curve, slot, value, 0.0
        self.turn: Vec = (0.0, 0.0, 0.0)
        self.stamp = -2


def _turn_near(rotation: Quad, last: Vec) -> Vec:
    """Of the rotation vectors for a rotation, which differ by whole turns, the one nearest the last."""
    turn = quat.to_rotation_vector(rotation)
    axis = vec.unit(last if vec.length(turn) < 1e-12 else turn)
    laps = math.floor((vec.dot(last, axis) - vec.length(turn)) / (2.0 * math.pi) + 0.5)
    return vec.add_times(turn, axis, 2.0 * math.pi * laps)


class Slot:
    """One animated property of one node. `rest` is the value it had when a clip took it over."""

    __slots__ = ("node", "field", "rest", "written", "driven", "_weights", "_parts", "_rest_part", "_stamp")

    def __init__(self, node: Node, field: int, weights: Any) -> None:
        self.node, self.field, self._weights = node, field, weights
        self.rest: Quad = (0.0, 0.0, 0.0, 1.0)
        self.written, self.driven, self._stamp = self.rest, False, 0
        self._parts: list[Part] = []
        self._rest_part = Part(None, None, self.rest)

    def read(self) -> Quad:
        if self.field == WEIGHTS:
            return self._weights.read()  # type: ignore[no-any-return]
        if self.field == ROTATION:
            return self.node._rotation
        x, y, z = self.node._position if self.field == POSITION else self.node._scale
        return (x, y, z, 0.0)

    def _write(self, value: Quad) -> None:
        node = self.node
        if not quat.is_finite(value):
            raise ValueError(f"node {node._name!r}: its animation overflows, so it is not finite")
        self.written = value
        if self.field == WEIGHTS:
            self._weights.write(value)
            self.written = self.read()
            return
        if self.field == ROTATION:
            node._rotation = value
        elif self.field == POSITION:
            node._position = (value[0], value[1], value[2])
        else:
            node._scale = (value[0], value[1], value[2])
        node._mark()

    def is_as_left(self) -> bool:
        """Whether nothing else has set the property since a clip did."""
        difference = quat.add_times(self.read(), self.written, -1.0)
        return self.driven and self.node._alive and quat.dot(difference, difference) < 1e-24

    def _commit(self) -> None:
        """The rest value makes up any weight short of 1. A slot that falls idle returns to rest, once."""
        if not self._parts or not self.node._alive:
            if self.driven and self.is_as_left():
                self._write(self.rest)
            self.driven = False
            del self._parts[:]
            return
        if not self.driven:
            self.rest, self.driven = self.read(), True
        total = 0.0
        for part in self._parts:
            total += part.weight
        if total < 1.0 - 1e-12:
            self._rest_part.value, self._rest_part.weight, total = self.rest, 1.0 - total, 1.0
            self._parts.append(self._rest_part)
        part = self._parts[0]
        value = part.value
        if len(self._parts) == 1:
            part.turn, part.stamp = (0.0, 0.0, 0.0), self._stamp
        elif self.field == ROTATION:
            value = self._mean_rotation(total)
        else:
            value = (0.0, 0.0, 0.0, 0.0)
            for part in self._parts:
                value = quat.add_times(value, part.value, part.weight / total)
        self._stamp += 1
        del self._parts[:]
        self._write(quat.unit(value) if self.field == ROTATION else value)

    def _mean_rotation(self, total: float) -> Quad:
        """The rotation at which the parts' weighted pulls cancel. For two it is slerp; order plays no part."""
        mean, carries_on = self.rest, False
        for part in self._parts:
            part.value = quat.unit(part.value)
            carries_on = carries_on or part.stamp == self._stamp - 1
        if carries_on:
            mean = self.written
        else:
            for _ in range(2):
                guess = quat.times(mean, 1e-9)
                for part in self._parts:
                    guess = quat.add_times(guess, quat.nearest(part.value, mean), part.weight)
                mean = quat.unit(guess)
        for _ in range(24):
            pull = vec.of(0.0, 0.0, 0.0)
            for part in self._parts:
                last = part.turn if part.stamp >= self._stamp - 1 else vec.of(0.0, 0.0, 0.0)
                part.turn = _turn_near(quat.multiply(quat.conjugate(mean), part.value), last)
                part.stamp = self._stamp
                pull = vec.add_times(pull, part.turn, part.weight / total)
            mean = quat.unit(quat.multiply(mean, quat.from_rotation_vector(pull)))
            if vec.length(pull) < 1e-11:
                break
        return mean

    def forget_turns(self) -> None:
        self._stamp += 2


def accumulate(parts: list[Part], time: float, weight: float) -> None:
    for part in parts:
        if part.curve is not None:
            part.value = part.curve.sample(time)
        part.weight, slot = weight, part.slot
        slot._parts.append(part)


def commit(slots: list[Slot]) -> None:
    failure = None
    for slot in slots:
        try:
            slot._commit()
        except ValueError as error:  # the rest are still emptied
            failure = error
    if failure is not None:
        raise failure
