"""Meshes that trip up trees of triangles."""

import numpy as np
import pytest
from helpers import near

from engine import Mesh, MeshCollider, SceneNode, primitives


def grid(side, heights):
    x, z = np.mgrid[:side, :side].reshape(2, -1)
    corners = (side * x + z)[(x < side - 1) & (z < side - 1)]
    return np.column_stack([x, heights(x, z), z]), np.add.outer(corners, [0, 1, side + 1, 0, side + 1, side]).ravel()


@pytest.mark.parametrize("heights", [lambda x, z: 0 * x, lambda x, z: (x * 7 + z * z) % 5], ids=["flat", "rough"])
@pytest.mark.parametrize("stray", [(0, 0, 0), (1e9, 0, 0)], ids=["compact", "with a far vertex"])
def test_upright_rays_through_every_corner_and_edge_hit(scene, heights, stray):
    vertices, indices = grid(12, heights)
    scene.add(SceneNode()).add_component(MeshCollider(Mesh([*vertices, stray], indices)))
    edges = vertices[indices.reshape(-1, 3)[:, :2]].mean(axis=1)
    for point in [*vertices, *edges]:
        near(scene.raycast((point[0], 9, point[2]), (0, -1, 0)).point, point, 1e-9)


def test_points_lines_and_thousands_of_copies_of_one_triangle(scene):
    point, line, triangle = [(0, 0, 0)] * 3, [(0, 0, 0), (0, 0, 0), (0, 0, 1)], [(2, 0, 0), (2, 0, 1), (3, 0, 0)]
    collider = scene.add(SceneNode()).add_component(MeshCollider(Mesh(point + line + triangle * 5000)))
    assert scene.raycast((2.2, 1, 0.2), (0, -1, 0)).distance == 1 and scene.raycast((0, 1, 0), (0, -1, 0)) is None
    assert scene.overlap_sphere((1, 0, 0.5), 0.9) == [] and scene.overlap_sphere((1, 0, 0.5), 1.1) == [collider]
    scene.add(SceneNode()).add_component(MeshCollider(Mesh(point)))
    assert scene.raycast((0, 1, 0), (0, -1, 0)) is None


def test_the_nearest_of_many_triangles_agrees_with_solving_for_each(scene):
    dice = np.random.default_rng(0)
    triangles = dice.uniform(-5, 5, (600, 1, 3)) + dice.normal(size=(600, 3, 3))
    scene.add(SceneNode()).add_component(MeshCollider(Mesh(triangles.reshape(-1, 3))))
    a, b, c = triangles.transpose(1, 0, 2)
    for origin, way in dice.normal(size=(100, 2, 3)) * 3:
        way /= np.linalg.norm(way)
        sides = np.stack([b - a, c - a, np.broadcast_to(-way, a.shape)], axis=2)
        u, v, far = np.linalg.solve(sides, (origin - a)[..., None])[..., 0].T
        nearest, hit = far[(u >= 0) & (v >= 0) & (u + v <= 1) & (far > 0)].min(initial=99), scene.raycast(origin, way)
        near(hit.distance if hit else 99, nearest, 1e-9)


def test_a_plane_in_segments_is_the_same_surface():
    whole, grid = primitives.plane(), primitives.plane(4)
    a, b, c = grid.vertices[grid.indices.reshape(-1, 3)].transpose(1, 0, 2)
    assert np.cross(b - a, c - a).sum(axis=0).tolist() == [0, 200, 0] and len(grid.vertices) == 25
    pairs = [{(*vertex, *uv) for vertex, uv in zip(mesh.vertices, mesh.uvs, strict=True)} for mesh in (whole, grid)]
    assert pairs[0] < pairs[1]
