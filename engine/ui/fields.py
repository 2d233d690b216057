"""Items that take the keyboard."""

import math
import operator
from collections.abc import Callable, Iterator

from engine.internal import checks
from engine.internal.settings import Setting, checked_by, setting_property
from engine.resources import Color
from engine.ui._line import LONGEST, Line
from engine.ui._style import callback, faded, mixed, two_limits
from engine.ui._sums import number_in
from engine.ui.controls import Control
from engine.ui.fonts import advance, edge_width, shortened, whole_size
from engine.ui.shapes import Box, Plate, Shape, Text

_WELL, _FAULT, _SELECTED = Color(0.04, 0.05, 0.08), Color(0.94, 0.3, 0.27), Color(0.18, 0.33, 0.64)
_PAD, _SLACK = 9, 4  # the second is how far the mouse may move during a click


def _longest(value: int, what: str) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be a whole number, not {type(value).__name__}")
    if not 1 <= value <= LONGEST:
        raise ValueError(f"{what} must be from 1 to {LONGEST}, not {value}")
    return operator.index(value)


def _one_line(value: str, what: str) -> str:
    if "\n" in checks.text(value, what):
        raise ValueError(f"{what} must be one line, not {value!r}")
    return value


def _ordered(value: tuple[float, float], what: str) -> tuple[float, float]:
    first, second = two_limits(value)
    low = -math.inf if first == -math.inf else checks.finite(first, what)
    high = math.inf if second == math.inf else checks.finite(second, what)
    if low > high:
        raise ValueError(f"{what} must go from lower to higher, not from {first} to {second}")
    return low, high


class Typable(Control):
    """A box to type in. While it has the keyboard, `_line` holds what is there."""

    __slots__ = ("_line", "_error", "_on_change")

    def __init__(self) -> None:
        super().__init__()
        self._line: Line | None = None
        self._error: str | None = None

    @property
    def focused(self) -> bool:
        """Whether it has the keyboard."""
        hud = self._hud()
        return hud is not None and hud.focused is self

    @property
    def error(self) -> str | None:
        """Why its entry was refused, until that is changed or abandoned."""
        return self._error

    def focus(self) -> None:
        """Gives it the keyboard, with its contents selected."""
        hud = self._hud()
        if hud is None or not self._is_usable():
            raise RuntimeError(f"this {type(self).__name__} is hidden, disabled or on no HUD, so it cannot have focus")
        hud._give_focus(self)

    def refuse(self, reason: str) -> None:
        """For a callback that will not have the entry: the box turns red, and Enter leaves the keyboard there."""
        self._error = checks.text(reason, "reason")

    def _submit(self) -> None:
        self.focus()

    def _is_usable(self) -> bool:
        return self.enabled and self.visible and all(owner.visible for owner in self._owners())

    # What each kind of field decides

    def _shown(self) -> str:
        raise NotImplementedError

    def _fitted(self, room: float, scale: float) -> str:
        return shortened(self._shown() or self._hint(), room, whole_size(self.size * scale), self._face())

    def _draft(self) -> str:
        """The text that editing starts from."""
        return self._shown()

    def _room(self) -> int:
        return LONGEST

    def _typed(self, text: str) -> None:
        """The line has changed."""

    def _accept(self, line: Line, entered: bool) -> None:
        """Editing is about to end, by Enter or by moving on."""

    # Drawing

    def _natural(self, scale: float) -> tuple[float, float]:
        label, height = self._text_size(scale)
        return (label if self.text else 0) + 200 * scale, height + 14 * scale

    def _width_of(self, text: str, scale: float) -> float:
        return advance(text, whole_size(self.size * scale), self._face())

    def _inside(self, box: Box, scale: float) -> tuple[float, float]:
        """Where the contents start, after the label, and the width that they have."""
        left = box.x + _PAD * scale + (self._width_of(self.text + " ", scale) if self.text else 0)
        return round(left), box.x + box.width - _PAD * scale * 0.7 - left

    def _place_caret(self, x: float, box: Box, scale: float, extend: bool) -> None:
        line = self._line
        if line is not None:
            across, places = x - self._inside(box, scale)[0], range(line.first, len(line.text) + 1)
            nearest = min(places, key=lambda at: abs(self._width_of(line.text[line.first : at], scale) - across))
            line.go(nearest - (across < 0), extend)

    def _letters(self, text: str, x: float, box: Box, scale: float, color: Color) -> Text:
        x -= edge_width(whole_size(self.size * scale))
        color = faded(color, 1 if self.enabled else 0.5)
        return Text(text, x, box.at(0, 0.5)[1], self.size * scale, color, (0, 0.5), self._face(), False)

    def _hint(self) -> str:
        return ""

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        line, (left, room) = self._line if self.focused else None, self._inside(box, scale)
        if line is not None or self._error is not None:
            ring = max(round(2 * scale), 1)
            yield Plate(box.inset(-ring), self.color if self._error is None else _FAULT, 7 * scale + ring)
        yield Plate(box, mixed(_WELL, 1, 0.07 * self._hovered), 7 * scale, rim=0.2)
        if self.text:
            yield self._letters(self.text, box.x + _PAD * scale, box, scale, mixed(self.color, 1, 0.35))
        text = self._shown() if line is None else line.text
        if line is None or not text:
            color = self.text_color if text else faded(self.text_color, 0.45)
            yield self._letters(self._fitted(room, scale) if line is None else self._hint(), left, box, scale, color)
        if line is not None:
            yield from self._line_shapes(line, left, room, box, scale)

    def _line_shapes(self, line: Line, left: float, room: float, box: Box, scale: float) -> Iterator[Shape]:
        """Long text slides, to keep the caret in view."""

        def between(start: int, end: int) -> float:
            return self._width_of(line.text[start:end], scale)

        first = last = line.caret
        while first > 0 and between(first - 1, last) <= room and (first > line.first or last == len(line.text)):
            first -= 1
        while last < len(line.text) and between(first, last + 1) <= room:
            last += 1
        line.first = first
        start, end = (between(first, min(max(at, first), last)) for at in line.span)
        tall = min(self.size * scale * 1.2, box.height)
        band = Box(left + start, box.at(0, 0.5)[1] - tall / 2, end - start, tall)
        if end > start:
            yield Plate(band, _SELECTED, 0)
        yield self._letters(line.text[first:last], left, box, scale, self.text_color)
        yield Plate(band._replace(x=left + between(first, line.caret), width=max(round(scale), 1)), self.text_color, 0)


