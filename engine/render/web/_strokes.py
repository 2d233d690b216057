"""Records debug lines, trails among them. player/strokes.js draws them."""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from engine.graphics.debug_draw import Stroke
from engine.math.types import Floats
from engine.render.web._store import Store
from engine.resources.color import linear

_LONG = 8  # points; a shorter stroke costs less stored afresh
_MOST_TRIES = 8
_OWNER = "debug lines and trails"


class _Path(NamedTuple):
    """The end of a growing array of points."""

    array: int
    first: int
    points: Floats

    def dropped_for(self, points: Floats) -> int | None:
        """How many of its first points must go, for the rest to be the start of these. None if no number will do."""
        starts = np.flatnonzero((self.points == points[0]).all(axis=1))
        for dropped in starts[starts >= len(self.points) - len(points)][:_MOST_TRIES].tolist():
            if np.array_equal(self.points[dropped:], points[: len(self.points) - dropped]):
                return int(dropped)
        return None


class Strokes:
    """A trail is much the same points in each frame, so a long stroke is a window onto a path that is stored once."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._paths: dict[Hashable, _Path] = {}

    def record(self, strokes: Iterable[Stroke]) -> int:
        parts: list[dict[str, Any]] = []
        before, self._paths, alike = self._paths, {}, Counter[Hashable]()
        drawn = (stroke for stroke in strokes if len(stroke.points) > 1)
        for is_long, run in itertools.groupby(drawn, lambda stroke: len(stroke.points) >= _LONG):
            if not is_long:
                parts.append({"segments": self._store.array(np.concatenate([*map(_segments, run)]), _OWNER)})
                continue
            for points, color, width, fade, _ in run:
                style = self._store.value({"color": linear(color), "width": width, "fade": fade}, _OWNER)
                alike[style] += 1
                key = style, alike[style]
                path = self._paths[key] = self._followed(before.get(key), points.clip(-1e30, 1e30))
                parts.append({"style": style, "path": (path.array, path.first, path.first + len(points))})
        return self._store.value(parts, _OWNER)

    def _followed(self, path: _Path | None, points: Floats) -> _Path:
        dropped = None if path is None else path.dropped_for(points)
        if path is None or dropped is None:
            return _Path(self._store.growing_array(points, _OWNER), 0, points)
        self._store.extend(path.array, points[len(path.points) - dropped :], _OWNER)
        return _Path(path.array, path.first + dropped, points)


def _segments(stroke: Stroke) -> Floats:
    """As line.glsl takes them, but for the scale of the widths."""
    points, rows = stroke.points.clip(-1e30, 1e30), np.zeros((len(stroke.points) - 1, 12))
    rows[:, :3], rows[:, 3], rows[:, 4:7], rows[:, 8:] = points[:-1], stroke.width, points[1:], linear(stroke.color)
    if stroke.fade:
        rows[:, 11] *= np.linspace(0, 1, len(points))[1:]
    return rows
