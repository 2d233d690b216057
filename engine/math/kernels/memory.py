"""Hints to the processor. They mean nothing to the interpreter; compiled code gets c_memory.pxd instead."""

from typing import Any


def prefetch(numbers: Any, index: int) -> None:
    """Starts fetching an item of a flat array of doubles. The index may be out of range."""


def prefetch_beyond(item: object, distance: int, size: int) -> None:
    """Starts fetching so many bytes, this far past an object, where the next ones made usually lie."""
