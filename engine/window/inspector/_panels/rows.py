"""The lines that edit a value: one kind for each kind of value."""

import dataclasses
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeAlias, get_origin

from engine.internal.setting_info import SettingInfo
from engine.internal.text import printable
from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.resources import Color
from engine.ui import HudNumber
from engine.ui.entry import Entry
from engine.ui.shapes import Box
from engine.window.inspector._changes import Refusal, Target, current, same, write
from engine.window.inspector._panels.attributes import Attribute, are_numbers
from engine.window.inspector._panels.sheet import GREY, LINE, PLAIN, WHITE, Sheet
from engine.window.inspector._panels.words import can_be_typed, summary, value_in, words_for
from engine.window.inspector._python import plain_angles
from engine.window.inspector._session import Session
from engine.window.inspector._viewport.handles import COLORS

Line: TypeAlias = Callable[[Box], object]
LABEL, _GAP = 68, 4
_NAMES = 0.5  # the share of a line that is for the name
_MOST_CYCLED = 12  # choices, beyond which one is typed
_TYPE_OR_DRAG = "click to type, or drag sideways"


def cells(line: Box, start: float, count: int) -> list[Box]:
    width = (line.width - start + _GAP) / count
    return [Box(line.x + start + width * place, line.y + 1, width - _GAP, LINE - 2) for place in range(count)]


def _step_for(value: float) -> float:
    """A drag of a hundred pixels or so doubles it."""
    return 10.0 ** (math.floor(math.log10(abs(value))) - 2) if 1e-9 < abs(value) < math.inf else 0.01


class Row(NamedTuple):
    target: Target
    name: str  # as the editor knows it
    setting: SettingInfo
    value: Any

    @property
    def label(self) -> str:
        return printable(self.setting.name)

    def key(self, part: object) -> tuple[int, str, object]:
        return id(self.target), self.name, part


