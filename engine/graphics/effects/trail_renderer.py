"""A ribbon that a moving node leaves behind."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.graphics.effects.line_renderer import LineRenderer
from engine.graphics.traces import Traces
from engine.internal.checks import flag, not_negative
from engine.internal.descriptors import Alias
from engine.internal.settings import Setting
from engine.internal.user_types import Scene
from engine.math import Vector3
from engine.resources import ColorLike


class _Mark(NamedTuple):
    time: float
    point: Vector3
    follows_a_gap: bool = False


class TrailRenderer(LineRenderer):
    """Draws where its node has been in the last `time` seconds. `width` and `color` run from the node backward.

    While `emitting` is off it leaves a gap.
    """

    time = Setting(not_negative)
    emitting = Setting(flag)
    min_vertex_distance = Setting(not_negative)
    minVertexDistance = Alias[float, float]("min_vertex_distance")
    _marks: tuple[_Mark, ...] = ()  # newest first
    _head: _Mark | None = None  # where it was in the last frame, if it was emitting
    _PER_INSTANCE = (*LineRenderer._PER_INSTANCE, "_marks", "_head", "_breaks")

    def __init__(
        self,
        time: float = 5,
        width: float | Sequence[float] = 1,
        color: ColorLike | Sequence[ColorLike] = "white",
        *,
        min_vertex_distance: float = 0.1,
    ) -> None:
        super().__init__((), width, color)
        self.time, self.emitting, self.min_vertex_distance = time, True, min_vertex_distance

    def clear(self) -> None:
        """Forgets the path so far."""
        self._marks, self._head, self._breaks, self.points = (), None, (), ()

    Clear = clear

    def _join(self, scene: Scene) -> None:
        super()._join(scene)
        Traces.of(scene).members[id(self)] = self

    def _leave(self, scene: Scene) -> None:
        super()._leave(scene)
        del Traces.of(scene).members[id(self)]
        if self._head is not None:  # so that it comes back with a gap, wherever its node has got to
            self._marks, self._head = (self._head, *self._marks), None

    def _advance(self, dt: float) -> None:
        now, here = self.scene.time, self.node.position
        marks = tuple(mark for mark in self._marks if mark.time >= now - self.time)
        if self.emitting:
            resumes = self._head is None
            if resumes or not marks or Vector3.distance(marks[0].point, here) > self.min_vertex_distance:
                marks = (_Mark(now, here, resumes), *marks)
            self._head = _Mark(now, here)
        elif self._head is not None:  # it ends where it was last drawn
            marks, self._head = (self._head, *marks), None
        shown = marks if self._head is None or marks[0].point is here else (self._head, *marks)
        self._breaks = tuple(index + 1 for index, mark in enumerate(shown[:-1]) if mark.follows_a_gap)
        self._marks, self.points = marks, np.array([mark.point for mark in shown]).reshape(-1, 3)
