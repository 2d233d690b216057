"""The questions that a scene answers about its colliders."""

import math
import operator
from typing import Any, NamedTuple

from engine.collision._casts import cast_ball, cast_rounded
from engine.collision._world import World
from engine.collision.colliders import Collider
from engine.collision.system import Collisions
from engine.internal import checks
from engine.internal.usage import warn
from engine.internal.user_types import Rigidbody, SceneNode
from engine.math import Quaternion, Ray, RotationLike, VectorLike, read
from engine.math.kernels import vec
from engine.math.vector3 import Vector3
from engine.scene import SceneCore

ALL_LAYERS = -1
_BITS = tuple(
    operator.lshift(1, layer) for layer in range(32)
)  # compiled, a shift would be of a C int, which 31 overflows


def layer_mask(*layers: int) -> int:
    """The mask that picks these layers; `~layer_mask(3)` picks all but one."""
    return sum({_BITS[checks.layer(layer, "a layer")] for layer in layers})


class RaycastHit(NamedTuple):
    """Where a ray met a collider. The normal is of unit length and faces the ray."""

    node: SceneNode
    point: Vector3
    normal: Vector3
    distance: float
    collider: Collider

    @property
    def transform(self) -> SceneNode:
        """The same as `node`."""
        return self.node

    @property
    def rigidbody(self) -> Rigidbody | Any:
        """The `Rigidbody` that the collider is part of, or None."""
        return self.collider.attached_rigidbody


def _mask(value: int) -> int:
    if not isinstance(value, int) and not hasattr(value, "__index__"):
        raise TypeError(f"layer_mask must be a whole number, such as layer_mask(2, 3), not {type(value).__name__}")
    return operator.index(value) & 0xFFFFFFFF


def _world_of(scene: Any) -> World | None:
    """None until the first collider joins."""
    collisions = Collisions.existing(scene)
    return None if collisions is None else collisions.world


def _cast(scene: Any, origin: Any, direction: Any, limit: Any, mask: Any, triggers: bool, nearest: bool) -> list[Any]:
    if isinstance(origin, Ray):
        if direction is not None:  # with a ray, what follows it comes one place early
            if limit != math.inf and mask == ALL_LAYERS and hasattr(limit, "__index__"):
                mask = limit
            elif limit != math.inf:
                warn(f"after a Ray come max_distance and layer_mask, so {limit!r} is one too many, and is ignored")
            limit = direction
        origin, direction = origin.origin, origin.direction
    start, step = read.finite_vector(origin, "the ray's origin"), read.direction(direction, "the ray's direction")
    if checks.not_nan(limit, "max_distance") < 0:
        raise ValueError(f"max_distance must not be negative, but is {limit}")
    layers, world, hits = _mask(mask), _world_of(scene), []
    if world is not None:
        for far, _, normal, collider in world.raycast(start, step, limit, layers, triggers, nearest):
            point = Vector3._of(vec.add_times(start, step, far))
            hits.append(tuple.__new__(RaycastHit, (collider._node, point, Vector3._of(normal), far, collider)))
    return hits


def _half_extents(value: Any) -> Any:
    half = read.scale(value, "half_extents")
    if min(half) < 0:
        raise ValueError(f"half_extents must not be negative, but is {half}")
    return half


def _cast_shape(scene: Any, shape: Any, direction: Any, limit: Any, mask: Any, triggers: Any) -> RaycastHit | None:
    """The shape is a box grown by a radius: (centre, rotation, half extents, radius)."""
    (centre, turn, half, radius), step = shape, read.direction(direction, "direction")
    if checks.not_nan(limit, "max_distance") < 0:
        raise ValueError(f"max_distance must not be negative, but is {limit}")
    layers, world = _mask(mask), _world_of(scene)
    hit = None if world is None else cast_rounded(world, centre, turn, half, radius, step, limit, layers, triggers)
    if hit is None:
        return None
    distance, point, normal, collider = hit
    return RaycastHit(collider._node, Vector3(point), Vector3(normal), distance, collider)


