"""The scripts in scripts.py, played."""
# ruff: noqa: F403, F405

import math
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import ROOT, need, play, python, tap

from engine.unity import *

FILE = Path(__file__).with_name("scripts.py")


@pytest.fixture
def s():
    return SimpleNamespace(**runpy.run_path(str(FILE)))


def agrees(actual, expected, tolerance=1e-12):
    return tuple(actual) == pytest.approx(tuple(expected), abs=tolerance)


def shape(kind, position=(0, 0, 0), scale=1, tag="Untagged"):
    node = GameObject.CreatePrimitive(PrimitiveType[kind])
    node.position, node.localScale, node.tag = position, scale, tag
    return node


def prefab(node):
    node.scene.remove(node)
    return node


def click(scene, point):
    scene.input.move_mouse(tuple(point)[:2])
    scene.input.press("mouse0")
    scene.step(1 / 60)
    scene.input.release("mouse0")
    scene.step(1 / 60)


def test_they_pass_mypy_and_a_wrong_script_does_not(tmp_path):
    need(python("-c", "import mypy").returncode == 0, "mypy is not installed")
    wrong = tmp_path / "wrong.py"
    faults = ["self.GetComponent(Rigidbody).AddForse((0, 1, 0))", "Time.deltaTime = 1", "Camera.main.fieldOfView = ''"]
    faults += ["self.GetComponent(Collider).isTriger", "Physics.Raycast((0, 0, 0), (0, 1, 0)).point"]
    body = "".join(f"        {line}\n" for line in faults)
    wrong.write_text(f"from engine.unity import *\nclass A(MonoBehaviour):\n    def Update(self) -> None:\n{body}")
    checked = python("-m", "mypy", "--strict", "--follow-imports=silent", FILE, wrong, cwd=ROOT, PYTHONPATH="")
    errors = [line for line in checked.stdout.splitlines() if ": error:" in line]
    assert [line for line in errors if "wrong.py" not in line] == []
    assert {int(line.split("wrong.py:")[1].split(":")[0]) for line in errors} == set(range(4, 4 + len(faults)))


def test_the_orbit_camera_turns_and_zooms(s, scene):
    Camera.main.gameObject.AddComponent(s.OrbitCamera).target = shape("Cube", (1, 0, 0))
    scene.input.press("mouse1")
    scene.input.move_mouse((180, 40))
    scene.input.scroll(3)
    scene.step(1 / 60)
    assert agrees(Camera.main.position, (-4, 0, 0), 1e-9) and not scene.mouse_orbit


def test_the_follower_is_a_critically_damped_spring(s, scene):
    follower = GameObject("Follower", s.Follower)
    follower.GetComponent(s.Follower).target = shape("Cube", (10, 0, 0))
    play(scene, 0.3)
    assert follower.position.x == pytest.approx(10 * (1 - 3 * math.exp(-2)), abs=0.02)


def test_the_turret_shoots_those_in_range_nearest_first(s, scene):
    bullet = shape("Sphere", scale=0.3)
    bullet.AddComponent(s.Bullet).GetComponent(Rigidbody).useGravity = False
    GameObject("Turret").AddComponent(s.Turret).bulletPrefab = prefab(bullet).GetComponent(Rigidbody)
    enemies = [shape("Cube", place, tag="Enemy") for place in ((9, 0, 0), (0, 0, -5), (0, 0, 30))]
    for enemy in enemies:
        enemy.AddComponent(s.Health)
    bar = enemies[0].GetComponent(s.Health).bar = GameObject("Bar").AddComponent(Slider)
    play(scene, 2.5)
    assert [bool(enemy) for enemy in enemies] == [True, False, True] and bar.value == 3
    while bar.value == 3 and scene.time < 5:
        scene.step(1 / 60)
    assert bar.value == 2 and enemies[0].color.g < 0.2 and enemies[2].color == Color.white
    play(scene, 6)
    assert [bool(enemy) for enemy in enemies] == [False, False, True] and not FindObjectsOfType(s.Bullet)


@pytest.mark.parametrize("fps", [30, 144])
def test_the_patrol_keeps_its_timetable(s, scene, fps):
    patrol = GameObject("Guard").AddComponent(s.Patrol)
    for name, x in (("A", 2), ("B", -2)):
        patrol.waypoints.append(scene.add(SceneNode(name, position=(x, 0, 0))))
    play(scene, 5, fps)  # 1 s to A, 0.5 there, 2 s to B, 0.5 there, and half the way back
    assert patrol.visits == ["A", "B"] and abs(patrol.transform.position.x) < 0.25


