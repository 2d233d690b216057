"""A chain of hinges as bare numbers: its tip's pose, its Jacobian, and damped least squares.

It is a snapshot, so trying angles moves no node. Angles here are radians. Positions go through whole matrices and
rotations through quaternions, just as a node's do, so it agrees with the nodes under any scale or mirror.
"""

import array
import math
from typing import Any

from engine.math.kernels import affine, quat, vec
from engine.math.types import Affine, Quad, Vec
from engine.transform.node import Node

_ONE, _ZERO = (1.0, 1.0, 1.0), (0.0, 0.0, 0.0)
_LONGEST_STEP = 0.5  # radians of any one joint, so that it slides to the nearest answer rather than leaping


def _mirrored(q: Quad, signs: Vec) -> Quad:
    return (q[0] * signs[1] * signs[2], q[1] * signs[0] * signs[2], q[2] * signs[0] * signs[1], q[3])


def _part(a: Vec, b: Vec, index: int) -> float:
    """One of the six numbers of two vectors."""
    if index < 3:
        return a[0] if index == 0 else a[1] if index == 1 else a[2]
    return b[0] if index == 3 else b[1] if index == 4 else b[2]


def _solve(system: Any) -> None:
    """Six equations as rows of seven, whose last column becomes the answer. Damping keeps each pivot positive."""
    for pivot in range(6):
        for row in range(6):
            if row != pivot:
                factor = system[7 * row + pivot] / system[8 * pivot]
                for column in range(pivot, 7):
                    system[7 * row + column] -= factor * system[7 * pivot + column]
    for row in range(6):
        system[7 * row + 6] /= system[8 * row]


class Link:
    """`frame` and `turn` lead from the last joint to this one at rest. `angular` and `linear` are its column."""

    __slots__ = (
        *("frame", "world", "turn", "axis", "spin_axis", "angular", "linear"),
        *("low", "high", "angle", "kept", "earlier", "drift", "held"),
    )
    frame: Affine
    world: Affine
    turn: Quad
    axis: Vec
    spin_axis: Vec
    angular: Vec
    linear: Vec
    low: float
    high: float
    angle: float
    kept: float  # its angle before the last step
    earlier: float  # and before the one before that
    drift: float
    held: bool


