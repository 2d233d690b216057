"""A capsule that walks among colliders."""

import math
import operator
from typing import Any, NamedTuple

from engine.collision.colliders import CapsuleCollider, Collider
from engine.collision.system import Collisions
from engine.internal import checks
from engine.internal.checks import Checked
from engine.math import Vector3, VectorLike, read
from engine.transform import Transform


def _slope(angle: float, what: str) -> float:
    if not 0 <= checks.finite(angle, what) < 90:
        raise ValueError(f"{what} must be from 0 to under 90 degrees, not {angle}")
    return float(angle)


def _mask(value: int, what: str) -> int:
    return operator.index(value)


class Contact(NamedTuple):
    """Something that a move ran into, and its surface's normal."""

    collider: Collider
    normal: Vector3


class _Footing(NamedTuple):
    """One spot, in the ground's space and in the parent's. If the two come apart, the ground has moved."""

    ground: Transform
    on_ground: Vector3
    parent: Transform | None
    in_parent: Vector3


class CharacterController(CapsuleCollider):
    """An upright capsule that `move` slides along walls and over slopes, at any speed.

    It has no gravity of its own. It is carried by its parent, and by whatever it stands on. It keeps
    `skin` away from the solid colliders in `layer_mask`, and grows with its node's largest scale.
    """

    slope_limit = Checked(_slope)
    skin = Checked(checks.positive)
    layer_mask = Checked(_mask)
    _upright = True
    _ground: Contact | None = None
    _footing: _Footing | None = None
    _PER_INSTANCE = (*CapsuleCollider._PER_INSTANCE, "_ground", "_footing")

    def __init__(
        self,
        radius: float = 0.5,
        height: float = 2,
        center: VectorLike = (0, 0, 0),
        *,
        slope_limit: float = 45,
        skin: float = 0.01,
        layer_mask: int = -1,
    ) -> None:
        super().__init__(radius, height, center)
        self.slope_limit, self.skin, self.layer_mask = slope_limit, skin, layer_mask

    @property
    def is_grounded(self) -> bool:
        """Whether the last move ended on a slope no steeper than `slope_limit`."""
        return self._ground is not None

    @property
    def ground(self) -> Contact | None:
        """What it stands on."""
        return self._ground

    def move(self, motion: VectorLike) -> list[Contact]:
        """Moves as far as it can by a world offset, and returns what it ran into."""
        x, y, z = read.finite_vector(motion, "motion")
        if self._body is None:
            raise RuntimeError(f"the controller on {self.node.name!r} must be enabled and in a scene to move")
        contacts: list[Contact] = []
        shift = Vector3.zero
        carried = self._carried()
        if carried != Vector3.zero:  # the ground has already moved, so it must not block this part
            shift = self._slide(shift, carried, contacts, ignoring=self._ground)
        shift = self._push_out(shift)
        shift = self._slide(shift, Vector3(x, 0, z), contacts)
        shift = self._slide(shift, Vector3(0, y, 0), contacts)

        # Walking downhill, reach for the ground rather than hopping.
        drop = math.hypot(x, z) * math.tan(math.radians(self.slope_limit)) if self.is_grounded else 0.0
        probe = Vector3.down * (2 * self.skin + min(drop, self.radius))
        fraction, below = self._sweep(shift, probe)
        self._ground = below if y <= 0 and below is not None and self._walkable(below.normal) else None
        if self._ground is not None:
            shift += probe * fraction
        self.node.position += shift
        self._remember_footing()
        return contacts

    def _walkable(self, normal: Vector3) -> bool:
        return normal.y >= math.cos(math.radians(self.slope_limit)) - 1e-6

    def _sweep(self, shift: Vector3, motion: Vector3, ignoring: Contact | None = None) -> tuple[float, Contact | None]:
        query: Any = (
            tuple(shift),
            tuple(motion),
            self.skin,
            self.layer_mask & 0xFFFFFFFF,
            ignoring and ignoring.collider,
        )
        fraction, normal, collider = self.scene.system(Collisions).world.sweep(self._body, *query)
        return fraction, None if collider is None else Contact(collider, Vector3(normal))

    def _push_out(self, shift: Vector3) -> Vector3:
        """Out of anything that has moved into it."""
        for _ in range(8):
            query: Any = (tuple(shift), self.skin / 2, self.layer_mask & 0xFFFFFFFF)
            distance, normal, collider = self.scene.system(Collisions).world.deepest(self._body, *query)
            if collider is None:
                break
            away = Vector3(normal)
            shift += (Vector3.up / away.y if self._walkable(away) else away) * (self.skin - distance)
        return shift

    def _slide(
        self, shift: Vector3, motion: Vector3, contacts: list[Contact], ignoring: Contact | None = None
    ) -> Vector3:
        wish, falling, previous = motion, motion.x == motion.z == 0 and motion.y < 0, None
        for _ in range(6):
            if motion.sqr_magnitude < 1e-18:
                break
            fraction, contact = self._sweep(shift, motion, ignoring)
            shift += motion * fraction
            if contact is None:
                break
            contacts.append(contact)
            normal = contact.normal
            if falling and self._walkable(normal):
                break
            if not falling and not self._walkable(normal) and normal.y > 0:
                normal = normal.replace(y=0).normalized  # too steep to climb, so a wall
            rest = motion * (1 - fraction)
            motion = Vector3.project_on_plane(rest, normal)
            if previous is not None and Vector3.dot(motion, previous) < -1e-12:
                motion = Vector3.project(rest, Vector3.cross(previous, normal))  # along the crease of the two
            if Vector3.dot(motion, wish) <= 0:
                break
            previous = normal
        return shift

    def _carried(self) -> Vector3:
        if self._footing is None:
            return Vector3.zero
        ground, on_ground, parent, in_parent = self._footing
        if not ground or parent is not self.node.parent:
            return Vector3.zero
        if Vector3.distance(self.node.local_position, in_parent) > self.height:  # it was teleported
            return Vector3.zero
        return ground.transform_point(on_ground) - (parent.transform_point(in_parent) if parent else in_parent)

    def _remember_footing(self) -> None:
        self._footing = None
        if self._ground is not None:
            node, ground = self.node, self._ground.collider.node
            on_ground = ground.inverse_transform_point(node.position)
            if ground.transform_point(on_ground) == node.position:  # not so on ground scaled flat
                self._footing = _Footing(ground, on_ground, node.parent, node.local_position)
