"""Shapes under any affine matrix, so that what is hit is exactly what is drawn.

A ray is taken into the shape's own space, where it is simple; distances along it carry over unchanged.
A hit is (normal x, y, z, distance), and a miss has a negative distance.
"""

import math
from typing import Any

from engine.collision.geometry import tree as boxes
from engine.collision.geometry.triangles import TriangleTree
from engine.math.kernels import affine, vec
from engine.math.types import Affine, Quad, Vec


def _hit(distance: float, normal: Vec) -> Quad:
    return (normal[0], normal[1], normal[2], distance)


def _miss() -> Quad:
    return (0.0, 0.0, 0.0, -1.0)


def _reach(m: Affine, extents: Vec) -> Vec:
    """The half size of the upright box around a transformed box."""
    x, y, z = vec.times(m[0], extents[0]), vec.times(m[1], extents[1]), vec.times(m[2], extents[2])
    return (
        math.fabs(x[0]) + math.fabs(y[0]) + math.fabs(z[0]),
        math.fabs(x[1]) + math.fabs(y[1]) + math.fabs(z[1]),
        math.fabs(x[2]) + math.fabs(y[2]) + math.fabs(z[2]),
    )


def _thickened(m: Affine) -> Affine:
    """m with a sliver in place of an axis scaled to zero, so that a flattened shape can still be hit."""
    x, y, z, origin = m
    if vec.is_zero(x):
        x = vec.times(vec.unit(vec.cross(y, z)), 1e-7)
    elif vec.is_zero(y):
        y = vec.times(vec.unit(vec.cross(z, x)), 1e-7)
    elif vec.is_zero(z):
        z = vec.times(vec.unit(vec.cross(x, y)), 1e-7)
    return (x, y, z, origin)


def _ray_box(origin: Vec, direction: Vec, extents: Vec) -> Quad:
    x0, x1 = boxes.slab(origin[0], direction[0], -extents[0], extents[0])
    y0, y1 = boxes.slab(origin[1], direction[1], -extents[1], extents[1])
    z0, z1 = boxes.slab(origin[2], direction[2], -extents[2], extents[2])
    enter = max(x0, y0, z0)
    if enter < 0.0 or enter > min(x1, y1, z1):
        return _miss()
    if enter == x0:
        return _hit(enter, (-direction[0], 0.0, 0.0))
    return _hit(enter, (0.0, -direction[1], 0.0)) if enter == y0 else _hit(enter, (0.0, 0.0, -direction[2]))


def _ray_ball(origin: Vec, direction: Vec, radius: float) -> float:
    """Where the ray's line first comes within a radius of (0, 0, 0), or -1."""
    speed_squared = vec.dot(direction, direction)
    if speed_squared == 0.0:
        return -1.0
    closest = -vec.dot(origin, direction) / speed_squared
    nearest = vec.add_times(origin, direction, closest)
    spare = radius * radius - vec.dot(nearest, nearest)
    return closest - math.sqrt(spare / speed_squared) if spare > 0.0 else -1.0


def _ray_capsule(origin: Vec, direction: Vec, half: float, radius: float) -> Quad:
    if vec.length((origin[0], origin[1] - vec.clamp(origin[1], -half, half), origin[2])) < radius:
        return _miss()
    distance = _ray_ball((origin[0], 0.0, origin[2]), (direction[0], 0.0, direction[2]), radius)
    if distance < 0.0 or math.fabs(origin[1] + direction[1] * distance) > half:
        top = _ray_ball((origin[0], origin[1] - half, origin[2]), direction, radius)
        bottom = _ray_ball((origin[0], origin[1] + half, origin[2]), direction, radius)
        distance = min(top, bottom) if top >= 0.0 and bottom >= 0.0 else max(top, bottom)
    x, y, z = vec.add_times(origin, direction, distance)
    return _hit(distance, (x, y - vec.clamp(y, -half, half), z))


class Shape:
    """A convex core grown by a `margin`, inside the box from `low` to `high`."""

    __slots__ = ("low", "high", "margin")
    low: Vec
    high: Vec
    margin: float

    def support(self, direction: Vec) -> Vec:
        """The core's furthest point in a direction."""
        return self.low

    def face_normal(self, index: int) -> Vec:
        """Three directions worth trying as a way out from inside."""
        return (0.0, 1.0, 0.0)

    def raycast(self, origin: Vec, direction: Vec) -> Quad:
        return _miss()

    def pieces(self, low: Vec, high: Vec) -> list[Any]:
        """Its convex parts that may touch a box."""
        return [self]

    def place(self, m: Affine) -> None:
        """Moves it to follow a matrix."""


