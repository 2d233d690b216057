"""`GetComponent` and its kin, which Unity has on game objects and components alike.

A class of component may take part through three optional methods:

- `_implied_on(node)`, a class method, finds or makes those that Unity would have on a node and we keep elsewhere.
- `_unity_default(node)`, a class method, makes one with the settings that Unity's `AddComponent` gives it.
- `_handed_over()` is told that a ported script has got hold of it.
"""

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar, overload

from engine.internal.checks import text
from engine.scene.ported.messages import NO_VALUE, SendMessageOptions, send

Found = TypeVar("Found")
_REQUIRED = SendMessageOptions.RequireReceiver


def is_untagged(tag: str) -> bool:
    return tag in ("", "Untagged")


def handed_over(found: Found) -> Found:
    tell = getattr(type(found), "_handed_over", None)
    if tell is not None:
        tell(found)
    return found


def _on(node: Any, kind: Any) -> list[Any]:
    if isinstance(kind, str):
        own = (*node.components, node)
        return [each for each in own if any(base.__name__ == kind for base in type(each).__mro__)]
    if not hasattr(node, "get_components"):  # a plain Transform among the nodes
        return [node] if isinstance(node, kind) else []
    found: list[Any] = node.get_components(kind)
    if found and found[0] is node and hasattr(node, "_stands_for_parent") and hasattr(kind, "_implied_on"):
        node._taken_for_a_component = True
    return kind._implied_on(node) if not found and hasattr(kind, "_implied_on") else found


def _among(nodes: Iterable[Any], kind: Any) -> list[Any]:
    found = {id(each): each for node in nodes for each in _on(node, kind)}
    return [handed_over(each) for each in found.values()]


def _first(nodes: Iterable[Any], kind: Any) -> Any:
    for node in nodes:
        for found in _on(node, kind):
            return handed_over(found)
    return None


def _below(top: Any, inactive_too: bool) -> Iterator[Any]:
    pending = [top]
    while pending:
        node = pending.pop()
        yield node
        pending += [child for child in reversed(node.children) if inactive_too or child._active_self]


def _above(node: Any, inactive_too: bool) -> Iterator[Any]:
    yield node
    while (node := node.parent) is not None:
        if inactive_too or node._active:
            yield node


class Lookups:
    """What may be missing is typed `Found | Any`, so that, as in C#, it need not be checked before use."""

    __slots__ = ()
    gameObject: Any

    def CompareTag(self, tag: str) -> bool:
        own: str = self.gameObject.tag
        return own == text(tag, "tag") or (is_untagged(own) and is_untagged(tag))

    @overload
    def GetComponent(self, type: str) -> Any: ...
    @overload
    def GetComponent(self, type: type[Found]) -> Found | Any: ...
    def GetComponent(self, type: Any) -> Any:
        """The first component of a class, or of a class's name, on the node; or None."""
        return _first((self.gameObject,), type)

    TryGetComponent = GetComponent

    def GetComponents(self, type: type[Found]) -> list[Found]:
        return _among((self.gameObject,), type)

    def GetComponentInChildren(self, type: type[Found], includeInactive: bool = False) -> Found | Any:
        return _first(_below(self.gameObject, includeInactive), type)

    def GetComponentsInChildren(self, type: type[Found], includeInactive: bool = False) -> list[Found]:
        return _among(_below(self.gameObject, includeInactive), type)

    def GetComponentInParent(self, type: type[Found], includeInactive: bool = False) -> Found | Any:
        return _first(_above(self.gameObject, includeInactive), type)

    def GetComponentsInParent(self, type: type[Found], includeInactive: bool = False) -> list[Found]:
        return _among(_above(self.gameObject, includeInactive), type)

    def SendMessage(self, methodName: str, value: Any = NO_VALUE, options: SendMessageOptions = _REQUIRED) -> None:
        """Calls the method of that name on each of the node's scripts that has one."""
        send(self.gameObject, [self.gameObject], methodName, value, options)

    def SendMessageUpwards(
        self, methodName: str, value: Any = NO_VALUE, options: SendMessageOptions = _REQUIRED
    ) -> None:
        send(self.gameObject, _above(self.gameObject, False), methodName, value, options)

    def BroadcastMessage(self, methodName: str, value: Any = NO_VALUE, options: SendMessageOptions = _REQUIRED) -> None:
        send(self.gameObject, _below(self.gameObject, False), methodName, value, options)

    def GetInstanceID(self) -> int:
        return id(self)
