"""pyglet's mouse buttons, gamepads and speakers, in the engine's terms. A missing device is never an error."""

import contextlib
import io
import warnings
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import pyglet
from pyglet.window import mouse

from engine.audio import Playing
from engine.input import Input, KeyCode
from engine.resources import Sound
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


class Speakers:
    def __init__(self) -> None:
        self._decoded: WeakKeyDictionary[Sound, Any] = WeakKeyDictionary()
        self._scene: Scene | None = None

    def serve(self, scene: Scene) -> None:
        """Plays this scene's sounds from now on, and no longer the last one's."""
        self.close()
        self._scene, Playing.of(scene).output = scene, self.play

    def close(self) -> None:
        if self._scene is not None:
            Playing.of(self._scene).output, self._scene = None, None

    def play(self, sound: Sound, volume: float) -> None:
        if sound not in self._decoded:
            try:
                self._decoded[sound] = pyglet.media.load("sound.wav", io.BytesIO(sound._as_wav()), streaming=False)
            except Exception as error:
                self._decoded[sound] = None
                warnings.warn(f"cannot play {sound._name!r} on this machine: {error}", stacklevel=3)
        if self._decoded[sound] is not None:
            with contextlib.suppress(Exception):  # pyglet's drivers each fail in their own way without a device
                self._decoded[sound].play().volume = volume
