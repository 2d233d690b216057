"""What takes one point takes an array of them, and `batch`'s quickest loops are as careful as the rest."""

import numpy as np
import pytest
from helpers import near, radians_apart
from scipy.spatial.transform import Rotation

from engine import Matrix4x4, Pose, Quaternion, Transform, UsageWarning, Vector3, axis_angle, batch, euler, interop

DICE = np.random.default_rng(0)
POINTS, TURNS = DICE.normal(size=(12, 3)), DICE.normal(size=(1001, 4))
Q = Quaternion.euler(10, 200, 30)
M = Matrix4x4.trs((1, 2, 3), Q, (2, -1, 3))
NODE = Transform(parent=Transform(rotation=Q, scale=(1, -2, 3)), position=(4, 5, 6), rotation=Q)
FUNCTIONS = {
    "q *": lambda p: Q * p,
    "long q @": lambda p: (Q * 3) @ p,
    "pose *": lambda p: Pose((1, 2, 3), Q) * p,
    "projection": (Matrix4x4.perspective(60, 1.5, 0.1, 100) * M).multiply_point,
    "axis_angle": lambda p: axis_angle.rotate(40, (1, 2, 3), p),
    "convert_point": lambda p: interop.convert_point(p, interop.Frame.UNITY, interop.Frame.BLENDER),
    **{name: getattr(M, name) for name in ("multiply_point", "multiply_point_3x4", "multiply_vector")},
    **{
        f"{way}transform_{kind}": getattr(NODE, f"{way}transform_{kind}")
        for way in ("", "inverse_")
        for kind in ("point", "vector", "direction")
    },
}


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_many_points_give_what_each_gives(function):
    assert isinstance(function(POINTS[0]), Vector3)
    expected, before = np.array([function(point) for point in POINTS]), POINTS.copy()
    for count in (0, 1, 3, 4, 12):  # three rows are no vector, and four no quaternion
        result = function(POINTS[:count])
        assert type(result) is np.ndarray and result.shape == (count, 3)
        near(result, expected[:count])
    near(function([Vector3(point) for point in POINTS[:4]]), expected[:4])
    near(function(POINTS[:3].tolist()), expected[:3])
    near(function(np.asfortranarray(POINTS)[::-2]), expected[::-2])
    near(function(POINTS.reshape(2, 6, 3)), expected.reshape(2, 6, 3))
    near(function(np.broadcast_to(np.float32(1), (2, 3))), [function((1, 1, 1))] * 2)
    near(function(np.identity(3, dtype=int) + 1), [function(row) for row in np.identity(3) + 1])
    assert (before == POINTS).all()


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_bad_points_are_named(function):
    spoiled = POINTS.copy()
    spoiled[7, 2] = np.inf
    for words, points in [("row 7", spoiled), (r"\(N, 3\)", POINTS.T), ("row 1 differs", [(1, 2, 3), (1, 2)])]:
        with pytest.raises(ValueError, match=words):
            function(points)


def test_points_that_cannot_be_transformed():
    with pytest.raises(ValueError, match="row 1 projects to infinity"):
        Matrix4x4.perspective(60, 1, 1, 10).multiply_point([(0, 0, -2), (1, 1, 0)])
    with pytest.raises(ValueError, match="zero quaternion"):
        Quaternion(0, 0, 0, 0) * POINTS
    with pytest.raises(ValueError, match="use multiply_point"):
        M * POINTS
    with pytest.warns(UsageWarning, match="too large"):
        Matrix4x4.scale(1e200).multiply_point(POINTS * 1e200)


def test_products_are_the_scalar_ones_to_the_last_bit():
    expected = [tuple(Quaternion(a) * Quaternion(b)) for a, b in zip(TURNS, TURNS[::-1], strict=True)]
    assert (batch.multiply(TURNS, TURNS[::-1]) == expected).all()
    assert (batch.multiply(TURNS[:5, None], TURNS[:3])[4, 2] == tuple(Quaternion(TURNS[4]) * TURNS[2])).all()
    assert (batch.multiply(TURNS, Q)[9] == tuple(Quaternion(TURNS[9]) * Q)).all()
    assert batch.multiply([(1e308, 0, 0, 0)] * 3, Quaternion.identity)[2, 0] == 1e308


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("column", range(4))
def test_a_bad_last_row_is_found_and_out_is_untouched(bad, column):
    spoiled, zeros, out = TURNS.copy(), np.zeros_like(TURNS), TURNS.copy()
    spoiled[-1, column] = bad
    for name, operands in [("a", (spoiled, zeros)), ("b", (zeros, spoiled)), ("b", (out, spoiled))]:
        with pytest.raises(ValueError, match=f"{name}: row 1000"):
            batch.multiply(*operands, out=out)
    with pytest.raises(ValueError, match="row 1000"):
        batch.to_euler(spoiled, out=out[:, :3])
    assert (out == TURNS).all()


def test_angles_do_not_depend_on_length():
    for length in (1e-300, 1e-60, 1e-45, 1e45, 1e200):
        near(batch.to_euler(TURNS * length, "zxz"), batch.to_euler(TURNS, "zxz"), 1e-11)
    with pytest.raises(ValueError, match="row 1 is zero"):
        batch.to_euler([Q, (0, 0, 0, 0)])


@pytest.mark.parametrize("intrinsic", [False, True])
@pytest.mark.parametrize("order", euler.ORDERS)
def test_angles_are_the_scalar_ones_and_lose_nothing_even_at_the_lock(order, intrinsic):
    square = DICE.choice([0, 45, 90, -90, 180, 90 - 1e-9, 1e-9], size=(200, 3))
    turns = np.vstack([batch.normalize(TURNS[:100]), batch.from_euler(square, order, intrinsic=intrinsic)])
    angles = batch.to_euler(turns, order, intrinsic=intrinsic)
    assert (angles == [tuple(Quaternion(q).to_euler(order, intrinsic=intrinsic)) for q in turns]).all()
    again = Rotation.from_euler(order.upper() if intrinsic else order, angles, degrees=True)
    assert radians_apart(again, turns).max() < 3e-15


def test_our_arctangent_is_as_good_as_the_librarys():
    half = np.concatenate([np.linspace(0, np.pi / 2, 2001), np.geomspace(1e-12, 1, 500)])
    turns = np.column_stack([np.sin(half), 0 * half, 0 * half, np.cos(half)])
    expected = np.degrees(2 * np.arctan2(turns[:, 0], turns[:, 3]))
    np.testing.assert_allclose(batch.to_euler(turns, "zxz")[:, 1], expected, rtol=7e-16)
