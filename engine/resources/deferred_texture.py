"""A texture that is decoded only when it is first needed, for the maps that a loader keeps but does not draw."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.internal.compiled import restore
from engine.resources._image_files import bare_picture
from engine.resources.texture import Texture


class _Image:
    def __init__(self, decode: Callable[[], Texture], file: bytes | None) -> None:
        self._source: Callable[[], Texture] | Texture = decode
        self.file = file

    def decoded(self) -> Texture:
        if not isinstance(self._source, Texture):
            self._source = self._source()
        return self._source

    def __getstate__(self) -> dict[str, Any]:
        return {"_source": self.decoded(), "file": self.file}


class DeferredTexture(Texture):
    """`decode` gives its pixels, or raises ValueError. Given its `file`, it is saved without decoding."""

    __slots__ = ("_deferred",)

    def __init__(
        self,
        decode: Callable[[], Texture],
        file: bytes | None = None,
        *,
        smooth: bool = True,
        wrap: str | tuple[str, str] = "repeat",
    ) -> None:
        self._set_up(smooth, wrap)
        self._deferred = _Image(decode, file)

    def __setstate__(self, state: Any) -> None:
        restore(self, state)

    def _image(self) -> object:
        return self._deferred

    def _original_file(self) -> bytes | None:
        file = self._deferred.file
        return self._deferred.decoded()._original_file() if file is None else bare_picture(file)

    @property
    def pixels(self) -> NDArray[np.uint8]:
        return self._deferred.decoded().pixels
