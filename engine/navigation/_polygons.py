"""Convex polygons as seen from above: lists of (x, z), with the inside to the left of each edge.

A half-plane (a, b, c) holds the points where a x + b z <= c. A plane (a, b, c) is the height a x + b z + c.
"""

import math
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]
Triple: TypeAlias = tuple[float, float, float]
Polygon: TypeAlias = list[Point]

ON_LINE = 1e-9
SLIVER = 2e-6  # a polygon that is thinner is dropped
THINNEST_WALL = 1e-4
COMPASS = [(math.cos(math.pi * turn / 6), math.sin(math.pi * turn / 6)) for turn in range(12)]


def clip(polygon: Polygon, a: float, b: float, c: float) -> Polygon:
    """The part that is in a half-plane."""
    kept: Polygon = []
    if not polygon:
        return kept
    last_x, last_z = polygon[len(polygon) - 1]
    before = a * last_x + b * last_z - c
    for point in polygon:
        x, z = point
        beyond = a * x + b * z - c
        if (before < -ON_LINE and beyond > ON_LINE) or (before > ON_LINE and beyond < -ON_LINE):
            share = before / (before - beyond)
            kept.append((last_x + (x - last_x) * share, last_z + (z - last_z) * share))
        if beyond <= ON_LINE:
            kept.append(point)
        last_x, last_z, before = x, z, beyond
    return kept


def is_sliver(polygon: Polygon, width: float) -> bool:
    """Whether it is thinner than about this, or is turned inside out."""
    if len(polygon) < 3:
        return True
    first_x, first_z = polygon[0]
    last_x, last_z, twice_area, size = 0.0, 0.0, 0.0, 0.0
    for x, z in polygon:
        x, z = x - first_x, z - first_z
        twice_area += last_x * z - last_z * x
        last_x, last_z, size = x, z, max(size, math.fabs(x) + math.fabs(z))
    return twice_area <= width * size


def _count_inside(polygon: Polygon, a: float, b: float, c: float) -> int:
    count = 0
    for x, z in polygon:
        if a * x + b * z < c:
            count += 1
    return count


def overlap(polygon: Polygon, hole: list[Triple]) -> Polygon:
    """What it shares with a convex hole, or nothing if that is a sliver."""
    for a, b, c in hole:
        if _count_inside(polygon, a, b, c - ON_LINE) == 0:
            return []
    for a, b, c in hole:
        if _count_inside(polygon, a, b, c + ON_LINE) < len(polygon):
            polygon = clip(polygon, a, b, c)
    return [] if is_sliver(polygon, SLIVER) else polygon


def subtract(polygons: list[Polygon], hole: list[Triple]) -> list[Polygon]:
    """What is left of them around a convex hole, in convex pieces."""
    left = []
    for polygon in polygons:
        shared = overlap(polygon, hole)
        if not shared:
            left.append(polygon)
            continue
        for a, b, c in hole:
            if len(shared) - _count_inside(shared, a, b, c - 100 * ON_LINE) >= 2:  # only these sides need a cut
                outside = clip(polygon, -a, -b, -c)
                if not is_sliver(outside, SLIVER):
                    left.append(outside)
                polygon = clip(polygon, a, b, c)
    return left


def _half_hull(points: Polygon) -> Polygon:
    chain: Polygon = []
    for point in points:
        x, z = point
        while len(chain) >= 2:
            (ax, az), (bx, bz) = chain[len(chain) - 2], chain[len(chain) - 1]
            if (bx - ax) * (z - az) - (bz - az) * (x - ax) > 0.0:
                break
            chain.pop()
        chain.append(point)
    chain.pop()
    return chain


def hull(points: Polygon) -> Polygon:
    """The convex polygon around some points, which for points in a row is the two ends."""
    points = sorted(set(points))
    if len(points) < 3:
        return points
    around = _half_hull(points) + _half_hull(points[::-1])
    distinct: Polygon = []
    last_x, last_z = around[len(around) - 1]
    for point in around:
        x, z = point
        if math.fabs(x - last_x) + math.fabs(z - last_z) > SLIVER:
            distinct.append(point)
        last_x, last_z = x, z
    return distinct or around[:1]


