"""`Input`: the running scene's keys and mouse."""

from engine.input import Input as SceneInput
from engine.input import KeyCode, frames
from engine.input.key_code import read_key
from engine.internal.keywords import also_takes
from engine.internal.spellcheck import Advised
from engine.math import Vector2, Vector3
from engine.unity._statics import current

_MOUSE = (KeyCode.MOUSE0, KeyCode.MOUSE1, KeyCode.MOUSE2)


def _input(key: KeyCode | str | None = None) -> SceneInput:
    """In Unity a game has Escape and the mouse to itself, so the window gives up whichever a script asks about."""
    scene = current("Input")
    code = None if key is None else read_key(key)
    if code is KeyCode.ESCAPE:
        scene.escape_quits = False
    elif code in _MOUSE:
        scene.mouse_orbit = False
    return scene.input


def _for_name(name: str) -> SceneInput:
    uses_the_mouse = name in ("Fire1", "Fire2", "Fire3", "Mouse X", "Mouse Y", "Mouse ScrollWheel")
    return _input(KeyCode.MOUSE0 if uses_the_mouse else KeyCode.ESCAPE if name == "Cancel" else None)


class _Input(Advised):
    __slots__ = ()
    mousePresent, touchSupported, touchCount = True, False, 0

    @also_takes(name="key")
    def GetKey(self, key: KeyCode | str) -> bool:
        return _input(key).get_key(key)

    @also_takes(name="key")
    def GetKeyDown(self, key: KeyCode | str) -> bool:
        return _input(key).get_key_down(key)

    @also_takes(name="key")
    def GetKeyUp(self, key: KeyCode | str) -> bool:
        return _input(key).get_key_up(key)

    def GetMouseButton(self, button: int) -> bool:
        return _input(KeyCode.MOUSE0).get_mouse_button(button)

    def GetMouseButtonDown(self, button: int) -> bool:
        return _input(KeyCode.MOUSE0).get_mouse_button_down(button)

    def GetMouseButtonUp(self, button: int) -> bool:
        return _input(KeyCode.MOUSE0).get_mouse_button_up(button)

    def GetButton(self, buttonName: str) -> bool:
        return _for_name(buttonName).get_button(buttonName)

    def GetButtonDown(self, buttonName: str) -> bool:
        return _for_name(buttonName).get_button_down(buttonName)

    def GetButtonUp(self, buttonName: str) -> bool:
        return _for_name(buttonName).get_button_up(buttonName)

    def GetAxis(self, axisName: str) -> float:
        """Keys take a third of a second to move "Horizontal" and "Vertical" all the way."""
        return _for_name(axisName).get_smooth_axis(axisName)

    def GetAxisRaw(self, axisName: str) -> float:
        return _for_name(axisName).get_axis(axisName)

    def ResetInputAxes(self) -> None:
        frames.reset(_input())

    @property
    def anyKey(self) -> bool:
        """Mouse and gamepad buttons count."""
        return bool(frames.held(_input()) or frames.pressed(_input()))

    @property
    def anyKeyDown(self) -> bool:
        return bool(frames.pressed(_input()))

    @property
    def mousePosition(self) -> Vector3:
        """Pixels from the bottom left, with a Z of 0. A locked mouse is in the middle."""
        scene = current("Input")
        x, y = Vector2(scene.screen_size) / 2 if scene.input.mouse_locked else scene.input.mouse_position
        return Vector3(x, y, 0)

    @property
    def mousePositionDelta(self) -> Vector3:
        x, y = _input().mouse_delta
        return Vector3(x, y, 0)

    @property
    def mouseScrollDelta(self) -> Vector2:
        return Vector2(0, _input(KeyCode.MOUSE2).scroll_delta)


Input = _Input()
