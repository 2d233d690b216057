"""Menus worked by keys and gamepads, with no window."""

import pickle

import numpy as np
import pytest

from engine import Behaviour, Scene, SceneNode, capture


def tap(scene, *keys, on=None):
    for key in keys:
        (on or scene.input).press(key)
        scene.step(0.02)
        (on or scene.input).release(key)
        scene.step(0.02)


def tilt(scene, x, y, frames=1):
    scene.input.gamepads[1].set_axis("Horizontal", x)
    scene.input.gamepads[1].set_axis("Vertical", y)
    for _ in range(frames):
        scene.step(0.02)
    return scene.hud.selected.text


@pytest.fixture
def clicks():
    return []


@pytest.fixture
def menu(scene, clicks):
    scene.clock.time_scale = 0
    panel = scene.hud.panel("center", navigable=True)
    panel.text("Title")
    for name in "abcd":
        panel.button(name, lambda name=name: clicks.append(name))
    scene.step(0.02)
    return panel


@pytest.fixture
def seen(scene):
    log = []

    class Game(Behaviour):
        def update(self, dt):
            for key in ("down", "space", "return", "tab", "gamepad_a", "w", "escape"):
                if self.input.get_key(key) or self.input.get_key_up(key):
                    log.append(key)
            if self.input.gamepads[0].get_button("Fire1") or self.input.gamepads[0].get_button_up("Fire1"):
                log.append("pad")

    scene.add(SceneNode()).add_component(Game())
    return log


def path(scene, *keys):
    return "".join(tap(scene, key) or scene.hud.selected.text for key in keys)


def test_a_hud_that_did_not_ask_keeps_no_keys(scene, seen, clicks):
    scene.hud.panel().button("a", lambda: clicks.append("a"))
    scene.hud.button("b", lambda: clicks.append("b"))
    tap(scene, "down", "tab", "space", "return", "gamepad_a")
    assert set(seen) == {"down", "tab", "space", "return", "gamepad_a"} and not clicks and scene.hud.selected is None


def test_arrows_and_tab_move_and_wrap_and_pass_over_what_cannot_be_used(scene, menu):
    assert scene.hud.selected.text == "a"
    assert path(scene, "down", "down", "down", "down", "up", "left", "right", "tab") == "bcdaddda"
    menu.items[2].enabled = menu.items[3].visible = False
    scene.input.press("left_shift")
    assert path(scene, "down", "down", "tab") == "dad"


def test_rows_go_by_where_they_are_on_the_screen(scene):
    grid = scene.hud.panel("center", navigable=True)
    for names in ("123", "456"):
        row = grid.panel(layout="row", padding=0)
        for name in names:
            row.button(name)
    grid.button("z")
    assert path(scene, "right", "down", "right", "right", "up", "left", "up", "right", "up") == "256413zz5"


@pytest.mark.parametrize("key", ["return", "space", "gamepad_a"])
def test_the_press_that_closes_a_menu_never_reaches_the_game(scene, menu, seen, key):
    menu.items[1].on_click = lambda: setattr(menu, "visible", False)
    source = scene.input.gamepads[0] if key == "gamepad_a" else None
    tap(scene, "down", "up", "w", "escape")
    tap(scene, key, on=source)
    assert not menu.visible and set(seen) == {"w", "escape"} and scene.hud.selected is None
    tap(scene, key, on=source)
    assert key in seen


def test_one_press_works_one_menu_and_each_remembers_its_place(scene, menu, clicks):
    options = scene.hud.panel("center", navigable=True, visible=False)
    options.button("back", lambda: setattr(options, "visible", False))
    menu.items[2].on_click = lambda: setattr(options, "visible", True)
    tap(scene, "down")
    scene.input.press("return")
    for _ in range(50):
        scene.step(0.02)
    assert scene.hud.selected.text == "back"
    scene.input.release("return")
    assert path(scene, "return") == "b" and not clicks


def test_what_is_held_as_a_menu_opens_does_nothing_there(scene, menu, clicks, seen):
    menu.visible = False
    scene.input.press("down")
    scene.input.press("space")
    scene.input.gamepads[1].set_axis("Vertical", -1)
    scene.step(0.02)
    menu.visible = True
    assert tilt(scene, 0, -1, 50) == "a" and not clicks
    scene.input.release("space")
    scene.step(0.02)
    assert scene.input.get_key_up("space") and not clicks


