"""Seeing how a running scene takes an edit."""

import traceback

from engine.internal.text import printable
from engine.scene import System
from engine.window.inspector._changes import PLACE, is_gone, name_of, node_of, read, same
from engine.window.inspector._editor import Edit
from engine.window.inspector._session import Session
from engine.world import Scene

_STEPS = 8  # enough for a fixed step to have run, at any usual frame rate


class Watch(System):
    """An error in the first steps after an edit is taken to be its fault. If it is not, it will come again."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._session = Session.of(scene)
        self._editor = self._session.editor
        self._steps_left = 0
        self._suspects: list[Edit] = []  # several, if they were made while it was paused

    def step(self, dt: float) -> bool:
        """Steps the scene, and says whether every edit still stands."""
        editor, fresh = self._editor, self._editor.take_fresh()
        if fresh:
            self._suspects, self._steps_left = self._suspects + fresh, _STEPS
        try:
            self.scene.step(dt)
        except Exception as error:
            if not (editor.is_open or self._is_latest(self._suspects)):
                raise
            traceback.print_exc()
            self._take_back(error)
            return False
        self._steps_left -= 1
        if self._steps_left <= 0:
            self._suspects = []
        if self._is_latest(fresh) and not editor.is_open:
            self._mention_overwriting(editor.done[-1])
        return True

    def _is_latest(self, edits: list[Edit]) -> bool:
        return bool(self._editor.done) and any(edit is self._editor.done[-1] for edit in edits)

    def _take_back(self, error: Exception) -> None:
        self._steps_left = _STEPS
        with self._session.trying():
            if self._editor.is_open:
                self._editor.cancel()
            else:
                self._editor.undo()
        reason = printable(f"{type(error).__name__}: {error}")
        self._session.say(f"The edit was undone, since the scene raised {reason}", refused=True)

    def _mention_overwriting(self, edit: Edit) -> None:
        if any(each.name == PLACE for each in edit.changes):  # a drop holds, and has said what it did
            return
        for target, name, _, after in edit.changes:
            if not is_gone(target) and not same(read(target, name), after):
                self._session.say(f"The scene goes on changing this value of {name_of(node_of(target))}. F2 pauses it")
