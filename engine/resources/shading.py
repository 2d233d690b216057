"""How a material chooses its shader, and what it gives that shader. There is no OpenGL here."""

from typing import Any, Literal, NamedTuple

from engine.resources.finish import PLAIN, Finish
from engine.resources.texture import Texture

# How an image is read: as sRGB, as sRGB with its alpha multiplied in, or as plain numbers.
Storage = Literal["color", "premultiplied", "data"]
_SAMPLERS = {
    "normal_texture": "normal_map",
    "metallic_roughness_texture": "metallic_roughness_map",
    "occlusion_texture": "occlusion_map",
}
_BRIGHTEST = 60_000  # which a half float can hold


class Shading(NamedTuple):
    """All that is the same for the materials of one draw call. The names are those of shaders/mesh.glsl."""

    features: tuple[str, ...]
    textures: dict[str, tuple[Texture, Storage]]
    uniforms: dict[str, tuple[float, ...]]
    two_sided: bool
    alpha: str  # a material's alpha_mode, never "auto"

    @property
    def blends(self) -> bool:
        return self.alpha in ("blend", "additive")

    @classmethod
    def from_key(cls, texture: Texture | None, two_sided: bool, alpha: str, shared: Any) -> "Shading":
        """From the parts of a material's `shading_key`."""
        finish = PLAIN if shared is None else Finish(*shared)
        textures: dict[str, tuple[Texture, Storage]] = {}
        if texture is not None:
            textures["image"] = texture, "color" if alpha == "opaque" else "premultiplied"
        if finish.emission_texture is not None:
            textures["glow_map"] = finish.emission_texture, "color"
        textures |= {_SAMPLERS[name]: (each, "data") for name, each in finish.maps.items()}
        uniforms: dict[str, tuple[float, ...]] = {}
        if finish.moves_uvs:
            uniforms["tiling_and_offset"] = (*finish.tiling, *finish.offset)
        if finish.glows:
            uniforms["glow"] = (*(min(light * finish.emission_strength, _BRIGHTEST) for light in finish.glow), 0)
        if finish.maps:
            uniforms["map_strengths"] = (min(max(finish.normal_scale, -1e6), 1e6), finish.occlusion_strength, 0, 0)
        features = {
            "PBR": finish.pbr,
            "TWO_SIDED": two_sided,
            "MASKED": alpha == "mask",
            "BLENDED": alpha in ("blend", "additive"),
            "ADDITIVE": alpha == "additive",
            "UVS": bool(textures),
            "TILED": finish.moves_uvs,
            "GLOWS": finish.glows,
        }
        names = (*(name for name, used in features.items() if used), *(sampler.upper() for sampler in textures))
        return cls(names, textures, uniforms, two_sided, alpha)

    def for_shadows(self) -> "Shading":
        """Only what decides which parts are cut away."""
        if self.alpha != "mask":
            return self._replace(features=(), textures={}, uniforms={})
        textures = {name: each for name, each in self.textures.items() if name == "image"}
        kept = ("MASKED", "UVS", "TILED", "IMAGE") if textures else ("MASKED",)
        return self._replace(features=tuple(name for name in self.features if name in kept), textures=textures)
