"""A rig's bones are drawn where they are."""

import numpy as np
import pytest
from helpers import near, shared

from engine import Animator, SceneNode, SkeletonRenderer, capture, load_bvh, load_gltf, save_gltf


def arm(**options):
    root = SceneNode("Rig", **options)
    elbow = SceneNode("Elbow", parent=SceneNode("Shoulder", parent=root), position=(0, 2, 0))
    SceneNode("Hand", parent=elbow, position=(0, 2, 0))
    return root, elbow


@pytest.mark.parametrize("scale", [1, 0.01, -3])
def test_it_follows_the_joints_and_so_does_a_clone(scene, scale):
    root, elbow = arm(position=(5, 0, 0), scale=scale)
    scene.add(root).add_component(SkeletonRenderer())
    twin = root.clone()
    elbow.rotate(0, 0, 90)
    near(root.world_bounds().size, np.array([2, 2, 0]) * abs(scale), 0.25 * abs(scale))
    near(twin.world_bounds().size, np.array([0, 4, 0]) * abs(scale), 0.25 * abs(scale))


def test_it_is_drawn_and_saved(scene, opengl, tmp_path):
    root, _ = arm()
    scene.camera.position = (0, 2, -6)
    scene.camera.look_at((0, 2, 0))
    before = capture(scene, (64, 64))
    scene.add(root).add_component(SkeletonRenderer(color="red", thickness=3))
    rows, columns = np.nonzero((capture(scene, (64, 64)) != before).any(axis=2))
    assert np.ptp(rows) > 32 and 1 < np.ptp(columns) < 12
    save_gltf(root, tmp_path / "rig.glb")
    near(load_gltf(tmp_path / "rig.glb").world_bounds().size, root.world_bounds().size, 1e-5)


def test_a_skinned_models_handles_and_props_are_left_out():
    names = {bone.name for bone in load_gltf(shared("models/rigs/Knight.glb")).add_component(SkeletonRenderer()).bones}
    assert {"hips", "hand.l", "toes.r"} <= names and not names & {"kneeIK.l", "1H_Sword", "Knight_Body"}


def test_a_capture_with_bones_of_no_length():
    root = load_bvh(shared("models/bvh/cmu_01_01.bvh"))
    drawn = root.add_component(SkeletonRenderer())
    root.get_component(Animator).sample("cmu_01_01", 2)
    vertices = drawn.world_vertices()
    assert max(np.linalg.norm(vertices - np.array(bone.position), axis=1).min() for bone in drawn.bones) < 0.5


def test_a_lone_node_and_bad_arguments():
    assert np.isfinite(SceneNode().add_component(SkeletonRenderer()).world_vertices()).all()
    with pytest.raises(TypeError, match="a list of nodes"):
        SkeletonRenderer(SceneNode())
    with pytest.raises(ValueError, match="thickness"):
        SkeletonRenderer(thickness=0)