class Linkage:
    """`path` runs from the first joint to the tip. `joints` has (rest, axis, low, high) by each joint's id."""

    __slots__ = (
        *("links", "tip", "point", "position", "miss", "twist", "tip_turn", "goal", "rotation"),
        *("reach", "unit", "matches", "_system"),
    )

    def __init__(self, path: list[Any], joints: dict[int, Any]) -> None:
        self.links: list[Link] = []
        self._system = array.array("d", [0.0] * 42)
        self.point, self.goal, self.matches = _ZERO, (0.0, 0.0, 0.0, 1.0), False
        self._measure(path[0].parent, path, joints)

    def _measure(self, base: Node | None, path: list[Node], joints: dict[int, Any]) -> None:
        frame, turn, signs = affine.trs(_ZERO, self.goal, _ONE), self.goal, _ONE
        if base is not None:
            frame, turn = base._matrix(), base._orientation()
            signs = base._mirror
        span, self.reach = frame, 0.0
        for node in path:
            rest = node._rotation
            if node is not path[0]:
                self.reach += vec.length(affine.vector(span, node._position))
            span = node._matrix()
            if id(node) in joints:
                link = Link()
                rest, axis, link.low, link.high = joints[id(node)]
                link.axis, link.angle = axis, 0.0
                link.spin_axis = vec.of(
                    axis[0] * signs[1] * signs[2], axis[1] * signs[0] * signs[2], axis[2] * signs[0] * signs[1]
                )
                link.frame = affine.multiply(frame, affine.trs(node._position, rest, _ONE))
                link.turn = quat.multiply(turn, _mirrored(rest, signs))
                self.links.append(link)
                frame, turn = affine.trs(_ZERO, self.goal, node._scale), self.goal
            else:
                frame = affine.multiply(frame, affine.trs(node._position, rest, node._scale))
                turn = quat.multiply(turn, _mirrored(rest, signs))
            signs = vec.of(
                -signs[0] if node._scale[0] < 0.0 else signs[0],
                -signs[1] if node._scale[1] < 0.0 else signs[1],
                -signs[2] if node._scale[2] < 0.0 else signs[2],
            )
        self.tip, self.tip_turn = frame[3], turn
        self.unit = self.reach / 4.0 if self.reach > 0.0 else 1.0  # the length that counts as much as a radian

    def aim(self, point: Vec, rotation: Quad | None) -> None:
        self.point, self.matches = point, rotation is not None
        if rotation is not None:
            self.goal = rotation

    def get_angles(self) -> list[float]:
        angles = []
        for link in self.links:
            angles.append(link.angle)
        return angles

    def set_angles(self, angles: list[float]) -> None:
        for link, angle in zip(self.links, angles, strict=True):
            link.angle = angle

    def columns(self) -> list[tuple[Vec, Vec]]:
        """For each joint, the tip's angular and linear velocity."""
        self._pose()
        columns = []
        for link in self.links:
            columns.append((link.angular, link.linear))
        return columns

    def shortfall(self) -> tuple[float, float]:
        """How far the tip is from its goal, and by how many radians."""
        self._pose()
        return vec.length(self.miss) * self.unit, vec.length(self.twist)

    def _pose(self) -> float:
        """Works out the tip's pose and each column, and returns how far off it is."""
        world, turn = affine.trs(_ZERO, (0.0, 0.0, 0.0, 1.0), _ONE), (0.0, 0.0, 0.0, 1.0)
        for link in self.links:
            turn = quat.multiply(quat.multiply(turn, link.turn), quat.about(link.spin_axis, link.angle))
            world = affine.multiply(
                affine.multiply(world, link.frame), affine.trs(_ZERO, quat.about(link.axis, link.angle), _ONE)
            )
            link.world, link.angular = world, quat.rotate(turn, link.spin_axis)
        self.position, self.rotation = affine.point(world, self.tip), quat.unit(quat.multiply(turn, self.tip_turn))
        point = self.tip  # in the space of each joint in turn, which needs no inverse
        for index in range(len(self.links) - 1, -1, -1):
            link = self.links[index]
            link.linear = affine.vector(link.world, vec.cross(link.axis, point))
            point = affine.point(link.frame, quat.rotate(quat.about(link.axis, link.angle), point))
        self.miss, self.twist = vec.times(vec.sub(self.point, self.position), 1.0 / self.unit), _ZERO
        if self.matches:
            self.twist = quat.to_rotation_vector(quat.multiply(self.goal, quat.conjugate(self.rotation)))
        return math.hypot(vec.length(self.miss), vec.length(self.twist))

    def _step(self, damping: float) -> float:
        """The least turning that best closes the gap: J' (J J' + damping)^-1 gap. Returns the largest turn.

        A joint that is at a limit and would go past it is held, and the rest make up for it.
        """
        for link in self.links:
            link.kept, link.held = link.angle, False
        while True:
            for row in range(6):
                for column in range(6):
                    self._system[7 * row + column] = damping if row == column else 0.0
                self._system[7 * row + 6] = _part(self.twist, self.miss, row)
            for link in self.links:
                if not link.held:
                    a, b = link.angular if self.matches else _ZERO, vec.times(link.linear, 1.0 / self.unit)
                    for row in range(6):
                        for column in range(6):
                            self._system[7 * row + column] += _part(a, b, row) * _part(a, b, column)
            _solve(self._system)
            most, settled = 0.0, True
            for link in self.links:
                a, b, amount = link.angular if self.matches else _ZERO, vec.times(link.linear, 1.0 / self.unit), 0.0
                for row in range(0 if link.held else 6):
                    amount += _part(a, b, row) * self._system[7 * row + 6]
                if (amount > 0.0 and link.kept >= link.high) or (amount < 0.0 and link.kept <= link.low):
                    link.held, settled = True, False
                link.angle, most = amount, max(most, math.fabs(amount))
            if settled:
                break
        amount = _LONGEST_STEP / most if most > _LONGEST_STEP else 1.0
        for link in self.links:
            link.angle = vec.clamp(link.kept + link.angle * amount, link.low, link.high)
        return most

    def _take_back(self) -> None:
        for link in self.links:
            link.angle = link.kept
        self._pose()

    def _coast(self, error: float) -> float:
        """Out of reach, steps zigzag down a narrow valley. This follows the sum of the last two while it helps."""
        most = 0.0
        for link in self.links:
            link.drift, link.earlier = (link.angle - link.earlier) / 4.0, link.kept
            most = max(most, math.fabs(link.drift))
        while 0.0 < most < _LONGEST_STEP:
            for link in self.links:
                link.kept, link.angle = link.angle, vec.clamp(link.angle + link.drift, link.low, link.high)
                link.drift *= 2.0
            trial = self._pose()
            if not trial < error:
                self._take_back()
                break
            error, most = trial, 2.0 * most
        return error

    def descend(self, iterations: int, enough: float, patience: float) -> float:
        """Levenberg and Marquardt's method: damping rises after a step that fails, and falls after one that helps.

        It gives up after several steps that each gain less than `patience` of the error, and returns the error.
        """
        error, damping, slow = self._pose(), 0.1, 0
        for link in self.links:
            link.earlier = link.angle
        for _ in range(iterations):
            if error <= enough or slow > 4 or damping > 1e12:
                break
            if self._step(max(damping * error, 1e-12)) < 1e-13:
                break
            trial = self._pose()
            if trial < error:
                if trial > 0.95 * error:
                    trial = self._coast(trial)
                slow = slow + 1 if error - trial < patience * error else 0
                error, damping = trial, max(damping / 4.0, 1e-6)
            else:
                self._take_back()
                damping *= 6.0
        return error
