"""Materials and textures from a document. Each image is decoded once, however many textures share it."""

import io
import warnings
from functools import cache
from typing import Any
from urllib.parse import unquote

import msgspec
import numpy as np
from PIL import Image

from engine.formats.extras import MaterialWithExtras
from engine.formats.gltf import _passed_over as passed_over
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._accessors import Accessors
from engine.formats.gltf._additions.extras import settings_in, unpack
from engine.formats.gltf._additions.read_settings import SettingsReader
from engine.formats.gltf._conventions import (
    EMISSIVE_STRENGTH,
    FINISH,
    NEAREST,
    SPECULAR_GLOSSINESS,
    TRANSMISSION,
    UNLIT,
    WRAPS,
)
from engine.formats.gltf._limits import MAX_IMAGE_SIDE
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import MissingFileError, Source
from engine.formats.gltf.errors import GltfError
from engine.internal.text import quoted
from engine.math import Mathf
from engine.resources import Material, Texture
from engine.resources.color import to_srgb
from engine.resources.texture import remember_file, with_sampler
from engine.world import SceneNode

_FORMATS = ("PNG", "JPEG", "WEBP", "BMP", "GIF")
_MARKS = {b"\x89PNG": "PNG", b"\xff\xd8": "JPEG", b"RIFF": "WebP", b"DDS ": "DDS", b"\xabKTX": "KTX", b"8BPS": "PSD"}
_MARKS |= {b"II*\0": "TIFF", b"MM\0*": "TIFF", b"v/1\x01": "EXR", b"#?RADIANCE": "HDR"}
_MIN_FILTERS = (9728, 9729, 9984, 9985, 9986, 9987)
_CLEAREST = 0.7  # how much of the light clear glass lets through: with no reflections to show it, all would hide it


def _is_ours(material: schema.Material) -> bool:
    return isinstance(material.extras, dict) and material.extras.get(FINISH) is True


def _transform_of(info: schema.TextureInfo | None) -> schema.TextureTransform | None:
    return None if info is None or info.extensions is None else info.extensions.transform


