"""A ribbon that a moving node leaves behind."""

from collections.abc import Sequence

import numpy as np

from engine.graphics.effects.line_renderer import LineRenderer
from engine.internal.checks import flag, not_negative
from engine.internal.descriptors import Alias
from engine.internal.settings import Setting
from engine.math import Vector3
from engine.resources import ColorLike


class TrailRenderer(LineRenderer):
    """Draws where its node has been in the last `time` seconds. `width` and `color` run from the node backward."""

    time = Setting(not_negative)
    emitting = Setting(flag)
    min_vertex_distance = Setting(not_negative)
    minVertexDistance = Alias[float, float]("min_vertex_distance")
    _marks: tuple[tuple[float, Vector3], ...] = ()  # when it was where, newest first
    _PER_INSTANCE = (*LineRenderer._PER_INSTANCE, "_marks")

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
        self._marks, self.points = (), ()

    Clear = clear

    def _advance(self, dt: float) -> None:
        now, here = self.scene.time, self.node.position
        marks = tuple(mark for mark in self._marks if mark[0] >= now - self.time)
        if self.emitting and (not marks or Vector3.distance(marks[0][1], here) > self.min_vertex_distance):
            marks = ((now, here), *marks)
        head = [here] if self.emitting and marks[0][1] is not here else []
        self._marks, self.points = marks, np.array([*head, *(point for _, point in marks)]).reshape(-1, 3)
