"""The selected node's panel: its pose, its components' values, and its matrices."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

import numpy as np

from engine.animation import Animator
from engine.graphics import MeshRenderer
from engine.internal.setting_info import SettingInfo
from engine.internal.text import printable
from engine.math import Matrix4x4
from engine.resources import Color
from engine.scene import Component
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.ui.shapes import Box
from engine.window.inspector._changes import MATERIAL, POSE, Target, current, name_of
from engine.window.inspector._panels.attributes import Attribute, attributes
from engine.window.inspector._panels.rows import LABEL, Line, Row, Rows, cells
from engine.window.inspector._panels.sheet import GOLD, GREY, LINE, PAD, RED, WHITE, Sheet
from engine.window.inspector._panels.states import state_lines
from engine.window.inspector._python import plain_angles
from engine.window.inspector._session import Session
from engine.window.inspector._viewport.handles import COLORS
from engine.world import Behaviour, SceneNode

_HEAD = 36
_BAND = Color(1, 1, 1, 0.06)


def _figure(number: float) -> str:
    return f"{round(number, 3):zg}" if abs(number) < 1e4 else f"{number:.3g}"


class NodePanel:
    def __init__(self, sheet: Sheet, session: Session, copy: Callable[[], object]) -> None:
        self._sheet, self._session, self._copy = sheet, session, copy
        self.box = Box(0, 0, 0, 0)
        self.first = self._shown = 0  # the top line, and the id of the node that it was scrolled to for
        self._flipped: set[str] = set()  # sections that are not as they started, open or folded
        self._rows = Rows(sheet, session)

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
            self._rows.switch(node, "active", Box(left - 2, box.y + 7, 34, LINE))
        sheet.text(name_of(node), Box(left + indent, box.y + 7, width - 130 - indent, LINE), GOLD)
        tip = "Copy the local pose, and the settings that you edited, as a line of Python (Ctrl+C)"
        sheet.button("copy", Box(left + width - 126, box.y + 7, 126, LINE), "Copy as Python", self._copy, tip)
        for place, line in enumerate(shown):
            line(Box(left, box.y + _HEAD + place * LINE, width, LINE))
        track = Box(box.x + box.width - 11, box.y + _HEAD, 11, LINE * len(shown))
        sheet.scroll_bar("node bar", track, self.first, fitting, len(lines), partial(setattr, self, "first"))

    def _lines(self, node: Transform) -> Iterator[Line]:
        """Each draws itself when given a box, so those that are scrolled away cost nothing."""
        yield from self._section("Local", self._local_lines(node))
        if next(attributes(node), None) is not None:
            yield from self._section(printable(type(node).__name__), self._setting_lines(node, attributes(node)))
        yield from self._section("World", self._world_lines(node))
        for part in components_of(node):
            lines, title = self._setting_lines(part, attributes(part)), printable(type(part).__name__)
            if isinstance(part, Animator):
                lines = chain(state_lines(self._sheet, part), lines)
            yield from self._section(title, lines, part, starts_open=isinstance(part, Behaviour))
            if isinstance(part, MeshRenderer):
                lines = self._setting_lines(part, attributes(part.shared_material), MATERIAL)
                yield from self._section("Material", lines, part, starts_open=False, has_switch=False)
        local = Matrix4x4.trs(node.local_position, node.local_rotation, node.local_scale)
        yield from self._section("Local matrix", self._matrix_lines(lambda: local))
        yield from self._section("World matrix", self._matrix_lines(lambda: node.local_to_world_matrix))

    def _section(
        self,
        title: str,
        lines: Iterable[Line],
        owner: Component | None = None,
        *,
        starts_open: bool = True,
        has_switch: bool = True,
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
            if owner is not None and has_switch:
                self._rows.switch(owner, "enabled", line._replace(x=line.x + line.width - 34, width=34))

        yield heading
        try:
            yield from lines if is_open else ()
        except ValueError:  # which the local values, above, are the way to mend
            yield lambda line: sheet.text("Too large to work out", line, RED)

    # What is only read

    def _readout(self, label: str, values: Iterable[float], color: Color, line: Box) -> None:
        numbers = list(values)
        self._sheet.text(label, line._replace(width=LABEL), GREY if color is WHITE else color)
        for number, cell in zip(numbers, cells(line, LABEL if label else 0, len(numbers)), strict=True):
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
        for name, step in zip(POSE, (0.02, 0.5, 0.01), strict=True):
            row = Row(node, name, SettingInfo(name), current(node, name))
            yield partial(self._rows.vector, row, name.removeprefix("local_"), step)

    def _setting_lines(self, target: Target, listed: Iterable[Attribute], prefix: str = "") -> Iterator[Line]:
        for attribute in listed:
            yield from self._rows.lines(target, attribute, prefix)