def test_the_spawner_fills_its_circle_and_stops(s, scene):
    spawner = GameObject("Spawner").AddComponent(s.Spawner)
    spawner.transform.position = (10, 0, 0)
    spawner.prefabs = [prefab(shape("Cube")), prefab(shape("Sphere"))]
    play(scene, 4)
    made = spawner.transform.children
    assert len(made) == 20 and {each.name for each in made} == {"Cube(Clone)", "Sphere(Clone)"}
    assert all(Vector3.Distance(each.position, (10, 0, 0)) <= 3 for each in made)
    assert len({each.color for each in made}) == 20 and spawner.prefabs[0].color == Color.white


def test_a_dragged_cube_stays_under_the_mouse(s, scene):
    cube = shape("Cube")
    cube.AddComponent(s.Draggable)
    scene.input.move_mouse((650, 365))
    scene.input.press("mouse0")
    scene.step(1 / 60)
    scene.input.move_mouse((850, 265))
    scene.step(1 / 60)
    assert agrees(tuple(Camera.main.WorldToScreenPoint(cube.position))[:2], (840, 260), 1e-6) and not scene.mouse_orbit


def test_the_walker_climbs_a_step_opens_a_door_and_jumps(s, scene):
    shape("Plane", scale=5)
    shape("Cube", (0, 0.125, 12), (4, 0.25, 20))
    door = shape("Cube", (0, 1, 5), (4, 4, 0.2), tag="Door")
    hero = GameObject("Hero", s.Walker)
    hero.position = (0, 1.05, 0)
    scene.input.press("w")
    play(scene, 2)
    assert hero.position.z > 6 and hero.position.y == pytest.approx(1.25, abs=0.03) and not door.activeSelf
    tap(scene, "space")
    play(scene, 0.45)
    assert hero.position.y == pytest.approx(2.25, abs=0.08)


def test_a_click_blasts_what_is_near(s, scene):
    LayerMask.SetLayerName(8, "Ground")
    shape("Plane", scale=3).layer = LayerMask.NameToLayer("Ground")
    close, far = (shape("Cube", (x, 0.5, 0)).AddComponent(Rigidbody) for x in (1.5, 8))
    GameObject("Blaster").AddComponent(s.ClickToBlast).ground = LayerMask.GetMask("Ground")
    click(scene, (640, 360))
    assert close.velocity.x > 2 and close.velocity.y > 2 and far.velocity.magnitude < 0.3


def test_the_hills_are_drawn_and_solid(s, scene):
    hills = GameObject("Hills", s.Hills)
    assert not Physics.Raycast((4, 9, 4), Vector3.down)
    scene.step(0.02)
    hit = Physics.Raycast((4, 9, 4.5), Vector3.down)
    assert hit.point == (4, 1, 4.5) and hit.normal == Vector3(-0.25, 1, 0).normalized
    assert hills.GetComponent(Renderer).bounds.size == (8, 2, 8)
    assert hills.GetComponent(MeshFilter).mesh.normals[40] == hit.normal


def test_the_menu_pauses_and_restarts_while_the_score_stays(s, scene):
    def level():
        GameObject("Score", s.Score)
        menu = GameObject("Canvas", Canvas).AddComponent(s.PauseMenu)
        menu.label, menu.panel = GameObject("Label").AddComponent(Text), GameObject("Panel")
        menu.restart = GameObject("Restart").AddComponent(Button)
        menu.restart.transform.SetParent(menu.panel)

    SceneManager.RegisterScene("Level", level)
    SceneManager.LoadScene("Level")
    scene.step(1 / 60)
    click(scene, (640, 360))
    for _ in range(2):
        tap(scene, "escape")
        assert Time.timeScale == 0 and not scene.escape_quits
        click(scene, (640, 360))
        scene.step(1 / 60)
    assert [text.text for text in scene.hud] == ["Score: 2"] and Time.timeScale == 1
    assert FindObjectsOfType(s.Score) == [s.Score.instance] and PlayerPrefs.GetInt("best") == 2
