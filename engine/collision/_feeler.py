"""What a character's capsule would meet, if it were shifted from where it is."""

from typing import Any

from engine.collision._world import Body, World
from engine.collision.geometry import gjk
from engine.collision.geometry.shapes import Shape
from engine.math import read
from engine.math.kernels import vec
from engine.math.types import Quad, Vec, VectorLike
from engine.math.vector3 import Vector3


class Feeler:
    """`pinned` holds, for each collider that has pressed into the capsule, the way it was pushing.

    Once a solid is deep inside, the nearest way out may be through it. The remembered way never is.
    """

    __slots__ = ("radius", "foot", "pinned", "_world", "_body", "_skin", "_mask")

    def __init__(self, world: World, body: Body, skin: float, mask: int, pinned: dict[int, Any]) -> None:
        self._world, self._body, self._skin, self._mask, self.pinned = world, body, skin, mask, pinned
        self._world._settle()
        shape = self._body.shape
        x, _, z = vec.times(vec.add(shape.low, shape.high), 0.5)
        self.radius = 0.5 * (shape.high[0] - shape.low[0])
        self.foot = Vector3._of((x, shape.low[1], z))

    def _pieces(self, start: Vec, end: Vec, reach: float) -> list[Any]:
        """(convex piece, collider) for what lies within reach of the capsule between two shifts."""
        low = vec.add_times(vec.add(self._body.shape.low, vec.minimum(start, end)), (1.0, 1.0, 1.0), -reach)
        high = vec.add_times(vec.add(self._body.shape.high, vec.maximum(start, end)), (1.0, 1.0, 1.0), reach)
        found = []
        for body in self._world.solids_near(self._body, low, high, self._mask):
            for piece in body.shape.pieces(low, high):
                found.append((piece, body.collider))
        return found

    def _gap(self, shift: Vec, piece: Shape, collider: Any) -> Quad:
        x, y, z, distance = gjk.gap(self._body.shape, shift, piece)
        if distance < 0.0 and id(collider) in self.pinned:
            way = read.vector(self.pinned[id(collider)])
            if distance <= -self.radius or vec.dot(way, (x, y, z)) < 0.0:
                return (way[0], way[1], way[2], gjk.clearance(self._body.shape, shift, piece, way))
        return (x, y, z, distance)

    def neighbours(self, reach: float) -> list[Any]:
        low = vec.add_times(self._body.shape.low, (1.0, 1.0, 1.0), -reach)
        high = vec.add_times(self._body.shape.high, (1.0, 1.0, 1.0), reach)
        found = []
        for body in self._world.solids_near(self._body, low, high, self._mask):
            found.append(body.collider)
        return found

    def touching(self, shift: VectorLike, reach: float) -> list[tuple[float, Vector3, Any]]:
        """(distance, normal, collider) for each piece within reach; the distance is negative for an overlap."""
        at, found = read.vector(shift), []
        for piece, collider in self._pieces(at, at, reach):
            x, y, z, distance = self._gap(at, piece, collider)
            if distance < reach:
                found.append((distance, Vector3._of((x, y, z)), collider))
        return found

    def sweep(self, shift: VectorLike, motion: VectorLike, only: Any = None, ignored: Any = None) -> tuple[Any, ...]:
        """(fraction, normal, collider) for the first thing met. The collider is None for nothing."""
        start, step = read.vector(shift), read.vector(motion)
        first: Any = None
        earliest, normal = 1.0, vec.of(0.0, 0.0, 0.0)
        for piece, collider in self._pieces(start, vec.add(start, step), 2.0 * self._skin):
            if collider is ignored or (only is not None and collider is not only):
                continue
            distance = 1.0
            if id(collider) in self.pinned:
                x, y, z, distance = self._gap(start, piece, collider)
                fraction = 0.0 if vec.dot((x, y, z), step) < -1e-9 * vec.length(step) else 2.0
            if distance >= 0.0:
                x, y, z, fraction = gjk.sweep(self._body.shape, start, step, piece, self._skin)
            if fraction < earliest:
                earliest, normal, first = fraction, vec.of(x, y, z), collider
        return earliest, Vector3._of(normal), first

    def surface_below(self, point: VectorLike, reach: float, collider: Any) -> Any:
        """(distance, normal) for where a ray straight down meets one collider, or None."""
        for distance, _, normal, hit in self._world.raycast(
            read.vector(point), (0.0, -1.0, 0.0), reach, -1, False, False
        ):
            if hit is collider:
                return distance, Vector3._of(normal)
        return None
