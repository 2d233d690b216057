"""The keyboard on a HUD: which field has it, and what keys do there."""

from collections.abc import Iterator
from typing import Any

from engine.internal import checks
from engine.ui._line import Line
from engine.ui.fields import Typable

_COMMANDS = {"\n": "enter", "\r": "enter", "\t": "next", "\b": "backspace", "\x1b": "cancel"}


class Typing:
    _focus: Typable | None = None
    _scene: Any

    def _walk(self) -> Iterator[Any]:
        raise NotImplementedError

    @property
    def focused(self) -> Typable | None:
        """The field that has the keyboard, if any. Meanwhile a window keeps keys from the game."""
        field = self._focus
        if field is not None:
            locked = self._scene is not None and self._scene.input.mouse_locked and self._scene.hud is self
            if locked or field._hud() is not self or not field._is_usable():
                self._drop_focus()
        return self._focus

    def type(self, text: str) -> None:
        r"""Types into the focused field, as a window does. "\n" is Enter, "\t" Tab, "\b" Backspace, "\x1b" Escape."""
        checks.text(text, "text")
        if self.focused is None:
            raise RuntimeError("no field has the keyboard; click one, or call its focus()")
        for character in text:
            self._obey(_COMMANDS.get(character, "insert"), text=character)

    def _obey(self, command: str, extend: bool = False, text: str = "") -> None:
        """`extend` is Shift."""
        field = self.focused
        if field is None or field._line is None:
            return
        line, before = field._line, field._line.text
        if command in ("enter", "next"):
            self._finish(field, line, command, extend)
            return
        if command != "insert":
            line.obey("revert" if command == "cancel" else command, extend)
        elif text := "".join(each for each in text if each >= " " and not "\x7f" <= each < "\xa0"):
            line.insert(text, field._room())
        if command == "cancel":
            self._drop_focus()
        if line.text != before:
            field._error = None
            field._typed(line.text)

    def _finish(self, field: Typable, line: Line, command: str, backwards: bool) -> None:
        field._error = None
        field._accept(line, command == "enter")
        if field._error is not None:
            line.obey("all", False)
        elif self.focused is field and field._line is line:  # unless the callback has moved the focus itself
            self._drop_focus()
            if command == "next":
                fields = [each for each in self._walk() if isinstance(each, Typable) and each._is_usable()]
                fields[(fields.index(field) + (-1 if backwards else 1)) % len(fields)].focus()

    def _give_focus(self, field: Typable | None) -> str | None:
        """The field that had it keeps a good entry. It forgets a bad one, and the reason is returned."""
        old, reason = self.focused, None
        line = None if old is None else old._line
        self._drop_focus()
        if old is not None and line is not None and old is not field:
            old._accept(line, False)
            reason, old._error = old._error, None
        if field is not None:
            self._drop_focus()
            self._focus, field._line, field._error = field, Line(field._draft()), None
        return reason

    def _drop_focus(self) -> None:
        if self._focus is not None:
            self._focus._line = self._focus._error = None
        self._focus = None
