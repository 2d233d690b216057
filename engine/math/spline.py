"""A smooth curve through timed orientations."""

import bisect
from collections.abc import Iterable, Sequence
from itertools import pairwise

from numpy.typing import ArrayLike

from engine.internal import arrays, checks
from engine.math import read
from engine.math.quaternion import Quaternion
from engine.math.types import RotationLike
from engine.math.vector3 import Vector3


def squad_keys(times: list[float], rotations: Iterable[RotationLike]) -> list[tuple[Quaternion, ...]]:
    """For each key: (the inner point before it, the key, the inner point after it).

    Textbook squad has one inner point per key, which is smooth only for even timing. Two let us
    choose each key's angular velocity, and make the segments on both sides meet it.
    """
    keys = [Quaternion(read.rotation(q, f"key {index}")) for index, q in enumerate(rotations)]
    if len(keys) != len(times):
        raise ValueError(f"there are {len(times)} times but {len(keys)} rotations")
    for index in range(1, len(keys)):
        if Quaternion.dot(keys[index - 1], keys[index]) < 0:
            keys[index] = -keys[index]

    # Each segment's turn and length, with an empty segment before the first key and after the last.
    turns = [Vector3.zero, *((a.conjugate * b).to_rotation_vector() for a, b in pairwise(keys)), Vector3.zero]
    spans = [0.0, *(end - start for start, end in pairwise(times)), 0.0]
    result: list[tuple[Quaternion, ...]] = []
    for i, key in enumerate(keys):
        velocity = (turns[i] + turns[i + 1]) / (spans[i] + spans[i + 1] or 1)
        before = Quaternion.from_rotation_vector((turns[i] - velocity * spans[i]) / 2)
        after = Quaternion.from_rotation_vector((velocity * spans[i + 1] - turns[i + 1]) / 2)
        result.append((key * before, key, key * after))
    return result


class RotationSpline:
    """Passes through rotations of any sign at increasing times, with continuous angular velocity.

    Call it with a time. Outside the keys it holds the nearest end.
    """

    def __init__(self, times: ArrayLike, rotations: Iterable[RotationLike]) -> None:
        self._times: list[float] = arrays.key_times(times).tolist()
        self._keys = squad_keys(self._times, rotations)

    def __call__(self, time: float) -> Quaternion:
        following = bisect.bisect_right(self._times, checks.not_nan(time, "time"))
        if following in (0, len(self._times)):
            return self._keys[max(following - 1, 0)][1]
        start, end = self._times[following - 1 : following + 1]
        (_, q0, a0), (a1, q1, _) = self._keys[following - 1 : following + 1]
        return Quaternion._squad_as_given(q0, q1, a0, a1, (time - start) / (end - start))

    def angular_velocity(self, time: float) -> Vector3:
        """Radians a second about the world's axes, by a central difference. Zero outside the keys."""
        first, last = self._times[0], self._times[-1]
        if not first <= checks.not_nan(time, "time") <= last or first == last:
            return Vector3.zero
        following = min(bisect.bisect_right(self._times, time), len(self._times) - 1)
        step = 1e-6 * (self._times[following] - self._times[following - 1])
        before, after = max(time - step, first), min(time + step, last)
        return Quaternion.angular_velocity(self(before), self(after), after - before)


def key_times(spline: RotationSpline) -> Sequence[float]:
    return spline._times
