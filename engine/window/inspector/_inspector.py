"""The inspector as a window sees it: events in, shapes and lines out."""

import contextlib
import time
from collections.abc import Callable

from engine.graphics.debug_draw import Stroke
from engine.input import KeyCode
from engine.ui import Hud
from engine.ui.shapes import Shape
from engine.window.inspector._controls import Controls
from engine.window.inspector._desk import Desk
from engine.window.inspector._watch import Watch
from engine.world import Scene

_TOOLS = {KeyCode.F4: "move", KeyCode.F5: "rotate", KeyCode.F6: "scale"}
_SWITCHES = {KeyCode.F7: "local", KeyCode.F8: "snap"}
_CONTROL = (KeyCode.LEFT_CONTROL, KeyCode.RIGHT_CONTROL)
_REFRESH = 0.1  # seconds between layouts when nothing is touched, since drawing new digits is slow


class Inspector(Controls):
    """Mouse positions are pixels from the bottom left. `copy` puts text on the clipboard."""

    def __init__(self, copy: Callable[[str], object] = lambda text: None) -> None:
        super().__init__(copy)
        self.visible = False
        self._desk: Desk | None = None
        self._shapes: list[Shape] = []
        self._due, self._size = 0.0, (0, 0)

    def desk(self, scene: Scene) -> Desk:
        if self._desk is None or self._desk.scene is not scene:
            self.let_go()
            self._desk, self._due = Desk(scene, self), 0
        return self._desk

    def _touched(self, scene: Scene) -> Desk:
        self._due = 0
        return self.desk(scene)

    # Time

    def step(self, scene: Scene, dt: float) -> None:
        """Steps the scene, unless it is paused, and keeps what is being dragged under the mouse."""
        once, self._step_once = self._step_once, False
        seconds = 1 / 60 if once else None if self.paused else dt
        if self.visible:
            self.desk(scene).step(seconds)
        elif seconds is not None and (watch := Watch.existing(scene)) is not None:
            self.visible = not watch.step(seconds)  # it opens to say why an edit was undone
        elif seconds is not None:
            scene.step(seconds)

    # Keys

    def typing_in(self, scene: Scene) -> Hud | None:
        """Its widgets, if one of them has the keyboard. Call `typed` after giving them a key."""
        hud = self.desk(scene).sheet.hud if self.visible else None
        return hud if hud is not None and hud.focused is not None else None

    def typed(self, scene: Scene) -> None:
        if self.visible:
            self._touched(scene).settle()

    def take_key(self, scene: Scene, key: KeyCode, control: bool = False, shift: bool = False) -> bool:
        """Acts on a key, and says whether it was the inspector's."""
        if key is KeyCode.F1:
            self.let_go()
            if self._desk is not None:
                self._desk.leave_field()
            self.visible, self.paused, self._desk = not self.visible, False, None
            return True
        if not self.visible:
            return key is KeyCode.ESCAPE and scene.hud.focused is None and self._guard_unsaved(scene)
        desk = self._touched(scene)
        if key is KeyCode.F2:
            self.pause()
        elif key is KeyCode.F3:
            self.step_once()
        elif key is KeyCode.F9:
            desk.viewport.centre_on(desk.selection)
        elif key in _TOOLS:
            self.settings.tool = _TOOLS[key]
        elif key in _SWITCHES:
            setattr(self.settings, _SWITCHES[key], not getattr(self.settings, _SWITCHES[key]))
        elif self.typing_in(scene) is not None and not (control and key in (KeyCode.S, KeyCode.F)):
            return False
        elif key is KeyCode.ESCAPE:
            return desk.cancel() or self._guard_unsaved(scene)
        elif key in _CONTROL:  # which would be the game's Fire1
            self.hold_control(True)
        elif control:
            desk.shortcut(key, shift)
        else:
            return False
        return True

    def release_key(self, key: KeyCode) -> None:
        if key in _CONTROL:
            self.hold_control(False)

    def hold_control(self, held: bool) -> None:
        if self._desk is not None:
            self._desk.viewport.inverts_snap = held

    def _guard_unsaved(self, scene: Scene) -> bool:
        """While it is open, Esc also cancels, and so is easily pressed once too often."""
        return scene.escape_quits and self.objects_to_quitting(scene, may_be_a_slip=self.visible)

    def objects_to_quitting(self, scene: Scene, may_be_a_slip: bool = False) -> bool:
        """If so it opens to say why, and does not object to a second try."""
        if not Desk.must_warn(scene, may_be_a_slip):
            return False
        self.visible, self._due = True, 0
        return True

    # The mouse

    def covers(self, scene: Scene, x: float, y: float) -> bool:
        return self.visible and self.desk(scene).sheet.covers(x, y)

    @property
    def is_dragging(self) -> bool:
        return self._desk is not None and self._desk.is_busy

    def move(self, scene: Scene, x: float, y: float) -> None:
        if self.visible and self.desk(scene).move(x, y):
            self._due = 0

    def press(self, scene: Scene) -> bool:
        """The left button. Says whether it landed on a panel or a handle, and so is not the camera's."""
        return self.visible and self._touched(scene).press()

    def release(self, scene: Scene) -> None:
        if self.visible:
            self._touched(scene).release()

    def scroll(self, scene: Scene, clicks: float) -> None:
        self._touched(scene).scroll(clicks)

    def let_go(self) -> None:
        """Ends any drag where it is, as when the window loses focus."""
        if self._desk is not None:
            self._desk.let_go()
            self.hold_control(False)

    # Drawing

    def items(self, scene: Scene, frame_seconds: float) -> list[Shape]:
        desk = self.desk(scene)
        if time.monotonic() >= self._due or desk.is_busy or self._size != scene.screen_size:
            desk.frame_seconds = frame_seconds
            desk.lay_out()
            self._shapes = list(desk.sheet.shapes())
            self._due, self._size = time.monotonic() + _REFRESH, scene.screen_size
        return list(self._shapes)

    def strokes(self, scene: Scene) -> list[Stroke]:
        if self.visible:
            desk = self.desk(scene)
            with contextlib.suppress(ValueError):  # a world matrix has overflowed
                return desk.viewport.strokes(desk.selection, not desk.sheet.covers(*desk.viewport.mouse))
        return []
