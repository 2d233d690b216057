"""Khronos's samples against three.js, and our own files against Khronos's validator."""

import numpy as np
import pytest
from helpers import ROOT, near, play, shared, shared_cases, shared_json
from model_files import validator_errors

from engine import (
    AnimationClip,
    Animator,
    Camera,
    Material,
    Mesh,
    MeshRenderer,
    MorphTarget,
    Quaternion,
    Scene,
    SceneNode,
    SkinnedMeshRenderer,
    Texture,
    Track,
    capture,
    load_gltf,
    primitives,
    save_gltf,
)
from engine.cli import main

S = np.diag([-1.0, 1, 1, 1])


def check_poses(model, expected, slack):
    for pose in expected["poses"]:
        if pose["clip"] is not None:
            animator = model.get_component(Animator)
            animator.sample(list(animator.clips)[pose["clip"]], pose["time"])
        bounds = model.world_bounds()
        tolerance = 1e-4 * bounds.size.magnitude + slack
        for path, rows in zip(expected["nodes"], pose["matrices"], strict=True):
            node = model
            for index in path:
                node = node.children[index]
            near((S @ node.local_to_world_matrix @ S)[:3].ravel(), rows, tolerance)
        if "bounds" in pose:  # the instanced sample has none
            near(np.sort([bounds.min, bounds.max] * S.diagonal()[:3], axis=0), pose["bounds"], tolerance)


@pytest.mark.parametrize("name", shared_cases("gltf/poses.json"))
def test_sample_matches_three_js_before_and_after_saving(name, tmp_path):
    expected, path = shared_json("gltf/poses.json")[name], shared(f"gltf/{name}")
    # SimpleSkin's rotation keys are rounded to three places, so their lengths are up to 2.3e-4 from 1.
    # We normalise them and three.js does not, which leaves its matrices slightly off being rotations.
    slack = 1e-4 if name.startswith("SimpleSkin") else 0
    check_poses(load_gltf(path), expected, slack)
    for suffix in (".glb", ".gltf"):
        save_gltf(load_gltf(path), tmp_path / f"saved{suffix}")
        check_poses(load_gltf(tmp_path / f"saved{suffix}"), expected, slack)


def test_every_sample_saves_as_valid_gltf(tmp_path):
    samples = [path for path in shared("gltf").rglob("*") if path.suffix in (".gltf", ".glb")]
    assert len(samples) == len(shared_json("gltf/poses.json"))
    for index, path in enumerate(samples):
        save_gltf(load_gltf(path), tmp_path / f"{index}-{path.name}")
    assert validator_errors(*tmp_path.iterdir()) == {}


def test_emission_and_tiling_save_as_valid_gltf(tmp_path):
    picture, top = Texture(np.ones((2, 2, 3))), SceneNode()
    SceneNode.cube(parent=top, material=Material("red", picture, emission="teal", tiling=3, unlit=True))
    SceneNode.cube(parent=top, material=Material(emission_texture=picture, offset=(0.5, 0)))
    save_gltf(top, tmp_path / "glow.glb")
    assert validator_errors(tmp_path / "glow.glb") == {}


def test_gpu_instances_become_children():
    (holder,) = load_gltf(shared("gltf/SimpleInstancing/glTF-Binary/SimpleInstancing.glb")).children
    assert len({tuple(child.position) for child in holder.children}) == 125
    assert len({child.renderer.mesh for child in holder.children}) == 1


def test_the_validator_does_find_errors(tmp_path):
    (tmp_path / "bad.gltf").write_text('{"asset": {"version": "2.0"}, "scene": 3}')
    assert validator_errors(tmp_path / "bad.gltf")


