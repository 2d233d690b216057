"""What the inspector keeps from one scene to the next, and its desk works on."""

from collections.abc import Callable

from engine.transform import Transform
from engine.window.inspector._session import Settings


class Controls:
    """`copy` puts text on the clipboard."""

    def __init__(self, copy: Callable[[str], object]) -> None:
        self.paused = self._step_once = False
        self.selected: Transform | None = None
        self.settings, self.copy = Settings(), copy

    def pause(self) -> None:
        """Or resumes."""
        self.paused = not self.paused

    def step_once(self) -> None:
        self.paused = self._step_once = True
