"""Text on the screen: fixed in place, or following a node."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from engine.math import Vector2, VectorLike
from engine.math._read import finite, positive
from engine.scene import _checked as checked
from engine.scene._checked import Checked
from engine.scene.color import ColorLike, read_color
from engine.scene.component import Component

if TYPE_CHECKING:
    from engine.scene.scene import Scene

# Each anchor's place, as fractions of the width and height from the bottom left.
ANCHORS = {
    **{"top-left": (0.0, 1.0), "top": (0.5, 1.0), "top-right": (1.0, 1.0)},
    **{"left": (0.0, 0.5), "center": (0.5, 0.5), "right": (1.0, 0.5)},
    **{"bottom-left": (0.0, 0.0), "bottom": (0.5, 0.0), "bottom-right": (1.0, 0.0)},
}


def _screen_offset(value: VectorLike, what: str) -> Vector2:
    return Vector2([finite(part, what) for part in value])


def _font_size(value: float, what: str) -> float:
    if positive(value, what) > 500:
        raise ValueError(f"{what} must be at most 500, not {value}")
    return float(value)


class Label(Component):
    """Text centred on its node's position plus a world `offset`, facing the screen and never hidden.

    Text sizes are pixels in a picture 720 high, and scale with the picture.
    """

    text = Checked(checked.text)
    offset = Checked(checked.vector)
    color = Checked(read_color)
    size = Checked(_font_size)

    def __init__(
        self, text: str, offset: VectorLike = (0, 0, 0), *, color: ColorLike = "white", size: float = 20
    ) -> None:
        self.text, self.offset, self.color, self.size = text, offset, color, size

    def _join(self, scene: "Scene") -> None:
        scene._labels[id(self)] = self

    def _leave(self, scene: "Scene") -> None:
        del scene._labels[id(self)]


class HudText:
    """Text at an edge, corner or the centre of the screen, from `scene.hud.add`. Its attributes may be set."""

    __slots__ = ("_text", "_anchor", "_offset", "_color", "_size")

    text = Checked(checked.text)
    anchor = Checked(checked.one_of(*ANCHORS))
    offset = Checked(_screen_offset)
    color = Checked(read_color)
    size = Checked(_font_size)


class Hud:
    """`scene.hud`: the texts drawn over the scene."""

    def __init__(self) -> None:
        self._texts: list[HudText] = []

    def add(
        self,
        text: str = "",
        anchor: str = "top-left",
        *,
        offset: VectorLike = (0, 0),
        color: ColorLike = "white",
        size: float = 24,
    ) -> HudText:
        """The anchor is "center", an edge like "top", or a corner like "bottom-right". Offsets go right and up."""
        item = HudText()
        item.text, item.anchor, item.offset, item.color, item.size = text, anchor, offset, color, size
        self._texts.append(item)
        return item

    def remove(self, text: HudText) -> None:
        if text not in self._texts:
            raise ValueError(f"{text!r} is not on this HUD")
        self._texts.remove(text)

    def __iter__(self) -> Iterator[HudText]:
        return iter(tuple(self._texts))
