"""One gamepad, read apart from the others and from the keyboard."""

from typing import Any

from engine.input.bindings import STICK_AXES
from engine.input.key_code import KeyCode, read_key
from engine.internal.checks import flag, one_of
from engine.internal.settings import checked_by, setting_property

MOST_GAMEPADS = 16
_check_axis = one_of(*STICK_AXES)


def _read_button(key: KeyCode | str) -> KeyCode:
    code = read_key(key)
    if not code.name.startswith("GAMEPAD_"):
        raise ValueError(f"a gamepad has no key {code.name}; its buttons have names such as 'gamepad_a'")
    return code


class Gamepad:
    """One of `scene.input.gamepads`. It is read as `Input` is, with the same names for buttons and axes.

    While it is not `connected`, nothing on it is pressed. What it does also reaches `scene.input` itself.
    """

    __slots__ = ("_owner", "_state", "_connected")

    def __init__(self, owner: Any, state: Any) -> None:
        self._owner, self._state = owner, state  # each an Input, which is built on this module
        self._connected = False

    def __repr__(self) -> str:
        return f"<Gamepad {self._owner.gamepads.index(self)}{'' if self._connected else ', not connected'}>"

    @setting_property
    def connected(self) -> bool:
        """Whether one is plugged in at this place. Clearing it lets go of every button and stick."""
        return self._connected

    @connected.setter
    @checked_by(flag)
    def connected(self, value: bool) -> None:
        if not flag(value, "connected") and self._connected:
            for key in list(self._state._held):
                self.release(key)
            for axis in STICK_AXES:
                if self._state._sticks[axis]:
                    self.set_axis(axis, 0)
        self._connected = bool(value)

    def get_key(self, key: KeyCode | str) -> bool:
        """Whether a button, such as "gamepad_a", is held."""
        return bool(self._state.get_key(_read_button(key)))

    def get_key_down(self, key: KeyCode | str) -> bool:
        """Whether it was pressed since the last frame."""
        return bool(self._state.get_key_down(_read_button(key)))

    def get_key_up(self, key: KeyCode | str) -> bool:
        """Whether it was released since the last frame."""
        return bool(self._state.get_key_up(_read_button(key)))

    def get_axis(self, name: str) -> float:
        """This pad's share of an axis, such as "Horizontal" or "Right Trigger", from -1 to 1."""
        return float(self._named().get_axis(name))

    def get_button(self, name: str) -> bool:
        """Whether a named button, such as "Jump", is held on this pad."""
        return bool(self._named().get_button(name))

    def get_button_down(self, name: str) -> bool:
        """Whether it was pressed since the last frame."""
        return bool(self._named().get_button_down(name))

    def get_button_up(self, name: str) -> bool:
        """Whether it was released since the last frame."""
        return bool(self._named().get_button_up(name))

    def press(self, key: KeyCode | str) -> None:
        """Holds a button until `release`, as a window does. The pad is then `connected`."""
        code = _read_button(key)
        self._connected = True
        self._state.press(code)
        self._owner.press(code)

    def release(self, key: KeyCode | str) -> None:
        code = _read_button(key)
        self._state.release(code)
        if not any(code in pad._state._held for pad in self._owner.gamepads):
            self._owner.release(code)

    def set_axis(self, name: str, value: float) -> None:
        """Holds a stick or trigger, as a window does. The pad is then `connected`."""
        self._state.set_axis(_check_axis(name, "the axis"), value)
        self._connected = True
        self._owner.set_axis(name, max((pad._state._sticks[name] for pad in self._owner.gamepads), key=abs))

    def _named(self) -> Any:
        self._state._defined = self._owner._defined
        return self._state
