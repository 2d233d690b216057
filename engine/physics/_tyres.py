"""The impulses between a vehicle's tyres and the ground, found by projected Gauss-Seidel.

Rapier's controller has friction too, but with it a parked car creeps down slopes, is left behind by a moving deck,
cannot brake while driven, and has endless grip in a straight line. So the controller is left to do the suspension.
"""

import math
from collections.abc import Sequence
from typing import Any

from engine.math import Quaternion, Vector3

Six = tuple[float, ...]  # a linear part, then an angular one
_MOST_ROUNDS = 24


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5]


class Chassis:
    """A body's `motion`, as impulses change it."""

    def __init__(self, body: Any, rotation: Quaternion) -> None:
        native = body._tracker.native
        spread = native.mass_properties
        axes = rotation * Quaternion(spread.principal_inertia_local_frame.to_tuple()).normalized
        free = Vector3(native.enabled_rotations)
        self._moments = [
            (*Vector3.scale(axes * axis, free), moment)
            for axis, moment in zip(
                (Vector3.right, Vector3.up, Vector3.forward), spread.principal_inertia.to_tuple(), strict=True
            )
            if moment > 0
        ]
        self._per_mass = [is_free / body.mass for is_free in native.enabled_translations]
        self.motion = [*native.linvel.to_tuple(), *native.angvel.to_tuple()]

    def response(self, impulse: Sequence[float]) -> Six:
        x, y, z, a, b, c = impulse
        p = q = r = 0.0
        for i, j, k, moment in self._moments:
            turn = (a * i + b * j + c * k) / moment
            p, q, r = p + i * turn, q + j * turn, r + k * turn
        per_mass = self._per_mass
        return x * per_mass[0], y * per_mass[1], z * per_mass[2], p, q, r

    def add(self, change: Six, times: float) -> None:
        x, y, z, p, q, r = self.motion
        a, b, c, d, e, f = change
        self.motion = [x + a * times, y + b * times, z + c * times, p + d * times, q + e * times, r + f * times]


class Row:
    """One way in which a tyre can push, at an `arm` from the centre of mass, to reach a `goal` speed that way."""

    __slots__ = ("chassis", "way", "push", "response", "ease", "goal", "impulse")

    def __init__(self, chassis: Chassis, way: Vector3, arm: Vector3, goal: float = 0.0) -> None:
        self.chassis, self.way, self.goal, self.impulse = chassis, way, goal, 0.0
        self.push = (*way, *Vector3.cross(arm, way))
        self.response = chassis.response(self.push)
        self.ease = max(_dot(self.push, self.response), 1e-30)  # the speed that a unit impulse gives

    @property
    def slip(self) -> float:
        return _dot(self.push, self.chassis.motion) - self.goal

    def wanted(self, softness: float = 0.0) -> float:
        return self.impulse - (self.slip + softness * self.impulse) / (self.ease + softness)

    def give(self, impulse: float) -> float:
        """Returns how much that changed the speed."""
        change, self.impulse = impulse - self.impulse, impulse
        if change:
            self.chassis.add(self.response, change)
        return abs(change) * self.ease


class Tyre:
    """One that is on the ground. `spring`, `drive` and `brake` are impulses for this step.

    `up` pushes harder than the spring only at the end of the suspension's travel. `softness` lets it slip sideways.
    """

    def __init__(self, up: Row, ahead: Row, across: Row, spring: float, grip: float) -> None:
        self.up, self.ahead, self.across, self.spring, self.grip = up, ahead, across, spring, grip
        self.drive = self.brake = self.softness = 0.0

    @property
    def limit(self) -> float:
        return self.grip * self.up.impulse

    def improve(self) -> float:
        change = self.up.give(max(self.up.wanted(), self.spring))
        along = min(max(self.ahead.wanted(), self.drive - self.brake), self.drive + self.brake)
        limit = self.limit
        along, sideways = min(max(along, -limit), limit), self.across.wanted(self.softness)
        if (size := math.hypot(along, sideways)) > limit:
            along, sideways = along * limit / size, sideways * limit / size
        return change + self.ahead.give(along) + self.across.give(sideways)


def solve(tyres: list[Tyre]) -> None:
    for _ in range(_MOST_ROUNDS):
        if sum([tyre.improve() for tyre in tyres]) < 1e-4:
            break
