"""The base of everything that is attached to a node."""

import copy
from typing import Any, ClassVar, Self, TypeVar

from engine.internal.checks import flag
from engine.internal.compiled import slot_values
from engine.internal.views import View
from engine.scene.hooks import warn_of_dead_hooks
from engine.scene.link import Link
from engine.scene.open_types import AnyNode, AnyScene
from engine.scene.ported import Lookups
from engine.scene.remapping import Shared, Twins, remap

AnyComponent = TypeVar("AnyComponent", bound="Component")
Found = TypeVar("Found")


class Component(Shared, Lookups):
    """Something a `SceneNode` has. It takes part while enabled, on an active node, in a scene."""

    # Class-level defaults, so that a subclass's __init__ need not call ours.
    _node: "AnyNode | None" = None
    _link: Any = None
    _enabled = True
    _destroyed = _is_a_body = False
    _LINK: ClassVar[type[Link]] = Link
    _PER_INSTANCE: tuple[str, ...] = ("_node", "_link")  # what a clone starts afresh

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if not hasattr(cls, "start_coroutine"):
            warn_of_dead_hooks(cls, "make it a Behaviour")

    @property
    def node(self) -> AnyNode:
        """The node it is on."""
        if self._node is None:
            raise RuntimeError(f"this {type(self).__name__} is on no node yet; use it from `awake` onwards")
        return self._node

    @property
    def transform(self) -> AnyNode:
        """The same as `node`."""
        return self._node if self._node is not None else self.node

    @property
    def scene(self) -> AnyScene:
        """The scene its node is in; during `on_disable`, the one it is leaving."""
        node = self.node
        scene: AnyScene | None = self._link.live_in or self._link.leaving or node._scene
        if scene is None:
            raise RuntimeError(f"the node {node.name!r} is in no scene; add it with scene.add")
        return scene

    @property
    def enabled(self) -> bool:
        return self._enabled if self._link is None else self._link.enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._enabled = flag(value, "enabled")
        if self._link is not None:
            self._link.enabled = self._enabled
            self._link.sync()

    def get_component(self, kind: type[Found]) -> Found | None:
        """The first component of a class on the same node."""
        return self.node.get_component(kind)

    gameObject = View[AnyNode]("node")
    isActiveAndEnabled = View[bool]("_takes_part")

    def __bool__(self) -> bool:
        """False once it or its node is destroyed, like Unity's null check."""
        if self._destroyed or (self._node is not None and not self._node):
            return False
        return len(self) > 0 if hasattr(self, "__len__") else True

    # For subclasses in the engine

    @property
    def _live_in(self) -> "AnyScene | None":
        return None if self._link is None else self._link.live_in

    @property
    def _removed(self) -> bool:
        return self._link is not None and self._link.removed

    @property
    def _takes_part(self) -> bool:
        return self._live_in is not None

    def _destroy_now(self) -> None:
        if self._node and not self._removed:
            try:
                self._node.remove_component(self)
            finally:
                self._destroyed = True

    def _check_node(self, node: AnyNode) -> None:
        """Raises if it cannot go on this node."""

    def _join(self, scene: AnyScene) -> None:
        """It has begun to take part: the time to sign up with a system."""

    def _leave(self, scene: AnyScene) -> None:
        """It has stopped taking part."""

    def _blank_twin(self) -> Self:
        """The first half of cloning: a shallow copy."""
        twin = copy.copy(self)
        for name in self._PER_INSTANCE:
            vars(twin).pop(name, None)
        return twin

    def _adopt(self, twins: Twins) -> None:
        """The second half, called on the copy once every twin exists."""
        attributes = vars(self)
        for name, value in attributes.items():
            if name != "_node" and name != "_link":
                attributes[name] = remap(value, twins)
        for name, value in slot_values(self).items():
            object.__setattr__(self, name, remap(value, twins))
