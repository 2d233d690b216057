"""Unity's `Material`: the properties of its standard shaders, by name."""

from typing import Any

from engine.internal.advice import refuse
from engine.internal.advice_table import NO_SHADERS
from engine.internal.checks import clamped, text
from engine.math import VectorLike
from engine.resources import Color, ColorLike, Material, Texture
from engine.resources.texture import TextureLike

_COLORS = {"_Color": "color", "_BaseColor": "color", "_EmissionColor": "emission"}
_TEXTURES = {"_MainTex": "texture", "_BaseMap": "texture", "_EmissionMap": "emission_texture"}
_TEXTURES |= {"_BumpMap": "normal_texture", "_OcclusionMap": "occlusion_texture"}
_SMOOTHNESS = ("_Glossiness", "_Smoothness")
_FLOATS = {"_Metallic": "metallic", **dict.fromkeys(_SMOOTHNESS, "roughness"), "_Cutoff": "alpha_cutoff"}
_FLOATS |= {"_BumpScale": "normal_scale", "_OcclusionStrength": "occlusion_strength"}


def _setting(settings: dict[str, str], name: str) -> str:
    if name not in settings:
        refuse(f"the shader property {name!r}", f"use {', '.join(settings)}")
    return settings[name]


def HasProperty(self: Material, name: str) -> bool:
    return text(name, "name") in _COLORS or name in _TEXTURES or name in _FLOATS


def GetColor(self: Material, name: str) -> Color:
    return getattr(self, _setting(_COLORS, name)) or Color.black


def SetColor(self: Material, name: str, value: ColorLike) -> None:
    setattr(self, _setting(_COLORS, name), value)


def GetFloat(self: Material, name: str) -> float:
    value: float = getattr(self, _setting(_FLOATS, name))
    return 1 - value if name in _SMOOTHNESS else value


def SetFloat(self: Material, name: str, value: float) -> None:
    """Smoothness is `1 - roughness`. Setting that or "_Metallic" makes the material physically based."""
    setting, kept = _setting(_FLOATS, name), value if name == "_BumpScale" else clamped(0, 1)(value, name)
    setattr(self, setting, 1 - kept if name in _SMOOTHNESS else kept)


def GetTexture(self: Material, name: str) -> Texture | Any:
    return getattr(self, _setting(_TEXTURES, name))


def SetTexture(self: Material, name: str, value: TextureLike | None) -> None:
    setattr(self, _setting(_TEXTURES, name), value)


def SetTextureOffset(self: Material, name: str, value: VectorLike) -> None:
    _setting(_TEXTURES, name)
    self.offset = value


def SetTextureScale(self: Material, name: str, value: VectorLike) -> None:
    _setting(_TEXTURES, name)
    self.tiling = value


def EnableKeyword(self: Material, keyword: str) -> None:
    """Only "_EMISSION" and "_NORMALMAP", which are always on."""
    if keyword not in ("_EMISSION", "_NORMALMAP"):
        refuse(f"the shader keyword {keyword!r}", NO_SHADERS)
