"""The inspector while it is open on one scene: it lays out the panels, and hands each the mouse."""

import contextlib
import math

from engine.input import KeyCode
from engine.resources import Color
from engine.transform import Transform
from engine.transform.in_scene import scene_of
from engine.ui import hosting
from engine.ui.shapes import Box, scale_for
from engine.window.inspector._changes import is_posable, name_of
from engine.window.inspector._controls import Controls
from engine.window.inspector._literals import setting_statements
from engine.window.inspector._panels.node_panel import NodePanel
from engine.window.inspector._panels.sheet import ACCENT, GOLD, GREY, LINE, PAD, RED, WHITE, Sheet
from engine.window.inspector._panels.toolbar import lay_out_advice, lay_out_toolbar
from engine.window.inspector._panels.tree_panel import TreePanel
from engine.window.inspector._python import pose_line
from engine.window.inspector._saving import Saving
from engine.window.inspector._session import Session
from engine.window.inspector._viewport.bones import mover_of
from engine.window.inspector._viewport.viewport import Viewport
from engine.window.inspector._watch import Watch
from engine.world import Scene

_TREE_WIDTH, _NODE_WIDTH, _LEAST_VIEW = 250, 340, 260
_CLICK_SLACK = 4  # pixels that the mouse may move during a click
_UNSAVED = "There are unsaved edits. Ctrl+S saves them, and quitting again loses them"
_UNKEPT = "Edits end with the window. Ctrl+C copies a pose, and Esc again quits"