def awkward_scene():
    scene = Scene("Stage")
    scene.add(Camera("Eye", position=(0, 1, -6), field_of_view=40))
    top = scene.add(SceneNode('Top "quoted" \u2764', tag="hero", layer=5, scale=(-1, 1, 1)))
    picture = Texture(np.random.default_rng(0).random((4, 4, 4)), smooth=False, wrap=("mirror", "clamp"))
    SceneNode.cube("a/b", parent=top, material=Material("teal", picture, alpha_mode="mask", two_sided=True))
    SceneNode.sphere("", parent=top, position=(2, 0, 0), color=(1, 0.5, 0, 0.5), unlit=True)
    SceneNode.cube("", parent=top, active=False)
    Camera("Map", parent=top, orthographic=True, automatic=False)
    corners = [(0, 0, 0), (0, 2, 0), (2, 0, 0), (9, 9, 9)]
    bent = Mesh(corners, [0, 1, 2], joints=[(0, 1, 1, 0)] * 4, weights=[(1, 1, 1, 0)] * 4, colors=np.ones((4, 3)) / 2)
    top.add_component(
        SkinnedMeshRenderer(bent, [top, scene.add(SceneNode("Loose bone"))], material=Material(texture=picture))
    )
    top.add_component(MeshRenderer(Mesh(corners, topology="lines", morph_targets=[MorphTarget(np.ones((4, 3)))] * 5)))
    tracks = [
        Track(["a/b"], "rotation", [0, 0.3, 2], [(0, 0, 0), (40, 90, 0), (0, 200, 70)], "squad"),
        Track([("", 1)], "position", [0, 1, 1 + 1e-9], [(0, 0, 0), (1, 1, 1), (2, 0, 0)], "step"),
        Track([("", 0)], "rotation", [0, 1, 2], [(0, 0, 0), (0, 170, 0), (0, 340, 0)], "cubic"),
        Track("", "weights", [0, 2], [[0] * 5, [0.1, 0.2, 0.3, 0.4, 0.5]]),
    ]
    top.add_component(Animator([AnimationClip("Act", tracks, wrap="ping_pong", events=[(1, "hit")])]))
    return scene, top


@pytest.mark.filterwarnings("ignore:.*has no uvs")
def test_an_awkward_scene_survives_saving(tmp_path, opengl):
    scene, top = awkward_scene()
    save_gltf(scene, tmp_path / "stage.glb")
    save_gltf(Scene(), tmp_path / "bare.gltf")
    assert validator_errors(*tmp_path.iterdir()) == {}

    model, second = load_gltf(tmp_path / "stage.glb"), Scene()
    twin, eye = second.add(model) and second.find(top.name), second.find("Eye")
    assert second.camera is not eye and eye.field_of_view == pytest.approx(40) and twin.find("Map").orthographic
    assert (twin.tag, twin.layer) == ("hero", 5)
    assert [(child.name, child.active) for child in twin.children[:3]] == [("a/b", True), ("", True), ("", False)]
    clip = model.get_component(Animator).clips["Act"]
    assert clip.wrap == "ping_pong" and clip.events == ((1, "hit"),)
    second.camera = eye
    for owner in (top, model):
        owner.get_component(Animator).sample("Act", 0.7)
    near(twin.world_bounds().size, top.world_bounds().size, 1e-3)
    assert np.abs(capture(scene, (160, 120)).astype(int) - capture(second, (160, 120))).mean() < 0.1


def test_exported_solar_system_plays(tmp_path):
    assert main(["demo", "solar", "--export", str(tmp_path / "solar.glb")]) == 0
    model = load_gltf(tmp_path / "solar.glb")
    model.get_component(Animator).sample("solar", 1)
    near(model.find("SimpleSolar/Earth/Moon").position, (4.5963, 0, -5.8567), 1e-4)
    assert validator_errors(tmp_path / "solar.glb", ROOT / "assets/robot.glb") == {}


def test_a_cloned_fox_plays_independently(scene):
    fox = scene.add(load_gltf(shared("gltf/Fox/glTF-Binary/Fox.glb")))
    fox.get_component(Animator).play("Run")
    twin, alone = fox.clone(position=(500, 0, 0)), load_gltf(shared("gltf/Fox/glTF-Binary/Fox.glb"))
    twin.get_component(Animator).play("Walk")
    play(scene, 0.3)
    for model, clip in ((fox, "Run"), (twin, "Walk")):
        alone.get_component(Animator).sample(clip, 0.3)
        assert model.world_bounds() == alone.world_bounds().replace(center=alone.world_bounds().center + model.position)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    target = tmp_path / "model.glb"
    target.write_bytes(b"old")
    node = SceneNode("Body")
    node.add_component(Animator([AnimationClip("Lost", [Track("Nowhere", "rotation", [0], [Quaternion.identity])])]))
    with pytest.raises(ValueError, match="Nowhere"):
        save_gltf(node, target)

    def disk_full(descriptor):
        raise OSError("no space")

    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(OSError, match="no space"):
        save_gltf(SceneNode.from_mesh(primitives.cone()), target)
    assert list(tmp_path.iterdir()) == [target] and target.read_bytes() == b"old"
