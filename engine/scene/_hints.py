"""Hints to the processor. They mean nothing to the interpreter; compiled code gets _c_hints.pxd instead."""

from typing import Any


def prefetch(nodes: list[Any], index: int, size: int) -> None:
    """Starts fetching a node's first so many bytes from memory. The index may be out of range."""
