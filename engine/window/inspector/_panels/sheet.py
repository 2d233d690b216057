"""The HUD's widgets at a smaller size, placed afresh by the panels at each layout, and driven by events."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar

from engine.resources import Color
from engine.ui import Hud, HudButton, HudField, HudNumber, HudToggle, hosting
from engine.ui.controls import Control
from engine.ui.entry import Entry
from engine.ui.fonts import advance, shortened, whole_size
from engine.ui.shapes import Box, Plate, Shape, Text

LINE, PAD, FONT = 22, 12, 14.4
BACK, ACCENT, PLAIN = Color(0.085, 0.095, 0.13, 0.95), Color(0.2, 0.42, 0.8), Color(0.2, 0.225, 0.29)
WHITE, GREY, GOLD, RED = Color(1, 1, 1), Color(0.64, 0.68, 0.75), Color(1, 0.82, 0.35), Color(1, 0.5, 0.46)
_SMALL = 0.6  # of a menu's widgets
Widget = TypeVar("Widget", bound=Control)


class Spot(Control):
    """A widget with no look of its own, for a row, an arrow or a scroll bar."""

    __slots__ = ("on_click", "on_drag", "on_drop")

    def __init__(self, on_click: Any = None, on_drag: Any = None, on_drop: Any = None) -> None:
        super().__init__()
        self.on_click, self.on_drag, self.on_drop = on_click, on_drag, on_drop

    def _drag(self, x: float, box: Box, scale: float) -> None:
        if self.on_drag is not None:
            self.on_drag()

    def _let_go(self) -> None:
        if self.on_drop is not None:
            self.on_drop()

    def _click(self) -> None:
        if self.on_click is not None:
            self.on_click()

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        if self._hovered:
            yield Plate(box, Color(1, 1, 1, 0.07), 0)


class Sheet:
    """Boxes are given from the top left, in pixels of a picture 720 high. A key keeps a widget between layouts."""

    def __init__(self) -> None:
        self.hud = Hud()
        self.scale, self.width, self.height = 1.0, 0.0, 0.0
        self.mouse = self.pressed_at = (-1.0, -1.0)
        self.hovered: Control | None = None
        self.pressed: Control | None = None
        self.widgets: dict[Hashable, Any] = {}
        self._earlier: dict[Hashable, Any] = {}
        self._boxes: dict[Control, Box] = {}
        self._tips: dict[Control, str] = {}
        self._drawn: list[Shape | Control] = []
        self._panels: list[Box] = []

    # Layout

    def begin(self, size: tuple[int, int], scale: float) -> None:
        self.scale, self.width, self.height = scale, size[0] / scale, size[1] / scale
        self._earlier, self.widgets = self.widgets, {}
        self._boxes, self._tips, self._drawn, self._panels = {}, {}, [], []

    def end(self) -> None:
        dropped = [self._earlier[key] for key in self._earlier.keys() - self.widgets.keys()]
        hosting.keep_only(self.hud, self.widgets.values(), dropped)
        self._earlier = {}
        self._hover()

    def pixels(self, box: Box) -> Box:
        return Box(*(each * self.scale for each in box._replace(y=self.height - box.y - box.height)))

    def plate(self, box: Box, color: Color, radius: float = 0) -> None:
        self._drawn.append(Plate(self.pixels(box), color, radius * self.scale))

    def panel(self, box: Box, radius: float = 0) -> None:
        """A background that keeps the mouse from the scene."""
        self._panels.append(box)
        self.plate(box, BACK, radius)

    def measure(self, words: str) -> float:
        return advance(words, whole_size(FONT * self.scale), None) / self.scale

    def text(self, words: str, box: Box, color: Color = WHITE, across: float = 0) -> None:
        """Cut short to fit the box."""
        box, size = self.pixels(box), FONT * self.scale
        words = shortened(words, round(box.width), whole_size(size), None)
        self._drawn.append(Text(words, *box.at(across, 0.5), size, color, (across, 0.5), None, False))

    def arrow(self, x: float, y: float, is_open: bool) -> None:
        """A triangle of bars, since not every font has one."""
        steps = max(round(4.5 * self.scale), 3)
        x, y = round(x * self.scale), round((self.height - y) * self.scale)
        for step in range(steps):
            half, along = steps - step, step - steps // 2
            bar = (
                Box(x - half, y - along - 1, 2 * half - 1, 1) if is_open else Box(x + along, y - half, 1, 2 * half - 1)
            )
            self._drawn.append(Plate(bar, GREY, 0))

    def _place(self, key: Hashable, box: Box, tip: str, make: Callable[[], Widget]) -> Widget:
        widget: Widget | None = self._earlier.get(key)
        if widget is None:
            widget = make()
            widget.size = FONT / _SMALL
            hosting.adopt(self.hud, widget)
        self.widgets[key], self._boxes[widget], self._tips[widget] = widget, box, tip
        self._drawn.append(widget)
        return widget

    def spot(self, key: Hashable, box: Box, tip: str = "", **callbacks: Callable[[], object]) -> Spot:
        return self._place(key, box, tip, lambda: Spot(**callbacks))

    def button(
        self, key: Hashable, box: Box, text: str, act: Callable[[], object], tip: str, lit: bool = False
    ) -> HudButton:
        button = self._place(key, box, tip, lambda: self.hud.button(on_click=act))
        button.text, button.color = text, ACCENT if lit else PLAIN
        return button

    def toggle(self, key: Hashable, box: Box, value: bool, act: Callable[[bool], object], tip: str = "") -> HudToggle:
        toggle = self._place(key, box, tip, lambda: self.hud.toggle(on_change=act))
        toggle.value = value
        return toggle

    def field(self, key: Hashable, box: Box, value: str, act: Callable[[str], object], hint: str, tip: str) -> HudField:
        field = self._place(key, box, tip, lambda: self.hud.field(on_change=act, placeholder=hint))
        field.value = value
        return field

    def entry(
        self, key: Hashable, box: Box, value: str, act: Callable[[Entry, str], object], hint: str, tip: str
    ) -> Entry:
        entry = self._place(key, box, tip, lambda: Entry(act))
        entry.value, entry.hint, entry.color = value, hint, ACCENT
        return entry

    def number(
        self,
        key: Hashable,
        box: Box,
        value: float,
        act: Callable[[HudNumber], object],
        step: float,
        tip: str,
        **look: Any,
    ) -> HudNumber:
        """`step` is for a pixel's drag, and stays as it was when the drag began."""

        def make() -> HudNumber:
            made: HudNumber = self.hud.number(on_change=lambda _: act(made), **look)
            return made

        number = self._place(key, box, tip, make)
        hosting.show_number(number, value)
        if number is not self.pressed:
            number.step = step * _SMALL
        return number

    def shapes(self) -> Iterator[Shape]:
        for each in self._drawn:
            if not isinstance(each, Control):
                yield each
                continue
            for shape in hosting.item_shapes(each, self.pixels(self._boxes[each]), self.scale * _SMALL):
                if not isinstance(shape, Plate) or shape.blur == 1:  # shadows would not show on these panels
                    yield shape._replace(edged=False) if isinstance(shape, Text) else shape

    # The mouse

    def box_of(self, key: Hashable) -> Box:
        return self._boxes[self.widgets[key]]

    @property
    def tip(self) -> str:
        return "" if self.hovered is None else self._tips.get(self.hovered, "")

    def covers(self, x: float, y: float) -> bool:
        """In the window's pixels, as for `move`."""
        return any(box.holds(x / self.scale, self.height - y / self.scale) for box in self._panels)

    def move(self, x: float, y: float) -> None:
        self.mouse = x / self.scale, self.height - y / self.scale
        self._hover()
        if self.pressed is not None:
            self._send(hosting.drag, self.pressed)

    def press(self) -> str | None:
        """Returns the reason, if this left a field whose entry was refused."""
        self.pressed_at, target = self.mouse, self.hovered
        reason = None if self.hud.focused is target else hosting.unfocus(self.hud)
        if target is not None and target.enabled:
            self.pressed = target
            self._send(hosting.press, target)
        return reason

    def release(self, cut_short: bool = False) -> None:
        widget, self.pressed = self.pressed, None
        if widget is not None:
            hosting.release(widget, click=widget is self.hovered and not cut_short)
        self._hover()

    def _send(self, event: Callable[[Control, float, Box, float], None], widget: Control) -> None:
        box = self._boxes.get(widget)
        if box is not None or isinstance(widget, Spot):  # a row may scroll away while it is dragged
            event(widget, self.mouse[0] * self.scale, self.pixels(box or Box(0, 0, 0, 0)), self.scale * _SMALL)

    def _hover(self) -> None:
        under = next((each for each, box in reversed(self._boxes.items()) if box.holds(*self.mouse)), None)
        if self.hovered is not None:
            hosting.set_hovered(self.hovered, False)
        self.hovered = under if self.pressed in (None, under) else None
        if self.hovered is not None:
            hosting.set_hovered(self.hovered, True)

    def scroll_bar(self, key: str, track: Box, first: int, room: int, count: int, go: Callable[[int], object]) -> None:
        """For a list with `room` for fewer than its `count` rows. Dragging it calls `go(first)`."""
        if count > room:
            tall = min(max(track.height * room / count, 24), track.height / 2 + track.height * room / count / 2)
            travel = max(track.height - tall, 1)
            spot = self.spot(key, track, "Drag to scroll, or use the wheel")
            spot.on_drag = lambda: go(round((self.mouse[1] - track.y - tall / 2) / travel * (count - room)))
            spot.on_click = spot.on_drag
            top = track.y + travel * first / (count - room)
            self.plate(Box(track.x + track.width / 2 - 2.5, top, 5, tall), Color(1, 1, 1, 0.3), 2.5)
