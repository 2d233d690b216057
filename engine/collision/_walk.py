"""One move of a character: a shift from where he stands, built up from sweeps so that it crosses no solid."""

import itertools
import math
from typing import NamedTuple

from engine.collision._feeler import Feeler
from engine.collision.colliders import Collider
from engine.math import Vector3

_MOST_WAYS_OUT = 16  # each is a sweep, and a dense mesh would offer one for every triangle


class Contact(NamedTuple):
    """Something that a move ran into, and its surface's normal."""

    collider: Collider
    normal: Vector3


def _allowed(motion: Vector3, normals: list[Vector3]) -> Vector3:
    """The nearest motion that goes into none of these surfaces: along one, along a crease, or none at all."""
    options = [motion, *(Vector3.project_on_plane(motion, normal) for normal in normals)]
    for a, b in itertools.combinations(normals, 2):
        crease = Vector3.cross(a, b)
        if crease.sqr_magnitude > 1e-14:
            options.append(crease * (Vector3.dot(motion, crease) / crease.sqr_magnitude))
    slack = -1e-10 * motion.magnitude
    free = (option for option in options if all(Vector3.dot(option, normal) >= slack for normal in normals))
    return max(free, key=abs, default=Vector3.zero)


class Walk:
    def __init__(self, feeler: Feeler, skin: float, slope_limit: float, step_offset: float) -> None:
        self._feeler, self._skin, self._step_offset = feeler, skin, step_offset
        self._slope = math.radians(slope_limit)
        self.shift = Vector3.zero
        self.contacts: list[Contact] = []

    def _walkable(self, normal: Vector3) -> bool:
        return normal.y >= math.cos(self._slope) - 1e-6

    def _advance(self, motion: Vector3, ignored: Collider | None = None) -> tuple[float, Contact | None]:
        fraction, normal, collider = self._feeler.sweep(self.shift, motion, None, ignored)
        self.shift += motion * fraction
        return fraction, None if collider is None else Contact(collider, normal)

    def slide(self, motion: Vector3, ignored: Collider | None = None, *, climbs: bool = False) -> list[Contact]:
        """Goes as far as it can. Unless it `climbs`, what is too steep to walk up is a wall."""
        wish, falling = motion, motion.x == motion.z == 0 and motion.y < 0
        met: list[Contact] = []
        normals: list[Vector3] = []
        for _ in range(8):
            if motion.sqr_magnitude < 1e-18:
                break
            fraction, contact = self._advance(motion, ignored)
            if contact is None:
                break
            met.append(contact)
            normal = contact.normal
            if falling and (self._walkable(normal) or self.support() is not None):
                break
            normals.append(normal)
            if not (falling or climbs or self._walkable(normal)) and normal.y > 0:
                normals.append(normal.replace(y=0).normalized)
            wish *= 1 - fraction
            motion = _allowed(wish, normals)
        return met

    # What holds him up

    def _point_of(self, normal: Vector3, distance: float) -> Vector3:
        """Where a contact with the lower cap is."""
        radius = self._feeler.radius
        return self._feeler.foot + self.shift + Vector3.up * radius - normal * (radius + distance)

    def _is_edge_of_a_step(self, distance: float, normal: Vector3, collider: Collider) -> bool:
        """A step's edge is met at a steep angle, though its top is flat."""
        if self._step_offset == 0 or normal.y < 1e-3:
            return False
        point, margin = self._point_of(normal, distance), 4 * self._skin
        if point.y - (self._feeler.foot.y + self.shift.y) > self._step_offset + 2 * self._skin:
            return False
        above = point - normal.replace(y=0).normalized * self._skin + Vector3.up * margin
        top = self._feeler.surface_below(above, 2 * margin, collider)
        return top is not None and self._walkable(top[1])

    def support(self) -> tuple[Contact, float] | None:
        """What he stands on, and the height at which he touches it. Steep faces can hold him up between them."""
        near = sorted(self._feeler.touching(self.shift, 2 * self._skin), key=lambda each: -each[1].y)
        if not near or near[0][1].y <= 1e-6:
            return None
        holding = next((each for each in near if self._walkable(each[1]) or self._is_edge_of_a_step(*each)), None)
        if holding is None:
            normals = list({tuple(round(n, 6) for n in normal): normal for _, normal, _ in near}.values())
            if _allowed(Vector3.down, normals[:12]).magnitude > math.sin(self._slope) + 1e-6:
                return None
        distance, normal, collider = holding or near[0]
        return Contact(collider, normal), self._point_of(normal, distance).y

    # The parts of a move

    def give_way_to(self, collider: Collider, motion: Vector3) -> None:
        """Is pushed by a solid that has moved, however far it went in one frame."""
        relative = self.shift - motion  # his own path, as the solid saw it
        fraction, normal, met = self._feeler.sweep(motion, relative, collider)
        if met is not None:
            self._feeler.pinned.setdefault(id(collider), normal)
            self._push(normal, -Vector3.dot(relative, normal) * (1 - fraction), collider)

    def _push(self, normal: Vector3, depth: float, ignored: Collider | None = None) -> None:
        self.slide((Vector3.up / normal.y if self._walkable(normal) else normal) * depth, ignored, climbs=True)

    def push_out(self) -> None:
        """Out of whatever overlaps him, as far as the other solids allow. What is left stays pinned."""
        pinned = self._feeler.pinned
        for attempt in range(9):
            near = sorted(self._feeler.touching(self.shift, self._skin / 2), key=lambda each: each[0])
            pressing = {id(collider): normal for distance, normal, collider in reversed(near) if distance < 0}
            pinned.clear()
            pinned.update(pressing)
            before = self.shift
            for distance, normal, _ in near[:_MOST_WAYS_OUT] if attempt < 8 else ():
                self._push(normal, self._skin - distance)
                if (self.shift - before).magnitude > 1e-7:
                    break
            else:
                return

    def stride(self, motion: Vector3, floor: float | None) -> None:
        """Moves level. If that is blocked and he stands at the height `floor`, he tries it as steps up."""
        start = self.shift
        met = self.slide(motion)
        if self._step_offset > 0 and floor is not None and not all(self._walkable(each.normal) for each in met):
            parts = min(math.ceil(5 * motion.magnitude / self._feeler.radius), 16)  # short enough to take one stair
            self.shift, met = start, []
            for _ in range(parts):
                bumps, floor = self._step(motion / parts, floor)
                met += [each for each in bumps if all(each.collider is not other.collider for other in met)]
        self.contacts += met

    def _step(self, motion: Vector3, floor: float) -> tuple[list[Contact], float]:
        start = self.shift
        met = self.slide(motion)
        if not all(self._walkable(each.normal) for each in met):
            level, self.shift = self.shift, start
            self._advance(Vector3.up * self._step_offset)
            rise, met_above = self.shift.y - start.y, self.slide(motion)
            self._advance(Vector3.down * (rise + 2 * self._skin))
            landing = self.support()
            gain = Vector3.dot(self.shift - level, motion)
            if landing is not None and landing[1] - floor <= self._step_offset + 1e-6 and gain > 1e-9 * abs(motion):
                return met_above, landing[1]
            self.shift = level
        landing = self.support()
        return met, floor if landing is None else landing[1]

    def rise(self, height: float, reach: float) -> tuple[Contact, float] | None:
        """Moves up or down, and returns what he ends on. He reaches down so far for it, rather than hopping."""
        start = self.shift.y
        met = self.slide(Vector3(0, height, 0))
        self.contacts += met
        if height > 0 and self.shift.y > start + 1e-9:
            return None
        hovering = self.shift
        _, below = self._advance(Vector3.down * (2 * self._skin + reach))
        ground = None if below is None else self.support()
        if ground is None:
            self.shift = hovering
            if height < 0 and met and start - hovering.y < -1e-3 * height:  # wedged, however the faces lie
                best = max(met, key=lambda each: each.normal.y)
                return best, self._point_of(best.normal, self._skin).y
        return ground
