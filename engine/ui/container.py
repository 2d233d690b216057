"""What the HUD and its panels share: making items, and holding them."""

import math
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from engine.internal.checks import flag, one_of
from engine.internal.compiled import restore
from engine.internal.settings import Setting, checked_by, setting_property
from engine.math import VectorLike
from engine.resources.color import ColorLike
from engine.resources.texture import TextureLike
from engine.ui._style import ACCENT, gap
from engine.ui.controls import Control, HudButton, HudSlider, HudToggle
from engine.ui.displays import HudBar, HudImage, HudText
from engine.ui.fields import HudField, HudNumber
from engine.ui.fonts import FontLike, read_font
from engine.ui.item import HudItem, optional_length
from engine.ui.shapes import Box, Plate, Shape, shadow

Item = TypeVar("Item", bound=HudItem)
_check_layout = one_of("column", "row", "free")


class Container:
    __slots__ = ()
    _items: dict[HudItem, None]  # in order

    def text(
        self,
        text: str = "",
        anchor: str | None = None,
        *,
        offset: VectorLike = (0, 0),
        color: ColorLike = "white",
        size: float = 24,
        font: FontLike = None,
    ) -> HudText:
        """Adds text. With no anchor, an item is at the top left of the screen, or centred in a panel."""
        return self._put(HudText(), anchor, offset, text=text, color=color, size=size, font=font)

    def button(
        self,
        text: str = "",
        on_click: Callable[[], object] | None = None,
        *,
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = ACCENT,
        size: float = 22,
        font: FontLike = None,
    ) -> HudButton:
        """Adds a button, which calls `on_click()`."""
        look = {"width": width, "height": height, "color": color, "size": size, "font": font}
        return self._put(HudButton(), anchor, offset, text=text, on_click=on_click, **look)

    def toggle(
        self,
        text: str = "",
        value: bool = False,
        on_change: Callable[[bool], object] | None = None,
        *,
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = ACCENT,
        size: float = 20,
        font: FontLike = None,
    ) -> HudToggle:
        """Adds a switch, which calls `on_change(value)`."""
        look = {"width": width, "height": height, "color": color, "size": size, "font": font}
        return self._put(HudToggle(), anchor, offset, text=text, value=value, on_change=on_change, **look)

    def slider(
        self,
        value: float = 0.0,
        on_change: Callable[[float], object] | None = None,
        *,
        text: str = "",
        limits: tuple[float, float] = (0, 1),
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = ACCENT,
        size: float = 20,
        font: FontLike = None,
    ) -> HudSlider:
        """Adds a slider, with `text` above it, which calls `on_change(value)`."""
        look = {"width": width, "height": height, "color": color, "size": size, "font": font}
        return self._put(
            HudSlider(), anchor, offset, text=text, limits=limits, value=value, on_change=on_change, **look
        )

    def field(
        self,
        value: str = "",
        on_change: Callable[[str], object] | None = None,
        *,
        on_submit: Callable[[str], object] | None = None,
        text: str = "",
        placeholder: str = "",
        max_length: int = 200,
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = ACCENT,
        size: float = 20,
        font: FontLike = None,
    ) -> HudField:
        """Adds a line to type in, labelled `text`. Each key calls `on_change(value)`, and Enter `on_submit(value)`."""
        look = {"width": width, "height": height, "color": color, "size": size, "font": font}
        own = {"on_change": on_change, "on_submit": on_submit, "placeholder": placeholder, "max_length": max_length}
        return self._put(HudField(), anchor, offset, text=text, value=value, **own, **look)

    def number(
        self,
        value: float = 0.0,
        on_change: Callable[[float], object] | None = None,
        *,
        text: str = "",
        step: float = 0.1,
        whole: bool = False,
        limits: tuple[float, float] = (-math.inf, math.inf),
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = ACCENT,
        size: float = 20,
        font: FontLike = None,
    ) -> HudNumber:
        """Adds a number to type or drag, labelled `text`, which calls `on_change(value)`."""
        look = {"width": width, "height": height, "color": color, "size": size, "font": font}
        own = {"text": text, "limits": limits, "value": value, "step": step, "on_change": on_change}
        return self._put(HudNumber(whole), anchor, offset, **own, **look)

    def bar(
        self,
        value: float = 1.0,
        *,
        text: str = "",
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = "#3fbf7f",
        size: float = 16,
        font: FontLike = None,
    ) -> HudBar:
        """Adds a gauge, filled from 0 to 1, with `text` across it."""
        look = {"width": width, "height": height, "color": color, "size": size, "font": font}
        return self._put(HudBar(), anchor, offset, text=text, value=value, **look)

    def image(
        self,
        texture: TextureLike,
        *,
        anchor: str | None = None,
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        color: ColorLike = "white",
    ) -> HudImage:
        """Adds a picture: a `Texture`, or a file, Pillow image or array."""
        return self._put(HudImage(), anchor, offset, texture=texture, width=width, height=height, color=color)

    def panel(
        self,
        anchor: str | None = None,
        *,
        layout: str = "column",
        offset: VectorLike = (0, 0),
        width: float | None = None,
        height: float | None = None,
        padding: float = 28,
        spacing: float = 14,
        color: ColorLike = "#141824eb",
        font: FontLike = None,
        visible: bool = True,
        navigable: bool = False,
    ) -> "HudPanel":
        """Adds a panel, which fits around its items. They go in a "column" or "row", or "free" at their anchors.

        With `navigable` it is a menu, which keys and gamepads work while it shows.
        """
        look = {"width": width, "height": height, "padding": padding, "spacing": spacing, "color": color, "font": font}
        return self._put(HudPanel(layout), anchor, offset, visible=visible, navigable=navigable, **look)

    @property
    def items(self) -> tuple[HudItem, ...]:
        """What it holds directly, in the order added."""
        return tuple(self._items)

    def remove(self, text: HudItem) -> None:
        """Takes out any item, even from inside a panel."""
        if not isinstance(text, HudItem) or not (text in self._items or any(each is self for each in text._owners())):
            raise ValueError(f"{text!r} is not on this {'panel' if isinstance(self, HudItem) else 'HUD'}")
        holder = self if text in self._items else text._parent
        del holder._items[text]
        if holder is text._parent:  # else it was only borrowed, by `read_hud`
            text._parent = None

    def clear(self) -> None:
        """Takes out every item."""
        for item in self.items:
            self.remove(item)

    def _walk(self) -> Iterator[HudItem]:
        for item in self._items:
            yield item
            if isinstance(item, Container):
                yield from item._walk()

    def _put(self, item: Item, anchor: str | None, offset: VectorLike, **settings: Any) -> Item:
        """The item is listed last, so a bad setting adds nothing."""
        item._parent, item.offset = self, offset
        item.anchor = ("center" if isinstance(self, HudItem) else "top-left") if anchor is None else anchor
        for name, value in settings.items():
            setattr(item, name, value)
        self._items[item] = None
        if item._BLOCKS:
            self._listen()
        return item

    def _listen(self) -> None:
        """Has the scene watch the mouse. For a panel it already does."""


