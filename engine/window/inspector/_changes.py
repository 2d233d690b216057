"""What an edit is made of, and whether a scene can hold it."""

import inspect
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from engine.graphics import MeshRenderer
from engine.internal.advice import is_ours
from engine.internal.text import printable
from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.physics.system import Physics
from engine.scene import Component
from engine.transform import Transform, TransformArray
from engine.transform.in_scene import scene_of
from engine.transform.node import DestroyedNodeError
from engine.world import Camera

Target: TypeAlias = Transform | Component
POSE = ("local_position", "local_rotation", "local_scale")
PLACE = "(place)"  # stands for a node's parent and its index there, and so is no attribute's name
MATERIAL = "shared_material."  # before the name of a setting of a renderer's material
_INHERITED = object()  # the value was the class's, so putting it back deletes the instance's own
_VECTORS = (tuple, Vector2, Vector3, Vector4, Quaternion)
_DRAWN, _SIMULATED = 1e18, 1e11  # beyond these, single precision overflows, and physics raises


class Refusal(Exception):
    """An edit cannot be made, and nothing has changed."""


def node_of(target: Target) -> Transform:
    return target if isinstance(target, Transform) else target.node


def name_of(node: Transform) -> str:
    return printable(node.name[:60])


def is_gone(target: Target) -> bool:
    """For a node or a component: destroyed, removed or taken out of its scene."""
    return (not isinstance(target, Transform) and target._removed) or scene_of(node_of(target)) is None


def holder_of(target: Target, name: str) -> tuple[object, str]:
    """The object that has the attribute, and its name there."""
    if isinstance(target, MeshRenderer) and name.startswith(MATERIAL):
        return target.shared_material, name.removeprefix(MATERIAL)
    return target, name


def current(target: Target, name: str) -> Any:
    return getattr(*holder_of(target, name))


def read(target: Any, name: str) -> Any:
    if name == PLACE:
        return target.parent, target.get_sibling_index()
    target, name = holder_of(target, name)
    on_class = getattr(type(target), name, _INHERITED)
    if on_class is not _INHERITED and not inspect.isdatadescriptor(on_class) and name not in vars(target):
        return _INHERITED
    return getattr(target, name)


def write(target: Any, name: str, value: Any) -> None:
    if name == PLACE:
        parent, index = value
        if parent is not None and scene_of(parent) is not scene_of(target):
            raise Refusal(f"{name_of(parent)} is no longer in the scene")
        target.set_parent(parent, False)
        target.set_sibling_index(index)
    elif value is _INHERITED:
        holder, name = holder_of(target, name)
        vars(holder).pop(name, None)
    else:
        setattr(*holder_of(target, name), value)


def same(a: Any, b: Any) -> bool:
    """Exactly, where `==` on vectors and quaternions allows for rounding."""
    if isinstance(a, _VECTORS) and isinstance(b, _VECTORS):
        return tuple(a) == tuple(b)
    return a is b or bool(np.array_equal(a, b) if isinstance(a, np.ndarray) or isinstance(b, np.ndarray) else a == b)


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
    scene = scene_of(node)
    return _DRAWN if scene is None or Physics.existing(scene) is None else _SIMULATED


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


def check_setting(target: Target, name: str) -> None:
    """For what the engine's own setters accept, but drawing or physics could not use."""
    if isinstance(target, Camera):
        target.projection_matrix  # noqa: B018 - raises if near and far have crossed
    value = current(target, name)
    is_numeric = isinstance(value, float | Vector2 | Vector3) or (
        type(value) is tuple and set(map(type, value)) == {float}
    )
    if is_ours(type(target)) and is_numeric:
        limit = _limit_for(node_of(target))
        if np.abs(np.asarray(value)).max() > limit:
            raise Refusal(f"{name} cannot be beyond {limit:g}")
