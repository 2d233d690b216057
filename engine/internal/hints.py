"""What only C can do, as it is when interpreted: mostly nothing. Compiled code gets c_hints.pxd instead."""

from typing import Any


def prefetch(item: object, size: int) -> None:
    """Starts fetching an object's first so many bytes from memory."""


def prefetch_at(items: list[Any], index: int, size: int) -> None:
    """The same for an item of a list, without touching it. The index may be out of range."""


def bypass_call(shortcut: object, plain: object) -> bool:
    """Has Python call a `Shortcut`'s functions itself, with no tuple of arguments. It says whether it could."""
    return False


def put_in_class(cls: type, name: str, member: object) -> None:
    """`setattr`, which a compiled class refuses."""
    setattr(cls, name, member)


set_attribute = object.__setattr__
