"""The geometry of a limb with one hinge: bend it to the right length, then aim and roll it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from engine.math import Mathf, Quaternion, Vector3
from engine.transform import Transform

_NEVER_STRAIGHT = 1e-7  # radians of bend that are left in, so that the pose still shows its hinge


def from_joint(joint: Transform, point: Vector3) -> Vector3:
    """A world point as an offset from a joint in its parent's space, where mirrors and scales drop out."""
    parent = joint.parent
    return (point if parent is None else parent.inverse_transform_point(point)) - joint.local_position


def swing(joint: Transform, start: Vector3, end: Vector3) -> None:
    joint.local_rotation = Quaternion.from_to_rotation(start, end) * joint.local_rotation


def _unit(v: Vector3) -> Vector3:
    return v / v.magnitude if v.magnitude > 0 else v


def _across(line: Vector3, hint: Vector3) -> Vector3:
    return Vector3.ortho_normalize(line, hint)[1]


class Aim(NamedTuple):
    """In the space of the root's parent: from the root to the tip, and from that line toward the middle joint."""

    line: Vector3
    side: Vector3


class Limb:
    def __init__(self, root: Transform, middle: Transform, tip: Transform) -> None:
        self._root, self._middle, self._tip = root, middle, tip
        # In the space of the middle joint's parent, where it turns.
        self._upper = _unit(-from_joint(middle, root.position))
        self._lower = from_joint(middle, tip.position)
        self._elbow = from_joint(root, middle.position)
        self.length = self._elbow.magnitude + Vector3.distance(self._elbow, from_joint(root, tip.position))

    def _carried(self, v: Vector3) -> Vector3:
        """A vector of the middle joint's parent, in the root's parent. Scales on the way stretch it."""
        node = self._middle.parent
        while node is not None and node is not self._root.parent:
            v, node = node.local_rotation * Vector3.scale(v, node.local_scale), node.parent
        return v

    def hinge(self, toward: Vector3, known: Vector3 | None) -> Vector3:
        """The axis that it is bent about. The straighter it is, the more the one `known` from before counts."""
        bend = Vector3.cross(self._upper, _unit(self._lower))
        if known is not None:
            bend = (bend if Vector3.dot(bend, known) >= 0 else -bend) + known * max(0.2 - bend.magnitude, 0)
        elif bend.magnitude < 1e-10:  # straight, so it bends whichever way needs no roll
            axes = (Vector3.right, Vector3.up, Vector3.forward)
            bend = Vector3.cross([Vector3.dot(self._carried(axis), toward) for axis in axes], self._upper)
        return _across(self._upper, bend)

    def bend(self, hinge: Vector3, span: float) -> Aim:
        """Bends the middle joint until the tip is so far from the root, or as nearly as it can be."""
        size, inward = self._lower.magnitude, Vector3.cross(hinge, self._upper)
        ahead, aside = self._carried(self._upper * size), self._carried(inward * size)

        def tip_at(angle: float) -> Vector3:
            return self._elbow + ahead * math.cos(angle) + aside * math.sin(angle)

        a, b = self._elbow.magnitude, ahead.magnitude
        if abs(aside.magnitude - b) + abs(Vector3.dot(_unit(ahead), aside)) > 1e-12 * b:
            angle = _search(lambda angle: tip_at(angle).magnitude, span)
        else:  # the law of cosines, in a form that keeps its digits at both ends
            far, near = math.sqrt(max((a + b) ** 2 - span**2, 0)), math.sqrt(max(span**2 - (a - b) ** 2, 0))
            angle = 2 * math.atan2(far, near)
        angle = Mathf.clamp(angle, _NEVER_STRAIGHT, math.pi - _NEVER_STRAIGHT)

        flat = Vector3.project_on_plane(self._lower, hinge)
        now = math.atan2(Vector3.dot(flat, inward), Vector3.dot(flat, self._upper))
        swing(self._middle, self._lower, flat)
        self._middle.local_rotation = (
            Quaternion.angle_axis(math.degrees(angle - now), hinge) * self._middle.local_rotation
        )
        line = _unit(tip_at(angle))
        return Aim(line, _across(line, Vector3.cross(line, Vector3.cross(ahead, aside))))

    def turn(self, now: Aim, wanted: Aim) -> None:
        start, end = (Quaternion.look_rotation(aim.line, aim.side) for aim in (now, wanted))
        self._root.local_rotation = end * start.inverse * self._root.local_rotation


def _search(reach: Callable[[float], float], span: float) -> float:
    """For a bone that is stretched as it turns: the bend, between its longest reach and its shortest, for a span."""
    angles = [math.pi * step / 48 for step in range(49)]
    longest = max(angles, key=reach)
    low, high = longest, min((angle for angle in angles if angle >= longest), key=reach)
    for _ in range(44):
        middle = (low + high) / 2
        low, high = (middle, high) if reach(middle) > span else (low, middle)
    return low


def aim_at(now: Aim, reach: Vector3, pole: Vector3 | None) -> Aim:
    """With no pole, or one on the line, the limb swings to its goal without rolling."""
    line = _unit(reach) if reach.magnitude > 0 else now.line
    swung = Quaternion.from_to_rotation(now.line, line) * now.side
    off_line = pole is not None and Vector3.cross(line, _unit(pole)).magnitude > 1e-9
    return Aim(line, _across(line, pole if pole is not None and off_line else swung))


def toward(last: Aim, wanted: Aim, degrees: float) -> Aim:
    """As far from one aim to another as a swing and a roll of so many degrees each will go."""
    line = Vector3.rotate_towards(last.line, wanted.line, math.radians(degrees), 0)
    side = Quaternion.from_to_rotation(last.line, line) * last.side
    roll = Vector3.signed_angle(side, Quaternion.from_to_rotation(wanted.line, line) * wanted.side, line)
    return Aim(line, _across(line, Quaternion.angle_axis(Mathf.clamp(roll, -degrees, degrees), line) * side))
