"""Nulls, infinities, overloads and orders of events, with the results that Unity's published C# gives."""
# ruff: noqa: F403, F405

import copy
import inspect
import math
import pickle

import pytest
from helpers import play

import engine
from engine import DestroyedNodeError, UsageWarning
from engine.unity import *

INF = math.inf


def destroyed():
    node = GameObject()
    node.Rotate(0, 90, 0)
    DestroyImmediate(node)
    return node


@pytest.mark.parametrize("make", [GameObject, Camera])
def test_looking_at_null_does_nothing_but_only_in_unitys_spelling(make):
    node = make()
    node.LookAt(worldPosition=(1, 0, 0), worldUp=(0, 0, 1))
    for null, error in ((None, TypeError), (destroyed(), DestroyedNodeError)):
        node.LookAt(null)
        with pytest.raises(error):
            node.look_at(null)
    assert (node.forward, node.up) == ((1, 0, 0), (0, 0, 1))
    node.LookAt((0, 0, 1), world_up=(1, 0, 0))
    assert node.up == (1, 0, 0)


def test_a_destroyed_node_is_null():
    node, parent = GameObject(), GameObject()
    node.Rotate(0, 180, 0)
    node.Translate(Vector3.right, destroyed())
    node.Translate(0, 0, 2, relativeTo=destroyed())
    assert node.position == (1, 0, 2)
    node.SetParent(parent)
    assert Instantiate(node, destroyed()).parent is None
    node.SetParent(destroyed())
    assert node.parent is None
    with pytest.raises(DestroyedNodeError):
        node.set_parent(destroyed())


@pytest.mark.parametrize("keyword", ["worldPositionStays", "world_position_stays"])
def test_set_parent_takes_either_keyword(keyword):
    node = GameObject()
    node.SetParent(engine.SceneNode(position=(1, 2, 3)), **{keyword: False})
    assert node.position == (1, 2, 3)


def test_an_alias_with_keywords_is_still_a_method():
    for alias in (Mathf.Sin, Vector3.Dot, Vector3.MoveTowards, Transform.Rotate, Quaternion.Euler):
        assert pickle.loads(pickle.dumps(alias)) == copy.deepcopy(alias) == alias
    assert Vector3.Dot.__doc__ == Vector3.dot.__doc__
    assert list(inspect.signature(GameObject().TransformPoint).parameters) == ["x", "y", "z"]
    assert Vector2.MoveTowards((0, 0), (0, 5), max_distance_delta=2) == Vector2(0, 2)


def test_a_vector2_divides_component_by_component():
    assert Vector2(3, 8) / Vector2(3, 4) == Vector2(3, 8) / (3, 4) == (1, 2)
    assert 2 * Vector2(1, 2) == Vector2(1, 2) * 2 == Vector2(4, 8) / 2 == (2, 1) * Vector2(1, 4) == (2, 4)
    with pytest.raises(ZeroDivisionError):
        Vector2.one / Vector2.up
    with pytest.raises(TypeError):
        Vector3.one / Vector3.one


def test_infinite_numbers():
    assert Mathf.Exp(1000) == Mathf.Pow(10, 400) == Mathf.Pow(0, -1) == -Mathf.Pow(-10, 401) == INF
    assert Mathf.InverseLerp(0, INF, 5) == 0
    assert (Mathf.MoveTowards(INF, 0, 1), Mathf.MoveTowards(INF, 3, INF)) == (INF, 3)
    assert Color32.Lerp(Color.black, Color.red, INF) == Color.red
    for nan_in_unity in (lambda: Mathf.Pow(-8, 0.5), lambda: Mathf.InverseLerp(0, INF, INF), lambda: Mathf.Acos(2)):
        with pytest.raises(ValueError):
            nan_in_unity()
    PlayerPrefs.SetFloat("best time", INF)
    PlayerPrefs.Save()
    PlayerPrefs.__init__()
    assert PlayerPrefs.GetFloat("best time") == INF


def test_an_infinite_delay_never_ends(scene):
    script, calls = GameObject().AddComponent(MonoBehaviour), []
    Destroy(script.gameObject, INF)
    script.Invoke(lambda: calls.append("never"), INF)
    script.InvokeRepeating(lambda: calls.append("once"), 0, INF)
    Debug.DrawLine(Vector3.zero, Vector3.one, Color.red, INF)
    play(scene, 1)
    assert script and script.IsInvoking() and calls == ["once"]


