"""The mouse on the HUD: hovering, clicking, and keeping those clicks from the game. It runs the menus' keys too."""

from engine.input import KeyCode, frames
from engine.internal.user_types import Scene
from engine.scene import Stage, System, runs_at
from engine.ui._navigation import Navigation
from engine.ui.controls import Control

_LEFT = KeyCode.MOUSE0
_BUTTONS = (_LEFT, KeyCode.MOUSE1, KeyCode.MOUSE2)


class HudPointer(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._hovered: Control | None = None
        self._pressed: Control | None = None
        self._in_game = frames.held_last_frame(scene.input)
        self._navigation = Navigation(scene)

    @runs_at(Stage.INPUT)
    def follow(self, dt: float) -> None:
        input, hud = self.scene.input, self.scene.hud
        hud._serve(self.scene)
        under = hud._blocker(input.mouse_position)
        target = under if isinstance(under, Control) and under.enabled else None
        earlier, again = frames.is_consumed_and_held(input, _LEFT), input.get_key_down(_LEFT)
        # Input is settled before any callback runs, since one may read it, or raise.
        for button in _BUTTONS:
            if under is not None and input.get_key_down(button):
                # A press that the game saw has ended in this same frame, and the game is owed its end.
                frames.consume(input, button, report_release=button in self._in_game)
        self._in_game = frames.held(input)

        self._hover(target if self._pressed in (None, target) and _LEFT not in self._in_game else None)
        self._carry_on(None if earlier and again else earlier, target, moves=not again)
        if again and hud.focused not in (None, under):
            hud._give_focus(None)
        if again and target is not None and self._usable(target):
            self._pressed, target._pressed = target, True
            target._grab(input.mouse_position.x, target._box(), self.scene.hud._room()[1])
            self._carry_on(frames.is_consumed_and_held(input, _LEFT), target, moves=True)
        if self.scene.hud._has_menus:
            self._navigation.step(self._hovered if again or any(input.mouse_delta) else None)

    def _hover(self, control: Control | None) -> None:
        if self._hovered is not None:
            self._hovered._hovered = False
        self._hovered = control
        if control is not None:
            control._hovered = True

    def _usable(self, control: Control) -> bool:
        chain = [control, *control._owners()]
        shown = chain[-1] is self.scene.hud and all(each.visible for each in chain)
        shown = shown and next(self.scene.hud._placed([chain[-2]]), None) is not None  # it may follow a node
        return shown and control.enabled and not self.scene.input.mouse_locked

    def _carry_on(self, held: bool | None, target: Control | None, moves: bool) -> None:
        """Continues or ends the press. `held` is None if it was cut short, as when the window lost focus."""
        control = self._pressed
        if control is None:
            return
        live = held is not None and self._usable(control)
        if not (live and held):
            self._pressed, control._pressed = None, False
        if live and moves:
            control._drag(self.scene.input.mouse_position.x, control._box(), self.scene.hud._room()[1])
        if not (live and held):
            control._let_go()
        if live and not held and control is target:
            control._click()
