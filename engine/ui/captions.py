"""A timeline's captions, at the foot of the picture."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.resources import Color
from engine.ui._style import faded
from engine.ui.fonts import LONGEST, advance, whole_size
from engine.ui.item import Lettered
from engine.ui.scrub_bar import clearance
from engine.ui.shapes import Box, Plate, Shape, Text

_PLATE = Color(0.05, 0.06, 0.1, 0.78)
_SIZE, _WIDEST, _SMALLEST = 28, 1000, 8
_LINE, _PADDING, _GAP = 1.35, 0.4, 0.25  # in letter heights


class _Layout(NamedTuple):
    size: int
    blocks: tuple[tuple[str, ...], ...]  # each caption's lines

    def height_of(self, lines: Sequence[str]) -> float:
        return self.size * (len(lines) * _LINE + 2 * _PADDING)

    @property
    def height(self) -> float:
        return sum(map(self.height_of, self.blocks)) + self.size * _GAP * (len(self.blocks) - 1)


def _fitting(word: str, width: float, size: int, font: str | None) -> int:
    """How many of its letters fit. One always does."""
    counts = range(1, min(len(word), int(width) + 1) + 1)
    return max(bisect_right(counts, width, key=lambda count: advance(word[:count], size, font)), 1)


def _wrapped(text: str, width: float, size: int, font: str | None) -> Iterator[str]:
    """A word that is wider than a line is broken, as is writing that has no spaces."""
    for paragraph in (text if len(text) <= LONGEST else f"{text[:LONGEST]}...").strip().splitlines():
        line = ""
        for word in paragraph.expandtabs(4).split(" "):
            if line and advance(f"{line} {word}", size, font) <= width:
                line = f"{line} {word}"
                continue
            if line:
                yield line.rstrip()
            line = word
            while len(line) > 1 and advance(line, size, font) > width:
                count = _fitting(line, width, size, font)
                yield line[:count]
                line = line[count:]
        yield line


@lru_cache(maxsize=32)
def _lay_out(texts: tuple[str, ...], width: float, height: float, size: int, font: str | None) -> _Layout:
    """Letters shrink until all of it fits. What does not fit even then is cut, and ends in dots."""
    while True:
        room = max(width - 4 * _PADDING * size, 1)
        layout = _Layout(size, tuple(tuple(_wrapped(text, room, size, font)) for text in texts))
        if layout.height <= height or size <= _SMALLEST:
            break
        size = max(int(size * 0.85), _SMALLEST)
    if layout.height <= height:
        return layout
    count = int((height / size - 2 * _PADDING) / _LINE)
    lines = [line for block in layout.blocks for line in block][: max(count, 0)]
    return _Layout(size, ((*lines[:-1], f"{lines[-1][:-3]}..."),) if lines else ())


class HudCaptions(Lettered):
    """It places itself, clear of the window's line of keys and of any scrub bar."""

    __slots__ = ("_captions",)

    def __init__(self) -> None:
        super().__init__()
        self.size = _SIZE
        self._captions: Sequence[tuple[str, float]] = ()

    def show(self, captions: Sequence[tuple[str, float]]) -> None:
        """Each is its text and its opacity."""
        self._captions, self.text = captions, "\n".join(text for text, _ in captions)

    def _natural(self, scale: float) -> tuple[float, float]:
        return 0, 0

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        room, font = self._hud()._room()[0], self._face()
        lift = min(clearance(self._hud().items) * scale, room.height / 4)
        texts, width = tuple(text for text, _ in self._captions), min(room.width, _WIDEST * scale)
        layout = _lay_out(texts, width, room.height - lift, whole_size(self.size * scale), font)
        size, middle, top = layout.size, room.at(0.5, 0)[0], room.y + lift + layout.height
        for lines, (_, opacity) in zip(layout.blocks, self._captions, strict=False):
            wide, tall = max(advance(line, size, font) for line in lines) + 4 * _PADDING * size, layout.height_of(lines)
            yield Plate(Box(middle - wide / 2, top - tall, wide, tall), faded(_PLATE, opacity), _PADDING * size)
            for row, line in enumerate(lines):
                y = top - size * (_PADDING + (row + 0.5) * _LINE)
                yield Text(line, middle, y, size, faded(self.color, opacity), (0.5, 0.5), font, False)
            top -= tall + _GAP * size
