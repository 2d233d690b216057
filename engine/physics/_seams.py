"""Makes one surface of tiles whose faces are flush.

Rapier meets each tile alone, so a body that has sunk in by a hair runs into the next one's edge. Where another tile
carries the face on past that edge, the contact is turned into one with the face.
"""

import math
import weakref
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from engine.collision import placement
from engine.math import Quaternion, Vector3
from engine.math.types import Floats
from engine.physics._faces import FLUSH, Faces, faces_of
from engine.physics._part import Part

_PAST = 3 * FLUSH  # how far past an edge to look for the next tile, and so the widest crack that is bridged
_SUNK = 0.02  # a contact this near beneath a face is only the body's having sunk in
_NEAR = 0.01
_PARALLEL = 1 - 1e-6
_MOST_NEIGHBOURS = 32
_MENDED_STEPS = 16  # how long a contact that stays put is mended as before, with no new search
_SURVEY_STEPS = 5  # how often a kinematic tile looks for new neighbours

Frame = tuple[Floats, Floats]  # a rotation matrix and a position


def _frame(colliders: Any, part: Part) -> Frame:
    if part.tile.frame is not None:
        return part.tile.frame  # type: ignore[no-any-return]
    pose = colliders[part.handle].position
    x, y, z, w = pose.rotation.to_tuple()
    basis = Quaternion(x, y, z, w).normalized.to_basis()
    frame = np.array([tuple(axis) for axis in basis]).T, np.array(pose.translation.to_tuple())
    if part.body is None:
        part.tile.frame = frame
    return frame


def _lay_on_face(contact: Any, sign: int, up: Any, level: float, feet: list[Any]) -> tuple[Any, Any]:
    """Makes it a contact between some points of the mover and a plane, whose normal and a point it returns."""
    x, y, z = up
    contact.normal = x * sign, y * sign, z * sign
    for index, foot in enumerate(map(tuple, feet)):
        gap = foot[0] * x + foot[1] * y + foot[2] * z - level
        beneath = foot[0] - gap * x, foot[1] - gap * y, foot[2] - gap * z
        first, second = (beneath, foot)[::sign]
        contact.set_solver_contact(index, point=first, point2=second, dist=gap)
    return up, beneath


class Tile:
    """A static or kinematic part with flat faces. One that is `alone` has no seams, so Rapier need not ask about it."""

    def __init__(self, shape: Any) -> None:
        self._shape = shape
        self.moved()

    def moved(self) -> None:
        self.alone, self.next_survey = False, 0.0
        self.frame: Frame | None = None  # kept only for a static one
        self.top = (0.0, 0.0, 0.0)  # the normal of the face that was last stood on, in the world
        self.neighbours: dict[int, Part] | None = None  # None if they are too many to try in turn

    @cached_property
    def faces(self) -> Faces:
        return faces_of(self._shape)