class HudField(Typable):
    """A line of text, from `scene.hud.field`. Typing calls `on_change(value)`, and Enter calls `on_submit(value)`."""

    __slots__ = ("_value", "_placeholder", "_max_length", "_on_submit", "_selecting")

    placeholder = Setting(_one_line)
    max_length = Setting(_longest)
    on_change: Setting[Callable[[str], object] | None, Callable[[str], object] | None] = Setting(callback(1))
    on_submit: Setting[Callable[[str], object] | None, Callable[[str], object] | None] = Setting(callback(1))

    def __init__(self) -> None:
        super().__init__()
        self._value, self._selecting = "", False

    @setting_property
    def value(self) -> str:
        """What it holds. Setting it does not call `on_change`."""
        return self._value

    @value.setter
    def value(self, value: str) -> None:
        self._value = _one_line(value, "value")
        if self._line is not None and self._line.text != value:
            self._line.text, self._line.first = value, 0
            self._line.go(self._line.caret)

    def _shown(self) -> str:
        return self._value

    def _hint(self) -> str:
        return self.placeholder

    def _room(self) -> int:
        return self.max_length

    def _typed(self, text: str) -> None:
        self._value = text
        if self.on_change is not None:
            self.on_change(text)

    def _accept(self, line: Line, entered: bool) -> None:
        if entered and self.on_submit is not None:
            self.on_submit(self._value)

    def _grab(self, x: float, box: Box, scale: float) -> None:
        self._selecting = self.focused
        if self._selecting:
            self._place_caret(x, box, scale, extend=False)
        else:
            self.focus()

    def _drag(self, x: float, box: Box, scale: float) -> None:
        if self._selecting:
            self._place_caret(x, box, scale, extend=True)


