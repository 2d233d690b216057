"""The base of everything that is attached to a node."""

import copy
from typing import TYPE_CHECKING, Any, Self, TypeVar

from engine.internal import checks
from engine.internal.compiled import ConstructorSignature, added_slots, slot_values, start_with
from engine.scene.remapping import Twins, remap

if TYPE_CHECKING:
    from engine.scene.open_types import AnyNode, AnyScene

AnyComponent = TypeVar("AnyComponent", bound="Component")


_plain_classes: dict[type, bool] = {}


def _copies_plainly(cls: Any) -> bool:
    """Whether a copy of its attributes is all that `copy.copy` would make."""
    plain = _plain_classes.get(cls)
    if plain is None:
        plain = not hasattr(cls, "__copy__") and not added_slots(cls)
        for name in ("__getstate__", "__setstate__", "__reduce__"):
            plain = plain and getattr(cls, name) is getattr(Component, name)
        _plain_classes[cls] = plain
    return plain


def _attributes(component: object) -> dict[str, Any]:
    return component.__dict__


class Component:
    """Something a `SceneNode` has. It takes part while enabled, on an active node, in a scene."""

    # All start empty, so that a subclass's __init__ need not call ours.
    __slots__ = ("_node", "_live_in", "_switched_off", "_removed", "__dict__", "__weakref__")
    __signature__ = ConstructorSignature()
    _node: "AnyNode | None"
    _live_in: "AnyScene | None"
    _switched_off: bool
    _removed: bool

    _PER_INSTANCE: tuple[str, ...] = ()  # attributes that a clone starts afresh
    _PICKLED: tuple[str, ...] = ()  # a compiled subclass's fields, which pickle cannot find by itself

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)  # for a mixin; with none, arguments are refused

    @property
    def node(self) -> "AnyNode":
        """The node it is on."""
        return self._attached_to()

    @property
    def transform(self) -> "AnyNode":
        """The same as `node`."""
        return self._attached_to()

    @property
    def scene(self) -> "AnyScene":
        """The scene its node is in."""
        if self._live_in is not None:
            return self._live_in
        node = self._attached_to()
        if node._scene is None:
            raise RuntimeError(f"the node {node.name!r} is in no scene; add it with scene.add")
        return node._scene

    @property
    def enabled(self) -> bool:
        return not self._switched_off

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._switched_off = not checks.flag(value, "enabled")
        self._sync()

    def get_component(self, kind: type[AnyComponent]) -> AnyComponent | None:
        """The first component of a class on the same node."""
        return self._attached_to().get_component(kind)

    def _attached_to(self) -> "AnyNode":
        if self._node is None:
            raise RuntimeError(f"this {type(self).__name__} is on no node yet; use it from `awake` onwards")
        return self._node

    # Taking part

    def _check_node(self, node: "AnyNode") -> None:
        """Raises if it cannot go on this node."""

    def _join(self, scene: "AnyScene") -> None:
        """It has begun to take part: the time to sign up with a system."""

    def _leave(self, scene: "AnyScene") -> None:
        """It has stopped taking part."""

    def _finish(self) -> None:
        """It is being removed for good."""
        self._removed = True
        self._sync()

    def _wanted_in(self) -> "AnyScene | None":
        if self._node is None or not self._node._active or self._switched_off or self._removed:
            return None
        return self._node._scene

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

    # Copying

    def _blank_twin(self, twins: Twins) -> Self:
        """The first half of cloning: a shallow copy, on no node."""
        cls, attributes = type(self), _attributes(self)
        if _copies_plainly(cls):
            twin = cls.__new__(cls)
            if attributes:
                _attributes(twin).update(attributes)
        else:
            twin = copy.copy(self)
        twin._switched_off = self._switched_off
        if attributes:
            for name in self._PER_INSTANCE:
                _attributes(twin).pop(name, None)
        return twin

    def _adopt(self, twins: Twins) -> None:
        """The second half, called on the copy once every twin exists."""
        attributes = _attributes(self)
        for name, value in attributes.items():
            attributes[name] = remap(value, twins)
        if not _copies_plainly(type(self)):
            for name, value in slot_values(self).items():
                object.__setattr__(self, name, remap(value, twins))

    def __getstate__(self) -> Any:
        return _attributes(self) | {"_enabled": not self._switched_off}, slot_values(self, self._PICKLED)

    def __setstate__(self, state: Any) -> None:
        for part in state if isinstance(state, tuple) else (state,):
            for name, value in (part or {}).items():
                if name == "_enabled":
                    self._switched_off = not value
                else:
                    object.__setattr__(self, name, value)


start_with(Component, _node=None, _live_in=None, _switched_off=False, _removed=False)
