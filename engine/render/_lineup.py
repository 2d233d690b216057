"""The instances of one pass, on the GPU and in drawing order."""

from typing import Any

from pyglet import gl

from engine.render import _gl
from engine.render._draw_list import ROW, Selection
from engine.render._resources import INSTANCE_ATTRIBUTES

_ROW_BYTES = 4 * ROW


class Lineup:
    def __init__(self, programs: _gl.Programs) -> None:
        self._programs = programs
        self._slots, self._rows = _gl.create(gl.glGenBuffers), _gl.create(gl.glGenBuffers)
        self._array = _gl.create(gl.glGenVertexArrays)
        self._capacity = 0
        self._held: Any = None
        gl.glBindVertexArray(self._array)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, self._slots)
        gl.glEnableVertexAttribArray(0)
        gl.glVertexAttribIPointer(0, 1, gl.GL_INT, 0, 0)

    def hold(self, selection: Selection) -> None:
        """Only the row numbers are uploaded; the rows are on the GPU already."""
        count = len(selection.slots)
        if selection.slots is self._held or count == 0:
            return
        self._held = selection.slots
        _gl.upload(gl.GL_ARRAY_BUFFER, self._slots, selection.slots)
        gl.glBindBufferBase(gl.GL_TRANSFORM_FEEDBACK_BUFFER, 0, self._rows)
        if count > self._capacity:
            self._capacity = max(count, 2 * self._capacity)
            gl.glBufferData(gl.GL_TRANSFORM_FEEDBACK_BUFFER, self._capacity * _ROW_BYTES, None, gl.GL_DYNAMIC_COPY)
        self._programs.use("gather")
        gl.glBindVertexArray(self._array)
        gl.glEnable(gl.GL_RASTERIZER_DISCARD)
        gl.glBeginTransformFeedback(gl.GL_POINTS)
        gl.glDrawArrays(gl.GL_POINTS, 0, count)
        gl.glEndTransformFeedback()
        gl.glDisable(gl.GL_RASTERIZER_DISCARD)
        gl.glBindBufferBase(gl.GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0)

    def feed(self, first: int) -> None:
        """Points the bound mesh's instance attributes at the rows from `first` on."""
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, self._rows)
        for index, location in enumerate(INSTANCE_ATTRIBUTES):
            gl.glVertexAttribPointer(location, 4, gl.GL_FLOAT, False, _ROW_BYTES, first * _ROW_BYTES + 16 * index)
