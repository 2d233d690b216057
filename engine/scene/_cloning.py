"""Copying a subtree: first every node and component, then their references to one another."""

from typing import TypeVar

from engine.scene.component import Twins, remap
from engine.scene.transform import Transform

AnyNode = TypeVar("AnyNode", bound=Transform)


def copy_subtree(top: AnyNode) -> AnyNode:
    """The copy has no parent and is in no scene."""
    twins: Twins = {}
    originals = list(top.walk())
    for node in originals:
        twins[id(node)] = _blank_twin(node, twins.get(id(node.parent)), twins)
    for node in originals:
        _fill_twin(node, twins)
    copy: AnyNode = twins[id(top)]
    return copy


def _blank_twin(node: Transform, parent: Transform | None, twins: Twins) -> Transform:
    """A node of the same class and pose, without calling a subclass's __init__."""
    twin = type(node).__new__(type(node))
    position, rotation = node.get_local_position_and_rotation()
    Transform.__init__(twin, node.name, position=position, rotation=rotation, scale=node.local_scale)
    twin._active_self = twin._active = node._active_self
    twins.update({id(component): component._blank_twin() for component in getattr(node, "_components", ())})
    twin._join_quietly(parent)
    return twin


def _fill_twin(node: Transform, twins: Twins) -> None:
    twin = twins[id(node)]
    subclasses = type(node).__mro__[: type(node).__mro__.index(Transform)]
    slots = [slot for cls in subclasses for slot in vars(cls).get("__slots__", ()) if not slot.startswith("__")]
    for name in (*slots, *getattr(node, "__dict__", ())):
        if hasattr(node, name):
            setattr(twin, name, remap(getattr(node, name), twins))
    for component in getattr(twin, "_components", ()):
        component._adopt(twins)
        component._node = twin
