"""Each demo runs, draws, and shows the thing that it teaches."""

import importlib
import math

import numpy as np
import pytest
from helpers import ROOT, near, play, python, tap
from PIL import Image
from scipy.spatial.transform import Rotation

from engine import (
    Animator,
    Behaviour,
    KeyCode,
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


def wheels_of(scene):
    return [scene.find(f"SimpleCar/Wheel{number}") for number in range(1, 5)]


def turn_of(wheel):
    """Since the start, in the world."""
    return Rotation.from_quat(wheel.rotation) * Rotation.from_euler("zxy", (90, 0, 90), degrees=True).inv()


def shown(scene):
    return [text.text for text in scene.hud]


def test_car():
    scene = build("car")
    play(scene, 1)
    near(scene.find("SimpleCar").position, (-2.8768, 0, 0), 1e-4)
    assert scene.find("Ground").position == (0, -1, 0)
    for wheel in wheels_of(scene):
        assert wheel.up == (0, 0, 1)
        near(wheel.world_bounds().min.y, -1, 0.003)  # its mesh has 32 sides
    assert "(-1.0, -0.5, -1.0)\n(-3.9, -0.5, -1.0)" in shown(scene)


@pytest.mark.parametrize("frames", [[1 / 7], [1 / 60], [1 / 240], [0.003, 0, 0.09, 0.02]], ids=str)
def test_the_wheels_turn_by_distance_over_radius_at_any_frame_rate(frames):
    scene = build("car")
    while scene.time < 1.5:  # out, back and out again
        for dt in frames:
            scene.step(dt)
            expected = Rotation.from_rotvec((0, 0, -3 * math.sin(5 * scene.time) / 0.5))
            near([(turn_of(wheel) * expected.inv()).magnitude() for wheel in wheels_of(scene)], 0, 1e-9)


@pytest.mark.parametrize("time", [0.1, 0.5, 0.8, 1.1])
def test_a_tyre_is_at_rest_on_the_ground_and_twice_as_fast_as_the_car_on_top(time):
    scene, dt = build("car"), 1e-6
    play(scene, time)
    wheel = scene.find("Wheel3")
    before = np.array([wheel.position + Vector3(0, y, 0) for y in (-0.5, 0.5)])
    marks = wheel.inverse_transform_points(before)
    scene.step(dt)
    near((wheel.transform_points(marks) - before) / dt, [(0, 0, 0), (2 * 15 * math.cos(5 * time), 0, 0)], 1e-3)


def test_space_switches_the_wheels_to_a_steady_spin_and_back():
    scene = build("car")
    wheel = scene.find("Wheel1")
    play(scene, 0.2)
    before = turn_of(wheel)
    scene.input.press("space")  # and held
    play(scene, 1)
    near((turn_of(wheel) * before.inv()).as_rotvec(degrees=True), (0, 0, 100), 1e-9)
    scene.input.release("space")
    scene.step(1 / 60)

    before, x = turn_of(wheel), wheel.position.x
    tap(scene, "space")
    near((turn_of(wheel) * before.inv()).as_rotvec(), (0, 0, (x - wheel.position.x) / 0.5), 1e-9)


def test_s_slows_the_car_and_lets_it_go_again():
    scene = build("car")
    for seconds in (0.15, 1):
        tap(scene, "s")
        before = scene.time
        play(scene, 1)
        near(scene.time - before, seconds, 1e-9)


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


def test_the_cube_lists_its_hierarchy():
    lines = shown(build("cube"))
    assert len(lines) == 12
    assert lines[-4:] == ["   BackPivotPoint", "      Back", "         TopPivotPoint", "            Top"]


def matrix(rotation):
    result = np.eye(4)
    result[:3, :3] = rotation.as_matrix()
    return result


def about(axis, degrees):
    return matrix(Rotation.from_rotvec(degrees * np.divide(axis, np.linalg.norm(axis)), degrees=True))


def euler_blend(t):
    return matrix(Rotation.from_euler("zxy", (180 * t, 180 * t, 180 - 180 * t), degrees=True))


T, S = np.array([(1, 0, 0, 1.5), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]), np.diag([0.2, 0.2, 0.2, 1])
X, Y, Z = about((1, 0, 0), 30), about((0, 1, 0), 60), about((0, 0, 1), 45)
MOVE, SCALE = ("translate 1.5 along X", T), ("scale by 0.2", S)
PITCH, YAW, ROLL = ("rotate 30° about X", X), ("rotate 60° about Y", Y), ("rotate 45° about Z", Z)
THIRDS = [(str((60 * n, 180 - 60 * n, 60 * n)), euler_blend(n / 3) @ euler_blend((n - 1) / 3).T) for n in (1, 2, 3)]

# Each cube's pair, card, start and steps. Half turns about two axes at right angles differ by one about the third.
CUBES = {
    "Red": ("1", 0, np.eye(4), [MOVE, ROLL, SCALE]),
    "Blue": ("1", 1, np.eye(4), [SCALE, ROLL, MOVE]),
    "Green": ("2", 0, np.eye(4), [ROLL, PITCH, YAW]),
    "Cyan": ("2", 1, np.eye(4), [YAW, PITCH, ROLL]),
    "Yellow": ("3", 0, about((0, 1, 0), 180), THIRDS),
    "Magenta": ("3", 1, about((0, 1, 0), 180), [(f"t = {n}/3", about((1, 0, -1), 60)) for n in (1, 2, 3)]),
}


PRINTED = 0.00501  # two decimals


def card(scene, index):
    """The heading, the step's name and the matrix, as they are on the screen."""
    heading, step, *columns = shown(scene)[1 + 6 * index : 7 + 6 * index]
    return heading, step, np.array([column.split() for column in columns], float).T


@pytest.mark.parametrize("name", CUBES)
def test_transforms_names_each_step_shows_its_matrix_and_takes_it(name):
    digit, index, start, steps = CUBES[name]
    scene, product = build("transforms"), np.eye(4)
    cube = scene.find(name)
    tap(scene, digit)
    near(card(scene, index)[2], start, PRINTED)
    near(cube.local_matrix, start, 1e-9)
    for words, step in steps:
        tap(scene, KeyCode.RIGHT_ARROW)
        play(scene, 4, fps=5)
        product = step @ product
        heading, named, numbers = card(scene, index)
        assert heading.startswith(name) and named.endswith(words) and cube.active_in_hierarchy
        near(numbers, step, PRINTED)
        near(cube.local_matrix, product @ start, 1e-9)
    tap(scene, KeyCode.RIGHT_ARROW)
    near(card(scene, index)[2], product, PRINTED)


def test_transforms_plays_every_pair_to_its_end_unasked_and_starts_again():
    scene, titles = build("transforms"), []
    while len(titles) < 4 and scene.time < 60:
        last = {name: scene.find(name).local_matrix for name in CUBES}
        scene.step(0.2)
        if shown(scene)[0] not in titles[-1:]:
            titles.append(shown(scene)[0])
    assert len(set(titles)) == 3 and titles[3] == titles[0]
    assert last["Red"].get_position() == Vector3(0.3, 0.3, 0) / math.sqrt(2)
    assert last["Blue"].get_position() == (1.5, 0, 0)
    near(last["Green"], matrix(Rotation.from_euler("zxy", (45, 30, 60), degrees=True)), 1e-9)
    near(last["Cyan"], matrix(Rotation.from_euler("yxz", (60, 30, 45), degrees=True)), 1e-9)
    near(last["Yellow"], about((0, 1, 0), 180), 1e-9)
    near(last["Magenta"], about((1, 0, 1), 180), 1e-9)
    near(scene.find("White").local_matrix, np.eye(4))


def test_transforms_waits_goes_back_and_plays_on():
    scene = build("transforms")
    play(scene, 5, fps=5)
    tap(scene, "space")
    play(scene, 10, fps=5)
    near(scene.find("Red").local_matrix, Z @ T, 1e-9)
    tap(scene, KeyCode.LEFT_ARROW)
    play(scene, 10, fps=5)
    near(scene.find("Red").local_matrix, T, 1e-9)
    tap(scene, KeyCode.LEFT_ARROW)
    tap(scene, KeyCode.LEFT_ARROW)
    assert card(scene, 0)[1] == "Together: no turn at all"
    tap(scene, "space")
    play(scene, 6, fps=5)
    assert card(scene, 0)[0].startswith("Red")


@pytest.mark.parametrize(("size", "least"), [((1280, 720), 60), ((1024, 768), 40), ((640, 360), 25)])
def test_no_cube_is_ever_a_speck_off_the_screen_or_behind_a_card(size, least):
    scene = build("transforms")
    scene.screen_size = size
    for _ in range(150):
        scene.step(0.3)
        cubes = [cube for cube in map(scene.find, [*CUBES, "White"]) if cube.active_in_hierarchy]
        assert len(cubes) == 3
        for cube in cubes:
            corners = np.unique(cube.renderer.world_vertices(), axis=0)
            pixels = np.array([scene.camera.world_to_screen_point(corner) for corner in corners])[:, :2]
            assert np.ptp(pixels, axis=0).max() > least
            assert (pixels > 0).all() and (pixels < size).all() and not any(map(scene.hud.covers, pixels))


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
