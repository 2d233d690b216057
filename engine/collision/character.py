"""A capsule that walks among colliders."""

import math
import operator
from typing import NamedTuple

from engine.collision._feeler import Feeler
from engine.collision._walk import Contact as Contact
from engine.collision._walk import Walk
from engine.collision.colliders import CapsuleCollider, Collider
from engine.collision.system import Collisions
from engine.internal import checks
from engine.internal.descriptors import Alias, ReadOnlyAlias
from engine.internal.settings import Setting
from engine.internal.unity_seam import unity
from engine.internal.usage import warn
from engine.internal.user_types import Scene
from engine.math import Quaternion, Vector3, VectorLike, read
from engine.transform import Transform


def _slope(angle: float, what: str) -> float:
    if not 0 <= checks.finite(angle, what) < 90:
        raise ValueError(f"{what} must be from 0 to under 90 degrees, not {angle}")
    return float(angle)


def _any_slope(angle: float, what: str) -> float:
    """Unity allows up to 180 degrees, to mean any slope."""
    return 89.9 if checks.not_nan(angle, what) >= 90 else max(angle, 0)


def _any_skin(width: float, what: str) -> float:
    return width if checks.not_nan(width, what) > 0 else 1e-4


def _mask(value: int, what: str) -> int:
    return operator.index(value)


class _Surroundings(NamedTuple):
    """Where he was left, in his parent's space and in that of each solid near him. A solid that has moved since
    no longer agrees with the parent."""

    parent: Transform | None
    in_parent: Vector3
    spots: list[tuple[Collider, Vector3]]
    ground_turn: Quaternion | None  # in the parent's space


