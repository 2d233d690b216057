"""Skybox materials."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.graphics import Sky, Skybox
from engine.graphics.panoramas import SkyImages, resized
from engine.graphics.skybox import skybox_of
from engine.resources import Color
from engine.unity.files._assets import materials, media
from engine.unity.files._assets.library import BUILT_IN, Library
from engine.unity.files._assets.materials import Surface
from engine.unity.files._saved import notes
from engine.unity.files._saved.things import Thing

_CUBEMAP, _SIX_SIDED, _PROCEDURAL, _PANORAMIC = 103, 104, 106, 108
_FACES = ("_LeftTex", "_RightTex", "_UpTex", "_DownTex", "_FrontTex", "_BackTex")  # Unity calls +X the left
# By an image's size in faces, the column and row of each.
_LAYOUTS = {
    (6, 1): [(i, 0) for i in range(6)],
    (1, 6): [(0, i) for i in range(6)],
    (4, 3): [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)],
}
_LARGEST_FACE = 4096


def _square(image: NDArray[Any], side: int) -> NDArray[Any]:
    if image.shape[:2] == (side, side):
        return image
    if image.dtype == np.uint8:
        return np.asarray(Image.fromarray(image).resize((side, side)))
    return resized(image, side, side).astype(np.float16)


def _cut(image: NDArray[Any]) -> list[NDArray[Any]]:
    """Its six faces if it is a strip or a cross, or else itself as a panorama."""
    height, width = image.shape[:2]
    for (across, down), places in _LAYOUTS.items():
        if width % across == 0 and height == (side := width // across) * down:
            return [image[row * side : (row + 1) * side, column * side : (column + 1) * side] for column, row in places]
    return [image]


def _images(library: Library, saved: Surface) -> list[NDArray[Any]]:
    """None at all, unless all can be read."""

    def image(key: str, faces_across: int = 1) -> NDArray[Any] | None:
        return media.sky_image(library, saved.thing, saved.values[key].reference("m_Texture"), faces_across)

    if saved.built_in == _SIX_SIDED:
        faces = [face for key in _FACES if (face := image(key)) is not None]
        side = min(max((max(face.shape[:2]) for face in faces), default=0), _LARGEST_FACE)
        return [_square(face, side) for face in faces] if len(faces) == len(_FACES) else []
    whole = (
        image("_Tex", 4) if saved.built_in == _CUBEMAP else image("_MainTex") if saved.built_in == _PANORAMIC else None
    )
    return [] if whole is None else _cut(whole)


def _skybox(saved: Surface, images: list[NDArray[Any]]) -> Skybox:
    made, tint = skybox_of(SkyImages(images)), saved.values.color("_Tint", (0.5, 0.5, 0.5, 1))[:3]
    strongest = max(*tint, 1e-6)  # mid-grey leaves the pictures as they are
    made.color = [channel / strongest for channel in tint]
    made.intensity = max(saved.values.number("_Exposure", 1), 0) * (2 * strongest) ** 2.2
    made.rotation = (90 if len(images) == 1 else 0) - saved.values.number("_Rotation")  # its panoramas face +X
    return made


def sky(library: Library, settings: Thing) -> Sky | Skybox:
    reference, gradient = settings.fields.reference("m_SkyboxMaterial"), Sky()
    saved = None if reference.guid in BUILT_IN else materials.surface(library, settings, reference)
    if saved is None:
        return gradient
    if images := _images(library, saved):
        return _skybox(saved, images)
    library.notes.add(notes.ROUGH, f"the skybox {library.name_of(reference)}, as a gradient")
    values = saved.values
    if saved.built_in == _PROCEDURAL:
        tint = values.color("_SkyTint", (0.5, 0.5, 0.5, 1))
        gradient.top = [min(channel * (0.5 + share), 1) for channel, share in zip(gradient.top[:3], tint, strict=False)]
        gradient.ground = values.color("_GroundColor", gradient.ground)[:3]
    elif saved.built_in == _SIX_SIDED:
        for part, face in (("top", "_UpTex"), ("horizon", "_FrontTex"), ("ground", "_DownTex")):
            image = media.sky_image(library, saved.thing, values[face].reference("m_Texture"))
            if image is not None and image.dtype == np.uint8:
                setattr(gradient, part, Color(*(image[..., :3].mean(axis=(0, 1)) / 255).tolist()))
    return gradient
