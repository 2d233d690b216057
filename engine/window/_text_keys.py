"""pyglet's keys and text, as editing commands for the field that has the keyboard."""

from typing import Any

from pyglet.window import key

from engine.input import KeyCode
from engine.ui import Hud, hosting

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
    selection = hosting.selected_text(hud)
    if code in _PLAIN:
        hosting.edit(hud, _PLAIN[code], is_shift(modifiers))
    elif selection is None or not is_control(modifiers):
        return
    elif code in _WITH_CONTROL:
        hosting.edit(hud, _WITH_CONTROL[code])
    elif code is KeyCode.V:
        hosting.edit(hud, "insert", text=window.get_clipboard_text() or "")
    elif code in (KeyCode.C, KeyCode.X) and selection:
        window.set_clipboard_text(selection)
        if code is KeyCode.X:
            hosting.edit(hud, "delete")
