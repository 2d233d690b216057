"""Euler conventions, axis-angle pairs, matrices and other libraries."""

import math
import warnings

import numpy as np
import pyglet.math
import pytest
from helpers import angles, directions, near, radians_apart, rotations, vectors
from hypothesis import given
from hypothesis import strategies as st
from pyglm import glm
from scipy.linalg import polar
from scipy.spatial.transform import Rotation

from engine import Matrix4x4, Quaternion, Transform, Vector3, axis_angle, batch, euler, interop, matrices, to_pyglet

conventions = pytest.mark.parametrize(("order", "intrinsic"), [(o, i) for o in euler.ORDERS for i in (False, True)])


@conventions
def test_conventions_agree_with_scipy(order, intrinsic):
    name = order.upper() if intrinsic else order
    for triple in np.random.default_rng(0).uniform(-400, 400, (50, 3)):
        expected = Rotation.from_euler(name, triple, degrees=True)
        q = Quaternion.from_euler(triple, order, intrinsic=intrinsic)
        assert radians_apart(q, expected) < 1e-12
        near(q.to_euler(order, intrinsic=intrinsic), expected.as_euler(name, degrees=True), 1e-9)


@conventions
def test_round_trip_at_and_beside_gimbal_lock(order, intrinsic):
    name, dice = order.upper() if intrinsic else order, np.random.default_rng(1)
    for pole in (0, math.pi) if order[0] == order[2] else (-math.pi / 2, math.pi / 2):
        for offset in [0, *(sign * 10.0**-digits for digits in range(3, 15) for sign in (-1, 1))]:
            truth = Rotation.from_euler(name, (dice.uniform(-3, 3), pole + offset, dice.uniform(-3, 3)))
            read = Quaternion(truth.as_quat()).to_euler(order, intrinsic=intrinsic)
            assert radians_apart(Rotation.from_euler(name, tuple(read), degrees=True), truth) < 1e-12
            near(euler.gimbal_lock_distance(read, order), math.degrees(abs(offset)), 1e-10)
            if offset == 0:
                with warnings.catch_warnings(action="ignore"):
                    near(read, truth.as_euler(name, degrees=True), 1e-6)


def test_angle_helpers():
    assert euler.wrap((190, -180, 725)) == (-170, 180, 5)
    assert euler.canonical((100, 10, 400)) == (80, -170, -140)
    assert euler.canonical((10, -30, 20), "zxz", intrinsic=True) == (-170, 30, -160)
    assert euler.lerp((350, 0, 0), (10, 90, -190), 0.5) == (360, 45, 85)
    assert euler.gimbal_lock_distance((280, 5, 5)) == 10
    with pytest.raises(ValueError, match="unknown Euler order 'xxy'"):
        Quaternion.from_euler((1, 2, 3), "xxy", intrinsic=True)


@given(angles, directions, vectors)
def test_rodrigues(angle, axis, v):
    expected = Rotation.from_rotvec(np.divide(axis, np.linalg.norm(axis)) * angle, degrees=True)
    near(axis_angle.rotate(angle, axis, v), expected.apply(v))
    near(axis_angle.to_matrix(angle, axis), expected.as_matrix())
    near(axis_angle.cross_matrix(axis) @ v, np.cross(axis, v))


def test_blending_axis_angle_pairs():
    a, b = (0, (1, 0, 0)), (90, (0, 2, 0))
    assert axis_angle.slerp(a, b, 1 / 3) == (30, Vector3(math.sqrt(3) / 2, 0.5, 0))
    assert axis_angle.lerp(a, b, 1 / 3) == (30, Vector3(2, 1, 0).normalized)


scales = st.tuples(*[st.floats(0.01, 10) | st.sampled_from([-2.0, -1.0, 0.0])] * 3)


@given(vectors, rotations, scales)
def test_trs_matches_numpy_and_decomposes(position, rotation, scale):
    m, expected = Matrix4x4.trs(position, rotation, scale), np.identity(4)
    expected[:3, :3], expected[:3, 3] = Rotation.from_quat(tuple(rotation)).as_matrix() * scale, position
    near(m, expected)
    near(m * m.transpose, expected @ expected.T, 1e-11)
    near(m @ (1, 2, 3, 4), expected @ (1, 2, 3, 4))
    near(m.determinant, np.prod(scale), 1e-10)
    near(Matrix4x4.trs(*m.decompose()), expected)
    near(matrices.decompose(m).to_matrix(), expected)
    assert m[1, 3] == m[13] == m.m13 == position[1]
    if all(scale):
        near(m.inverse, np.linalg.inv(expected), 1e-9)


