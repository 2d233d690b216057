import math

import pytest
from helpers import near, play, tap

from engine import (
    Bouncer,
    FirstPersonCamera,
    FollowCamera,
    KeyCode,
    Orbit,
    OrbitCamera,
    Quaternion,
    RotateFromTo,
    SceneNode,
    Spinner,
    Vector3,
)


def test_defaults(scene):
    spinner, bouncer, moon = (scene.add(SceneNode(position=(0, 3, 4))) for _ in range(3))
    spinner.add_component(Spinner(key="p"))
    bouncer.add_component(Bouncer())
    moon.add_component(Orbit(scene.add(SceneNode())))
    play(scene, 3)
    assert spinner.euler_angles == (0, 0, 90) and bouncer.position == (0, 3 + 5 * math.sin(9), 4)
    assert moon.position == (5, 0, 0) and moon.rotation == Quaternion.identity
    scene.input.press("p")  # held, so it must toggle only once
    play(scene, 1)
    assert spinner.euler_angles == (0, 0, 90)


@pytest.mark.parametrize("fps", [10, 30, 120])
def test_smoothing_follows_one_curve_at_any_frame_rate(scene, fps):
    node = scene.add(SceneNode())
    node.add_component(RotateFromTo((0, 0, 0), (0, 90, 0), on=True))
    play(scene, 1, fps)
    near(node.euler_angles, (0, 90 * (1 - math.exp(-2)), 0), 1e-9)


def test_follow_camera_settles_behind_its_target(scene):
    car = scene.add(SceneNode())
    scene.camera.add_component(FollowCamera(car, (0, 0, -5), look_offset=(0, 0, 0)))
    car.set_position_and_rotation((10, 0, 0), Quaternion.euler(0, 90, 0))
    play(scene, 4)
    assert scene.camera.position == (5, 0, 0) and scene.camera.forward == (1, 0, 0)


def test_first_person_camera(scene):
    camera = scene.camera
    camera.set_position_and_rotation((0, 0, 0), Quaternion.identity)
    camera.add_component(FirstPersonCamera(speed=2, sensitivity=0.1))
    scene.input.move_mouse((900, 5000))
    scene.input.press("w")
    play(scene, 1)
    assert scene.input.mouse_locked and camera.euler_angles == (271, 90, 0) and camera.position == (2, 0, 0)
    tap(scene, KeyCode.ESCAPE)
    assert not scene.input.mouse_locked


def test_orbit_camera_circles_its_target(scene):
    scene.camera.position = (1, 0, -5)
    scene.camera.add_component(OrbitCamera((1, 0, 0)))
    scene.input.press(KeyCode.MOUSE0)
    scene.input.move_mouse((720 * 90 / 200, 0))
    scene.step(0.01)
    assert scene.camera.position == (-4, 0, 0) and scene.camera.forward == Vector3.right