class Queries(SceneCore):
    __slots__ = ()

    def raycast(
        self,
        origin: VectorLike | Ray,
        direction: VectorLike | float | None = None,
        max_distance: float = math.inf,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> RaycastHit | None:
        """The nearest collider along a ray, given as an origin and direction or as `raycast(ray, 100, mask)`.

        A box, sphere or capsule that the ray starts inside is not hit. Meshes are hit from both sides.
        """
        hits = _cast(self, origin, direction, max_distance, layer_mask, bool(triggers), True)
        return hits[0] if hits else None

    def raycast_all(
        self,
        origin: VectorLike | Ray,
        direction: VectorLike | float | None = None,
        max_distance: float = math.inf,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> list[RaycastHit]:
        """One hit for each collider along the ray, nearest first."""
        return _cast(self, origin, direction, max_distance, layer_mask, bool(triggers), False)

    def linecast(
        self, start: VectorLike, end: VectorLike, layer_mask: int = ALL_LAYERS, *, triggers: bool = True
    ) -> RaycastHit | None:
        """The first collider on the way from one point to another."""
        origin = Vector3(read.finite_vector(start, "start"))
        way = Vector3(read.finite_vector(end, "end")) - origin
        length = way.magnitude
        hits = _cast(self, origin, way if length else Vector3.up, length, layer_mask, bool(triggers), True)
        return hits[0] if hits and length else None

    def sphere_cast(
        self,
        origin: VectorLike,
        radius: float,
        direction: VectorLike,
        max_distance: float = math.inf,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> RaycastHit | None:
        """The first collider that a moving ball meets, less those it starts in. `distance` is how far the ball went."""
        if checks.not_negative(radius, "radius") == 0:
            return self.raycast(origin, direction, max_distance, layer_mask, triggers=triggers)
        start, step = read.finite_vector(origin, "origin"), read.direction(direction, "direction")
        if checks.not_nan(max_distance, "max_distance") < 0:
            raise ValueError(f"max_distance must not be negative, but is {max_distance}")
        layers, world = _mask(layer_mask), _world_of(self)
        hit = None if world is None else cast_ball(world, start, step, radius, max_distance, layers, bool(triggers))
        if hit is None:
            return None
        distance, _, normal, collider = hit
        point = Vector3(start) + Vector3(step) * distance - Vector3(normal) * radius
        return RaycastHit(collider._node, point, Vector3(normal), distance, collider)

    def box_cast(
        self,
        center: VectorLike,
        half_extents: VectorLike | float,
        direction: VectorLike,
        rotation: RotationLike = Quaternion.identity,
        max_distance: float = math.inf,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> RaycastHit | None:
        """`sphere_cast`, with a box. Where a whole edge or face touches, `point` is near the middle of it."""
        middle, turn = read.finite_vector(center, "center"), read.rotation(rotation, "rotation")
        box = middle, turn, _half_extents(half_extents), 0.0
        return _cast_shape(self, box, direction, max_distance, layer_mask, bool(triggers))

    def capsule_cast(
        self,
        start: VectorLike,
        end: VectorLike,
        radius: float,
        direction: VectorLike,
        max_distance: float = math.inf,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> RaycastHit | None:
        """`sphere_cast`, with a capsule. `start` and `end` are the centres of its two round ends."""
        a, b = Vector3(read.finite_vector(start, "start")), Vector3(read.finite_vector(end, "end"))
        half = b / 2 - a / 2
        turn = Quaternion.from_to_rotation(Vector3.up, half) if abs(half) else Quaternion.identity
        capsule = tuple(a + half), tuple(turn), (0.0, abs(half), 0.0), checks.not_negative(radius, "radius")
        return _cast_shape(self, capsule, direction, max_distance, layer_mask, bool(triggers))

    def ignore_layer_collision(self, a: int, b: int, ignore: bool = True) -> None:
        """Has the bodies, triggers and characters of two layers pass through each other. Queries go by their masks."""
        a, b, ignore = checks.layer(a, "a layer"), checks.layer(b, "a layer"), checks.flag(ignore, "ignore")
        collisions = Collisions.of(self)
        for own, other in ((a, b), (b, a)):
            mask = collisions.ignored.get(own, 0)
            collisions.ignored[own] = mask | _BITS[other] if ignore else mask & ~_BITS[other]

    def ignores_layer_collision(self, a: int, b: int) -> bool:
        """Whether `ignore_layer_collision` has these two layers pass through each other."""
        own, other, collisions = checks.layer(a, "a layer"), checks.layer(b, "a layer"), Collisions.existing(self)
        return collisions is not None and collisions.ignored.get(own, 0) & _BITS[other] != 0

    def overlap_sphere(
        self, center: VectorLike, radius: float, layer_mask: int = ALL_LAYERS, *, triggers: bool = True
    ) -> list[Collider]:
        """The colliders that touch a sphere, in the order they joined the scene."""
        point = read.finite_vector(center, "center")
        return self.overlap_capsule(point, point, radius, layer_mask, triggers=triggers)

    def overlap_capsule(
        self, start: VectorLike, end: VectorLike, radius: float, layer_mask: int = ALL_LAYERS, *, triggers: bool = True
    ) -> list[Collider]:
        """The colliders within `radius` of a line segment."""
        a, b = read.finite_vector(start, "start"), read.finite_vector(end, "end")
        reach, layers, world = checks.not_negative(radius, "radius"), _mask(layer_mask), _world_of(self)
        return [] if world is None else world.overlap_capsule(a, b, reach, layers, bool(triggers))

    def overlap_box(
        self,
        center: VectorLike,
        half_extents: VectorLike | float,
        rotation: RotationLike = Quaternion.identity,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> list[Collider]:
        """The colliders that touch a box."""
        half = _half_extents(half_extents)
        middle, turn = read.finite_vector(center, "center"), read.rotation(rotation, "rotation")
        layers, world = _mask(layer_mask), _world_of(self)
        return [] if world is None else world.overlap_box(middle, turn, half, layers, bool(triggers))
