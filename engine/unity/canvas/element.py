"""The base of UI components."""

from typing import Any, ClassVar

from engine.scene import Component
from engine.scene.component import BuiltInComponent
from engine.ui import Hud, hosting
from engine.ui.shapes import ANCHORS, Box, scale_for
from engine.unity.canvas.layout import CanvasLayout, Place
from engine.world import Scene

_LONGEST = 10_000  # what the HUD allows


class Element(BuiltInComponent):
    """It has an item on the HUD for as long as it takes part."""

    _item: Any = None
    _LAYER: ClassVar[int] = 0  # its turn to be drawn, among those on one node
    _PER_INSTANCE = (*Component._PER_INSTANCE, "_item")

    def _make(self, hud: Hud) -> Any:
        raise NotImplementedError

    def _show(self, item: Any, place: Place, scale: float) -> bool:
        """Brings the item up to date, and says whether there is anything to see. `scale` is the HUD's."""
        raise NotImplementedError

    def _replaces(self, image: Any) -> bool:
        """Whether it is drawn in the stead of an `Image` at or below it."""
        return False

    def _edited(self) -> None:
        if self._item is not None:
            place = CanvasLayout.of(self.scene).place(self.node)
            scale = scale_for(self.scene.screen_size, self.scene.hud.min_scale)
            self._item.visible = place is not None and min(place.unit) > 0 and self._show(self._item, place, scale)

    def _hang(self, box: Box, anchor: str, scale: float) -> None:
        """Puts the item's anchor on the same point of a box."""
        x, y = box.at(*ANCHORS[anchor])
        home_x, home_y = Box(0, 0, *self.scene.screen_size).inset(self.scene.hud.margin * scale).at(*ANCHORS[anchor])
        self._item.anchor, self._item.offset = anchor, ((x - home_x) / scale, (y - home_y) / scale)

    def _fill(self, place: Place, scale: float) -> bool:
        """Has the item cover its rectangle; with none, it is centred at its own size."""
        self._hang(place.box, "center", scale)
        if place.given and min(place.box.width, place.box.height) <= 0:
            return False
        for side in ("width", "height"):
            setattr(self._item, side, min(getattr(place.box, side) / scale, _LONGEST) if place.given else None)
        return True

    def _join(self, scene: Scene) -> None:
        CanvasLayout.of(scene).members[id(self)] = self
        self._item = self._make(scene.hud)
        self._edited()

    def _leave(self, scene: Scene) -> None:
        CanvasLayout.of(scene).leave(self)
        item, self._item = self._item, None
        if (owner := hosting.owner_of(item)) is not None:
            owner.remove(item)
