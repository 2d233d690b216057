"""What the inspector knows about one scene, and its parts share."""

import contextlib
import time
from collections.abc import Callable, Iterator

from engine.scene import System
from engine.scene.core import root_of
from engine.window.inspector._changes import Refusal
from engine.window.inspector._editor import Editor
from engine.window.inspector._outline import Outline
from engine.world import Scene

_NOTICE_SECONDS = 8


class Settings:
    """The toolbar's choices, which outlast a scene."""

    def __init__(self) -> None:
        self.tool = "move"
        self.local = self.keep_world_pose = True
        self.snap = self.colliders = self.bones = False
        self.steps = {"move": 0.25, "rotate": 15.0, "scale": 0.1}


class Session(System):
    """It is kept by the scene, so the history lasts as long as that does."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.editor, self.outline = Editor(), Outline(root_of(scene))
        self._notice, self._until = ("", False), 0.0

    @property
    def notice(self) -> tuple[str, bool]:
        """The latest message, and whether it is a refusal."""
        return self._notice if time.monotonic() < self._until else ("", False)

    def say(self, message: str, refused: bool = False) -> None:
        self._notice, self._until = (message, refused), time.monotonic() + _NOTICE_SECONDS

    def hurry_notice(self) -> None:
        """Makes way for a tip, once there has been time to see it."""
        self._until = min(self._until, time.monotonic() + 1.5)

    @contextlib.contextmanager
    def trying(self, on_refusal: Callable[[str], object] = lambda reason: None) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.say(str(refusal), refused=True)
            on_refusal(str(refusal))

    def undo(self) -> None:
        with self.trying():
            self.say(f"Undid the {self.editor.undo()}")
        self.outline.rebuild()

    def redo(self) -> None:
        with self.trying():
            self.say(f"Redid the {self.editor.redo()}")
        self.outline.rebuild()
