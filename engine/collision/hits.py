"""What Unity's scripts are told of a character's move."""

from enum import IntFlag
from typing import Any, NamedTuple

from engine.collision.colliders import Collider
from engine.math import Vector3
from engine.scene.open_types import AnyNode


class CollisionFlags(IntFlag):
    """Which parts of the capsule touched something. `None_` is C#'s `None`."""

    None_ = 0
    Sides = CollidedSides = 1
    Above = CollidedAbove = 2
    Below = CollidedBelow = 4


class ControllerColliderHit(NamedTuple):
    """Something that `controller` ran into."""

    controller: Any
    collider: Collider
    point: Vector3
    normal: Vector3
    moveDirection: Vector3
    moveLength: float

    @property
    def gameObject(self) -> AnyNode:
        return self.collider.node

    @property
    def transform(self) -> AnyNode:
        return self.collider.node

    @property
    def rigidbody(self) -> Any:
        return self.collider.attached_rigidbody
