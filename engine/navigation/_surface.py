# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Linked floors in flat arrays, and the questions that walkers ask of them.

A shortest path is straight but for turns at corners that jut out, and it only grazes those. So the search is A* over
the corners, along lines that graze both their ends. What each corner sees is found when first needed, and kept.
"""

import math
from heapq import heappop, heappush
from typing import Any

import numpy as np

from engine.navigation import _linking as linking

CLEAR = 1e-3  # how far from a corner paths turn, so that no line runs exactly along a wall
GROUP = 16  # floors that share a box, for `nearest`


class Spot:
    """A point on a floor."""

    __slots__ = ("x", "y", "z", "floor")
    x: float
    y: float
    z: float
    floor: int


class Corner(Spot):
    __slots__ = ("seen", "search", "previous")
    seen: Any  # the numbers of the corners that it sees
    search: int  # the last that reached it
    previous: int


def spot_at(x: float, y: float, z: float, floor: int) -> Spot:
    spot = Spot()
    spot.x, spot.y, spot.z, spot.floor = x, y, z, floor
    return spot


def distance(a: Spot, b: Spot) -> float:
    return math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z))


def _table(rows: Any, kind: Any) -> Any:
    """Interpreted, a memoryview is much quicker to index than an array. It cannot be empty, so a row is added."""
    return np.concatenate([rows, np.zeros((1, *rows.shape[1:]))]).astype(kind, order="C").data


class Surface:
    """`floors` may be empty, when obstacles cover them all; then nothing but `count` may be asked for."""

    def __init__(self, floors: list[Any], height: float, step: float) -> None:
        self.count, self._height, self._searches = len(floors), height, 0
        self._corners: list[Corner] = []
        self._hit, self._hit_x, self._hit_z = -1, 0.0, 0.0
        self.sides: Any = None
        if not floors:
            return
        self.sides = sides = linking.link(floors, step)
        boxes, groups = linking.floor_boxes(floors), np.arange(0, len(floors), GROUP)
        edges, owner = linking.edges_of(floors)
        sums = [np.bincount(owner, edges[:, axis]) for axis in (0, 2)]
        self._middles = _table(np.column_stack(sums) / np.bincount(owner)[:, None], float)
        self._edges = _table(edges[:, (0, 2, 3, 5)], float)
        self._first_edge = _table(np.searchsorted(owner, np.arange(len(floors) + 1)), np.intc)
        self._sides = _table(sides.ends[:, (0, 2, 3, 5)], float)
        self._first_side = _table(np.searchsorted(sides.floor, np.arange(len(floors) + 1)), np.intc)
        self._neighbours = _table(sides.neighbour, np.intc)
        self._planes = _table(np.array([floor.plane for floor in floors]), float)
        self._boxes = _table(boxes, float)
        lows, highs = np.minimum.reduceat(boxes[:, :3], groups), np.maximum.reduceat(boxes[:, 3:], groups)
        self._groups = _table(np.hstack([lows, highs]), float)
        self._islands = _table(np.full(len(floors), -1), np.intc)
        self._find_islands()
        turns, homes = linking.outer_corners(sides, step)
        self._turns = _table(turns, float)
        for index, home in enumerate(homes.tolist()):
            self._add_corner(index, home)

    def _find_islands(self) -> None:
        for first in range(self.count):
            if self._islands[first] < 0:
                self._islands[first] = first
                pending = [first]
                while pending:
                    floor = pending.pop()
                    for side in range(self._first_side[floor], self._first_side[floor + 1]):
                        beyond = self._neighbours[side]
                        if beyond >= 0 and self._islands[beyond] < 0:
                            self._islands[beyond] = first
                            pending.append(beyond)

    def _add_corner(self, index: int, home: int) -> None:
        out_x, out_z = -self._turns[index, 3] - self._turns[index, 5], self._turns[index, 2] + self._turns[index, 4]
        scale = CLEAR / max(math.sqrt(out_x * out_x + out_z * out_z), 1e-9)
        x, z = self._turns[index, 0] + out_x * scale, self._turns[index, 1] + out_z * scale
        corner = Corner()
        corner.seen, corner.search, corner.previous = None, 0, -1
        self._settle(corner, self._trace(home, self._middles[home, 0], self._middles[home, 1], x, z, None), x, z)
        self._corners.append(corner)

    def island(self, spot: Spot) -> int:
        return self._islands[spot.floor]  # type: ignore[no-any-return]

    def _level(self, floor: int, x: float, z: float) -> float:
        return self._planes[floor, 0] * x + self._planes[floor, 1] * z + self._planes[floor, 2]  # type: ignore[no-any-return]

    # The nearest point

    def _settle(self, spot: Spot, floor: int, x: float, z: float) -> None:
        """Puts a spot on a floor, as near to (x, z) as it can be when seen from above."""
        outside, least, best_x, best_z = False, 1e300, x, z
        for edge in range(self._first_edge[floor], self._first_edge[floor + 1]):
            ax, az = self._edges[edge, 0], self._edges[edge, 1]
            dx, dz = self._edges[edge, 2] - ax, self._edges[edge, 3] - az
            if dx * (z - az) - dz * (x - ax) < 0.0:
                share = min(max(((x - ax) * dx + (z - az) * dz) / (dx * dx + dz * dz), 0.0), 1.0)
                ax, az = ax + dx * share, az + dz * share
                squared = (x - ax) * (x - ax) + (z - az) * (z - az)
                if squared < least:
                    outside, least, best_x, best_z = True, squared, ax, az
        if outside:  # a hair inside, so that a line from here does not start in the wall
            dx, dz = self._middles[floor, 0] - best_x, self._middles[floor, 1] - best_z
            share = 1e-7 / max(math.sqrt(dx * dx + dz * dz), 1e-7)
            x, z = best_x + dx * share, best_z + dz * share
        spot.x, spot.y, spot.z, spot.floor = x, self._level(floor, x, z), z, floor

    def _cost(self, dx: float, above: float, dz: float) -> float:
        """A squared distance, in which the first half of a walker's height counts for little: his middle is there."""
        if above > 0.0:
            above = max(above - self._height / 2, 0.0) + min(above, self._height / 2) / 10
        return dx * dx + above * above + dz * dz

    def _group_cost(self, row: int, x: float, y: float, z: float) -> float:
        return self._cost(
            x - min(max(x, self._groups[row, 0]), self._groups[row, 3]),
            y - min(max(y, self._groups[row, 1]), self._groups[row, 4]),
            z - min(max(z, self._groups[row, 2]), self._groups[row, 5]),
        )

    def _floor_cost(self, row: int, x: float, y: float, z: float) -> float:
        return self._cost(
            x - min(max(x, self._boxes[row, 0]), self._boxes[row, 3]),
            y - min(max(y, self._boxes[row, 1]), self._boxes[row, 4]),
            z - min(max(z, self._boxes[row, 2]), self._boxes[row, 5]),
        )

    def nearest(self, x: float, y: float, z: float, island: int) -> Spot:
        """On one island or, for -1, on any."""
        x, y, z = min(max(x, -1e9), 1e9), min(max(y, -1e9), 1e9), min(max(z, -1e9), 1e9)
        groups, likeliest, least = (self.count + GROUP - 1) // GROUP, 0, 1e300
        for group in range(groups):
            cost = self._group_cost(group, x, y, z)
            if cost < least:
                likeliest, least = group, cost
        spot, best, least = Spot(), 0, 1e300
        for turn in range(groups):
            group = (likeliest + turn) % groups
            if self._group_cost(group, x, y, z) < least:
                for floor in range(group * GROUP, min(group * GROUP + GROUP, self.count)):
                    wanted = island < 0 or self._islands[floor] == island
                    if wanted and self._floor_cost(floor, x, y, z) < least:
                        self._settle(spot, floor, x, z)
                        cost = self._cost(x - spot.x, y - spot.y, z - spot.z)
                        if cost < least:
                            best, least = floor, cost
        self._settle(spot, best, x, z)
        return spot

    # Straight lines

    def _trace(self, floor: int, x: float, z: float, to_x: float, to_z: float, bends: Any) -> int:
        """Follows a line from floor to floor, and gives the last. `_hit` is the wall that stopped it, or -1.

        A list of `bends` gains the points at which the ground changes its slope or height.
        """
        self._hit = -1
        length = math.sqrt((to_x - x) * (to_x - x) + (to_z - z) * (to_z - z))
        if length < 1e-12:
            return floor
        dx, dz = (to_x - x) / length, (to_z - z) / length
        for _ in range(self.count + 1):
            # Rounding can have a line just miss a floor, so it leaves by the side that it comes nearest to crossing.
            way_out, least, share = -1, 1e300, 0.0
            for side in range(self._first_side[floor], self._first_side[floor + 1]):
                right = dx * (self._sides[side, 1] - z) - dz * (self._sides[side, 0] - x)
                left = dx * (self._sides[side, 3] - z) - dz * (self._sides[side, 2] - x)
                if left - right > 1e-9:
                    miss = max(right, -left, 0.0) + (1e-8 if self._neighbours[side] < 0 else 0.0)
                    if miss < least:
                        way_out, least, share = side, miss, min(max(right / (right - left), 0.0), 1.0)
            if way_out < 0:
                break
            at_x = self._sides[way_out, 0] + (self._sides[way_out, 2] - self._sides[way_out, 0]) * share
            at_z = self._sides[way_out, 1] + (self._sides[way_out, 3] - self._sides[way_out, 1]) * share
            if (at_x - x) * dx + (at_z - z) * dz >= length - 1e-9:
                return floor
            beyond = self._neighbours[way_out]
            if beyond < 0:
                self._hit, self._hit_x, self._hit_z = way_out, at_x, at_z
                return floor
            if bends is not None:
                self._note_bend(bends, floor, beyond, at_x, at_z, dx, dz)
            floor = beyond
        return floor

    def _note_bend(self, bends: Any, floor: int, beyond: int, x: float, z: float, dx: float, dz: float) -> None:
        before, after = self._level(floor, x, z), self._level(beyond, x, z)
        ahead = self._level(beyond, x + dx, z + dz) - self._level(floor, x + dx, z + dz)
        if math.fabs(after - before) > 1e-4:
            bends.append((x, before, z))
        if math.fabs(after - before) > 1e-4 or math.fabs(ahead - (after - before)) > 1e-6:
            bends.append((x, after, z))

    def sees(self, start: Spot, end: Spot) -> bool:
        """Whether a straight walk leads from one to the other, and not to a floor above or below it."""
        floor = self._trace(start.floor, start.x, start.z, end.x, end.z, None)
        if self._hit >= 0:
            return False
        return floor == end.floor or math.fabs(self._level(floor, end.x, end.z) - end.y) < self._height - 1e-3

    def slide(self, spot: Spot, dx: float, dz: float) -> None:
        """Moves a spot as far as it can go, along any walls that it meets."""
        floor, x, z = spot.floor, spot.x, spot.z
        to_x, to_z = x + dx, z + dz
        for _ in range(4):
            floor = self._trace(floor, x, z, to_x, to_z, None)
            if self._hit < 0:
                x, z = to_x, to_z
                break
            x, z = self._hit_x, self._hit_z
            along_x = self._sides[self._hit, 2] - self._sides[self._hit, 0]
            along_z = self._sides[self._hit, 3] - self._sides[self._hit, 1]
            length = math.sqrt(along_x * along_x + along_z * along_z)
            along_x, along_z = along_x / length, along_z / length
            rest = (to_x - x) * along_x + (to_z - z) * along_z
            if rest * (along_x * dx + along_z * dz) <= 0.0:  # it would turn back, as in a nook
                break
            x, z = x - along_z * 1e-6, z + along_x * 1e-6
            to_x, to_z = x + along_x * rest, z + along_z * rest
        self._settle(spot, floor, x, z)

    def points(self, start: Spot, route: list[Spot]) -> list[Any]:
        """A route as a line that lies on the ground."""
        found = [(start.x, start.y, start.z)]
        for end in reversed(route):
            self._trace(start.floor, start.x, start.z, end.x, end.z, found)
            found.append((end.x, end.y, end.z))
            start = end
        return found

    # Paths

    def _grazes(self, corner: int, x: float, z: float) -> bool:
        """Whether the line from a point through a corner has both of its walls on one side."""
        x, z = x - self._turns[corner, 0], z - self._turns[corner, 1]
        before = self._turns[corner, 2] * z - self._turns[corner, 3] * x
        after = self._turns[corner, 4] * z - self._turns[corner, 5] * x
        return min(before, after) <= 2 * CLEAR and max(before, after) >= -2 * CLEAR  # type: ignore[no-any-return]

    def _seen_from(self, index: int) -> list[int]:
        corner = self._corners[index]
        if corner.seen is None:
            seen, x, z = [], self._turns[index, 0], self._turns[index, 1]
            for other in range(len(self._corners)):
                grazes = self._grazes(other, x, z) and self._grazes(index, self._turns[other, 0], self._turns[other, 1])
                if grazes and other != index and self.sees(corner, self._corners[other]):
                    seen.append(other)
            corner.seen = seen
        return corner.seen  # type: ignore[no-any-return]

    def route(self, start: Spot, goal: Spot) -> list[Spot]:
        """The spots to walk to in turn, the last first, for a goal on the same island.

        If the only way is too narrow to turn in, it ends at the corner that is nearest to the goal.
        """
        if self.sees(start, goal):
            return [goal]
        self._searches += 1
        pending: list[Any] = []
        island = self._islands[start.floor]
        for index in range(len(self._corners)):
            if self._grazes(index, start.x, start.z):
                corner = self._corners[index]
                if self._islands[corner.floor] == island:
                    walked = distance(start, corner)
                    heappush(pending, (walked + distance(corner, goal), walked, index, -1))
        found, last, least = [], -1, distance(start, goal)
        while pending:
            _, walked, index, previous = heappop(pending)
            corner = self._corners[index]
            if corner.search == self._searches or (previous < 0 and not self.sees(start, corner)):
                continue
            corner.search, corner.previous = self._searches, previous
            if self._grazes(index, goal.x, goal.z) and self.sees(corner, goal):
                found, last = [goal], index
                break
            if distance(corner, goal) < least:
                last, least = index, distance(corner, goal)
            for other in self._seen_from(index):
                ahead = self._corners[other]
                if ahead.search != self._searches:
                    further = walked + distance(corner, ahead)
                    heappush(pending, (further + distance(ahead, goal), further, other, index))
        while last >= 0:
            corner = self._corners[last]
            found.append(corner)
            last = corner.previous
        return found or [spot_at(start.x, start.y, start.z, start.floor)]