class CharacterController(CapsuleCollider):
    """An upright capsule that `move` slides along walls and over slopes, at any speed.

    It has no gravity of its own. It is carried by its parent and by whatever it stands on, and pushed by
    solids that move into it, but never through another. It climbs steps up to `step_offset` high, keeps
    `skin` away from the solid colliders in `layer_mask`, and grows with its node's largest scale. It shoves
    rigid bodies that it walks into with up to `push_force` newtons.
    """

    slope_limit = Setting(_slope)
    skin = Setting(checks.positive)
    layer_mask = Setting(_mask)
    step_offset = Setting(checks.not_negative, 0.0)
    turn_with_ground = Setting(checks.flag, False)
    push_force = Setting(checks.not_negative, 200.0)
    _axis, _upright = "y", True
    _ground: Contact | None = None
    _floor = 0.0  # how far above his lowest point he touches the ground
    _surroundings: _Surroundings | None = None
    _pinned: dict[int, Vector3] | None = None
    _velocity = Vector3.zero
    _fall_speed = 0.0
    _PER_INSTANCE = (
        *CapsuleCollider._PER_INSTANCE,
        *("_ground", "_floor", "_surroundings", "_pinned", "_velocity", "_fall_speed", "_was_struck"),
    )

    def __init__(
        self,
        radius: float = 0.5,
        height: float = 2,
        center: VectorLike = (0, 0, 0),
        *,
        slope_limit: float = 45,
        skin: float = 0.01,
        layer_mask: int = -1,
        step_offset: float = 0,
        turn_with_ground: bool = False,
        push_force: float = 200,
    ) -> None:
        super().__init__(radius, height, center)
        self.slope_limit, self.skin, self.layer_mask = slope_limit, skin, layer_mask
        self.step_offset, self.turn_with_ground, self.push_force = step_offset, turn_with_ground, push_force

    @property
    def is_grounded(self) -> bool:
        """Whether the last move ended with something holding him up: a slope he can walk, or steep ones together."""
        return self._ground is not None

    @property
    def ground(self) -> Contact | None:
        """What it stands on."""
        return self._ground

    @property
    def velocity(self) -> Vector3:
        """How far the last move really went, over the clock's `delta_time`. Being carried or pushed is left out."""
        return self._velocity

    def move(self, motion: VectorLike) -> list[Contact]:
        """Moves as far as it can by a world offset, and returns what it ran into."""
        x, y, z = read.finite_vector(motion, "motion")
        if self._body is None:
            raise RuntimeError(f"the controller on {self.node.name!r} must be enabled and in a scene to move")
        walk, feeler = self._begin_walk(self._motions())
        start = walk.shift
        walk.stride(Vector3(x, 0, z), feeler.foot.y + start.y + self._floor if self.is_grounded else None)
        drop = min(math.hypot(x, z) * math.tan(math.radians(self.slope_limit)), feeler.radius)
        reach = max(drop, self.step_offset if x or z else 0) if self.is_grounded and y <= 0 else 0
        standing = walk.rise(y, reach)
        self._ground = None if standing is None else standing[0]
        self._floor = 0 if standing is None else standing[1] - feeler.foot.y - walk.shift.y
        seconds = self.scene.clock.delta_time
        if seconds:  # a pause leaves it as it was
            self._velocity = (walk.shift - start) / seconds
        self._end_walk(walk)
        if (x or z) and seconds and Collisions.of(self.scene).bodies:
            self._shove(Vector3(x, 0, z) / seconds, seconds)
        return walk.contacts

    def simple_move(self, velocity: VectorLike) -> list[Contact]:
        """Walks for this frame at a velocity, less its Y, and falls under the scene's gravity."""
        return self.move(simple_motion(self, velocity))

    # Unity's names

    isGrounded = ReadOnlyAlias[bool]("is_grounded")
    slopeLimit = Alias[float, float]("slope_limit", _any_slope)
    stepOffset = Alias[float, float]("step_offset", checks.clamped(0))
    skinWidth = Alias[float, float]("skin", _any_skin)
    collisionFlags = unity.character.collisionFlags
    Move = unity.character.Move
    SimpleMove = unity.character.SimpleMove

    def _shove(self, pace: Vector3, seconds: float) -> None:
        """He leans on what is within a step's walk, since a body that moves in steps is not touched every frame."""
        collisions, ground = Collisions.of(self.scene), None if self._ground is None else self._ground.collider
        reach = 2 * self.skin + min(pace.magnitude * self.scene.clock.fixed_delta_time, self.radius)
        near = self._feeler().touching(Vector3.zero, reach)
        for _, normal, collider in {id(each[2]): each for each in near}.values():
            body, way = collisions.body_above(collider.node), -normal.replace(y=0).normalized
            if body is not None and not body.is_kinematic and collider is not ground and normal.y < 0.7:
                lag = Vector3.dot(pace - body.velocity, way)
                if lag > 0 and Vector3.dot(pace, way) > 0:
                    body.add_force(way * min(lag * body.mass, self.push_force * seconds), "impulse")

    def _catch_up(self) -> None:
        """Keeps a rider on his lift, whichever of their scripts ran first."""
        motions = self._motions()
        if motions:
            self._end_walk(self._begin_walk(motions)[0])

    def _feeler(self) -> Feeler:
        if self._pinned is None:
            self._pinned = {}
        collisions = Collisions.of(self.scene)
        mask = self.layer_mask & ~collisions.ignored.get(self.node.layer, 0) & 0xFFFFFFFF
        return Feeler(collisions.world, self._body, self.skin, mask, self._pinned)

    def _motions(self) -> list[tuple[Collider, Vector3]]:
        """How far each solid near him has moved, at the place where he is."""
        if self._surroundings is None:
            return []
        parent, in_parent, spots, _ = self._surroundings
        if parent is not self.node.parent or Vector3.distance(self.node.local_position, in_parent) > self.height:
            self._surroundings = self._pinned = None  # he was teleported
            return []
        here = in_parent if parent is None else parent.transform_point(in_parent)
        scene, slack = self._live_in, 1e-9 * (1 + here.magnitude)
        motions = [
            (solid, solid.node.transform_point(spot) - here)
            for solid, spot in spots
            if solid._live_in is scene and id(solid) not in self._ignores
        ]
        return [(solid, motion) for solid, motion in motions if motion.magnitude > slack or self._spins(solid)]

    def _spins(self, solid: Collider) -> bool:
        """Whether this is ground that has turned beneath him, and that he turns with."""
        was = None if self._surroundings is None else self._surroundings.ground_turn
        stands_on_it = self._ground is not None and self._ground.collider is solid
        return was is not None and stands_on_it and Quaternion.angle(was, self._turn_of(solid)) > 1e-9

    def _turn_of(self, solid: Collider) -> Quaternion:
        parent = self.node.parent
        return solid.node.rotation if parent is None else parent.rotation.inverse * solid.node.rotation

    def _begin_walk(self, motions: list[tuple[Collider, Vector3]]) -> tuple[Walk, Feeler]:
        """First he goes with what has moved."""
        ground = None if self._ground is None else self._ground.collider
        if ground is not None and self._surroundings is not None and any(solid is ground for solid, _ in motions):
            self._turn_with(ground, self._surroundings.ground_turn)
        feeler = self._feeler()
        walk = Walk(feeler, self.skin, self.slope_limit, self.step_offset)
        for solid, motion in motions:
            if solid is ground and self._ground is not None:  # it has already moved, so it must not block this
                walk.contacts += walk.slide(motion, ground)
                feeler.pinned.setdefault(id(solid), self._ground.normal)
        for solid, motion in motions:
            if solid is not ground and motion.magnitude <= self._reach(feeler):  # further than that, it was teleported
                before = walk.shift
                walk.give_way_to(solid, motion)
                if walk.shift is not before and self._is_hurled(solid):
                    self._was_struck = True
        walk.push_out()
        return walk, feeler

    def _is_hurled(self, solid: Collider) -> bool:
        """Whether it is on a free body that would cross his skin within a step."""
        body, seconds = Collisions.of(self.scene).body_above(solid.node), self.scene.clock.fixed_delta_time
        return body is not None and not body.is_kinematic and body.velocity.magnitude * seconds > 4 * self.skin

    def _turn_with(self, ground: Collider, was: Quaternion | None) -> None:
        if was is not None:
            turn, parent = self._turn_of(ground) * was.inverse, self.node.parent
            if parent is not None:
                turn = parent.rotation * turn * parent.rotation.inverse
            self.node.rotate(0, math.degrees(2 * math.atan2(turn.y, turn.w)), 0, None)

    def _reach(self, feeler: Feeler) -> float:
        return feeler.radius * max(self.height / self.radius, 4)

    def _end_walk(self, walk: Walk) -> None:
        node = self.node
        if abs(walk.shift) > 0:
            node.position += walk.shift
        feeler, here = self._feeler(), node.position
        spots = [(solid, solid.node.inverse_transform_point(here)) for solid in feeler.neighbours(self._reach(feeler))]
        # A solid scaled flat has no such spot. Other characters stop short of him, so they never push.
        spots = [(solid, spot) for solid, spot in spots if solid.node.transform_point(spot) == here]
        ground = None if self._ground is None else self._ground.collider
        spots = [
            (solid, spot) for solid, spot in spots if solid is ground or not isinstance(solid, CharacterController)
        ]
        turn = self._turn_of(ground) if self.turn_with_ground and ground is not None and ground else None
        self._surroundings = _Surroundings(node.parent, node.local_position, spots, turn)

    def _edited(self) -> None:
        if self._axis != "y":
            self._axis = "y"
            warn("a CharacterController is always upright, so its axis is ignored")
        super()._edited()

    def _join(self, scene: Scene) -> None:
        super()._join(scene)
        Collisions.of(scene).riders[id(self)] = self

    def _leave(self, scene: Scene) -> None:
        del Collisions.of(scene).riders[id(self)]
        self._surroundings = self._pinned = None
        super()._leave(scene)


def simple_motion(controller: CharacterController, velocity: VectorLike) -> Vector3:
    """The offset for one frame of `simple_move`, which it counts as having fallen."""
    (x, _, z), scene = read.finite_vector(velocity, "the velocity"), controller.scene
    fallen = 0.0 if controller.is_grounded else controller._fall_speed
    controller._fall_speed = fallen + scene.gravity.y * scene.clock.delta_time
    return Vector3(x, controller._fall_speed, z) * scene.clock.delta_time
