"""A line that shows where a node has been."""

from engine.graphics.traces import Traces
from engine.internal.checks import positive
from engine.internal.settings import Setting
from engine.resources import ColorLike
from engine.resources.color import read_color
from engine.scene.component import BuiltInComponent
from engine.world import Behaviour


class Trail(BuiltInComponent, Behaviour):
    """Draws the node's path over the last so many seconds, `width` pixels wide and fading."""

    seconds = Setting(positive)
    color = Setting(read_color)
    width = Setting(positive)

    def __init__(self, seconds: float = 2, color: ColorLike = "white", width: float = 2) -> None:
        self.seconds, self.color, self.width = seconds, color, width
        self.clear()

    def clear(self) -> None:
        """Forgets the path so far."""
        self._times: list[float] = []
        self._points: list[tuple[float, ...]] = []

    def on_enable(self) -> None:
        self.clear()
        Traces.of(self.scene).members[id(self)] = self

    def on_disable(self) -> None:
        Traces.of(self.scene).members.pop(id(self), None)

    def late_update(self, dt: float) -> None:
        if dt > 0 or not self._times:
            self._times.append(self.scene.time)
            self._points.append(tuple(self.transform.position))
        while self._times[0] < self._times[-1] - self.seconds:
            del self._times[0], self._points[0]
        self.scene.debug.polyline(self._points, self.color, width=self.width, fade=True)
