"""The system that holds a scene's colliders, and tells scripts when overlaps begin, go on and end."""

import itertools
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

from engine.collision._world import World
from engine.collision.meetings import Meetings
from engine.internal.user_types import Rigidbody, Scene, SceneNode
from engine.scene import Stage, System, runs_at
from engine.scene.entity import call_before_destroy
from engine.scene.scripts import Scripts
from engine.transform import Transform


class Collisions(System):
    """`bodies` and `edits` are for physics: rigid bodies by their nodes' ids, and colliders it has yet to see."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.world = World()
        self.orders = itertools.count()
        self.riders: dict[int, Any] = {}  # character controllers
        self.ignored: dict[int, int] = {}  # for a layer, the mask of those it passes through
        self.has_ignored_pairs = False
        self.ignoring_changed: WeakValueDictionary[int, Any] = WeakValueDictionary()  # for physics to see
        self.bodies: dict[int, Rigidbody] = {}
        self.edits: dict[int, Any] | None = None
        self.meetings = [Meetings(scene, ("on_trigger_enter", "on_trigger_stay", "on_trigger_exit"))]
        self.triggers_need_a_body = False
        self._arrivals = -1

    def body_above(self, node: Transform | None, known: dict[int, Rigidbody | None] | None = None) -> Rigidbody | None:
        """The rigid body that a node is part of, or None. Asking of many, share `known`, so each is climbed once."""
        bodies, body, climbed = self.bodies, None, []
        while node is not None and bodies:
            key = id(node)
            if key in bodies or (known is not None and key in known):
                body = bodies[key] if key in bodies else known[key]  # type: ignore[index]
                break
            climbed.append(key)
            node = node.parent
        if known is not None:
            for key in climbed:
                known[key] = body
        return body

    @runs_at(Stage.TRIGGERS)
    @runs_at(Stage.PRESENTATION)
    def carry_riders(self, dt: float) -> None:
        for rider in list(self.riders.values()):
            rider._catch_up()

    @runs_at(Stage.TRIGGERS)
    def send_trigger_events(self, dt: float) -> None:
        self.send_triggers(Scripts.of(self.scene).listens_for("on_trigger_stay"))

    def send_triggers(self, stays: bool) -> None:
        triggers = self.meetings[0]
        if not triggers.open and not any(map(Scripts.of(self.scene).listens_for, triggers.hooks)):
            return
        now = self.overlaps()
        for key in sorted(triggers.open.keys() - now.keys()):
            triggers.part(key)
        # A script that has just been enabled, or was passed over by an error, has its enters still to come.
        arrivals = Scripts.of(self.scene).arrivals
        keys = sorted(now if stays or arrivals != self._arrivals else now.keys() - triggers.open.keys())
        self._arrivals = -1
        for key in keys:
            a, b = now[key]
            if a._body is not None and b._body is not None and a._order << 32 | b._order == key:  # still enabled
                triggers.meet(key, (a, b), self.hearers(a, b), stays)
        self._arrivals = arrivals

    def overlaps(self) -> dict[int, Any]:
        """The pairs of colliders that trigger events are about."""
        now: dict[int, Any] = self.world.trigger_pairs()
        known: dict[int, Rigidbody | None] = {}
        if self.has_ignored_pairs:
            now = {key: pair for key, pair in now.items() if id(pair[1]) not in pair[0]._ignores}
        if self.ignored or self.bodies:
            now = {key: pair for key, pair in now.items() if self._can_meet(pair[0]._node, pair[1]._node, known)}
        if self.triggers_need_a_body:
            now = {key: pair for key, pair in now.items() if any(self._has_a_body(each, known) for each in pair)}
        return now

    def hearers(self, a: Any, b: Any) -> list[tuple[Any, Any]]:
        """Each node that is told of an overlap, with the other collider."""
        hearers = [(a._node, b), (b._node, a)]
        for node, other in hearers[:] if self.bodies else ():
            body = self.body_above(node)
            if body is not None and body._node is not node:
                hearers.append((body._node, other))
        return hearers

    def _has_a_body(self, collider: Any, known: dict[int, Rigidbody | None]) -> bool:
        return id(collider) in self.riders or self.body_above(collider._node, known) is not None

    def _can_meet(self, a: SceneNode, b: SceneNode, known: dict[int, Rigidbody | None]) -> bool:
        if self.ignored.get(a.layer, 0) >> b.layer & 1:
            return False
        body = self.body_above(a, known)
        return body is None or body is not self.body_above(b, known)

    def withdraw(self, node: SceneNode) -> None:
        """A collider or body has left. Its exits come with the next events, or sooner if its node is destroyed."""
        for meetings in self.meetings:
            if id(node) in meetings.keys_by_node:
                call_before_destroy(node, partial(self._part_from, node))

    def _part_from(self, node: SceneNode) -> None:
        for meetings in self.meetings:
            meetings.part_from(node)
