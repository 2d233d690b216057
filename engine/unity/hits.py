"""What Unity's scripts are told of a cast, and of a character's move."""

from enum import IntFlag
from typing import Any, NamedTuple

from engine.collision import CharacterController, Collider, RaycastHit
from engine.math import Vector3
from engine.physics import Rigidbody
from engine.world import SceneNode


class _Hit(RaycastHit):
    __slots__ = ()

    @property
    def transform(self) -> SceneNode:
        """Its rigid body's node, if it has one."""
        body = self.rigidbody
        return self.node if body is None else body.node


def unity_hit(hit: RaycastHit | None) -> Any:
    return None if hit is None else _Hit(*hit)


class CollisionFlags(IntFlag):
    """Which parts of the capsule touched something. `None_` is C#'s `None`."""

    None_ = 0
    Sides = CollidedSides = 1
    Above = CollidedAbove = 2
    Below = CollidedBelow = 4


class ControllerColliderHit(NamedTuple):
    """Something that `controller` ran into."""

    controller: CharacterController
    collider: Collider
    point: Vector3
    normal: Vector3
    moveDirection: Vector3
    moveLength: float

    @property
    def gameObject(self) -> SceneNode:
        return self.collider.node

    @property
    def transform(self) -> SceneNode:
        return self.collider.node

    @property
    def rigidbody(self) -> Rigidbody | Any:
        return self.collider.attached_rigidbody
