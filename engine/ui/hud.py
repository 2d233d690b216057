"""What is fixed to the screen."""

from collections.abc import Iterator

from engine.internal import checks
from engine.internal.checks import Checked
from engine.math import VectorLike
from engine.math.checks import pixel
from engine.resources.color import ColorLike, read_color
from engine.ui._style import font_size

# Each anchor's place, as fractions of the width and height from the bottom left.
ANCHORS = {
    **{"top-left": (0.0, 1.0), "top": (0.5, 1.0), "top-right": (1.0, 1.0)},
    **{"left": (0.0, 0.5), "center": (0.5, 0.5), "right": (1.0, 0.5)},
    **{"bottom-left": (0.0, 0.0), "bottom": (0.5, 0.0), "bottom-right": (1.0, 0.0)},
}


class HudText:
    """Text at an edge, corner or the centre of the screen, from `scene.hud.add`. Its attributes may be set."""

    __slots__ = ("_text", "_anchor", "_offset", "_color", "_size")

    text = Checked(checks.text)
    anchor = Checked(checks.one_of(*ANCHORS))
    offset = Checked(pixel)
    color = Checked(read_color)
    size = Checked(font_size)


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
