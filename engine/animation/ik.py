"""Inverse kinematics: turning joints so that a tip reaches a target, or comes as near as it can."""

import copy
import math
import operator
import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from engine.animation.constraints import Overrides, check_node
from engine.internal.checks import Checked, finite, instance_of, optional, positive, unit_interval
from engine.math import Mathf, Quaternion, Vector3, VectorLike
from engine.math.checks import vector
from engine.math.read import direction
from engine.scene import Stage, runs_at
from engine.scene.remapping import Twins
from engine.transform import Transform
from engine.world import Behaviour

_RESTARTS = 8


def _place(value: Transform | VectorLike, what: str) -> Transform | Vector3:
    return value if isinstance(value, Transform) else vector(value, what)


def _point(value: Transform | VectorLike, what: str) -> Vector3:
    return value.position if isinstance(value, Transform) else vector(value, what)


def _check_chain(joints: list[Transform]) -> list[Transform]:
    if len(joints) < 2:
        raise ValueError("a chain needs at least a joint and a tip")
    for upper, lower in pairwise(joints):
        if not check_node(lower, "a joint").is_child_of(check_node(upper, "a joint")) or lower is upper:
            raise ValueError(f"each joint must be below the last, but {lower.name!r} is not below {upper.name!r}")
    return joints


def _from_joint(joint: Transform, point: Vector3) -> Vector3:
    """A world point as an offset from a joint in its parent's space, where mirrors and scales drop out."""
    parent = joint.parent
    return (point if parent is None else parent.inverse_transform_point(point)) - joint.local_position


def _swing(joint: Transform, start: Vector3, end: Vector3) -> None:
    joint.local_rotation = Quaternion.from_to_rotation(start, end) * joint.local_rotation


def solve_two_bone(
    root: Transform,
    middle: Transform,
    tip: Transform,
    target: Transform | VectorLike,
    pole: Transform | VectorLike | None = None,
) -> float:
    """Bends a limb exactly, with its middle joint toward `pole`. Returns how far short the tip is."""
    _check_chain([root, middle, tip])
    goal = _point(target, "target")
    reach, upper = _from_joint(root, goal), _from_joint(root, middle.position)
    hint = upper if pole is None else _from_joint(root, _point(pole, "pole"))
    whole = _from_joint(root, tip.position)
    a, b = upper.magnitude, (whole - upper).magnitude

    # The law of cosines places the middle joint: so far along the line to the goal, and so far off it.
    span = Mathf.clamp(reach.magnitude, abs(a - b), a + b)
    along = (a * a - b * b + span * span) / (2 * span) if span > 0 else 0.0
    line, side = Vector3.ortho_normalize(reach if reach.magnitude > 0 else whole, hint)
    _swing(root, upper, line * along + side * math.sqrt(max(a * a - along * along, 0)))
    _swing(middle, _from_joint(middle, tip.position), _from_joint(middle, goal))
    return Vector3.distance(tip.position, goal)


class TwoBoneIK(Behaviour):
    """Runs `solve_two_bone` each frame, after animation. `weight` blends it with the animated pose."""

    target = Checked(_place)
    pole = Checked(optional(_place))
    weight = Checked(unit_interval)

    def __init__(
        self,
        root: Transform,
        middle: Transform,
        tip: Transform,
        target: Transform | VectorLike,
        pole: Transform | VectorLike | None = None,
        *,
        weight: float = 1,
    ) -> None:
        self._joints, self._turns = _check_chain([root, middle, tip]), Overrides()
        self.target, self.pole, self.weight = target, pole, weight

    def _adopt(self, twins: Twins) -> None:
        super()._adopt(twins)
        self._turns = copy.copy(self._turns)

    @runs_at(Stage.CONSTRAINTS)
    def _constrain(self, dt: float) -> None:
        if all(self._joints) and self.target and (self.pole is None or self.pole):
            root, middle, tip = self._joints
            self._turns.begin([root, middle])
            solve_two_bone(root, middle, tip, self.target, self.pole)
            self._turns.end([root, middle], self.weight)


@dataclass(frozen=True)
class Hinge:
    """Lets a joint turn only about its own axis, within these degrees of where it is when the chain is made."""

    axis: VectorLike
    min_angle: float = -180
    max_angle: float = 180

    def __post_init__(self) -> None:
        object.__setattr__(self, "axis", Vector3(direction(self.axis, "a hinge's axis")))
        if finite(self.min_angle, "min_angle") > finite(self.max_angle, "max_angle"):
            raise ValueError(f"min_angle ({self.min_angle}) must not be above max_angle ({self.max_angle})")

    def _nearest_allowed(self, angle: float) -> float:
        middle = (self.min_angle + self.max_angle) / 2
        return Mathf.clamp(middle + Mathf.delta_angle(middle, angle), self.min_angle, self.max_angle)


