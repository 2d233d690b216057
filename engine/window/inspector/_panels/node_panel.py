"""The selected node's panel: its pose, its components' values, and its matrices."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from engine.internal.text import printable
from engine.math import Matrix4x4, Quaternion, Vector3
from engine.resources import Color
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.ui import HudNumber
from engine.ui.shapes import Box
from engine.window.inspector._changes import name_of, same
from engine.window.inspector._panels.attributes import Attribute, attributes
from engine.window.inspector._panels.sheet import GOLD, GREY, LINE, PAD, RED, WHITE, Sheet
from engine.window.inspector._python import plain_angles
from engine.window.inspector._session import Session
from engine.window.inspector._viewport.handles import COLORS
from engine.world import Behaviour, SceneNode

Line: TypeAlias = Callable[[Box], object]
_HEAD, _LABEL, _GAP = 36, 68, 4
_BAND = Color(1, 1, 1, 0.06)
_TYPE_OR_DRAG = "Click to type, or drag sideways"


def _figure(number: float) -> str:
    return f"{round(number, 3):zg}" if abs(number) < 1e4 else f"{number:.3g}"


def _cells(line: Box, start: float, count: int) -> list[Box]:
    width = (line.width - start + _GAP) / count
    return [Box(line.x + start + width * place, line.y + 1, width - _GAP, LINE - 2) for place in range(count)]


def _step_for(value: float) -> float:
    """A drag of a hundred pixels or so doubles it."""
    return 10.0 ** (math.floor(math.log10(abs(value))) - 2) if 1e-9 < abs(value) < math.inf else 0.01


class NodePanel:
    def __init__(self, sheet: Sheet, session: Session, copy: Callable[[], object]) -> None:
        self._sheet, self._session, self._copy = sheet, session, copy
        self.box = Box(0, 0, 0, 0)
        self.first = self._shown = 0  # the top line, and the id of the node that it was scrolled to for
        self._flipped: set[str] = set()  # sections that are not as they started, open or folded
        self._typed_angles = Vector3.zero

    def lay_out(self, room: Box, node: Transform, fills: bool) -> None:
        sheet, lines = self._sheet, list(self._lines(node))
        fitting = max(int((room.height - _HEAD - 6) // LINE), 1)
        self.first = max(min(self.first, len(lines) - fitting), 0) if id(node) == self._shown else 0
        self._shown = id(node)
        shown = lines[self.first : self.first + fitting]
        self.box = box = room if fills else room._replace(height=_HEAD + 6 + LINE * len(shown))
        sheet.panel(box)
        left, width = box.x + PAD, box.width - 2 * PAD
        indent = 40 if isinstance(node, SceneNode) else 0
        if indent:
            self._switch(node, "active", Box(left - 2, box.y + 7, 34, LINE))
        sheet.text(name_of(node), Box(left + indent, box.y + 7, width - 130 - indent, LINE), GOLD)
        tip = "Copy the local pose as a line of Python (Ctrl+C)"
        sheet.button("copy", Box(left + width - 126, box.y + 7, 126, LINE), "Copy as Python", self._copy, tip)
        for place, line in enumerate(shown):
            line(Box(left, box.y + _HEAD + place * LINE, width, LINE))
        track = Box(box.x + box.width - 11, box.y + _HEAD, 11, LINE * len(shown))
        sheet.scroll_bar("node bar", track, self.first, fitting, len(lines), partial(setattr, self, "first"))

    def _lines(self, node: Transform) -> Iterator[Line]:
        """Each draws itself when given a box, so those that are scrolled away cost nothing."""
        yield from self._section("Local", self._local_lines(node))
        if next(attributes(node), None) is not None:
            yield from self._section(printable(type(node).__name__), self._attribute_lines(node))
        yield from self._section("World", self._world_lines(node))
        for part in components_of(node):
            lines, title = self._attribute_lines(part), printable(type(part).__name__)
            yield from self._section(title, lines, part, starts_open=isinstance(part, Behaviour))
        local = Matrix4x4.trs(node.local_position, node.local_rotation, node.local_scale)
        yield from self._section("Local matrix", self._matrix_lines(lambda: local))
        yield from self._section("World matrix", self._matrix_lines(lambda: node.local_to_world_matrix))

    def _section(
        self, title: str, lines: Iterable[Line], owner: Any = None, starts_open: bool = True
    ) -> Iterator[Line]:
        is_open, sheet = starts_open != (title in self._flipped), self._sheet

        def heading(line: Box) -> None:
            band = Box(line.x - 6, line.y + 2, line.width + 8, LINE - 3)
            sheet.plate(band, _BAND, 4)
            flip = partial(self._flipped.symmetric_difference_update, [title])
            sheet.spot(("section", title, id(owner)), band, "Fold or unfold", on_click=flip)
            if owner is None or next(attributes(owner), None) is not None:
                sheet.arrow(line.x + 4, line.y + LINE / 2, is_open)
            sheet.text(title, line._replace(x=line.x + 13, width=line.width - 55), WHITE)
            if owner is not None:
                self._switch(owner, "enabled", line._replace(x=line.x + line.width - 34, width=34))

        yield heading
        try:
            yield from lines if is_open else ()
        except ValueError:  # which the local values, above, are the way to mend
            yield lambda line: sheet.text("Too large to work out", line, RED)

    # What is only read

    def _readout(self, label: str, values: Iterable[float], color: Color, line: Box) -> None:
        numbers = list(values)
        self._sheet.text(label, line._replace(width=_LABEL), GREY if color is WHITE else color)
        for number, cell in zip(numbers, _cells(line, _LABEL if label else 0, len(numbers)), strict=True):
            self._sheet.text(_figure(number), cell._replace(width=cell.width - 4), color, 1)

    def _world_lines(self, node: Transform) -> Iterator[Line]:
        pose = {"position": node.position, "rotation": plain_angles(node.rotation), "scale": node.lossy_scale}
        yield from (partial(self._readout, label, values, WHITE) for label, values in pose.items())
        for label, axis, color in zip(("right", "up", "forward"), node.rotation.to_basis(), COLORS, strict=True):
            yield partial(self._readout, label, axis, Color.lerp(color, WHITE, 0.3))

    def _matrix_lines(self, matrix: Callable[[], Matrix4x4]) -> Iterator[Line]:
        for place, row in enumerate(np.asarray(matrix()).tolist()):
            yield partial(self._readout, "", row, WHITE if place < 3 else GREY)

    # What is edited

    def _local_lines(self, node: Transform) -> Iterator[Line]:
        yield partial(self._vector, node, "local_position", 0.02)
        yield partial(self._vector, node, "local_rotation", 0.5)
        yield partial(self._vector, node, "local_scale", 0.01)

    def _attribute_lines(self, owner: Any) -> Iterator[Line]:
        yield from (partial(self._attribute, owner, each) for each in attributes(owner))

    def _attribute(self, owner: Any, attribute: Attribute, line: Box) -> None:
        name, value = attribute
        if not isinstance(value, int | float):
            self._vector(owner, name, 0.5 if isinstance(value, Quaternion) else 0.02, line)
            return
        cell = _cells(line, line.width * 0.62, 1)[0]
        self._sheet.text(printable(name), line._replace(width=cell.x - line.x - _GAP), GREY)
        if isinstance(value, bool):
            self._switch(owner, name, cell)
            return
        whole = isinstance(value, int)
        tip = f"{printable(name)}: {_TYPE_OR_DRAG.lower()}{'. It is an int, so it takes whole numbers' * whole}"
        step = max(_step_for(value), 0.1 * whole)
        act = partial(self._set_number, owner, name)
        self._sheet.number((id(owner), name, whole), cell, value, act, step, tip, whole=whole)

    def _switch(self, owner: Any, name: str, box: Box) -> None:
        def flip(value: bool) -> None:
            with self._session.trying():
                self._session.editor.set(owner, name, value)

        tip = f"Switch {printable(name)} on or off"
        self._sheet.toggle((id(owner), name), box, bool(getattr(owner, name)), flip, tip)

    def _parts(self, owner: Any, name: str) -> Any:
        """Angles stay as they were typed while they still hold, or X would flip over as it passed 90."""
        value = getattr(owner, name)
        if not isinstance(value, Quaternion):
            return value
        return self._typed_angles if same(Quaternion.euler(self._typed_angles), value) else plain_angles(value)

    def _vector(self, owner: Any, name: str, step: float, line: Box) -> None:
        parts, label = list(self._parts(owner, name)), printable(name)
        if isinstance(getattr(owner, name), Quaternion) and parts != list(self._typed_angles):
            parts = [part if abs(part) >= 5e-4 else 0.0 for part in parts]  # or a body at rest would show its jitter
        shown = label.removeprefix("local_") if isinstance(owner, Transform) else label
        self._sheet.text(shown, line._replace(width=_LABEL - 2), GREY)
        for axis, cell in enumerate(_cells(line, _LABEL, len(parts))):
            act, tip = partial(self._set_part, owner, name, axis), f"{label}.{'xyz'[axis]}: {_TYPE_OR_DRAG.lower()}"
            look = {"text": "XYZ"[axis], "color": COLORS[axis]}
            self._sheet.number((id(owner), name, axis), cell, parts[axis], act, step, tip, **look)

    def _set_number(self, owner: Any, name: str, field: HudNumber) -> None:
        with self._session.trying(field.refuse):
            self._session.editor.set(owner, name, field.value)

    def _set_part(self, owner: Any, name: str, axis: int, field: HudNumber) -> None:
        def put() -> None:
            old = self._parts(owner, name)
            number = field.value
            if type(old[axis]) is int and number % 1 == 0:  # a tuple of ints may be counted with
                number = int(number)
            value = type(old)([number if place == axis else part for place, part in enumerate(old)])
            if isinstance(getattr(owner, name), Quaternion):
                self._typed_angles, value = value, Quaternion.euler(value)
            setattr(owner, name, value)

        with self._session.trying(field.refuse):
            self._session.editor.set(owner, name, action=put)
