"""Where a figure is seen from, and the floor or sphere that it is seen against."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from engine.math import Quaternion
from engine.math.types import Floats
from engine.render.diagram._marks import AXES, GREY, Figure, Gizmo, Line, faded, segment
from engine.render.diagram._turns import basis_of
from engine.world import Camera
from engine.world.camera import half_view


class Lens(Protocol):
    def project(self, points: Floats) -> Floats:
        """(N, 3) in the world to (right, down, away). The first two are points from the panel's top left."""

    def span_at(self, point: Floats) -> float:
        """How much of the world fits across the picture at a point; 0 if it is out of sight."""


class Parallel(NamedTuple):
    """With no perspective, so that equal arrows are equally long. `center` is drawn at `spot`."""

    rotation: Quaternion
    center: Floats
    scale: float
    spot: tuple[float, float]
    span: float

    def project(self, points: Floats) -> Floats:
        seen: Floats = (points - self.center) @ basis_of(self.rotation) * self.scale
        return seen * (1, -1, 1) + (*self.spot, 0)

    def span_at(self, point: Floats) -> float:
        return self.span


class Through(NamedTuple):
    """A scene's camera, whose picture fills `box`: left, top, width and height."""

    camera: Camera
    box: tuple[float, float, float, float]
    pixels: tuple[int, int]  # of the scene's screen

    def project(self, points: Floats) -> Floats:
        (left, top, width, height), pixels = self.box, self.pixels
        seen = np.array([self.camera.world_to_screen_point(point) for point in points])
        flat: Floats = seen * (width / pixels[0], -height / pixels[1], 1) + (left, top + height, 0)
        return flat

    def span_at(self, point: Floats) -> float:
        x, y, depth = self.camera.world_to_viewport_point(point)
        in_sight = self.camera.near < depth < self.camera.far and 0 <= x <= 1 and 0 <= y <= 1
        return 2.4 * half_view(self.camera, depth)[1] if in_sight else 0


def extent(points: Floats) -> float:
    return float(np.ptp(points, axis=0).max())


def round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * each for each in (1, 2, 5, 10) if power * each >= least * 0.999)


class Setting:
    """The room that some figures share, so that they compare: its floor, its axes, and all that must be seen."""

    def __init__(self, figures: list[Figure], points: Floats) -> None:
        self.turns, self.step = figures[0].space == "turns", 0.0
        self.floor: list[Line] = []
        self.axes: list[Line] = []
        if self.turns:
            self.axes, self._points, self._span = _sphere(), np.zeros((1, 3)), 2.0
            return
        size = extent(points)
        self._span = size if size > max(1e-30, 1e-9 * np.abs(points).max()) else max(2, 1e-6 * np.abs(points).max())
        gizmos = [mark for figure in figures for mark in figure.marks if isinstance(mark, Gizmo)]
        tips = [gizmo.position + gizmo.basis.T * gizmo.share * self._span for gizmo in gizmos]
        self.step = round_step(self._span / 7)
        low, high = points.min(axis=0), points.max(axis=0)
        near = np.maximum(low, -high) <= 0.6 * self._span  # whether 0 is near, on each axis
        self.floor = self._floor((low + high) / 2, 0 if near[1] else low[1])
        if near.all():
            ends = np.maximum(high + 0.15 * self._span, 0.45 * self._span)
            self.axes = _world_axes(np.minimum(low, 0), ends)
        self._points = np.concatenate([points, *tips, *(line.points for line in self.axes)])

    def _floor(self, middle: Floats, height: float) -> list[Line]:
        reach = math.ceil(1.6 * self._span / self.step)
        xs, zs = ((np.arange(-reach, reach + 1) + round(middle[axis] / self.step)) * self.step for axis in (0, 2))
        ends = [segment((x, height, zs[0]), (x, height, zs[-1])) for x in xs]
        ends += [segment((xs[0], height, z), (xs[-1], height, z)) for z in zs]
        return [Line(each, faded(GREY, 0.24), 0.8) for each in ends]

    def lens(self, rotation: Quaternion, box: tuple[float, float, float, float], steady: bool) -> Parallel:
        """One that fills a box. If `steady`, its scale is the same from every side."""
        left, top, width, height = box
        basis, middle = basis_of(rotation), (self._points.min(axis=0) + self._points.max(axis=0)) / 2
        seen = (self._points - middle) @ basis
        if self.turns:
            across = high = 2.25
        elif steady:
            across = high = 2 * float(np.linalg.norm(seen, axis=1).max())
        else:
            across, high, _ = np.maximum(np.ptp(seen, axis=0), 0.1 * self._span)
            middle = middle + basis @ (seen.min(axis=0) + seen.max(axis=0)) / 2
        scale = min(width / across, height / high)
        return Parallel(rotation, middle, scale, (left + width / 2, top + height / 2), self._span)


def _world_axes(starts: Floats, ends: Floats) -> list[Line]:
    return [
        Line(segment(start, end), faded(color, 0.5), 1, head=True, label=letter)
        for start, end, color, letter in zip(np.diag(starts), np.diag(ends), AXES, "XYZ", strict=True)
    ]


def _sphere() -> list[Line]:
    angles = np.linspace(0, 2 * math.pi, 97)
    equator = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
    return [Line(equator, faded(GREY, 0.28), 0.8), *_world_axes(-np.ones(3), np.full(3, 1.16))]


def settings_for(figures: list[Figure]) -> list[Setting | None]:
    """Figures share one where they can; but one that would be a speck in it gets its own."""
    points = {i: figure.points() for i, figure in enumerate(figures) if figure.scene is None}
    if not all(np.abs(each).max() < 1e30 for each in points.values()):
        raise ValueError("cannot draw what is further away than 1e30")
    found: dict[int, Setting] = {}
    for space in ("turns", "world"):
        group = [i for i in points if figures[i].space == space]
        while group:
            whole = extent(np.concatenate([points[i] for i in group]))
            least = {i: whole / (3 if figures[i].value is None else 12) for i in group}  # values are there to compare
            sharing = [i for i in group if not 0 < extent(points[i]) < least[i]] or group[:1]
            setting = Setting([figures[i] for i in sharing], np.concatenate([points[i] for i in sharing]))
            found |= dict.fromkeys(sharing, setting)
            group = [i for i in group if i not in found]
    return [found.get(i) for i in range(len(figures))]
