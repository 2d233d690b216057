"""Draws what is not a mesh: debug lines in the world, and text and menus over it."""

import weakref
from collections.abc import Iterable, Sequence

import numpy as np
from PIL import Image
from pyglet import gl

from engine.graphics.debug_draw import Stroke
from engine.render import _gl
from engine.render.layout import Panel, Text, rasterize
from engine.resources import Texture
from engine.resources.color import linear
from engine.ui.fonts import whole_size
from engine.ui.shapes import Box, Picture, Plate, Shape

_ALIGNMENTS = {0.0: "left", 0.5: "center", 1.0: "right"}
_SPARE_TEXTS = 32  # kept beyond those in use, for text that comes and goes


def _snapped(box: Box) -> Box:
    """On whole pixels, so that edges are sharp."""
    x, y = round(box.x, 0), round(box.y, 0)
    return Box(x, y, max(round(box.x + box.width, 0) - x, 1), max(round(box.y + box.height, 0) - y, 1))


class Overlay:
    def __init__(self, programs: _gl.Programs) -> None:
        self._programs = programs
        self._texts: dict[tuple[str, int, str, str | None, bool], tuple[int, int, int]] = {}  # stalest first
        self._pictures: dict[weakref.ref[Texture], int] = {}
        self._square, self._segments = (_gl.create(gl.glGenVertexArrays) for _ in range(2))
        corners, self._segment_buffer = (_gl.create(gl.glGenBuffers) for _ in range(2))
        for array in (self._square, self._segments):  # strict drivers draw nothing without a true attribute 0
            gl.glBindVertexArray(array)
            _gl.upload(gl.GL_ARRAY_BUFFER, corners, np.array([0, 0, 1, 0, 0, 1, 1, 1], np.float32), gl.GL_STATIC_DRAW)
            gl.glEnableVertexAttribArray(0)
            gl.glVertexAttribPointer(0, 2, gl.GL_FLOAT, False, 0, 0)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, self._segment_buffer)
        for location in (1, 2, 3):
            gl.glEnableVertexAttribArray(location)
            gl.glVertexAttribPointer(location, 4, gl.GL_FLOAT, False, 48, 16 * (location - 1))
            gl.glVertexAttribDivisor(location, 1)

    def draw_square(self) -> None:
        """Four vertices, which the shader in use places."""
        gl.glBindVertexArray(self._square)
        gl.glDrawArrays(gl.GL_TRIANGLE_STRIP, 0, 4)

    def draw_lines(self, strokes: Iterable[Stroke], scale: float) -> None:
        parts = []
        for points, color, width, fade, _ in strokes:
            if len(points) > 1:
                part = np.zeros((len(points) - 1, 12), np.float32)
                part[:, :3], part[:, 4:7] = points[:-1].clip(-1e30, 1e30), points[1:].clip(-1e30, 1e30)
                part[:, 3], part[:, 8:] = max(width * scale, 1), linear(color)
                if fade:
                    part[:, 11] *= np.linspace(0, 1, len(points))[1:]
                parts.append(part)
        if parts:
            segments = np.concatenate(parts)
            self._programs.use("line")
            gl.glBindVertexArray(self._segments)
            _gl.upload(gl.GL_ARRAY_BUFFER, self._segment_buffer, segments)
            gl.glDrawArraysInstanced(gl.GL_TRIANGLE_STRIP, 0, 4, len(segments))

    def draw_items(self, items: Sequence[Shape | Panel]) -> None:
        for gone in [each for each in self._pictures if each() is None]:
            _gl.delete(gl.glDeleteTextures, self._pictures.pop(gone))
        for item in items:
            if isinstance(item, Panel):
                program, rectangle = self._programs.use("overlay"), item[:4]
            elif isinstance(item, Plate):
                program, rectangle = self._programs.use("overlay", "ROUNDED"), _snapped(item.box)
                _gl.set_vec4(program, "plate", min(item.radius, min(rectangle[2:]) / 2), item.rim, item.blur, 0)
            elif isinstance(item, Picture):
                _gl.bind_texture("image", self._picture_texture(item.texture))
                program, rectangle = self._programs.use("overlay", "PREMULTIPLIED"), _snapped(item.box)
            elif item.text:
                texture, width, height = self._text_texture(item)
                _gl.bind_texture("image", texture)
                corner = round(item.x - item.anchor[0] * width), round(item.y - item.anchor[1] * height)
                program, rectangle = self._programs.use("overlay", "TEXTURED"), (*corner, width, height)
            else:
                continue
            _gl.set_vec4(program, "rectangle", *rectangle)
            _gl.set_vec4(program, "tint", *item.color)
            self.draw_square()
        while len(self._texts) > len(items) + _SPARE_TEXTS:
            _gl.delete(gl.glDeleteTextures, self._texts.pop(next(iter(self._texts)))[0])

    def _picture_texture(self, texture: Texture) -> int:
        key = weakref.ref(texture)
        if key not in self._pictures:  # premultiplied, or clear pixels' colour would bleed into their neighbours
            pixels = np.asarray(Image.fromarray(texture.pixels).convert("RGBa"))
            self._pictures[key] = _gl.image_texture(pixels, srgb=False, smooth=texture.smooth, wrap=("clamp", "clamp"))
        return self._pictures[key]

    def _text_texture(self, item: Text) -> tuple[int, int, int]:
        key = (item.text, whole_size(item.size), _ALIGNMENTS[item.anchor[0]], item.font, item.edged)
        entry = self._texts.pop(key, None)
        if entry is None:
            pixels = rasterize(*key)
            texture = _gl.image_texture(pixels, srgb=False, smooth=False, wrap=("clamp", "clamp"), minify=gl.GL_NEAREST)
            entry = (texture, pixels.shape[1], pixels.shape[0])
        self._texts[key] = entry
        return entry
