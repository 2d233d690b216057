"""The finer points of Unity's scripting reference."""
# ruff: noqa: F403, F405

import gc
import weakref

import numpy as np
import pytest
from helpers import play

from engine import UsageWarning
from engine.scene.scripts import Scripts
from engine.unity import *


def listener(log, *hooks):
    return type("Ported", (MonoBehaviour,), {hook: _noting(log, hook) for hook in hooks})


def _noting(log, hook):
    return lambda self: log.append(hook)


def cube(position=(0, 0, 0), *components):
    node = GameObject.CreatePrimitive(PrimitiveType.Cube)
    node.position = position
    for kind in components:
        node.AddComponent(kind)
    return node


def meeting(kind, *parts):
    """A floor that listens, and a crate that lies in or on it."""
    log = []
    floor = cube((0, 0, 0), listener(log, *(f"On{kind}{part}" for part in parts)))
    crate = cube((0, 0.5 if kind == "Trigger" else 1, 0), Rigidbody)
    floor.GetComponent(Collider).isTrigger = kind == "Trigger"
    crate.GetComponent(Rigidbody).useGravity = kind != "Trigger"
    return log, floor, crate


ENDINGS = {
    "destroyed": lambda floor, crate: Destroy(crate),
    "deactivated": lambda floor, crate: crate.SetActive(False),
    "its collider disabled": lambda floor, crate: setattr(crate.GetComponent(Collider), "enabled", False),
    "own collider disabled": lambda floor, crate: setattr(floor.GetComponent(Collider), "enabled", False),
    "itself deactivated": lambda floor, crate: floor.SetActive(False),
    "script toggled": lambda floor, crate: [
        setattr(floor.GetComponent(MonoBehaviour), "enabled", on) for on in (False, True)
    ],
    "unloaded": lambda floor, crate: SceneManager.LoadScene(SceneManager.RegisterScene("Next", lambda: None)),
}


@pytest.mark.parametrize("kind", ["Trigger", "Collision"])
@pytest.mark.parametrize("ending", ENDINGS)
def test_only_moving_apart_is_an_exit(scene, kind, ending):
    log, floor, crate = meeting(kind, "Enter", "Exit")
    play(scene, 0.2)
    ENDINGS[ending](floor, crate)
    play(scene, 0.2)
    assert log == [f"On{kind}Enter"]


@pytest.mark.parametrize("kind", ["Trigger", "Collision"])
@pytest.mark.parametrize("enabled", [True, False])
def test_a_script_hears_of_meetings_enabled_or_not(scene, kind, enabled):
    log, floor, crate = meeting(kind, "Enter", "Stay", "Exit")
    floor.GetComponent(MonoBehaviour).enabled = enabled
    play(scene, 0.2)
    crate.position = (9, 0, 0)
    play(scene, 0.2)
    assert log[0] == f"On{kind}Enter" and set(log[1:-1]) == {f"On{kind}Stay"} and log[-1] == f"On{kind}Exit"
    Destroy(floor)
    assert not Scripts.of(scene).listens_for(f"on_{kind.lower()}_enter")


def test_a_pooled_object_enters_again_and_the_engines_own_scripts_keep_their_exits(scene):
    log, floor, crate = meeting("Trigger", "Enter", "Exit")
    floor.add_component(type("Own", (Behaviour,), {"on_trigger_exit": lambda self, other: log.append("own")}))
    play(scene, 0.1)
    crate.SetActive(False), crate.SetActive(True)
    play(scene, 0.1)
    assert log == ["OnTriggerEnter", "own", "OnTriggerEnter"]


