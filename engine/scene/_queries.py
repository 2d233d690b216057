"""The questions a scene answers about space. `engine.collision` plugs in the colliders' side."""

import math
import operator
from typing import TYPE_CHECKING, Any, NamedTuple

from engine.math import Quaternion, Ray, RotationLike, Vector3, VectorLike
from engine.math import _read as read
from engine.scene.scene_node import SceneNode, check_layer

if TYPE_CHECKING:
    from engine.collision.colliders import Collider

ALL_LAYERS = -1


def layer_mask(*layers: int) -> int:
    """The mask that picks these layers; `~layer_mask(3)` picks all but one."""
    return sum({1 << check_layer(layer, "a layer") for layer in layers})


class RaycastHit(NamedTuple):
    """Where a ray met a collider. The normal is of unit length and faces the ray."""

    node: SceneNode
    point: Vector3
    normal: Vector3
    distance: float
    collider: "Collider"


def _mask(value: int) -> int:
    return operator.index(value) & 0xFFFFFFFF


class Queries:
    __slots__ = ("_colliders",)
    _colliders: Any  # made by the first collider to join

    def _cast(
        self, origin: Any, direction: Any, max_distance: float, mask: int, triggers: bool, nearest: bool
    ) -> list[RaycastHit]:
        if isinstance(origin, Ray):
            ray, max_distance = origin, max_distance if direction is None else direction
        else:
            ray = Ray(origin, direction)
        if read.not_nan(max_distance, "max_distance") < 0:
            raise ValueError(f"max_distance must not be negative, but is {max_distance}")
        layers = _mask(mask)
        if self._colliders is None:
            return []
        hits = self._colliders.raycast(ray.origin, ray.direction, max_distance, layers, bool(triggers), nearest)
        return [RaycastHit(c.node, ray.get_point(far), Vector3(normal), far, c) for far, _, normal, c in hits]

    def raycast(
        self,
        origin: VectorLike | Ray,
        direction: VectorLike | float | None = None,
        max_distance: float = math.inf,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> RaycastHit | None:
        """The nearest collider along a ray, given as an origin and direction or as a `Ray`.

        A box, sphere or capsule that the ray starts inside is not hit. Meshes are hit from both sides.
        """
        return next(iter(self._cast(origin, direction, max_distance, layer_mask, triggers, True)), None)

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
        return self._cast(origin, direction, max_distance, layer_mask, triggers, False)

    def overlap_sphere(
        self, center: VectorLike, radius: float, layer_mask: int = ALL_LAYERS, *, triggers: bool = True
    ) -> "list[Collider]":
        """The colliders that touch a sphere, in the order they joined the scene."""
        point = read.finite_vector(center, "center")
        return self.overlap_capsule(point, point, radius, layer_mask, triggers=triggers)

    def overlap_capsule(
        self, start: VectorLike, end: VectorLike, radius: float, layer_mask: int = ALL_LAYERS, *, triggers: bool = True
    ) -> "list[Collider]":
        """The colliders within `radius` of a line segment."""
        ends = read.finite_vector(start, "start"), read.finite_vector(end, "end")
        query = (*ends, read.not_negative(radius, "radius"), _mask(layer_mask), bool(triggers))
        return [] if self._colliders is None else self._colliders.overlap_capsule(*query)

    def overlap_box(
        self,
        center: VectorLike,
        half_extents: VectorLike | float,
        rotation: RotationLike = Quaternion.identity,
        layer_mask: int = ALL_LAYERS,
        *,
        triggers: bool = True,
    ) -> "list[Collider]":
        """The colliders that touch a box."""
        half = read.scale(half_extents, "half_extents")
        if min(half) < 0:
            raise ValueError(f"half_extents must not be negative, but is {half}")
        pose = read.finite_vector(center, "center"), read.rotation(rotation, "rotation")
        query = (*pose, half, _mask(layer_mask), bool(triggers))
        return [] if self._colliders is None else self._colliders.overlap_box(*query)
