"""A text field for the engine's own tools."""

from collections.abc import Callable

from engine.ui._line import Line
from engine.ui.fields import Typable
from engine.ui.shapes import Box


class Entry(Typable):
    """It shows `value`, and offers what is typed once, on Enter or on moving on, as a number field does."""

    __slots__ = ("value", "hint", "on_entry")

    def __init__(self, on_entry: Callable[["Entry", str], object]) -> None:
        super().__init__()
        self.value = self.hint = ""
        self.on_entry = on_entry

    def _shown(self) -> str:
        return self.value

    def _hint(self) -> str:
        return self.hint

    def _accept(self, line: Line, entered: bool) -> None:
        if line.touched:  # or merely visiting it would round the value
            self.on_entry(self, line.text)

    def _grab(self, x: float, box: Box, scale: float) -> None:
        if self.focused:
            self._place_caret(x, box, scale, extend=False)
        else:
            self.focus()
