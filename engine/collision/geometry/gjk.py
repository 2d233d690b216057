"""The narrow phase: the distance between convex shapes, by Gilbert, Johnson and Keerthi's method.

The differences between a point of one shape and a point of the other form a convex set. Its point
nearest the origin is the shortest way between them, and up to four of its corners close in on that.
"""

import math

from engine.collision.geometry import tree as boxes
from engine.collision.geometry.shapes import Shape
from engine.math.kernels import vec
from engine.math.types import Quad, Vec

Simplex = tuple[Vec, Vec, Vec, Vec, int]  # the closest point, the corners it lies between, and their number


def _nearer(a: Simplex, b: Simplex) -> Simplex:
    return a if vec.dot(a[0], a[0]) <= vec.dot(b[0], b[0]) else b


def _on_segment(a: Vec, b: Vec) -> Simplex:
    edge = vec.sub(b, a)
    along, whole = -vec.dot(a, edge), vec.dot(edge, edge)
    if along <= 0.0:
        return (a, a, a, a, 1)
    if along >= whole:
        return (b, b, b, b, 1)
    return (vec.add_times(a, edge, along / whole), a, b, b, 2)


def _volume(a: Vec, b: Vec, c: Vec) -> float:
    return vec.dot(a, vec.cross(b, c))


def _on_triangle(a: Vec, b: Vec, c: Vec) -> Simplex:
    normal = vec.unit(vec.cross(vec.sub(b, a), vec.sub(c, a)))
    if min(_volume(normal, a, b), _volume(normal, b, c), _volume(normal, c, a)) > 0.0:
        return (vec.times(normal, vec.dot(normal, a)), a, b, c, 3)
    return _nearer(_on_segment(a, b), _nearer(_on_segment(b, c), _on_segment(c, a)))


def _on_tetrahedron(a: Vec, b: Vec, c: Vec, d: Vec) -> Simplex:
    """`d` is the newest corner, so the answer is on a face that has it."""
    p, q, r, s = _volume(b, c, d), -_volume(a, c, d), _volume(a, b, d), -_volume(a, b, c)
    size = vec.length(vec.sub(a, d)) * vec.length(vec.sub(b, d)) * vec.length(vec.sub(c, d))
    if (min(p, q, r, s) > 0.0 or max(p, q, r, s) < 0.0) and math.fabs(p + q + r + s) > 1e-12 * size:
        return (vec.of(0.0, 0.0, 0.0), a, b, c, 3)
    return _nearer(_on_triangle(a, b, d), _nearer(_on_triangle(b, c, d), _on_triangle(c, a, d)))


def _support(a: Shape, shift: Vec, b: Shape, direction: Vec) -> Vec:
    return vec.add(vec.sub(a.support(direction), b.support(vec.times(direction, -1.0))), shift)


def _between_cores(a: Shape, shift: Vec, b: Shape) -> Vec:
    corner = _support(a, shift, b, vec.sub(b.low, a.low))
    best = _on_segment(corner, corner)
    for _ in range(100):
        closest, p, q, r, count = best
        squared = vec.dot(closest, closest)
        if squared < 1e-20:
            return (0.0, 0.0, 0.0)
        corner = _support(a, shift, b, vec.times(closest, -1.0))
        if squared - vec.dot(closest, corner) <= 1e-10 * squared:
            break
        if count == 1:
            better = _on_segment(p, corner)
        else:
            better = _on_triangle(p, q, corner) if count == 2 else _on_tetrahedron(p, q, r, corner)
        if vec.dot(better[0], better[0]) >= squared:  # rounding has the last word
            break
        best = better
    return best[0]


def clearance(a: Shape, shift: Vec, b: Shape, way: Vec) -> float:
    """How far `a` lies beyond `b` along a unit direction; negative if it has that far to go."""
    return vec.dot(_support(a, shift, b, vec.times(way, -1.0)), way) - a.margin - b.margin


def gap(a: Shape, shift: Vec, b: Shape) -> Quad:
    """The unit direction that takes `a`, once shifted, away from `b`, and their distance; negative if inside."""
    between = _between_cores(a, shift, b)
    normal, distance = vec.unit(between), vec.length(between)
    if distance == 0.0:  # the cores overlap: take the shortest of a few likely ways out
        distance = -1e300
        for index in range(8):
            way = vec.of(0.0, 1.0, 0.0) if index < 2 else b.face_normal(index // 2 - 1)
            way = vec.times(way, -1.0) if index % 2 else way
            room = clearance(a, shift, b, way) + a.margin + b.margin
            if room > distance and not vec.is_zero(way):
                normal, distance = way, room
    return (normal[0], normal[1], normal[2], distance - a.margin - b.margin)


def overlap(a: Shape, b: Shape) -> bool:
    if boxes.boxes_touch(a.low, a.high, b.low, b.high):
        for mine in a.pieces(b.low, b.high):
            for theirs in b.pieces(mine.low, mine.high):
                if vec.length(_between_cores(mine, (0.0, 0.0, 0.0), theirs)) <= mine.margin + theirs.margin + 1e-9:
                    return True
    return False


def sweep(a: Shape, shift: Vec, motion: Vec, b: Shape, skin: float) -> Quad:
    """The normal, and the fraction of a motion, at which `a` comes within `skin` of `b`; 2 if it never does.

    Each step goes only as far as a plane that `b` lies wholly behind, so no speed can carry `a` through.
    """
    fraction, x, y, z = 0.0, 0.0, 0.0, 0.0
    for _ in range(64):
        x, y, z, distance = gap(a, vec.add_times(shift, motion, fraction), b)
        closing = -vec.dot((x, y, z), motion)
        grazing = closing < 1e-3 * vec.length(motion) and distance - closing > 0.5 * skin
        if closing <= 1e-12 or grazing:
            return (x, y, z, 2.0)
        if distance <= skin * 1.0001:
            break
        fraction += (distance - skin) / closing
        if fraction > 1.0:
            return (x, y, z, 2.0)
    return (x, y, z, fraction)
