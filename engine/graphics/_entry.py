"""One renderer's place in the draw list: its row, and what it watches."""

from typing import Any

from engine.graphics._skin import Skin
from engine.math.types import Quad
from engine.resources.material import Material
from engine.transform.node import Node, Watcher


class Entry(Watcher):
    """It joins the list's queue when its node moves."""

    __slots__ = ("drawable", "slot", "group", "material", "sphere", "skin", "__weakref__")

    def __init__(self, drawable: Any, node: Node, slot: int, queue: list[Any]) -> None:
        self.drawable, self.slot = drawable, slot
        self.group: Any = None
        self.material: Material | None = None
        self.sphere: Quad = (0.0, 0.0, 0.0, 0.0)  # in the mesh's space
        self.skin: Skin | None = None
        self._watch(node, queue)

    def _edited(self) -> None:
        """Its material has changed."""
        self.drawable.edited()

    def _follow(self, material: Material | None) -> None:
        if material is not self.material:
            if self.material is not None:
                self.material._remove_watcher(self)
            if material is not None:
                material._add_watcher(self)
            self.material = material

    def _unwatch(self) -> None:
        Watcher._unwatch(self)
        self._follow(None)
        self.drawable = None
