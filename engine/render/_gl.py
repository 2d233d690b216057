"""Thin wrappers over the OpenGL objects that the renderer uses."""

import ctypes
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyglet import gl

from engine.render.context import OpenGLError

# Each sampler keeps one texture unit in every program.
UNITS = {"image": 0, "bones": 1, "shadow_map": 2, "glow_map": 3}
_CHARS = ctypes.POINTER(ctypes.c_char)
_FLOATS = ctypes.POINTER(ctypes.c_float)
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


def image_texture(
    pixels: NDArray[np.uint8], *, srgb: bool, smooth: bool, wrap: tuple[str, str], minify: int | None = None
) -> int:
    height, width, _ = pixels.shape
    largest = limit(gl.GL_MAX_TEXTURE_SIZE)
    if max(width, height) > largest:
        raise ValueError(f"a texture of {width} by {height} is past this GPU's limit of {largest}")
    texture, rows = create(gl.glGenTextures), np.ascontiguousarray(pixels[::-1])
    bind_texture("image", texture)
    storage = gl.GL_SRGB8_ALPHA8 if srgb else gl.GL_RGBA8
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, storage, width, height, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, rows.ctypes.data)
    minify = minify or (gl.GL_LINEAR_MIPMAP_LINEAR if smooth else gl.GL_NEAREST_MIPMAP_LINEAR)
    if minify not in (gl.GL_NEAREST, gl.GL_LINEAR):
        gl.glGenerateMipmap(gl.GL_TEXTURE_2D)
        if smooth and filters_anisotropically():
            gl.glTexParameterf(gl.GL_TEXTURE_2D, _ANISOTROPY, min(limit(_MOST_ANISOTROPY), 16))  # sharp at a low angle
    for name, value in (
        (gl.GL_TEXTURE_MIN_FILTER, minify),
        (gl.GL_TEXTURE_MAG_FILTER, gl.GL_LINEAR if smooth else gl.GL_NEAREST),
        (gl.GL_TEXTURE_WRAP_S, _WRAPS[wrap[0]]),
        (gl.GL_TEXTURE_WRAP_T, _WRAPS[wrap[1]]),
    ):
        gl.glTexParameteri(gl.GL_TEXTURE_2D, name, value)
    return texture


class TableTexture:
    """A buffer of floats that shaders read four at a time, by index."""

    def __init__(self, sampler: str) -> None:
        self._sampler = sampler
        self._buffer, self._texture = create(gl.glGenBuffers), create(gl.glGenTextures)

    def replace(self, rows: NDArray[np.float32]) -> None:
        upload(gl.GL_TEXTURE_BUFFER, self._buffer, rows)
        bind_texture(self._sampler, self._texture, gl.GL_TEXTURE_BUFFER)
        gl.glTexBuffer(gl.GL_TEXTURE_BUFFER, gl.GL_RGBA32F, self._buffer)


class Programs:
    """Compiles each of the files in shaders/ on first use, once for each set of #defines."""

    def __init__(self) -> None:
        self._compiled: dict[tuple[str, ...], int] = {}

    def use(self, name: str, *defines: str) -> int:
        key = (name, *defines)
        if key not in self._compiled:
            self._compiled[key] = _link(name, defines)
        gl.glUseProgram(self._compiled[key])
        return self._compiled[key]


def _link(name: str, defines: tuple[str, ...]) -> int:
    body = "".join((files("engine.render") / "shaders" / f"{part}.glsl").read_text() for part in ("frame", name))
    program: int = gl.glCreateProgram()
    log, logs = ctypes.create_string_buffer(4096), []
    for stage, kind in (("VERTEX", gl.GL_VERTEX_SHADER), ("FRAGMENT", gl.GL_FRAGMENT_SHADER)):
        source = "#version 330 core\n" + "".join(f"#define {define}\n" for define in (stage, *defines)) + body
        text = ctypes.create_string_buffer(source.encode())
        shader = gl.glCreateShader(kind)
        gl.glShaderSource(shader, 1, ctypes.byref(ctypes.cast(text, _CHARS)), None)
        gl.glCompileShader(shader)
        gl.glGetShaderInfoLog(shader, len(log), None, log)
        logs.append(log.value)
        gl.glAttachShader(program, shader)
        gl.glDeleteShader(shader)
    gl.glLinkProgram(program)
    linked = gl.GLint()
    gl.glGetProgramiv(program, gl.GL_LINK_STATUS, ctypes.byref(linked))
    if not linked.value:
        gl.glGetProgramInfoLog(program, len(log), None, log)
        gl.glDeleteProgram(program)
        words = b" ".join(b" ".join([*logs, log.value]).split()).decode(errors="replace")
        raise OpenGLError(f"the {name} shader does not build on this driver ({words}); try updating the driver")

    gl.glUseProgram(program)
    for sampler, unit in UNITS.items():
        gl.glUniform1i(gl.glGetUniformLocation(program, sampler.encode()), unit)
    return program


def set_vec4(program: int, name: str, *values: float) -> None:
    gl.glUniform4f(gl.glGetUniformLocation(program, name.encode()), *values)


def set_floats(program: int, name: str, values: ArrayLike) -> None:
    """An array of floats or, given rows of four, of vec4s."""
    packed = np.ascontiguousarray(values, np.float32)
    send = gl.glUniform4fv if packed.ndim == 2 else gl.glUniform1fv
    send(gl.glGetUniformLocation(program, name.encode()), len(packed), packed.ctypes.data_as(_FLOATS))


def set_int(program: int, name: str, value: int) -> None:
    gl.glUniform1i(gl.glGetUniformLocation(program, name.encode()), value)
