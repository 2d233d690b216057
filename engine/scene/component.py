"""The base of everything that is attached to a node."""

import copy
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np

from engine.scene._checked import flag

if TYPE_CHECKING:
    from engine.scene.scene import Scene
    from engine.scene.scene_node import SceneNode

AnyComponent = TypeVar("AnyComponent", bound="Component")
Twins = dict[int, Any]  # while cloning: each original's id, and its copy


def remap(value: Any, twins: Twins) -> Any:
    """A value for a clone: containers are copied, and references into the cloned subtree follow it."""
    if id(value) in twins:
        return twins[id(value)]
    if type(value) is list:
        items = twins[id(value)] = []
        items.extend(remap(item, twins) for item in value)
        return items
    if type(value) is dict:
        entries = twins[id(value)] = {}
        entries.update({remap(key, twins): remap(item, twins) for key, item in value.items()})
        return entries
    if type(value) in (tuple, set):
        return type(value)(remap(item, twins) for item in value)
    if isinstance(value, tuple) and hasattr(value, "_make"):  # a named tuple
        return value._make(remap(item, twins) for item in value)
    if isinstance(value, np.ndarray) and value.flags.writeable:
        return value.copy()
    owner = getattr(value, "__self__", None)
    return getattr(twins[id(owner)], value.__name__) if id(owner) in twins else value


class Component:
    """Something a `SceneNode` has. It takes part while enabled, on an active node, in a scene."""

    # Class-level defaults, so that a subclass's __init__ need not call ours.
    _node: "SceneNode | None" = None
    _live_in: "Scene | None" = None
    _enabled = True
    _removed = False
    _PER_INSTANCE: tuple[str, ...] = ("_node", "_live_in")  # what a clone starts afresh

    @property
    def node(self) -> "SceneNode":
        """The node it is on."""
        if self._node is None:
            raise RuntimeError(f"this {type(self).__name__} is on no node yet; use it from `awake` onwards")
        return self._node

    @property
    def transform(self) -> "SceneNode":
        """The same as `node`."""
        return self._node if self._node is not None else self.node

    @property
    def scene(self) -> "Scene":
        """The scene its node is in."""
        scene = self._live_in or self.node._scene
        if scene is None:
            raise RuntimeError(f"the node {self.node.name!r} is in no scene; add it with scene.add")
        return scene

    @property
    def enabled(self) -> bool:
        return self._enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._enabled = flag(value, "enabled")
        self._sync()

    def get_component(self, kind: type[AnyComponent]) -> AnyComponent | None:
        """The first component of a class on the same node."""
        return self.node.get_component(kind)

    def _check_node(self, node: "SceneNode") -> None:
        """Raises if it cannot go on this node."""

    def _wanted_in(self) -> "Scene | None":
        node = self._node
        return node._scene if node is not None and node._active and self._enabled and not self._removed else None

    def _sync(self) -> None:
        """Leaves and joins scenes to match its node. Scripts run in here, and may change things again."""
        old = self._live_in
        if old is not None and old is not self._wanted_in():
            self._live_in = None
            self._leave(old)
        new = self._wanted_in()
        if new is not None and self._live_in is None:
            self._live_in = new
            self._join(new)

    def _join(self, scene: "Scene") -> None:
        """It has begun to take part."""

    def _leave(self, scene: "Scene") -> None:
        """It has stopped taking part."""

    def _finish(self) -> None:
        """It is being removed for good."""
        self._removed = True
        self._sync()

    def _blank_twin(self) -> Self:
        twin = copy.copy(self)
        for name in self._PER_INSTANCE:
            vars(twin).pop(name, None)
        return twin

    def _adopt(self, twins: Twins) -> None:
        """Called on a clone once every twin exists."""
        for name, value in vars(self).items():
            vars(self)[name] = remap(value, twins)
