"""Menus, driven through `scene.input` with no window."""

import copy
import math
import pickle

import numpy as np
import pytest

from engine import Behaviour, Hud, Scene, SceneNode, UsageWarning
from engine.scene.loop import FrameLoop  # noqa: F401  (for exec)
from engine.ui.pointer import HudPointer

AWAY = (5, 5)


def act(scene, *events):
    """One frame, after moves to points and presses ("+") and releases ("-") of the left button."""
    for event in events:
        if isinstance(event, str):
            (scene.input.press if event == "+" else scene.input.release)("mouse0")
        else:
            scene.input.move_mouse(event)
    scene.step(1 / 50)


def click(scene, point):
    act(scene, point, "+")
    act(scene, "-")


@pytest.fixture
def seen(scene):
    """What a script notices of the mouse's buttons."""
    log = []

    class Game(Behaviour):
        def update(self, dt):
            input = self.scene.input
            asks = {
                "down": input.get_mouse_button_down,
                "held": input.get_mouse_button,
                "up": input.get_mouse_button_up,
            }
            log.extend(name for name, ask in asks.items() for button in range(3) if ask(button))

    scene.add(SceneNode()).add_component(Game())
    return log


@pytest.fixture
def calls():
    return []


@pytest.fixture
def menu(scene):
    return scene.hud.panel(anchor="center")


@pytest.fixture
def button(menu, calls):
    return menu.button("Play", lambda: calls.append("play"))


@pytest.mark.parametrize("time_scale", [0, 1])
@pytest.mark.parametrize("size", [(1280, 720), (300, 200), (3840, 2160)])
def test_a_click_calls_once_on_release_and_the_game_sees_none_of_it(scene, button, calls, seen, time_scale, size):
    scene.clock.time_scale, scene.screen_size = time_scale, size
    act(scene, (size[0] / 2, size[1] / 2))
    assert button.hovered and not button.pressed
    act(scene, "+")
    act(scene)
    assert button.pressed and calls == []
    act(scene, "-")
    act(scene, AWAY)
    assert calls == ["play"] and seen == [] and not button.hovered and not button.pressed
    click(scene, AWAY)
    assert calls == ["play"] and seen == ["down", "held", "up"]


def test_clicks_quicker_than_a_frame_all_count(scene, button, calls, seen):
    act(scene, button.center, "+", "-")
    assert len(calls) == 1
    act(scene, "+")
    act(scene, "-", "+")
    act(scene, "-")
    assert len(calls) == 3 and seen == []


def test_dragging_off_cancels_and_stays_out_of_the_game(scene, button, calls, seen):
    act(scene, button.center, "+")
    act(scene, AWAY)
    act(scene, "-")
    assert calls == [] and seen == []


@pytest.mark.parametrize("then", [(), ("+",)])
def test_a_game_drag_that_ends_on_a_button_is_released_and_does_not_click(scene, button, calls, seen, then):
    act(scene, AWAY, "+")
    act(scene, button.center)
    assert not button.hovered
    act(scene, "-", *then)
    assert calls == [] and seen == ["down", "held", "held", "up"]


@pytest.mark.parametrize(
    "interruption",
    [
        "menu.visible = False",
        "scene.hud.visible = False",
        "item.enabled = False",
        "scene.hud.remove(item)",
        "scene.hud.remove(menu)",
        "scene.hud = Hud()",
        "scene.input.release_all()",
        "scene.input.mouse_locked = True",
        "scene.switch_to(Scene()); FrameLoop.of(scene).take_next_scene()",
    ],
)
@pytest.mark.parametrize("kind", ["toggle", "slider"])
def test_an_interrupted_press_does_nothing_and_does_not_stick(scene, menu, calls, seen, interruption, kind):
    item = menu.slider(0.5, calls.append) if kind == "slider" else menu.toggle("Sound", on_change=calls.append)
    point = item.center
    act(scene, point, "+")
    assert item.pressed
    exec(interruption, globals(), {"scene": scene, "menu": menu, "item": item})
    act(scene, (point.x + 20, point.y))
    menu.visible = item.enabled = scene.hud.visible = True
    act(scene, (point.x + 30, point.y), "-")
    assert calls == [] and seen == [] and not item.pressed


def test_a_button_that_swaps_menus_does_not_click_the_one_that_appears(scene, menu, calls, seen):
    other = scene.hud.panel("center", visible=False)
    other.button("Quit", lambda: calls.append("quit"))
    go = menu.button("Go", lambda: (scene.hud.remove(menu), setattr(other, "visible", True)))
    act(scene, go.center, "+", "-")
    act(scene)
    assert other.visible and calls == [] and seen == []