class Desk:
    def __init__(self, scene: Scene, inspector: Controls) -> None:
        self.scene, self._inspector, self._settings = scene, inspector, inspector.settings
        self.session, self.sheet = Session.of(scene), Sheet()
        self.viewport, self._watch = Viewport(self.session, self._settings), Watch.of(scene)
        self._tree = TreePanel(self.sheet, self.session, self._settings, self._select)
        self._node = NodePanel(self.sheet, self.session, self._copy)
        self._click: tuple[float, float] | None = None  # where a press began that may yet pick a node
        self._wheel = self.frame_seconds = 0.0
        self.session.outline.rebuild()
        self.lay_out()

    @property
    def selection(self) -> Transform | None:
        node = self._inspector.selected
        return node if node is not None and scene_of(node) is self.scene else None

    @property
    def is_busy(self) -> bool:
        return self.sheet.pressed is not None or self.viewport.drag is not None

    def step(self, seconds: float | None) -> None:
        if seconds is not None and not self._watch.step(seconds):
            self._abandon()
        self.viewport.carry_on()
        self.session.editor.hold()

    # Layout

    def lay_out(self) -> None:
        """A window too narrow for a panel at each side has the node's below the tree."""
        sheet, size, node = self.sheet, self.scene.screen_size, self.selection
        sheet.begin(size, min(scale_for(size), max(size[0] / 1100, 0.6)))
        self.session.outline.refresh()
        stacked = sheet.width < _TREE_WIDTH + _NODE_WIDTH + _LEAST_VIEW
        width = min(_NODE_WIDTH - 20, sheet.width) if stacked else _TREE_WIDTH
        height = max(sheet.height * 0.45, 180) if stacked and node is not None else sheet.height
        view = Box(width, 0, sheet.width - width - (0 if stacked else _NODE_WIDTH), sheet.height)
        sheet.panel(Box(0, 0, width, height))
        self._lay_out_header(width)
        self._tree.lay_out(Box(0, PAD + 2 * LINE, width, height - PAD - 2 * LINE), node)
        lay_out_toolbar(sheet, view, self.session, self._settings, self._save)
        self._node.box = Box(0, 0, 0, 0)
        if node is not None:
            below, beside = Box(0, height, width, sheet.height - height), view._replace(x=view.x + view.width)
            self._node.lay_out(below if stacked else beside._replace(width=_NODE_WIDTH), node, stacked)
        sheet.end()
        lay_out_advice(sheet, view if view.width >= 150 else view._replace(x=0, width=sheet.width), *self._advice())
        if self._tree.carried is not None:
            name, (x, y) = name_of(self._tree.carried), sheet.mouse
            label = Box(x + 12, y + 4, min(sheet.measure(name), 200) + 16, LINE)
            sheet.plate(label, ACCENT, 6)
            sheet.text(name, label.inset(5), WHITE, 0.5)

    def _lay_out_header(self, width: float) -> None:
        sheet, inspector, inside = self.sheet, self._inspector, width - 2 * PAD
        status = f"{self.frame_seconds * 1000:.1f} ms a frame    time {self.scene.time:.2f}"
        sheet.text(status, Box(PAD, PAD - 6, inside, LINE), GOLD)
        half = Box(PAD, PAD + LINE - 3, inside / 2 - 2, LINE - 1)
        text = "F2 resume" if inspector.paused else "F2 pause"
        sheet.button("pause", half, text, inspector.pause, "Stop or restart the scene's time", inspector.paused)
        sheet.button("step", half._replace(x=PAD + inside / 2 + 2), "F3 step", inspector.step_once, "Run one frame")

    def _advice(self) -> tuple[str, Color]:
        field, (notice, refused) = self.sheet.hud.focused, self.session.notice
        if field is not None and field.error is not None:
            return f"{field.error}. Esc leaves it as it was", RED
        if notice:
            return notice, RED if refused else WHITE
        if field is not None:
            return "Enter accepts, Tab moves on, and Esc cancels", GREY
        if self.selection is None:
            return self.sheet.tip or "Click a row, or something in the scene. F1 closes the inspector", GREY
        if not self.sheet.tip and (mover := mover_of(self.selection)) is not self.selection:
            return f"Bones place this mesh, so its own pose does nothing. Move {name_of(mover)}, or a bone", GREY
        if not self.sheet.tip and not self._shows(self.selection):
            can_centre = self.viewport.can_centre(self.selection)
            return "Its handles are out of sight. F9 brings them to the middle" if can_centre else "", GREY
        return self.sheet.tip or f"Drag a handle to {self._settings.tool} it. Ctrl snaps, and Esc cancels", GREY

    def _shows(self, node: Transform) -> bool:
        with contextlib.suppress(ValueError):
            x, y, depth = self.scene.camera.world_to_screen_point(node.position)
            return depth > 0 and Box(0, 0, *self.scene.screen_size).holds(x, y) and not self.sheet.covers(x, y)
        return False

    # The mouse

    def move(self, x: float, y: float) -> bool:
        """Says whether the panels need drawing again."""
        hovered = self.sheet.hovered
        self.viewport.move(x, y)
        if self.viewport.drag is None:
            self.sheet.move(x, y)
        if self._click is not None and math.dist(self._click, (x, y)) > _CLICK_SLACK:
            self._click = None
        if self.sheet.hovered not in (None, hovered) and self.session.notice[0] not in (_UNSAVED, _UNKEPT):
            self.session.hurry_notice()
        return self.sheet.hovered is not hovered

    def press(self) -> bool:
        self.let_go()
        x, y = self.viewport.mouse
        self.session.say("")
        if (reason := self.sheet.press()) is not None:
            self.session.say(f"{reason}, so it is as it was", refused=True)
        self.session.editor.finish()
        if self.sheet.covers(x, y) or (self._can_be_posed() and self.viewport.grab(self.selection)):
            return True
        self._click = x, y
        return False

    def release(self) -> None:
        self.viewport.carry_on()
        self.viewport.drag = None
        self.sheet.release()
        if self._click is not None:
            self._click, self._inspector.selected = None, self.viewport.pick()
            if self.selection is not None:
                self.session.outline.reveal(self.selection)
        self.settle()

    def scroll(self, clicks: float) -> None:
        self._wheel -= 3 * clicks  # a touchpad sends small fractions
        rows, self._wheel = int(self._wheel), math.fmod(self._wheel, 1)
        if self._node.box.holds(*self.sheet.mouse):
            self._node.first += rows
        elif self.sheet.mouse[0] < self._tree.box.width:
            self.session.outline.scroll(rows)

    def settle(self) -> None:
        """Closes the edit in hand. The layout is redone at once, since more events may come before a frame does."""
        if not self.is_busy:
            self.session.editor.finish()
        self.lay_out()

    def let_go(self) -> None:
        self.viewport.carry_on()
        self._abandon()
        self.session.editor.finish()

    def leave_field(self) -> None:
        hosting.unfocus(self.sheet.hud)
        self.session.editor.finish()

    def cancel(self) -> bool:
        """Puts back what is being dragged, and says whether anything was."""
        busy = self.is_busy
        self._abandon()
        self.session.editor.cancel()
        if busy:
            self.session.say("")
        return busy

    def _abandon(self) -> None:
        self.viewport.drag = self._tree.carried = self._click = None
        self.sheet.release(cut_short=True)

    def _can_be_posed(self) -> bool:
        return self.selection is not None and is_posable(self.selection)

    # Commands

    def shortcut(self, key: KeyCode, shift: bool) -> None:
        """A key with Ctrl. They wait while something is being dragged."""
        if self.is_busy:
            return
        self.leave_field()
        if key is KeyCode.Y or (key is KeyCode.Z and shift):
            self.session.redo()
        elif key is KeyCode.Z:
            self.session.undo()
        elif key is KeyCode.C:
            self._copy()
        elif key is KeyCode.S:
            self._save()
        elif key is KeyCode.F:
            self.sheet.widgets["filter"].focus()

    def _select(self, node: Transform) -> None:
        self._inspector.selected = node

    def _copy(self) -> None:
        if self.selection is None:
            self.session.say("Select a node to copy its pose", refused=True)
        else:
            node, edits = self.selection, self.session.editor.done
            line = "; ".join([pose_line(self.scene, node, edits), *setting_statements(node, edits)])
            self._inspector.copy(line)
            print(line, flush=True)  # on X11 the clipboard is lost when the window closes
            self.session.say(f"Copied: {line}")

    def _save(self) -> None:
        saving = Saving.existing(self.scene)
        if saving is None:
            self.session.say(
                "Only a file that `pivot3d view` opened can be saved. Ctrl+C copies a pose for your code", refused=True
            )
            return
        with self.session.trying():
            self.session.say(saving.save(self.session.editor.done))
            print(self.session.notice[0].encode("ascii", "backslashreplace").decode(), flush=True)

    @staticmethod
    def must_warn(scene: Scene, may_be_a_slip: bool) -> bool:
        """Whether quitting would lose edits that could be saved, or by a slip any, unless that has just been said."""
        saving, session = Saving.existing(scene), Session.existing(scene)
        if session is None or session.notice[0] in (_UNSAVED, _UNKEPT):
            return False
        at_risk = (
            bool(session.editor.done) and may_be_a_slip if saving is None else saving.is_behind(session.editor.done)
        )
        if at_risk:
            session.say(_UNKEPT if saving is None else _UNSAVED, refused=True)
        return at_risk
