"""Time, life cycle and numbers at their edges."""

import math

import pytest
from helpers import angles, near, play, tap
from hypothesis import given

from engine import Behaviour, FirstPersonCamera, Mathf, Quaternion, Scene, SceneNode, Transform, tween
from engine.scene.loop import FrameLoop


@pytest.mark.parametrize("fps", [7, 30, 144])
@pytest.mark.parametrize("time_scale", [1, 2])
def test_inside_fixed_update_the_clock_is_that_steps(scene, fps, time_scale):
    seen = []

    class Note(Behaviour):
        def fixed_update(self, dt):
            seen.append((scene.time, scene.clock.delta_time, scene.clock.unscaled_delta_time))

        def update(self, dt):
            assert scene.clock.delta_time == dt and scene.time == pytest.approx(scene.clock.frame * dt)

    scene.add(SceneNode()).add_component(Note())
    scene.clock.time_scale = time_scale
    play(scene, 1, fps)
    near(seen, [(0.02 * step, 0.02, 0.02 / time_scale) for step in range(1, 50 * time_scale + 1)], 1e-9)


def test_a_component_is_false_once_its_node_is_destroyed(scene):
    node = scene.add(SceneNode.cube())
    parts = [node.add_component(Behaviour()), node.renderer, tween(node, 0)]
    scene.step(0.1)
    assert all(parts) and Behaviour()
    node.destroy()
    assert not any(parts)


def test_a_quarter_turn_as_scene_files_hold_it():
    q = Quaternion(-0.7071068, 0, 0, 0.7071067)
    assert tuple(q.euler_angles) == tuple(Transform(rotation=q).euler_angles) == (270, 0, 0)
    assert q.to_euler("zxy", intrinsic=False).y != -90


@given(angles, angles)
def test_any_rotation_at_a_pole_reads_the_same_after_32_bit_rounding(yaw, roll):
    for pitch in (90, -90):
        x, y, z = Quaternion([round(part, 7) for part in Quaternion.euler(pitch, yaw, roll)]).euler_angles
        assert (x, z) == (pitch % 360, 0) and abs(Mathf.delta_angle(y, yaw - math.copysign(1, pitch) * roll)) < 2e-4


def test_rounding_just_past_a_functions_range_is_forgiven():
    over = 1.0000000000000002
    assert (Mathf.acos(over), Mathf.acos(-over), Mathf.asin(over), Mathf.sqrt(1 - over * over)) == (
        0,
        math.pi,
        math.pi / 2,
        0,
    )


def test_input_carries_over_to_the_next_scene(scene):
    following = Scene()
    scene.input.press("w")
    scene.input.move_mouse((30, 40))
    scene.input.set_axis("Horizontal", 0.5)
    scene.step(0.1)
    scene.switch_to(following)
    input = FrameLoop.of(scene).take_next_scene().input
    following.step(0.1)
    assert (input.get_key("w"), input.get_key_down("w"), input.get_axis("Horizontal")) == (True, False, 0.5)
    assert input.mouse_position == (30, 40) and input.mouse_delta == (0, 0)


def test_the_click_that_takes_the_mouse_back_is_not_a_shot_and_none_locks_while_paused(scene):
    clicks = []

    class Gun(Behaviour):
        def update(self, dt):
            clicks.append(self.input.get_mouse_button(0) or self.input.get_mouse_button_up(0))

    scene.add(SceneNode()).add_component(Gun())
    scene.camera.add_component(FirstPersonCamera())
    tap(scene, "escape")
    scene.clock.paused = True
    tap(scene, "mouse0")
    assert not scene.input.mouse_locked
    scene.clock.paused = False
    scene.input.press("mouse0")
    play(scene, 2 / 60)
    scene.input.release("mouse0")
    scene.step(0.1)
    tap(scene, "mouse0")
    assert scene.input.mouse_locked and clicks == [False, True, False, False, False, True]
