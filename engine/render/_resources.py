"""Meshes and textures on the GPU. Each is uploaded on first use, and freed once its owner is gone."""

import weakref
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyglet import gl

from engine.render import _gl
from engine.resources import DynamicMesh, Mesh, Texture
from engine.resources.color import to_linear, to_srgb
from engine.resources.dynamic_mesh import changed_since
from engine.resources.texture import min_filter_of

INSTANCE_ATTRIBUTES = range(8, 13)
_MODES = {"triangles": gl.GL_TRIANGLES, "lines": gl.GL_LINES, "points": gl.GL_POINTS}


class GpuMesh:
    def __init__(self, mesh: Mesh) -> None:
        self.mode, self.index_count = _MODES[mesh.topology], mesh.indices.size
        self.morph_weights: tuple[float, ...] | None = None  # what the vertex buffers hold, if morphed
        self.version = mesh.version if isinstance(mesh, DynamicMesh) else 0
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

    def follow(self, mesh: DynamicMesh) -> None:
        for location, name in enumerate(("vertices", "normals", "uvs", "colors")):
            if changed_since(mesh, name, self.version):
                self.set_attribute(location, getattr(mesh, name), gl.GL_DYNAMIC_DRAW)
        self.version = mesh.version

    def set_attribute(self, location: int, values: Any, usage: int = gl.GL_STATIC_DRAW) -> None:
        if location not in self._buffers:
            self._buffers[location] = _gl.create(gl.glGenBuffers)
        gl.glBindVertexArray(self.array)
        _gl.upload(gl.GL_ARRAY_BUFFER, self._buffers[location], values.astype(np.float32), usage)
        gl.glEnableVertexAttribArray(location)
        gl.glVertexAttribPointer(location, values.shape[1], gl.GL_FLOAT, False, 0, 0)

    def delete(self) -> None:
        _gl.delete(gl.glDeleteBuffers, *self._buffers.values())
        _gl.delete(gl.glDeleteVertexArrays, self.array)


@cache
def _dimmed() -> NDArray[np.uint8]:
    """For each alpha and sRGB level, the level that has that share of the light."""
    lights = [to_linear(level / 255) for level in range(256)]
    return np.array([[round(255 * to_srgb(light * alpha / 255)) for light in lights] for alpha in range(256)], np.uint8)


def _upload(texture: Texture, uses_alpha: bool) -> int:
    pixels = texture.pixels
    if uses_alpha:
        pixels = pixels.copy()
        for strip in np.array_split(pixels, 1 + pixels.size // 2**22):
            strip[..., :3] = _dimmed()[strip[..., 3:], strip[..., :3]]
    return _gl.image_texture(pixels, srgb=True, smooth=texture.smooth, wrap=texture.wrap, minify=min_filter_of(texture))


class Resources:
    def __init__(self) -> None:
        self._held: dict[tuple[int, bool], tuple[Any, weakref.ref[Any]]] = {}
        # An owner may die at any moment, but OpenGL can be called only while our context is current.
        self._orphans: list[Any] = []

    def _on_gpu(self, owner: Any, variant: bool, make: Callable[[], Any]) -> Any:
        key, held, orphans = (id(owner), variant), self._held, self._orphans
        if key not in held:
            held[key] = make(), weakref.ref(owner, lambda _: orphans.append(held.pop(key)[0]))
        return held[key][0]

    def mesh(self, mesh: Mesh) -> GpuMesh:
        held: GpuMesh = self._on_gpu(mesh, False, lambda: GpuMesh(mesh))
        if isinstance(mesh, DynamicMesh) and held.version != mesh.version:
            held.follow(mesh)
        return held

    def texture(self, texture: Texture, uses_alpha: bool) -> int:
        return self._on_gpu(texture, uses_alpha, lambda: _upload(texture, uses_alpha))  # type: ignore[no-any-return]

    def free_orphans(self) -> None:
        while self._orphans:
            orphan = self._orphans.pop()
            if isinstance(orphan, GpuMesh):
                orphan.delete()
            else:
                _gl.delete(gl.glDeleteTextures, orphan)
