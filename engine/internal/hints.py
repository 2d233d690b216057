"""Hints to the processor. They mean nothing to the interpreter; compiled code gets c_hints.pxd instead."""

from typing import Any


def prefetch(item: object, size: int) -> None:
    """Starts fetching an object's first so many bytes from memory."""


def prefetch_at(items: list[Any], index: int, size: int) -> None:
    """The same for an item of a list, without touching it. The index may be out of range."""
