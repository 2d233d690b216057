"""A sky made of pictures."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.graphics.panoramas import SkyImages
from engine.internal.checks import finite, not_negative
from engine.internal.settings import Setting
from engine.internal.usage import warn
from engine.resources import hdr
from engine.resources.color import Color, ColorLike, linear, read_color, to_srgb
from engine.resources.texture import TextureLike, read_texture

SkySource: TypeAlias = TextureLike | Sequence[TextureLike] | Mapping[str, TextureLike]
FACES = ("right", "left", "top", "bottom", "front", "back")
_SMALLEST_PICTURE = 64  # pixels; less is a colour or a gradient, which any shape will do for


def _image(source: TextureLike, what: str) -> NDArray[Any]:
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in hdr.SUFFIXES:
        return hdr.read_hdr(Path(source))
    try:
        return read_texture(source, what).pixels
    except (TypeError, ValueError) as error:
        raise type(error)(f"{what}: {error}") from None


def _faces(source: Sequence[TextureLike] | Mapping[str, TextureLike]) -> list[NDArray[Any]]:
    if isinstance(source, Mapping):
        if set(source) != set(FACES):
            raise ValueError(f"a Skybox's faces are named {', '.join(FACES)}; not {', '.join(map(str, source))}")
        source = [source[name] for name in FACES]
    if len(source) != len(FACES):
        raise ValueError(f"a Skybox takes one panorama or six faces ({', '.join(FACES)}), not {len(source)}")
    faces = [_image(each, f"the Skybox's {name} face") for each, name in zip(source, FACES, strict=True)]
    for face, name in zip(faces, FACES, strict=True):
        (height, width), side = face.shape[:2], len(faces[0])
        if width != side or height != side:
            wanted = "square" if face is faces[0] else f"{side} by {side}, as the right one is"
            raise ValueError(f"the Skybox's {name} face is {width} by {height}, and must be {wanted}")
    return faces


class Skybox:
    """Pictures all round, for `scene.background`. Physically based materials reflect it.

    `source` is a panorama, whose middle is +Z and whose top is straight up, or six square faces as seen from inside:
    right (+X), left, top, bottom, front (+Z) and back, in a list or by name. Each is what a `Texture` takes, or an
    .hdr or .exr file. `rotation` turns it about Y, in degrees. `color` and `intensity` multiply its light.
    """

    __slots__ = ("_images", "_rotation", "_color", "_intensity")

    rotation = Setting(finite)
    color = Setting(read_color)
    intensity = Setting(not_negative)

    def __init__(
        self, source: SkySource, *, rotation: float = 0, color: ColorLike = "white", intensity: float = 1
    ) -> None:
        self.rotation, self.color, self.intensity = rotation, color, intensity
        if isinstance(source, list | tuple | Mapping) or (isinstance(source, np.ndarray) and source.ndim == 4):
            self._images = SkyImages(_faces(source))  # type: ignore[arg-type]
        else:
            self._images = SkyImages([_image(source, "the Skybox's panorama")])  # type: ignore[arg-type]
            height, width = self._images.images[0].shape[:2]
            if min(width, height) >= _SMALLEST_PICTURE and not 1.7 < width / height < 2.3:
                warn(f"a panorama is twice as wide as it is high, so this one, of {width} by {height}, is stretched")

    @property
    def horizon(self) -> Color:
        """Its average colour around the horizon, which fog takes."""
        light = self._images.horizon * tint_of(self)
        return Color(*(to_srgb(min(channel, 1.0)) for channel in light.tolist()))


def skybox_of(images: SkyImages) -> Skybox:
    """For a loader that has read the images itself."""
    sky = Skybox(np.zeros((1, 1)))
    sky._images = images
    return sky


def images_of(sky: Skybox) -> SkyImages:
    return sky._images


def tint_of(sky: Skybox) -> tuple[float, ...]:
    """The linear light that multiplies its pictures."""
    return tuple(min(channel * sky.intensity, 1e6) for channel in linear(sky.color)[:3])
