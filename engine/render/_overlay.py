"""Draws what is not a mesh: debug lines in the world, and text and menus over it."""

from collections.abc import Iterable, Sequence

import numpy as np
from pyglet import gl

from engine.graphics.debug_draw import Stroke
from engine.render import _gl
from engine.render._programs import Programs
from engine.render._resources import Resources
from engine.render.layout import Panel, Text, rasterize
from engine.resources import RenderTexture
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
    def __init__(self, programs: Programs, resources: Resources, square: _gl.Square) -> None:
        self._programs, self._resources, self._square = programs, resources, square
        self._texts: dict[tuple[str, int, str, str | None, bool], tuple[int, int, int]] = {}  # stalest first
        self._drawn = 0  # items, in this frame
        self._segments, self._segment_buffer = _gl.create(gl.glGenVertexArrays), _gl.create(gl.glGenBuffers)
        square.feed(self._segments)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, self._segment_buffer)
        for location in (1, 2, 3):
            gl.glEnableVertexAttribArray(location)
            gl.glVertexAttribPointer(location, 4, gl.GL_FLOAT, False, 48, 16 * (location - 1))
            gl.glVertexAttribDivisor(location, 1)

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

    def draw_items(self, items: Sequence[Shape | Panel], size: tuple[int, int]) -> None:
        """Into the target that is bound, which is of this size."""
        for item in items:
            if isinstance(item, Panel):
                program, rectangle = self._programs.use("overlay"), item[:4]
            elif isinstance(item, Plate):
                program, rectangle = self._programs.use("overlay", "ROUNDED"), _snapped(item.box)
                program.set_vec4("plate", min(item.radius, min(rectangle[2:]) / 2), item.rim, item.blur, item.border)
            elif isinstance(item, Picture) and isinstance(item.texture, RenderTexture):
                _gl.bind_texture("image", self._resources.texture(item.texture, "color"))
                program, rectangle = self._programs.use("overlay", "DECODED"), _snapped(item.box)
            elif isinstance(item, Picture):
                _gl.bind_texture("image", self._resources.hud_texture(item.texture))
                program, rectangle = self._programs.use("overlay", "PREMULTIPLIED"), _snapped(item.box)
            elif item.text:
                texture, width, height = self._text_texture(item)
                _gl.bind_texture("image", texture)
                corner = round(item.x - item.anchor[0] * width), round(item.y - item.anchor[1] * height)
                program, rectangle = self._programs.use("overlay", "TEXTURED"), (*corner, width, height)
            else:
                continue
            program.set_vec4("rectangle", *rectangle)
            program.set_vec4("picture", *size, 0, 0)
            program.set_vec4("tint", *item.color)
            self._square.draw()
        self._drawn += len(items)

    def end_frame(self) -> None:
        while len(self._texts) > self._drawn + _SPARE_TEXTS:
            _gl.delete(gl.glDeleteTextures, self._texts.pop(next(iter(self._texts)))[0])
        self._drawn = 0

    def _text_texture(self, item: Text) -> tuple[int, int, int]:
        key = (item.text, whole_size(item.size), _ALIGNMENTS[item.anchor[0]], item.font, item.edged)
        entry = self._texts.pop(key, None)
        if entry is None:
            pixels = rasterize(*key)
            texture = _gl.image_texture(
                pixels, f"the text {item.text[:20]!r}", srgb=False, smooth=False, wrap=_gl.CLAMPED, minify=gl.GL_NEAREST
            )
            entry = (texture, pixels.shape[1], pixels.shape[0])
        self._texts[key] = entry
        return entry
