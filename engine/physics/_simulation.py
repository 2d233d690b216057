"""Rapier's copy of a scene's bodies and colliders, which catches up with the scene before it is used."""

from typing import Any

from engine.collision import Collider, MeshCollider, PhysicsMaterial, placement
from engine.collision.system import Collisions
from engine.internal import rapier
from engine.internal.usage import warn
from engine.math import Quaternion, Vector3
from engine.physics._checks import bounded
from engine.physics._shapes import shape_of
from engine.physics._tracker import Tracking
from engine.scene.entity import components_of

_ALL = 0xFFFFFFFF
_MOST_SPENT = 10_000  # for a scene that is paused, and so has no steps
_LONGEST_GLIDE = 1.0  # a kinematic body's node that jumps further than this was teleported


def isometry(position: Vector3, rotation: Quaternion) -> Any:
    r = rapier.load()
    return r.Isometry3(tuple(position), r.Rotation3.from_tuple(tuple(rotation)))


class Part:
    """A solid collider in the simulation. `body` is its Rigidbody, or None."""

    __slots__ = ("collider", "tracker", "handle", "body", "origin", "volume")

    def __init__(self, collider: Collider, tracking: Tracking) -> None:
        self.collider: Any = collider
        self.tracker = tracking.track_part(self, collider.node)
        self.handle: Any = None
        self.body: Any = None
        self.origin, self.volume = Vector3.zero, 0.0


