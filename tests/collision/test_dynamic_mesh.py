"""A DynamicMesh behaves as a new Mesh of the same arrays would."""

import copy
import gc
import math
import pickle
import weakref

import numpy as np
import pytest
from helpers import near

from engine import (
    CharacterController,
    DynamicMesh,
    Mesh,
    MeshCollider,
    MeshRenderer,
    Quaternion,
    Scene,
    SceneNode,
    UsageWarning,
    primitives,
)
from engine.collision import colliders

TURN = Quaternion.euler(10, 20, 30)


def sheet():
    return DynamicMesh([(-5, 0, -5), (-5, 0, 5), (5, 0, 5), (5, 0, -5)], [(0, 1, 2), (0, 2, 3)])


def solid(scene, mesh, **options):
    node = scene.add(SceneNode(**options))
    node.add_component(MeshRenderer(mesh))
    node.add_component(MeshCollider())
    return node


def test_normals_bounds_and_rays_match_a_new_mesh(scene):
    dice, mesh = np.random.default_rng(0), DynamicMesh.from_mesh(primitives.sphere())
    node, hits = solid(scene, mesh, rotation=TURN), 0
    for version in range(1, 5):
        vertices = 3 * primitives.sphere().vertices + dice.normal(size=3) + dice.normal(0, 0.02, mesh.vertices.shape)
        mesh.vertices, fresh = vertices, Mesh(vertices, mesh.indices)
        other = solid(Scene(), fresh, rotation=TURN)
        near(mesh.normals, fresh.normals, 1e-9)
        assert mesh.version == version and mesh.bounds == fresh.bounds
        assert node.renderer.bounds == other.world_bounds()
        for origin in dice.normal(0, 6, (30, 3)):
            ours, theirs = (each.raycast(origin, -origin) for each in (scene, other.scene))
            assert (ours and ours.distance) == (theirs and theirs.distance)
            hits += ours is not None
    assert hits > 40


def test_clones_and_disabled_colliders_follow(scene):
    mesh = sheet()
    first = solid(scene, mesh)
    first.clone(position=(20, 0, 0))
    first.active = False
    mesh.vertices = mesh.vertices + np.array([0, 0, 100])
    first.active = True
    assert [scene.raycast((x, 3, 100), (0, -1, 0)).distance for x in (0, 20)] == [3, 3]
    assert scene.raycast((20, 3, 0), (0, -1, 0)) is None and len(scene.overlap_sphere((20, 0, 100), 1)) == 1


def test_the_tree_is_built_once_for_many_changes(scene, monkeypatch):
    built, build, mesh = [], colliders.TriangleTree, sheet()
    monkeypatch.setattr(colliders, "TriangleTree", lambda *parts: built.append(1) or build(*parts))
    solid(scene, mesh).clone()
    for _ in range(5):
        with mesh.edit() as vertices:
            vertices[:, 1] += 1
    assert built == []
    assert scene.raycast((0, 9, 0), (0, -1, 0)).distance == 4 and built == [1]


def test_a_character_rises_and_sinks_with_the_ground(scene):
    mesh = sheet()
    solid(scene, mesh)
    hero = scene.add(SceneNode(position=(1, 1.5, 0))).add_component(CharacterController())
    hero.move((0, -1, 0))
    start = hero.node.position.y
    for step in (0.05, -0.05):
        for _ in range(40):
            mesh.vertices = mesh.vertices + np.array([0, step, 0])
            hero.move((0, -0.1, 0))
            scene.step(1 / 60)
        assert hero.is_grounded and hero.node.position.y == pytest.approx(start + mesh.vertices[0, 1], abs=0.03)


def test_a_merged_collider_says_that_it_cannot_follow(scene):
    top = scene.add(SceneNode())
    SceneNode(parent=top).add_component(MeshRenderer(sheet()))
    with pytest.warns(UsageWarning, match="cannot follow"):
        top.add_component(MeshCollider())


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda mesh: mesh.update(np.full((4, 3), math.nan)), "row 0 is not finite"),
        (lambda mesh: mesh.update(np.full((4, 3), 1e39)), "too large"),
        (lambda mesh: mesh.update(np.ones((5, 3))), "vertex count"),
        (lambda mesh: mesh.update(np.ones((4, 3)), uvs=np.ones((4, 3))), "uvs"),
        (lambda mesh: mesh.update(), "needs"),
        (lambda mesh: mesh.vertices.fill(1), "read-only"),
        (lambda mesh: setattr(mesh, "indices", [0, 1, 2]), "indices cannot be set"),
        (lambda mesh: setattr(mesh, "vertexes", 1), "vertices"),
    ],
)
def test_a_bad_change_changes_nothing(attempt, words):
    mesh = sheet()
    with pytest.raises((TypeError, ValueError, AttributeError), match=words):
        attempt(mesh)
    assert mesh.version == 0 and np.array_equal(mesh.vertices, sheet().vertices)


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, lambda mesh: pickle.loads(pickle.dumps(mesh))])
def test_a_copy_goes_its_own_way(scene, again):
    mesh = sheet()
    solid(scene, mesh)
    twin = again(mesh)
    twin.vertices = mesh.vertices + 1
    assert mesh.version == 0 and scene.raycast((0, 3, 0), (0, -1, 0)).distance == 3


def test_a_mesh_keeps_no_collider_alive(scene):
    mesh = sheet()
    node = solid(scene, mesh)
    collider = weakref.ref(node.get_component(MeshCollider))
    node.destroy()
    del node
    gc.collect()
    assert collider() is None
