"""Which floors lead to which: each edge is divided into portals, which have a neighbour, and walls."""

from typing import Any, NamedTuple

import numpy as np

from engine.math.types import Floats
from engine.navigation._solids import Floor

TOUCHING = 2e-5  # wider than any sliver that cutting drops


class Sides(NamedTuple):
    """Rows in order round each floor. `ends` is two (x, y, z), and a wall's neighbour is -1."""

    ends: Floats
    floor: Any
    neighbour: Any
    highest_step: float

    def walls(self) -> tuple[Floats, Any]:
        return self.ends[self.neighbour < 0], self.floor[self.neighbour < 0]


def _runs(counts: Any) -> tuple[Any, Any]:
    """For runs of these lengths laid end to end: each item's run, and its place in that."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def boxes_around(ends: Floats, sideways: float = 0, down: float = 0, up: float = 0) -> Floats:
    """Rows of two points, as rows of a lowest and a highest corner."""
    low, high = np.minimum(ends[:, :3], ends[:, 3:]), np.maximum(ends[:, :3], ends[:, 3:])
    return np.hstack([low - (sideways, down, sideways), high + np.array((sideways, up, sideways))])


def touching(first: Floats, second: Floats) -> tuple[Any, Any]:
    """The rows of each pair of boxes that touch, in order. They are found by the squares of a grid that they share."""
    if not len(first) or not len(second):
        return np.zeros(0, int), np.zeros(0, int)
    both = np.vstack([first, second])
    low, high = both[:, 0:3:2] - both[:, 0:3:2].min(axis=0), both[:, 3:6:2] - both[:, 0:3:2].min(axis=0)
    extents = high - low
    size = max(float(np.sqrt(extents.prod(axis=1).mean())), float(extents.mean()), float(high.max()) / 4096, 1e-9)
    low, high = (low / size).astype(int), (high / size).astype(int)
    spans = high - low + 1
    box, place = _runs(spans.prod(axis=1))
    across, along = np.divmod(place, spans[box, 1])
    square = (low[box, 0] + across) * 8192 + low[box, 1] + along
    leads = (across == 0) + 2 * (along == 0)  # two boxes count only in the first square that they share
    count = int(np.searchsorted(box, len(first)))
    order = count + np.argsort(square[count:], kind="stable")
    starts = np.searchsorted(square[order], square[:count])
    counts = np.searchsorted(square[order], square[:count], side="right") - starts
    found = []
    for batch in np.array_split(np.arange(count), 1 + int(counts.sum()) // 500_000):
        run, place = _runs(counts[batch])
        ours = batch[run]
        theirs = order[starts[ours] + place]
        once = (leads[ours] | leads[theirs]) == 3
        i, j = box[ours[once]], box[theirs[once]]
        for axis in (0, 2, 1):
            meet = (both[i, axis] <= both[j, axis + 3]) & (both[j, axis] <= both[i, axis + 3])
            i, j = i[meet], j[meet]
        found.append(i * len(second) + j - len(first))
    rows: tuple[Any, Any] = np.divmod(np.sort(np.concatenate(found)), len(second))
    return rows


def edges_of(floors: list[Floor]) -> tuple[Floats, Any]:
    """Each edge's two ends, and its floor."""
    counts = np.array([len(floor.polygon) for floor in floors], int)
    owner, place = _runs(counts)
    flat = np.array([number for floor in floors for point in floor.polygon for number in point]).reshape(-1, 2)
    planes = np.array([floor.plane for floor in floors]).reshape(-1, 3)[owner]
    points = np.column_stack([flat[:, 0], (planes[:, :2] * flat).sum(axis=1) + planes[:, 2], flat[:, 1]])
    return np.hstack([points, points[np.arange(len(owner)) - place + (place + 1) % counts[owner]]]), owner


def floor_boxes(floors: list[Floor]) -> Floats:
    ends, owner = edges_of(floors)
    if not floors:
        return ends
    starts = np.searchsorted(owner, np.arange(len(floors)))
    return np.hstack([np.minimum.reduceat(ends[:, :3], starts), np.maximum.reduceat(ends[:, :3], starts)])


def headings(ends: Floats) -> tuple[Floats, Floats]:
    """Each segment's direction and length, as seen from above."""
    runs = ends[:, 3:6:2] - ends[:, 0:3:2]
    lengths = np.hypot(runs[:, 0], runs[:, 1])
    return runs / np.maximum(lengths, 1e-300)[:, None], lengths


class Facing(NamedTuple):
    """Stretches where one edge runs back along another. Each of the last three has a column for each end."""

    edge: Any
    other: Any
    along: Floats  # the first edge
    gap: Floats  # out from the first to the other
    rise: Floats


