"""Meshes and textures on the GPU. Each is uploaded on first use, and freed once its owner is gone."""

import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pyglet import gl

from engine.render import _gl
from engine.resources import Mesh, Texture

INSTANCE_ATTRIBUTES = range(8, 13)
_MODES = {"triangles": gl.GL_TRIANGLES, "lines": gl.GL_LINES, "points": gl.GL_POINTS}


class GpuMesh:
    def __init__(self, mesh: Mesh) -> None:
        self.mode, self.index_count = _MODES[mesh.topology], mesh.indices.size
        self.morph_weights: tuple[float, ...] | None = None  # what the vertex buffers hold, if morphed
        self.array = _gl.create(gl.glGenVertexArrays)
        self._buffers: dict[int, int] = {-1: _gl.create(gl.glGenBuffers)}
        gl.glBindVertexArray(self.array)
        _gl.upload(gl.GL_ELEMENT_ARRAY_BUFFER, self._buffers[-1], mesh.indices, gl.GL_STATIC_DRAW)
        attributes: list[Any] = [mesh.vertices, mesh.normals, mesh.uvs, mesh.colors]
        if mesh.joints is not None and mesh.weights is not None:
            padding = ((0, 0), (0, 8 - mesh.joints.shape[1]))
            attributes += [*np.hsplit(np.pad(mesh.joints, padding), 2), *np.hsplit(np.pad(mesh.weights, padding), 2)]
        for location, values in enumerate(attributes):
            if values is not None:
                self.set_attribute(location, values)
        for location in INSTANCE_ATTRIBUTES:
            gl.glEnableVertexAttribArray(location)
            gl.glVertexAttribDivisor(location, 1)

    def set_attribute(self, location: int, values: Any) -> None:
        if location not in self._buffers:
            self._buffers[location] = _gl.create(gl.glGenBuffers)
        gl.glBindVertexArray(self.array)
        _gl.upload(gl.GL_ARRAY_BUFFER, self._buffers[location], values.astype(np.float32), gl.GL_STATIC_DRAW)
        gl.glEnableVertexAttribArray(location)
        gl.glVertexAttribPointer(location, values.shape[1], gl.GL_FLOAT, False, 0, 0)

    def delete(self) -> None:
        _gl.delete(gl.glDeleteBuffers, *self._buffers.values())
        _gl.delete(gl.glDeleteVertexArrays, self.array)


class Resources:
    def __init__(self) -> None:
        self._meshes: weakref.WeakKeyDictionary[Mesh, GpuMesh] = weakref.WeakKeyDictionary()
        self._textures: weakref.WeakKeyDictionary[Texture, int] = weakref.WeakKeyDictionary()
        # An owner may die at any moment, but OpenGL can be called only while our context is current.
        self._orphans: list[Callable[[], None]] = []

    def mesh(self, mesh: Mesh) -> GpuMesh:
        if mesh not in self._meshes:
            self._meshes[mesh] = GpuMesh(mesh)
            weakref.finalize(mesh, self._orphans.append, self._meshes[mesh].delete)
        return self._meshes[mesh]

    def texture(self, texture: Texture) -> int:
        if texture not in self._textures:
            name = _gl.image_texture(texture.pixels, srgb=True, smooth=texture.smooth, wrap=texture.wrap)
            self._textures[texture] = name
            weakref.finalize(texture, self._orphans.append, partial(_gl.delete, gl.glDeleteTextures, name))
        return self._textures[texture]

    def free_orphans(self) -> None:
        while self._orphans:
            self._orphans.pop()()
