"""pyglet's mouse buttons, gamepads and speakers, in the engine's terms. A missing device is never an error."""

import contextlib
import ctypes
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any

import pyglet
from pyglet.window import mouse

from engine.audio import Cue, Mixer, Playing
from engine.input import Input, KeyCode
from engine.resources.sound import RATE
from engine.world import Scene

MOUSE_BUTTONS = {mouse.LEFT: KeyCode.MOUSE0, mouse.RIGHT: KeyCode.MOUSE1, mouse.MIDDLE: KeyCode.MOUSE2}
_PAD_BUTTONS = {
    code.name.removeprefix("GAMEPAD").replace("_", "").lower(): code for code in KeyCode if "GAMEPAD" in code.name
}
_STICKS = {"leftstick": ("Horizontal", "Vertical"), "rightstick": ("Look X", "Look Y")}
_DEAD_ZONE = 0.15


class Gamepads:
    """Feeds every gamepad, plugged in now or later, to the current scene's input."""

    def __init__(self, current_input: Callable[[], Input]) -> None:
        self._input = current_input
        self._pads: list[Any] = []
        with contextlib.suppress(Exception):  # no driver, or no permission
            self._manager = pyglet.input.ControllerManager()
            self._manager.push_handlers(on_connect=self.on_connect, on_disconnect=self.on_disconnect)
            for pad in self._manager.get_controllers():
                self.on_connect(pad)

    def on_connect(self, pad: Any) -> None:
        with contextlib.suppress(pyglet.input.DeviceException):
            pad.open()
            pad.push_handlers(self)
            self._pads.append(pad)

    def on_disconnect(self, pad: Any) -> None:
        for button in _PAD_BUTTONS:
            self.on_button_release(pad, button)
        for side in ("left", "right"):
            self.on_stick_motion(pad, f"{side}stick", (0, 0))
            self.on_trigger_motion(pad, f"{side}trigger", 0)

    def on_button_press(self, pad: Any, button: str) -> None:
        if button in _PAD_BUTTONS:
            self._input().press(_PAD_BUTTONS[button])

    def on_button_release(self, pad: Any, button: str) -> None:
        if button in _PAD_BUTTONS:
            self._input().release(_PAD_BUTTONS[button])

    def on_stick_motion(self, pad: Any, stick: str, vector: Any) -> None:
        for axis, value in zip(_STICKS[stick], vector, strict=True):
            self._input().set_axis(axis, value if abs(value) > _DEAD_ZONE else 0)

    def on_dpad_motion(self, pad: Any, vector: Any) -> None:
        self.on_stick_motion(pad, "leftstick", vector)

    def on_trigger_motion(self, pad: Any, trigger: str, value: float) -> None:
        self._input().set_axis("Left Trigger" if trigger == "lefttrigger" else "Right Trigger", value)

    def close(self) -> None:
        for pad in self._pads:
            with contextlib.suppress(Exception):
                pad.close()


def _stream(mixer: Mixer) -> Generator[bytes, int, None]:
    frames = yield b""
    while True:
        frames = yield mixer.read(frames)


@contextlib.contextmanager
def _alsa_hushed() -> Iterator[None]:
    """On Linux with no sound card, looking for one would print dozens of lines."""
    try:
        set_handler = ctypes.CDLL("libasound.so.2").snd_lib_error_set_handler
    except OSError:
        set_handler = None
    ignore = ctypes.CFUNCTYPE(None)(lambda: None)
    if set_handler is not None:
        set_handler(ignore)
    try:
        yield
    finally:
        if set_handler is not None:
            set_handler(None)


class Speakers:
    """One miniaudio device, opened at the first sound. pyglet's drivers differ in whether they pan or change pitch."""

    def __init__(self) -> None:
        self._scene: Scene | None = None
        self._mixer = Mixer()
        self._device: Any = None
        self._tries_left = 5

    def serve(self, scene: Scene) -> None:
        """Plays this scene's sounds from now on, and stops the last one's."""
        if scene is not self._scene:
            self._let_go()
            self._scene = scene
            Playing.of(scene).connect(self._hear)

    def close(self) -> None:
        self._let_go()
        self._close_device()

    def _let_go(self) -> None:
        if self._scene is not None:
            Playing.of(self._scene).disconnect()
        self._scene = None

    def _hear(self, cues: Sequence[Cue]) -> None:
        if self._device is not None and not self._device.running:  # unplugged, so another may now be the default
            self._close_device()
        if self._device is None and cues and self._tries_left:
            self._tries_left -= 1
            self._open_device()
        if self._device is not None:
            self._mixer.update(cues)

    def _open_device(self) -> None:
        import miniaudio

        backends = [miniaudio.Backend.NULL] if tuple(pyglet.options.audio[:1]) == ("silent",) else None
        self._mixer = Mixer()
        stream = _stream(self._mixer)
        next(stream)
        try:
            with _alsa_hushed():
                self._device = miniaudio.PlaybackDevice(
                    miniaudio.SampleFormat.FLOAT32, 2, RATE, buffersize_msec=20, backends=backends, app_name="Pivot3D"
                )
            self._device.start(stream)
        except miniaudio.MiniaudioError:
            self._close_device()
            self._tries_left = 0

    def _close_device(self) -> None:
        device, self._device = self._device, None
        if device is not None:
            device.close()