class ChainIK(Behaviour):
    """Turns a chain of joints, root first and tip last, toward a target by cyclic coordinate descent.

    Joints in `hinges` keep their limits; the rest turn freely. As a component it solves each frame, after
    animation; `solve` also works alone.
    """

    target = Checked(_place)
    tolerance = Checked(positive)

    def __init__(
        self,
        joints: Iterable[Transform],
        target: Transform | VectorLike,
        hinges: Mapping[Transform, Hinge] | None = None,
        *,
        iterations: int = 100,
        tolerance: float = 1e-4,
    ) -> None:
        *self._joints, self._tip = _check_chain(list(joints))
        self._hinges = {joint: instance_of(Hinge)(hinge, "a hinge") for joint, hinge in dict(hinges or {}).items()}
        if any(joint not in self._joints for joint in self._hinges):
            raise ValueError("a hinge is given for a node that is not a turning joint of the chain")
        self._rests = {joint: joint.local_rotation for joint in self._hinges}
        self._iterations = int(positive(operator.index(iterations), "iterations"))
        self.target, self.tolerance = target, tolerance

    def solve(self) -> float:
        """Returns how far short the tip is."""
        goal, dice = _point(self.target, "target"), random.Random(0)
        best, best_pose = math.inf, []
        # Descent can stall, on a straight chain or against a limit, so it may start over from other poses.
        for attempt in range(_RESTARTS):
            if attempt:
                for joint in self._joints:
                    self._scramble(joint, dice)
            distance = self._descend(goal, self._joints if attempt % 2 else self._joints[::-1])
            if distance < best - self.tolerance:
                best, best_pose = distance, [joint.local_rotation for joint in self._joints]
            if best <= self.tolerance + max(self._shortfall(goal), 0):
                break
        for joint, rotation in zip(self._joints, best_pose, strict=True):
            joint.local_rotation = rotation
        return best

    def _shortfall(self, goal: Vector3) -> float:
        """How far the goal lies beyond the chain at full stretch."""
        points = [node.position for node in (*self._joints, self._tip)]
        return Vector3.distance(points[0], goal) - sum(Vector3.distance(a, b) for a, b in pairwise(points))

    def _descend(self, goal: Vector3, order: list[Transform]) -> float:
        if self._shortfall(goal) >= 0:  # out of reach: point every bone at it, which descent is slow to find
            for joint, following in pairwise((*self._joints, self._tip)):
                self._aim(joint, following.position, goal)
        distance = math.inf
        for _ in range(self._iterations):
            for joint in order:
                self._aim(joint, self._tip.position, goal)
            previous, distance = distance, Vector3.distance(self._tip.position, goal)
            if distance <= self.tolerance or previous - distance < 1e-3 * self.tolerance:
                break
        # Descent crawls when the chain is nearly straight. Two free joints can finish the job exactly.
        free = [joint for joint in self._joints if joint not in self._hinges]
        for middle in free[1:]:
            if distance > self.tolerance:
                distance = solve_two_bone(free[0], middle, self._tip, goal)
        return distance

    def _aim(self, joint: Transform, point: Vector3, goal: Vector3) -> None:
        """Turns a joint so that a point it carries comes as near the goal as it can."""
        start, end, hinge = _from_joint(joint, point), _from_joint(joint, goal), self._hinges.get(joint)
        if hinge is None:
            _swing(joint, start, end)
            return
        rest = self._rests[joint]
        at_rest, wanted = joint.local_rotation.conjugate * start, rest.conjugate * end
        flat = Vector3.project_on_plane(at_rest, hinge.axis), Vector3.project_on_plane(wanted, hinge.axis)
        angle = hinge._nearest_allowed(Vector3.signed_angle(*flat, hinge.axis))
        joint.local_rotation = rest * Quaternion.angle_axis(angle, hinge.axis)

    def _scramble(self, joint: Transform, dice: random.Random) -> None:
        hinge = self._hinges.get(joint)
        if hinge is None:
            joint.rotate(dice.uniform(-90, 90), dice.uniform(-90, 90), dice.uniform(-90, 90))
        else:
            angle = Mathf.lerp(hinge.min_angle, hinge.max_angle, dice.uniform(-0.5, 1.5))  # often at a limit
            joint.local_rotation = self._rests[joint] * Quaternion.angle_axis(angle, hinge.axis)

    @runs_at(Stage.CONSTRAINTS)
    def _constrain(self, dt: float) -> None:
        if all(self._joints) and self._tip and self.target:
            self.solve()
