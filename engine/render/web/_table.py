"""Numbers that change from frame to frame. player/table.js plays them back."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from engine.render.web._store import Store, Words, as_kind

_KEY_BYTES = 8


class Table:
    """Rows of 32-bit floats, which start as 0. Only changes are kept, so a cell that stays still is stored once."""

    def __init__(self, store: Store, width: int, owner_of: Callable[[int], str]) -> None:
        self._store, self._width, self._owner_of = store, width, owner_of
        self._now: Words = np.zeros((0, width), np.uint32)
        self._keys_by_row = np.zeros(0, np.int64)
        self._changes: list[tuple[Words, Words]] = []  # for each frame, cells and their values

    def record(self, rows: ArrayLike, values: ArrayLike) -> None:
        """The next frame. Any other row keeps its values, but for its first cell, which becomes 0."""
        places, words = np.asarray(rows, np.intp), as_kind(values, np.float32).view(np.uint32)
        extra = max(places.max(initial=-1) + 1 - len(self._now), 0)
        before = np.pad(self._now, ((0, extra), (0, 0))) if extra else self._now
        self._now = before.copy()
        self._now[:, 0] = 0
        self._now[places] = words.reshape(-1, self._width)
        cells = np.flatnonzero(self._now != before)
        self._changes.append((cells.astype(np.uint32), self._now.ravel()[cells]))
        counts = np.bincount(cells // self._width, minlength=len(self._now))
        counts[: len(self._keys_by_row)] += self._keys_by_row
        self._keys_by_row = counts
        self._store.size += _KEY_BYTES * len(cells)

    def bytes_by_owner(self) -> dict[str, int]:
        """These count toward the store's size. Finding their owners waits until someone is to be told."""
        sizes: dict[str, int] = {}
        for row, keys in enumerate(self._keys_by_row.tolist()):
            sizes[self._owner_of(row)] = sizes.get(self._owner_of(row), 0) + _KEY_BYTES * keys
        return sizes

    def finish(self) -> dict[str, int]:
        """Each cell's keys lie together, as differences from the key before, which are small and deflate well."""
        cells, words = (np.concatenate(column) for column in zip(*self._changes, strict=True))
        frames = np.arange(len(self._changes), dtype=np.uint32).repeat([len(each) for each, _ in self._changes])
        order = np.argsort(cells, kind="stable")
        counts = np.bincount(cells, minlength=self._now.size)
        frames, words = (np.diff(column[order], prepend=np.uint32(0)) for column in (frames, words))
        arrays = {"counts": counts, "frames": frames, "words": words}
        numbers = {name: self._store.growing_array(each, "motion", np.uint32) for name, each in arrays.items()}
        return {"width": self._width, **numbers}
