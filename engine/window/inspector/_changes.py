"""What an edit is made of, and whether a scene can hold it."""

from typing import Any, NamedTuple

import numpy as np

from engine.internal.text import printable
from engine.math import Vector2, Vector3
from engine.physics.system import Physics
from engine.transform import Transform, TransformArray
from engine.transform.node import DestroyedNodeError
from engine.world import Camera

POSE = ("local_position", "local_rotation", "local_scale")
PLACE = "(place)"  # stands for a node's parent and its index there, and so is no attribute's name
_INHERITED = object()  # the value was the class's, so putting it back deletes the instance's own
_DRAWN, _SIMULATED = 1e18, 1e11  # beyond these, single precision overflows, and physics raises


class Refusal(Exception):
    """An edit cannot be made, and nothing has changed."""


def node_of(target: Any) -> Transform:
    node: Transform = target if isinstance(target, Transform) else target.node
    return node


def name_of(node: Transform) -> str:
    return printable(node.name[:60])


def is_gone(target: Any) -> bool:
    """For a node or a component: destroyed, removed or taken out of its scene."""
    return (not isinstance(target, Transform) and target._removed) or node_of(target)._scene is None


def read(target: Any, name: str) -> Any:
    if name == PLACE:
        return target.parent, target.get_sibling_index()
    on_class = getattr(type(target), name, _INHERITED)
    if on_class is not _INHERITED and not hasattr(on_class, "__set__") and name not in vars(target):
        return _INHERITED
    return getattr(target, name)


def write(target: Any, name: str, value: Any) -> None:
    if name == PLACE:
        parent, index = value
        if parent is not None and parent._scene is not target._scene:
            raise Refusal(f"{name_of(parent)} is no longer in the scene")
        target.set_parent(parent, False)
        target.set_sibling_index(index)
    elif value is _INHERITED:
        vars(target).pop(name, None)
    else:
        setattr(target, name, value)


def same(a: Any, b: Any) -> bool:
    """Exactly, where `==` on vectors and quaternions allows for rounding."""
    return a is b or bool(tuple(a) == tuple(b) if hasattr(a, "__len__") and hasattr(b, "__len__") else a == b)


class Change(NamedTuple):
    target: Any
    name: str
    before: Any
    after: Any


def is_posable(node: Transform) -> bool:
    try:
        return bool(np.abs(np.asarray(node.local_to_world_matrix)).max() < 1e100)
    except ValueError:  # it has overflowed
        return False


def _limit_for(node: Transform) -> float:
    scene: Any = node._scene
    return _DRAWN if Physics.existing(scene) is None else _SIMULATED


class Reach:
    """How large the numbers in a subtree's world matrices may get. A scene that is astronomical already may stay so."""

    def __init__(self, node: Transform) -> None:
        self.node, self._nodes = node, TransformArray(list(node.walk()))
        self._limit, earlier = _limit_for(node), self._measure()
        if earlier > self._limit:
            self._limit = min(10 * earlier, 1e300)

    def _measure(self) -> float:
        try:
            return float(np.abs(self._nodes.get_world_matrices()).max())
        except DestroyedNodeError:
            self._nodes = TransformArray(list(self.node.walk()))
            return self._measure()
        except ValueError:
            return np.inf

    def check(self) -> None:
        if not self._measure() <= self._limit:
            raise Refusal(f"{name_of(self.node)} cannot hold that pose: it would reach beyond {self._limit:g}")


def check_setting(target: Any, name: str) -> None:
    """For what the engine's own setters accept, but drawing or physics could not use."""
    if isinstance(target, Camera):
        target.projection_matrix  # noqa: B018 - raises if near and far have crossed
    value = getattr(target, name)
    if type(target).__module__.startswith("engine.") and isinstance(value, float | Vector2 | Vector3):
        limit = _limit_for(node_of(target))
        if np.abs(np.asarray(value)).max() > limit:
            raise Refusal(f"{name} cannot be beyond {limit:g}")