@pytest.mark.parametrize("rate", [20, 100])
def test_a_held_key_repeats_alike_at_any_frame_rate_while_paused(scene, rate):
    scene.clock.time_scale = 0
    number = scene.hud.panel(navigable=True).number(0, whole=True)
    scene.input.press("right")
    for _ in range(rate + 1):
        scene.step(1 / rate)
    assert number.value == 1 + 7  # at once, and at 0.4, 0.5 ... 1.0 seconds
    scene.input.release_all()
    scene.step(1)
    assert number.value == 8


def test_a_stick_moves_once_for_each_push_however_it_trembles(scene, menu):
    pushes = [(0, -0.3), (0, -0.6), (0, -0.5), (0.7, -0.6), (0, 0), (0.3, -1), (0, 1)]
    assert "".join(tilt(scene, *push) for push in pushes) == "abbbbcb"
    assert tilt(scene, 0, 1, 21) == "a"


def test_the_selection_survives_losing_its_control(scene, menu, clicks):
    tap(scene, "down")
    menu.remove(scene.hud.selected)
    assert scene.hud.selected.text == "c"
    scene.hud.selected.on_click = scene.hud.clear
    tap(scene, "return", "down", "return")
    assert scene.hud.items == () and scene.hud.selected is None and not clicks


def test_the_mouse_selects_only_when_it_moves(scene, menu):
    scene.input.move_mouse(menu.items[3].center)
    assert path(scene, "w", "down", "w") == "cdd"
    scene.input.move_mouse((1, 1))
    scene.input.press("mouse0")
    scene.input.mouse_locked = True
    assert path(scene, "w", "up") == "dc"


def test_sliders_toggles_and_numbers(scene):
    told, panel = [], scene.hud.panel(navigable=True)
    panel.slider(1.9, told.append, limits=(0, 2))
    panel.toggle("t", False, told.append)
    panel.number(0.2, told.append, limits=(0, 0.35))
    tap(scene, "right", "right", "left", "return", "down", "space", "down", "right", "right", "right")
    assert told == [2, pytest.approx(1.9), True, 0.3, 0.35]


def test_a_field_is_entered_by_return_and_a_pad_can_leave_it(scene):
    told, panel = [], scene.hud.panel(navigable=True)
    name, done = panel.field("old", on_submit=told.append), panel.button("done")
    for leave, value in (("gamepad_b", "old"), ("gamepad_a", "new")):
        tap(scene, "return")
        scene.hud.type("new")
        tap(scene, leave)
        assert name.value == value and not name.focused and scene.hud.selected is name
    tap(scene, "gamepad_a")
    assert name.focused and tilt(scene, 0, -1) == "done" and not name.focused and told == ["new", "new"]
    name.focus()
    scene.step(0)
    assert scene.hud.selected is name
    done.select()
    scene.step(0)
    assert scene.hud.selected is done and not name.focused


def test_select_says_why_it_cannot(scene, menu):
    menu.visible = False
    menu.items[3].select()
    menu.items[1].enabled, menu.visible = False, True
    with pytest.raises(RuntimeError, match="hidden or disabled"):
        menu.items[1].select()
    with pytest.raises(RuntimeError, match="navigable=True"):
        scene.hud.button().select()
    with pytest.raises(TypeError, match="navigable"):
        scene.hud.panel(navigable="yes")
    assert scene.hud.selected.text == "c"


def test_a_menu_pickles_with_its_selection(scene):
    panel = scene.hud.panel(navigable=True)
    panel.button("a"), panel.button("b").select()
    other = Scene()
    other.hud = pickle.loads(pickle.dumps(scene.hud))
    assert path(other, "w", "down") == "ba"


def test_clear_empties_a_panel_or_the_hud(scene, menu):
    text, inner = scene.hud.text("score"), menu.items[1]
    menu.clear()
    assert menu.items == () and scene.hud.items == (menu, text) and scene.hud.selected is None
    scene.hud.clear()
    assert scene.hud.items == () and list(scene.hud) == []
    with pytest.raises(RuntimeError, match="not on a HUD"):
        _ = inner.center


def test_the_ring_goes_round_the_selected_control_and_covers_none_of_it(opengl):
    scene = Scene(background="black")
    panel = scene.hud.panel("center")
    button = panel.button(width=100, height=40)
    panel.button()
    plain = capture(scene, (300, 720), shadows=False, samples=0)[::-1]
    panel.navigable = True
    ringed = capture(scene, (300, 720), shadows=False, samples=0)[::-1]
    (x, y), (ys, xs) = map(round, button.center), np.nonzero((ringed[..., :3] == 255).all(axis=2))
    assert (xs.min(), xs.max(), ys.min(), ys.max()) == (x - 56, x + 55, y - 26, y + 25)
    assert (plain == ringed)[y - 20 : y + 20, x - 45 : x + 45].all()
