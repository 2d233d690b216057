"""The buttons over the scene, and the line of advice below it."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from engine.internal.text import printable
from engine.resources import Color
from engine.ui import HudNumber
from engine.ui.shapes import Box
from engine.window.inspector._panels.sheet import BACK, LINE, Sheet
from engine.window.inspector._saving import Saving
from engine.window.inspector._session import Session, Settings

_EDGE, _GAP, _APART, _STEP_WIDTH = 6, 3, 10, 48
_TOOL_TIPS = {
    "move": "Move along an arrow, or in a square's plane (F4)",
    "rotate": "Turn about a ring's axis (F5)",
    "scale": "Stretch along an arm, or evenly from the middle (F6)",
}
_AXES_TIP = "Whether the handles follow the node's axes or the world's (F7). Scaling is always local"
_SNAP_TIP = "Drag handles in steps (F8). Holding Ctrl does the opposite"


class _Button(NamedTuple):
    key: str
    text: str
    act: Callable[[], object]
    tip: str
    lit: bool = False
    enabled: bool = True


def _groups(session: Session, settings: Settings, save: Callable[[], object]) -> list[list[_Button | None]]:
    """None stands for the field that holds the snapping step."""

    def switch(name: str, text: str, tip: str) -> _Button:
        return _Button(
            name, text, lambda: setattr(settings, name, not getattr(settings, name)), tip, getattr(settings, name)
        )

    def choice(tool: str) -> _Button:
        return _Button(
            tool, tool.title(), partial(setattr, settings, "tool", tool), _TOOL_TIPS[tool], settings.tool == tool
        )

    editor, scales, saving = session.editor, settings.tool == "scale", Saving.existing(session.scene)
    axes = switch("local", "Local" if settings.local or scales else "World", _AXES_TIP)
    last, following = (f" the {edits[-1].label}" if edits else "" for edits in (editor.done, editor.undone))
    history: list[_Button | None] = [
        _Button("undo", "Undo", session.undo, f"Undo{last} (Ctrl+Z)", enabled=bool(editor.done)),
        _Button("redo", "Redo", session.redo, f"Redo{following} (Ctrl+Y)", enabled=bool(editor.undone)),
    ]
    if saving is not None:
        tip = f"Save a copy as glTF (Ctrl+S). {printable(saving.source.name)} is left as it is"
        history.append(_Button("save", "Save", save, tip, saving.is_behind(editor.done)))
    colliders = switch("colliders", "Colliders", "Draw solid colliders in green, and triggers in amber")
    return [
        [choice(tool) for tool in _TOOL_TIPS],
        [axes._replace(lit=False, enabled=not scales), switch("snap", "Snap", _SNAP_TIP), None],
        [colliders, switch("bones", "Bones", "Draw rigs' bones. Click a joint to select it")],
        history,
    ]


def _set_step(session: Session, settings: Settings, tool: str, field: HudNumber) -> None:
    if 1e-9 <= field.value <= 1e9:
        settings.steps[tool] = field.value
    else:
        field.refuse("The step must be from 1e-9 to 1e9")


def lay_out_toolbar(sheet: Sheet, room: Box, session: Session, settings: Settings, save: Callable[[], object]) -> None:
    """Groups wrap on to more lines in a narrow window, and break up in a very narrow one."""

    def width_of(button: _Button | None) -> float:
        return _STEP_WIDTH if button is None else sheet.measure("World" if button.key == "local" else button.text) + 14

    widest, x, y = room.width - 4 * _EDGE, 0.0, 0.0
    placed: list[tuple[Any, Box]] = []
    for group in _groups(session, settings, save):
        for place, button in enumerate(group):
            needed = width_of(button) if place else sum(width_of(each) + _GAP for each in group) - _GAP
            if x and x + needed > widest:
                x, y = 0, y + LINE + _EDGE
            placed.append((button, Box(x, y, width_of(button), LINE + 2)))
            x += width_of(button) + _GAP
        x += _APART - _GAP
    width = max(box.x + box.width for _, box in placed)
    if width > widest:
        return
    left, top = room.x + (room.width - width) / 2, room.y + 2 * _EDGE
    sheet.panel(Box(left, top, width, y + LINE + 2).inset(-_EDGE), 9)
    for button, box in placed:
        box = box._replace(x=left + box.x, y=top + box.y)
        if button is None:
            step, act = settings.steps[settings.tool], partial(_set_step, session, settings, settings.tool)
            sheet.number(
                ("step", settings.tool),
                box,
                step,
                act,
                0.25 if settings.tool == "rotate" else 0.01,
                "The step that this tool snaps to",
            )
        else:
            sheet.button(button.key, box, button.text, button.act, button.tip, button.lit).enabled = button.enabled


def lay_out_advice(sheet: Sheet, room: Box, words: str, color: Color) -> None:
    """Wrapped to at most five lines. Clicks pass through it."""
    if not words:
        return
    widest, lines = room.width - 6 * _EDGE, [""]
    for word in words[:600].split(" "):
        if lines[-1] and sheet.measure(f"{lines[-1]} {word}") > widest:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    lines = lines[:5]
    width = min(max(map(sheet.measure, lines)) + 4, widest + 4)
    box = Box(room.x + (room.width - width) / 2, room.y + room.height - 2 * _EDGE - 19 * len(lines), width, 19)
    sheet.plate(Box(box.x - 10, box.y - 4, width + 20, 19 * len(lines) + 8), BACK, 8)
    for place, line in enumerate(lines):
        sheet.text(line, box._replace(y=box.y + 19 * place), color, 0.5)
