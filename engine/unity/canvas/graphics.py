"""UI that only shows something."""

import re
from functools import cache
from typing import Any

import numpy as np

from engine.internal import checks
from engine.internal.descriptors import Alias
from engine.internal.settings import Setting
from engine.resources import ColorLike, Texture
from engine.resources.color import read_color
from engine.resources.texture import TextureLike, read_texture
from engine.ui import Hud, HudText, hosting
from engine.ui.fonts import measure, whole_size
from engine.ui.shapes import ANCHORS, Box
from engine.unity.canvas.element import Element
from engine.unity.canvas.layout import Place

_TAGS = "b|i|u|s|color|size|align|alpha|font|mark|sub|sup|nobr|material|#[0-9a-f]{3,8}"
_RICH_TEXT = re.compile(rf"</?(?:{_TAGS})(?:=[^<>]*)?>", re.IGNORECASE)


@cache
def _white() -> Texture:
    return Texture(np.full((1, 1, 4), 255, np.uint8))


def _share(value: float, what: str) -> float:
    return min(max(checks.finite(value, what), 0.0), 1.0)


def _words(value: str | None, what: str) -> str:
    return "" if value is None else checks.text(value, what)


def _wrapped(text: str, width: float, size: int, font: str | None) -> str:
    lines = []
    for paragraph in text.split("\n"):
        first, *words = paragraph.split(" ")
        lines.append(first)
        for word in words:
            if measure(f"{lines[-1]} {word}", size, font)[0] > width:
                lines.append(word)
            else:
                lines[-1] += f" {word}"
    return "\n".join(lines)


class _Caption(HudText):
    __slots__ = ()

    def _edged(self) -> bool:
        """A dark edge would blot dark letters."""
        return self.color.grayscale > 0.3


class Graphic(Element):
    """What `Text` and `Image` share: a `color`."""

    color = Setting(read_color)


class Text(Graphic):
    """Text in its node's rectangle, at an `alignment` such as "center" or "top-left". Rich-text tags are left out."""

    text = Setting(_words)
    font_size = Setting(checks.positive)
    alignment = Setting(checks.one_of(*ANCHORS))
    wrap = Setting(checks.flag)
    fontSize = Alias[float, float]("font_size")
    _LAYER = 2

    def __init__(
        self,
        text: str = "",
        *,
        color: ColorLike = "white",
        font_size: float = 24,
        alignment: str = "top-left",
        wrap: bool = True,
    ) -> None:
        self.text, self.color, self.font_size, self.alignment, self.wrap = text, color, font_size, alignment, wrap

    def SetText(self, sourceText: str) -> None:
        self.text = sourceText

    def _make(self, hud: Hud) -> Any:
        return hosting.put(hud, _Caption())

    def _show(self, item: Any, place: Place, scale: float) -> bool:
        item.color, item.size = self.color, min(self.font_size * place.unit.y / scale, 500)
        text, size = _RICH_TEXT.sub("", self.text.replace("<br>", "\n")), whole_size(item.size * scale)
        room = place.box.width * 1.15  # our letters are wider than Unity's, and should not break where those fit
        if self.wrap and room > 0 and len(text) * size > room:
            text = _wrapped(text, room, size, hosting.font_of(item))
        item.text = text
        self._hang(place.box, self.alignment, scale)
        return True


class Image(Graphic):
    """A picture, or with no `texture` a plain rectangle. `fill_amount` narrows it toward the left."""

    texture = Setting(checks.optional(read_texture))
    fill_amount = Setting(_share)
    fillAmount = Alias[float, float]("fill_amount")

    def __init__(
        self, texture: TextureLike | None = None, *, color: ColorLike = "white", fill_amount: float = 1
    ) -> None:
        self.texture, self.color, self.fill_amount = texture, color, fill_amount

    def _control(self) -> Element | None:
        """The control that is drawn in its stead: a button on its node, or a slider or toggle at or above it."""
        for control in self.node.get_components_in_parent(Element):
            if control._replaces(self):
                return control
        return None

    def _make(self, hud: Hud) -> Any:
        return hud.image(_white())

    def _show(self, item: Any, place: Place, scale: float) -> bool:
        item.texture, item.color, box = self.texture or _white(), self.color, place.box
        if (control := self._control()) is not None:
            control._edited()
            return False
        if not place.given:
            columns, rows = (100, 100) if self.texture is None else (self.texture.width, self.texture.height)
            (x, y), width, height = box.at(0.5, 0.5), columns * place.unit.x, rows * place.unit.y
            box = Box(x - width / 2, y - height / 2, width, height)
        return self._fill(Place(box._replace(width=box.width * self.fill_amount), place.unit, True), scale)
