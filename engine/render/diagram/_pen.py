"""Flat drawing with Pillow, in points from the top left. It draws large and shrinks, which smooths the edges."""

import math
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from engine.internal.text import printable
from engine.math.types import Floats
from engine.render.diagram._marks import PAPER, Rgb
from engine.ui.fonts import pen_style

_OVERSAMPLING = 2
_DASH = 3.5


class Pen:
    def __init__(self, size: tuple[int, int], density: int) -> None:
        self.size, self.zoom = size, density * _OVERSAMPLING
        self.image = Image.new("RGB", (size[0] * self.zoom, size[1] * self.zoom), PAPER)
        self._draw = ImageDraw.Draw(self.image, "RGBA")

    def finish(self) -> Image.Image:
        return self.image.reduce(_OVERSAMPLING)

    def fade_outside(self, top: float, bottom: float) -> None:
        """Fades what has been drawn toward the sides, to nothing above and below two heights."""
        across = np.linspace(-1, 1, self.size[0])
        down = (np.arange(self.size[1])[:, None] - (top + bottom) / 2) / ((bottom - top) / 2)
        cover = np.clip(((across**4 + down**4) ** 0.25 - 0.55) / 0.45, 0, 1)
        self.image.paste(PAPER, mask=Image.fromarray((255 * cover).astype(np.uint8)).resize(self.image.size))

    def _pixels(self, points: Floats) -> list[float]:
        return list((points[:, :2] * self.zoom).ravel())

    def dot(self, point: Floats, radius: float, color: Rgb) -> None:
        self._draw.ellipse(self._pixels(np.array([point - radius, point + radius])), color)

    def polygon(self, points: Floats, color: Rgb, opacity: float = 1) -> None:
        self._draw.polygon(self._pixels(points), (*color, round(255 * opacity)))

    def line(self, points: Floats, color: Rgb, width: float) -> None:
        if len(points) > 2:  # Pillow rounds corners to whole pixels, so very short segments would wobble
            along = np.cumsum(np.linalg.norm(np.diff(points[:, :2], axis=0, prepend=points[:1, :2]), axis=1))
            points = points[np.append(np.unique(along // 2.5, return_index=True)[1], -1)]
        self._draw.line(self._pixels(points), color, max(round(width * self.zoom), 1), "curve")
        if width > 1.2:
            for end in points[[0, -1]]:
                self.dot(end, width / 2 - 0.15, color)

    def dashes(self, start: Floats, end: Floats, color: Rgb, width: float) -> None:
        stops = np.linspace(start, end, 2 * max(round(math.dist(start[:2], end[:2]) / (2 * _DASH)), 1))
        for dash in stops.reshape(-1, 2, 3):
            self.line(dash, color, width)

    def arrow(self, points: Floats, color: Rgb, width: float) -> None:
        """An arrow that is too short for a head, as when it is seen end on, ends in a dot."""
        tip = points[-1, :2]
        left = np.concatenate([np.cumsum(np.linalg.norm(np.diff(points[::-1, :2], axis=0), axis=1))[::-1], [0]])
        length = min(2.5 + 3.2 * width, 0.45 * left[0])
        neck = np.array([np.interp(length, left[::-1], points[::-1, axis]) for axis in (0, 1)])
        if length < 1.5:
            self.line(points, color, width)
            self.dot(tip, 0.6 + 1.2 * width, color)
            return
        side = (tip - neck)[::-1] * (1, -1) / length * (0.9 + 1.2 * width)
        self.line(np.concatenate([points[left > length, :2], [neck]]), color, width)
        self.polygon(np.array([tip, neck + side, neck - side]), color)

    def _font(self, size: float) -> Any:
        return pen_style(None, round(size * self.zoom), "center")["font"]

    def width_of(self, text: str, size: float) -> float:
        return float(self._font(size).getlength(text)) / self.zoom

    def fitted(self, text: str, size: float, room: float) -> tuple[str, float]:
        """On one line, and made smaller and then shorter until it fits."""
        text = printable(text[:200])
        size = max(min(size, math.floor(2 * size * room / max(self.width_of(text, size), 1)) / 2), 0.8 * size)
        while len(text) > 4 and self.width_of(text, size) > room:
            text = text[:-4] + "..."
        return text, size

    def text(self, text: str, x: float, y: float, size: float, color: Rgb, halo: bool = False) -> None:
        """Centred on a point. A halo keeps it legible over lines."""
        place, edge = (x * self.zoom, y * self.zoom), round(1.4 * self.zoom * halo)
        self._draw.text(place, text, color, self._font(size), "mm", stroke_width=edge, stroke_fill=PAPER)
