"""The off-screen images that a frame is drawn into."""

import numpy as np
from numpy.typing import NDArray
from pyglet import gl

from engine.render import _gl
from engine.render._shadow_fit import MAP_SIZE


class ColorTarget:
    """sRGB colour and depth; multisampled if `samples` is over 1."""

    def __init__(self, size: tuple[int, int], samples: int) -> None:
        self.size, self.samples = size, samples
        self._pixels: NDArray[np.uint8] | None = None
        self.framebuffer = _gl.create(gl.glGenFramebuffers)
        self._storage = [_gl.create(gl.glGenRenderbuffers) for _ in range(2)]
        self.bind()
        layout = ((gl.GL_SRGB8_ALPHA8, gl.GL_COLOR_ATTACHMENT0), (gl.GL_DEPTH_COMPONENT24, gl.GL_DEPTH_ATTACHMENT))
        for storage, (kind, attachment) in zip(self._storage, layout, strict=True):
            gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, storage)
            gl.glRenderbufferStorageMultisample(gl.GL_RENDERBUFFER, samples if samples > 1 else 0, kind, *size)
            gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, attachment, gl.GL_RENDERBUFFER, storage)
        if gl.glCheckFramebufferStatus(gl.GL_FRAMEBUFFER) != gl.GL_FRAMEBUFFER_COMPLETE:
            self.delete()
            raise ValueError(f"this GPU cannot draw {size[0]} by {size[1]} pixels with {samples} samples")

    def bind(self) -> None:
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, self.framebuffer)
        gl.glViewport(0, 0, *self.size)

    def copy_to(self, framebuffer: int) -> None:
        gl.glBindFramebuffer(gl.GL_READ_FRAMEBUFFER, self.framebuffer)
        gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, framebuffer)
        gl.glBlitFramebuffer(0, 0, *self.size, 0, 0, *self.size, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)

    def read(self) -> NDArray[np.uint8]:
        width, height = self.size
        if self._pixels is None:
            self._pixels = np.empty((height, width, 4), np.uint8)
        self.bind()
        gl.glReadPixels(0, 0, width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, self._pixels.ctypes.data)
        picture, flipped = np.empty((height, width, 3), np.uint8), self._pixels[::-1]
        picture[..., :2].view(np.uint16)[...] = flipped[..., :2].view(np.uint16)  # two channels in one pass
        picture[..., 2] = flipped[..., 2]
        return picture

    def delete(self) -> None:
        _gl.delete(gl.glDeleteFramebuffers, self.framebuffer)
        _gl.delete(gl.glDeleteRenderbuffers, *self._storage)


class ShadowTarget:
    """Depth as the sun sees it."""

    def __init__(self) -> None:
        self.texture, self._framebuffer = _gl.create(gl.glGenTextures), _gl.create(gl.glGenFramebuffers)
        _gl.bind_texture("shadow_map", self.texture)
        flat, depth = gl.GL_TEXTURE_2D, gl.GL_DEPTH_COMPONENT
        gl.glTexImage2D(flat, 0, gl.GL_DEPTH_COMPONENT24, MAP_SIZE, MAP_SIZE, 0, depth, gl.GL_FLOAT, None)
        gl.glTexParameteri(flat, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
        gl.glTexParameteri(flat, gl.GL_TEXTURE_MAG_FILTER, gl.GL_LINEAR)
        gl.glTexParameteri(flat, gl.GL_TEXTURE_WRAP_S, gl.GL_CLAMP_TO_EDGE)
        gl.glTexParameteri(flat, gl.GL_TEXTURE_WRAP_T, gl.GL_CLAMP_TO_EDGE)
        gl.glTexParameteri(flat, gl.GL_TEXTURE_COMPARE_MODE, gl.GL_COMPARE_REF_TO_TEXTURE)
        self.bind()
        gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, gl.GL_DEPTH_ATTACHMENT, flat, self.texture, 0)
        gl.glDrawBuffer(gl.GL_NONE)
        gl.glReadBuffer(gl.GL_NONE)

    def bind(self) -> None:
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, self._framebuffer)
        gl.glViewport(0, 0, MAP_SIZE, MAP_SIZE)
