"""What named buttons and axes stand for."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from engine.input.key_code import KeyCode, read_key

Keys: TypeAlias = KeyCode | str | Iterable[KeyCode | str]


class Binding(NamedTuple):
    positive: frozenset[KeyCode]
    negative: frozenset[KeyCode] = frozenset()
    stick: str | None = None
    by_place: bool = False
    sensitivity: float | None = None  # how fast the smoothed value follows a key; None is at once
    gravity: float = 3.0  # how fast it returns to 0
    snap: bool = True  # whether the opposite key starts it from 0


def read_keys(keys: Keys, what: str) -> frozenset[KeyCode]:
    listed = keys if isinstance(keys, Iterable) and not isinstance(keys, str) else (keys,)
    return frozenset(read_key(key, what) for key in listed)


def _keys(names: str) -> frozenset[KeyCode]:
    return read_keys(names.split(), "key")


STICK_AXES = ("Horizontal", "Vertical", "Look X", "Look Y", "Left Trigger", "Right Trigger")
MOUSE_AXES = ("Mouse X", "Mouse Y", "Mouse ScrollWheel")

# The keys are those of a new Unity project.
DEFAULTS = {
    **dict.fromkeys(STICK_AXES, Binding(frozenset())),
    "Horizontal": Binding(_keys("d right"), _keys("a left"), by_place=True, sensitivity=3.0),
    "Vertical": Binding(_keys("w up"), _keys("s down"), by_place=True, sensitivity=3.0),
    "Fire1": Binding(_keys("left_control mouse0 gamepad_a")),
    "Fire2": Binding(_keys("left_alt mouse1 gamepad_b")),
    "Fire3": Binding(_keys("left_shift mouse2 gamepad_x")),
    "Jump": Binding(_keys("space gamepad_y")),
    "Submit": Binding(_keys("return space gamepad_a")),
    "Cancel": Binding(_keys("escape gamepad_b")),
}
