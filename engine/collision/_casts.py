"""Sweeping a ball through a scene's colliders, and measuring one."""

from typing import Any

from engine.collision._world import Body, World
from engine.collision.geometry import gjk, shapes
from engine.collision.geometry import tree as boxes
from engine.collision.geometry.shapes import Shape
from engine.math.kernels import vec
from engine.math.types import Quad, Vec


def corners_of(world: World, body: Body) -> tuple[Any, Any]:
    world._settle()
    return body.shape.low, body.shape.high


def nearest_point(collider: Any, shape: Any, centre: Any, turn: Any, upright: bool, filled: bool, point: Any) -> Any:
    """A mesh is a surface, unless `filled`."""
    world = World()  # of its own, so that the collider need not take part
    body = world.add(collider, collider.node, shape, centre, turn, upright)
    try:
        world._settle()
        if filled and world._encloses(collider, point):
            return point
        spot = vec.of(point[0], point[1], point[2])
        dot, low, high = shapes.capsule_between(spot, spot, 0.0), body.shape.low, body.shape.high
        outside = vec.length(vec.sub(spot, vec.maximum(low, vec.minimum(high, spot))))
        reach = outside + vec.length(vec.sub(high, low)) / 64.0 + 1e-9
        best, normal = 1e300, vec.of(0.0, 0.0, 0.0)
        for _ in range(8):  # in ever wider boxes, so that few triangles are gathered
            room = vec.of(reach, reach, reach)
            for piece in body.shape.pieces(vec.sub(spot, room), vec.add(spot, room)):
                x, y, z, distance = gjk.gap(dot, (0.0, 0.0, 0.0), piece)
                if distance < best:
                    best, normal = distance, vec.of(x, y, z)
            if best <= reach:
                break
            reach *= 2.0
        return vec.add_times(spot, normal, -best) if 0.0 < best < 1e300 else point
    finally:
        world.remove(body)


def _sweep(ball: Shape, origin: Vec, direction: Vec, radius: float, limit: float, shape: Shape) -> Quad:
    """The normal and distance; a miss has a negative distance."""
    room = vec.of(radius, radius, radius)
    low, high = vec.sub(shape.low, room), vec.add(shape.high, room)
    x0, x1 = boxes.slab(origin[0], direction[0], low[0], high[0])
    y0, y1 = boxes.slab(origin[1], direction[1], low[1], high[1])
    z0, z1 = boxes.slab(origin[2], direction[2], low[2], high[2])
    start, end = max(x0, y0, z0, 0.0), min(x1, y1, z1, limit)
    stride = max(4.0 * radius, (end - start) / 32.0)  # in stretches, so that a long cast gathers few triangles
    best, normal = -1.0, vec.of(0.0, 0.0, 0.0)
    for index in range(33):
        near, far = start + index * stride, min(start + (index + 1) * stride, end)
        if near > end or best >= 0.0:
            break
        a, b = vec.add_times(origin, direction, near), vec.add_times(origin, direction, far)
        for piece in shape.pieces(vec.sub(vec.minimum(a, b), room), vec.add(vec.maximum(a, b), room)):
            if gjk.gap(ball, (0.0, 0.0, 0.0), piece)[3] >= 0.0:
                shift, motion = vec.times(direction, near), vec.times(direction, far - near)
                x, y, z, fraction = gjk.sweep(ball, shift, motion, piece, radius - ball.margin)
                if fraction <= 1.0 and (best < 0.0 or near + fraction * (far - near) < best):
                    best, normal = near + fraction * (far - near), vec.of(x, y, z)
    return (normal[0], normal[1], normal[2], best)


def cast_ball(world: World, origin: Vec, direction: Vec, radius: float, limit: float, mask: int, triggers: bool) -> Any:
    """(distance, order, normal, collider) for the first thing met, or None."""
    world._settle()
    ball = shapes.capsule_between(origin, origin, radius * (1.0 - 1e-6))  # the rest is the sweep's skin
    room, end = vec.of(radius, radius, radius), vec.add_times(origin, direction, min(limit, 1e100))
    first = None
    for body in world._tree.in_box(vec.sub(vec.minimum(origin, end), room), vec.add(vec.maximum(origin, end), room)):
        if body.passes(mask, triggers):
            x, y, z, distance = _sweep(ball, origin, direction, radius, limit, body.shape)
            if distance >= 0.0 and (first is None or (distance, body.order) < first[:2]):
                first, limit = (distance, body.order, (x, y, z), body.collider), distance
    return first
