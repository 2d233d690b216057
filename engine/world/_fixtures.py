"""The base of cameras and lights, and their scene's list of them."""

from collections.abc import Callable
from typing import Unpack

from engine.scene import NodeOptions, System
from engine.scene.open_types import AnyScene
from engine.world.scene_node import SceneNode


class Fixtures(System):
    """The active ones, in the order they came, so that drawing need not search for them."""

    def __init__(self, scene: AnyScene) -> None:
        super().__init__(scene)
        self.members: dict[int, Fixture] = {}
        self.on_arrival: Callable[[Fixture], None] = lambda node: None


class Fixture(SceneNode):
    __slots__ = ("_listed_in",)

    def __init__(self, name: str, **options: Unpack[NodeOptions]) -> None:
        self._listed_in: Fixtures | None = None
        super().__init__(name, **options)

    def _context_changed(self) -> None:
        old = self._listed_in
        new = self._listed_in = Fixtures.of(self._scene) if self._scene is not None and self._active else None
        if old is not None and old is not new:
            old.members.pop(id(self), None)
        if new is not None:
            new.members[id(self)] = self
            new.on_arrival(self)
        super()._context_changed()
