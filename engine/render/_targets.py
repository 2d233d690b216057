"""The off-screen images that a frame is drawn into."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pyglet import gl

from engine.render import _gl

Size = tuple[int, int]


class Target:
    """A framebuffer, and what is attached to it. Its `texture` is 0 unless shaders can read it."""

    def __init__(self, size: Size) -> None:
        self.size, self.texture = size, 0
        self.framebuffer = _gl.create(gl.glGenFramebuffers)
        self._storage: list[int] = []
        self.bind()

    def _attach_storage(self, attachment: int, kind: int, samples: int) -> None:
        self._storage.append(storage := _gl.create(gl.glGenRenderbuffers))
        gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, storage)
        gl.glRenderbufferStorageMultisample(gl.GL_RENDERBUFFER, samples if samples > 1 else 0, kind, *self.size)
        gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, attachment, gl.GL_RENDERBUFFER, storage)

    def _attach_texture(self, attachment: int, kind: int, channels: int, numbers: int) -> None:
        self.texture = _gl.new_texture()
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, kind, *self.size, 0, channels, numbers, None)
        _gl.set_sampling(gl.GL_TEXTURE_2D, smooth=True, wrap=_gl.CLAMPED, minify=gl.GL_LINEAR)
        gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, attachment, gl.GL_TEXTURE_2D, self.texture, 0)

    def _check(self, samples: int) -> None:
        if gl.glCheckFramebufferStatus(gl.GL_FRAMEBUFFER) != gl.GL_FRAMEBUFFER_COMPLETE:
            self.delete()
            raise ValueError(f"this GPU cannot draw {self.size[0]} by {self.size[1]} pixels with {samples} samples")

    def bind(self) -> None:
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, self.framebuffer)
        gl.glViewport(0, 0, *self.size)

    def delete(self) -> None:
        _gl.delete(gl.glDeleteFramebuffers, self.framebuffer)
        _gl.delete(gl.glDeleteRenderbuffers, *self._storage)
        _gl.delete(gl.glDeleteTextures, self.texture)


class ColorTarget(Target):
    """sRGB colour or, with `hdr`, linear half floats. It is multisampled if `samples` is over 1."""

    def __init__(
        self, size: Size, samples: int = 1, hdr: bool = False, depth: bool = False, sampled: bool = False
    ) -> None:
        super().__init__(size)
        self._pixels: NDArray[np.uint8] | None = None
        kind = gl.GL_RGBA16F if hdr else gl.GL_SRGB8_ALPHA8
        if sampled:
            self._attach_texture(gl.GL_COLOR_ATTACHMENT0, kind, gl.GL_RGBA, gl.GL_FLOAT if hdr else gl.GL_UNSIGNED_BYTE)
        else:
            self._attach_storage(gl.GL_COLOR_ATTACHMENT0, kind, samples)
        if depth:
            self._attach_storage(gl.GL_DEPTH_ATTACHMENT, gl.GL_DEPTH_COMPONENT24, samples)
        self._check(samples)

    def copy_to(self, framebuffer: int, x: int = 0, y: int = 0) -> None:
        width, height = self.size
        gl.glBindFramebuffer(gl.GL_READ_FRAMEBUFFER, self.framebuffer)
        gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, framebuffer)
        gl.glBlitFramebuffer(0, 0, width, height, x, y, x + width, y + height, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)

    def read(self) -> NDArray[np.uint8]:
        """(h, w, 3), with the top row first."""
        width, height = self.size
        if self._pixels is None:
            self._pixels = np.empty((height, width, 4), np.uint8)
        self.bind()
        gl.glReadPixels(0, 0, width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, self._pixels.ctypes.data)
        picture, flipped = np.empty((height, width, 3), np.uint8), self._pixels[::-1]
        picture[..., :2].view(np.uint16)[...] = flipped[..., :2].view(np.uint16)  # two channels in one pass
        picture[..., 2] = flipped[..., 2]
        return picture


class ShadowTarget(Target):
    """Depth as a light sees it."""

    def __init__(self, size: Size) -> None:
        super().__init__(size)
        self._attach_texture(gl.GL_DEPTH_ATTACHMENT, gl.GL_DEPTH_COMPONENT24, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT)
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_COMPARE_MODE, gl.GL_COMPARE_REF_TO_TEXTURE)
        gl.glDrawBuffer(gl.GL_NONE)
        gl.glReadBuffer(gl.GL_NONE)
        self._check(1)


Held = TypeVar("Held")


class Pool:
    """Things on the GPU that a frame asks for by what they are. One that a whole frame does without is deleted."""

    def __init__(self) -> None:
        self._held: dict[Hashable, Any] = {}
        self._in_use: set[Hashable] = set()
        self._lasting: set[Hashable] = set()

    def get(self, make: Callable[..., Held], use: Hashable = None, lasting: bool = False, **what: Hashable) -> Held:
        """`use` tells apart those that are alike and needed at once. A `lasting` one is never deleted."""
        key = (make, use, *what.items())
        if key not in self._held:
            self._held[key] = make(**what)
        (self._lasting if lasting else self._in_use).add(key)
        thing: Held = self._held[key]
        return thing

    def end_frame(self) -> None:
        for key in self._held.keys() - self._in_use - self._lasting:
            self._held.pop(key).delete()
        self._in_use.clear()
