"""A scene's colliders: kept in step with their nodes, and asked about rays, overlaps and sweeps."""

from typing import Any

from engine.collision.geometry import gjk, shapes
from engine.collision.geometry import tree as boxes
from engine.collision.geometry.shapes import Shape
from engine.collision.geometry.tree import BoxTree, Probe
from engine.internal import hints
from engine.math.kernels import affine, vec
from engine.math.types import Affine, Quad, Vec
from engine.scene.entity import Entity
from engine.transform.node import Watcher

_WAYS_OUT = ((0.61, 0.53, 0.59), (0.57, -0.63, -0.52), (-0.54, 0.6, -0.58), (-0.62, -0.51, 0.56))


class Body(Watcher):
    """A collider's shape, in the tree. One added with no shape asks its collider for it when first needed."""

    __slots__ = ("shape", "leaf", "centre", "offset", "trigger", "upright", "order", "collider", "entity")
    shape: Shape
    leaf: Any
    centre: Vec
    offset: Affine
    trigger: bool
    upright: bool
    order: int
    collider: Any
    entity: Entity

    def passes(self, mask: int, triggers: bool) -> bool:
        return (triggers or not self.trigger) and (mask >> self.entity._layer & 1) != 0

    def _follow(self) -> None:
        if self.shape is None:
            self.shape = self.collider._shape()
        m = affine.multiply(self._node._matrix(), self.offset)
        if self.upright and self.collider._places_itself:
            self.shape, m = self.collider._placed()
        elif self.upright:
            size = affine.largest_stretch(m)
            m = affine.trs(m[3], (0.0, 0.0, 0.0, 1.0), (size, size, size))
        self.shape.place(m)


class RayProbe(Probe):
    __slots__ = ("mask", "triggers", "nearest", "hits")
    mask: int
    triggers: bool
    nearest: bool
    hits: list[Any]

    def meet(self, item: Any) -> int:
        body = item
        if body.passes(self.mask, self.triggers):
            x, y, z, distance = body.shape.raycast(self.origin, self.direction)
            if 0.0 <= distance <= self.limit:
                self.hits.append((distance, body.order, (x, y, z), body.collider))
                if self.nearest:
                    self.limit = distance
        return 0


def _fetch_ahead(bodies: list[Any], index: int, step: int) -> None:
    """Thousands of bodies outgrow the cache, so ask for one 16 steps early, and for its parts 8 early."""
    hints.prefetch_at(bodies, index + 16 * step, 224)
    if 0 <= index + 8 * step < len(bodies):
        body = bodies[index + 8 * step]
        hints.prefetch(body.shape, 216)
        hints.prefetch(body.leaf, 144)
        hints.prefetch(body._node, 256)


