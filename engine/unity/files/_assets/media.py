"""Textures and sounds."""

import numpy as np
from PIL import Image

from engine.resources import Sound, Texture
from engine.unity.files._assets.library import BUILT_IN, Library
from engine.unity.files._saved.fields import Fields, Reference
from engine.unity.files._saved.model_ids import ModelIds
from engine.unity.files._saved.things import Thing

# Pillow goes by a file's contents, and would run another program for some formats that Unity never reads.
_FORMATS = ("PNG", "JPEG", "TGA", "BMP", "GIF", "TIFF", "PSD", "DDS", "WEBP")
IMAGES = (".png", ".jpg", ".jpeg", ".tga", ".bmp", ".gif", ".tif", ".tiff", ".psd", ".dds", ".webp")
SOUNDS = (".wav", ".mp3", ".ogg", ".flac")
_MOST_PIXELS = 8192**2
_CHECKERS = {10305: (0.8, 0.55), 10309: (0.5, 0.35)}
_WRAPS = {1: "clamp", 2: "mirror", 3: "mirror"}


def texture(library: Library, origin: Thing, reference: Reference) -> Texture | None:
    """Unity's own are None, being plain shapes for its controls and particles, except for its checkerboards."""
    if reference.guid in BUILT_IN:
        greys = _CHECKERS.get(reference.file_id)
        return greys and library.once(greys, lambda: Texture(np.kron([greys, greys[::-1]], np.ones((32, 32)))))
    return library.read("texture", origin, reference, lambda: _read_texture(library, reference))


def _read_texture(library: Library, reference: Reference) -> Texture:
    path = library.path(reference)
    importer = library.project.importer(path)
    try:
        with Image.open(path, formats=_FORMATS) as file:
            if file.width * file.height > _MOST_PIXELS:
                raise ValueError(f"it has more than {_MOST_PIXELS:,} pixels")
            image = _sprite_in(file, importer, reference.file_id)
            largest = max(importer.whole("maxTextureSize", 2048), 32)
            if max(image.size) > largest and not image.mode.startswith("I"):
                image = image.convert("RGBA")
                image.thumbnail((largest, largest))
            settings = importer["textureSettings"]
            u, v = (
                _WRAPS.get(settings.whole(settings.first_of(key, "wrapMode")), "repeat") for key in ("wrapU", "wrapV")
            )
            return Texture(image, smooth=settings.whole("filterMode", 1) != 0, wrap=(u, v))
    except (OSError, SyntaxError, EOFError, Image.DecompressionBombError):
        raise ValueError("it is not an image that can be read") from None


def _sprite_in(sheet: Image.Image, importer: Fields, file_id: int) -> Image.Image:
    ids = ModelIds(importer)
    for sprite in importer["spriteSheet"].records("sprites") if importer.whole("spriteMode") == 2 else ():
        if file_id in (sprite.whole("internalID"), *ids.listed(213, sprite.text("name"))):
            x, y, width, height = (sprite["rect"].whole(key) for key in ("x", "y", "width", "height"))
            if 0 <= x < x + width <= sheet.width and 0 <= y < y + height <= sheet.height:
                return sheet.crop((x, sheet.height - y - height, x + width, sheet.height - y))
    return sheet


def sound(library: Library, origin: Thing, reference: Reference) -> Sound | None:
    return library.read("sound", origin, reference, lambda: Sound(library.path(reference)))
