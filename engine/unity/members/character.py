"""Unity's `CharacterController`."""

import math

from engine.collision import CharacterController, Contact
from engine.collision.character import simple_motion
from engine.collision.meetings import script_links
from engine.internal.cloning import CopiesItself, Twins
from engine.internal.usage import warn
from engine.math import Vector3, VectorLike, read
from engine.unity.hits import CollisionFlags, ControllerColliderHit
from engine.unity.members._properties import read_only

_HOOK = "on_controller_collider_hit"


class _LastMove(CopiesItself):
    """What Unity's methods remember of a controller. A clone starts afresh."""

    flags = CollisionFlags.None_

    def _for_clone(self, twins: Twins) -> "_LastMove":
        return _LastMove()


def _last_move(controller: CharacterController) -> _LastMove:
    last: _LastMove = vars(controller).setdefault("_last_move", _LastMove())
    return last


def _collision_flags(self: CharacterController) -> CollisionFlags:
    return _last_move(self).flags


collisionFlags: "read_only[CollisionFlags]" = read_only(_collision_flags)


def Move(self: CharacterController, motion: VectorLike) -> CollisionFlags:
    """`move`, which then tells the node's `OnControllerColliderHit` of each thing touched, the ground too."""
    way, last = Vector3(read.finite_vector(motion, "motion")), _last_move(self)
    if self._link is not None:
        self._link.sync()  # a script that awakes with it may get here before it has been told of its scene
    if self and self._live_in is None:
        warn(f"the CharacterController of {self.node.name!r} is not active, so Move has no effect")
        return CollisionFlags.None_
    contacts = [*self.move(way), *([] if self.ground is None else [self.ground])]
    last.flags = CollisionFlags.None_
    for contact in contacts:
        last.flags |= _side(self, contact)
    for collider, normal in {id(each.collider): each for each in contacts}.values():
        for link in script_links(self.node):
            if _HOOK in link.script().__hooks__.events and self._live_in is not None:
                hit = ControllerColliderHit(self, collider, _spot(self, normal), normal, way.normalized, abs(way))
                link.send(_HOOK, (hit,))
    return last.flags


def SimpleMove(self: CharacterController, speed: VectorLike) -> bool:
    """Walks at a velocity, less its Y, under the scene's gravity. Says whether it is on the ground."""
    self.Move(simple_motion(self, speed))
    return self.is_grounded


def _side(controller: CharacterController, contact: Contact) -> CollisionFlags:
    if contact is controller.ground or contact.normal.y > 0.7:
        return CollisionFlags.Below
    return CollisionFlags.Above if contact.normal.y < -0.7 else CollisionFlags.Sides


def _spot(controller: CharacterController, normal: Vector3) -> Vector3:
    """Where a surface with this normal touches it."""
    box = controller.bounds
    radius = box.extents.x
    end = 0.0 if abs(normal.y) < 1e-6 else math.copysign(box.extents.y - radius, normal.y)
    return box.center - Vector3.up * end - normal * (radius + controller.skin)
