"""Records the hierarchy: each node's parent, name and local values. player/hierarchy.js works out the world's."""

from collections.abc import Iterable

import numpy as np

from engine.graphics.facing import Billboards
from engine.render.web._store import Store
from engine.render.web._table import Table
from engine.transform import Transform, TransformArray
from engine.world import Scene

_ACTIVE, _INACTIVE, _OUTSIDE = 1, 2, 3  # a node's state; 0 is for one that is gone, or yet to come
_FACES_CAMERA, _STANDS_FACING_CAMERA = 1, 2
_WIDTH = 16  # state, parent, rank, name, layer, facing, position, rotation, scale
_TOP = -1  # the parent of a node that has none


class Nodes:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._numbers: dict[int, int] = {}  # by id
        self._kept: list[Transform] = []  # so that no id is used again
        self._names: dict[str, int] = {}
        self._ranks: dict[int, int] = {}
        self.table = Table(store, _WIDTH, lambda _: f"the motion of {len(self._kept):,} nodes")

    def number(self, node: Transform) -> int:
        if id(node) not in self._numbers:
            self._numbers[id(node)] = len(self._kept)
            self._kept.append(node)
        return self._numbers[id(node)]

    def record(self, scene: Scene, bones: Iterable[Transform]) -> None:
        """Bones may be outside the scene, and still bend a mesh that is in it."""
        inside, billboards = list(scene.walk()), Billboards.existing(scene)
        facing = {
            id(each.node): _STANDS_FACING_CAMERA if each.upright else _FACES_CAMERA
            for each in (() if billboards is None else billboards.members.values())
        }
        nodes: list[Transform] = [*inside, *_outside(bones, inside)]
        states = [(_ACTIVE if node.active else _INACTIVE, node.layer) for node in inside]
        states += [(_OUTSIDE, 0)] * (len(nodes) - len(inside))
        numbers = [self.number(node) for node in nodes]
        last_ranks: dict[int, int] = {}
        rows = []
        for node, number, (state, layer) in zip(nodes, numbers, states, strict=True):
            parent = _TOP if node.parent is None else self._numbers[id(node.parent)]
            # A rank only has to rise along the siblings, so one that leaves does not renumber the rest.
            rank = max(self._ranks.get(number, 0), last_ranks.get(parent, -1) + 1)
            self._ranks[number] = last_ranks[parent] = rank
            rows.append((state, parent, rank, self._name(node.name), layer, facing.get(id(node), 0)))
        poses = TransformArray(nodes)
        columns = [rows, poses.get_local_positions(), poses.get_local_rotations(), poses.get_local_scales()]
        self.table.record(numbers, np.hstack(columns))

    def _name(self, name: str) -> int:
        if name not in self._names:
            self._names[name] = self._store.value(name, "the nodes' names")
        return self._names[name]


def _outside(bones: Iterable[Transform], inside: Iterable[Transform]) -> list[Transform]:
    """Those bones, and all above them, that are not in the scene."""
    known, found = set(map(id, inside)), []
    for bone in bones:
        node: Transform | None = bone
        while node is not None and id(node) not in known:
            known.add(id(node))
            found.append(node)
            node = node.parent
    return found