class Rows:
    def __init__(self, sheet: Sheet, session: Session) -> None:
        self._sheet, self._session = sheet, session
        self._typed_angles = Vector3.zero

    def lines(self, target: Target, attribute: Attribute, prefix: str = "") -> Iterator[Line]:
        row = Row(target, prefix + attribute.name, attribute.setting, attribute.value)
        value, setting = row.value, row.setting
        is_list = are_numbers(value) and len(value) > 0 and len(setting.types) < 2
        if setting.choices and len(setting.choices) <= _MOST_CYCLED:
            yield partial(self._choice, row)
        elif isinstance(value, bool):
            yield lambda line: self.switch(target, row.name, self._room(row, line))
        elif type(value) in (int, float):
            yield partial(self._number, row)
        elif isinstance(value, Vector2 | Vector3 | Vector4 | Quaternion) or (is_list and len(value) in (2, 3)):
            yield from self._vector_lines(row)
        elif is_list:
            yield from (partial(self._item, row, place) for place in range(len(value)))
        elif setting.declared and dataclasses.is_dataclass(value):
            yield lambda line: self._room(row, line)
            yield from (partial(self._field, row, field.name) for field in dataclasses.fields(value))
        else:
            is_empty_list = are_numbers(value) and not value and setting.type == tuple[float, ...]  # no morph targets
            yield partial(self._entry if can_be_typed(value, setting) and not is_empty_list else self._other, row)

    def _set(self, row: Row, value: object, on_refusal: Callable[[str], object] = lambda reason: None) -> None:
        with self._session.trying(on_refusal):
            self._session.editor.set(row.target, row.name, value)

    def _double(self, row: Row) -> None:
        self._set(row, (current(row.target, row.name),) * 2)

    def _room(self, row: Row, line: Box, label: str | None = None) -> Box:
        """Draws the name, and any button for the setting's other form. Returns where the value goes."""
        words = row.label if label is None else label
        start = min(max(line.width * _NAMES, self._sheet.measure(words) + 2 * _GAP), line.width * 0.7)
        cell = cells(line, start, 1)[0]
        self._sheet.text(words, line._replace(width=start - _GAP), GREY)
        if label is not None:
            return cell
        side = cell._replace(x=cell.x + cell.width - LINE, width=LINE)
        if row.setting.optional and row.value is not None and not row.setting.choices:
            act, tip = partial(self._set, row, None), f"Set {row.label} to None"
            self._sheet.button(row.key("none"), side, "\N{MULTIPLICATION SIGN}", act, tip)
        elif type(row.value) is float and any(get_origin(each) is tuple for each in row.setting.types):
            act, tip = partial(self._double, row), f"Give {row.label} more than one value"
            self._sheet.button(row.key("several"), side, "+", act, tip)
        else:
            return cell
        return cell._replace(width=cell.width - LINE - _GAP)

    # Flags and choices

    def switch(self, target: Target, name: str, box: Box) -> None:
        def flip(value: bool) -> None:
            with self._session.trying():
                self._session.editor.set(target, name, value)

        tip = f"Switch {printable(name.rpartition('.')[2])} on or off"
        self._sheet.toggle((id(target), name), box, bool(current(target, name)), flip, tip)

    def _choice(self, row: Row, line: Box) -> None:
        choices = [*row.setting.choices, *[None] * row.setting.optional]

        def cycle() -> None:
            now = current(row.target, row.name)
            self._set(row, choices[(choices.index(now) + 1) % len(choices) if now in choices else 0])

        tip = f"{row.label}: click for the next of {', '.join(words_for(each) or 'None' for each in choices)}"
        self._sheet.button(row.key("choice"), self._room(row, line), words_for(row.value) or "None", cycle, tip)

    # Numbers

    def _number_in(self, cell: Box, row: Row, part: object, value: float, whole_value: Callable[[float], Any]) -> None:
        """`whole_value` gives the setting's new value, of which this number may be one part."""
        whole = type(row.value) is int
        tip = f"{row.label}: {_TYPE_OR_DRAG}{'. It is an int, so it takes whole numbers' * whole}"
        act = partial(self._set_from, row, whole_value)
        self._sheet.number(row.key(part), cell, value, act, max(_step_for(value), 0.1 * whole), tip, whole=whole)

    def _number(self, row: Row, line: Box) -> None:
        self._number_in(self._room(row, line), row, type(row.value) is int, row.value, lambda number: number)

    def _item(self, row: Row, place: int, line: Box) -> None:
        cell = self._room(row, line, f"{row.label}[{place}]")
        self._number_in(cell, row, place, row.value[place], partial(self._with_part, row, place))

    def _field(self, row: Row, name: str, line: Box) -> None:
        """One of a frozen record's, such as a physics material's friction."""
        value, cell = getattr(row.value, name), self._room(row, line, f"    {name}")
        if type(value) in (int, float):
            self._number_in(cell, row, name, value, partial(self._with_field, row, name))
        else:
            self._sheet.text(words_for(value) if can_be_typed(value, SettingInfo(name)) else summary(value), cell)

    def _with_field(self, row: Row, name: str, number: float) -> object:
        return dataclasses.replace(current(row.target, row.name), **{name: number})

    def _parts(self, value: Any) -> Any:
        """Angles stay as they were typed while they still hold, or X would flip over as it passed 90."""
        if not isinstance(value, Quaternion):
            return value
        return self._typed_angles if same(Quaternion.euler(self._typed_angles), value) else plain_angles(value)

    def _with_part(self, row: Row, axis: int, number: float) -> Any:
        now = current(row.target, row.name)
        old = self._parts(now)
        if type(old[axis]) is int and number % 1 == 0:  # a tuple of ints may be counted with
            number = int(number)
        value = type(old)([number if place == axis else part for place, part in enumerate(old)])
        if isinstance(now, Quaternion):
            self._typed_angles, value = value, Quaternion.euler(value)
        return value

    def _vector_lines(self, row: Row) -> Iterator[Line]:
        """A name that is too long to go beside the numbers goes above them."""
        step = 0.5 if isinstance(row.value, Quaternion) else 0.02
        if row.setting.optional or self._sheet.measure(row.label) > LABEL - _GAP:
            yield lambda line: self._room(row, line)
            yield partial(self.vector, row, "", step)
        else:
            yield partial(self.vector, row, row.label, step)

    def vector(self, row: Row, label: str, step: float, line: Box) -> None:
        parts = list(self._parts(row.value))
        if isinstance(row.value, Quaternion) and parts != list(self._typed_angles):
            parts = [part if abs(part) >= 5e-4 else 0.0 for part in parts]  # or a body at rest would show its jitter
        has_axes = not (row.setting.declared and isinstance(row.value, tuple))  # unlike limits or weights
        self._sheet.text(label, line._replace(width=LABEL - 2), GREY)
        for axis, cell in enumerate(cells(line, LABEL, len(parts))):
            tip = f"{row.label}{'.' + 'xyzw'[axis] if has_axes else [axis]}: {_TYPE_OR_DRAG}"
            act = partial(self._set_from, row, partial(self._with_part, row, axis))
            look = {"text": "XYZW"[axis], "color": (*COLORS, GREY)[axis]} if has_axes else {}
            self._sheet.number(row.key(axis), cell, parts[axis], act, step, tip, **look)

    def _set_from(self, row: Row, whole_value: Callable[[float], object], field: HudNumber) -> None:
        def put() -> None:
            write(row.target, row.name, whole_value(field.value))

        with self._session.trying(field.refuse):
            self._session.editor.set(row.target, row.name, action=put)

    # Text, colours and the rest

    def _entry(self, row: Row, line: Box) -> None:
        def act(entry: Entry, text: str) -> None:
            with self._session.trying(entry.refuse):
                try:
                    value = value_in(text, current(row.target, row.name), row.setting)
                except (TypeError, ValueError) as error:
                    raise Refusal(printable(str(error))) from None
                self._session.editor.set(row.target, row.name, value)

        cell, tip = self._room(row, line), f"{row.label}: click to type"
        if isinstance(row.value, Color) or Color in row.setting.types:
            tip += " a name, #rrggbb or #rrggbbaa" + ", or several with commas" * (len(row.setting.types) > 1)
            self._swatches(row, line, cell)
        self._sheet.entry(row.key("text"), cell, words_for(row.value), act, "None" * row.setting.optional, tip)

    def _swatches(self, row: Row, line: Box, cell: Box) -> None:
        colors = [row.value] if isinstance(row.value, Color) else list(row.value or ())
        width = min(max(LINE, 8 * len(colors)), cell.x - line.x - self._sheet.measure(row.label) - 2 * _GAP)
        if colors and width > 0:
            box = Box(cell.x - _GAP - width, cell.y + 1, width, cell.height - 2)
            self._sheet.plate(box, Color.lerp(PLAIN, WHITE, 0.3), 2)
            for place, color in enumerate(colors):
                inside, share = box.inset(1), (width - 2) / len(colors)
                self._sheet.plate(inside._replace(x=inside.x + share * place, width=share), color.replace(a=1))

    def _other(self, row: Row, line: Box) -> None:
        words, cell = summary(row.value), self._room(row, line)
        self._sheet.spot(row.key("shown"), cell, f"{row.label}: {words}. It is set in code")
        self._sheet.text(words, cell._replace(x=cell.x + 5, width=cell.width - 5), Color.lerp(GREY, WHITE, 0.4))
