"""Surfaces and routes as lines, for the inspector."""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.internal.user_types import Scene
from engine.math.types import Floats
from engine.navigation._baked import Baked
from engine.navigation._linking import Sides, wall_joints
from engine.navigation.system import Navigation


class Outline(NamedTuple):
    """A line round each rim and hole of a surface, and one over all the polygons of each island."""

    rims: list[Floats]
    seams: list[Floats]


_outlines: WeakKeyDictionary[Baked, tuple[Sides, Outline]] = WeakKeyDictionary()


def _rims(sides: Sides, step: float) -> Iterator[Floats]:
    walls = sides.walls()[0]
    following = dict(zip(*(rows.tolist() for rows in wall_joints(walls, step)), strict=True))
    left = set(range(len(walls)))
    for wall in range(len(walls)):
        chain = []
        while wall in left:
            left.remove(wall)
            chain.append(wall)
            wall = following.get(wall, -1)
        if chain:
            yield walls[chain].reshape(-1, 3)


def _seams(sides: Sides) -> Iterator[Floats]:
    """The pen goes round a floor, and at each portal to a new one it goes round that first."""
    rows: dict[int, list[int]] = {}
    for side, floor in enumerate(sides.floor.tolist()):
        rows.setdefault(floor, []).append(side)
    neighbours, floors = sides.neighbour.tolist(), sides.floor.tolist()
    while rows:
        drawn, pending = [], rows.popitem()[1][::-1]
        while pending:
            drawn.append(side := pending.pop())
            if around := rows.pop(neighbours[side], None):
                back = next((at for at, each in enumerate(around) if neighbours[each] == floors[side]), 0)
                pending += (around[back:] + around[:back])[::-1]
        yield sides.ends[drawn].reshape(-1, 3)


def outlines(scene: Scene) -> Iterator[Outline]:
    """Of each surface that was baked from a scene or is walked in it, with its obstacles carved out."""
    navigation = Navigation.existing(scene)
    for baked in list(navigation.known) if navigation is not None else ():
        assert navigation is not None
        sides = navigation.latest(baked).sides
        if sides is not None:
            if baked not in _outlines or _outlines[baked][0] is not sides:
                _outlines[baked] = sides, Outline(list(_rims(sides, baked.build.step)), list(_seams(sides)))
            yield _outlines[baked][1]


def routes(scene: Scene) -> Iterator[Floats]:
    navigation = Navigation.existing(scene)
    for walkers in navigation.walkers.values() if navigation is not None else ():
        for walker in walkers:
            if not walker.arrived:
                yield np.array(walker.surface.points(walker.spot, walker.route))
