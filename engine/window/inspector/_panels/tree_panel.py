"""The hierarchy's panel: selecting, folding, filtering, and dragging a row to a new parent."""

import math
from collections.abc import Callable
from functools import partial

from engine.internal.text import printable
from engine.resources import Color
from engine.transform import Transform
from engine.transform.in_scene import is_active, scene_of
from engine.ui.shapes import Box
from engine.window.inspector._changes import Refusal, name_of
from engine.window.inspector._outline import Row
from engine.window.inspector._panels.sheet import ACCENT, GOLD, GREY, LINE, PAD, PLAIN, WHITE, Sheet
from engine.window.inspector._saving import Saving
from engine.window.inspector._session import Session, Settings

_INDENT, _MOST_INDENT, _DEEPEST, _FOOT, _SLACK = 14, 84, 16, 32, 7
_TARGET, _DIM = Color(1, 0.82, 0.35, 0.3), Color(0.45, 0.48, 0.55)


class TreePanel:
    def __init__(self, sheet: Sheet, session: Session, settings: Settings, select: Callable[[Transform], None]) -> None:
        self._sheet, self._session, self._settings, self._select = sheet, session, settings, select
        self._outline = session.outline
        self.box = self._list = Box(0, 0, 0, 0)
        self._shown: list[Row] = []
        self.carried: Transform | None = None

    def lay_out(self, box: Box, selected: Transform | None) -> None:
        """The box starts at the filter's line."""
        sheet, outline, self.box = self._sheet, self._outline, box
        line = Box(PAD, box.y + 1, box.width - 2 * PAD - 62, LINE - 3)
        sheet.field("filter", line, outline.filter, outline.set_filter, "Filter by name", "Filter by name (Ctrl+F)")
        folds = "Fold" if any(row.depth for row in outline.rows[:5000]) else "Unfold"
        button = line._replace(x=box.width - PAD - 58, width=58)
        sheet.button("fold all", button, folds, outline.fold_all, f"{folds} every branch").enabled = not outline.filter

        self._list = Box(0, box.y + LINE, box.width, box.height - LINE - _FOOT)
        outline.room = max(int(self._list.height // LINE), 1)
        outline.scroll(self._creep())
        self._shown = outline.rows[outline.first : outline.first + outline.room]
        depths = [row.depth for row in self._shown] or [0]
        shallowest = min(min(depths), max(max(depths) - _DEEPEST, 0))  # a deep branch slides left to be read
        indent = min(_INDENT, _MOST_INDENT / min(max(max(depths) - shallowest, 1), _DEEPEST))  # and closes up
        for place, row in enumerate(self._shown):
            line = Box(0, self._list.y + place * LINE, box.width, LINE)
            self._lay_out_row(row, line, indent * min(row.depth - shallowest, _DEEPEST), selected)
        if not self._shown:
            sheet.text("No name matches", Box(PAD, self._list.y, box.width - PAD, LINE), GREY)
        track = self._list._replace(x=box.width - 12, width=12)
        sheet.scroll_bar("tree bar", track, outline.first, outline.room, len(outline.rows), self._scroll_to)
        self._lay_out_foot(Box(0, box.y + box.height - _FOOT, box.width, _FOOT))

    def _scroll_to(self, first: int) -> None:
        self._outline.scroll(first - self._outline.first)

    def _creep(self) -> int:
        """A row that is carried to either end of the list scrolls it."""
        x, y = self._sheet.mouse
        if self.carried is None or x > self.box.width:
            return 0
        return -1 if y < self._list.y + 4 else int(0 < self._list.y + self._list.height - y < LINE / 2)

    def _lay_out_row(self, row: Row, line: Box, indent: float, selected: Transform | None) -> None:
        sheet, node, left = self._sheet, row.node, PAD + round(indent)
        if scene_of(node) is not self._session.scene:
            return
        name, label = printable(node.name[:100]), Box(left + 14, line.y, line.width - left - 28, LINE)
        tip = "Click to select. Drag on to another row to make it that one's child"
        if line.holds(*sheet.mouse) and sheet.measure(name) > label.width - 4:
            tip = f"{name}. {tip}"
        select, carry = partial(self._select, node), partial(self._carry, node)
        sheet.spot(("row", id(node)), line, tip, on_click=select, on_drag=carry, on_drop=self._drop)
        if node is selected:
            sheet.plate(line, ACCENT)
        if self.carried is not None and line.holds(*sheet.mouse) and node is not self.carried:
            sheet.plate(line, _TARGET)
        if node.child_count and not self._outline.filter.strip():
            arrow = Box(left - 6, line.y, 20, LINE)
            sheet.spot(("fold", id(node)), arrow, "Fold or unfold", on_click=partial(self._outline.fold, node))
            sheet.arrow(*arrow.at(0.5, 0.5), not self._outline.is_folded(node))
        color = WHITE if node is selected or (row.matches and is_active(node)) else _DIM
        sheet.text(name, label, color)

    def _lay_out_foot(self, foot: Box) -> None:
        sheet, inside = self._sheet, foot._replace(x=PAD, width=foot.width - 2 * PAD)
        sheet.plate(foot._replace(height=1), PLAIN)
        if self.carried is not None:
            sheet.plate(foot, _TARGET if foot.holds(*sheet.mouse) else PLAIN)
            sheet.text("Drop here for the top level", inside, GOLD, 0.5)
        else:
            tip = "Whether a row that is dragged to a new parent keeps its world pose, or its local values"
            keep = partial(setattr, self._settings, "keep_world_pose")
            sheet.toggle("keep", inside, self._settings.keep_world_pose, keep, tip).text = "Drop keeps world pose"

    def _carry(self, node: Transform) -> None:
        if math.dist(self._sheet.mouse, self._sheet.pressed_at) > _SLACK:
            self.carried = node

    def _drop(self) -> None:
        node, self.carried = self.carried, None
        x, y = self._sheet.mouse
        if not node or scene_of(node) is not self._session.scene or not self.box.holds(x, y) or y < self._list.y:
            return
        place = int((y - self._list.y) // LINE)
        parent = self._shown[place].node if place < len(self._shown) else None
        if parent is not node:
            with self._session.trying():
                self._reparent(node, parent)

    def _reparent(self, node: Transform, parent: Transform | None) -> None:
        saving = Saving.existing(self._session.scene)
        model = None if saving is None else saving.model
        if model and node is not model and node.is_child_of(model):
            parent = model if parent is None else parent
            if parent and not parent.is_child_of(model):
                raise Refusal(f"{name_of(node)} must stay in {name_of(model)}, or it would not be saved")
        if parent is not node.parent:
            sheared = self._session.editor.reparent(node, parent, self._settings.keep_world_pose)
            where = "at the top level" if parent is None else f"a child of {name_of(parent)}"
            lost = ". Its shape changed, since local values can neither hold nor cancel shear" if sheared else ""
            self._session.say(f"{name_of(node)} is now {where}{lost}")
            self._select(node)
            self._outline.reveal(node)