def test_quitting_disables_and_destroys_what_has_awoken(scene):
    logs = {name: [] for name in ("on", "off", "hidden", "never")}
    nodes = {
        name: GameObject(name, listener(log, "OnApplicationQuit", "OnDisable", "OnDestroy"))
        for name, log in logs.items()
    }
    nodes["off"].GetComponent(MonoBehaviour).enabled = False
    nodes["never"].SetActive(False)
    scene.step(0.02)
    nodes["hidden"].SetActive(False)
    Application.Quit()
    play(scene, 0.1)
    assert logs == {
        "on": ["OnApplicationQuit", "OnDisable", "OnDestroy"],
        "off": ["OnApplicationQuit", "OnDestroy"],
        "hidden": ["OnDisable", "OnDestroy"],
        "never": [],
    }


@pytest.mark.parametrize("veil", ["layer", "trigger"])
def test_the_mouse_sees_through_what_rays_do(scene, veil):
    near, far = [], []
    cube((0, 0, 0), listener(far, "OnMouseDown"))
    front = cube(Camera.main.position / 2, listener(near, "OnMouseDown"))
    if veil == "layer":
        front.layer = 2
    else:
        front.GetComponent(Collider).isTrigger, Physics.queriesHitTriggers = True, False
    scene.input.move_mouse((640, 360))
    scene.input.press("mouse0")
    scene.step(0.02)
    assert (near, far) == ([], ["OnMouseDown"])


@pytest.mark.parametrize("continuous", [False, True])
def test_an_ignored_pair_of_bodies_passes_through_and_others_do_not(scene, continuous):
    floor, ghost = cube(), cube((0, 1, 0), Rigidbody)
    floor.localScale, ghost.GetComponent(Rigidbody).continuous = (20, 1, 20), continuous
    pair = floor.GetComponent(Collider), ghost.GetComponent(Collider)
    play(scene, 3)  # asleep by now
    Physics.IgnoreCollision(*pair)
    twin = Instantiate(ghost, (3, 1, 0), Quaternion.identity)
    play(scene, 1)
    assert ghost.position.y < -3 and twin.position.y == pytest.approx(1, abs=0.02)
    ghost.SetActive(False), ghost.SetActive(True)
    ghost.position, ghost.GetComponent(Rigidbody).velocity = (0, 5, 0), (0, -100, 0)
    play(scene, 0.2)
    assert ghost.position.y < -3 and Physics.GetIgnoreCollision(*pair[::-1])
    Physics.IgnoreCollision(*pair, False)
    ghost.position, ghost.GetComponent(Rigidbody).velocity = (0, 1.5, 0), (0, 0, 0)
    play(scene, 1)
    assert ghost.position.y == pytest.approx(1, abs=0.02) and not Physics.GetIgnoreCollision(*pair)


def test_an_ignored_pair_holds_for_triggers_and_characters_and_keeps_nothing_alive(scene):
    log, floor, crate = meeting("Trigger", "Enter")
    walker = GameObject("walker").AddComponent(CharacterController)
    walker.node.position, door, wall = (9, 0, 0), cube((9, 0, 2)), cube((9, 0, 5))
    Physics.IgnoreCollision(floor.GetComponent(Collider), crate.GetComponent(Collider))
    Physics.IgnoreCollision(door.GetComponent(Collider), walker)
    play(scene, 0.1)
    walker.Move((0, 0, 9))
    assert log == [] and walker.node.position.z == pytest.approx(wall.position.z - 1, abs=0.02)
    gone = weakref.ref(door.GetComponent(Collider))
    Destroy(door)
    play(scene, 0.1)
    gc.collect()
    assert gone() is None
    with pytest.raises(TypeError, match="Collider"):
        Physics.IgnoreCollision(walker, wall)


@pytest.mark.parametrize("shape", ["box", "convex", "hollow"])
def test_the_closest_point_of_a_turned_box(shape):
    node = cube((1, 2, 3))
    node.eulerAngles, node.localScale = (20, 50, 70), (1, 2, 3)
    collider = node.GetComponent(Collider) if shape == "box" else node.AddComponent(MeshCollider)
    if shape == "convex":
        collider.convex = True
    for local in np.random.default_rng(1).normal(size=(40, 3)) * np.geomspace(0.1, 30, 40)[:, None]:
        nearest = local.clip(-0.5, 0.5)
        if shape == "hollow" and abs(local).max() < 0.5:
            axis = ((0.5 - abs(local)) * (1, 2, 3)).argmin()
            nearest[axis] = np.copysign(0.5, local[axis])
        found = collider.ClosestPoint(node.TransformPoint(local))
        assert Vector3.Distance(found, node.TransformPoint(nearest)) < 1e-5


