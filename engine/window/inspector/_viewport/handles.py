"""The move, rotate and scale handles: where they are on the screen, and how they look."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.graphics.debug_draw import AXIS_COLORS, Stroke
from engine.math.types import Floats
from engine.resources import Color
from engine.resources.color import read_color
from engine.transform import Transform
from engine.window.inspector._viewport.view import View

COLORS = [read_color(color, "color") for color in AXIS_COLORS]
_NEUTRAL, _LIT, _EDGE = Color(0.93, 0.94, 0.97), Color(1, 0.85, 0.2), Color(0.03, 0.04, 0.06, 0.6)
_LENGTH, _GRASP = 100, 9  # pixels in a picture 720 high
_TURN = np.linspace(0, 2 * np.pi, 65)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])
_SQUARE = np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])


class Handle(NamedTuple):
    name: str  # "x", "y" or "z"; a plane such as "xz"; or "all"
    axis: Floats  # that it moves along or turns about; a plane's normal
    points: Floats  # its line, in the world
    pixels: Floats
    color: Color


def _axes(node: Transform, tool: str, local: bool) -> Floats:
    """Scaling stretches a node along its matrix's columns, which an unevenly scaled parent bends."""
    if tool != "scale":
        return np.array(node.rotation.to_basis()) if local else np.identity(3)
    axes = np.array(node.local_rotation.to_basis())
    axes = axes if node.parent is None else node.parent.transform_vectors(axes)
    lengths = np.linalg.norm(axes, axis=1, keepdims=True)
    return axes / lengths if lengths.min() > 0 else np.array(node.rotation.to_basis())


def _distance(pixel: Floats, line: Floats) -> float:
    start, along = line[:-1], np.diff(line, axis=0)
    share = (((pixel - start) * along).sum(axis=1) / np.maximum((along * along).sum(axis=1), 1e-12)).clip(0, 1)
    return float(np.linalg.norm(start + share[:, None] * along - pixel, axis=1).min())


def _encloses(loop: Floats, pixel: Floats) -> bool:
    (ax, ay), (bx, by) = np.diff(loop, axis=0).T, (pixel - loop[:-1]).T
    sides = ax * by - ay * bx
    return bool((sides >= 0).all() or (sides <= 0).all())


def _filled(first: Floats, second: Floats) -> Floats:
    """There are only lines to draw with, so an area is a zigzag between two of its edges."""
    return np.stack([np.linspace(*first, 12), np.linspace(*second, 12)], axis=1).reshape(-1, 2)  # type: ignore[call-overload]


class Handles:
    """A steady size on the screen. Any that is seen so nearly end on that it could not be steered is left out."""

    def __init__(self, view: View, node: Transform, tool: str, local: bool, scale: float) -> None:
        self.view, self.tool, self.scale = view, tool, scale
        self.origin, self.axes = np.array(node.position), _axes(node, tool, local)
        self.all: list[Handle] = []
        if view.is_ahead(self.origin):
            self.centre = view.project(self.origin)
            self.length = float(view.pixel_at(self.origin)) * _LENGTH * scale
            self._facing = view.toward_eye(self.origin)
            for name, axis, offsets, color in self._rings() if tool == "rotate" else self._arms():
                points = self.origin + offsets * self.length
                pixels = view.project(points)
                if np.ptp(pixels, axis=0).max() > 1:  # far enough out, rounding leaves nothing of it
                    self.all.append(Handle(name, axis, points, pixels, color))

    def _arms(self) -> Iterator[tuple[str, Floats, Floats, Color]]:
        yield "all", self.view.axes[2], 0.075 * _SQUARE @ self.view.axes[:2], _NEUTRAL
        slants = self.axes @ self._facing
        for index, axis in enumerate(self.axes if self.tool == "move" else ()):
            if abs(slants[index]) > 0.25:
                square = (0.36 + 0.1 * _SQUARE) @ np.delete(self.axes, index, axis=0)
                yield "xyz".replace("xyz"[index], ""), axis, square, COLORS[index]
        for index in np.argsort(slants):
            if abs(slants[index]) < 0.985:
                yield "xyz"[index], self.axes[index], np.outer((0.16, 1), self.axes[index]), COLORS[index]

    def _rings(self) -> Iterator[tuple[str, Floats, Floats, Color]]:
        yield "all", -self.view.axes[2], 1.15 * _CIRCLE @ self.view.axes[:2], _NEUTRAL
        for index, axis in enumerate(self.axes):
            slant = abs(axis @ self._facing)
            front = self._facing - axis * (axis @ self._facing) if slant < 0.95 else self.axes[index - 1]
            front = front / np.linalg.norm(front)
            turn = (_TURN - np.pi) * (0.56 if slant < 0.95 else 1)  # the far side would only be in the way
            ring = np.outer(np.cos(turn), front) + np.outer(np.sin(turn), np.cross(axis, front))
            yield "xyz"[index], axis, 0.95 * ring, COLORS[index]

    def at(self, pixel: Floats) -> Handle | None:
        def gap(handle: Handle) -> float:
            is_area = self.tool != "rotate" and len(handle.name) > 1
            if is_area and _encloses(handle.pixels, pixel):
                return 0.0
            if not is_area and self.tool != "rotate" and np.linalg.norm(handle.pixels[-1] - pixel) < 12 * self.scale:
                return 0.0  # a head wins over a square behind it, though its shaft does not
            return _distance(pixel, handle.pixels) + (4 * self.scale if is_area else 0.1)

        nearest = min(reversed(self.all), key=gap, default=None)
        return nearest if nearest is not None and gap(nearest) <= max(_GRASP * self.scale, 7) else None

    def strokes(self, lit: str | None, alone: bool = False) -> Iterator[Stroke]:
        for handle in self.all:
            if handle.name == lit or not alone:
                yield from self._strokes_of(handle, _LIT if handle.name == lit else handle.color)

    def _strokes_of(self, handle: Handle, color: Color) -> Iterator[Stroke]:
        stroke, pixels = self.view.stroke, handle.pixels
        if self.tool == "rotate":
            width = 2 if handle.name == "all" else 3.5
            yield from (stroke(pixels, _EDGE, width + 2), stroke(pixels, color, width))
        elif len(handle.name) > 1:
            shade = color if handle.name == "all" else Color(color.r, color.g, color.b, 0.3)
            yield stroke(pixels, _EDGE, 3.5)
            yield stroke(_filled(pixels[[0, 1]], pixels[[3, 2]]), shade, 2)
            yield stroke(pixels, color, 1.5)
        else:
            start, tip = pixels
            along = (tip - start) / max(np.linalg.norm(tip - start), 1e-9) * self.scale
            side = np.array([-along[1], along[0]]) * 6
            neck = tip - along * (17 if self.tool == "move" else 12)
            ends = np.array([tip - side, tip + side] if self.tool == "scale" else [tip, tip])
            outline = np.array([neck - side, *ends, neck + side, neck - side])
            yield from (stroke([start, neck], _EDGE, 5.5), stroke(outline, _EDGE, 3.5))
            yield from (stroke([start, neck], color, 3.5), stroke(outline, color, 1.5))
            yield stroke(_filled(outline[[0, 3]], ends), color, 1.8)
