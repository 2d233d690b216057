"""Public projects saved by Unity 5 to Unity 6, against what a separate reader found in them."""

import json
import shutil
import subprocess
import warnings

import numpy as np
import pytest
from helpers import ROOT, SHARED, near, need, play, radians_apart, shared
from unity_text import load

import engine
from engine import Animator, Camera, Collider, Light, MeshRenderer, Quaternion, Rigidbody, primitives
from engine.unity.files import UnityError, UnityPlaceholder
from engine.unity.files._assets import clips, curves
from engine.unity.files._assets.library import Library
from engine.unity.files._saved.model_ids import ROOT as MODEL_ROOT
from engine.unity.files._saved.model_ids import hashed_id
from engine.unity.files._saved.project import Project

PROJECTS = SHARED / "unity/projects"
SCENES = [path.relative_to(PROJECTS).as_posix() for path in sorted(PROJECTS.rglob("*.unity"))] or ["absent"]
PREFABS = [path.relative_to(PROJECTS).as_posix() for path in sorted(PROJECTS.rglob("*.prefab"))] or ["absent"]
BALL = "AbsoluteRich+unity-ball"


def opened(name, scripts=()):
    return load(shared(f"unity/projects/{name}"), scripts)


@pytest.mark.parametrize("name", SCENES)
def test_a_scene_is_as_expected(name):
    scene, summary = opened(name)
    project, _, path = name.partition("/")
    expected = json.loads((PROJECTS / project / "expected.json").read_text("utf-8"))[path]
    nodes = list(scene.walk())
    assert [node.name for node in nodes[: len(expected)]] == [each["name"] for each in expected]
    assert all(isinstance(node, Camera | Light) for node in nodes[len(expected) :])
    for node, saved in zip(nodes, expected, strict=False):
        assert node.parent is (None if saved["parent"] is None else nodes[saved["parent"]])
        assert (node.active, node.active_in_hierarchy) == (saved["active"], saved["active_in_hierarchy"])
        near(node.local_position, saved["position"], 1e-6)
        near(node.local_scale, saved["scale"], 1e-6)
        assert radians_apart(node.local_rotation, saved["rotation"]) < 1e-6
        near(np.asarray(node.local_to_world_matrix)[:3], saved["world"], 1e-5 * (1 + np.abs(saved["world"]).max()))
        check_components(node, saved, summary)


def check_components(node, saved, summary):
    kinds, missing = saved["components"], node.get_components(UnityPlaceholder)
    assert all(each.missing in summary for each in missing)
    assert (node.get_component(Rigidbody) is not None) == ("Rigidbody" in kinds)
    assert (node.get_component(Animator) is not None) >= ("Animator" in kinds)
    for kind in ("BoxCollider", "SphereCollider", "CapsuleCollider"):
        assert sum(type(each).__name__ == kind for each in node.get_components(Collider)) == kinds.count(kind)
    assert (isinstance(node, Camera), isinstance(node, Light)) == ("camera" in saved, "light" in saved)
    if lens := saved.get("camera"):
        keys = ("field of view", "near clip plane", "far clip plane", "orthographic", "orthographic size")
        near(
            (node.field_of_view, node.near, node.far, node.orthographic, node.orthographic_size),
            [lens[key] for key in keys],
        )
    if light := saved.get("light"):
        assert type(node).__name__ == ("SpotLight", "DirectionalLight", "PointLight")[int(light["m_Type"])]
        near((node.intensity, *node.color[:3]), (light["m_Intensity"], *light["color"]))
    renderer = node.get_component(MeshRenderer)
    if saved.get("mesh") and "drawn" in saved:
        assert renderer.mesh is getattr(primitives, saved["mesh"])()
        assert renderer.enabled == saved["drawn"]
        if (looks := saved["materials"][0]) and looks["color"]:
            near(renderer.shared_material.color, looks["color"], 1e-6)
            assert renderer.shared_material.blends == looks.get("blend", False)
    elif any("fbx" in each for each in saved.get("unresolved", ())):
        assert any(each.missing.endswith(".fbx") for each in missing)


@pytest.mark.parametrize("name", PREFABS)
def test_a_prefab_opens_and_its_clone_plays(name):
    top, _ = opened(name)
    assert top.scene is None and top.parent is None
    scene = engine.Scene()
    twin = scene.add(top.clone())
    play(scene, 0.1)
    assert [node.name for node in twin.walk()] == [node.name for node in top.walk()]


@pytest.mark.parametrize("name", SCENES)
def test_a_scene_draws_without_further_warnings(name, opengl):
    scene, _ = opened(name)
    scene.step(0.02)
    assert np.asarray(engine.capture(scene, (64, 36))).any()


