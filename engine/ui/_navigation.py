"""Keys and gamepads on a menu: moving the selection, and working the control that has it."""

from engine.input import KeyCode, frames
from engine.internal.user_types import Scene
from engine.ui.controls import Control
from engine.ui.shapes import Box

Way = tuple[int, int]  # right, and up

_ARROWS = {
    KeyCode.UP_ARROW: (0, 1),
    KeyCode.DOWN_ARROW: (0, -1),
    KeyCode.LEFT_ARROW: (-1, 0),
    KeyCode.RIGHT_ARROW: (1, 0),
}
_SUBMIT = (KeyCode.RETURN, KeyCode.SPACE, KeyCode.GAMEPAD_A)
_FIRST_REPEAT, _NEXT_REPEAT = 0.4, 0.1  # seconds
_TILTED, _CENTRED = 0.55, 0.35  # apart, so that a trembling stick moves once


def _span(box: Box, way: Way) -> tuple[float, float]:
    """Where a box begins and ends, going that way."""
    ends = [x * way[0] + y * way[1] for x, y in (box.at(0, 0), box.at(1, 1))]
    return min(ends), max(ends)


def neighbor(boxes: dict[Control, Box], start: Control, way: Way) -> Control:
    """The next control that way, or past the last one the first again. `start`, if all are level with it."""
    side = (way[1], way[0])
    (begin, end), (low, high) = _span(boxes[start], way), _span(boxes[start], side)
    overlap = min((end - begin) / 2, 8)  # pixels, for controls that touch
    ranked = []
    for order, (control, box) in enumerate(boxes.items()):
        (near, far), (first, last) = _span(box, way), _span(box, side)
        is_ahead, is_behind = near > end - overlap, far < begin + overlap
        aside = max(first - high, low - last, 0)
        # Sideways it wraps only within its row, or Right on a column's last button would leap to another row.
        if is_ahead or (is_behind and (way[0] == 0 or aside == 0)):
            off_centre = abs(first + last - low - high)
            ranked.append(((is_behind, round(near + 2 * aside), round(off_centre), order), control))
    return min(ranked, key=lambda each: each[0])[1] if ranked else start


class Navigation:
    """Only what is pressed while a menu shows counts, so keys held in the game do not run away with it."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._menu: object = None
        self._tilt: Way | None = None
        self._held: tuple[Way, KeyCode | None] | None = None  # with its key, or None for the stick
        self._wait = 0.0

    def step(self, pointed_at: Control | None) -> None:
        input, hud = self._scene.input, self._scene.hud
        menu, controls = hud._menu()
        was_tilted, self._tilt = self._tilt, self._read_stick()
        if menu is not self._menu:
            self._menu, self._held, was_tilted = menu, None, self._tilt
        if menu is None:
            return
        for control in pointed_at, hud.focused:
            if control in controls:
                menu._choose(control, controls)
        selected = menu._chosen_among(controls)
        menu._choose(selected, controls)

        pressed = [key for key in (*_ARROWS, KeyCode.TAB, *_SUBMIT) if input.get_key_down(key)]
        if hud.focused is not None and input.get_key_down(KeyCode.GAMEPAD_B):
            pressed.append(KeyCode.GAMEPAD_B)
        for key in pressed:
            frames.consume(input, key)
        ways = self._ways(pressed, was_tilted)
        if hud.focused is not None:  # a pad cannot type, and must not be trapped there
            if not (ways or pressed):
                return
            hud._obey("cancel" if KeyCode.GAMEPAD_B in pressed else "enter")
            if hud.focused is not None or hud._menu() != (menu, controls):
                return
            pressed = []

        if KeyCode.TAB in pressed:
            backwards = input.get_key(KeyCode.LEFT_SHIFT) or input.get_key(KeyCode.RIGHT_SHIFT)
            selected = controls[(controls.index(selected) + (-1 if backwards else 1)) % len(controls)]
        nudge = 0
        for way in ways:
            if way[0] and selected._NUDGES:
                nudge += way[0]
            else:
                selected = neighbor(hud._boxes_in(menu, controls), selected, way)
        menu._choose(selected, controls)
        # Callbacks come last, since they may change the menu, or raise.
        if nudge:
            selected._nudge(nudge)
        elif not set(pressed).isdisjoint(_SUBMIT):
            selected._submit()

    def _read_stick(self) -> Way | None:
        x, y = frames.left_stick(self._scene.input)
        if self._tilt is not None and x * self._tilt[0] + y * self._tilt[1] > _CENTRED:
            return self._tilt
        if max(abs(x), abs(y)) < _TILTED:
            return None
        return (1 if x > 0 else -1, 0) if abs(x) > abs(y) else (0, 1 if y > 0 else -1)

    def _ways(self, pressed: list[KeyCode], was_tilted: Way | None) -> list[Way]:
        """This frame's moves: the new ones, or else a repeat of the last, if that is still held."""
        fresh: list[tuple[Way, KeyCode | None]] = [(_ARROWS[key], key) for key in pressed if key in _ARROWS]
        if self._tilt is not None and self._tilt != was_tilted:
            fresh.append((self._tilt, None))
        if fresh:
            self._held, self._wait = fresh[-1], _FIRST_REPEAT
            return [way for way, _ in fresh]
        if self._held is None:
            return []
        way, key = self._held
        if not (self._tilt == way if key is None else frames.is_consumed_and_held(self._scene.input, key)):
            self._held = None
            return []
        self._wait -= self._scene.clock.unscaled_delta_time
        if self._wait > 1e-9:
            return []
        self._wait = max(self._wait + _NEXT_REPEAT, 0)
        return [way]
