"""Which nodes have rows in the tree, after folding and filtering."""

from collections.abc import Generator, Iterator
from typing import NamedTuple
from weakref import WeakValueDictionary

from engine.transform import Transform

_SLICE = 3000  # nodes looked at in one refresh, so that a large tree costs a frame little


class Row(NamedTuple):
    node: Transform
    depth: int
    matches: bool  # false for one that is listed only as the way to a match


class Outline:
    """`rows` follows the scene a slice at a time, so in a large one it may briefly list what has gone."""

    def __init__(self, root: Transform) -> None:
        self._root, self.filter = root, ""
        self._folded: WeakValueDictionary[int, Transform] = WeakValueDictionary()
        self._listing: Generator[None, None, None] | None = None
        self.rows: list[Row] = []
        self.first = 0
        self.room = 1

    def _list(self) -> Generator[None, None, None]:
        wanted, folded = self.filter.strip().casefold(), set(self._folded)
        rows: list[Row] = []
        path: list[Transform] = []
        pending: list[Iterator[Transform]] = [iter(self._root.children)]
        listed = seen = 0  # the first is how much of the path has rows already
        while pending:
            node, depth = next(pending[-1], None), len(pending) - 1
            if node is None:
                pending.pop()
            elif node:
                path[depth:], listed, seen = [node], min(listed, depth), seen + 1
                if wanted in node.name.casefold():
                    rows += [Row(path[level], level, level == depth) for level in range(listed, depth + 1)]
                    listed = depth + 1
                if node.child_count and (wanted or id(node) not in folded):
                    pending.append(iter(node.children))
                if seen % _SLICE == 0:
                    yield
        self.rows = rows
        self.scroll(0)

    def refresh(self) -> None:
        if not self.rows:
            self.rebuild()
            return
        self._listing = self._listing or self._list()
        if next(self._listing, True):
            self._listing = None

    def rebuild(self) -> None:
        self._listing = None
        for _ in self._list():
            pass

    def scroll(self, rows: int) -> None:
        self.first = max(min(self.first + rows, len(self.rows) - self.room), 0)

    def set_filter(self, text: str) -> None:
        self.filter, self.first = text, 0
        self.rebuild()

    def is_folded(self, node: Transform) -> bool:
        return id(node) in self._folded and not self.filter.strip()

    def fold(self, node: Transform) -> None:
        """Or unfolds."""
        if self._folded.pop(id(node), None) is None:
            self._folded[id(node)] = node
        self.rebuild()

    def fold_all(self) -> None:
        """Or, if nothing is open, unfolds all."""
        if any(row.depth for row in self.rows):
            self._folded.update((id(node), node) for node in self._root.walk() if node.child_count)
        else:
            self._folded.clear()
        self.rebuild()

    def reveal(self, node: Transform) -> None:
        """Unfolds the way to a node, and scrolls to it if the filter lets it through."""
        above = node.parent
        while above is not None:
            self._folded.pop(id(above), None)
            above = above.parent
        self.rebuild()
        place = next((place for place, row in enumerate(self.rows) if row.node is node), self.first)
        if not self.first <= place < self.first + self.room:
            self.scroll(place - self.room // 2 - self.first)