def test_the_closest_point_of_round_and_disabled_colliders():
    ball, pill = (GameObject.CreatePrimitive(kind) for kind in (PrimitiveType.Sphere, PrimitiveType.Capsule))
    ball.localScale = (1, 10, 1)
    assert ball.GetComponent(Collider).ClosestPoint((6, 0, 8)) == Vector3(3, 0, 4)
    assert pill.GetComponent(Collider).ClosestPoint((3, 4.5, 0)) == Vector3(0.3, 0.9, 0)
    pill.SetActive(False)
    assert pill.GetComponent(Collider).ClosestPoint((3, 4, 0)) == Vector3(3, 4, 0)


def test_a_fade_may_run_past_its_end():
    node = GameObject("", AudioSource, SpotLight, Camera, Image)
    source, light, camera = map(node.GetComponent, (AudioSource, Light, Camera))
    source.volume, light.intensity, light.range, light.spotAngle, camera.fieldOfView = -0.01, -1, 0, 200, 200
    assert (source.volume, light.intensity, light.spotAngle, camera.fieldOfView) == (0, 0, 179, 179)
    source.volume, node.GetComponent(Image).fillAmount = 1.2, -0.1
    assert source.volume == 1 and node.GetComponent(Image).fillAmount == 0
    with pytest.raises(ValueError, match="NaN"):
        source.volume = float("nan")
    with pytest.raises(ValueError, match="negative"):
        AudioSource().volume = -1


def test_pausing_with_the_fixed_step_tied_to_the_time_scale(scene):
    log = []
    GameObject("", listener(log, "FixedUpdate"))
    scene.step(0.03)
    Time.timeScale = 0
    Time.fixedDeltaTime = 0.02 * Time.timeScale
    scene.step(0.03)
    with pytest.warns(UsageWarning, match="negative"):
        Time.timeScale = -0.1
    assert len(log) == 1 and Time.timeScale == 0


def test_destroying_a_light_says_when_more_goes_with_it(scene):
    lamp, flash = scene.add(PointLight("lamp")), scene.add(PointLight("flash"))
    lamp.AddComponent(BoxCollider), flash.AddComponent(BoxCollider)
    Destroy(flash.gameObject)
    with pytest.warns(UsageWarning, match="'lamp' is its node"):
        Destroy(lamp.GetComponent(Light))
    torch = cube((0, 0, 0), Light)
    Destroy(torch.GetComponent(Light))
    assert torch and torch.GetComponent(Light) is None


def test_queries_fill_a_buffer_without_growing_it():
    boxes = [cube((0, 0, z)).GetComponent(Collider) for z in (2, 4, 6)]
    two, five = [None] * 2, [None] * 5
    assert Physics.OverlapSphereNonAlloc(Vector3.zero, 9, two) == 2 and two == boxes[:2]
    assert Physics.RaycastNonAlloc(Ray(Vector3.zero, Vector3.forward), five, 4) == 2
    assert Physics.RaycastNonAlloc(Vector3.zero, Vector3.forward, five) == 3
    assert [hit and hit.collider for hit in five] == [*boxes, None, None]


def test_logs_take_the_formats_of_c_sharp(capsys):
    Debug.LogFormat("{0} {1:F1} {2:N0} {0:D3} {0:00}:{1:0.00} {1:.3f}", 7, 2.26, 12345)
    assert capsys.readouterr().out == "7 2.3 12,345 007 07:2.26 2.260\n"
