"""Named buttons and axes."""

import pickle

import pytest

from engine import KeyCode, Scene


def after(scene, name, press=(), release=()):
    for key in press:
        scene.input.press(key)
    for key in release:
        scene.input.release(key)
    scene.step(0.1)
    return scene.input.get_button_down(name), scene.input.get_button(name), scene.input.get_button_up(name)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        *(("Fire1", "mouse0"), ("Fire1", "left control"), ("Fire2", "mouse1"), ("Fire3", "left shift")),
        *(("Jump", "space"), ("Submit", "enter"), ("Cancel", "escape"), ("Horizontal", "a")),
    ],
)
def test_unitys_buttons(scene, name, key):
    assert after(scene, name, press=[key]) == (True, True, False)
    assert after(scene, name) == (False, True, False)
    assert after(scene, name, release=[key]) == (False, False, True)
    assert after(scene, name) == (False, False, False)
    assert after(scene, name, [key], [key]) == (True, True, True)


def test_two_keys_make_one_press(scene):
    scene.input.define_button("Use", "e", [KeyCode.F])
    assert after(scene, "Use", press="e") == (True, True, False)
    assert after(scene, "Use", press="f") == (False, True, False)
    assert after(scene, "Use", release="e") == (False, True, False)
    assert after(scene, "Use", release="f") == (False, False, True)


def test_a_definition_replaces_the_default_in_its_own_scene(scene):
    scene.input.define_button("Jump", "j")
    assert not any(after(scene, "Jump", press=["space"])) and any(after(Scene(), "Jump", press=["space"]))
    assert any(after(scene, "Jump", press="j"))
    assert pickle.loads(pickle.dumps(scene.input)).get_axis("Jump") == 1


def test_an_axis_adds_keys_by_place_and_a_stick(scene):
    input = scene.input
    input.define_axis("Lean", "q", ["e", "page up"], stick="Look X")
    input.set_axis("Look X", 0.25)
    input.press("a", place="q")
    assert input.get_axis("Lean") == -0.75 and input.get_button("Lean") and not input.get_button("Horizontal")
    input.press("page up")
    input.set_axis("Lean", 0.5)
    assert input.get_axis("Lean") == 0.75


def test_new_keys_for_a_default_axis_leave_it_its_stick(scene):
    scene.input.define_axis("Horizontal", "j", "l", stick="Horizontal")
    scene.input.set_axis("Horizontal", 0.25)
    scene.input.press("d")
    assert scene.input.get_axis("Horizontal") == 0.25


@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("'Jump'.*not 'jump'.*define_button", lambda input: input.get_button("jump")),
        ("no key named 'spcae'", lambda input: input.define_button("Jump", "j", "spcae")),
        ("at least one key", lambda input: input.define_button("Jump")),
        ("name must be a str", lambda input: input.define_button(KeyCode.J, "j")),
        ("both", lambda input: input.define_axis("Jump", "j", "j")),
        ("stick", lambda input: input.define_axis("Jump", "j", "k", stick="Wheel")),
        ("mouse's own", lambda input: input.define_axis("Mouse X", "j", "k")),
        ("no keys", lambda input: input.get_button("Right Trigger")),
        ("not 'Jump'", lambda input: input.set_axis("Jump", 1)),
    ],
)
def test_bad_input_changes_nothing(scene, message, call):
    with pytest.raises((TypeError, ValueError), match=message):
        call(scene.input)
    assert after(scene, "Jump", press=["space"]) == (True, True, False)
