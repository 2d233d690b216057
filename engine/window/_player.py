"""The window: it feeds events to a scene, steps it and shows it."""

import time
from typing import Any

from engine.behaviours.cameras import focus_of, has_the_mouse, orbit
from engine.input import Input, KeyCode, frames
from engine.render.context import Context
from engine.render.frame import frame_of
from engine.render.layout import MARGIN, Text, ui_scale
from engine.render.renderer import Renderer
from engine.resources import Color
from engine.scene.loop import FrameLoop
from engine.ui import Hud, hosting
from engine.ui.shapes import Shape
from engine.window._devices import MOUSE_BUTTONS, Gamepads, Speakers
from engine.window._keyboard import Keyboard
from engine.window._loop import Loop, drag_unit
from engine.window._text_keys import MOTIONS, is_control, is_shift, press_in_field
from engine.window.inspector import Inspector
from engine.world import Behaviour, Scene
from engine.world.camera import set_focus_distance
from engine.world.scene import forget_fullscreen, wants_fullscreen


class Player:
    def __init__(
        self, window: Any, scene: Scene, shadows: bool, samples: int, seconds: float | None, inspects: bool = True
    ) -> None:
        self._inspects = inspects
        self._window, self._shadows, self._samples, self._seconds_left = window, shadows, samples, seconds
        self._renderer = Renderer(Context(window, shared=False))
        self._inspector, self._speakers = Inspector(window.set_clipboard_text), Speakers()
        self._loop, self._keyboard = Loop(window), Keyboard(window)
        self._mouse = Input()  # the orbit camera's own, so that it works while the scene is paused
        self._mouse_locked, self._mouse_is_in_view = False, True
        self._frame_seconds = 0.0
        self._scene = scene
        self._enter(scene)
        self._gamepads = Gamepads(lambda: self._scene.input)

    def run(self) -> None:
        try:
            self._match_fullscreen()
            self._loop.run(self._frame, self)
            FrameLoop.of(self._scene).send_quit()
        finally:
            self._gamepads.close()
            self._keyboard.close()
            self._scene.input.release_all()
            self._speakers.close()
            self._renderer.close()

    def _enter(self, scene: Scene) -> None:
        if scene is not self._scene:
            forget_fullscreen(self._scene)  # or coming back would undo a choice made in between
        if wants_fullscreen(scene) is None:
            scene.fullscreen = self._window.fullscreen
        self._scene, FrameLoop.of(scene).quitting = scene, False
        hosting.show_in(scene.hud, scene)
        self._speakers.serve(scene)

    def _match_fullscreen(self) -> None:
        if self._scene.fullscreen != self._window.fullscreen:
            self._window.set_fullscreen(self._scene.fullscreen)
            self.on_deactivate()  # the window may have been replaced, and releases lost with it

    def _frame(self, elapsed: float) -> None:
        self._loop.drain_events()
        began, scene, size = time.perf_counter(), self._scene, self._window.get_framebuffer_size()
        if min(size) > 0:
            scene.screen_size = size
        self._inspector.step(scene, min(elapsed, scene.clock.max_delta_time))
        frames.begin(self._mouse)
        self._mouse_is_in_view = has_the_mouse(scene, scene.camera, self._mouse, self._mouse_is_in_view)
        if self._mouse_is_in_view and self._orbits():
            set_focus_distance(scene.camera, orbit(scene.camera, focus_of(scene.camera), self._mouse))
        locked = scene.input.mouse_locked and not self._inspector.visible
        if locked != self._mouse_locked:
            self._mouse_locked = locked
            self._window.set_exclusive_mouse(locked)

        if min(size) > 0:
            self._window.switch_to()
            strokes = self._inspector.strokes(scene)
            self._renderer.draw(frame_of(scene, size, self._items(), strokes), self._shadows, self._samples).copy_to(0)
            self._window.flip()
        self._match_fullscreen()
        spent = time.perf_counter() - began
        self._frame_seconds += (spent - self._frame_seconds) * (0.1 if self._frame_seconds else 1)

        if self._seconds_left is not None:
            self._seconds_left -= elapsed
        if FrameLoop.of(scene).quitting or (self._seconds_left is not None and self._seconds_left <= 0):
            self._loop.stop()
        elif scene.next_scene is not None:
            self._enter(FrameLoop.of(scene).take_next_scene())

    def _orbits(self) -> bool:
        camera = self._scene.camera
        scripted = camera.parent is not None or camera.get_component(Behaviour) is not None
        return self._scene.mouse_orbit and not scripted and not self._mouse_locked

    def _items(self) -> list[Shape]:
        scene, scale = self._scene, ui_scale(self._scene)
        if self._inspector.visible:
            return self._inspector.items(scene, self._frame_seconds)
        own = {"Drag": "orbit", "Right drag": "pan", "Wheel": "zoom"} if self._orbits() else {}
        escape = {"Esc": "free the mouse"} if self._mouse_locked else {"Esc": "quit"} if scene.escape_quits else {}
        inspect = {"F1": "inspect"} if self._inspects else {}
        groups = (scene.key_help, own | inspect | escape) if scene.show_help else ()
        lines = ["     ".join(f"{key}: {action}" for key, action in group.items()) for group in groups if group]
        return [Text("\n".join(lines), MARGIN * scale, 8 * scale, 15 * scale, Color(1, 1, 1, 0.95), (0, 0))]

    # pyglet's events

    def on_close(self) -> bool:
        if not self._inspector.objects_to_quitting(self._scene):
            self._loop.stop()
        return True

    def on_activate(self) -> None:
        self._keyboard.catch_up()

    def on_deactivate(self) -> None:
        self._scene.input.release_all()
        self._mouse.release_all()
        self._inspector.let_go()

    def _typing_in(self) -> Hud | None:
        """The HUD, the inspector's or the game's, with a field that has the keyboard."""
        if self._inspector.visible:
            return self._inspector.typing_in(self._scene)
        return None if self._scene.hud.focused is None else self._scene.hud

    def _edit(self, command: str | None, extend: bool = False, text: str = "") -> None:
        hud = self._typing_in()
        if hud is not None and command is not None:
            hosting.edit(hud, command, extend, text)
            self._inspector.typed(self._scene)

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        key, place = self._keyboard.press(symbol) or (None, None)
        held = is_control(modifiers), is_shift(modifiers)
        if key is not None and self._inspects and self._inspector.take_key(self._scene, key, *held):
            return True
        if (hud := self._typing_in()) is not None:
            press_in_field(hud, self._window, key, modifiers)
            self._inspector.typed(self._scene)
            return True
        if key is KeyCode.ESCAPE and self._mouse_locked:
            self._scene.input.mouse_locked = False
        elif key is KeyCode.ESCAPE and self._scene.escape_quits:
            self._loop.stop()
        if key is not None:
            self._scene.input.press(key, place=place)
        return True

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        key = self._keyboard.release(symbol)
        if key is not None:
            self._scene.input.release(key)
            self._inspector.release_key(key)

    def on_text(self, text: str) -> None:
        self._edit("insert", text=text)

    def on_text_motion(self, motion: int) -> None:
        self._edit(MOTIONS.get(motion))

    def on_text_motion_select(self, motion: int) -> None:
        self._edit(MOTIONS.get(motion), extend=True)

    def _pixels(self, x: float, y: float) -> tuple[float, float]:
        """On a high-DPI screen the window's units may be larger than pixels."""
        ratio = self._window.get_framebuffer_size()[0] / max(self._window.get_size()[0], 1)
        return x * ratio, y * ratio

    def _on_menu(self, x: float, y: float) -> bool:
        """There the mouse is the menu's, and leaves the orbit camera alone."""
        return not self._inspector.visible and self._scene.hud.covers(self._pixels(x, y))

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        self._mouse.move_mouse(self._pixels(x, y), self._pixels(dx, dy))
        self._inspector.move(self._scene, *self._pixels(x, y))
        if not self._inspector.visible:
            input = self._scene.input  # a locked mouse has no true position, so it stays where it was
            input.move_mouse(input.mouse_position if self._mouse_locked else self._pixels(x, y), self._pixels(dx, dy))

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, buttons: int, modifiers: int) -> None:
        unit = drag_unit(self._window, self._mouse_locked)
        self._inspector.hold_control(is_control(modifiers))
        self.on_mouse_motion(x, y, dx * unit, dy * unit)

    def on_mouse_press(self, x: float, y: float, button: int, modifiers: int) -> None:
        self.on_mouse_motion(x, y, 0, 0)
        frames.drop_waiting_motion(self._mouse)
        code, inspector = MOUSE_BUTTONS.get(button), self._inspector
        if code is None or inspector.is_dragging or (code is KeyCode.MOUSE0 and inspector.press(self._scene)):
            return
        if not self._on_menu(x, y) and not inspector.covers(self._scene, *self._pixels(x, y)):
            self._mouse.press(code)
        if not inspector.visible:
            self._scene.input.press(code)

    def on_mouse_release(self, x: float, y: float, button: int, modifiers: int) -> None:
        if button in MOUSE_BUTTONS:
            self._mouse.release(MOUSE_BUTTONS[button])
            self._scene.input.release(MOUSE_BUTTONS[button])
        if MOUSE_BUTTONS.get(button) is KeyCode.MOUSE0:
            self._inspector.move(self._scene, *self._pixels(x, y))
            self._inspector.release(self._scene)

    def on_mouse_scroll(self, x: float, y: float, scroll_x: float, scroll_y: float) -> None:
        if self._inspector.covers(self._scene, *self._pixels(x, y)):
            self._inspector.move(self._scene, *self._pixels(x, y))
            self._inspector.scroll(self._scene, scroll_y)
        elif not self._inspector.is_dragging:
            if not self._on_menu(x, y):
                self._mouse.scroll(scroll_y)
            self._scene.input.scroll(scroll_y)