class HudNumber(Typable):
    """A number, from `scene.hud.number`. Click to type it, or drag sideways to change it by `step` a pixel.

    Either calls `on_change(value)`. If `whole` is set, it holds an int.
    """

    __slots__ = ("_value", "_step", "_limits", "_whole", "_grip", "_scrubbing")
    _NUDGES = True

    step = Setting(checks.positive)
    on_change: Setting[Callable[[float], object] | None, Callable[[float], object] | None] = Setting(callback(1))

    def __init__(self, whole: bool = False) -> None:
        super().__init__()
        self._whole, self._scrubbing = checks.flag(whole, "whole"), False
        self._value: float = 0
        self._limits = (-math.inf, math.inf)
        self._grip: tuple[float, float] | None = None  # where a drag began, and the value then

    @property
    def whole(self) -> bool:
        return self._whole

    @setting_property
    def value(self) -> float:
        """Clamped to `limits`. Setting it does not call `on_change`, nor disturb what is being typed."""
        return self._value

    @value.setter
    def value(self, value: float) -> None:
        if not self._whole:
            self._value = self._clamped(checks.finite(value, "value"))
        elif checks.finite(value, "value") % 1:
            raise ValueError(f"value must be a whole number, not {value}")
        else:
            self._value = int(self._clamped(value))

    @setting_property
    def limits(self) -> tuple[float, float]:
        """The lowest and highest values, which may be infinite. A drag stops there, and typing more is refused."""
        return self._limits

    @limits.setter
    @checked_by(_ordered)
    def limits(self, value: tuple[float, float]) -> None:
        low, high = _ordered(value, "limits")
        if self._whole and any(math.isfinite(each) and each % 1 for each in (low, high)):
            raise ValueError(f"limits must be whole numbers, not {low:.12g} and {high:.12g}")
        self._limits = low, high
        self.value = self._value

    def _clamped(self, number: float) -> float:
        return min(max(number, self._limits[0]), self._limits[1])

    def _range(self) -> str:
        low, high = (f"{each:.12g}" for each in self._limits)
        return f"{low} or more" if high == "inf" else f"{high} or less" if low == "-inf" else f"from {low} to {high}"

    def _shown(self) -> str:
        size = abs(self._value)
        if self._whole and size < 1e15:
            return str(self._value)
        if not math.isfinite(size):
            return str(self._value)
        places = math.ceil(-math.log10(self.step) - 1e-9)  # after the point, for one step to show
        if size < min(1e-12, self.step / 2):
            return "0"
        digits = min(math.floor(math.log10(size)) + 1 + places, 15)
        if 0.01 <= size < 1e6:
            return f"{round(self._value, max(places, 3)):.{max(digits, 6)}g}"
        return f"{self._value:.{max(digits, 3)}g}"

    def _fitted(self, room: float, scale: float) -> str:
        """It loses digits, never its exponent."""
        shown = self._shown()
        forms = [shown, *(f"{self._value:.{digits}g}" for digits in range(sum(map(str.isdigit, shown)) - 1, 0, -1))]
        return next((form for form in forms if self._width_of(form, scale) <= room), min(forms, key=len))

    def _draft(self) -> str:
        return str(self._value) if self._whole else f"{self._value:z.10g}"

    def _accept(self, line: Line, entered: bool) -> None:
        if not line.touched:  # or merely visiting it would round the value
            return
        text = line.text.strip().replace("\N{MINUS SIGN}", "-")
        number = number_in(text)
        if "," in text and math.isfinite(number_in(text.replace(",", "."))):  # "1,500" could mean either
            self.refuse(f"{line.text!r} is not a number: use a point for decimals, and no commas")
        elif not math.isfinite(number):
            self.refuse(f"{line.text!r} is {'not a number' if math.isnan(number) else 'too large'}")
        elif self._whole and number % 1:
            self.refuse(f"{line.text!r} is not a whole number")
        elif self._clamped(number) != number:
            self.refuse(f"{line.text!r} is not {self._range()}")
        else:
            self._offer(number if not self._whole else int(text) if text.removeprefix("-").isdecimal() else int(number))

    def _offer(self, number: float) -> None:
        before, self._value, self._error = self._value, number, None
        if number != before and self.on_change is not None:
            self.on_change(number)
        if self._error is not None:
            self._value = before

    def _grab(self, x: float, box: Box, scale: float) -> None:
        self._grip, self._scrubbing = None if self.focused else (x, self._value), False
        self._place_caret(x, box, scale, extend=False)

    def _drag(self, x: float, box: Box, scale: float) -> None:
        if self._grip is None:
            self._place_caret(x, box, scale, extend=True)
            return
        origin, base = self._grip
        self._scrubbing = self._scrubbing or abs(x - origin) > _SLACK
        if self._scrubbing:
            change = round((x - origin) / scale) * self.step
            number = base + round(change) if self._whole else float(f"{base + change:.12g}") if change else base
            if abs(number) < math.inf:
                self._offer(int(self._clamped(number)) if self._whole else self._clamped(number))

    def _nudge(self, steps: int) -> None:
        step = max(round(self.step), 1) if self._whole else self.step
        number = self._value + steps * step if self._whole else float(f"{self._value + steps * step:.12g}")
        if abs(number) < math.inf:
            self._offer(int(self._clamped(number)) if self._whole else self._clamped(number))
            self._error = None

    def _let_go(self) -> None:
        if self._scrubbing:
            self._error = None

    def _click(self) -> None:
        if self._grip is not None and not self._scrubbing:
            self.focus()
