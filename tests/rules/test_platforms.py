"""Windows and macOS, as far as they can be tried here: our handlers get what pyglet's code for them sends."""

import signal
import sys
from types import SimpleNamespace

import pytest

from engine import Input, KeyCode
from engine.render.context import fitted, keeping_signal_handlers


@pytest.fixture
def key(opengl):
    from pyglet.window import key

    return key


class Typist:
    """Feeds keys to an Input as the window does."""

    def __init__(self, window, platform):
        from engine.window._keyboard import Keyboard

        self.keyboard, self.input = Keyboard(window, platform), Input()

    def event(self, symbol, down):
        if not down:
            self.input.release(self.keyboard.release(symbol))
        else:
            code, place = self.keyboard.press(symbol)
            self.input.press(code, place=place)
        return self.input.get_axis("Horizontal"), self.input.get_axis("Vertical")


def test_on_windows_azerty_axes_go_by_place_and_digits_work(key):
    window = SimpleNamespace(
        _event_handlers=dict.fromkeys((0x100, 0x101), lambda message, symbol, _: typist.event(symbol, message == 0x100))
    )
    typist, send = (
        Typist(window, "win32"),
        lambda symbol, scan, down: window._event_handlers[0x101 - down](0x101 - down, symbol, scan << 16),
    )
    assert [send(key.Z, 0x11, True), send(key.Q, 0x1E, True), send(key.Z, 0x11, False)] == [(0, 1), (-1, 1), (-1, 0)]
    assert [send(key.Q, 0x1E, False), send(key.W, 0x2C, True), send(key.UP, 0x148, True)] == [(0, 0), (0, 0), (0, 1)]
    send(key.AMPERSAND, 0x02, True)
    send(key.MINUS, 0x07, True)
    assert all(map(typist.input.get_key, ("w", "1", "6"))) and not typist.input.get_key("minus")


def test_on_macos_russian_shifted_digits_and_alt(key, monkeypatch):
    view = SimpleNamespace(getSymbol=lambda event: event.symbol)
    monkeypatch.setitem(sys.modules, "pyglet.window.cocoa.pyglet_view", view)
    plain, typist = view.getSymbol, Typist(None, "darwin")

    def send(symbol, number, down):
        return typist.event(view.getSymbol(SimpleNamespace(symbol=symbol, keyCode=lambda: number)), down)

    assert [send(None, 13, True), send(None, 2, True), send(None, 13, False)] == [(0, 1), (1, 1), (1, 0)]
    send(key._1, 18, True)
    typist.event(key.LOPTION, True)
    assert all(map(typist.input.get_key, ("d", "1", KeyCode.LEFT_ALT)))
    send(key.EXCLAMATION, 18, False)
    typist.keyboard.close()
    assert not typist.input.get_key("1") and view.getSymbol is plain


@pytest.mark.parametrize("error", [KeyError("a script's"), SystemExit(3), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize("where", ["frame", "event"])
def test_an_error_leaves_a_loop_that_swallows_errors(opengl, monkeypatch, error, where):
    import pyglet

    from engine.window._loop import Loop

    handlers, calls, exits = {}, [], []

    def fail(*arguments):
        calls.append(arguments)
        raise error

    def run_as_an_m1_does(interval):
        for _ in range(3):
            try:
                handlers[f"on_{where}"](0.01)
            except BaseException:
                calls.append("swallowed")

    window = SimpleNamespace(
        push_handlers=lambda **given: handlers.update(given), pop_handlers=handlers.clear, draw=fail
    )
    monkeypatch.setattr(pyglet.clock, "schedule_interval", lambda tick, _: handlers.update(on_frame=tick))
    monkeypatch.setattr(pyglet.app, "run", run_as_an_m1_does)
    monkeypatch.setattr(pyglet.app, "exit", lambda: exits.append(1))
    loop, on_interrupt = Loop(window), signal.getsignal(signal.SIGINT)
    window.draw(0.01)  # as Windows does while the window is dragged
    with pytest.raises(type(error)):
        loop.run(fail, SimpleNamespace(on_event=fail))
    assert calls == [(0.01,)] and exits == [1] and signal.getsignal(signal.SIGINT) is on_interrupt


def test_other_macs_take_every_waiting_event_before_a_frame(opengl, monkeypatch):
    import pyglet

    from engine.window._loop import Loop

    waiting = list(range(50))
    monkeypatch.setattr(
        pyglet.app, "platform_event_loop", SimpleNamespace(step=lambda _: not waiting or waiting.pop() < 0)
    )
    Loop(SimpleNamespace(), "linux").drain_events()
    assert len(waiting) == 50
    Loop(SimpleNamespace(), "darwin").drain_events()
    assert waiting == []


def test_signal_handlers_that_an_import_takes_are_given_back():
    before = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    with keeping_signal_handlers():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, print)
    assert [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)] == before


def test_the_default_window_fits_a_scaled_screen(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    sizes = [fitted((1280, 720), SimpleNamespace(width=1920, height=1080, get_scale=lambda s=s: s)) for s in (1, 1.5)]
    assert sizes == [(1280, 720), (1088, 612)]


def test_drags_are_brought_to_the_unit_of_plain_motion(opengl):
    from engine.window._loop import drag_unit

    window = SimpleNamespace(scale=1.5, _nswindow=SimpleNamespace(backingScaleFactor=lambda: 2))
    sent = {("darwin", False): 5, ("darwin", True): 5, ("win32", True): 15, ("win32", False): 10, ("linux", True): 10}
    assert [delta * drag_unit(window, locked, platform) for (platform, locked), delta in sent.items()] == [10] * 5
