import itertools
import math

import numpy as np
import pytest
from scipy.optimize import linprog

from engine import Bounds, Camera, Frustum, Matrix4x4, Pose, Quaternion, SceneNode, Vector3
from engine.unity import GeometryUtility

SQUARE = Frustum.from_matrix(Matrix4x4.perspective(90, 1, 1, 10))  # along -Z


def cameras():
    tilted = SceneNode(position=(4, 0, -2), rotation=(20, 130, 10), scale=(2, -3, 0.5))
    return [
        Camera(position=(1, 2, 3), rotation=(30, 40, 50), near=0.5, far=9),
        Camera(parent=tilted, near=1, far=8),
        Camera(position=(3, 1, 0), rotation=(90, 0, 0), orthographic=True, near=0.5, far=6),
    ]


def test_corners_and_planes_worked_by_hand():
    assert SQUARE.corners == tuple((x * z, y * z, -z) for z in (1, 10) for y in (-1, 1) for x in (-1, 1))
    s = math.sqrt(0.5)
    expected = [(s, 0, -s, 0), (-s, 0, -s, 0), (0, s, -s, 0), (0, -s, -s, 0), (0, 0, -1, -1), (0, 0, 1, 10)]
    assert np.allclose([(*plane.normal, plane.distance) for plane in SQUARE.planes], expected)
    assert all(SQUARE.contains(corner) for corner in SQUARE.corners)


@pytest.mark.parametrize("index", range(3))
def test_a_camera_contains_what_is_on_its_screen(index):
    camera = cameras()[index]
    spots = np.random.default_rng(0).uniform(-9, 9, (600, 3)) + camera.position
    screen = np.array([camera.world_to_viewport_point(each) for each in spots])
    expected = ((screen >= (0, 0, camera.near)) & (screen <= (1, 1, camera.far))).all(axis=1)
    assert 10 < expected.sum() < 590
    assert camera.frustum.contains(spots).tolist() == expected.tolist()
    assert [camera.frustum.contains(each) for each in spots[:40]] == expected[:40].tolist()
    other = Frustum.from_matrix(camera.projection_matrix * camera.world_to_camera_matrix)
    assert other.corners == camera.frustum.corners


@pytest.mark.parametrize("index", range(3))
def test_boxes_agree_with_a_linear_program(index):
    frustum, dice = cameras()[index].frustum, np.random.default_rng(index)
    boxes = [Bounds(dice.uniform(-12, 12, 3), dice.uniform(0, 14, 3)) for _ in range(120)]
    normals, distances = [-plane.normal for plane in frustum.planes], [plane.distance for plane in frustum.planes]
    expected = [linprog((0, 0, 0), normals, distances, bounds=np.c_[box.min, box.max]).success for box in boxes]
    assert 10 < sum(expected) < 110
    assert frustum.intersects(boxes).tolist() == expected == [frustum.intersects(box) for box in boxes]


def test_a_large_box_past_a_corner_fools_only_unitys_test():
    box = Bounds((21, 0, -15), (20, 2, 20))
    assert not SQUARE.intersects(box)
    assert GeometryUtility.TestPlanesAABB(SQUARE.planes, box)
    assert not GeometryUtility.TestPlanesAABB(SQUARE.planes, Bounds((0, 0, 5), (1, 1, 1)))


def test_a_box_may_hold_it_all_or_be_a_point():
    assert SQUARE.intersects(Bounds((0, 0, 0), (99, 99, 99)))
    assert SQUARE.intersects(Bounds((0, 0, -10), (0, 0, 0)))
    assert SQUARE.intersects([]).tolist() == SQUARE.contains([]).tolist() == []


def test_a_thin_near_plane_holds_far_from_the_origin():
    frustum = Camera(position=(1e6, 0, 1e6), near=0.01, far=1e5).frustum
    assert frustum.contains((1e6, 0, 1e6 + 0.011))
    assert not frustum.contains((1e6, 0, 1e6 + 0.009))


def test_a_distant_far_plane_is_exact():
    assert Camera(near=0.001, far=1e15).frustum.corners[7].z == pytest.approx(1e15, rel=1e-12)


def test_a_box_through_a_matrix_is_the_box_around_its_corners():
    box = Bounds((1, 2, 3), (2, 4, 6))
    assert box.transformed(Pose((10, 0, 0), Quaternion.euler(0, 90, 0))) == Bounds((13, 2, -1), (6, 4, 2))
    matrices = [Matrix4x4.trs((1, 0, -2), Quaternion.random(seed), (2, -1, seed)) for seed in range(5)]
    for matrix, (center, size) in zip(matrices, box.transformed(np.array(matrices)), strict=True):
        corners = [matrix.multiply_point(each) for each in itertools.product((0, 2), (0, 4), (0, 6))]
        assert box.transformed(matrix) == Bounds(center, size) == Bounds.from_points(corners)


def test_geometry_utility():
    camera, planes = cameras()[0], [None] * 6
    GeometryUtility.CalculateFrustumPlanes(camera, planes)
    assert planes == list(camera.frustum.planes)
    assert planes[4].normal == camera.forward
    around = GeometryUtility.CalculateBounds([Vector3.zero, Vector3.one], Matrix4x4.scale((2, 4, -6)))
    assert around == Bounds((1, 2, -3), (2, 4, 6))


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: Frustum.from_matrix(Matrix4x4.zero), "no frustum"),
        (lambda: Frustum.from_matrix([(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, -1, -2), (0, 0, -1, 0)]), "infinity"),
        (lambda: Frustum.from_matrix(np.full((4, 4), math.nan)), "finite|NaN"),
        (lambda: Frustum(SQUARE.planes[:5]), "six planes"),
        (lambda: SQUARE.contains((0, math.nan, 0)), "point"),
        (lambda: SQUARE.intersects(np.full((1, 2, 3), math.nan)), "boxes"),
        (lambda: SQUARE.intersects(Vector3.one), "Bounds"),
        (lambda: Bounds((0, 0, 0), (1, 1, 1)).transformed(Matrix4x4.perspective(90, 1, 1, 10)), "infinity"),
    ],
)
def test_bad_input_names_its_cause(slip, words):
    with pytest.raises((TypeError, ValueError), match=words):
        slip()
