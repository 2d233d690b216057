"""Text that follows a node."""

from engine.internal import checks
from engine.internal.checks import Checked
from engine.internal.spelling import Spellchecked
from engine.math import VectorLike
from engine.math.checks import vector
from engine.resources.color import ColorLike, read_color
from engine.scene import Component, System
from engine.scene.open_types import AnyScene
from engine.ui._style import font_size
from engine.ui.fonts import FontLike, read_font


class Labels(System):
    def __init__(self, scene: AnyScene) -> None:
        super().__init__(scene)
        self.members: dict[int, Label] = {}


class Label(Spellchecked, Component):
    """Text centred on its node's position plus a world `offset`, facing the screen and never hidden.

    Text sizes are pixels in a picture 720 high, and scale with the picture.
    """

    text = Checked(checks.text)
    offset = Checked(vector)
    color = Checked(read_color)
    size = Checked(font_size)
    font = Checked(read_font)
    _font = None  # for those that release 0.1 saved

    def __init__(
        self,
        text: str,
        offset: VectorLike = (0, 0, 0),
        *,
        color: ColorLike = "white",
        size: float = 20,
        font: FontLike = None,
    ) -> None:
        self.text, self.offset, self.color, self.size = text, offset, color, size
        self.font = font

    def _join(self, scene: AnyScene) -> None:
        Labels.of(scene).members[id(self)] = self

    def _leave(self, scene: AnyScene) -> None:
        del Labels.of(scene).members[id(self)]
