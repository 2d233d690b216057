"""Users' own data, which rides along in a glTF file."""

from typing import Any

from engine.resources import Material
from engine.scene import Component


class Extras(Component):
    """A node's `extras` in a glTF file, such as Blender's custom properties. `data` is whatever JSON can hold."""

    _carried: dict[str, Any] | None = None  # the extras of what the node stands for: a camera, a light or the file

    def __init__(self, data: Any = None) -> None:
        self.data: Any = {} if data is None else data


class MaterialWithExtras(Material):
    """What a material loads as if its file has more to say of it, so that other materials need no room for that."""

    extras: Any = None
    _passed_over: tuple[str, ...] = ()  # what was not read, for saving to name


def passing_over(material: Material, unread: tuple[str, ...]) -> Material:
    """The same material, remembering what its file had besides."""
    if not unread:
        return material
    twin = MaterialWithExtras(material)
    twin._passed_over = unread
    return twin