@pytest.mark.parametrize("damp", [Mathf.SmoothDamp, Mathf.SmoothDampAngle])
def test_smooth_damp_at_its_target_stops_only_a_downward_move(damp):
    assert damp(1, 1, -5, 0.3, INF, 0.02) == (1, 0)
    assert damp(1, 1, 5, 0.3, INF, 0.02) == pytest.approx((1.08754, 3.79311), abs=1e-4)
    assert damp(1, 1, -5, 0.3, INF, 0) == (1, -5)
    assert Mathf.smooth_damp(1, 1, -5, 0.3, INF, 0.02)[0] == pytest.approx(0.91246, abs=1e-4)


def test_colours_are_equal_within_a_tolerance_and_still_serve_as_keys():
    near = Color(0.1 + 0.2, 0, 0)
    assert near == Color(0.3, 0, 0) == (0.3, 0, 0, 1) and (near != Color(0.3, 0, 0)) is False
    assert near != Color(0.30002, 0, 0) and near != (0.3, 0, 0) and near != ("a", "b", "c", "d") and near != "red"
    assert {(1, 0, 0, 1): "red"}[Color.red] == "red" and Color(0.2 + 1e-9, 0, 0) == Color32(51, 0, 0, 255)


def test_colours_keep_what_exceeds_one():
    bright = Color(4, 2, 0)
    assert Color.Lerp(Color.black, bright, 0.25) == Color.LerpUnclamped(bright, Color.black, 0.75) == (1, 0.5, 0, 1)
    assert Color.RGBToHSV(bright) == pytest.approx((1 / 12, 1, 4))
    assert (Color.HSVToRGB(1 / 12, 1, 4), Color.HSVToRGB(1 / 12, 1, 4, hdr=False)) == (bright, (1, 1, 0, 1))
    assert (ColorUtility.TryParseHtmlString("Transparent"), ColorUtility.TryParseHtmlString(None)) == (
        Color.clear,
        None,
    )


def test_only_unitys_plane_is_divided():
    plane = GameObject.CreatePrimitive(PrimitiveType.Plane)
    mesh = plane.GetComponent(MeshFilter).mesh
    assert (mesh.vertexCount, len(mesh.triangles), len(SceneNode.plane().renderer.mesh.vertices)) == (121, 600, 4)
    assert Physics.Raycast(Vector3(4.9, 2, -4.9), Vector3.down).distance == pytest.approx(2)


def test_a_meshs_other_arrays_follow_its_number_of_vertices():
    mesh = Mesh()
    mesh.SetVertices([(9, 9, 9), (0, 0, 0), (0, 1, 0), (1, 0, 0), (9, 9, 9)], 1, 3)
    mesh.uv, mesh.colors, mesh.triangles = [(0, 0), (0, 1), (1, 0)], [Color.red] * 3, [0, 1, 2]
    mesh.vertices = [*mesh.vertices, Vector3.one]
    assert mesh.uv == [(0, 0), (0, 1), (1, 0), (0, 0)] and mesh.colors == [*[Color.red] * 3, Color.white]
    mesh.SetTriangles([0, 1, 2], 0, False, baseVertex=1)
    assert mesh.triangles == [1, 2, 3]
    mesh.triangles = mesh.colors = None
    mesh.vertices = mesh.vertices[:2]
    assert (mesh.vertices, mesh.uv, mesh.colors, mesh.triangles) == ([(0, 0, 0), (0, 1, 0)], [(0, 0), (0, 1)], [], [])
    with pytest.raises(ValueError, match="none from 1 to 3"):
        mesh.SetVertices(mesh.vertices, 1, 2)


@pytest.mark.parametrize("kind", [Light, DirectionalLight, SpotLight])
def test_every_light_has_a_spot_angle_and_a_range(kind):
    light = GameObject().AddComponent(kind)
    assert (light.spotAngle, light.range) == (30, 10)
    light.spotAngle, light.range = 500, 4
    twin = Instantiate(light.gameObject).GetComponent(Light)
    assert (twin.spotAngle, twin.range) == (179, 4)


def test_the_engines_own_sun_has_no_range_unless_a_subclass_gives_it_one():
    with pytest.raises(AttributeError, match="has no range"):
        DirectionalLight().range = 5
    own = type("Own", (DirectionalLight,), {})()
    own.range = "far"
    assert own.range == "far" and not hasattr(DirectionalLight(), "range")


def noting(word, heard):
    return lambda self: heard.append(word)


