"""Images for materials."""

import os
from pathlib import Path
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from engine.internal import arrays
from engine.internal.checks import flag, one_of

TextureSource: TypeAlias = str | os.PathLike[str] | Image.Image | NDArray[Any]
_check_wrap = one_of("repeat", "clamp", "mirror")


def _rgba(image: Image.Image) -> NDArray[np.uint8]:
    if image.mode.startswith("I"):  # 16-bit grey, which `convert` would clip to white
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    return np.asarray(image.convert("RGBA"))


def _open(path: Path) -> NDArray[np.uint8]:
    if not path.is_file():
        raise FileNotFoundError(f"the texture file {str(path)!r} does not exist")
    try:
        with Image.open(path) as image:
            return _rgba(ImageOps.exif_transpose(image))
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise ValueError(f"the texture file {str(path)!r} is not a readable image: {error}") from None


def _from_array(source: Any) -> NDArray[np.uint8]:
    values = arrays.floats(source, "a texture")
    if values.size == 0 or values.ndim < 2 or values.shape[2:] not in ((), (3,), (4,)):
        raise ValueError(f"a texture must have shape (h, w), (h, w, 3) or (h, w, 4), not {values.shape}")
    levels = values if np.asarray(source).dtype.kind in "iu" else values * 255
    if not ((levels >= 0) & (levels <= 255)).all():
        raise ValueError("a texture's values must be floats from 0 to 1, or integers from 0 to 255")
    return _rgba(Image.fromarray(levels.round().astype(np.uint8)))


class Texture:
    """An immutable sRGB image, from a file, a Pillow image or an array with its top row first.

    `wrap` is "repeat", "clamp" or "mirror", or a pair of them for u and v. UV (0, 0) is the bottom left.
    """

    __slots__ = ("_pixels", "_smooth", "_wrap", "__weakref__")

    def __init__(self, source: TextureSource, *, smooth: bool = True, wrap: str | tuple[str, str] = "repeat") -> None:
        across, along = wrap if isinstance(wrap, tuple) else (wrap, wrap)
        self._wrap = (_check_wrap(across, "wrap"), _check_wrap(along, "wrap"))
        self._smooth = flag(smooth, "smooth")
        if isinstance(source, str | os.PathLike):
            pixels = _open(Path(source))
        else:
            pixels = _rgba(source) if isinstance(source, Image.Image) else _from_array(source)
        self._pixels: NDArray[np.uint8] = arrays.frozen(pixels, np.uint8)

    @property
    def pixels(self) -> NDArray[np.uint8]:
        """(h, w, 4), read-only."""
        return self._pixels

    @property
    def smooth(self) -> bool:
        return self._smooth

    @property
    def wrap(self) -> tuple[str, str]:
        return self._wrap


TextureLike: TypeAlias = Texture | TextureSource
_by_file: WeakValueDictionary[tuple[Path, int], Texture] = WeakValueDictionary()


def read_texture(value: TextureLike, what: str) -> Texture:
    """Naming one file twice gives one texture, so that its users are still drawn together."""
    if isinstance(value, Texture):
        return value
    if not isinstance(value, str | os.PathLike) or not Path(value).is_file():
        return Texture(value)
    key = (Path(value).resolve(), Path(value).stat().st_mtime_ns)
    return _by_file.get(key) or _by_file.setdefault(key, Texture(value))
