"""Lines in the world, for seeing what the numbers mean."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.internal import arrays
from engine.internal.checks import instance_of, not_negative, positive
from engine.math import Vector3, VectorLike
from engine.math.read import finite_vector
from engine.math.types import Floats
from engine.resources.color import Color, ColorLike, read_color
from engine.scene.clock import Clock
from engine.transform.transform import Transform

AXIS_COLORS = ("#f0443c", "#5fd03c", "#3c82f6")


class Stroke(NamedTuple):
    points: Floats
    color: Color
    width: float
    fade: bool
    until: float


class DebugDraw:
    """`scene.debug`. A line lasts until the next step, or for `duration` seconds. Widths are pixels."""

    _frame = -1  # when lines were last expired

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._strokes: list[Stroke] = []

    def polyline(
        self,
        points: ArrayLike,
        color: ColorLike = "white",
        duration: float = 0,
        *,
        width: float = 2,
        fade: bool = False,
    ) -> None:
        """A line through many points. With `fade` it grows from nothing at the first."""
        path, until = arrays.rows(points, "points", 3).copy(), self._clock.time + not_negative(duration, "duration")
        self._current().append(Stroke(path, read_color(color, "color"), positive(width, "width"), fade, until))

    def line(
        self, start: VectorLike, end: VectorLike, color: ColorLike = "white", duration: float = 0, *, width: float = 2
    ) -> None:
        ends = np.array([finite_vector(start, "start"), finite_vector(end, "end")])
        self.polyline(ends, color, duration, width=width)

    def ray(self, start: VectorLike, offset: VectorLike, color: ColorLike = "white", duration: float = 0) -> None:
        """A line from `start` to `start + offset`."""
        self.line(start, Vector3(finite_vector(start, "start")) + offset, color, duration)

    def axes(self, node: Transform, size: float = 1, duration: float = 0) -> None:
        """A node's right, up and forward, in red, green and blue."""
        origin, length = instance_of(Transform)(node, "node").position, positive(size, "size")
        for axis, color in zip(node.rotation.to_basis(), AXIS_COLORS, strict=True):
            self.ray(origin, axis * length, color, duration)

    def _current(self) -> list[Stroke]:
        if self._frame != self._clock.frame:
            self._frame = self._clock.frame
            self._strokes = [stroke for stroke in self._strokes if stroke.until > self._clock.time]
        return self._strokes


def current_lines(debug: DebugDraw) -> list[Stroke]:
    """Those to draw in this frame."""
    return debug._current()
