"""Thin wrappers over the OpenGL objects that the renderer uses."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyglet import gl

from engine.render.shader_source import BLOCKS, SAMPLERS

UNITS = {name: unit for unit, name in enumerate((*SAMPLERS, "scratch"))}
CLAMPED = ("clamp", "clamp")
_ANISOTROPY, _MOST_ANISOTROPY = 0x84FE, 0x84FF
_WRAPS = {"repeat": gl.GL_REPEAT, "clamp": gl.GL_CLAMP_TO_EDGE, "mirror": gl.GL_MIRRORED_REPEAT}


def create(generate: Callable[..., Any]) -> int:
    name = gl.GLuint()
    generate(1, ctypes.byref(name))
    return name.value


def delete(destroy: Callable[..., Any], *names: int) -> None:
    destroy(len(names), (gl.GLuint * len(names))(*names))


def limit(name: int) -> int:
    value = gl.GLint()
    gl.glGetIntegerv(name, ctypes.byref(value))
    return value.value


def switch(feature: int, on: bool) -> None:
    (gl.glEnable if on else gl.glDisable)(feature)


def blend(source: int = gl.GL_SRC_ALPHA, destination: int = gl.GL_ONE_MINUS_SRC_ALPHA) -> None:
    """The picture's own alpha is left alone."""
    gl.glBlendFuncSeparate(source, destination, gl.GL_ZERO, gl.GL_ONE)


def upload(target: int, buffer: int, data: NDArray[Any], usage: int = gl.GL_DYNAMIC_DRAW) -> None:
    packed = np.ascontiguousarray(data)
    gl.glBindBuffer(target, buffer)
    gl.glBufferData(target, packed.nbytes, packed.ctypes.data, usage)


def bind_texture(sampler: str, texture: int, target: int = gl.GL_TEXTURE_2D) -> None:
    gl.glActiveTexture(gl.GL_TEXTURE0 + UNITS[sampler])
    gl.glBindTexture(target, texture)


def filters_anisotropically() -> bool:
    """Whether the driver can be left to it. Mesa's software filter is slow, and blotches a magnified texture."""
    offered = any(gl.gl_info.have_extension(f"GL_{by}_texture_filter_anisotropic") for by in ("EXT", "ARB"))
    return offered and not any(name in gl.gl_info.get_renderer() for name in ("llvmpipe", "softpipe"))


def check_texture_size(width: int, height: int, what: str, kind: int = gl.GL_MAX_TEXTURE_SIZE) -> None:
    if max(width, height) > (largest := limit(kind)):
        raise ValueError(f"{what}, of {width} by {height}, is past this GPU's limit of {largest}")


def set_sampling(target: int, *, smooth: bool, wrap: tuple[str, str], minify: int) -> None:
    """For the texture that is bound."""
    for name, value in (
        (gl.GL_TEXTURE_MIN_FILTER, minify),
        (gl.GL_TEXTURE_MAG_FILTER, gl.GL_LINEAR if smooth else gl.GL_NEAREST),
        (gl.GL_TEXTURE_WRAP_S, _WRAPS[wrap[0]]),
        (gl.GL_TEXTURE_WRAP_T, _WRAPS[wrap[1]]),
    ):
        gl.glTexParameteri(target, name, value)


def fill_image(target: int, rows: NDArray[Any], *, srgb: bool = False, level: int = 0) -> None:
    """Bytes with alpha, or floats of linear light without, in the order that OpenGL has its rows."""
    height, width, _ = rows.shape
    if rows.dtype == np.uint8:
        storage, kind, packed = (
            gl.GL_SRGB8_ALPHA8 if srgb else gl.GL_RGBA8,
            gl.GL_UNSIGNED_BYTE,
            np.ascontiguousarray(rows),
        )
    else:
        storage, kind, packed = gl.GL_RGBA16F, gl.GL_HALF_FLOAT, np.ones((height, width, 4), np.float16)
        packed[..., :3] = rows
    gl.glTexImage2D(target, level, storage, width, height, 0, gl.GL_RGBA, kind, packed.ctypes.data)


def new_texture(sampler: str = "scratch", target: int = gl.GL_TEXTURE_2D) -> int:
    """It is left bound, by default where it displaces nothing that is being drawn with."""
    bind_texture(sampler, texture := create(gl.glGenTextures), target)
    return texture


def image_texture(
    pixels: NDArray[Any], what: str, *, srgb: bool, smooth: bool, wrap: tuple[str, str], minify: int | None = None
) -> int:
    """From an image with its top row first."""
    check_texture_size(pixels.shape[1], pixels.shape[0], what)
    texture = new_texture()
    fill_image(gl.GL_TEXTURE_2D, pixels[::-1], srgb=srgb)
    minify = minify or (gl.GL_LINEAR_MIPMAP_LINEAR if smooth else gl.GL_NEAREST_MIPMAP_LINEAR)
    if minify not in (gl.GL_NEAREST, gl.GL_LINEAR):
        gl.glGenerateMipmap(gl.GL_TEXTURE_2D)
        if smooth and filters_anisotropically():
            gl.glTexParameterf(gl.GL_TEXTURE_2D, _ANISOTROPY, min(limit(_MOST_ANISOTROPY), 16))  # sharp at a low angle
    set_sampling(gl.GL_TEXTURE_2D, smooth=smooth, wrap=wrap, minify=minify)
    return texture


class UniformBlock:
    def __init__(self, name: str) -> None:
        self._binding, self._buffer = BLOCKS.index(name), create(gl.glGenBuffers)

    def replace(self, data: NDArray[Any]) -> None:
        upload(gl.GL_UNIFORM_BUFFER, self._buffer, data)
        gl.glBindBufferBase(gl.GL_UNIFORM_BUFFER, self._binding, self._buffer)


class Square:
    """Four vertices, which the shader in use places. Strict drivers draw nothing without a true attribute 0."""

    def __init__(self) -> None:
        self._array, self._corners = create(gl.glGenVertexArrays), create(gl.glGenBuffers)
        upload(gl.GL_ARRAY_BUFFER, self._corners, np.array([0, 0, 1, 0, 0, 1, 1, 1], np.float32), gl.GL_STATIC_DRAW)
        self.feed(self._array)

    def feed(self, array: int) -> None:
        """Binds a vertex array, and makes the corners its first attribute."""
        gl.glBindVertexArray(array)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, self._corners)
        gl.glEnableVertexAttribArray(0)
        gl.glVertexAttribPointer(0, 2, gl.GL_FLOAT, False, 0, 0)

    def draw(self) -> None:
        gl.glBindVertexArray(self._array)
        gl.glDrawArrays(gl.GL_TRIANGLE_STRIP, 0, 4)
