"""How a surface looks."""

import copy
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from engine.scene._checked import Checked, flag, one_of, optional, text, unit_interval
from engine.scene.color import ColorLike, read_color
from engine.scene.texture import TextureLike, read_texture

if TYPE_CHECKING:
    from engine.scene.mesh_renderer import MeshRenderer


class Material:
    """A colour times a texture. Changing it changes every renderer that shares it.

    `alpha_mode` is "opaque", "blend", "mask" (cut away below `alpha_cutoff`), or "auto", which blends
    when the colour's alpha is under 1. `shine`, from 0 to 1, adds a highlight.
    """

    _FIELDS = ("color", "texture", "unlit", "two_sided", "alpha_mode", "alpha_cutoff", "shine", "name")
    __slots__ = ("_users", *(f"_{field}" for field in _FIELDS))

    color = Checked(read_color)
    texture = Checked(optional(read_texture))
    unlit = Checked(flag)
    two_sided = Checked(flag)
    alpha_mode = Checked(one_of("auto", "opaque", "blend", "mask"))
    alpha_cutoff = Checked(unit_interval)
    shine = Checked(unit_interval)
    name = Checked(text)

    def __init__(
        self,
        color: ColorLike = "white",
        texture: TextureLike | None = None,
        *,
        unlit: bool = False,
        two_sided: bool = False,
        alpha_mode: str = "auto",
        alpha_cutoff: float = 0.5,
        shine: float = 0.25,
        name: str = "",
    ) -> None:
        self._users: MeshRenderer | WeakValueDictionary[int, MeshRenderer] | None = None
        self.color, self.texture, self.name = color, texture, name
        self.unlit, self.two_sided, self.shine = unlit, two_sided, shine
        self.alpha_mode, self.alpha_cutoff = alpha_mode, alpha_cutoff

    @property
    def blends(self) -> bool:
        """Whether it is drawn as transparent."""
        return self.alpha_mode == "blend" or (self.alpha_mode == "auto" and self.color.a < 1)

    def replace(self, **changes: Any) -> "Material":
        """A separate copy, with some attributes changed."""
        twin = copy.copy(self)
        twin._users = None
        for name, value in changes.items():
            if name not in self._FIELDS:
                raise TypeError(f"a Material has no attribute {name!r}")
            setattr(twin, name, value)
        return twin

    def _add_user(self, renderer: "MeshRenderer") -> None:
        if self._users is None:
            self._users = renderer  # most materials have one user, and a table would triple their size
            return
        if not isinstance(self._users, WeakValueDictionary):
            self._users = WeakValueDictionary({id(self._users): self._users})
        self._users[id(renderer)] = renderer

    def _remove_user(self, renderer: "MeshRenderer") -> None:
        if isinstance(self._users, WeakValueDictionary):
            self._users.pop(id(renderer), None)
        elif self._users is renderer:
            self._users = None

    def _edited(self) -> None:
        if isinstance(self._users, WeakValueDictionary):
            for renderer in list(self._users.values()):
                renderer._edited()
        elif self._users is not None:
            self._users._edited()
