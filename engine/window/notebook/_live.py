"""A scene that plays in a cell, on the kernel's own event loop, between the cells that the user runs."""

import asyncio
import contextlib
import html
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.audio import Playing
from engine.render import capture
from engine.render.diagram import encode_png
from engine.scene.loop import FrameLoop
from engine.ui import hosting
from engine.window._devices import Speakers
from engine.window.notebook import kernel
from engine.window.notebook._controls import Controls, Event
from engine.window.notebook._log import Log
from engine.window.notebook._widget import Page
from engine.world import Scene

_FRAME, _RESTING_FRAME, _LOOK_IN = 1 / 60, 1 / 12, 0.25  # seconds
_REST_AFTER = 1.0  # seconds with no input and no change in the picture

_playing: list["LiveView"] = []


def stop_views_of(scene: Scene, but: "LiveView | None" = None) -> None:
    """Two views of one scene would each step it."""
    for view in [view for view in _playing if view.scene is scene and view is not but]:
        view.stop()


def _before_a_cell(cell: Any) -> None:
    """Running a cell again clears its output, so its views are gone."""
    for view in [view for view in _playing if view.cell is not None and view.cell == cell.cell_id]:
        view.stop()


@contextlib.contextmanager
def _interruptible() -> Iterator[None]:
    """Between cells a kernel ignores the Interrupt button, so a script's endless loop could not be stopped."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


class LiveView:
    """A frame is drawn when the browser is ready for one, so a view that nobody can see costs nothing."""

    def __init__(
        self,
        scene: Scene,
        first: NDArray[np.uint8],
        title: str | None,
        shadows: bool,
        samples: int,
        seconds: float | None,
    ) -> None:
        size = first.shape[1], first.shape[0]
        self.cell, self._loop = kernel.cell_id(), asyncio.get_running_loop()
        self._shadows, self._samples, self._seconds_left = shadows, samples, seconds
        self._controls, self._speakers = Controls(scene, size), Speakers()
        self._pixels, self._sent = first, 0  # how many times this picture has been sent
        self._ready, self._timer = False, self._loop.call_soon(self._guarded, self._tick)
        self._warned: set[str] = set()
        self._last_tick = self._last_change = self._due = time.perf_counter()
        still, metadata = self._still()
        self._page = Page(self._post, size, title or "", still["image/png"])
        self._output = kernel.publish(self._page.bundle() | still, metadata, display_id=True)
        self._log = Log()
        self._enter(scene)
        self._page.set_help(self._help())
        _playing.append(self)
        events = kernel.shell().events
        if _before_a_cell not in events.callbacks["pre_run_cell"]:
            events.register("pre_run_cell", _before_a_cell)

    @property
    def scene(self) -> Scene:
        return self._controls.scene

    def stop(self, ending: str = "") -> None:
        """Leaves the last frame in the cell, as a plain picture that is saved with the notebook."""
        if self in _playing:
            _playing.remove(self)
            self._timer.cancel()
            self._controls.release_all()
            self._speakers.close()
            self._log.catch_up(now=True, ending=ending)
            bundle, metadata = self._still()
            self._output.update(bundle, metadata=metadata, raw=True)
            self._page.close()

    def _still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        height, width = (round(side / self._controls.ratio) for side in self._pixels.shape[:2])
        picture = {"image/png": encode_png(Image.fromarray(self._pixels)), "text/plain": f"<{self.scene.name}>"}
        return picture, {"image/png": {"width": width, "height": height}}

    def _enter(self, scene: Scene) -> None:
        stop_views_of(scene, but=self)
        self._controls.scene, FrameLoop.of(scene).quitting, scene.screen_size = scene, False, self._controls.size
        hosting.show_in(scene.hud, scene)
        self._speakers.serve(scene)

    def _post(self, event: Event) -> None:
        """Widgets' messages may come on another thread, even as a cell runs. The scene and OpenGL stay on this one."""
        if not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._guarded, self._receive, event)

    def _guarded(self, function: Callable[..., None], *arguments: Any) -> None:
        if self not in _playing:
            return
        try:
            with _interruptible(), contextlib.redirect_stdout(self._log), contextlib.redirect_stderr(self._log):
                function(*arguments)
        except SystemExit:  # it would end the kernel's loop
            self.stop()
        except BaseException as error:
            vars(sys).update(last_type=type(error), last_value=error, last_traceback=error.__traceback__)  # for %debug
            vars(sys).update(last_exc=error)
            self.stop(f"The view has stopped.\n{_report(error)}")

    def _receive(self, event: Event) -> None:
        if event["type"] == "close":
            return self.stop()
        if event["type"] == "ready":
            self._ready = True
        else:
            self._controls.handle(event)
            self._last_change, self._due = time.perf_counter(), min(self._due, self._last_tick + _FRAME)
        if event["type"] in ("resize", "show"):  # a reloaded page has no picture, and never answers for those it lost
            self._ready, self._sent = True, 0
        self._wake()

    def _wake(self) -> None:
        self._timer.cancel()
        self._timer = self._loop.call_later(max(self._due - time.perf_counter(), 0), self._guarded, self._tick)

    def _tick(self) -> None:
        began, scene = time.perf_counter(), self.scene
        if FrameLoop.of(scene).quitting:
            return self.stop()
        if not self._ready and self._seconds_left is None:
            return self._wait(began)
        dt, self._last_tick = min(began - self._last_tick, scene.clock.max_delta_time), began
        if self._seconds_left is not None:
            dt = min(dt, self._seconds_left)
            self._seconds_left -= dt
        scene.screen_size = self._controls.size
        scene.step(dt)
        over = FrameLoop.of(scene).quitting or self._seconds_left == 0
        if self._ready or over:
            self._draw()
        self._mention_what_needs_a_window()
        if over:
            return self.stop()
        if scene.next_scene is not None:
            self._enter(FrameLoop.of(scene).take_next_scene())
        self._log.catch_up()
        resting = began - self._last_change > _REST_AFTER and self._seconds_left is None
        self._due = began + (min(_RESTING_FRAME, scene.clock.max_delta_time / 1.2) if resting else _FRAME)
        return self._wake()

    def _wait(self, now: float) -> None:
        """For the browser. Meanwhile it looks in now and then, to notice `scene.quit()`."""
        playing = Playing.of(self.scene)
        if now - self._last_tick > _LOOK_IN and playing.output is not None:
            playing.output(())  # or its sounds would play on while it stands still
        self._log.catch_up(now=True)
        self._timer = self._loop.call_later(_LOOK_IN, self._guarded, self._tick)

    def _draw(self) -> None:
        """A picture that stops changing is sent once more, without loss, and then no more."""
        pixels = capture(self.scene, self._controls.size, shadows=self._shadows, samples=self._samples)
        if not np.array_equal(pixels, self._pixels):
            self._pixels, self._sent, self._last_change = pixels, 0, time.perf_counter()
        if self._sent < 2:
            self._page.draw(pixels, lossless=self._sent == 1)
            self._sent += 1
        self._ready = False
        self._page.set_help(self._help())
        self._page.ask_when_ready()

    def _help(self) -> str:
        scene = self.scene
        keys = dict(scene.key_help)
        if self._controls.orbits():
            keys |= {"Drag": "orbit", "Right drag": "pan", "Wheel": "zoom"}
        keys |= {"Click": "to use keys"} | ({"Esc": "stop"} if scene.escape_quits else {})
        parts = (f"<b>{html.escape(str(key))}</b> {html.escape(str(action))}" for key, action in keys.items())
        return f"<small>&ensp;{' &emsp;'.join(parts)}</small>" if scene.show_help else ""

    def _mention_what_needs_a_window(self) -> None:
        for asked, what in (
            (self.scene.fullscreen, "fill the screen"),
            (self.scene.input.mouse_locked, "lock the mouse"),
            (FrameLoop.of(self.scene).wants_window, "show a timeline's scrub bar or pause at its marks"),
        ):
            if asked and what not in self._warned:
                self._warned.add(what)
                print(f"pivot3d: a view in a cell cannot {what}; run(scene, inline=False) opens a window.")


def _report(error: BaseException) -> str:
    """The traceback, from the first frame that is the user's."""
    step = error.__traceback__
    while step is not None and step.tb_frame.f_globals.get("__name__", "").startswith("engine."):
        step = step.tb_next
    return "".join(traceback.format_exception(type(error), error, step or error.__traceback__))
