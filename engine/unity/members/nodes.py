"""Unity's `GameObject` and `Scene`, on ours."""

from typing import TypeVar

from engine.scene import Component
from engine.unity import fixtures
from engine.unity._arguments import filled
from engine.unity._left_out import LeftOut
from engine.unity.defaults import make_for, requirements, use_unity_settings
from engine.unity.members._properties import read_only
from engine.unity.project import Project
from engine.world import Light, PointLight, Scene, SceneNode
from engine.world.fixtures import Fixture

Added = TypeVar("Added")


def SetActive(self: SceneNode, value: bool) -> None:
    self.active = value


def AddComponent(self: SceneNode, componentType: type[Added]) -> Added:
    """Adds a component with Unity's defaults, after those that it requires. A camera or light becomes a child."""
    added: object = componentType
    if isinstance(added, LeftOut):
        added._refuse()
    for required in requirements(added if isinstance(added, type) else type(added)):
        if self.GetComponent(required) is None:
            self.AddComponent(required)
    if isinstance(added, type) and issubclass(added, Component | Fixture):
        added = make_for(self, PointLight if added is Light else added)
    if isinstance(added, Fixture):
        fixtures.attach(added, self)
    else:
        added = self.add_component(added)  # type: ignore[arg-type]
    return use_unity_settings(added)  # type: ignore[return-value]


def _owner_of_fixture(self: Fixture) -> SceneNode:
    """The node that a camera or light was added to, or else itself."""
    return (self.parent or self) if fixtures.is_attached(self) else self


owner_of_fixture: "read_only[SceneNode]" = read_only(_owner_of_fixture)


def _build_index(self: Scene) -> int:
    current = Project.of(self).current
    return -1 if current is None else current.build_index


buildIndex: "read_only[int]" = read_only(_build_index)


def GetRootGameObjects(self: Scene, rootGameObjects: list[SceneNode] | None = None) -> list[SceneNode]:
    return filled(rootGameObjects, list(self.roots))
