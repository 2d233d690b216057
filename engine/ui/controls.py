"""Items that answer the mouse, and in a navigable panel keys and gamepads too."""

from collections.abc import Callable, Iterator
from typing import ClassVar

from engine.internal.checks import finite, flag
from engine.internal.settings import Setting, checked_by, setting_property
from engine.resources import Color
from engine.resources.color import read_color
from engine.ui._style import GROOVE, WHITE, callback, faded, mixed, two_limits
from engine.ui.item import Lettered, optional_length
from engine.ui.shapes import Box, Plate, Shape, Text, shadow

_KNOB = 22
_NUDGES_ACROSS = 20  # presses of Right, from one end of a slider to the other


def _rising(value: tuple[float, float], what: str) -> tuple[float, float]:
    first, second = two_limits(value)
    low, high = finite(first, what), finite(second, what)
    if finite(high - low, f"the range of {what}") <= 0:
        raise ValueError(f"{what} must go from lower to higher, not from {first} to {second}")
    return low, high


class Control(Lettered):
    __slots__ = ("_width", "_height", "_text_color", "_enabled", "_hovered", "_pressed")
    _BLOCKS = _STRETCHES = True
    _NUDGES: ClassVar[bool] = False  # whether Left and Right change its value
    _RING_PADDING: ClassVar[float] = 0  # at each side, for one whose letters reach its edge

    width = Setting(optional_length)
    height = Setting(optional_length)
    text_color = Setting(read_color)
    enabled = Setting(flag)

    def __init__(self) -> None:
        super().__init__()
        self.text_color, self.enabled = WHITE, True
        self._hovered = self._pressed = False

    @property
    def hovered(self) -> bool:
        """Whether the mouse was on it in the last step."""
        return self._hovered

    @property
    def pressed(self) -> bool:
        """Whether a click that began on it is still held."""
        return self._pressed

    def select(self) -> None:
        """Moves its menu's selection to it. If the menu is hidden, that is where it will open."""
        menu = next((owner for owner in self._owners() if getattr(owner, "_navigable", False)), None)
        if menu is None:
            raise RuntimeError(f"{self!r} cannot be selected, as it is in no panel with navigable=True")
        controls = menu._controls()
        if self not in controls:
            raise RuntimeError(f"{self!r} cannot be selected, as it is hidden or disabled")
        hud = self._hud()
        if hud is not None and hud.focused is not self and hud.focused in controls:
            hud._give_focus(None)
        menu._choose(self, controls)

    def _submit(self) -> None:
        """Return, Space or A was pressed on it."""
        self._click()

    def _nudge(self, steps: int) -> None:
        """Right was pressed on it, or Left for a negative number."""

    def _grab(self, x: float, box: Box, scale: float) -> None:
        """The left button went down on it."""

    def _drag(self, x: float, box: Box, scale: float) -> None:
        """Called in each frame of a press, wherever the mouse is."""

    def _let_go(self) -> None:
        """The press ended, anywhere."""

    def _click(self) -> None:
        """The press ended on it."""

    def _lit(self, color: Color) -> Color:
        if not self.enabled:
            return faded(mixed(color, 0.4, 0.75), 0.7)
        return mixed(color, 0, 0.18) if self._pressed and self._hovered else mixed(color, 1, 0.16 * self._hovered)

    def _caption(self, x: float, y: float, anchor: tuple[float, float], scale: float, edged: bool) -> Text:
        color = faded(self.text_color, 1 if self.enabled else 0.5)
        return Text(self.text, x, y, self.size * scale, color, anchor, self._face(), edged)

    def _knob(self, box: Box, scale: float) -> Iterator[Shape]:
        yield shadow(box, box.height, 6 * scale, 0.4)
        yield Plate(box, mixed(WHITE, 0, 0.04 if self.enabled else 0.4), box.height)


class HudButton(Control):
    """From `scene.hud.button`. It calls `on_click()` when the left button is pressed and then released on it."""

    __slots__ = ("_on_click",)

    on_click: Setting[Callable[[], object] | None, Callable[[], object] | None] = Setting(callback(0))

    def _click(self) -> None:
        if self.on_click is not None:
            self.on_click()

    def _natural(self, scale: float) -> tuple[float, float]:
        width, height = self._text_size(scale)
        return max(width + 48 * scale, 120 * scale), height + 20 * scale

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        if self._pressed and self._hovered:
            box = box._replace(y=box.y - max(round(scale), 1))
        elif self.enabled:
            yield shadow(box, 10 * scale, 10 * scale, 0.35 * self.color.a**2)
        yield Plate(box, self._lit(self.color), 10 * scale, rim=0.18)
        yield self._caption(*box.at(0.5, 0.5), (0.5, 0.5), scale, self.color.a < 0.5 and self._edged())


