"""A browser's mouse and keys, passed on to a scene as a window would."""

from typing import Any

from engine.behaviours.cameras import focus_of, has_the_mouse, orbit
from engine.input import Input, KeyCode, frames
from engine.input.key_code import read_key
from engine.ui import hosting
from engine.world import Behaviour, Scene
from engine.world.camera import set_focus_distance

Event = dict[str, Any]

_BUTTONS = {1: KeyCode.MOUSE0, 2: KeyCode.MOUSE1, 3: KeyCode.MOUSE2}
_LONGEST_SIDE = 2560
_PIXELS_A_CLICK = 100  # of the wheel
_MARKS = "minus equals comma period slash backslash semicolon quote back_quote left_bracket right_bracket"
_RENAMED = {
    **dict(zip("-=,./\\;'`[]", _MARKS.split(), strict=True)),
    **{" ": "space", "Equal": "equals", "NumpadEnter": "return"},
    **{"BracketLeft": "left_bracket", "BracketRight": "right_bracket"},
    **{f"Arrow{way}": way for way in ("Up", "Down", "Left", "Right")},
    **{f"{key}{side}": f"{side}{key}" for key in ("Shift", "Control", "Alt") for side in ("Left", "Right")},
}
_EDITS = {
    **{"Enter": "enter", "Tab": "next", "Escape": "cancel", "ArrowLeft": "left", "ArrowRight": "right"},
    **{key: key.lower() for key in ("Backspace", "Delete", "Home", "End")},
}
_NOT_REPEATED = ("Enter", "Escape")
_SHORT_CUTS = {"a": "all", "z": "revert"}
_UNSIDED = {key: f"{key}Left" for key in ("Shift", "Control", "Alt")}


def _key_named(name: str) -> KeyCode | None:
    """From a browser's name for a key's label, such as "a", or for its place, such as "KeyA"."""
    try:
        return read_key(_RENAMED.get(name, name.removeprefix("Key").removeprefix("Digit").replace("Numpad", "Keypad")))
    except ValueError:
        return None


class Controls:
    """`size` is the picture's in pixels, of which `ratio` make one of the page's."""

    def __init__(self, scene: Scene, size: tuple[int, int]) -> None:
        self.scene, self.size, self.ratio = scene, size, 1.0
        self._mouse = Input()  # the orbit camera's own
        self._mouse_is_in_view = True
        self._held: dict[str, KeyCode] = {}
        self._last_moment, self._screen_ratio = 0.0, 1.0

    def orbits(self) -> bool:
        camera = self.scene.camera
        steered = camera.parent is not None or camera.get_component(Behaviour) is not None
        return self.scene.mouse_orbit and not (steered or self.scene.input.mouse_locked)

    def handle(self, event: Event) -> None:
        match event["type"]:
            case "resize":
                self._resize(event["pwidth"], event["pheight"], event["ratio"])
            case "pointer_enter":
                self._last_moment = 0  # after a page is reloaded, its clock starts again
                self._move(event, jump=True)
            case "pointer_move" if event["timestamp"] >= self._last_moment:  # moves are held back, and may come late
                self._move(event)
            case "pointer_down" | "pointer_up" if event["button"] in _BUTTONS:
                self._click(event, _BUTTONS[event["button"]])
            case "wheel":
                self._scroll(-event["dy"] * self._screen_ratio / _PIXELS_A_CLICK)
            case "key_down" if self.scene.hud.focused is not None:
                self._edit(event["key"], set(event.get("modifiers", ())))
            case "key_repeat" if self.scene.hud.focused is not None and event["key"] not in _NOT_REPEATED:
                self._edit(event["key"], {"Shift"} if event["shift"] else set())
            case "key_down":
                self._press(event["key"], event.get("code") or _UNSIDED.get(event["key"], event["key"].lower()))
            case "key_up":
                self._release(event["key"], event.get("code") or _UNSIDED.get(event["key"], event["key"].lower()))
            case "blur" | "hide":
                self.release_all()

    def release_all(self) -> None:
        self._held.clear()
        self._mouse.release_all()
        self.scene.input.release_all()

    def _resize(self, width: int, height: int, ratio: float) -> None:
        """A huge view is drawn smaller, and stretched by the browser."""
        shrink = min(1, _LONGEST_SIDE / max(width, height, 1))
        self.size, self.ratio = (max(round(width * shrink), 1), max(round(height * shrink), 1)), ratio * shrink
        self.scene.screen_size, self._screen_ratio = self.size, ratio

    def _orbit(self) -> None:
        """After each event, not each frame: a whole drag may fall between two slow frames."""
        frames.begin(self._mouse)
        camera = self.scene.camera
        self._mouse_is_in_view = has_the_mouse(self.scene, camera, self._mouse, self._mouse_is_in_view)
        if self._mouse_is_in_view and self.orbits():
            set_focus_distance(camera, orbit(camera, focus_of(camera), self._mouse))

    def _move(self, event: Event, jump: bool = False) -> None:
        point, input = (event["x"] * self.ratio, self.size[1] - event["y"] * self.ratio), self.scene.input
        delta = (0, 0) if jump else point - self._mouse.mouse_position
        self._mouse.move_mouse(point, delta)
        input.move_mouse(input.mouse_position if input.mouse_locked else point, delta)
        self._orbit()

    def _click(self, event: Event, button: KeyCode) -> None:
        self._last_moment, down = event["timestamp"], event["type"] == "pointer_down"
        self._move(event, jump=down)
        if not down:
            for input in (self._mouse, self.scene.input):
                for each in _BUTTONS.values():  # a browser reports one release, when the last button is let go
                    input.release(each)
            return
        self.scene.input.press(button)
        if not self.scene.hud.covers(self._mouse.mouse_position):
            self._mouse.press(button)

    def _scroll(self, clicks: float) -> None:
        self.scene.input.scroll(clicks)
        if not self.scene.hud.covers(self._mouse.mouse_position):
            self._mouse.scroll(clicks)
            self._orbit()

    def _edit(self, label: str, modifiers: set[str]) -> None:
        """While a field has the keyboard, the game gets no keys. Windows reports AltGr as Control with Alt."""
        hud = self.scene.hud
        if label in _EDITS:
            hosting.edit(hud, _EDITS[label], "Shift" in modifiers)
        elif "Meta" in modifiers or ("Control" in modifiers and "Alt" not in modifiers):
            if label in _SHORT_CUTS:
                hosting.edit(hud, _SHORT_CUTS[label])
        elif len(label) == 1:
            hud.type(label)

    def _press(self, label: str, where: str) -> None:
        place, scene = _key_named(where), self.scene
        by_place = place is not None and place.name.startswith(("ALPHA", "KEYPAD"))  # on AZERTY, digits need Shift
        key = place if by_place else _key_named(label) or place
        if key is KeyCode.ESCAPE and scene.input.mouse_locked:
            scene.input.mouse_locked = False
        elif key is KeyCode.ESCAPE and scene.escape_quits:
            scene.quit()
        if key is not None:
            self._held[where] = key
            scene.input.press(key, place=place)

    def _release(self, label: str, where: str) -> None:
        if label == "Meta":  # a Mac reports no release of the keys that were pressed with it
            self.release_all()
        elif where in self._held:
            self.scene.input.release(self._held.pop(where))
