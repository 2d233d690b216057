"""A scene's trails, so that whatever makes a node jump can have them forget where it was."""

from collections.abc import Container
from typing import Protocol

from engine.internal.user_types import Scene, SceneNode
from engine.scene import System


class Trace(Protocol):
    @property
    def node(self) -> SceneNode: ...

    def clear(self) -> None: ...


class Traces(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Trace] = {}

    def clear_below(self, node_ids: Container[int]) -> None:
        """Those on these nodes, and below them."""
        for trace in self.members.values():
            node: SceneNode | None = trace.node
            while node is not None and id(node) not in node_ids:
                node = node.parent
            if node is not None:
                trace.clear()