class Seams:
    """Tiles are surveyed when first touched, so those that no body comes near cost nothing."""

    def __init__(self, simulation: Any) -> None:
        self._simulation = weakref.proxy(simulation)
        self._steps, self._up = 0, np.zeros(3)
        self._mended: dict[tuple[Any, Any], tuple[Any, ...]] = {}  # for a pair: its normal and place, and the face
        self.supports: dict[Any, list[tuple[Any, Any]]] = {}  # for a collider, a normal and point of each face it is on

    def begin_step(self, gravity: Vector3) -> None:
        self._steps, self._up, self.supports = self._steps + 1, -np.array(tuple(gravity.normalized)), {}
        if self._steps % _MENDED_STEPS == 0:
            self._mended.clear()

    def smooth(self, contact: Any, part: Part, mover: Part, sign: int) -> None:
        """`sign` is 1 if the tile is the contact's first collider, and -1 if it is the second."""
        tile, points = part.tile, contact.solver_contacts
        if tile.next_survey <= self._steps:
            self._survey(contact.colliders, part)
        if tile.alone or not points:
            return
        x, y, z = contact.normal.to_tuple()
        normal, top = (x * sign, y * sign, z * sign), tile.top
        place = (points[0].point if sign > 0 else points[0].point2).to_tuple()
        if normal[0] * top[0] + normal[1] * top[1] + normal[2] * top[2] > _PARALLEL:
            support: Any = top, place
        elif (last := self._mended.get((part.handle, mover.handle))) and math.dist(last[0], (*normal, *place)) < _NEAR:
            feet = [(each.point2 if sign > 0 else each.point).to_tuple() for each in points]
            support = _lay_on_face(contact, sign, last[1], last[2], feet)
        elif (support := self._meet_face(contact, part, mover, sign, np.array(normal))) is None:
            return
        self.supports.setdefault(mover.handle, []).append(support)

    def is_skimmed(self, pair: Any, mover: Part, part: Part) -> bool:
        """Whether this is the sweep of a fast body, toward a tile that lies behind a face that it slides on.

        The sweep would cut its step short at every seam.
        """
        native = pair.bodies[mover.body._handle]
        start, end = native.translation.to_tuple(), native.next_position.translation.to_tuple()
        if start == end:  # nothing is solved yet, so this is the search for contacts
            return False
        turn, origin = _frame(pair.colliders, part)
        return any(
            (part.tile.faces.vertices @ (normal @ turn)).max() < (point - origin) @ normal + FLUSH
            for normal, point in np.array(self.supports[mover.handle])
        )

    def _tiles_among(self, colliders: list[Any], part: Part) -> list[Part]:
        found = (self._simulation.parts.get(id(each)) for each in colliders)
        return [each for each in found if each is not None and each is not part and each.tile is not None]

    def _survey(self, colliders: Any, part: Part) -> None:
        """Finds whether it has seams, and tells the tiles across them."""
        simulation, box = self._simulation, part.collider.bounds
        part.tile.next_survey = np.inf if part.body is None else self._steps + _SURVEY_STEPS
        around = simulation.collisions.scene.overlap_box(box.center, box.extents + Vector3.one * _PAST, triggers=False)
        alone, others = part.body is None, self._tiles_among(around, part)
        part.tile.neighbours = {id(each): each for each in others} if len(others) <= _MOST_NEIGHBOURS else None
        for other in others:
            if other.tile.neighbours is not None:
                other.tile.neighbours[id(part)] = part
                if len(other.tile.neighbours) > _MOST_NEIGHBOURS:  # some will have gone, so it looks again
                    other.tile.neighbours, other.tile.next_survey = None, 0
            if alone and self._carries_on(colliders, part, other):
                alone = False
            if other.tile.alone and self._carries_on(colliders, other, part):
                other.tile.alone, simulation.rehooked[id(other)] = False, other
        if alone != part.tile.alone:
            part.tile.alone, simulation.rehooked[id(part)] = alone, part

    def _carries_on(self, colliders: Any, part: Part, other: Part) -> bool:
        """Whether a face of the other is flush with one of this tile's, and reaches beyond it."""
        (turn, origin), (other_turn, other_origin) = _frame(colliders, part), _frame(colliders, other)
        own, theirs, between = part.tile.faces, other.tile.faces, other_turn.T @ turn
        shift = (other_origin - origin) @ turn
        normals = theirs.normals @ between
        apart = own.offsets[:, None] - theirs.offsets - normals @ shift
        for face, match in np.argwhere((own.normals @ normals.T > 1 - 1e-5) & (abs(apart) < 2 * FLUSH)).tolist():
            corners = theirs.triangles[match] @ between + shift
            samples = np.concatenate([corners.reshape(-1, 3), corners.mean(axis=1)])
            if len(samples) * len(own.triangles[face]) > 1e5 or not own.cover(face, samples).all():
                return True
        return False

    def _meet_face(self, contact: Any, part: Part, mover: Part, sign: int, normal: Floats) -> tuple[Any, Any] | None:
        """The normal and a point of the face that the contact is with, once mended. None for a true edge."""
        faces, (turn, origin) = part.tile.faces, _frame(contact.colliders, part)
        ends = np.array([(each.point.to_tuple(), each.point2.to_tuple())[::sign] for each in contact.solver_contacts])
        if not abs(normal @ normal - 1) < 1e-3 or not np.isfinite(ends).all():  # of shapes that are degenerate
            return None
        normals, points = faces.normals @ turn.T, ends[:, 0]
        normal = normal / np.linalg.norm(normal)
        offsets, facing = faces.offsets + normals @ origin, normals @ normal
        on_a_face = (facing > _PARALLEL).any()
        if on_a_face and normal @ self._up > 0.7:
            part.tile.top = tuple(normals[facing.argmax()].tolist())
            return part.tile.top, points[0]
        box = contact.colliders[mover.handle].compute_aabb()
        center = (np.array(box.mins.to_tuple()) + box.maxs.to_tuple()) / 2
        heights = points @ normals.T - offsets
        outside = (normals @ center > offsets) & (abs(facing) <= _PARALLEL) & (heights.max(axis=0) < FLUSH)
        # Floors first, since the sides of their tiles line up too, but are buried.
        for face in sorted(outside.nonzero()[0].tolist(), key=lambda each: -normals[each] @ self._up):
            up, level = normals[face], offsets[face]
            across = normal - up * facing[face]
            past = points - heights[:, face, None] * up + across * (_PAST / np.linalg.norm(across))
            # The lowest point of a ball or capsule is not the one that met the edge.
            feet = ends[:, 1] + (normal - up) * mover.radius
            gaps = feet @ up - level
            beneath = feet - gaps[:, None] * up
            sought = np.concatenate([past, beneath]) if mover.radius else past
            covered = self._covered(contact.colliders, part, mover, up, sought)
            bridged, held = covered[: len(past)], covered[len(past) :]
            mostly = bridged.any() and (bridged | (heights[:, face] > -_SUNK)).all()
            if mostly or (bridged | faces.cover(face, (past - origin) @ turn)).all():
                if mover.radius and held.all() and facing[face] < 0.9999:  # it has yet to reach this tile
                    contact.clear_solver_contacts()
                    return None
                if part.body is None and not mover.radius:
                    self._mended[part.handle, mover.handle] = (
                        [*normal.tolist(), *points[0].tolist()],
                        up.tolist(),
                        float(level),
                    )
                return _lay_on_face(contact, sign, up.tolist(), float(level), feet.tolist())
        return (normal, points[0]) if on_a_face else None

    def _covered(self, colliders: Any, part: Part, mover: Part, normal: Floats, points: Floats) -> Any:
        """For each of some points in a plane, whether it is on a face of another tile that the mover would meet."""
        passes = self._simulation.collisions.ignored.get(mover.tracker.layer, 0)
        covered, middle = np.zeros(len(points), bool), points.mean(axis=0)
        reach = float(np.linalg.norm(points - middle, axis=1).max()) + _PAST
        x, y, z = middle.tolist()
        for other in self._near(colliders, part, middle, reach):
            if other.tile is None or passes >> other.tracker.layer & 1:
                continue
            box = colliders[other.handle].compute_aabb()
            low, high = box.mins, box.maxs
            apart = max(low.x - x, x - high.x, low.y - y, y - high.y, low.z - z, z - high.z)
            if apart < reach and not placement.ignores(mover.collider, other.collider):
                turn, origin = _frame(colliders, other)
                local = (points - origin) @ turn
                for face in other.tile.faces.in_plane(normal @ turn, local[0]):
                    covered |= other.tile.faces.cover(face, local)
        return covered

    def _near(self, colliders: Any, part: Part, point: Floats, reach: float) -> Iterable[Part]:
        if part.tile.neighbours is not None:
            return part.tile.neighbours.values()  # type: ignore[no-any-return]
        # Queries see the nodes, which a kinematic body may be a little behind.
        (turn, origin), node = _frame(colliders, part), part.collider.node
        spot = node.position + node.rotation * (part.origin + Vector3((point - origin) @ turn))
        return self._tiles_among(self._simulation.collisions.scene.overlap_sphere(spot, reach, triggers=False), part)
