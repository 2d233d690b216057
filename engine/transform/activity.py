"""What every node knows of its scene, for code that meets plain Transforms among the scene's own nodes."""

from engine.internal.user_types import Scene
from engine.transform.node import Node


def is_active_self(node: Node) -> bool:
    return node._active_self


def is_active(node: Node) -> bool:
    """Whether it and all its ancestors are."""
    return node._active


def scene_of(node: Node) -> Scene | None:
    return node._scene  # type: ignore[return-value]
