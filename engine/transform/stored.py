"""Copying and pickling trees of plain Transforms. A tree is stored flat, so its depth does not matter.

Pickles call `rebuild`, `restore_attributes` and `nodes_of` by name, so those names and their arguments stay.
Format 1 lists the nodes depth first: their classes, their names, their parents' rows (-1 for the top), and ten
little-endian doubles each for local position, rotation and scale. A change takes a new number, and still reads this.
"""

import copy
import operator
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from engine.internal.compiled import slot_values
from engine.math import read
from engine.transform import node as storage
from engine.transform.node import Node

FORMAT = 1


def _top_of(node: Node) -> Node:
    node._check()
    while node._parent is not None and not node._parent._is_scene_root:
        node = node._parent
    return node


def _refuse_scene_node(node: Node, asked: Node) -> None:
    if not node._can_be_stored():
        whose = "" if node is asked else f"the tree of {asked._name!r} holds {node._name!r}, and "
        raise TypeError(
            f"{whose}a {type(node).__name__} cannot be copied or pickled, as a plain Transform can; "
            "use SceneNode.clone() or save_gltf()"
        )


def _plain_tree(asked: Node) -> list[Any]:
    _refuse_scene_node(asked, asked)
    nodes = _top_of(asked)._subtree()
    for one_of_a_kind in {type(each): each for each in reversed(nodes)}.values():
        _refuse_scene_node(one_of_a_kind, asked)
    return nodes


def _columns(nodes: list[Any]) -> tuple[Any, ...]:
    """`rebuild`'s arguments."""
    rows: dict[int, int] = {}
    kinds, names, parents, numbers = [], [], [], []
    for node in nodes:
        kinds.append(type(node))
        names.append(node._name)
        parents.append(rows.get(id(node._parent), -1))
        rows[id(node)] = len(rows)
        p, q, s = node._position, node._rotation, node._scale
        numbers.append((p[0], p[1], p[2], q[0], q[1], q[2], q[3], s[0], s[1], s[2]))
    return FORMAT, kinds, names, parents, np.array(numbers, "<f8").tobytes()


def _build(kinds: list[Any], names: list[str], parents: list[int], poses: list[list[float]]) -> Any:
    nodes: list[Any] = []
    for kind, name, parent_row, pose in zip(kinds, names, parents, poses, strict=True):
        node = kind.__new__(kind)
        node._begin(name)
        node._position, node._scale = node._read_vector(pose[:3], "position"), node._read_vector(pose[7:], "scale")
        node._read_rotation(pose[3:7], "rotation")
        node._rotation = read.lanes(pose[3:7], 4)  # not normalised again, so that every bit is kept
        if nodes:
            node._link(nodes[parent_row], None)
        nodes.append(node)
    return nodes[0]


def rebuild(version: int, *columns: Any) -> Any:
    """The top of a new tree. No subclass's `__init__` is called."""
    if version != FORMAT:
        raise ValueError(f"this tree is stored in format {version!r}, but this release of Pivot3D reads only {FORMAT}")
    kinds, names, parents, numbers = columns
    return _build(kinds, names, parents, np.frombuffer(numbers, "<f8").reshape(-1, 10).tolist())


def nodes_of(top: Node) -> list[Any]:
    """A tree's nodes, in the order of their rows."""
    return top._subtree()


# What subclasses add


def own_attributes(node: object) -> Any:
    """What `object.__getstate__` would give if the engine's own fields were not there."""
    attributes, slots = dict(getattr(node, "__dict__", ())) or None, slot_values(node)
    return (attributes, slots) if slots else attributes


def _attributes(nodes: list[Any]) -> list[tuple[int, Any]]:
    states = [(row, each.__getstate__()) for row, each in enumerate(nodes)]
    return [(row, state) for row, state in states if state is not None]


def restore_attributes(top: Node, states: list[tuple[int, Any]]) -> None:
    """Done once the whole tree stands, so attributes may refer to any of its nodes."""
    nodes = nodes_of(top)
    for row, state in states:
        owner = nodes[row]
        if hasattr(type(owner), "__setstate__"):  # not the node, whose `__getattr__` may need what is not yet there
            owner.__setstate__(state)
            continue
        attributes, slots = state if isinstance(state, tuple) else (state, {})
        if attributes:
            vars(owner).update(attributes)
        for name, value in slots.items():
            setattr(owner, name, value)


# Copying


def duplicate(node: Node, memo: dict[int, Any] | None) -> Any:
    """The node's twin in a copy of its whole tree. With `deepcopy`'s memo, attributes are copied too."""
    nodes = _plain_tree(node)
    top, states = rebuild(*_columns(nodes)), _attributes(nodes)
    twins = dict(zip(map(id, nodes), nodes_of(top), strict=True))
    if memo is not None:
        memo.update(twins)
        memo[id(nodes)] = nodes  # keeps them alive, so that their ids are not used again
        states = [(row, copy.deepcopy(state, memo)) for row, state in states]
    restore_attributes(top, states)
    return twins[id(node)]


# Pickling


class _Listing:
    """Pickles as the list of a tree's nodes, from which each inner node is then taken by its row.

    It lasts while a pickler holds it, so a tree is walked once however many of its nodes are pickled.
    """

    def __init__(self, member: Node) -> None:
        self.nodes, self.made_at = _plain_tree(member), storage.relinks
        self.rows = {id(each): row for row, each in enumerate(self.nodes)}

    def __reduce__(self) -> tuple[Any, ...]:
        return nodes_of, (self.nodes[0],)


_listings: WeakValueDictionary[int, _Listing] = WeakValueDictionary()  # by the id of each node listed


def reduce(node: Node) -> tuple[Any, ...]:
    """Only the top stores the tree, so nodes that are pickled together still share one."""
    node._check()
    if node._parent is None or node._parent._is_scene_root:
        nodes = _plain_tree(node)
        return rebuild, _columns(nodes), _attributes(nodes) or None, None, None, restore_attributes
    listing = _listings.get(id(node))
    if listing is None or listing.made_at != storage.relinks:
        listing = _Listing(node)
        _listings.update(dict.fromkeys(listing.rows, listing))
    return operator.getitem, (listing, listing.rows[id(node)])
