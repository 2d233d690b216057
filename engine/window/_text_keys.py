"""pyglet's keys and text, as editing commands for the field that has the keyboard."""

from typing import Any

from pyglet.window import key

from engine.input import KeyCode
from engine.ui import Hud

MOTIONS = {
    **{key.MOTION_LEFT: "left", key.MOTION_RIGHT: "right"},
    **{key.MOTION_BACKSPACE: "backspace", key.MOTION_DELETE: "delete"},
    **dict.fromkeys((key.MOTION_BEGINNING_OF_LINE, key.MOTION_BEGINNING_OF_FILE, key.MOTION_PREVIOUS_WORD), "home"),
    **dict.fromkeys((key.MOTION_END_OF_LINE, key.MOTION_END_OF_FILE, key.MOTION_NEXT_WORD), "end"),
}
_PLAIN = {KeyCode.RETURN: "enter", KeyCode.TAB: "next", KeyCode.ESCAPE: "cancel"}
_WITH_CONTROL = {KeyCode.A: "all", KeyCode.Z: "revert"}


def is_control(modifiers: int) -> bool:
    """Ctrl, or a Mac's Command. Windows reports AltGr, which types letters, as Ctrl with Alt."""
    return bool(modifiers & (key.MOD_CTRL | key.MOD_ACCEL)) and not modifiers & key.MOD_ALT


def is_shift(modifiers: int) -> bool:
    return bool(modifiers & key.MOD_SHIFT)


def press_in_field(hud: Hud, window: Any, code: KeyCode | None, modifiers: int) -> None:
    """Letters and arrows come by other events, which repeat while the key is held."""
    line = None if hud.focused is None else hud.focused._line
    if code in _PLAIN:
        hud._obey(_PLAIN[code], is_shift(modifiers))
    elif line is None or not is_control(modifiers):
        return
    elif code in _WITH_CONTROL:
        hud._obey(_WITH_CONTROL[code])
    elif code is KeyCode.V:
        hud._obey("insert", text=window.get_clipboard_text() or "")
    elif code in (KeyCode.C, KeyCode.X) and line.selection:
        window.set_clipboard_text(line.selection)
        if code is KeyCode.X:
            hud._obey("delete")
