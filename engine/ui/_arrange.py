"""Working out where each item goes. Nothing is kept, so a place is never stale."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from engine.ui.item import HudItem
from engine.ui.shapes import ANCHORS, Box


class Arrangement:
    """Hidden items take no room, except those that are `forced`."""

    def __init__(self, scale: float, forced: Sequence[HudItem] = ()) -> None:
        self._scale, self._forced = scale, forced

    def shown(self, items: Iterable[HudItem]) -> list[HudItem]:
        return [item for item in items if item.visible or item in self._forced]

    def place(self, item: HudItem, room: Box, stretch: bool = False) -> Iterator[tuple[HudItem, Box]]:
        """The item and then all inside it, from back to front."""
        (width, height), (across, up) = self._size(item), ANCHORS[item.anchor]
        if stretch and item._STRETCHES and across == 0.5 and item._fixed()[0] is None:
            width = room.width
        x, y = room.at(across, up)
        x, y = x + item.offset.x * self._scale, y + item.offset.y * self._scale
        box = Box(x - across * width, y - up * height, width, height)
        yield item, box
        if item._layout is not None:
            yield from self._fill(item, box)

    def _size(self, item: HudItem) -> tuple[float, float]:
        natural = item._natural(self._scale) if item._layout is None else self._around(item)
        pairs = zip(natural, item._fixed(), strict=True)
        width, height = (own if given is None else given * self._scale for own, given in pairs)
        return width, height

    def _around(self, panel: Any) -> tuple[float, float]:
        width, height = self._content(panel, [self._size(item) for item in self.shown(panel._items)])
        return width + 2 * panel.padding * self._scale, height + 2 * panel.padding * self._scale

    def _content(self, panel: Any, sizes: list[tuple[float, float]]) -> tuple[float, float]:
        widths, heights = zip(*sizes or [(0.0, 0.0)], strict=True)
        gaps = panel.spacing * self._scale * (len(widths) - 1)
        return (
            sum(widths) + gaps if panel._layout == "row" else max(widths),
            sum(heights) + gaps if panel._layout == "column" else max(heights),
        )

    def _fill(self, panel: Any, box: Box) -> Iterator[tuple[HudItem, Box]]:
        inside, gap = box.inset(panel.padding * self._scale), panel.spacing * self._scale
        items = self.shown(panel._items)
        sizes = [self._size(item) for item in items]
        (x, y), (wide, tall) = inside.at(0.5, 0.5), self._content(panel, sizes)
        left, top = x - wide / 2, y + tall / 2
        for item, (width, height) in zip(items, sizes, strict=True):
            if panel._layout == "column":
                yield from self.place(item, inside._replace(y=top - height, height=height), stretch=True)
            elif panel._layout == "row":
                yield from self.place(item, inside._replace(x=left, width=width))
            else:
                yield from self.place(item, inside)
            left, top = left + width + gap, top - height - gap
