"""The bar with which a viewer drives a timeline. Only a window draws it, so it is in no picture or recording."""

from collections.abc import Iterable, Iterator, Mapping

from engine.resources import Color
from engine.ui._style import ACCENT, GROOVE, WHITE, faded
from engine.ui.controls import Control
from engine.ui.fonts import shortened, whole_size
from engine.ui.item import HudItem
from engine.ui.shapes import Box, Plate, Shape, Text

_PLATE = Color(0.05, 0.06, 0.1, 0.78)
_ABOVE_HELP, _HEIGHT, _GAP = 36, 44, 8
_BUTTON, _CLOCK = 52, 128  # the widths at its two ends
_SNAP = 5  # a mark this near the mouse is taken


def clearance(items: Iterable[HudItem]) -> float:
    """How far up from the HUD's margin the window's line of keys, and these items' bars, reach."""
    return _ABOVE_HELP + (_HEIGHT + _GAP) * sum(isinstance(item, HudScrubBar) for item in items)


class HudScrubBar(Control):
    """It knows no timeline. Its owner tells it what to show, and asks it what the mouse did."""

    __slots__ = ("_time", "_duration", "_marks", "_playing", "_on_button", "_clicked", "_dragged_to")

    def __init__(self) -> None:
        super().__init__()
        self.color, self.size, self.width, self.height = ACCENT, 15, None, _HEIGHT
        self._time = self._duration = 0.0
        self._marks: Mapping[str, float] = {}
        self._playing = self._on_button = self._clicked = False
        self._dragged_to: float | None = None

    def show(self, time: float, duration: float, marks: Mapping[str, float], playing: bool) -> None:
        self._time, self._duration, self._marks, self._playing = time, duration, marks, playing
        items = self._hud().items
        self.anchor, self.offset = "bottom", (0, clearance(items[: items.index(self)]))

    @property
    def is_scrubbing(self) -> bool:
        return self._pressed and not self._on_button

    def take_requests(self) -> tuple[bool, float | None]:
        """Whether its button has been clicked, and the time that it has been dragged to, since it was last asked."""
        requests, self._clicked, self._dragged_to = (self._clicked, self._dragged_to), False, None
        return requests

    def _natural(self, scale: float) -> tuple[float, float]:
        return max(self._hud()._room()[0].width, 1), _HEIGHT * scale

    def _track(self, box: Box, scale: float) -> tuple[float, float]:
        """Where it starts, and its length."""
        return box.x + _BUTTON * scale, max(box.width - (_BUTTON + _CLOCK) * scale, 1)

    def _grab(self, x: float, box: Box, scale: float) -> None:
        self._on_button = x < box.x + (_BUTTON - 12) * scale

    def _drag(self, x: float, box: Box, scale: float) -> None:
        if not self._on_button:
            left, length = self._track(box, scale)
            time = min(max((x - left) / length, 0.0), 1.0) * self._duration
            mark = min(self._marks.values(), key=lambda mark: abs(mark - time), default=time)
            snaps = 0 < time < self._duration and abs(mark - time) * length <= _SNAP * scale * self._duration
            self._dragged_to = mark if snaps else time

    def _click(self) -> None:
        self._clicked = self._on_button

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        return iter(())

    def _window_shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        (left, length), y, size, font = self._track(box, scale), box.y + 15 * scale, self.size * scale, self._face()

        def x_of(time: float) -> float:
            return left + length * time / (self._duration or 1)

        yield Plate(box, _PLATE, 12 * scale, rim=0.1)
        yield from self._icon(*box._replace(width=(_BUTTON - 6) * scale).at(0.5, 0.5), scale)
        track = Box(left, y - 3 * scale, length, 6 * scale)
        yield Plate(track, self._lit(GROOVE), 3 * scale)
        yield Plate(track._replace(width=x_of(self._time) - left), self._lit(self.color), 3 * scale)
        places = [x_of(time) for time in self._marks.values()]
        for name, x, following in zip(self._marks, places, [*places[1:], left + length], strict=False):
            yield Plate(Box(x - scale, y - 6 * scale, 2 * scale, 12 * scale), faded(WHITE, 0.8), 0)
            if (room := round(following - x - 6 * scale)) > 2 * size:
                label = shortened(" ".join(name.split()), room, whole_size(0.85 * size), font)
                yield Text(label, x - 2 * scale, y + 17 * scale, 0.85 * size, faded(WHITE, 0.8), (0, 0.5), font, False)
        yield from self._knob(Box(x_of(self._time), y, 0, 0).inset(-round(8 * scale)), scale)
        clock, (right, middle) = f"{self._time:.1f} / {self._duration:.1f}", box.at(1, 0.5)
        yield Text(clock, right - 12 * scale, middle, size, WHITE, (1, 0.5), font, False)

    def _icon(self, x: float, y: float, scale: float) -> Iterator[Shape]:
        """Two bars, or a triangle of thin strips, since not every font has these signs."""
        half = max(round(8 * scale), 2)
        if self._playing:
            for side in (-0.8, 0.2):
                yield Plate(Box(x + side * half, y - half, round(0.6 * half), 2 * half), WHITE, 0)
        else:
            for column in range(count := round(1.75 * half)):
                reach = half * (1 - column / count)
                yield Plate(Box(round(x - 0.7 * half) + column, round(y) - reach, 1, 2 * reach), WHITE, 0)
