"""The images that a mesh file names. Each is decoded once, and one that cannot be had is left out with a warning."""

import warnings
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image

from engine.formats.errors import ModelError
from engine.formats.meshes import _limits as limits
from engine.formats.meshes._reading import Reading
from engine.formats.meshes._text import quoted, uncommented
from engine.resources import Texture
from engine.resources.texture import remember_file, with_sampler

_FORMATS = ("PNG", "JPEG", "WEBP", "BMP", "GIF", "TIFF", "DDS", "PSD", "PPM", "TGA")


class Images:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._pixels = reading, 0
        self._decoded, self.with_opacity = cache(self._decode), cache(self._with_opacity)
        self.clamped = cache(lambda texture: with_sampler(texture, ("clamp", "clamp"), smooth=True))

    def texture(self, written: str, where: str, beside: Path | None = None) -> Texture | None:
        try:
            path = self._reading.find(written, beside)
        except ModelError as error:
            if uncommented(written) not in ("", written):
                return self.texture(uncommented(written), where, beside)
            self._reading.mend(f"the texture {error}", where)
            return None
        texture = self._decoded(path)
        if texture is None:
            self._reading.mend(f"the texture {quoted(written)} cannot be read; save it as PNG or JPEG", where)
        return texture

    def _spend(self, width: int, height: int, name: str) -> None:
        self._pixels += width * height
        limits.check(max(width, height), limits.MAX_IMAGE_SIDE, f"pixels a side, in {name}")
        limits.check(self._pixels, limits.MAX_PIXELS, f"pixels in all, with {name}")

    def _decode(self, path: Path) -> Texture | None:
        try:
            with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as image:
                self._spend(*image.size, repr(path.name))
                return remember_file(Texture(image), path)
        except Image.DecompressionBombError:
            raise ModelError(f"{path.name!r} is past Pillow's limit on pixels; scale it down") from None
        except ModelError:
            raise
        except Exception:  # Pillow's decoders raise many kinds
            return None

    def _with_opacity(self, texture: Texture | None, mask: Texture) -> Texture:
        """The mask's alpha if it has any, or else its brightness, becomes the texture's alpha."""
        height, width = (texture or mask).pixels.shape[:2]
        self._spend(width, height, "an opacity map")
        image = Image.fromarray(mask.pixels)
        alpha = image.getchannel("A") if mask.pixels[..., 3].min() < 255 else image.convert("L")
        pixels = np.full((height, width, 4), 255, np.uint8) if texture is None else texture.pixels.copy()
        pixels[..., 3] = np.asarray(alpha.resize((width, height)))
        return Texture(Image.fromarray(pixels))
