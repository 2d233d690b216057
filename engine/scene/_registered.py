"""The base of cameras and lights."""

from typing import TYPE_CHECKING, Unpack

from engine.scene.scene_node import NodeOptions, SceneNode

if TYPE_CHECKING:
    from engine.scene.scene import Scene


class Registered(SceneNode):
    """A node that its scene keeps a list of while it is active, so that drawing need not search for it."""

    __slots__ = ("_listed_in",)

    def __init__(self, name: str, **options: Unpack[NodeOptions]) -> None:
        self._listed_in: Scene | None = None
        super().__init__(name, **options)

    def _context_changed(self) -> None:
        old = self._listed_in
        new = self._listed_in = self._scene if self._active else None
        if old is not None and old is not new:
            old._fixtures.pop(id(self), None)
        if new is not None:
            new._add_fixture(self)
        super()._context_changed()
