"""Each demo runs, draws, and shows the thing that it teaches."""

import importlib
import math

import numpy as np
import pytest
from helpers import ROOT, near, play, python, tap
from PIL import Image

from engine import (
    Animator,
    Behaviour,
    KeyCode,
    Label,
    Quaternion,
    TransformArray,
    Vector3,
    asset_path,
    capture,
    load_gltf,
    primitives,
)
from engine.cli import DEMOS


def build(name):
    return importlib.import_module(f"engine.demos.{name}").build()


@pytest.mark.parametrize("name", DEMOS)
def test_it_draws_a_moving_picture(name, opengl):
    scene = build(name)
    scene.clock.paused = False
    play(scene, 0.2)
    before = capture(scene, (320, 180))
    play(scene, 0.8)
    assert (capture(scene, (320, 180)) != before).any(axis=2).sum() > 50 and before.std() > 5


def test_car():
    scene = build("car")
    play(scene, 1)
    near(scene.find("SimpleCar").position, (-2.8768, 0, 0), 1e-4)
    for number in range(1, 5):
        wheel = scene.find(f"SimpleCar/Wheel{number}")
        assert wheel.up == (0, 0, 1)
        near(Quaternion.angle(wheel.rotation, Quaternion.euler(0, 90, 90)), 100, 1e-9)


def test_solar():
    scene = build("solar")
    play(scene, 1)
    near(scene.find("SimpleSolar/Earth").position, (4.5963, 0, -3.8567), 1e-4)
    near(scene.find("SimpleSolar/Earth/Moon").position, (4.5963, 0, -5.8567), 1e-4)
    tap(scene, KeyCode.C)
    assert scene.find("MoonObject").renderer.mesh is primitives.cube()


@pytest.mark.parametrize("wait", [0.1, 2, 5])
def test_cube_folds_on_the_first_space_whenever_it_comes(wait):
    scene = build("cube")
    assert scene.find("Top").position == (0, 0, 2)
    play(scene, wait)
    scene.input.press(KeyCode.SPACE)
    play(scene, 10)
    centres = {"Bottom": (0, 0, 0), "Left": (-0.5, 0.5, 0), "Right": (0.5, 0.5, 0)}
    centres |= {"Front": (0, 0.5, -0.5), "Back": (0, 0.5, 0.5), "Top": (0, 1, 0)}
    assert {name: scene.find(name).position for name in centres} == centres


def test_transforms():
    scene = build("transforms")
    red, blue, green, cyan, yellow, magenta = map(scene.find, ("Red", "Blue", "Green", "Cyan", "Yellow", "Magenta"))
    assert red.local_position == Vector3(0.3, 0.3, 0) / math.sqrt(2) and blue.local_position == (1.5, 0, 0)
    assert green.euler_angles == (30, 60, 45) and cyan.rotation.to_euler("yxz", intrinsic=False) == (60, 30, 45)
    scene.step(0)
    start = yellow.rotation
    scene.step(1.5)
    assert Quaternion.angle(start, yellow.rotation) > 89
    near(Quaternion.angle(magenta.rotation, Quaternion.euler(0, 180, 0)), 90, 1e-9)
    scene.step(1.5)
    assert yellow.rotation.same_rotation(start) and sum(bool(node.get_component(Label)) for node in scene.roots) == 7


def test_mover():
    scene = build("mover")
    cube, camera = scene.find("Cube"), scene.camera
    for key in ("d", "w"):
        scene.input.press(key)
        play(scene, 1)
        scene.input.release(key)
    assert cube.position == (10, 0, 0)
    tap(scene, "l")
    tap(scene, "r")
    distance = Vector3.distance(cube.position, camera.position)
    play(scene, 1)
    assert cube.position != (10, 0, 0) and cube.position + cube.forward * distance == camera.position


def test_gimbal_rings_lock_and_the_quaternion_does_not():
    def axes_of(keys):
        scene = build("gimbal")
        scene.input.press("w")
        play(scene, 1.5)
        scene.input.release("w")
        planes = scene.find("Roll"), scene.find("Free")
        before = [plane.rotation for plane in planes]
        tap(scene, keys)
        assert any("Gimbal lock" in text.text for text in scene.hud)
        return [
            Quaternion.angular_velocity(q, plane.rotation, 1).normalized
            for q, plane in zip(before, planes, strict=True)
        ]

    near([abs(Vector3.dot(yaw, roll)) for yaw, roll in zip(axes_of("d"), axes_of("q"), strict=True)], (1, 0), 1e-9)


def test_interpolation():
    scene = build("interpolation")
    pointers = {name: scene.find(f"{name}/Pointer") for name in ("Euler lerp", "nlerp", "slerp", "squad")}
    speeds = {name: pointer.get_component(Behaviour).speeds for name, pointer in pointers.items()}
    assert np.ptp(speeds["slerp"][:60]) < 1e-9 < 5 < np.ptp(speeds["nlerp"][:60])
    assert speeds["Euler lerp"].sum() > speeds["slerp"].sum()
    assert np.abs(np.diff(speeds["squad"])).max() < np.abs(np.diff(speeds["slerp"])).max() / 4
    play(scene, 3)
    assert all(pointer.rotation.same_rotation(pointers["slerp"].rotation) for pointer in pointers.values())


def test_tank():
    scene = build("tank")
    hull, barrel = scene.find("Hull"), scene.find("Hull/Turret/Barrel")
    scene.input.press("w")
    scene.input.press("d")
    play(scene, 0.5)
    scene.input.release_all()
    tap(scene, "space")
    q_barrel, p_barrel = hull.rotation.inverse * barrel.rotation, hull.inverse_transform_point(barrel.position)
    assert scene.find("Shell").position == hull.rotation * (q_barrel * (0, 0, 3) + p_barrel) + hull.position
    play(scene, 4)
    assert Vector3.angle(barrel.forward, scene.find("Target").position - barrel.position) < 1e-3


def test_robot():
    scene = build("robot")
    play(scene, 3.3)
    weights = scene.find("robot").get_component(Animator).weights
    assert weights == pytest.approx({"Walk": 0.5, "Wave": 0.5}, abs=0.05)
    play(scene, 0.7)
    assert scene.find("LeftHand").position == scene.find("Ball").position
    assert scene.find("RightHand").position.y > scene.find("Head").position.y


def test_swarm():
    scene = build("swarm")
    motes = TransformArray(node for node in scene.walk() if node.name == "Mote")
    before = motes.get_positions()
    scene.step(0.1)
    assert len(motes) == 30_000 and (motes.get_positions() != before).any(axis=1).all()
    assert "ms a frame" in next(iter(scene.hud)).text


def test_the_assets_are_what_their_script_makes(tmp_path):
    assert python(ROOT / "tools/make_assets.py", tmp_path).returncode == 0
    assert load_gltf(tmp_path / "robot.glb").tree() == load_gltf(asset_path("robot.glb")).tree()
    made, kept = (path.read_text().split("Frame Time:") for path in (tmp_path / "stroll.bvh", asset_path("stroll.bvh")))
    assert made[0] == kept[0]
    near((np.array(made[1].split(), float) - np.array(kept[1].split(), float) + 180) % 360, 180, 0.02)
    for path in tmp_path.glob("*.png"):
        made, kept = (np.asarray(Image.open(each).convert("RGB"), float) for each in (path, asset_path(path.name)))
        assert np.abs(made - kept).mean() < 3