def test_a_failing_callback_is_reported_once(scene, menu):
    broken = menu.button("Go", lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        click(scene, broken.center)
    act(scene)
    assert not broken.pressed


def test_panels_and_disabled_buttons_block_every_button_but_displays_do_not(scene, button, calls, seen):
    front = scene.hud.panel("center", width=400, height=300)
    click(scene, button.center)
    front.visible = button.enabled = False
    click(scene, button.center)
    scene.input.press("mouse1")
    act(scene)
    assert calls == [] and seen == []
    button.enabled = True
    (
        scene.hud.text("Over it", "center"),
        scene.hud.bar(anchor="center"),
        scene.hud.image(np.ones((9, 9)), anchor="center"),
    )
    click(scene, button.center)
    assert calls == ["play"] and not scene.hud.covers(scene.hud.bar(anchor="top").center)


def test_a_slider_follows_the_mouse_anywhere_until_released(scene, calls, seen):
    slider = scene.hud.slider(0, calls.append, limits=(-10, 30), anchor="center", width=222)  # the knob travels 200
    act(scene, (640, 360), "+")
    act(scene)
    act(scene, (690, 700))
    act(scene, (5000, -50))
    act(scene, (6000, -50))
    act(scene, (0, 0), "-")
    act(scene, (640, 360))
    assert calls == [10, 20, 30, -10] and slider.value == -10 and seen == []
    slider.value = 10
    click(scene, (648, 360))  # on the knob, off its centre
    assert slider.value == 10 and len(calls) == 4


def test_a_toggle_flips_and_setting_it_is_silent(scene, menu, calls):
    toggle = menu.toggle("Sound", value=True, on_change=calls.append)
    click(scene, toggle.center)
    click(scene, toggle.center)
    toggle.value = False
    act(scene)
    assert calls == [False, True]


def test_layouts_match_arithmetic(scene):
    column = scene.hud.panel("bottom-left", padding=10, spacing=4, offset=(4, 4))  # its corner is at (20, 20)
    a, b = column.button(width=100, height=30), column.button(width=40, height=20, anchor="right")
    row = column.panel(layout="row", padding=0, spacing=10)
    c, d = row.bar(width=20, height=10, anchor="top"), row.bar(width=30, height=20)
    assert [item.center for item in (a, b, c, d)] == [(80, 93), (110, 64), (60, 45), (95, 40)]
    assert [scene.hud.covers(point) for point in [(20, 20), (139, 117), (19, 20), (141, 50), (50, 119)]] == [
        1,
        1,
        0,
        0,
        0,
    ]
    b.visible = column.visible = False
    assert a.center == (80, 69) and b.center == (110, 64) and not scene.hud.covers((80, 69))
    free = scene.hud.panel("center", layout="free", width=200, height=100, padding=0)
    corner = free.image(np.ones((10, 20)), width=40, anchor="top-right")
    assert corner.center == (720, 400)
    scene.screen_size = (2560, 1440)
    assert corner.center == (1440, 800)
    scene.hud.remove(free)
    with pytest.raises(RuntimeError, match="not on a HUD"):
        _ = corner.center


def test_only_a_scene_with_something_to_click_watches_the_mouse(scene):
    scene.hud.text("Score"), scene.hud.bar(), scene.hud.image(np.ones((2, 2)))
    act(scene)
    assert HudPointer.existing(scene) is None and not scene.hud.covers((20, 700))
    scene.hud.button()
    assert HudPointer.existing(scene) is not None


@pytest.mark.parametrize("again", [copy.deepcopy, lambda hud: pickle.loads(pickle.dumps(hud))])
def test_a_copied_hud_works_in_another_scene(scene, menu, again):
    menu.text("Title")
    original, other = menu.toggle("Sound"), Scene()
    other.hud = again(scene.hud)
    toggle = other.hud.items[0].items[1]
    click(other, toggle.center)
    assert toggle.value and not original.value and [text.text for text in other.hud] == ["Title"]


def waits():
    yield


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda hud: hud.button("a", 3), TypeError, "on_click must be a function"),
        (lambda hud: hud.button("a", lambda event: 0), TypeError, "on_click is called with no arguments"),
        (lambda hud: hud.button("a", waits), TypeError, "never run"),
        (lambda hud: hud.button(anchor="middle"), ValueError, "anchor"),
        (lambda hud: hud.button(width=math.nan), ValueError, "width"),
        (lambda hud: hud.slider(0, lambda: 0), TypeError, "one argument"),
        (lambda hud: hud.slider(math.nan), ValueError, "value"),
        (lambda hud: hud.slider(limits=(1, 1)), ValueError, "limits"),
        (lambda hud: hud.toggle("a", "yes"), TypeError, "value"),
        (lambda hud: hud.bar(math.inf), ValueError, "value"),
        (lambda hud: hud.panel(layout="grid"), ValueError, "layout"),
        (lambda hud: hud.panel(padding=-1), ValueError, "padding"),
        (lambda hud: hud.image("absent.png"), FileNotFoundError, "absent.png"),
        (lambda hud: hud.text(font="absent.ttf"), FileNotFoundError, "absent.ttf"),
        (lambda hud: hud.text(font=__file__), ValueError, "not a readable font"),
        (lambda hud: hud.text(font=12), TypeError, "font"),
        (lambda hud: hud.covers((math.nan, 0)), ValueError, "point"),
    ],
)
def test_bad_input_is_named_and_adds_nothing(scene, make, error, words):
    with pytest.raises(error, match=words):
        make(scene.hud)
    assert scene.hud.items == () and HudPointer.existing(scene) is None


def test_what_would_have_no_effect_says_so(scene, menu, button):
    for item in (menu, button, menu.slider(), menu.toggle(), menu.bar(), menu.text(), menu.image(np.ones((2, 2)))):
        with pytest.raises(AttributeError, match="visble"):
            item.visble = False
    with pytest.warns(UsageWarning, match="'visible'"):
        scene.hud.visble = False
    with pytest.warns(UsageWarning, match="column"):
        button.anchor = "top"
    with pytest.warns(UsageWarning, match="No Such Family"):
        button.font = "No Such Family"
    with pytest.raises(AttributeError, match="text"):
        menu.text = "Title"


def test_values_are_clamped():
    hud = Hud()
    slider = hud.slider(7, limits=(0, 5))
    assert (slider.value, hud.bar(-0.2).value, hud.bar(3).value) == (5, 0, 1)
    slider.limits = (1, 2)
    assert slider.value == 2