class HudToggle(Control):
    """A switch, from `scene.hud.toggle`. A click flips `value` and calls `on_change(value)`."""

    __slots__ = ("_value", "_on_change")
    _RING_PADDING = 6

    value = Setting(flag)
    on_change: Setting[Callable[[bool], object] | None, Callable[[bool], object] | None] = Setting(callback(1))

    def _click(self) -> None:
        self.value = not self.value
        if self.on_change is not None:
            self.on_change(self.value)

    def _natural(self, scale: float) -> tuple[float, float]:
        width, height = self._text_size(scale)
        return (width + 16 * scale if self.text else 0) + 52 * scale, max(height, 34 * scale)

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        right, middle = box.at(1, 0.5)
        width, height = round(52 * scale), 2 * round(14 * scale)
        track = Box(round(right) - width, round(middle) - height / 2, width, height)
        yield self._caption(box.x, middle, (0, 0.5), scale, self._edged())
        yield Plate(track, self._lit(self.color if self.value else GROOVE), height, rim=0.15)
        end = Box(track.x + (width - height) * self.value, track.y, height, height)
        yield from self._knob(end.inset(round(3 * scale)), scale)


class HudSlider(Control):
    """From `scene.hud.slider`. Dragging it sets `value`, and calls `on_change(value)` if that changed."""

    __slots__ = ("_value", "_limits", "_on_change", "_grip")
    _NUDGES, _RING_PADDING = True, 6

    on_change: Setting[Callable[[float], object] | None, Callable[[float], object] | None] = Setting(callback(1))

    def __init__(self) -> None:
        super().__init__()
        self._value, self._limits = 0.0, (0.0, 1.0)
        self._grip: tuple[float, float] | None = None  # where the knob was taken hold of, and the share then

    @setting_property
    def value(self) -> float:
        """Clamped to `limits`. Setting it does not call `on_change`."""
        return self._value

    @value.setter
    @checked_by(finite)
    def value(self, value: float) -> None:
        self._value = min(max(finite(value, "value"), self._limits[0]), self._limits[1])

    @setting_property
    def limits(self) -> tuple[float, float]:
        """The values at its left and right ends."""
        return self._limits

    @limits.setter
    @checked_by(_rising)
    def limits(self, value: tuple[float, float]) -> None:
        self._limits = _rising(value, "limits")
        self.value = self._value

    def _share(self) -> float:
        low, high = self._limits
        return (self._value - low) / (high - low)

    def _travel(self, box: Box, scale: float) -> tuple[float, float]:
        """Where the knob's centre starts, and how far it goes."""
        return box.x + _KNOB * scale / 2, max(box.width - _KNOB * scale, 1)

    def _grab(self, x: float, box: Box, scale: float) -> None:
        start, span = self._travel(box, scale)
        on_knob = abs(x - start - span * self._share()) <= _KNOB * scale / 2
        self._grip = (x, self._share()) if on_knob else None  # so that the knob does not jump under the mouse

    def _drag(self, x: float, box: Box, scale: float) -> None:
        start, span = self._travel(box, scale)
        origin, base = self._grip or (start, 0.0)
        share, before = min(max(base + (x - origin) / span, 0.0), 1.0), self._value
        if abs(share - self._share()) > 1e-12:
            self.value = self._limits[0] * (1 - share) + self._limits[1] * share
        if self._value != before and self.on_change is not None:
            self.on_change(self._value)

    def _nudge(self, steps: int) -> None:
        (low, high), before = self._limits, self._value
        share = min(max(round(self._share() + steps / _NUDGES_ACROSS, 12), 0.0), 1.0)
        self.value = high if share == 1 else low + (high - low) * share
        if self._value != before and self.on_change is not None:
            self.on_change(self._value)

    def _natural(self, scale: float) -> tuple[float, float]:
        width, height = self._text_size(scale) if self.text else (0, 0)
        return max(width, 240 * scale), height + 30 * scale

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        start, span = self._travel(box, scale)
        caption = self._text_size(scale)[1] if self.text else 0
        x, y = round(start + span * self._share()), round(box.y + (box.height - caption) / 2)
        half = round(4 * scale)
        yield self._caption(*box.at(0, 1), (0, 1), scale, self._edged())
        track = Box(box.x, y - half, box.width, 2 * half)
        yield Plate(track, self._lit(GROOVE), half)
        yield Plate(track._replace(width=x - box.x), self._lit(self.color), half)
        yield from self._knob(Box(x, y, 0, 0).inset(-round((_KNOB / 2 + self._hovered) * scale)), scale)