def test_a_mirror_is_no_rotation_but_is_a_trs():
    mirror = np.diag([1.0, -1, 1])
    assert not matrices.is_rotation(mirror)
    for refuse in (Quaternion.from_matrix, matrices.gram_schmidt, matrices.nearest_rotation):
        with pytest.raises(ValueError, match="reflection"):
            refuse(mirror)
    near(np.asarray(Matrix4x4.trs(*Matrix4x4.from_rows(mirror).decompose()))[:3, :3], mirror, 0)
    near(matrices.reflection((2, 0, 0)), np.diag([-1, 1, 1]), 0)


def test_shear_is_reported_not_hidden():
    q = Quaternion.euler(10, 20, 30)
    m = q.to_matrix() @ matrices.shear(0.5, -0.25, 2) @ np.diag([2, 3, 4])
    parts = matrices.decompose(m)
    assert parts.shear == (0.5, -0.25, 2) and parts.scale == (2, 3, 4) and parts.rotation.same_rotation(q)
    near(matrices.shear(xy=2) @ (0, 1, 0), (2, 1, 0))
    with pytest.raises(ValueError, match="shears"):
        Matrix4x4.from_rows(m).decompose()


def test_repairing_drift():
    drifted = Rotation.random(rng=2).as_matrix() + np.random.default_rng(2).normal(size=(3, 3)) * 0.02
    assert not matrices.is_rotation(drifted)
    near(matrices.nearest_rotation(drifted), polar(drifted)[0])
    q, r = np.linalg.qr(drifted)
    near(matrices.gram_schmidt(drifted), q * np.sign(r.diagonal()))
    near(matrices.from_basis(*matrices.to_basis(drifted)), drifted)


def test_rotation_in_2d():
    assert matrices.rotate_2d(90, (1, 0)) == matrices.rotate_2d(2j, (1, 0)) == (0, 1)
    near(matrices.rotation_2d(30) @ (2, 0), (math.sqrt(3), 1))
    near([matrices.angle_2d(matrices.rotation_2d(-120)), matrices.angle_2d(1 + 1j)], [-120, 45])


def test_projections_match_glm():
    near(Matrix4x4.perspective(50, 1.5, 0.3, 90), np.array(glm.perspective(math.radians(50), 1.5, 0.3, 90)), 1e-6)
    near(Matrix4x4.frustum(-1, 2, -3, 4, 5, 6), np.array(glm.frustum(-1, 2, -3, 4, 5, 6)), 1e-5)
    assert Matrix4x4.perspective(90, 1, 1, 3).multiply_point((2, 0, -2)) == (1, 0, 0.5)
    assert Matrix4x4.look_at((1, 0, 0), (5, 0, 0)).multiply_point_3x4((0, 0, 1)) == (2, 0, 0)


@pytest.mark.parametrize(
    "foreign",
    [
        glm.dquat(0.5, 0.1, 0.7, -0.5),
        pyglet.math.Quaternion(0.5, 0.1, 0.7, -0.5),
        Rotation.from_quat((0.1, 0.7, -0.5, 0.5)),
    ],
)
def test_a_foreign_quaternion_is_never_misread(foreign):
    ours = Quaternion.from_wxyz((0.5, 0.1, 0.7, -0.5))
    assert ours == (0.1, 0.7, -0.5, 0.5) == Transform(rotation=foreign).rotation
    assert Quaternion(foreign) == Quaternion.identity * foreign == ours
    near(batch.normalize([foreign, foreign]), [ours, ours])


def test_neighbours_round_trip():
    q, m = Quaternion.euler(10, 20, 30), Matrix4x4.trs((1, 2, 3), Quaternion.euler(0, 40, 0), 2)
    near(interop.to_scipy(q).apply((1, 2, 3)), q * glm.vec3(1, 2, 3))
    assert interop.from_scipy(interop.to_scipy(q)) == q and to_pyglet(q).w == q.w == q.to_wxyz()[0]
    near(to_pyglet(m) @ pyglet.math.Vec4(1, 2, 3, 1), m * (1, 2, 3, 1))
    assert all(interop.from_pyglet(to_pyglet(value)) == value for value in (q, m, Vector3(1, 2, 3)))


@pytest.mark.parametrize(
    ("frame", "point"),
    [("GLTF", (-1, 2, 3)), ("OPENGL", (1, 2, -3)), ("Z_UP", (1, 3, 2)), ("BLENDER", (-1, -3, 2))],
)
def test_poses_mean_the_same_in_every_frame(frame, point):
    there, back = (interop.Frame.UNITY, interop.Frame[frame]), (interop.Frame[frame], interop.Frame.UNITY)
    pose = ((4, 5, 6), Quaternion.euler(10, 20, 30), (1, 2, 3))
    assert interop.convert_point((1, 2, 3), *there) == point
    converted = Matrix4x4.trs(*interop.convert_pose(*pose, *there))
    assert interop.convert_point(converted.multiply_point(point), *back) == Matrix4x4.trs(*pose).multiply_point(
        (1, 2, 3)
    )
    assert interop.convert_matrix(Matrix4x4.trs(*pose), *there) == converted
