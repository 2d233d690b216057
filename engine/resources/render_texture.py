"""A texture that a camera draws into."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.internal.checks import pixel_size
from engine.resources.texture import MOST_A_SIDE, Texture

Reader = Callable[[], NDArray[np.uint8]]


class RenderTexture(Texture):
    """What a camera sees, when it is that camera's `target`. Use it in a material or on the HUD, as any `Texture`.

    It is black until it is first drawn, and opaque. A copy of it is a new, black one. `depth` is there for Unity's
    scripts: every view is drawn with 24 bits of depth.
    """

    __slots__ = ("_size", "_reader")

    def __init__(
        self, width: int, height: int, depth: int = 24, *, smooth: bool = True, wrap: str | tuple[str, str] = "clamp"
    ) -> None:
        if depth not in (0, 16, 24, 32):
            raise ValueError(f"depth is the bits of a depth buffer, 0, 16, 24 or 32, not {depth!r}")
        self._size = pixel_size((width, height), "a RenderTexture's size")
        if max(self._size) > MOST_A_SIDE:
            raise ValueError(
                f"a RenderTexture of {width} by {height} is past the limit of {MOST_A_SIDE:,} pixels a side"
            )
        self._set_up(smooth, wrap)
        self._alpha = "opaque"
        self._pixels = np.broadcast_to(np.array([0, 0, 0, 255], np.uint8), (self._size[1], self._size[0], 4))
        self._reader: Reader | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {"width": self._size[0], "height": self._size[1], "smooth": self._smooth, "wrap": self._wrap}

    def __setstate__(self, state: dict[str, Any]) -> None:
        RenderTexture.__init__(self, **state)

    def _image(self) -> object:
        return self

    @property
    def pixels(self) -> NDArray[np.uint8]:
        """The last frame drawn, (h, w, 4) and read-only. It is fetched from the GPU, which is slow to do each frame."""
        if self._reader is not None:
            self._pixels, self._reader = self._reader(), None
            self._pixels.flags.writeable = False
        return self._pixels

    @property
    def _columns(self) -> int:
        return self._size[0]

    @property
    def _rows(self) -> int:
        return self._size[1]


def mark_drawn(texture: RenderTexture, reader: Reader) -> None:
    """Its pixels are now those that `reader` fetches."""
    texture._reader = reader


def waits_for(texture: RenderTexture, reader: Reader) -> bool:
    """Whether its newest pixels are ones that this reader has not yet fetched."""
    return texture._reader == reader
