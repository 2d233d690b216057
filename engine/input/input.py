"""Keys, mouse and gamepad, as a scene sees them."""

from typing import Any

from engine.input.bindings import DEFAULTS, MOUSE_AXES, STICK_AXES, Binding, Keys, read_keys
from engine.input.gamepad import MOST_GAMEPADS, Gamepad
from engine.input.key_code import KeyCode, read_key
from engine.internal import checks
from engine.internal.checks import finite, flag, one_of, optional, text
from engine.internal.compiled import restore
from engine.internal.descriptors import ReadOnlyAlias
from engine.internal.settings import Setting
from engine.math import Mathf, Vector2, VectorLike
from engine.math.checks import pixel

_MOUSE_BUTTONS = {0: KeyCode.MOUSE0, 1: KeyCode.MOUSE1, 2: KeyCode.MOUSE2}
_check_stick = optional(one_of(*STICK_AXES))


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
        *("_defined", "_eased", "_pads"),
    )

    mouse_locked = Setting(flag)

    def __init__(self) -> None:
        self._held: set[KeyCode] = set()
        self._down: set[KeyCode] = set()
        self._up: set[KeyCode] = set()
        self._coming_down: set[KeyCode] = set()
        self._coming_up: set[KeyCode] = set()
        self._sticks = dict.fromkeys(STICK_AXES, 0.0)
        self._position = self._motion = self._coming_motion = Vector2.zero
        self._scroll = self._coming_scroll = 0.0
        self._places: dict[KeyCode, KeyCode] = {}  # where each key is, on a layout that is not the US one
        self._defined: dict[str, Binding] = {}
        self._eased: dict[str, float] = {}  # the keys' share of each smoothed axis that is not at rest
        self._swallowed: dict[KeyCode, bool] = {}  # presses hidden from the game, and whether each is still held
        self._pads: tuple[Gamepad, ...] = ()  # made when first asked for
        self.mouse_locked = False

    def __setstate__(self, state: Any) -> None:
        restore(self, state, _places={}, _swallowed={}, _defined={}, _eased={}, _pads=())

    gamepads = ReadOnlyAlias[tuple[Gamepad, ...]]("_gamepads")
    """A place for each of 16 players. A pad takes the first free one as it is plugged in; see `connected`."""

    @property
    def _gamepads(self) -> tuple[Gamepad, ...]:
        if not self._pads:
            self._pads = tuple(Gamepad(self, Input()) for _ in range(MOST_GAMEPADS))
        return self._pads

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
        "Mouse ScrollWheel". Also those from `define_axis`, and any button as 0 or 1.
        """
        if isinstance(name, str) and name in MOUSE_AXES:
            return (*self._motion, self._scroll)[MOUSE_AXES.index(name)] / 10
        binding = self._binding(name, "axis", MOUSE_AXES)
        return self._with_stick(name, binding.stick, self._lean(binding))

    def get_smooth_axis(self, name: str) -> float:
        """Like Unity's `GetAxis`: keys move it gradually, in scene time. Sticks and the mouse are not smoothed."""
        binding = None if name in MOUSE_AXES else self._binding(name, "axis", MOUSE_AXES)
        if binding is None or binding.sensitivity is None:
            return self.get_axis(name)
        return self._with_stick(name, binding.stick, self._eased.get(name, 0.0))

    def _lean(self, binding: Binding) -> int:
        """Which way its keys push an axis."""
        held = self._held | self._down
        if binding.by_place:
            held = {self._places.get(key, key) for key in held}
        return held.isdisjoint(binding.negative) - held.isdisjoint(binding.positive)

    def _ease_axes(self, dt: float) -> None:
        for name, binding in (DEFAULTS | self._defined).items():
            if binding.sensitivity is not None:
                goal, value = self._lean(binding), self._eased.pop(name, 0.0)
                if binding.snap and goal * value < 0:
                    value = 0.0
                value = Mathf.move_towards(value, goal, (binding.sensitivity if goal else binding.gravity) * dt)
                if value:
                    self._eased[name] = value

    def _with_stick(self, name: str, stick: str | None, keys: float) -> float:
        tilt = self._sticks.get(name, 0.0) + (0.0 if stick is None or stick == name else self._sticks[stick])
        return Mathf.clamp(keys + tilt, -1.0, 1.0)

    def get_button(self, name: str) -> bool:
        """Whether any of its keys is held.

        "Fire1", "Fire2", "Fire3", "Jump", "Submit" and "Cancel" are Unity's. An axis counts too, by its keys.
        """
        return any(key in self._held or key in self._down for key in self._keys_of(name))

    def get_button_down(self, name: str) -> bool:
        """Whether it was pressed since the last frame. A second key, while one is held, does not press it again."""
        keys = self._keys_of(name)
        return not self._down.isdisjoint(keys) and not any(map(self._held_this_frame, keys - self._down - self._up))

    def get_button_up(self, name: str) -> bool:
        """Whether the last of its keys was released since the last frame."""
        keys = self._keys_of(name)
        return not self._up.isdisjoint(keys) and not any(map(self._held_this_frame, keys - self._up))

    def define_button(self, name: str, *keys: Keys) -> None:
        """Names some keys, mouse buttons or gamepad buttons, in place of what the name stood for."""
        codes = frozenset(code for each in keys for code in read_keys(each, "a button's key"))
        if not codes:
            raise ValueError(f"the button {name!r} needs at least one key")
        self._define(name, Binding(codes))

    def define_axis(
        self,
        name: str,
        negative: Keys = (),
        positive: Keys = (),
        *,
        stick: str | None = None,
        sensitivity: float = 3,
        gravity: float = 3,
        snap: bool = True,
    ) -> None:
        """Names an axis, from a key or keys for each way, by place, and a gamepad axis such as "Look X".

        With none of those, only `set_axis` moves it. For `get_smooth_axis`, keys move it by `sensitivity` a second,
        it returns by `gravity` a second, and with `snap` the opposite key starts it from 0.
        """
        less, more = read_keys(negative, "negative"), read_keys(positive, "positive")
        if less & more:
            both = ", ".join(sorted(key.name for key in less & more))
            raise ValueError(f"the axis {name!r} has {both} as both negative and positive")
        rates = checks.not_negative(sensitivity, "sensitivity"), checks.not_negative(gravity, "gravity")
        self._define(name, Binding(more, less, _check_stick(stick, "stick"), True, *rates, flag(snap, "snap")))

    def _define(self, name: str, binding: Binding) -> None:
        if text(name, "name") in MOUSE_AXES:
            raise ValueError(f"{name!r} is the mouse's own, and cannot be defined")
        self._defined[name] = binding
        self._eased.pop(name, None)

    def _binding(self, name: str, kind: str, others: tuple[str, ...] = ()) -> Binding:
        binding = self._defined.get(name) or DEFAULTS.get(name) if isinstance(name, str) else None
        if binding is None:
            known = ", ".join(map(repr, (*DEFAULTS | self._defined, *others)))
            raise ValueError(f"the {kind} must be one of {known}, not {name!r}; add your own with define_{kind}")
        return binding

    def _keys_of(self, name: str) -> frozenset[KeyCode]:
        """A button's keys, as they are labelled on this keyboard."""
        binding = self._binding(name, "button")
        keys = binding.positive | binding.negative
        if not keys:
            raise ValueError(f"the axis {name!r} has no keys, so it is no button; read it with get_axis")
        if binding.by_place:
            return frozenset(key for key in (*keys, *self._places) if self._places.get(key, key) in keys)
        return keys

    def _held_this_frame(self, key: KeyCode) -> bool:
        """Leaves out what has happened since the frame began."""
        return key in self._down or key in self._coming_up or (key in self._held and key not in self._coming_down)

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
        for pad in self._pads:
            pad._state.release_all()

    def move_mouse(self, position: VectorLike, delta: VectorLike | None = None) -> None:
        """Puts the pointer at a pixel. `delta` is the motion, if it is not simply the difference."""
        point = pixel(position, "position")
        self._coming_motion += point - self._position if delta is None else pixel(delta, "delta")
        self._position = point

    def scroll(self, clicks: float) -> None:
        self._coming_scroll += finite(clicks, "clicks")

    def set_axis(self, name: str, value: float) -> None:
        """Holds a gamepad axis, or one from `define_axis`, at a value from -1 to 1."""
        own = (each for each, binding in self._defined.items() if binding.by_place and each not in STICK_AXES)
        axis = one_of(*STICK_AXES, *own)(name, "the axis")
        self._sticks[axis] = Mathf.clamp(finite(value, "value"), -1.0, 1.0)

    def _take_over(self, old: "Input") -> None:
        """Carries on from another scene's input: what is held stays held, without being pressed again."""
        self._held, self._position = self._held | old._held, old._position
        self._sticks = self._sticks | {name: old._sticks[name] for name in STICK_AXES}
        self._coming_down, self._coming_up = self._coming_down | old._coming_down, set(old._coming_up)
        self._places = dict(old._places)
        old._held, old._coming_down, old._sticks = set(), set(), dict.fromkeys(STICK_AXES, 0.0)
        old._coming_up, old._swallowed = set(), {}
        for pad, earlier in zip(self._gamepads, old._pads, strict=True) if old._pads else ():
            pad._state._take_over(earlier._state)
            pad._connected = earlier._connected

    def _swallow(self, key: KeyCode) -> None:
        """Hides a press from the game, and its release too."""
        self._swallowed[key] = key in self._held
        for keys in (self._held, self._down, self._up, self._coming_up):
            keys.discard(key)
        for pad in self._pads:
            if key in pad._state._down:
                pad._state._swallow(key)

    def _begin_frame(self, dt: float = 0.0) -> None:
        self._down, self._coming_down = self._coming_down, set()
        self._up, self._coming_up = self._coming_up, set()
        self._motion, self._coming_motion = self._coming_motion, Vector2.zero
        self._scroll, self._coming_scroll = self._coming_scroll, 0.0
        if self._held or self._down or self._eased:
            self._ease_axes(dt)
        for pad in self._pads:
            state = pad._state
            if state._down or state._up or state._coming_down or state._coming_up:
                state._begin_frame()
