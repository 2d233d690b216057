"""Addressing nodes from an ancestor, whatever their names."""

import operator
from collections.abc import Sequence
from typing import Any, TypeAlias

from engine.transform import Transform

Step: TypeAlias = tuple[str, int]  # a name, and which of the siblings with that name
Path: TypeAlias = tuple[Step, ...]
PathLike: TypeAlias = str | Sequence[str | Step]


def read_path(path: PathLike) -> Path:
    if isinstance(path, str):
        return tuple((name, 0) for name in path.split("/")) if path else ()
    try:
        steps = tuple((step, 0) if isinstance(step, str) else (step[0], operator.index(step[1])) for step in path)
    except (TypeError, IndexError):
        steps = None
    if steps is None or not all(isinstance(name, str) and nth >= 0 for name, nth in steps):
        raise TypeError(f"a path is text like 'Arm/Hand', or a list of names and (name, n) pairs, not {path!r}")
    return steps


class PathIndex:
    """Paths to nodes and back, in time that does not grow with the number of siblings."""

    def __init__(self, root: Transform) -> None:
        self._root = root
        self._children: dict[int, dict[Step, Transform]] = {}
        self._steps: dict[int, Step] = {}

    def _children_of(self, parent: Transform) -> dict[Step, Transform]:
        if id(parent) not in self._children:
            table = self._children[id(parent)] = {}
            counts: dict[str, int] = {}
            for child in parent.children:
                counts[child.name] = counts.get(child.name, -1) + 1
                step = self._steps[id(child)] = (child.name, counts[child.name])
                table[step] = child
        return self._children[id(parent)]

    def node_at(self, path: Path) -> Transform | None:
        node = self._root
        for step in path:
            child = self._children_of(node).get(step)
            if child is None:
                return None
            node = child
        return node

    def path_to(self, node: Transform) -> Path | None:
        steps = []
        while node is not self._root:
            parent: Any = node.parent or (node._scene and node._scene._root)
            if not parent or parent is node:
                return None
            self._children_of(parent)
            steps.append(self._steps[id(node)])
            node = parent
        return tuple(reversed(steps))


def path_text(path: Path) -> str:
    return "/".join(name for name, _ in path)
