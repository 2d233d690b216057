"""Text and number fields."""

import pickle

import pytest
from helpers import tap

from engine import capture
from engine.ui.shapes import Text


def click(scene, point):
    scene.input.move_mouse(point)
    tap(scene, "mouse0")


def test_a_click_focuses_a_field_and_enter_submits_it(scene):
    changes, sent = [], []
    field = scene.hud.field("old", changes.append, on_submit=sent.append, max_length=3)
    click(scene, field.center)
    assert scene.hud.focused is field and not scene.input.get_mouse_button_down(0)
    scene.hud.type("Z\x00\N{LATIN SMALL LETTER E WITH ACUTE}x\bds\n")
    assert (changes, sent, field.focused) == (["Z", "Z\xe9", "Z\xe9x", "Z\xe9", "Z\xe9d"], ["Z\xe9d"], False)
    with pytest.raises(RuntimeError, match="no field has the keyboard"):
        scene.hud.type("a")


def test_a_second_click_places_the_caret_and_escape_reverts(scene):
    field = scene.hud.field("bc")
    field.focus()
    click(scene, field.center)
    scene.hud.type("d")
    click(scene, field.center - (96, 0))
    scene.hud.type("a")
    assert field.value == "abcd"
    scene.hud.type("\x1b")
    assert (field.value, field.focused) == ("bc", False)


def test_a_callback_may_refuse_or_clear_and_carry_on(scene):
    def send(line):
        if not line.strip():
            field.refuse("say something")
        else:
            field.value = ""
            field.focus()

    field = scene.hud.field(on_submit=send)
    field.focus()
    scene.hud.type(" \n")
    assert (field.error, field.focused) == ("say something", True)
    scene.hud.type("hi\nthere")
    assert (field.error, field.value) == (None, "there")


@pytest.mark.parametrize("how", ["hidden", "disabled", "removed", "locked", "clicked away"])
def test_a_field_that_cannot_be_used_gives_up_the_keyboard(scene, how):
    panel = scene.hud.panel()
    field = panel.field()
    field.focus()
    {
        "hidden": lambda: setattr(panel, "visible", False),
        "disabled": lambda: setattr(field, "enabled", False),
        "removed": lambda: scene.hud.remove(panel),
        "locked": lambda: setattr(scene.input, "mouse_locked", True),
        "clicked away": lambda: click(scene, (900, 100)),
    }[how]()
    assert scene.hud.focused is None and not field.focused


def test_numbers_are_typed_or_dragged(scene):
    seen, panel = [], scene.hud.panel()
    speed, _, lives = panel.number(1.5, seen.append), panel.button(), panel.number(3, seen.append, whole=True)
    click(scene, speed.center)
    scene.hud.type("fast\n")
    assert speed.error == "'fast' is not a number" and speed.value == 1.5
    scene.hud.type("2\t0.5\n")
    assert "whole" in lives.error
    scene.hud.type("7")
    scene.input.move_mouse(speed.center)
    scene.input.press("mouse0")
    scene.step(0)
    scene.input.move_mouse(speed.center - (-30, 0))
    scene.input.release("mouse0")
    scene.step(0)
    assert repr(seen) == "[2.0, 7, 5.0]" and scene.hud.focused is None


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("field", {"value": 3}, "value must be a str"),
        ("field", {"value": "a\nb"}, "one line"),
        ("field", {"max_length": 0}, "from 1 to"),
        ("field", {"on_submit": lambda: None}, "one argument"),
        ("number", {"value": float("nan")}, "NaN"),
        ("number", {"value": 1.5, "whole": True}, "whole"),
        ("number", {"step": 0}, "positive"),
    ],
)
def test_bad_settings_add_nothing(scene, method, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        getattr(scene.hud, method)(**options)
    assert scene.hud.items == ()


def test_long_text_stays_in_its_box_with_the_caret_in_view(scene, opengl):
    scene.background, field = "black", scene.hud.field("start " + "m" * 80 + " end", anchor="center")
    for shown in ("start", " end"):
        assert any(shown in shape.text for shape in scene.hud._shapes() if isinstance(shape, Text))
        lit = capture(scene, (1280, 720)).any(axis=(0, 2)).nonzero()[0]
        assert 535 < lit.min() < lit.max() < 745
        field.focus()


def test_a_hud_with_a_focused_field_pickles(scene):
    scene.hud.field("a").focus()
    hud = pickle.loads(pickle.dumps(scene.hud))
    hud.type("b")
    assert (hud.items[0].value, scene.hud.items[0].value) == ("b", "a")


@pytest.mark.parametrize(("text", "value"), [("90/2", 45), (" -(1 + .5) * 2 ", -3), ("1e2-1", 99), ("007", 7)])
def test_a_number_works_out_sums(scene, text, value):
    number = scene.hud.number(whole=True)
    number.focus()
    scene.hud.type(text + "\n")
    assert repr(number.value) == repr(value)


@pytest.mark.parametrize(
    "text", ["1/0", "9**9**9", "7//2", "2(3)", "()", "...", "1+", "e", "1e308*10", "(" * 200, "0,5"]
)
def test_a_number_refuses_other_sums(scene, text):
    number = scene.hud.number(2)
    number.focus()
    scene.hud.type(text + "\n")
    assert number.value == 2 and number.focused and ("use a point" in number.error) == ("," in text)


def test_a_number_keeps_within_its_limits(scene):
    heard = []
    number = scene.hud.number(50, heard.append, whole=True, limits=(1, 9), step=1, anchor="center")
    assert repr(number.value) == "9"
    number.focus()
    scene.hud.type("0\n")
    assert number.error == "'0' is not from 1 to 9" and not heard
    scene.hud.type("4\n")
    x, y = number.center
    scene.input.move_mouse((x, y))
    scene.input.press("mouse0")
    for across in (0, -200):
        scene.input.move_mouse((x + across, y))
        scene.step(1 / 60)
    assert repr(heard) == "[4, 1]"
    number.limits = (3, float("inf"))
    for bad in (5, (2, 1), (0.5, 3), (float("nan"), 1), (float("inf"),) * 2, ("a", "b")):
        with pytest.raises((TypeError, ValueError), match="limits"):
            number.limits = bad
    assert (number.value, number.limits) == (3, (3, float("inf")))