class World:
    __slots__ = ("_tree", "_moved", "_pairs")

    def __init__(self) -> None:
        self._tree = BoxTree()
        self._moved: list[Any] = []
        self._pairs: Any = None  # kept until something changes

    def add(self, collider: Any, node: Entity, shape: Shape, centre: Vec, rotation: Quad, upright: bool) -> Body:
        body = Body()
        body.collider, body.shape, body.upright, body.leaf = collider, shape, upright, None
        body.offset = affine.trs(centre, rotation, (1.0, 1.0, 1.0))
        body.trigger, body.order = collider.is_trigger, collider._order
        body.entity = node
        body._watch(node, self._moved)
        return body

    def remove(self, body: Body) -> None:
        body._unwatch()
        if body.leaf is not None:
            self._tree.remove(body.leaf)
        body.leaf = self._pairs = None

    def _settle(self) -> None:
        """Catches up with the nodes that moved. Boxes in the tree are roomy, so most stay where they are."""
        while self._moved:
            body = self._moved[len(self._moved) - 1]
            _fetch_ahead(self._moved, len(self._moved) - 1, -1)
            body._follow()
            body._dequeue()
            self._pairs = None
            low, high, leaf = body.shape.low, body.shape.high, body.leaf
            centre = vec.times(vec.add(low, high), 0.5)
            ahead = vec.of(0.0, 0.0, 0.0) if leaf is None else vec.times(vec.sub(centre, body.centre), 4.0)
            body.centre = centre
            if leaf is not None:
                leaf.item_low, leaf.item_high = low, high
                outside = vec.maximum(vec.sub(leaf.low, low), vec.sub(high, leaf.high))
                if max(outside[0], outside[1], outside[2]) <= 0.0:
                    continue
                self._tree.remove(leaf)
            size = vec.sub(high, low)
            room = vec.add_times(vec.times(size, 0.2), (1.0, 1.0, 1.0), 1e-6)
            ahead = vec.maximum(vec.minimum(ahead, size), vec.times(size, -1.0))
            low, high = vec.sub(low, room), vec.add(high, room)
            low, high = vec.minimum(low, vec.add(low, ahead)), vec.maximum(high, vec.add(high, ahead))
            body.leaf = self._tree.insert(body, low, high, body.trigger)
            body.leaf.item_low, body.leaf.item_high = body.shape.low, body.shape.high

    def raycast(self, origin: Vec, direction: Vec, limit: float, mask: int, triggers: bool, nearest: bool) -> list[Any]:
        """(distance, order, normal, collider), nearest first."""
        self._settle()
        probe = RayProbe()
        probe.origin, probe.direction, probe.limit = origin, direction, min(limit, 1e300)
        probe.mask, probe.triggers, probe.nearest, probe.hits = mask, triggers, nearest, []
        self._tree.cast(probe)
        probe.hits.sort()
        return probe.hits[:1] if nearest else probe.hits

    def _overlapping(self, shape: Shape, mask: int, triggers: bool) -> list[Any]:
        self._settle()
        found = {}
        for body in self._tree.in_box(shape.low, shape.high):
            if body.passes(mask, triggers) and gjk.overlap(shape, body.shape):
                found[body.order] = body.collider
        return [found[order] for order in sorted(found)]

    def overlap_capsule(self, start: Vec, end: Vec, radius: float, mask: int, triggers: bool) -> list[Any]:
        return self._overlapping(shapes.capsule_between(start, end, radius), mask, triggers)

    def overlap_box(self, centre: Vec, rotation: Quad, extents: Vec, mask: int, triggers: bool) -> list[Any]:
        box = shapes.rounded(extents, 0.0)
        box.place(affine.trs(centre, rotation, (1.0, 1.0, 1.0)))
        return self._overlapping(box, mask, triggers)

    def _encloses(self, collider: Any, point: Any) -> bool:
        """From inside a closed mesh, any ray crosses it an odd number of times. Four tell it from an open one."""
        for way in _WAYS_OUT:
            origin, crossings = point, 0
            while crossings < 100:
                for distance, _, _, met in self.raycast(origin, way, 1e300, -1, True, False):
                    if met is collider:
                        origin, crossings = vec.add_times(origin, way, distance + 1e-7), crossings + 1
                        break
                else:
                    break
            if crossings % 2 == 0:
                return False
        return True

    def trigger_pairs(self) -> dict[Any, Any]:
        """Overlapping colliders on different nodes, one a trigger, keyed by their two orders in one number."""
        self._settle()
        if self._pairs is None:
            pairs, near = {}, self._tree.flagged_pairs()
            for i in range(0, len(near), 2):
                _fetch_ahead(near, i, 2)
                _fetch_ahead(near, i + 1, 2)
                a, b = near[i], near[i + 1]
                if a._node is not b._node and (
                    gjk.overlap(a.shape, b.shape)
                    or (a.trigger and isinstance(a.shape, shapes.Soup) and self._encloses(a.collider, b.centre))
                    or (b.trigger and isinstance(b.shape, shapes.Soup) and self._encloses(b.collider, a.centre))
                ):
                    if a.order > b.order:
                        a, b = b, a
                    pairs[a.order << 32 | b.order] = (a.collider, b.collider)
            self._pairs = pairs
        return self._pairs  # type: ignore[no-any-return]

    def solids_near(self, mover: Body, low: Vec, high: Vec, mask: int) -> list[Any]:
        """The bodies that can stop a mover and that reach into a box. Its own subtree's cannot."""
        self._settle()
        found, ignored = [], mover.collider._ignores or None
        for body in self._tree.in_box(low, high):
            near = boxes.boxes_touch(body.shape.low, body.shape.high, low, high)
            if ignored is not None and id(body.collider) in ignored:
                continue
            if near and body.passes(mask, False) and not body.entity.is_child_of(mover.entity):
                found.append(body)
        return found
