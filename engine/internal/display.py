"""Lets nodes and scenes show as pictures in a notebook, though they lie below the packages that draw."""

from collections.abc import Callable
from typing import Any, TypeAlias

Png: TypeAlias = tuple[bytes, dict[str, int]]  # the file, and the size to show it at

_painters: list[Callable[[Any], Png | None]] = []


def paint_with(painter: Callable[[Any], Png | None]) -> None:
    _painters[:] = [painter]


def picture_of(thing: object) -> Png | None:
    """What `_repr_png_` returns. With None, a notebook shows the text."""
    return _painters[0](thing) if _painters else None
