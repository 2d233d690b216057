"""The tree half of Transform: names, parents, children and siblings."""

import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Never, NoReturn, Self

from engine.math import _affine as affine
from engine.math import _vec as vec
from engine.math._descriptors import Alias
from engine.scene._node import Node


def call_all(calls: Iterable[Callable[[], object]]) -> None:
    """Makes every call even if one raises, so that a faulty script leaves nothing else half done."""
    failure = None
    for call in calls:
        try:
            call()
        except Exception as error:
            failure = failure or error
    if failure is not None:
        raise failure


def _visible_parent(node: Node) -> Any:
    """A scene's top nodes hang on a root that users never see."""
    return None if node._parent is None or node._parent._is_scene_root else node._parent


def _children_of(node: Node) -> tuple[Any, ...]:
    if node._children is None:
        children: list[Node] = []
        child = node._first
        while child is not None:
            child._index = len(children)
            children.append(child)
            child = child._next
        node._children = tuple(children)
    return node._children  # type: ignore[no-any-return]


def _stack_children(node: Node, stack: list[Any]) -> None:
    child = node._last
    while child is not None:
        stack.append(child)
        child = child._previous


def _contains(top: Node, node: Node) -> bool:
    """Climbs from `node`, but no further than `top`'s subtree is large, so building a chain stays linear."""
    budget = top
    while node is not None and budget is not None:
        if node is top:
            return True
        node, budget = node._parent, budget._following(top, True)
    return False


def _as_node(value: Any, what: str) -> Node:
    if not isinstance(value, Node):
        raise TypeError(f"{what} must be a Transform, not {type(value).__name__}")
    node = value
    node._check()
    return node


def _spread_context(top: Node) -> None:
    """Hands the parent's scene and activity down, then tells the nodes for which either changed."""
    changed: list[Any] = []
    node = top
    while node is not None:
        scene = None if node._parent is None else node._parent._scene
        active = node._active_self and (node._parent is None or node._parent._active)
        differs = scene is not node._scene or active != node._active
        if differs:
            node._scene, node._active = scene, active
            changed.append(node)
        node = node._following(top, differs)
    if changed:
        call_all([each._context_changed for each in changed])


