"""From solids to the floors on which a walker's middle can be. It is all done by cutting polygons, with no grid.

1. Each level face loses the parts that have something over them.
2. Cracks between what is left are bridged.
3. Edges that lead nowhere are walls or drops, and all within the walker's radius of one is cut away.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from engine.math.types import Floats
from engine.navigation import _polygons as polygons
from engine.navigation._linking import (
    TOUCHING,
    Sides,
    boxes_around,
    facing,
    floor_boxes,
    headings,
    link,
    stretches,
    touching,
)
from engine.navigation._polygons import Polygon, Triple
from engine.navigation._solids import Floor, Shape

_FLUSH = 1e-6  # heights that differ by less are the same


class Build(NamedTuple):
    """The walker that a surface is for."""

    radius: float
    height: float
    step: float
    slope: float


class Solids:
    """Convex solids, and the boxes around them."""

    def __init__(self, shapes: Iterable[Shape]) -> None:
        self.edges: list[Floats] = []
        boxes = [np.zeros((0, 6))]
        for shape in shapes:
            self.edges += shape.solids()
            corners = shape.faces.reshape(1, -1, 3) if shape.is_convex else shape.faces
            boxes.append(np.hstack([corners.min(axis=1), corners.max(axis=1)]))
        self.boxes = np.vstack(boxes)

    def footprint(self, index: int, plane: Triple, low: float, high: float) -> Polygon:
        return polygons.footprint(self.edges[index].tolist(), plane, low, high)


def _near(boxes: Floats, others: Floats) -> list[list[int]]:
    """For each box, the others that touch it."""
    i, j = touching(boxes, others)
    starts, rows = np.searchsorted(i, np.arange(len(boxes) + 1)).tolist(), j.tolist()
    return [rows[starts[index] : starts[index + 1]] for index in range(len(boxes))]


def _uncovered(faces: list[Floor], first: int, solids: Solids, build: Build) -> list[Floor]:
    """The parts with head room of the faces from `first` on. If some come before those, they are bridges."""
    boxes, found = floor_boxes(faces), []
    reach = build.step if first else _FLUSH  # a bridge gives way to any floor that could be stepped down to
    step, height = build.step + 2 * _FLUSH, build.height - _FLUSH
    over = _near(boxes_around(boxes[first:], 0, -step, height), solids.boxes)
    beside = _near(boxes_around(boxes[first:], -polygons.SLIVER, reach, height), boxes)
    for index, (blockers, rivals) in enumerate(zip(over, beside, strict=True), first):
        polygon, plane = faces[index]
        pieces = [polygon]
        for blocker in blockers:
            if pieces and (outline := solids.footprint(blocker, plane, step, height)):
                pieces = polygons.subtract(pieces, polygons.wall_hole(outline))
        for rival in rivals:
            if pieces and (rival < index or (rival > index and not first)):
                low = -reach if rival < index else reach  # of two that are flush, the earlier stays
                if outline := polygons.part_above(*faces[rival], plane, low, height):
                    pieces = polygons.subtract(pieces, polygons.sides(outline, 0.0))
        found += [Floor(piece, plane) for piece in pieces]
    return found


def _bridges(floors: list[Floor], sides: Sides, build: Build) -> list[Floor]:
    """A floor across each gap of up to half the radius. Those that are the foot of a thin wall are cut away later."""
    ends, owner = sides.walls()
    widest = build.radius / 2
    met = facing(ends, widest, build.step)
    is_crack = (met.edge < met.other) & (met.gap.min(axis=1) > -TOUCHING) & (met.gap.max(axis=1) <= widest)
    edge, gap = met.edge[is_crack], met.gap[is_crack]
    near = stretches(ends[edge], met.along[is_crack]).reshape(-1, 2, 3)[:, :, ::2]
    far = near + gap[:, :, None] * (headings(ends[edge])[0][:, None, ::-1] * (1, -1))
    quads = np.concatenate([near, far], axis=1).tolist()
    found = (
        Floor(polygons.hull(list(map(tuple, quad))), floors[floor].plane)
        for quad, floor in zip(quads, owner[edge].tolist(), strict=True)
    )
    return [floor for floor in found if not polygons.is_sliver(floor.polygon, polygons.SLIVER)]


def _eroded(floors: list[Floor], sides: Sides, radius: float) -> list[Floor]:
    """A wall's margin spreads through portals, so it does not reach the floor above or below."""
    portals: list[list[Any]] = [[] for _ in floors]
    walls = []
    for (x0, _, z0, x1, _, z1), floor, neighbour in zip(*(each.tolist() for each in sides[:3]), strict=True):
        if neighbour < 0:
            walls.append((floor, (x0, z0), (x1, z1)))
        else:
            portals[floor].append((neighbour, x0, z0, x1, z1))
    strips: list[list[list[Triple]]] = [[] for _ in floors]
    margins: list[list[list[Triple]]] = [[] for _ in floors]
    for floor, start, end in walls:
        strip = polygons.strip(start, end, radius, 0.0)
        # Squared off, or its round ends would jut past the next wall's margin, and narrow a doorway.
        margin = polygons.grown([start, end], radius) + polygons.strip(start, end, radius, radius)[2:]
        reached = [floor]
        for here in reached:
            strips[here].append(strip)
            margins[here].append(margin)
            for neighbour, x0, z0, x1, z1 in portals[here]:
                if neighbour not in reached and polygons.crosses(x0, z0, x1, z1, margin):
                    reached.append(neighbour)
    # Straight strips first, so that round ends cut only at corners, which leaves fewer pieces.
    return [piece for index, floor in enumerate(floors) for piece in _without(floor, strips[index] + margins[index])]


def _without(floor: Floor, holes: list[list[Triple]]) -> list[Floor]:
    if not holes:
        return [floor]
    pieces = [floor.polygon]
    for hole in holes:
        pieces = polygons.subtract(pieces, hole)
    return [Floor(piece, floor.plane) for piece in pieces]


def bake(shapes: list[Shape], build: Build) -> list[Floor]:
    faces, solids = [floor for shape in shapes for floor in shape.floors(build.slope)], Solids(shapes)
    floors = _uncovered(faces, 0, solids, build)
    if not floors:
        return []
    sides = link(floors, build.step)
    for _ in range(2):  # the second time fills the squares where cracks cross
        bridges = _bridges(floors, sides, build)
        clear = _uncovered(faces + bridges, len(faces), solids, build) if bridges else []
        if not clear:
            break
        faces, floors = faces + clear, floors + clear
        sides = link(floors, build.step)
    return _eroded(floors, sides, build.radius)


def carve(floors: list[Floor], boxes: Floats, shapes: list[Shape], build: Build) -> list[Floor]:
    """Baked floors, whose boxes are given, less all that is within the radius of some obstacles."""
    solids, low, high = Solids(shapes), build.height / 100, build.height - _FLUSH
    near = _near(boxes_around(boxes, 1.1 * build.radius, build.radius, high + build.radius), solids.boxes)
    holes: dict[tuple[int, Triple], list[Triple]] = {}
    found = []
    for floor, blockers in zip(floors, near, strict=True):
        for blocker in blockers:
            if (blocker, floor.plane) not in holes:
                outline = solids.footprint(blocker, floor.plane, low, high)
                holes[blocker, floor.plane] = polygons.grown(outline, build.radius) if outline else []
        found += _without(floor, [hole for blocker in blockers if (hole := holes[blocker, floor.plane])])
    return found
