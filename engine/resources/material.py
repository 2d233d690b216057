"""How a surface looks."""

import weakref
from typing import Any

from engine.internal import checks, spellcheck
from engine.internal.checks import flag, not_negative, text, unit_interval
from engine.internal.compiled import ConstructorSignature, slot_values, start_with
from engine.internal.descriptors import Alias
from engine.internal.settings import Setting
from engine.internal.unity_seam import unity
from engine.math import Vector2, VectorLike
from engine.resources import color as colors
from engine.resources.color import Color, ColorLike, read_color
from engine.resources.finish import Finish, FinishSetting, read_uv
from engine.resources.texture import Texture, TextureLike, read_texture

_FIELDS = ("color", "texture", "unlit", "two_sided", "alpha_mode", "alpha_cutoff", "shine", "name")
_ONCE, _UNSHIFTED = (1, 1), (0, 0)
_USUAL = (None, False, False, "auto", 0.5, 0.25, "")
_check_alpha_mode = checks.one_of("auto", "opaque", "blend", "mask")


class Material(spellcheck.CompiledAdvised):
    """A colour times a texture. Changing it changes every renderer that shares it.

    `alpha_mode` is "opaque", "blend", "mask" (cut away below `alpha_cutoff`), or "auto", which goes by
    the alpha of the colour and the texture. `shine`, from 0 to 1, adds a highlight.

    `emission` is a colour that it gives off whatever the light, times `emission_texture`; either works alone.
    Both textures are read at `uv * tiling + offset`. `Material(other)` is a copy.
    """

    __slots__ = (
        *("_color", "_texture", "_unlit", "_two_sided", "_alpha_mode", "_alpha_cutoff", "_shine", "_name"),
        *("_finish", "_first_watcher", "_other_watchers"),
    )
    __signature__ = ConstructorSignature()

    _finish: Finish | None

    # Held weakly. Most materials have one watcher, and a set would triple their size.
    _first_watcher: "weakref.ref[Any] | None"
    _other_watchers: "weakref.WeakSet[Any] | None"

    color = Setting(read_color)
    texture = Setting(checks.optional(read_texture))
    unlit = Setting(flag)
    two_sided = Setting(flag)
    alpha_mode = Setting(_check_alpha_mode)
    alpha_cutoff = Setting(not_negative)
    shine = Setting(unit_interval)
    name = Setting(text)
    emission = FinishSetting(checks.optional(read_color))
    emission_texture = FinishSetting(checks.optional(read_texture))
    tiling = FinishSetting(read_uv)
    offset = FinishSetting(read_uv)

    def __init__(
        self,
        color: "ColorLike | Material" = "white",
        texture: TextureLike | None = None,
        *,
        unlit: bool = False,
        two_sided: bool = False,
        alpha_mode: str = "auto",
        alpha_cutoff: float = 0.5,
        shine: float = 0.25,
        name: str = "",
        emission: ColorLike | None = None,
        emission_texture: TextureLike | None = None,
        tiling: VectorLike | float = _ONCE,
        offset: VectorLike | float = _UNSHIFTED,
    ) -> None:
        if isinstance(color, Material):
            if (texture, unlit, two_sided, alpha_mode, alpha_cutoff, shine, name) != _USUAL or (
                emission is not None or emission_texture is not None or tiling is not _ONCE or offset is not _UNSHIFTED
            ):
                raise TypeError("Material(other) takes nothing more; use other.replace(...)")
            for field in (*_FIELDS, *Finish._fields):
                setattr(self, field, getattr(color, field))
            return
        self._color: Color = colors.read_color(color, "color")
        self._texture: Texture | None = None if texture is None else read_texture(texture, "texture")
        self._unlit, self._two_sided = checks.flag(unlit, "unlit"), checks.flag(two_sided, "two_sided")
        usual = type(alpha_mode) is str and alpha_mode == "auto"
        self._alpha_mode = alpha_mode if usual else _check_alpha_mode(alpha_mode, "alpha_mode")
        self._alpha_cutoff = checks.not_negative(alpha_cutoff, "alpha_cutoff")
        self._shine, self._name = checks.unit_interval(shine, "shine"), checks.text(name, "name")
        if emission is not None or emission_texture is not None or tiling is not _ONCE or offset is not _UNSHIFTED:
            self.emission, self.emission_texture, self.tiling, self.offset = emission, emission_texture, tiling, offset

    @property
    def blends(self) -> bool:
        """Whether it is drawn as transparent."""
        return self._alpha() == "blend"

    def _alpha(self) -> str:
        if self._alpha_mode != "auto":
            return self._alpha_mode
        return "blend" if self.color[3] < 1.0 else "opaque" if self._texture is None else self._texture._alpha_mode()

    def replace(self, **changes: Any) -> "Material":
        """A separate copy, with some attributes changed."""
        twin = self._copy()
        for name, value in changes.items():
            if name not in _FIELDS and name not in Finish._fields:
                raise TypeError(f"a Material has no attribute {name!r}")
            setattr(twin, name, value)
        return twin

    # Unity's names

    mainTexture = Alias[Texture | None, TextureLike | None]("texture")
    mainTextureOffset = Alias[Vector2, VectorLike]("offset")
    mainTextureScale = Alias[Vector2, VectorLike]("tiling")
    EnableKeyword = unity.material.EnableKeyword
    GetColor = unity.material.GetColor
    GetTexture = unity.material.GetTexture
    HasProperty = unity.material.HasProperty
    SetColor = unity.material.SetColor
    SetTexture = unity.material.SetTexture
    SetTextureOffset = unity.material.SetTextureOffset
    SetTextureScale = unity.material.SetTextureScale

    def _copy(self) -> "Material":
        if type(self) is not Material:
            twin = type(self).__new__(type(self))
            twin.__setstate__(self.__getstate__())
            return twin
        twin = Material.__new__(Material)
        twin._color, twin._texture, twin._name = self._color, self._texture, self._name
        twin._unlit, twin._two_sided, twin._shine = self._unlit, self._two_sided, self._shine
        twin._alpha_mode, twin._alpha_cutoff, twin._finish = self._alpha_mode, self._alpha_cutoff, self._finish
        return twin

    def __getstate__(self) -> tuple[Any, dict[str, Any]]:
        values = slot_values(self, [f"_{name}" for name in _FIELDS])
        if self._finish is not None:
            values.update(self._finish._asdict())
        return getattr(self, "__dict__", None), values

    def __setstate__(self, state: tuple[Any, dict[str, Any]]) -> None:
        for name, value in ((state[0] or {}) | state[1]).items():
            if name != "_users":  # which version 1 saved
                setattr(self, name, value)

    def _add_watcher(self, watcher: Any) -> None:
        """Has a watcher's `_edited` called after every change."""
        if self._first_watcher is None or self._first_watcher() is None:
            self._first_watcher = weakref.ref(watcher)
            return
        if self._other_watchers is None:
            self._other_watchers = weakref.WeakSet()
        self._other_watchers.add(watcher)

    def _remove_watcher(self, watcher: Any) -> None:
        if self._first_watcher is not None and self._first_watcher() is watcher:
            self._first_watcher = None
        elif self._other_watchers is not None:
            self._other_watchers.discard(watcher)

    def _edited(self) -> None:
        first = None if self._first_watcher is None else self._first_watcher()
        if first is not None:
            first._edited()
        for watcher in self._other_watchers or ():
            watcher._edited()


def is_cut_out(material: Material) -> bool:
    """Whether what is below `alpha_cutoff` is cut away."""
    return material._alpha() == "mask"


def finish_of(material: Material) -> Finish | None:
    """Its emission and tiling, or None if they are plain."""
    return material._finish


start_with(Material, _finish=None, _first_watcher=None, _other_watchers=None)
