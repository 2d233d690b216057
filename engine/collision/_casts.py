"""Sweeping a shape through a scene's colliders, and measuring one."""

import math
from typing import Any

from engine.collision._world import Body, World
from engine.collision.geometry import gjk, shapes
from engine.collision.geometry import tree as boxes
from engine.collision.geometry.shapes import Shape
from engine.math.kernels import affine, vec
from engine.math.types import Affine, Quad, Vec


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


def _sweep(moving: Shape, origin: Vec, direction: Vec, room: Vec, skin: float, limit: float, shape: Shape) -> Any:
    """(distance, normal, the convex piece met), or None. `room` is half the size of the box around what moves."""
    low, high = vec.sub(shape.low, room), vec.add(shape.high, room)
    x0, x1 = boxes.slab(origin[0], direction[0], low[0], high[0])
    y0, y1 = boxes.slab(origin[1], direction[1], low[1], high[1])
    z0, z1 = boxes.slab(origin[2], direction[2], low[2], high[2])
    start, end = max(x0, y0, z0, 0.0), min(x1, y1, z1, limit)
    # In stretches, so that a long cast gathers few triangles.
    stride = max(4.0 * max(room[0], room[1], room[2]), (end - start) / 32.0)
    best, normal, met = -1.0, vec.of(0.0, 0.0, 0.0), None
    for index in range(33):
        near, far = start + index * stride, min(start + (index + 1) * stride, end)
        if near > end or best >= 0.0:
            break
        a, b = vec.add_times(origin, direction, near), vec.add_times(origin, direction, far)
        for piece in shape.pieces(vec.sub(vec.minimum(a, b), room), vec.add(vec.maximum(a, b), room)):
            # Cores that overlap have a gap of 0, which a shape with no margin must not take for a touch.
            if gjk.gap(moving, (0.0, 0.0, 0.0), piece)[3] >= (0.0 if moving.margin > 0.0 else 1e-12):
                shift, motion = vec.times(direction, near), vec.times(direction, far - near)
                x, y, z, fraction = gjk.sweep(moving, shift, motion, piece, skin)
                if fraction <= 1.0 and (best < 0.0 or near + fraction * (far - near) < best):
                    best, normal, met = near + fraction * (far - near), vec.of(x, y, z), piece
    return None if met is None else (best, normal, met)


def _first(
    world: World, moving: Shape, origin: Vec, way: Vec, room: Vec, skin: float, limit: float, mask: int, triggers: bool
) -> Any:
    """(distance, order, normal, collider, piece) for the first thing met, or None."""
    world._settle()
    end, first = vec.add_times(origin, way, min(limit, 1e100)), None
    for body in world._tree.in_box(vec.sub(vec.minimum(origin, end), room), vec.add(vec.maximum(origin, end), room)):
        if body.passes(mask, triggers):
            hit = _sweep(moving, origin, way, room, skin, limit, body.shape)
            if hit is not None and (first is None or (hit[0], body.order) < first[:2]):
                first, limit = (hit[0], body.order, hit[1], body.collider, hit[2]), hit[0]
    return first


def cast_ball(world: World, origin: Vec, direction: Vec, radius: float, limit: float, mask: int, triggers: bool) -> Any:
    """(distance, order, normal, collider) for the first thing met, or None."""
    ball = shapes.capsule_between(origin, origin, radius * (1.0 - 1e-6))  # the rest is the sweep's skin
    room = vec.of(radius, radius, radius)
    first = _first(world, ball, origin, direction, room, radius - ball.margin, limit, mask, triggers)
    return None if first is None else first[:4]


def _gap_to_part(frame: Affine, low: Any, high: Any, piece: Shape) -> float:
    """From the box between two corners in a frame."""
    a, b = vec.of(low[0], low[1], low[2]), vec.of(high[0], high[1], high[2])
    part = shapes.rounded(vec.times(vec.sub(b, a), 0.5), 0.0)
    part.place((frame[0], frame[1], frame[2], affine.point(frame, vec.times(vec.add(a, b), 0.5))))
    return gjk.gap(part, (0.0, 0.0, 0.0), piece)[3]


def _touching(frame: Affine, extents: Vec, normal: Vec, piece: Shape) -> Vec:
    """The point of a box that is nearest a piece. Of a whole edge or face that is, one near the middle."""
    low, high = [-extents[0], -extents[1], -extents[2]], [extents[0], extents[1], extents[2]]
    leans = [vec.dot(frame[0], normal), vec.dot(frame[1], normal), vec.dot(frame[2], normal)]
    for axis in range(3):
        if math.fabs(leans[axis]) > 0.05:
            low[axis] = high[axis] = low[axis] if leans[axis] > 0.0 else high[axis]
    for axis in range(3):
        if low[axis] < high[axis]:
            near = _gap_to_part(frame, low, high, piece) + 1e-10 * (1.0 + vec.length(frame[3]))
            inner, outer, found = 0.0, high[axis], 0.0
            low[axis] = high[axis] = 0.0
            if _gap_to_part(frame, low, high, piece) > near:  # widen a slice through the middle until it is as near
                for _ in range(24):
                    found = (inner + outer) / 2.0
                    low[axis], high[axis] = -found, found
                    if _gap_to_part(frame, low, high, piece) > near:
                        inner = found
                    else:
                        outer = found
                low[axis] = high[axis] = -outer
                behind = _gap_to_part(frame, low, high, piece)
                low[axis] = high[axis] = outer
                if behind < _gap_to_part(frame, low, high, piece):
                    low[axis] = high[axis] = -outer
    return affine.point(frame, vec.of(low[0], low[1], low[2]))


def cast_rounded(
    world: World, centre: Vec, turn: Quad, half: Vec, radius: float, way: Vec, limit: float, mask: int, triggers: bool
) -> Any:
    """(distance, point, normal, collider) for the first thing met by a box grown by a radius, or None."""
    skin = max(1e-6 * max(half[0], half[1], half[2], radius), 1e-8)
    inset = max(skin - radius, 0.0)  # the skin is taken out of the shape, so that it adds nothing to its size
    core = vec.of(max(half[0] - inset, 0.0), max(half[1] - inset, 0.0), max(half[2] - inset, 0.0))
    moving = shapes.rounded(core, max(radius - skin, 0.0))
    moving.place(affine.trs(centre, turn, (1.0, 1.0, 1.0)))
    room = vec.add(vec.sub(moving.high, centre), vec.of(skin, skin, skin))
    first = _first(world, moving, centre, way, room, skin, limit, mask, triggers)
    if first is None:
        return None
    distance, normal, collider, piece = first[0], first[2], first[3], first[4]
    # Measured again from a little way off, since a hair from a curved shape the direction to it is mostly rounding.
    back = vec.times(normal, 1e4 * skin)
    shift = vec.add_times(back, way, distance)
    x, y, z, _ = gjk.gap(moving, shift, piece)
    point = _touching(affine.trs(vec.add(centre, shift), turn, (1.0, 1.0, 1.0)), core, vec.of(x, y, z), piece)
    return distance, vec.add_times(vec.sub(point, back), vec.of(x, y, z), -moving.margin - skin), (x, y, z), collider
