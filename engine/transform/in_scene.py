"""What every node knows of its scene, for code that meets plain Transforms among the scene's own nodes."""

from engine.internal.user_types import Scene
from engine.transform.transform import Transform


def is_active_self(node: Transform) -> bool:
    return node._active_self


def is_active(node: Transform) -> bool:
    """Whether it and all its ancestors are."""
    return node._active


def scene_of(node: Transform) -> Scene | None:
    return node._scene  # type: ignore[return-value]


def leave_scene(node: Transform) -> None:
    """Takes a top node off its scene's hidden root."""
    node._leave_tree()


def find_anywhere(top: Transform, path: str) -> Transform | None:
    """A node by its path from `top`, or else the first below it that the path ends at."""
    found: Transform | None = top._find_anywhere(path)
    return found
