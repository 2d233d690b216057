"""The base of cameras and lights, and their scene's list of them."""

from collections.abc import Callable
from typing import Unpack

from engine.internal.checks import flag
from engine.internal.settings import setting_property
from engine.internal.unity_seam import FIXTURE_SLOTS, unity
from engine.internal.user_types import Scene
from engine.scene import NodeOptions, System
from engine.world.scene_node import SceneNode


class Fixtures(System):
    """The active ones, in the order they came, so that drawing need not search for them."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Fixture] = {}
        self.on_arrival: Callable[[Fixture], None] = lambda node: None


class Fixture(SceneNode):
    __slots__ = ("_listed_in", "_switched_off", *FIXTURE_SLOTS)

    def __init__(self, name: str, **options: Unpack[NodeOptions]) -> None:
        self._listed_in: Fixtures | None = None
        self._switched_off = False
        super().__init__(name, **options)

    @setting_property
    def enabled(self) -> bool:
        """Off, it neither sees nor shines, while its components and children carry on."""
        return not self._switched_off

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._switched_off = not flag(value, "enabled")
        if hasattr(self, "_listed_in"):  # a subclass may set it before calling __init__
            self._relist()

    gameObject = unity.nodes.owner_of_fixture

    def _context_changed(self) -> None:
        self._relist()
        super()._context_changed()

    def _relist(self) -> None:
        old, scene = self._listed_in, self._scene if self._active and not self._switched_off else None
        new = self._listed_in = None if scene is None else Fixtures.of(scene)
        if old is not None and old is not new:
            old.members.pop(id(self), None)
        if new is not None:
            new.members[id(self)] = self
            new.on_arrival(self)