def facing(ends: Floats, reach: float, step: float) -> Facing:
    """For edges whose boxes are within reach, the stretches where they are within a step in height."""
    ways, lengths = headings(ends)
    boxes = boxes_around(ends, reach / 2, 0, step + 1e-5)
    i, j = touching(boxes, boxes)
    opposed = ways[i, 0] * ways[j, 0] + ways[i, 1] * ways[j, 1] < -0.95
    i, j = i[opposed], j[opposed]
    x, y, z = (ends[j][:, (axis + 3, axis)] - ends[i, axis, None] for axis in range(3))
    along, gap = x * ways[i, :1] + z * ways[i, 1:], x * ways[i, 1:] - z * ways[i, :1]
    rise = y - along * ((ends[i, 4] - ends[i, 1]) / lengths[i])[:, None]
    run = np.maximum(along[:, 1:] - along[:, :1], 1e-300)
    climb = rise[:, 1:] - rise[:, :1]
    climb[np.abs(climb) < 1e-12] = 1e-12
    low_enough = np.sort((np.array([-1, 1]) * (step + 1e-6) - rise[:, :1]) / climb, axis=1)
    beside = (np.column_stack([np.zeros(len(i)), lengths[i]]) - along[:, :1]) / run
    first = np.maximum(np.maximum(low_enough[:, 0], beside[:, 0]), 0)
    last = np.minimum(np.minimum(low_enough[:, 1], beside[:, 1]), 1)
    kept = (last - first) * run[:, 0] > TOUCHING / 10
    shares = np.column_stack([first, last])[kept]
    along, gap, rise = (each[kept, :1] + shares * np.diff(each[kept]) for each in (along, gap, rise))
    return Facing(i[kept], j[kept], along, gap, rise)


def stretches(ends: Floats, along: Floats) -> Floats:
    """The part of each segment between two distances along it."""
    shares = along / headings(ends)[1][:, None]
    return np.hstack([ends[:, :3] + (ends[:, 3:] - ends[:, :3]) * shares[:, end, None] for end in (0, 1)])


def link(floors: list[Floor], step: float) -> Sides:
    ends, owner = edges_of(floors)
    lengths = headings(ends)[1]
    ends, owner, lengths = (each[lengths > 1e-8] for each in (ends, owner, lengths))
    met = facing(ends, TOUCHING, step)
    joined = (np.abs(met.gap).max(axis=1) <= TOUCHING) & (owner[met.edge] != owner[met.other])
    edge, neighbour, along = met.edge[joined], owner[met.other[joined]], met.along[joined]

    # With the edges laid end to end, and an empty portal at each end of each, a wall is any gap between portals.
    every, offsets = np.arange(len(ends)), np.cumsum(lengths + 1) - lengths
    marks = np.concatenate([every, edge, every])
    spans = np.vstack([np.zeros((len(ends), 2)), along, np.column_stack([lengths, lengths])])
    order = np.lexsort((spans[:, 0], marks))
    marks, spans = marks[order], spans[order]
    covered = np.maximum.accumulate(spans[:, 1] + offsets[marks]) - offsets[marks]
    is_wall = (marks[1:] == marks[:-1]) & (spans[1:, 0] - covered[:-1] > 2 * TOUCHING)

    edge = np.concatenate([edge, marks[1:][is_wall]])
    along = np.vstack([along, np.column_stack([covered[:-1], spans[1:, 0]])[is_wall]])
    neighbour = np.concatenate([neighbour, np.full(int(is_wall.sum()), -1)])
    order = np.lexsort((along[:, 0], edge))
    # Along the side of a ramp the rise runs from nothing to a whole step, and that is no stair.
    highest = float(np.abs(met.rise[joined]).min(axis=1).max(initial=0))
    return Sides(stretches(ends[edge], along)[order], owner[edge][order], neighbour[order], highest)


def wall_joints(walls: Floats, step: float) -> tuple[Any, Any]:
    """The rows of each wall, and of one that starts where it ends."""
    ends, starts = (boxes_around(np.tile(walls[:, at : at + 3], 2), 5 * TOUCHING, 0, step + 1e-3) for at in (3, 0))
    return touching(ends, starts)


def outer_corners(sides: Sides, step: float) -> tuple[Floats, Any]:
    """Where walls meet and jut out, so that a taut path can turn: rows of (x, z), the way in and the way out."""
    ends, floor = sides.walls()
    ways, (i, j) = headings(ends)[0], wall_joints(ends, step)
    juts = ways[i, 0] * ways[j, 1] - ways[i, 1] * ways[j, 0] < -1e-7
    i, j = i[juts], j[juts]
    return np.hstack([ends[i, 3:6:2], ways[i], ways[j]]), floor[i]
