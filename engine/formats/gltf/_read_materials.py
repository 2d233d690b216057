"""Materials from a document."""

from functools import cache
from typing import Any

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
    SPECULAR_GLOSSINESS,
    TRANSMISSION,
    UNLIT,
)
from engine.formats.gltf._read_textures import TextureReader
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Source
from engine.formats.gltf.errors import GltfError
from engine.internal.text import with_article
from engine.math import Mathf
from engine.resources import Material, Texture
from engine.resources.color import to_srgb
from engine.resources.material import keep_physical
from engine.world import SceneNode

_CLEAREST = 0.7  # how much of the light clear glass lets through: with no reflections to show it, all would hide it

# Each map's setting, and its name in a warning.
_MAPS = {
    "normal_texture": "normal map",
    "metallic_roughness_texture": "metallic and roughness map",
    "occlusion_texture": "occlusion map",
}


def _is_ours(material: schema.Material) -> bool:
    return isinstance(material.extras, dict) and material.extras.get(FINISH) is True


def _transform_of(info: schema.TextureInfo | None) -> schema.TextureTransform | None:
    return None if info is None or info.extensions is None else info.extensions.transform


def _uvs_of(info: schema.TextureInfo) -> tuple[int, schema.TextureTransform]:
    """The set that it reads, and what is done to that."""
    transform = _transform_of(info) or schema.TextureTransform()
    uv_set = info.tex_coord if transform.tex_coord is None else transform.tex_coord
    return uv_set, msgspec.structs.replace(transform, tex_coord=None)


class MaterialReader:
    def __init__(self, source: Source, accessors: Accessors, nodes: list[SceneNode]) -> None:
        self._source, self._document = source, source.document
        self.material, self._surface = cache(self._read_material), cache(self._read_surface)
        self._textures, self._maps = TextureReader(source), cache(self._read_maps)
        self._texture, self._see_through = self._textures.texture, cache(self._make_see_through)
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

    def _read_maps(self, index: int | None) -> dict[str, schema.TextureInfo | None]:
        """Those that it has, by their settings' names. One that is wrongly described is None."""
        (material, surface), maps = self._surface(index), dict[str, schema.TextureInfo | None]()
        for name, given, kind in (
            ("normal_texture", material.normal_texture, schema.NormalTextureInfo),
            ("metallic_roughness_texture", surface.metallic_roughness_texture, schema.TextureInfo),
            ("occlusion_texture", material.occlusion_texture, schema.OcclusionTextureInfo),
        ):
            if given is not None:
                try:
                    maps[name] = msgspec.convert(given, kind, strict=False)
                except msgspec.ValidationError:
                    maps[name] = None
        return maps

    def _is_physical(self, index: int | None) -> bool:
        """Whether it is to be drawn by its maps."""
        material = self._surface(index)[0]
        saved = settings_in(material.extras, self._source)
        return UNLIT not in material.extensions and (
            self._source.pbr or (type(saved) is dict and saved.get("pbr") is True)
        )

    def _physical(self, index: int | None) -> tuple[dict[str, Any], list[str]]:
        """Its metal, roughness and maps; and the maps that cannot be kept."""
        surface, main, is_drawn = self._surface(index)[1], self._main_texture(index), self._is_physical(index)
        values: dict[str, Any] = {"metallic": Mathf.clamp01(surface.metallic_factor)}
        values["roughness"], lost = Mathf.clamp01(surface.roughness_factor), []
        for name, info in self._maps(index).items():
            texture = None
            if info is not None and main is not None and _uvs_of(info) == _uvs_of(main):
                texture = self._texture(info.index, True) if is_drawn else self._textures.deferred(info.index)
            elif is_drawn:
                fault = (
                    "that is wrongly described" if info is None else "with other uvs than its material's first texture"
                )
                self._source.ignored[f"{with_article(_MAPS[name])} {fault}"] = None
            if texture is None:
                lost.append(_MAPS[name])
                continue
            values[name] = texture
            if isinstance(info, schema.NormalTextureInfo):
                values["normal_scale"] = info.scale
            elif isinstance(info, schema.OcclusionTextureInfo):
                values["occlusion_strength"] = Mathf.clamp01(info.strength)
        if _MAPS["metallic_roughness_texture"] in lost:  # the factor alone would turn the whole surface to metal
            values["metallic"] = 0.0
        return values, lost

    def _main_texture(self, index: int | None) -> schema.TextureInfo | None:
        """The one that chooses the uvs, of which a mesh has one set."""
        glass = self._extension(index, TRANSMISSION, schema.Transmission).transmission_texture
        first_map = next(filter(None, self._maps(index).values()), None)
        return self._surface(index)[1].base_color_texture or self._emission(index).texture or glass or first_map

    def _tiling(self, index: int | None) -> schema.TextureTransform | None:
        """The transform, if it is to become the material's tiling and offset."""
        transform = _transform_of(self._main_texture(index))
        return transform if transform and not transform.rotation and _is_ours(self._surface(index)[0]) else None

    def uv_source(self, material: int | None) -> tuple[int, schema.TextureTransform | None]:
        info = self._main_texture(material)
        if info is None:
            return 0, None
        return _uvs_of(info)[0], None if self._tiling(material) else _transform_of(info)

    def _keeps_strength(self, index: int | None) -> bool:
        return self._source.pbr or _is_ours(self._surface(index)[0])

    def _finish(self, index: int | None) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        emission, transform = self._emission(index), self._tiling(index)
        texture = None if emission.texture is None else self._texture(emission.texture.index, True)
        if emission.factor is not None and (emission.texture is None or texture is not None):
            strength = self._extension(index, EMISSIVE_STRENGTH, schema.EmissiveStrength).emissive_strength
            if self._keeps_strength(index):
                settings["emission_strength"], strength = max(strength, 0), 1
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
        maps = self._maps(material).values() if self._is_physical(material) else ()
        for info in (self._surface(material)[1].base_color_texture, self._emission(material).texture, *maps):
            if info is not None:
                self._textures.reserve(info.index)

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
        (physical, lost), heeded = self._physical(index), [EMISSIVE_STRENGTH] * self._keeps_strength(index)
        unread = (*lost, *passed_over.of_material(material, self._source.emission or _is_ours(material), heeded))
        made = (Material if extras is None and not unread else MaterialWithExtras)(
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
            made.extras, made._passed_over = extras, unread
        self.settings.fill(made, settings_in(material.extras, self._source), f"material {index}")
        is_plain = index is None or (
            len(physical) == 2 and not physical["metallic"] and made.shine == 1 - physical["roughness"]
        )
        if self._source.pbr or made.pbr or not is_plain:
            keep_physical(made, self._source.pbr, **physical)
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
