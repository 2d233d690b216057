"""Poses on their way between nodes and the simulation, and telling a user's moves from the simulation's own."""

import math
from typing import Any

import numpy as np

from engine.math.kernels import affine, quat, vec
from engine.math.quaternion import Quaternion
from engine.math.types import Affine, Quad, Vec
from engine.math.vector3 import Vector3
from engine.scene.entity import Entity
from engine.transform.node import Node, Watcher

_HEADER = 2  # a pose's bytes are this many 32-bit words, then its rotation and position


def _near(a: Vec, b: Vec, share: float) -> bool:
    return vec.length(vec.sub(a, b)) <= 1e-7 + share * vec.length(a)


def _edited(old: Vec, seen: Vec, put: Vec) -> Vec:
    """`old`, but for the axes on which `put` differs from `seen`."""
    slack = 1e-12 * (1.0 + vec.length(put))
    return (
        old[0] if math.fabs(put[0] - seen[0]) <= slack else put[0],
        old[1] if math.fabs(put[1] - seen[1]) <= slack else put[1],
        old[2] if math.fabs(put[2] - seen[2]) <= slack else put[2],
    )


class Tracker(Watcher):
    __slots__ = ("owner", "entity")
    owner: Any
    entity: Entity

    def notice(self, tracking: "Tracking", ours: bool) -> None:
        """Its node has moved; `ours` says that the simulation was moving nodes."""

    def stop(self) -> None:
        self._unwatch()
        self.owner = None


class BodyTracker(Tracker):
    """`before` and `now` are the last two steps' poses. `given` was put on the node, which then read as `seen`."""

    __slots__ = (
        *("native", "kinematic", "_before", "_now", "_given", "_seen"),
        *("_turn_before", "_turn_now", "_turn_given", "_turn_seen"),
    )
    native: Any
    kinematic: bool
    _before: Vec
    _now: Vec
    _given: Vec
    _seen: Vec
    _turn_before: Quad
    _turn_now: Quad
    _turn_given: Quad
    _turn_seen: Quad

    def pose(self) -> tuple[Vector3, Quaternion]:
        return Vector3._of(self._now), Quaternion._of(self._turn_now)

    def _put(self, position: Vec, rotation: Quad) -> None:
        self._given, self._turn_given = position, rotation
        self.entity._move_to(position)
        self.entity._turn_to(rotation)
        self._seen, self._turn_seen = self.entity._matrix()[3], self.entity._orientation()

    def notice(self, tracking: "Tracking", ours: bool) -> None:
        position, rotation = self.entity._matrix()[3], self.entity._orientation()
        moved = vec.length(vec.sub(position, self._seen)) > 1e-12 * (1.0 + vec.length(position))
        # Against its own length, or rounding could have a pose differ from itself, and be put back for ever.
        turned = math.fabs(quat.dot(rotation, self._turn_seen)) < quat.dot(rotation, rotation) - 1e-15
        if moved or turned:
            if ours and not self.kinematic:  # a body above it has moved, but it goes its own way
                self._put(self._given, self._turn_given)
            else:
                if moved:  # between steps the node lags, and an axis that was left alone must not lose that ground
                    self._before = _edited(self._before, self._seen, position)
                    self._now = _edited(self._now, self._seen, position)
                    self._given = self._seen = position
                if turned:
                    self._turn_before = self._turn_now = self._turn_given = self._turn_seen = rotation
                tracking.teleported[id(self.owner)] = self.owner