class Rounded(Shape):
    """A box grown by a radius. With no radius it is a box; with no extents, a sphere; with Y alone, a capsule."""

    __slots__ = ("extents", "radius", "m", "_stretched_radius")
    extents: Vec
    radius: float

    def place(self, m: Affine) -> None:
        self.m = _thickened(m)
        x, y, z = vec.dot(m[0], m[0]), vec.dot(m[1], m[1]), vec.dot(m[2], m[2])
        # A ball that stays round is best treated as a margin: that is exact, and needs no iterating.
        stays_round = math.fabs(x - y) + math.fabs(x - z) + affine.skew(m) <= 1e-12 * x
        self.margin = self.radius * math.sqrt(x) if stays_round else 0.0
        self._stretched_radius = 0.0 if stays_round else self.radius
        ball = vec.of(
            vec.length((m[0][0], m[1][0], m[2][0])),
            vec.length((m[0][1], m[1][1], m[2][1])),
            vec.length((m[0][2], m[1][2], m[2][2])),
        )
        reach = vec.add_times(_reach(m, self.extents), ball, self.radius)
        self.low, self.high = vec.sub(m[3], reach), vec.add(m[3], reach)

    def support(self, direction: Vec) -> Vec:
        local = affine.transposed_vector(self.m, direction)
        x, y, z = self.extents
        corner = vec.of(math.copysign(x, local[0]), math.copysign(y, local[1]), math.copysign(z, local[2]))
        if self._stretched_radius > 0.0:
            corner = vec.add_times(corner, vec.unit(local), self._stretched_radius)
        return affine.point(self.m, corner)

    def face_normal(self, index: int) -> Vec:
        x, y, z, _ = self.m
        return vec.unit(vec.cross(y, z) if index == 0 else vec.cross(z, x) if index == 1 else vec.cross(x, y))

    def raycast(self, origin: Vec, direction: Vec) -> Quad:
        inverse = affine.inverse(self.m)
        start, step = affine.vector(inverse, vec.sub(origin, self.m[3])), affine.vector(inverse, direction)
        if self.radius > 0.0:
            x, y, z, distance = _ray_capsule(start, step, self.extents[1], self.radius)
        else:
            x, y, z, distance = _ray_box(start, step, self.extents)
        return _hit(distance, vec.unit(affine.transposed_vector(inverse, (x, y, z))))


def rounded(extents: Vec, radius: float) -> Rounded:
    shape = Rounded()
    shape.extents, shape.radius = extents, radius
    return shape


def capsule_between(start: Vec, end: Vec, radius: float) -> Rounded:
    half = vec.times(vec.sub(end, start), 0.5)
    along = vec.of(0.0, 1.0, 0.0) if vec.is_zero(half) else vec.unit(half)
    across = vec.perpendicular(along)
    shape = rounded((0.0, vec.length(half), 0.0), radius)
    shape.place((across, along, vec.cross(across, along), vec.add(start, half)))
    return shape


class Triangle(Shape):
    __slots__ = ("a", "b", "c")
    a: Vec
    b: Vec
    c: Vec

    def support(self, direction: Vec) -> Vec:
        a, b, c = vec.dot(self.a, direction), vec.dot(self.b, direction), vec.dot(self.c, direction)
        return self.a if a >= b and a >= c else self.b if b >= c else self.c

    def face_normal(self, index: int) -> Vec:
        return vec.unit(vec.cross(vec.sub(self.b, self.a), vec.sub(self.c, self.a)))


def _triangle(a: Vec, b: Vec, c: Vec) -> Triangle:
    shape = Triangle()
    shape.a, shape.b, shape.c, shape.margin = a, b, c, 0.0
    shape.low, shape.high = vec.minimum(a, vec.minimum(b, c)), vec.maximum(a, vec.maximum(b, c))
    return shape


class Soup(Shape):
    """A mesh's surface. It is hollow, and need not be convex or closed."""

    __slots__ = ("triangles", "m")
    triangles: TriangleTree

    def place(self, m: Affine) -> None:
        self.m, low, high = _thickened(m), self.triangles.low(0), self.triangles.high(0)
        centre = affine.point(m, vec.times(vec.add(low, high), 0.5))
        reach = _reach(self.m, vec.times(vec.sub(high, low), 0.5))
        self.low, self.high = vec.sub(centre, reach), vec.add(centre, reach)

    def raycast(self, origin: Vec, direction: Vec) -> Quad:
        inverse = affine.inverse(self.m)
        start, step = affine.vector(inverse, vec.sub(origin, self.m[3])), affine.vector(inverse, direction)
        best = self.triangles.raycast(start, step)
        return _hit(best[3], vec.unit(affine.transposed_vector(inverse, (best[0], best[1], best[2]))))

    def pieces(self, low: Vec, high: Vec) -> list[Any]:
        m, inverse = self.m, affine.inverse(self.m)
        centre = affine.point(inverse, vec.times(vec.add(low, high), 0.5))
        reach = _reach(inverse, vec.times(vec.sub(high, low), 0.5))
        found: list[Any] = []
        self.triangles.collect(0, vec.sub(centre, reach), vec.add(centre, reach), found)
        for index, i in enumerate(found):
            a, b, c = self.triangles.corner(i, 0), self.triangles.corner(i, 1), self.triangles.corner(i, 2)
            found[index] = _triangle(affine.point(m, a), affine.point(m, b), affine.point(m, c))
        return found


def soup(triangles: TriangleTree) -> Soup:
    shape = Soup()
    shape.triangles, shape.margin = triangles, 0.0
    return shape