def test_every_scene_plays_and_saves_as_valid_gltf(tmp_path):
    need(shutil.which("node") and (ROOT / "node_modules/gltf-validator").exists(), "needs Node.js and `npm install`")
    files = []
    for index, name in enumerate(SCENES):
        scene, _ = opened(name)
        play(scene, 0.2)
        files.append(tmp_path / f"{index}.glb")
        with warnings.catch_warnings(action="ignore"):  # of particles and colour tracks, which glTF lacks
            engine.save_gltf(scene, files[-1])
        assert [node.name for node in engine.load_gltf(files[-1]).children] == [node.name for node in scene.roots]
    command = ["node", ROOT / "tests/formats/gltf/validate.js", *files]
    assert json.loads(subprocess.run(command, capture_output=True, check=True).stdout) == {}


@pytest.mark.parametrize("change", ["bom", "crlf", "both", "utf-16", "no final line feed"])
def test_how_the_text_is_encoded_changes_nothing(tmp_path, change):
    copy = shutil.copytree(shared(f"unity/projects/{BALL}"), tmp_path / "Ball", copy_function=shutil.copyfile)
    for file in (each for each in copy.rglob("*") if each.is_file()):
        text = file.read_text("utf-8")
        text = text.replace("\n", "\r\n") if change in ("crlf", "both") else text.removesuffix("\n")
        file.write_bytes(
            text.encode({"bom": "utf-8-sig", "both": "utf-8-sig", "utf-16": "utf-16"}.get(change, "utf-8"))
        )
    (ours, said), (theirs, told) = (
        load(copy / "Assets/Scenes/MiniGame.unity"),
        opened(f"{BALL}/Assets/Scenes/MiniGame.unity"),
    )
    assert (ours.tree(), said) == (theirs.tree(), told)
    assert ours.find("Player").color == theirs.find("Player").color != (1, 1, 1, 1)


@pytest.mark.parametrize(
    "name", ["binakot+Rubik-Cube/Assets/Scenes/Main.unity", f"{BALL}/Assets/Prefabs/PickUp.prefab"]
)
def test_a_cut_inside_any_node_is_refused(tmp_path, name):
    text, file = shared(f"unity/projects/{name}").read_text("utf-8"), tmp_path / name.rpartition("/")[2]
    first, last = text.index("--- !u!1 ") + 5, text.rindex("--- !u!")
    for end in range(first, last + 40, 53):
        if not text[:end].endswith("\n") or not text[end:].startswith("--- !u!1 "):
            file.write_text(text[:end], "utf-8")
            try:
                shorter, _ = load(file)
            except UnityError as error:
                assert str(error).startswith(f"{file.name}, line ")
            else:  # only if all that is lost of a node is the tail of its last line
                assert text.index("\n", end - 1) + 1 == text.index("--- !u!1 ", end), shorter.tree()


def test_a_models_ids_are_the_ones_that_unity_saved():
    assert hashed_id(1, MODEL_ROOT) == 919132149155446097
    assert hashed_id(4, MODEL_ROOT) == -8679921383154817045
    assert hashed_id(43, "default") == -2432090755550338912  # the bunny's, in BSP.unity


def test_an_obj_is_read_at_its_import_scale():
    scene, _ = opened("zalo+MathUtilities/Assets/BSP/BSP.unity")
    lines = shared("unity/projects/zalo+MathUtilities/Assets/BSP/bunnyr.obj").read_text().splitlines()
    points = np.array([line.split()[1:4] for line in lines if line.startswith("v ")], float) * (-0.01, 0.01, 0.01)
    bunny = max(scene.find_components(MeshRenderer), key=lambda each: len(each.mesh.vertices)).mesh
    near([bunny.bounds.min, bunny.bounds.max], [points.min(axis=0), points.max(axis=0)], 1e-6)


def test_an_euler_clip_makes_a_whole_turn():
    path = shared("unity/projects/JunShimura+Roll-a-Ball-Custom-1stDev-2020/Assets/Roll-a-Ball-Base/Animation")
    project = Project(path / "Rotate360in5secondAnimation.anim")
    clip = clips._clip(Library(project), project.document(project.file).of_class(74)[0].fields)
    for share in (0.25, 0.5, 0.9):
        assert (
            radians_apart(clip.tracks[0].sample(5 * share), Quaternion.euler(0, 360 * share**2 * (3 - 2 * share), 0))
            < 1e-9
        )


def test_curves_agree_with_unitys_own_bake_of_them():
    path = shared("unity/projects/keijiro+Reaktion/Assets/ReaktionTest/Assets/Swing.anim")
    project = Project(path)
    saved = project.document(project.file).of_class(74)[0].fields
    rows = sorted(saved.records("m_EulerEditorCurves"), key=lambda row: row.text("attribute"))
    angles = [curves.animation_curve(row["curve"]) for row in rows]
    (baked,) = (track for track in clips._clip(Library(project), saved).tracks if track.property == "rotation")
    assert len(baked.times) > 30
    for time in baked.times:
        assert radians_apart(baked.sample(time), Quaternion.euler([angle(time) for angle in angles])) < 1e-5
