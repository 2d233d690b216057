"""Text that follows a node."""

from engine.internal import checks
from engine.internal.settings import Setting
from engine.internal.user_types import Scene
from engine.math import VectorLike
from engine.math.checks import vector
from engine.resources.color import ColorLike, read_color
from engine.scene import System
from engine.scene.component import BuiltInComponent
from engine.ui._style import font_size
from engine.ui.fonts import FontLike, read_font


class Labels(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Label] = {}


class Label(BuiltInComponent):
    """Text centred on its node's position plus a world `offset`, facing the screen and never hidden.

    Text sizes are pixels in a picture 720 high, and scale with the picture.
    """

    text = Setting(checks.text)
    offset = Setting(vector)
    color = Setting(read_color)
    size = Setting(font_size)
    font = Setting(read_font)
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

    def _join(self, scene: Scene) -> None:
        Labels.of(scene).members[id(self)] = self

    def _leave(self, scene: Scene) -> None:
        del Labels.of(scene).members[id(self)]