def _tangent(polygon: Polygon, a: float, b: float, margin: float) -> Triple:
    furthest = -1e300
    for x, z in polygon:
        furthest = max(furthest, a * x + b * z)
    return (a, b, furthest + margin)


def sides(polygon: Polygon, margin: float) -> list[Triple]:
    """The half-plane of each edge, moved out by a margin."""
    found = []
    last_x, last_z = polygon[len(polygon) - 1]
    for x, z in polygon:
        length = math.sqrt((x - last_x) * (x - last_x) + (z - last_z) * (z - last_z))
        if length > ON_LINE:
            found.append(_tangent(polygon, (z - last_z) / length, (last_x - x) / length, margin))
        last_x, last_z = x, z
    return found


def grown(polygon: Polygon, radius: float) -> list[Triple]:
    """A hole that holds all within a radius of it. All round corners face the same twelve ways, so they coincide."""
    found = sides(polygon, radius)
    for a, b in COMPASS:
        found.append(_tangent(polygon, a, b, radius))
    return found


def strip(start: Point, end: Point, half_width: float, overhang: float) -> list[Triple]:
    """The rectangle along a segment: its two sides, then its two ends."""
    (ax, az), (bx, bz), ends = start, end, [start, end]
    length = math.sqrt((bx - ax) * (bx - ax) + (bz - az) * (bz - az))
    a, b = 1.0, 0.0
    if length > 0.0:
        a, b = (bx - ax) / length, (bz - az) / length
    return [
        _tangent(ends, b, -a, half_width),
        _tangent(ends, -b, a, half_width),
        _tangent(ends, a, b, overhang),
        _tangent(ends, -a, -b, overhang),
    ]


def wall_hole(outline: Polygon) -> list[Triple]:
    """The hole that a solid makes. An upright triangle has no area, but must still part the floor."""
    if not is_sliver(outline, THINNEST_WALL):
        return sides(outline, 0.0)
    start = _furthest(outline, outline[0])
    return strip(start, _furthest(outline, start), THINNEST_WALL, THINNEST_WALL)


def _furthest(polygon: Polygon, origin: Point) -> Point:
    (from_x, from_z), best, most = origin, origin, 0.0
    for point in polygon:
        x, z = point
        squared = (x - from_x) * (x - from_x) + (z - from_z) * (z - from_z)
        if squared > most:
            best, most = point, squared
    return best


def footprint(edges: list[tuple[float, ...]], plane: Triple, low: float, high: float) -> Polygon:
    """The outline of as much of a convex solid as is between two heights above a plane. Edges are two (x, y, z)."""
    a, b, c = plane
    points = []
    for x0, y0, z0, x1, y1, z1 in edges:
        y0, y1 = y0 - (a * x0 + b * z0 + c), y1 - (a * x1 + b * z1 + c)
        if max(y0, y1) > low and min(y0, y1) < high:
            for y, x, z in ((y0, x0, z0), (y1, x1, z1)):
                if low <= y <= high:
                    points.append((x, z))
                else:
                    share = (min(max(y, low), high) - y0) / (y1 - y0)
                    points.append((x0 + (x1 - x0) * share, z0 + (z1 - z0) * share))
    return hull(points)


def part_above(polygon: Polygon, own: Triple, plane: Triple, low: float, high: float) -> Polygon:
    """As much of a polygon, on its own plane, as is between two heights above another."""
    a, b, c = own[0] - plane[0], own[1] - plane[1], own[2] - plane[2]
    polygon = clip(clip(polygon, -a, -b, c - low), a, b, high - c)
    return [] if is_sliver(polygon, SLIVER) else polygon


def crosses(x0: float, z0: float, x1: float, z1: float, hole: list[Triple]) -> bool:
    """Whether a segment passes through a hole."""
    enter, leave = 0.0, 1.0
    for a, b, c in hole:
        first, second = a * x0 + b * z0 - c, a * x1 + b * z1 - c
        if first >= 0.0 and second >= 0.0:
            return False
        if first > 0.0:
            enter = max(enter, first / (first - second))
        elif second > 0.0:
            leave = min(leave, first / (first - second))
    return enter < leave