class HudPanel(HudItem, Container):
    """From `scene.hud.panel`. It makes items as the HUD does, hides them with itself, and blocks clicks."""

    __slots__ = ("_items", "_layout", "_width", "_height", "_padding", "_spacing", "_font", "_navigable", "_chosen")
    _BLOCKS = True
    _layout: str

    width = Setting(optional_length)
    height = Setting(optional_length)
    padding = Setting(gap)
    spacing = Setting(gap)
    font = Setting(read_font)

    def __init__(self, layout: str = "column") -> None:
        super().__init__()
        self._items, self._layout = {}, _check_layout(layout, "layout")
        self._navigable = False
        self._chosen: tuple[Control | None, int] = (None, 0)  # and its place among the controls

    def __setstate__(self, state: Any) -> None:
        restore(self, state, _navigable=False, _chosen=(None, 0))
        self._items = dict.fromkeys(self._items)  # a release saved a list

    @property
    def layout(self) -> str:
        return self._layout

    @setting_property
    def navigable(self) -> bool:
        """Whether keys and gamepads work it while it shows. Of several, the one in front has them."""
        return self._navigable

    @navigable.setter
    @checked_by(flag)
    def navigable(self, value: bool) -> None:
        self._navigable = flag(value, "navigable")
        if self._navigable and (hud := self._hud()) is not None:
            hud._has_menus = True

    def _controls(self) -> list[Control]:
        """Those that can be selected while it shows, in the order added."""
        found: list[Control] = []
        for item in self._items:
            if item.visible and isinstance(item, HudPanel):
                found += item._controls()
            elif item.visible and isinstance(item, Control) and item.enabled:
                found.append(item)
        return found

    def _menus(self) -> Iterator["HudPanel"]:
        """The navigable panels that show, of itself and those inside it, from front to back."""
        if self.visible:
            for item in reversed(self._items):
                if isinstance(item, HudPanel):
                    yield from item._menus()
            if self._navigable:
                yield self

    def _choose(self, control: Control, controls: list[Control]) -> None:
        self._chosen = control, controls.index(control)

    def _chosen_among(self, controls: list[Control]) -> Control:
        """If the one that was chosen has gone, the one that has taken its place."""
        control, place = self._chosen
        return control if control is not None and control in controls else controls[min(place, len(controls) - 1)]

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        radius = min(max(self.padding, 4), 18) * scale
        yield shadow(box, radius, 36 * scale, 0.4 * self.color.a**2)
        yield Plate(box, self.color, radius, rim=0.14)
