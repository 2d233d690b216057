"""Seeing how a running scene takes an edit."""

import traceback

from engine.internal.text import printable
from engine.window.inspector._changes import PLACE, is_gone, name_of, node_of, read, same
from engine.window.inspector._editor import Edit
from engine.window.inspector._session import Session

_STEPS = 8  # enough for a fixed step to have run, at any usual frame rate


class Watch:
    """An error in the first steps after an edit is taken to be its fault. If it is not, it will come again."""

    def __init__(self, session: Session) -> None:
        self._session, self._editor = session, session.editor
        self._seen = self._editor.made
        self._latest: Edit | None = None
        self._steps_left = 0

    def step(self, dt: float) -> bool:
        """Steps the scene, and says whether the edit in hand still stands."""
        editor = self._editor
        if editor.made != self._seen:
            self._seen, self._steps_left = editor.made, _STEPS
            self._latest = editor.done[-1] if editor.done else None
        recent = self._steps_left > 0 and bool(editor.done) and editor.done[-1] is self._latest
        self._steps_left -= 1
        try:
            self._session.scene.step(dt)
        except Exception as error:
            if not (editor.is_open or recent):
                raise
            traceback.print_exc()
            self._take_back(error)
            return False
        if recent and self._steps_left == _STEPS - 1 and not editor.is_open:
            self._mention_overwriting(editor.done[-1])
        return True

    def _take_back(self, error: Exception) -> None:
        session, self._steps_left = self._session, 0
        with session.trying():
            if self._editor.is_open:
                self._editor.cancel()
            else:
                self._editor.undo()
                self._editor.undone.pop()
        session.say(printable(f"Taken back, since the scene raised {type(error).__name__}: {error}"), refused=True)

    def _mention_overwriting(self, edit: Edit) -> None:
        for target, name, _, after in edit.changes:
            if name != PLACE and not is_gone(target) and not same(read(target, name), after):
                self._session.say(f"The scene goes on changing this value of {name_of(node_of(target))}. F2 pauses it")