@pytest.mark.parametrize("enabled", [True, False])
def test_the_mouse_tells_of_the_button_first_whether_or_not_a_script_is_enabled(scene, enabled):
    theirs, ours, parts = [], [], ("Down", "Drag", "Up", "UpAsButton", "Enter", "Over", "Exit")
    hooks = {f"OnMouse{part}": noting(part, theirs) for part in parts}
    own = {f"on_mouse_{part}": noting(part, ours) for part in ("down", "enter")}
    cube = GameObject.CreatePrimitive(PrimitiveType.Cube)
    script = cube.AddComponent(type("Ported", (MonoBehaviour,), hooks))
    cube.add_component(type("Own", (Behaviour,), own))

    def frame():
        theirs.clear()
        scene.step(0.02)
        return " ".join(theirs)

    scene.input.move_mouse((1, 1))
    frame()
    scene.input.move_mouse(Camera.main.WorldToScreenPoint(cube.position)[:2])
    scene.input.press("mouse0")
    assert frame() == "Down Enter Over" and ours == ["enter", "down"]
    script.enabled = enabled
    assert theirs[-1] == "Over" and frame() == "Drag Over"
    scene.input.release("mouse0")
    assert frame() == "UpAsButton Up Over"
    scene.input.press("mouse0")
    assert frame() == "Down Over"
    scene.input.move_mouse((1, 1))
    assert frame() == "Drag Exit"
    scene.input.release("mouse0")
    assert frame() == "Up"


def test_lookups_fill_the_list_that_they_are_given(scene):
    top, below, results = GameObject("Top", BoxCollider), GameObject("Below", BoxCollider), ["stale"]
    below.SetParent(top)
    below.SetActive(False)
    top.GetComponentsInChildren(BoxCollider, results)
    assert results == top.GetComponents(BoxCollider)
    top.GetComponentsInChildren(BoxCollider, True, results)
    assert [each.node for each in results] == [top, below]
    scene.GetRootGameObjects(results)
    assert results == list(scene.roots)
    assert FindObjectsOfType(BoxCollider, FindObjectsInactive.Exclude) == top.GetComponents(BoxCollider)


def test_instantiating_into_another_scene():
    other = Scene()
    assert Instantiate(GameObject(), other).scene is other


def test_stopping_particles_can_clear_them(scene):
    system = GameObject().AddComponent(ParticleSystem)
    system.Emit(5)
    system.Stop()
    assert system.particleCount == 5
    system.Stop(True, ParticleSystemStopBehavior.StopEmittingAndClear)
    assert system.particleCount == 0


def test_a_fade_can_start_part_way_through_a_clip(scene):
    clips = [AnimationClip(name, [engine.Track("", "position", [0, 4], [(0, 0, 0), (4, 0, 0)])]) for name in "ab"]
    animator = GameObject().add_component(Animator(clips))
    animator.Play("a", -1, -INF)
    animator.CrossFade("b", 0.01, -1, 0.5)
    play(scene, 0.5)
    assert animator.node.position.x == pytest.approx(2.5)
    animator.CrossFadeInFixedTime("b", 0.1, fixedTimeOffset=1)
    play(scene, 0.5)
    assert animator.node.position.x == pytest.approx(1.5)


def test_debug_tells_a_context_from_a_message(capsys):
    Debug.LogFormat(GameObject(), "{0} left", 3)
    Debug.Log(None)
    Debug.Assert(False, GameObject())
    assert capsys.readouterr() == ("3 left\nNull\n", "Error: Assertion failed\n")
    with pytest.warns(UsageWarning, match="depthTest"):
        Debug.DrawRay(Vector3.zero, Vector3.up, depthTest=False)


def test_the_longest_step_is_no_shorter_than_the_fixed_one():
    Time.maximumDeltaTime = 0
    assert Time.maximumDeltaTime == Time.fixedDeltaTime


def test_a_projects_time_volume_and_inverted_axes_are_read(tmp_path):
    files = {
        "Assets/a.unity": "GameObject:\n  m_Name: A\n  m_Component:\n  - component: {fileID: 2}\n"
        "--- !u!4 &2\nTransform:\n  m_GameObject: {fileID: 1}",
        "ProjectSettings/TimeManager.asset": "TimeManager:\n  Maximum Allowed Timestep: 0.25\n  m_TimeScale: 0.5",
        "ProjectSettings/AudioManager.asset": "AudioManager:\n  m_Volume: 0.75",
        "ProjectSettings/InputManager.asset": "InputManager:\n  m_Axes:\n  - m_Name: Vertical\n"
        "    negativeButton: s\n    positiveButton: w\n    invert: 1",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!1 &1\n{text}\n")
    scene = load_unity_scene(tmp_path / "Assets/a.unity")
    SceneManager.SetActiveScene(scene)
    scene.input.press("w")
    scene.step(0.02)
    assert (Time.maximumDeltaTime, Time.timeScale, AudioListener.volume) == (0.25, 0.5, 0.75)
    assert Input.GetAxisRaw("Vertical") == -1
