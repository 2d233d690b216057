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
    """What a material with `extras` loads as, so that other materials need no room for them."""

    extras: Any = None