class Hierarchy(Node):
    __slots__ = ()

    def _context_changed(self) -> None:
        """The node has entered or left a scene, or become active or inactive."""

    def _join_quietly(self, parent: "Hierarchy | None") -> None:
        """Links a new node below one that is in no scene, before either is ready for callbacks."""
        if parent is not None:
            self._link(_as_node(parent, "parent"), None)
            self._active = self._active_self and self._parent._active

    def _leave_tree(self) -> None:
        """Takes a scene's top node out of the scene."""
        self._unlink()
        _spread_context(self)

    def _set_active(self, active: bool) -> None:
        self._check()
        self._active_self = active
        _spread_context(self)

    @property
    def name(self) -> str:
        return self._name

    @name.setter
    def name(self, name: str) -> None:
        self._check()
        if not isinstance(name, str):
            raise TypeError(f"a node's name must be text, not {type(name).__name__}")
        self._name = name

    @property
    def path(self) -> str:
        """The names from the root down, such as "Car/Body/Lamp"."""
        names = [self._name]
        node = _visible_parent(self)
        while node is not None:
            names.append(node._name)
            node = _visible_parent(node)
        return "/".join(reversed(names))

    @property
    def parent(self) -> Self | None:
        """Assigning keeps the world pose, as `set_parent` does."""
        self._check()
        return _visible_parent(self)  # type: ignore[no-any-return]

    @parent.setter
    def parent(self, parent: "Hierarchy | None") -> None:
        self.set_parent(parent)

    @property
    def root(self) -> Self:
        """The topmost ancestor, or the node itself."""
        self._check()
        node, above = _as_node(self, "self"), _visible_parent(self)
        while above is not None:
            node, above = above, _visible_parent(above)
        return node  # type: ignore[return-value]

    def set_parent(self, parent: "Hierarchy | None", world_position_stays: bool = True) -> None:
        """Moves to the end of the parent's children; None makes it a top node of its scene.

        It keeps its world position, rotation and `lossy_scale` (shear is lost), or else its local values.
        """
        self._check()
        if parent is None and self._scene is not None:
            parent = self._scene._root
        new_parent = None
        if parent is not None:
            new_parent = _as_node(parent, "a parent")
            if _contains(self, new_parent):
                raise ValueError(
                    f"node {self._name!r} cannot be a child of {new_parent._name!r}: that would make a cycle"
                )
        if new_parent is self._parent:
            return
        if world_position_stays and (_visible_parent(self) is not None or not new_parent._is_scene_root):  # type: ignore[union-attr]
            self._keep_world_pose(new_parent)
        self._unlink()
        if new_parent is not None:
            self._link(new_parent, None)
        self._mark()
        _spread_context(self)

    def _keep_world_pose(self, parent: Node | None) -> None:
        world, orientation = self._matrix(), self._orientation()
        position, rotation, scale = world[3], orientation, affine.scale_along(world, orientation)
        if parent is not None:
            position, rotation = parent._to_local_point(position), parent._to_local_rotation(orientation)
            unscaled = affine.multiply(parent._matrix(), affine.trs(position, rotation, (1.0, 1.0, 1.0)))
            x, y, z = affine.scale_along(unscaled, orientation)
            scale = vec.of(
                scale[0] * affine.reciprocal(x), scale[1] * affine.reciprocal(y), scale[2] * affine.reciprocal(z)
            )
        self._scale = self._finite(scale)
        self._position, self._rotation = position, rotation

    def detach_children(self) -> None:
        """Unparents every child, keeping its world pose."""
        for child in self.children:
            child.set_parent(None)

    @property
    def children(self) -> tuple[Self, ...]:
        """A snapshot, so it is safe to reparent while looping over it."""
        self._check()
        return _children_of(self)

    @property
    def child_count(self) -> int:
        self._check()
        return self._child_count

    def get_child(self, index: int) -> Self:
        """The child at an index from 0 to `child_count - 1`."""
        self._check()
        if not 0 <= operator.index(index) < self._child_count:
            raise IndexError(f"node {self._name!r} has {self._child_count} children, so none at index {index}")
        if index == 0 or index == self._child_count - 1:  # emptying a node from either end needs no snapshot
            return self._first if index == 0 else self._last  # type: ignore[no-any-return]
        return _children_of(self)[index]  # type: ignore[no-any-return]

    def get_sibling_index(self) -> int:
        """Its place among its parent's children, or its scene's top nodes."""
        self._check()
        if self._parent is None:
            return 0
        _children_of(self._parent)
        return self._index

    def set_sibling_index(self, index: int) -> None:
        """An index past the end, or a negative one, makes it the last."""
        self._check()
        steps, parent = operator.index(index), self._parent
        if parent is None:
            return
        self._unlink()
        if not 0 <= steps < parent._child_count:
            self._link(parent, None)
            return
        before = parent._first
        while steps > 0:
            before, steps = before._next, steps - 1
        self._link(parent, before)

    def set_as_first_sibling(self) -> None:
        self.set_sibling_index(0)

    def set_as_last_sibling(self) -> None:
        self.set_sibling_index(-1)

    def is_child_of(self, parent: "Hierarchy") -> bool:
        """True at any depth, and for the node itself."""
        self._check()
        return _contains(_as_node(parent, "parent"), self)

    def find(self, path: str) -> Self | None:
        """A child by name, or a descendant by a path like "Arm/Hand"; None if there is none."""
        self._check()
        if not isinstance(path, str):
            raise TypeError(f"a path must be text, not {type(path).__name__}")
        # Names may repeat or hold slashes, so every child whose name starts the rest of the path is tried.
        trials: list[Any] = [(self, 0)]
        while trials:
            parent, start = trials.pop()
            deeper = []
            child = _as_node(parent, "parent")._first
            while child is not None:
                if path.startswith(child._name, start):
                    end = start + len(child._name)
                    if end == len(path):
                        return child  # type: ignore[no-any-return]
                    if path[end] == "/":
                        deeper.append((child, end + 1))
                child = child._next
            trials.extend(reversed(deeper))
        return self if path == "" else None

    def walk(self) -> Iterator[Self]:
        """This node and then its descendants, depth first. The tree may be changed along the way."""
        self._check()
        pending: list[Any] = [self]
        while pending:
            if pending[-1]:
                yield pending[-1]
            _stack_children(pending.pop(), pending)

    def __iter__(self) -> Iterator[Self]:
        return iter(self.children)

    def __bool__(self) -> bool:
        """False once destroyed, like Unity's null check."""
        return self._alive

    def __reduce__(self) -> NoReturn:
        raise TypeError("nodes cannot be copied or pickled; use SceneNode.clone() or save_gltf()")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._name!r}{'' if self._alive else ', destroyed'}>"

    childCount = Alias[int, Never]("child_count")
    DetachChildren = detach_children
    Find = find
    GetChild = get_child
    GetSiblingIndex = get_sibling_index
    IsChildOf = is_child_of
    SetAsFirstSibling = set_as_first_sibling
    SetAsLastSibling = set_as_last_sibling
    SetParent = set_parent
    SetSiblingIndex = set_sibling_index
