"""What is fixed to the screen."""

from collections.abc import Iterator, Sequence
from typing import Any

from engine.internal.checks import flag, instance_of, not_negative
from engine.internal.settings import Setting
from engine.internal.spellcheck import Spellchecked
from engine.internal.usage import warn
from engine.internal.user_types import Scene
from engine.math import Vector2, VectorLike
from engine.math.checks import pixel
from engine.resources import RenderTexture
from engine.resources.color import ColorLike
from engine.ui._arrange import Arrangement
from engine.ui._typing import Typing
from engine.ui.container import Container
from engine.ui.displays import HudText
from engine.ui.fonts import FontLike, read_font
from engine.ui.item import HudItem
from engine.ui.pointer import HudPointer
from engine.ui.shapes import ANCHORS, MARGIN, MIN_SCALE, Box, Shape, scale_for
from engine.ui.viewer import Viewer

__all__ = ["ANCHORS", "Hud", "HudText"]


class Hud(Spellchecked, Container, Typing):
    """`scene.hud`: the texts and menus drawn over the scene. Its `font` serves items that have none.

    Iterating gives its texts, with those in panels. Items at an edge keep `margin` from it. Lengths shrink with the
    picture, but only down to `min_scale`. Set either to 0 to do without it.
    """

    visible = Setting(flag)
    font = Setting(read_font)
    margin = Setting(not_negative, float(MARGIN))
    min_scale = Setting(not_negative, MIN_SCALE)

    def __init__(self) -> None:
        self._items, self._interactive = {}, False
        self._scene: Scene | None = None
        self.visible, self.font = True, None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_scene": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Hud.__init__(self)
        vars(self).update(state)
        self._items = dict.fromkeys(self._items)  # a release saved a list
        for text in vars(self).pop("_texts", ()):  # as release 0.1 saved it
            self._items[text] = None
            text._parent = self

    def add(
        self,
        text: str = "",
        anchor: str = "top-left",
        *,
        offset: VectorLike = (0, 0),
        color: ColorLike = "white",
        size: float = 24,
        font: FontLike = None,
    ) -> HudText:
        """The anchor is "center", an edge like "top", or a corner like "bottom-right". Offsets go right and up."""
        return self._put(HudText(), anchor, offset, text=text, color=color, size=size, font=font)

    def covers(self, point: VectorLike) -> bool:
        """Whether a visible panel or control is at a mouse position. Never while the mouse is locked."""
        return self._blocker(pixel(point, "point")) is not None

    def __iter__(self) -> Iterator[HudText]:
        return iter([item for item in self._walk() if isinstance(item, HudText)])

    def _serve(self, scene: Scene) -> None:
        """Scenes may share a HUD, so it goes by the one that last took, stepped or drew it."""
        self._scene = scene
        if self._interactive:
            HudPointer.of(scene)

    def _listen(self) -> None:
        self._interactive = True
        if self._scene is not None:
            HudPointer.of(self._scene)

    def _room(self, camera: Viewer | None = None) -> tuple[Box, float]:
        """The screen or a view, inside its margin, and the scale. A view into a texture is a screen of its own."""
        size = (1280, 720) if self._scene is None else self._scene.screen_size
        box = Box(0, 0, *size) if camera is None else Box(*camera.pixel_rect)
        if camera is not None and isinstance(camera.target, RenderTexture):
            box, size = Box(0, 0, *box[2:]), (int(box.width), int(box.height))
        scale = scale_for(size, self.min_scale)
        return box.inset(self.margin * scale), scale

    def _tops(self, view: Viewer | None) -> list[HudItem]:
        """The items that show in a view into a texture; or, for None, on the screen."""
        if not self.visible:
            return []
        if view is not None:
            return [item for item in self._items if item.camera is view]
        if all(item.camera is None for item in self._items):
            return list(self._items)
        drawn = [] if self._scene is None else self._scene.cameras
        shown = {id(None), *(id(each) for each in drawn if not isinstance(each.target, RenderTexture))}
        return [item for item in self._items if id(item.camera) in shown]

    def _placed(self, items: Sequence[HudItem], forced: Sequence[HudItem] = ()) -> Iterator[tuple[HudItem, Box]]:
        for item in items:
            if item.visible or item in forced:
                room, scale = self._room(item.camera)
                yield from Arrangement(scale, forced).place(item, room)

    def _blocker(self, point: Vector2) -> HudItem | None:
        """The frontmost item that would take a click there."""
        if not self._interactive or (self._scene is not None and self._scene.input.mouse_locked):
            return None
        placed = list(self._placed([item for item in self._tops(None) if item._BLOCKS]))
        return next((item for item, box in reversed(placed) if item._BLOCKS and box.holds(point.x, point.y)), None)

    def _shapes(self, view: Viewer | None = None) -> Iterator[Shape]:
        return self._shapes_of(self._tops(view))

    def _shapes_of(self, tops: Sequence[HudItem]) -> Iterator[Shape]:
        screen = self._room()
        for top in tops:
            room, scale = screen if top.camera is None else self._room(top.camera)
            if not isinstance(top, HudText):
                for item, box in self._placed([top]):
                    yield from item._shapes(box, scale)
            elif top.visible:  # it hangs from its anchor's point, so it need not be measured
                x, y = room.at(*ANCHORS[top.anchor])
                yield from top._shapes(Box(x + top.offset.x * scale, y + top.offset.y * scale, 0, 0), scale)


def read_hud(value: Any, what: str) -> Hud:
    """Release 0.1 drew a plain list of texts too, and stepped with None."""
    texts = () if value is None else value
    if not (isinstance(texts, list | tuple) and all(isinstance(text, HudText) for text in texts)):
        return instance_of(Hud)(value, what)
    warn(f"{what} should be a Hud; a new one shows the texts given, and will not follow later changes to a list")
    hud = Hud()
    hud._items.update(dict.fromkeys(texts))  # they stay on their own HUD too, which may be put back
    return hud