class Simulation:
    def __init__(self, collisions: Collisions) -> None:
        self.rapier = rapier.load()
        self.world = self.rapier.PhysicsWorld()
        self.world.set_num_threads(1)  # as quick at a game's sizes, and safe across a fork
        self.world.integration_parameters.normalized_max_linear_velocity = 1e5
        self.ground = self.world.add_body(self.rapier.RigidBody.fixed())  # for joints to the world
        self.collisions, self.tracking = collisions, Tracking(collisions.bodies)
        self.parts: dict[int, Part] = {}  # by their colliders' ids
        self.parts_by_handle: dict[Any, Part] = {}
        self.trackers_by_handle: dict[Any, Any] = {}
        self.reweighed: dict[int, Any] = {}
        self.nudged: dict[int, Any] = {}  # kinematic bodies whose nodes have moved a short way
        self.glides: dict[int, Any] = {}
        self.spent_colliders: list[Any] = []
        self.spent_bodies: list[Any] = []
        self._ignored: dict[int, int] = {}
        self.edits = collisions.edits = {}
        for root in collisions.scene.roots:
            self.revisit(root)

    def revisit(self, node: Any) -> None:
        """Has the colliders at and below a node made afresh."""
        for each in node.walk():
            self.edits.update((id(own), own) for own in components_of(each) if isinstance(own, Collider))

    def add_body(self, body: Any) -> None:
        r = self.rapier
        bounded(body.node.position, f"the position of {body.node.name!r}")
        body._tracker = tracker = self.tracking.track_body(body, body.node)
        body._handle = self.world.add_body(r.RigidBody.dynamic().position(isometry(*tracker.pose())))
        tracker.native = self.world.rigid_bodies[body._handle]
        tracker.native.allow_fast_rotation = True
        body._parts = {}
        self.trackers_by_handle[body._handle] = tracker
        self.collisions.bodies[id(body.node)] = self.reweighed[id(body)] = body
        self.revisit(body.node)

    def remove_body(self, body: Any) -> None:
        for part in list(body._parts.values()):
            self._take_out(part)
            self.edits[id(part.collider)] = part.collider
        body._tracker.native.is_enabled = False
        self.spent_bodies.append(body._handle)
        body._tracker.stop()
        del self.trackers_by_handle[body._handle], self.collisions.bodies[id(body._node)]
        for waiting in (self.reweighed, self.nudged, self.glides, self.tracking.teleported):
            waiting.pop(id(body), None)
        body._tracker = body._handle = None
        if len(self.spent_bodies) > _MOST_SPENT:
            self.sweep_up()

    def sweep_up(self) -> None:
        """What is done with spends a step disabled first, since Rapier leaks a pair whose place is reused sooner."""
        while self.spent_colliders:
            self.world.remove_collider(self.spent_colliders.pop())
        while self.spent_bodies:
            self.world.remove_body(self.spent_bodies.pop())

    def take_moves(self) -> None:
        teleported = self.tracking.teleported
        self.tracking.catch_up(False)
        for key in list(teleported):
            self._teleport(teleported[key])
            del teleported[key]

    def catch_up(self) -> None:
        tracking = self.tracking
        self.take_moves()
        if self._ignored != self.collisions.ignored:
            self._ignored = dict(self.collisions.ignored)
            self.edits.update((key, part.collider) for key, part in self.parts.items())
        for key in list(self.edits):
            self._renew(self.edits[key])
            del self.edits[key]
        for key in list(tracking.changed):
            self._update(tracking.changed.pop(key))
        for key in list(self.reweighed):
            self._weigh(self.reweighed.pop(key))

    def _teleport(self, body: Any) -> None:
        tracker, native = body._tracker, body._tracker.native
        position, rotation = tracker.pose()
        bounded(position, f"the position of {body.node.name!r}")
        last = self.glides[id(body)].position if id(body) in self.glides else native.translation.to_tuple()
        if body.is_kinematic and Vector3.distance(position, last) <= _LONGEST_GLIDE:
            self.nudged[id(body)] = body
        else:
            self.forget_glide(body)
            native.position = isometry(position, rotation)
        native.wake_up(True)

    def forget_glide(self, body: Any) -> None:
        self.nudged.pop(id(body), None)
        self.glides.pop(id(body), None)

    def _renew(self, collider: Any) -> None:
        part = self.parts.get(id(collider))
        if collider._live_in is self.collisions.scene and not collider.is_trigger:
            if part is None:
                part = self.parts[id(collider)] = Part(collider, self.tracking)
            self._update(part, 2)
        elif part is not None:
            self._take_out(part)
            part.tracker.stop()
            self.tracking.changed.pop(id(part), None)
            del self.parts[id(collider)]

    def _take_out(self, part: Part) -> None:
        if part.handle is not None:
            self._wake_around(part)
            self.world.colliders[part.handle].is_enabled = False
            self.spent_colliders.append(part.handle)
            del self.parts_by_handle[part.handle]
            if part.body is not None:
                del part.body._parts[id(part)]
                self.reweighed[id(part.body)] = part.body
            part.handle = part.body = None

    def _wake_around(self, part: Part) -> None:
        for pair in self.world.narrow_phase.contact_pairs_with(part.handle):
            for handle in (pair.collider1, pair.collider2):
                other = self.parts_by_handle.get(handle)
                if other is not None and other.body is not None:
                    other.body._tracker.native.wake_up(True)

    def _update(self, part: Part, change: int = 0) -> None:
        r, collider, tracker = self.rapier, part.collider, part.tracker
        change |= tracker.measure(self.tracking, True)
        position, rotation, stretch = tracker.placement()
        for vector in (position, *stretch):
            bounded(vector, f"the position or scale of {collider.node.name!r}")
        body: Any = tracker.body
        if part.handle is None or change & 6:  # made afresh, since Rapier would go on using the old shape's contacts
            shape = self._shape(part, body, stretch)
            self._take_out(part)
            part.handle = self.world.add_collider(r.Collider.new(shape).density(0), body and body._handle)
            part.body, self.parts_by_handle[part.handle] = body, part
            native = self.world.colliders[part.handle]
            material = collider.material if isinstance(collider.material, PhysicsMaterial) else PhysicsMaterial()
            native.friction, native.restitution = material.friction, material.bounciness
            meets = _ALL & ~self._ignored.get(tracker.layer, 0)
            native.collision_groups = r.InteractionGroups(r.Group(1 << tracker.layer), r.Group(meets))
            part.volume = native.volume
        elif not change:
            return
        native, turn = self.world.colliders[part.handle], Quaternion(rotation)
        pose = isometry(
            turn * part.origin + position, Quaternion.identity if placement.is_upright(collider) and not body else turn
        )
        if body is None:
            native.position = pose
        else:
            native.position_wrt_parent = pose
            body._parts[id(part)], self.reweighed[id(body)] = part, body
        self._wake_around(part)

    def _shape(self, part: Part, body: Any, stretch: Any) -> Any:
        collider, moves = part.collider, body is not None and not body.is_kinematic
        if isinstance(collider, MeshCollider) and moves and not collider.convex:
            warn(f"{collider.node.name!r} is now part of a moving body, so its MeshCollider acts as if convex")
        shape, part.origin = shape_of(collider, stretch, moves)
        return shape

    def _weigh(self, body: Any) -> None:
        """Spreads its mass evenly through its colliders. With none it turns as a unit inertia would."""
        r, native = self.rapier, body._tracker.native
        volume = 0 if body.is_kinematic else sum(part.volume for part in body._parts.values())
        for part in body._parts.values():
            self.world.colliders[part.handle].density = body.mass / volume if volume else 0
        bare = r.MassProperties.zero() if volume else r.MassProperties((0, 0, 0), body.mass, (1, 1, 1))
        native.set_additional_mass_properties(bare, True)
        native.recompute_mass_properties_from_colliders(self.world.colliders)
