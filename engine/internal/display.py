"""Lets nodes and scenes show as pictures in a notebook, though they lie below the packages that draw."""

from typing import TypeAlias

from engine.internal.lazy import load

Png: TypeAlias = tuple[bytes, dict[str, int]]  # the file, and the size to show it at


def picture_of(thing: object) -> Png | None:
    """What `_repr_png_` returns. With None, a notebook shows the text. Only a notebook asks, and only then is
    anything loaded to draw with."""
    picture: Png | None = load("engine.window.notebook").cell_picture(thing)
    return picture
