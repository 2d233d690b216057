"""Items that only show something, and let clicks through."""

from collections.abc import Iterator

from engine.internal.settings import Setting
from engine.resources import Color
from engine.resources.texture import read_texture
from engine.ui._style import GROOVE, WHITE, share
from engine.ui.item import HudItem, Lettered, optional_length
from engine.ui.shapes import ANCHORS, Box, Picture, Plate, Shape, Text

_DARK_GROOVE = Color(0.06, 0.07, 0.11, 0.8)


class HudText(Lettered):
    """Text at an edge, corner or the centre of the screen, from `scene.hud.text`. Its attributes may be set."""

    __slots__ = ()

    def _natural(self, scale: float) -> tuple[float, float]:
        return self._text_size(scale)

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        anchor = ANCHORS[self.anchor]
        yield Text(self.text, *box.at(*anchor), self.size * scale, self.color, anchor, self._face(), self._edged())


class HudImage(HudItem):
    """A picture, from `scene.hud.image`, tinted by `color`. Given one of `width` and `height`, it keeps its shape."""

    __slots__ = ("_texture", "_width", "_height")

    texture = Setting(read_texture)
    width = Setting(optional_length)
    height = Setting(optional_length)

    def _natural(self, scale: float) -> tuple[float, float]:
        width, height = self.texture.width, self.texture.height
        scale *= self.width / width if self.width else self.height / height if self.height else 1
        return width * scale, height * scale

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        yield Picture(box, self.color, self.texture)


class HudBar(Lettered):
    """A gauge, from `scene.hud.bar`, filled to `value`, which is clamped from 0 to 1."""

    __slots__ = ("_value", "_width", "_height")
    _STRETCHES = True

    value = Setting(share)
    width = Setting(optional_length)
    height = Setting(optional_length)

    def _natural(self, scale: float) -> tuple[float, float]:
        width, height = self._text_size(scale) if self.text else (0, 0)
        return max(260 * scale, width + 24 * scale), max(20 * scale, height + 6 * scale)

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        yield Plate(box, _DARK_GROOVE if self._edged() else GROOVE, 10 * scale, rim=0.2)
        inside = box.inset(round(min(3 * scale, box.height / 5, box.width / 5)))
        if self.value > 0:
            yield Plate(inside._replace(width=max(inside.width * self.value, 1)), self.color, 7 * scale, rim=0.15)
        yield Text(self.text, *box.at(0.5, 0.5), self.size * scale, WHITE, (0.5, 0.5), self._face())