class PartTracker(Tracker):
    """A collider's pose on its body, or in the world, and the stretch that its node gives it."""

    __slots__ = ("body", "layer", "_position", "_rotation", "_stretch")
    body: Any
    layer: int
    _position: Vec
    _rotation: Quad
    _stretch: Affine

    def placement(self) -> tuple[Any, Any, Any]:
        return self._position, self._rotation, (self._stretch[0], self._stretch[1], self._stretch[2])

    def measure(self, tracking: "Tracking", keep: bool) -> int:
        """Bit 1 is set if it has moved on its body, 2 if it is stretched anew, and 4 if its body or layer differs."""
        m, rotation = self.entity._matrix(), self.entity._orientation()
        back, position = quat.conjugate(rotation), vec.of(m[3][0], m[3][1], m[3][2])
        x, y, z = quat.rotate(back, m[0]), quat.rotate(back, m[1]), quat.rotate(back, m[2])
        node: Node | None = self.entity if tracking.bodies else None
        while node is not None and id(node) not in tracking.bodies:
            node = node._parent
        body = None
        if node is not None:
            body, back = tracking.bodies[id(node)], quat.conjugate(node._orientation())
            position = quat.rotate(back, vec.sub(position, node._matrix()[3]))
            rotation = quat.multiply(back, rotation)
        change = 0
        if not _near(position, self._position, 1e-7) or math.fabs(quat.dot(rotation, self._rotation)) < 1.0 - 1e-14:
            change |= 1
        # Under an uneven parent the least wobble restretches a body, and a new shape each step would never settle.
        slack = 1e-7 if body is None else 5e-3
        if not (
            _near(x, self._stretch[0], slack)
            and _near(y, self._stretch[1], slack)
            and _near(z, self._stretch[2], slack)
        ):
            change |= 2
        if body is not self.body or self.entity._layer != self.layer:
            change |= 4
        if keep:
            self._position, self._rotation = position, rotation
            if change != 1:  # a move alone makes no new shape, so slow growth must be left to add up
                self._stretch = (x, y, z, position)
            self.body, self.layer = body, self.entity._layer
        return change

    def notice(self, tracking: "Tracking", ours: bool) -> None:
        if ours and self.entity._parent is not None and self.entity._parent._is_scene_root:
            return  # it is on its body's own node, with nothing above to stretch it as it turns
        if self.measure(tracking, False) != 0:
            tracking.changed[id(self.owner)] = self.owner


class Tracking:
    """`teleported` collects the bodies that users have moved, and `changed` the parts. `moving` had a last step."""

    __slots__ = ("bodies", "teleported", "changed", "moving", "_queue", "_share")

    def __init__(self, bodies: dict[int, Any]) -> None:
        self.bodies = bodies
        self.teleported: dict[int, Any] = {}
        self.changed: dict[int, Any] = {}
        self.moving: list[Any] = []
        self._queue: list[Any] = []
        self._share = 1.0

    def track_body(self, owner: Any, node: Entity) -> BodyTracker:
        body = BodyTracker()
        body.owner, body.entity, body.native, body.kinematic = owner, node, None, False
        body._before = body._now = body._given = body._seen = node._matrix()[3]
        body._turn_before = body._turn_now = body._turn_given = body._turn_seen = node._orientation()
        body._watch(node, self._queue)
        return body

    def track_part(self, owner: Any, node: Entity) -> PartTracker:
        part = PartTracker()
        part.owner, part.entity, part.body, part.layer = owner, node, None, -1
        part._position, part._rotation = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 1.0)
        part._stretch = affine.trs(part._position, part._rotation, (1.0, 1.0, 1.0))
        part._watch(node, self._queue)
        return part

    def catch_up(self, ours: bool) -> None:
        while self._queue:
            tracker = self._queue[len(self._queue) - 1]
            tracker._dequeue()
            if tracker.entity._alive:  # a destroyed collider's part stays until the next step
                tracker.notice(self, ours)

    def read_back(self, awake: list[Any], steered: list[Any]) -> None:
        """Takes a step's results, and puts them on the nodes."""
        moving, records = [], []
        for body in awake:
            if body is not None and not body.kinematic:
                moving.append(body)
        moving += steered
        for body in moving:  # the binding has no batch call, and this takes half the time of its getters
            records.append(body.native.position.to_bytes())
        numbers, at = np.frombuffer(b"".join(records), "<f4").astype(float).data, _HEADER
        for body in moving:
            i, j, k, w = numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]
            x, y, z, at = numbers[at + 4], numbers[at + 5], numbers[at + 6], at + _HEADER + 7
            body._before, body._turn_before = body._now, body._turn_now
            body._now, body._turn_now = (x, y, z), quat.unit((i, j, k, w))
        self.moving, self._share = moving, -1.0
        self.show(1.0)

    def show(self, share: float) -> None:
        """Puts moving bodies' nodes a share of the way through the last step."""
        if share != self._share:
            self.catch_up(False)
            self._share = share
            for body in self.moving:
                if body.owner is not None and share == 1.0:
                    body._put(body._now, body._turn_now)
                elif body.owner is not None:
                    position = vec.add_times(body._before, vec.sub(body._now, body._before), share)
                    body._put(position, quat.slerp(body._turn_before, body._turn_now, share))
            self.catch_up(True)