class MaterialReader:
    def __init__(self, source: Source, accessors: Accessors, nodes: list[SceneNode]) -> None:
        self._source, self._document = source, source.document
        self.material, self._surface = cache(self._read_material), cache(self._read_surface)
        self._texture, self._opened, self._decoded = cache(self._read_texture), cache(self._open), cache(self._decode)
        self._sampled, self._see_through = cache(with_sampler), cache(self._make_see_through)
        self._data: dict[int, bytes] = {}  # of images that are open
        # Images that name the same bytes are one.
        first: dict[tuple[int | None, str | None], int] = {}
        self._firsts = [
            first.setdefault((each.buffer_view, each.uri), i) for i, each in enumerate(self._document.images)
        ]
        self.settings = SettingsReader(source, accessors, nodes, lambda index: self._texture(index, False))

    def _read_surface(self, index: int | None) -> tuple[schema.Material, schema.Surface]:
        material = schema.Material() if index is None else item(self._document.materials, index, "material")
        surface = material.pbr_metallic_roughness or schema.Surface()
        if SPECULAR_GLOSSINESS in material.extensions and surface.base_color_texture is None:
            old = msgspec.convert(material.extensions[SPECULAR_GLOSSINESS], schema.SpecularGlossiness, strict=False)
            surface = schema.Surface(old.diffuse_factor, old.diffuse_texture, 0, 1 - old.glossiness_factor)
        return material, surface

    def _extension(self, index: int | None, name: str, kind: type[schema.Item]) -> schema.Item:
        try:
            return msgspec.convert(self._surface(index)[0].extensions.get(name, {}), kind, strict=False)
        except msgspec.ValidationError as error:
            self._source.mended[f"{name} of material {index} is left out: {error}"] = None
            return kind()

    def _emission(self, index: int | None) -> schema.Emission:
        material = self._surface(index)[0]
        if not self._source.emission and not _is_ours(material):
            return schema.Emission()
        fields = {"factor": material.emissive_factor, "texture": material.emissive_texture}
        try:
            emission = msgspec.convert(fields, schema.Emission, strict=False)
        except msgspec.ValidationError as error:
            raise GltfError(f"the emission of material {index} is wrong: {error}") from None
        return schema.Emission() if emission.factor is None else emission  # glTF's default factor is black

    def _main_texture(self, index: int | None) -> schema.TextureInfo | None:
        """The one that chooses the uvs, of which a mesh has one set."""
        glass = self._extension(index, TRANSMISSION, schema.Transmission).transmission_texture
        return self._surface(index)[1].base_color_texture or self._emission(index).texture or glass

    def _tiling(self, index: int | None) -> schema.TextureTransform | None:
        """The transform, if it is to become the material's tiling and offset."""
        transform = _transform_of(self._main_texture(index))
        return transform if transform and not transform.rotation and _is_ours(self._surface(index)[0]) else None

    def uv_source(self, material: int | None) -> tuple[int, schema.TextureTransform | None]:
        info = self._main_texture(material)
        if info is None:
            return 0, None
        transform = _transform_of(info)
        uv_set = info.tex_coord if transform is None or transform.tex_coord is None else transform.tex_coord
        return uv_set, None if self._tiling(material) else transform

    def _finish(self, index: int | None) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        emission, transform = self._emission(index), self._tiling(index)
        texture = None if emission.texture is None else self._texture(emission.texture.index, True)
        if emission.factor is not None and (emission.texture is None or texture is not None):
            strength = self._extension(index, EMISSIVE_STRENGTH, schema.EmissiveStrength).emissive_strength
            # Light past full brightness would turn every colour white, so the strength stops where a channel is full.
            strength = min(strength, max(1 / max(*emission.factor, 1e-9), 1))
            settings["emission"] = [to_srgb(Mathf.clamp01(light * strength)) for light in emission.factor]
            settings["emission_texture"] = texture
        if transform is not None:
            settings["tiling"] = transform.scale
            settings["offset"] = transform.offset[0], 1 - transform.scale[1] - transform.offset[1]
        return settings

    def reserve(self, material: int | None) -> None:
        """Counts its images against the limits, from their headers alone."""
        for info in (self._surface(material)[1].base_color_texture, self._emission(material).texture):
            if info is not None:
                self._opened(self._image_of(info.index))

    def _read_material(self, index: int | None) -> Material:
        material, surface = self._surface(index)
        *light, alpha = map(Mathf.clamp01, surface.base_color_factor)
        mode, info = material.alpha_mode.lower(), surface.base_color_texture
        texture = None if info is None else self._texture(info.index, mode == "opaque")
        glass = self._extension(index, TRANSMISSION, schema.Transmission)
        if clearness := _CLEAREST * Mathf.clamp01(glass.transmission_factor):
            where = glass.transmission_texture and self._texture(glass.transmission_texture.index, True)
            alpha = (1 if mode == "opaque" else alpha) * (1 if where else 1 - clearness)
            texture, mode = self._see_through(texture, where, clearness) if where else texture, "blend"
        extras = unpack(material.extras, self._source)
        unread = passed_over.of_material(material, self._source.emission or _is_ours(material))
        metallic = passed_over.metallic(material)
        made = (Material if extras is None and not unread and not metallic else MaterialWithExtras)(
            (*map(to_srgb, light), alpha),
            texture,
            unlit=UNLIT in material.extensions,
            two_sided=material.double_sided,
            alpha_mode="auto" if mode == "opaque" and alpha == 1 else mode,
            alpha_cutoff=0.5 if material.alpha_cutoff is None else max(material.alpha_cutoff, 0),
            shine=Mathf.clamp01(1 - surface.roughness_factor),
            name=material.name or "",
            **self._finish(index),
        )
        if isinstance(made, MaterialWithExtras):
            made.extras, made._passed_over, made._metallic = extras, unread, metallic
        self.settings.fill(made, settings_in(material.extras, self._source), f"material {index}")
        return made

    def _make_see_through(self, texture: Texture | None, where: Texture, clearness: float) -> Texture:
        """The red of `where` says which parts are glass."""
        model = texture or where
        height, width = model.pixels.shape[:2]
        self._source.memory.spend(4 * width * height)
        self._source.memory.borrow(12 * width * height)
        pixels = np.full((height, width, 4), 255, np.uint8) if texture is None else texture.pixels.copy()
        red = Image.fromarray(where.pixels[..., 0]).resize((width, height))
        pixels[..., 3] = np.asarray(red.point(lambda level: round(255 - clearness * level)))
        return Texture(Image.fromarray(pixels), smooth=model.smooth, wrap=model.wrap)

    def _image_of(self, index: int) -> int | None:
        texture = item(self._document.textures, index, "texture")
        webp = None if texture.extensions is None else texture.extensions.webp
        image = webp.source if texture.source is None and webp is not None else texture.source
        return None if image is None else item(self._firsts, image, "image")

    def _read_texture(self, index: int, opaque: bool) -> Texture | None:
        decoded, described = self._decoded(self._image_of(index)), self._document.textures[index].sampler
        if decoded is None:
            return None
        sampler = schema.Sampler() if described is None else item(self._document.samplers, described, "sampler")
        min_filter = sampler.min_filter if sampler.min_filter in _MIN_FILTERS else None
        wrap = WRAPS[sampler.wrap_s], WRAPS[sampler.wrap_t]
        return self._sampled(decoded, wrap, sampler.mag_filter != NEAREST, min_filter, opaque)

    def _name(self, index: int) -> str:
        uri = self._document.images[index].uri
        return f"image {index}" if uri is None or uri[:5].lower() == "data:" else f"the image {quoted(unquote(uri))}"

    def _open(self, index: int | None) -> Image.Image | None:
        if index is None:
            return None
        described = item(self._document.images, index, "image")
        try:
            if described.buffer_view is not None:
                data = self._source.view(described.buffer_view)
            elif described.uri is None:
                raise GltfError(f"image {index} has neither a uri nor a bufferView")
            else:
                data = self._source.resource(described.uri)
        except MissingFileError:
            if described.buffer_view is not None:
                raise
            self._source.mended[f"{self._name(index)} is missing, and is left out"] = None
            return None
        self._source.memory.spend(len(data))
        self._data[index] = bytes(data)
        try:
            with warnings.catch_warnings(action="ignore"):
                image = Image.open(io.BytesIO(self._data[index]), formats=_FORMATS)
        except Image.DecompressionBombError:
            most = 2 * (Image.MAX_IMAGE_PIXELS or 0)
            raise GltfError(f"{self._name(index)} is past the limit of {most:,} pixels; scale it down") from None
        except Exception:  # Pillow's decoders raise many kinds
            marked = next((kind for mark, kind in _MARKS.items() if data[: len(mark)] == mark), None)
            named = (described.mime_type or "").rpartition("/")[2] or (described.uri or "")[-6:].partition(".")[2]
            kind = marked or named.upper() or "unknown"
            fault = "is damaged" if kind.upper() in (*_FORMATS, "JPG") else "cannot be read"
            raise GltfError(f"{self._name(index)}, of format {kind}, {fault}; save it as PNG or JPEG") from None
        if max(image.size) > MAX_IMAGE_SIDE:
            raise GltfError(f"{self._name(index)}, {image.size}, is past the limit of {MAX_IMAGE_SIDE:,} pixels a side")
        self._source.memory.spend(4 * image.width * image.height)
        self._source.memory.borrow((16 if image.format == "WEBP" else 5) * image.width * image.height)
        return image

    def _decode(self, index: int | None) -> Texture | None:
        image = self._opened(index)
        if index is None or image is None:
            return None
        try:
            with warnings.catch_warnings(action="ignore"):
                return remember_file(Texture(image), self._data.pop(index))
        except Exception as error:
            raise GltfError(f"{self._name(index)}, of format {image.format}, is damaged: {error}") from None
        finally:
            image.close()
