"""Keys, mouse and gamepad, as a scene sees them."""

from typing import Any

from engine.input.key_code import KeyCode, read_key
from engine.internal.checks import Checked, finite, flag, one_of
from engine.internal.compiled import restore
from engine.math import Mathf, Vector2, VectorLike
from engine.math.checks import pixel

_KEY_AXES = {
    "Horizontal": ((KeyCode.A, KeyCode.LEFT_ARROW), (KeyCode.D, KeyCode.RIGHT_ARROW)),
    "Vertical": ((KeyCode.S, KeyCode.DOWN_ARROW), (KeyCode.W, KeyCode.UP_ARROW)),
}
_STICK_AXES = ("Horizontal", "Vertical", "Look X", "Look Y", "Left Trigger", "Right Trigger")
_MOUSE_AXES = ("Mouse X", "Mouse Y", "Mouse ScrollWheel")
_MOUSE_BUTTONS = {0: KeyCode.MOUSE0, 1: KeyCode.MOUSE1, 2: KeyCode.MOUSE2}
_check_axis = one_of(*_STICK_AXES, *_MOUSE_AXES)
_check_stick = one_of(*_STICK_AXES)


def _button(index: int) -> KeyCode:
    if index not in _MOUSE_BUTTONS:
        raise ValueError(f"a mouse button is 0 (left), 1 (right) or 2 (middle), not {index!r}")
    return _MOUSE_BUTTONS[index]


class Input:
    """What is pressed. A window feeds it through `press`, `release` and the rest, and so can your code.

    Events wait for the next step, so a tap shorter than a frame is down, held and up for one frame.
    Set `mouse_locked` to hide the pointer and read only its motion.
    """

    __slots__ = (
        *("_held", "_down", "_up", "_coming_down", "_coming_up", "_sticks", "_mouse_locked"),
        *("_position", "_motion", "_coming_motion", "_scroll", "_coming_scroll", "_places", "_swallowed"),
    )

    mouse_locked = Checked(flag)

    def __init__(self) -> None:
        self._held: set[KeyCode] = set()
        self._down: set[KeyCode] = set()
        self._up: set[KeyCode] = set()
        self._coming_down: set[KeyCode] = set()
        self._coming_up: set[KeyCode] = set()
        self._sticks = dict.fromkeys(_STICK_AXES, 0.0)
        self._position = self._motion = self._coming_motion = Vector2.zero
        self._scroll = self._coming_scroll = 0.0
        self._places: dict[KeyCode, KeyCode] = {}  # where each key is, on a layout that is not the US one
        self._swallowed: dict[KeyCode, bool] = {}  # presses hidden from the game, and whether each is still held
        self.mouse_locked = False

    def __setstate__(self, state: Any) -> None:
        restore(self, state, _places={}, _swallowed={})

    def get_key(self, key: KeyCode | str) -> bool:
        """Whether it is held."""
        code = read_key(key)
        return code in self._held or code in self._down

    def get_key_down(self, key: KeyCode | str) -> bool:
        """Whether it was pressed since the last frame."""
        return read_key(key) in self._down

    def get_key_up(self, key: KeyCode | str) -> bool:
        """Whether it was released since the last frame."""
        return read_key(key) in self._up

    def get_mouse_button(self, button: int) -> bool:
        """0 is left, 1 right and 2 middle."""
        return self.get_key(_button(button))

    def get_mouse_button_down(self, button: int) -> bool:
        return self.get_key_down(_button(button))

    def get_mouse_button_up(self, button: int) -> bool:
        return self.get_key_up(_button(button))

    @property
    def mouse_position(self) -> Vector2:
        """Pixels from the bottom left."""
        return self._position

    @property
    def mouse_delta(self) -> Vector2:
        """Pixels moved since the last frame."""
        return self._motion

    @property
    def scroll_delta(self) -> float:
        """Clicks of the wheel since the last frame."""
        return self._scroll

    def get_axis(self, name: str) -> float:
        """A value with no smoothing, like Unity's `GetAxisRaw`.

        From -1 to 1: "Horizontal" and "Vertical" (WASD by place, arrows, left stick), "Look X" and "Look Y" (right
        stick), "Left Trigger" and "Right Trigger". A tenth of the mouse's motion: "Mouse X", "Mouse Y" and
        "Mouse ScrollWheel".
        """
        if _check_axis(name, "the axis") in _MOUSE_AXES:
            return (*self._motion, self._scroll)[_MOUSE_AXES.index(name)] / 10
        less, more = _KEY_AXES.get(name, ((), ()))
        held = {self._places.get(key, key) for key in self._held | self._down}
        keys = held.isdisjoint(less) - held.isdisjoint(more)
        return Mathf.clamp(keys + self._sticks[name], -1.0, 1.0)

    def press(self, key: KeyCode | str, *, place: KeyCode | str | None = None) -> None:
        """Holds a key or button until `release`. Axes go by its `place`: the key that a US keyboard has there."""
        code = read_key(key)
        self._places[code] = code if place is None else read_key(place, "place")
        if code not in self._held:
            self._held.add(code)
            self._coming_down.add(code)

    def release(self, key: KeyCode | str) -> None:
        code = read_key(key)
        if code in self._swallowed:
            self._swallowed[code] = False
        if code in self._held:
            self._held.remove(code)
            self._coming_up.add(code)

    def release_all(self) -> None:
        """Lets go of everything, as when the window loses focus."""
        self._swallowed.clear()
        for key in list(self._held):
            self.release(key)

    def move_mouse(self, position: VectorLike, delta: VectorLike | None = None) -> None:
        """Puts the pointer at a pixel. `delta` is the motion, if it is not simply the difference."""
        point = pixel(position, "position")
        self._coming_motion += point - self._position if delta is None else pixel(delta, "delta")
        self._position = point

    def scroll(self, clicks: float) -> None:
        self._coming_scroll += finite(clicks, "clicks")

    def set_axis(self, name: str, value: float) -> None:
        """Holds a gamepad axis at a value from -1 to 1."""
        self._sticks[_check_stick(name, "the axis")] = Mathf.clamp(finite(value, "value"), -1.0, 1.0)

    def _take_over(self, old: "Input") -> None:
        """Carries on from another scene's input: what is held stays held, without being pressed again."""
        self._held, self._sticks, self._position = self._held | old._held, dict(old._sticks), old._position
        self._coming_down, self._coming_up = self._coming_down | old._coming_down, set(old._coming_up)
        self._places = dict(old._places)
        old._held, old._coming_down, old._sticks = set(), set(), dict.fromkeys(_STICK_AXES, 0.0)
        old._coming_up, old._swallowed = set(), {}

    def _swallow(self, key: KeyCode) -> None:
        """Hides a press from the game, and its release too."""
        self._swallowed[key] = key in self._held
        for keys in (self._held, self._down, self._up, self._coming_up):
            keys.discard(key)

    def _begin_frame(self) -> None:
        self._down, self._coming_down = self._coming_down, set()
        self._up, self._coming_up = self._coming_up, set()
        self._motion, self._coming_motion = self._coming_motion, Vector2.zero
        self._scroll, self._coming_scroll = self._coming_scroll, 0.0
