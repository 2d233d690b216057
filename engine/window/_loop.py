"""pyglet's event loop, made to behave alike on every platform."""

import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

import pyglet


class Loop:
    """On some Macs, and on Windows while a window is dragged, our code is called back from C, which swallows
    whatever it raises. So that is caught here, and raised again once the loop is left."""

    def __init__(self, window: Any, platform: str = sys.platform) -> None:
        self._window, self._platform = window, platform
        self._failure: BaseException | None = None
        self._stopped = False
        window.draw = lambda dt: None  # while dragging, Windows would show a buffer that we have not drawn

    def stop(self) -> None:
        if not self._stopped:
            self._stopped = True
            pyglet.app.exit()

    def guarded(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            try:
                return True if self._stopped else function(*arguments)
            except BaseException as error:
                self._fail(error)
                return True

        return call

    def _fail(self, error: BaseException) -> None:
        self._failure = self._failure or error
        self.stop()

    def _interrupt(self, *_: object) -> None:
        self._fail(error := KeyboardInterrupt())
        raise error

    def drain_events(self) -> None:
        """The plain macOS loop takes one event a turn, and a frame is always due, so they would pile up."""
        if self._platform == "darwin" and type(pyglet.app.event_loop).__name__ == "EventLoop":
            events: Any = pyglet.app.platform_event_loop
            for _ in range(1000):
                if events.step(0):  # true once there is none
                    break

    def run(self, frame: Callable[[float], None], listener: object) -> None:
        """Calls `frame` over and over, and the listener's `on_` methods as events come."""
        handlers = {name: self.guarded(getattr(listener, name)) for name in dir(listener) if name.startswith("on_")}
        self._window.push_handlers(**handlers)
        tick = self.guarded(frame)
        ours = threading.current_thread() is threading.main_thread()
        ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        pyglet.clock.schedule_interval(tick, 1 / 120)
        try:
            if ours:
                signal.signal(signal.SIGINT, self._interrupt)
            pyglet.app.run(None)
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            pyglet.clock.unschedule(tick)
            self._window.pop_handlers()
        if self._failure is not None:
            raise self._failure


def drag_unit(window: Any, locked: bool, platform: str = sys.platform) -> float:
    """What a drag's deltas are multiplied by to be in the units of plain motion."""
    if platform == "darwin":
        return float(window._nswindow.backingScaleFactor())
    return 1 / float(window.scale) if platform == "win32" and locked else 1
