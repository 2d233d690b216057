"""Each gamepad, read alone."""

import pickle

import pytest

from engine import Scene
from engine.scene.loop import FrameLoop


def test_each_pad_is_read_alone_and_the_input_reads_them_all(scene):
    one, two = scene.input.gamepads[:2]
    scene.input.define_button("Boost", "b", "gamepad_x")
    scene.input.define_axis("Steer", "a", "d", stick="Horizontal")
    scene.input.press("d")
    two.press("gamepad_x")
    two.set_axis("Horizontal", -0.5)
    scene.step(0)
    assert [pad.connected for pad in scene.input.gamepads[:3]] == [False, True, False]
    assert (one.get_axis("Steer"), two.get_axis("Steer"), scene.input.get_axis("Steer")) == (0, -0.5, 0.5)
    assert [each.get_button_down("Boost") for each in (one, two, scene.input)] == [False, True, True]
    scene.step(0)
    assert two.get_key("gamepad_x") and not two.get_key_down("gamepad_x")


def test_one_pad_at_rest_does_not_undo_another(scene):
    one, two = scene.input.gamepads[:2]
    for pad, tilt in ((one, -0.9), (two, 0.4)):
        pad.press("gamepad_a")
        pad.set_axis("Vertical", tilt)
    scene.step(0)
    two.release("gamepad_a")
    two.set_axis("Vertical", 0)
    scene.step(0)
    assert two.get_key_up("gamepad_a") and scene.input.get_key("gamepad_a") and scene.input.get_axis("Vertical") == -0.9


def test_unplugging_or_losing_focus_lets_go(scene):
    one, two = scene.input.gamepads[:2]
    one.press("gamepad_a")
    two.press("gamepad_b")
    one.set_axis("Right Trigger", 1)
    scene.step(0)
    one.connected = False
    scene.step(0)
    assert one.get_button_up("Fire1") and not one.connected and scene.input.get_axis("Right Trigger") == 0
    scene.input.release_all()
    scene.step(0)
    assert two.get_key_up("gamepad_b") and two.connected


def test_pads_carry_over_to_the_next_scene_without_a_new_press(scene):
    level, pad = Scene(), scene.input.gamepads[2]
    pad.press("gamepad_a")
    pad.set_axis("Look X", 1)
    scene.switch_to(level)
    scene.step(0)
    FrameLoop.of(scene).take_next_scene().step(0)
    for pad in level.input.gamepads[2], pickle.loads(pickle.dumps(level.input)).gamepads[2]:
        assert pad.connected and pad.get_key("gamepad_a") and not pad.get_key_down("gamepad_a")
        assert pad.get_axis("Look X") == 1


@pytest.mark.parametrize("call", ["press('a')", "get_key('space')", "set_axis('Mouse X', 1)", "get_axis('Steer')"])
def test_what_a_pad_does_not_have_is_refused(scene, call):
    pad = scene.input.gamepads[0]
    with pytest.raises(ValueError, match=r"gamepad_a|Horizontal"):
        eval(f"pad.{call}")
    assert not pad.connected
