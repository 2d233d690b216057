"""Stores textures and skies, as picture files where they can be. player/textures.js uploads them."""

import io
from collections.abc import Hashable
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.graphics import Skybox
from engine.graphics.reflections import blurred_skies, reflection_table
from engine.graphics.skybox import images_of
from engine.render.web._store import Store
from engine.resources import RenderTexture, Texture
from engine.resources.color import to_linear, to_srgb
from engine.resources.shading import Storage
from engine.resources.texture import encoded, min_filter_of

_LINEAR, _LINEAR_MIPMAP_LINEAR = 0x2601, 0x2703
_CLAMPED, _AROUND = ("clamp", "clamp"), ("repeat", "clamp")
_SKY = "the skybox"


def _png(pixels: NDArray[np.uint8]) -> bytes:
    Image.fromarray(pixels).save(stream := io.BytesIO(), "PNG")
    return stream.getvalue()


def _with_light_multiplied(pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """By alpha, in linear light."""
    lights = [to_linear(level / 255) for level in range(256)]
    dimmed = np.array([[round(255 * to_srgb(light * alpha / 255)) for light in lights] for alpha in range(256)])
    return np.dstack([dimmed.astype(np.uint8)[pixels[..., 3:], pixels[..., :3]], pixels[..., 3]])


class Images:
    """Each method gives the number of a value that describes a texture."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._textures: WeakKeyDictionary[Texture, dict[str, int]] = WeakKeyDictionary()
        self._others: dict[Hashable, int] = {}
        self.described: dict[int, None] = {}

    def texture(self, texture: Texture, storage: Storage | Literal["hud"]) -> int:
        if isinstance(texture, RenderTexture):
            storage = "color"  # it is one picture, however it is used
        stored = self._textures.setdefault(texture, {})
        if storage not in stored:
            stored[storage] = self._describe(texture, storage)
        return stored[storage]

    def _describe(self, texture: Texture, storage: str) -> int:
        owner, pixels = f"the texture {texture!r}", texture.pixels
        if storage in ("color", "data") or pixels[..., 3].min() == 255:
            file = encoded(texture)[0]
        elif storage == "hud":
            file = _png(np.asarray(Image.fromarray(pixels).convert("RGBa")))
        else:
            file = _png(_with_light_multiplied(pixels))
        description = {
            "images": [{"file": self._store.file(file, owner)}],
            "srgb": storage not in ("data", "hud"),
            "smooth": texture.smooth,
            "wrap": _CLAMPED if storage == "hud" else texture.wrap,
            "minify": min_filter_of(texture),
        }
        if isinstance(texture, RenderTexture):
            # The serial keeps two blank ones from being stored as one.
            description["target"] = {"serial": len(self.described), "size": (texture.width, texture.height)}
        return self._kept(description, owner)

    def _kept(self, description: dict[str, Any], owner: str) -> int:
        number = self._store.value(description, owner)
        self.described[number] = None
        return number

    def sky(self, skybox: Skybox) -> tuple[int, Literal["PANORAMA", "FACES"]]:
        sky = images_of(skybox)
        is_panorama = len(sky.images) == 1
        if sky not in self._others:
            images = [self._image(each) for each in sky.images]
            wrap = _AROUND if is_panorama else _CLAMPED
            self._others[sky] = self._smooth(images, wrap, _LINEAR_MIPMAP_LINEAR, _SKY, srgb=True, cube=not is_panorama)
        return self._others[sky], "PANORAMA" if is_panorama else "FACES"

    def blurred_sky(self, skybox: Skybox) -> int:
        sky = images_of(skybox)
        if (sky, "blurred") not in self._others:
            levels = [self._image(light) for light in blurred_skies(sky.panorama)]
            self._others[sky, "blurred"] = self._smooth(levels, _AROUND, _LINEAR_MIPMAP_LINEAR, _SKY, srgb=False)
        return self._others[sky, "blurred"]

    def reflection_table(self) -> int:
        if "table" not in self._others:
            table = reflection_table()
            image = {"pixels": self._store.array(table[::-1].reshape(-1, 4), "tables", np.uint8), "size": _size(table)}
            self._others["table"] = self._smooth([image], _CLAMPED, _LINEAR, "tables", srgb=False)
        return self._others["table"]

    def _smooth(self, images: list[Any], wrap: tuple[str, str], minify: int, owner: str, **more: bool) -> int:
        return self._kept({"images": images, "smooth": True, "wrap": wrap, "minify": minify, **more}, owner)

    def _image(self, pixels: NDArray[Any]) -> dict[str, Any]:
        """Bytes become a file. Light stays as half floats, with its bottom row first."""
        if pixels.dtype == np.uint8:
            return {"file": self._store.file(_png(pixels[..., :3]), _SKY)}
        halves = pixels[::-1].astype(np.float16).reshape(-1, 3).view(np.uint16)
        return {"light": self._store.array(halves, _SKY, np.uint16), "size": _size(pixels)}


def _size(pixels: NDArray[Any]) -> tuple[int, int]:
    return pixels.shape[1], pixels.shape[0]
