import copy
import math
import pickle

import numpy as np
import pytest
from helpers import near, rotations, vectors
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.spatial.transform import RigidTransform, Rotation

from engine import Matrix4x4, Pose, Quaternion, Transform, Vector3, axis_angle, interop

poses = st.builds(Pose, vectors, rotations)
ANGLES = [0, 1e-300, 1e-20, 1e-12, 1e-8, 1e-5, 1e-3, 0.1, 2, math.pi - 1e-5, math.pi - 1e-11]
A, B = Pose((1, 2, 3), Quaternion.euler(10, 200, 30)), Pose((-4, 0.5, 2), Quaternion.euler(50, -70, 5))


def scipys(pose):
    return RigidTransform.from_components(tuple(pose.position), Rotation.from_quat(tuple(pose.rotation)))


def agrees(pose, theirs):
    near(pose.to_matrix(), theirs.as_matrix(), 1e-10)


@given(poses, poses, vectors)
def test_algebra_agrees_with_scipy(a, b, point):
    agrees(a * b, scipys(a) * scipys(b))
    agrees(a.inverse, scipys(a).inv())
    near(a * point, scipys(a).apply(point), 1e-10)
    near(a @ np.array([point, b.position]), scipys(a).apply([point, b.position]), 1e-10)
    near(np.column_stack([a.right, a.up, a.forward]), scipys(a).rotation.as_matrix())
    agrees(Pose.from_matrix(scipys(a).as_matrix()), scipys(a))
    assert interop.from_scipy(interop.to_scipy(a)) == a


@pytest.mark.parametrize("angle", ANGLES)
def test_twists_agree_with_scipy_at_every_angle(angle):
    for axis, velocity in np.random.default_rng(0).normal(size=(20, 2, 3)):
        twist = np.concatenate([axis / np.linalg.norm(axis) * angle, velocity * 10])
        pose = Pose.exp(twist)
        agrees(pose, RigidTransform.from_exp_coords(twist))
        near(pose.log(), scipys(pose).as_exp_coords(), 1e-10)
        near(pose.log(), twist, 1e-13)
        agrees(Pose.sclerp(A, A * pose, 0.375), scipys(A) * scipys(pose) ** 0.375)  # its power is a 32-bit float


@pytest.mark.parametrize("axis", [(1, 0, 0), (0, 1, 0), (0, 0, -1), (1, 2, 3), (-1, 1, 0), (0, -3, 4)])
def test_an_exact_half_turn_goes_the_way_scipys_does_whatever_its_sign(axis):
    for sign in (1, -1):
        pose = Pose((3, -1, 2), Quaternion(*axis, 0) * sign)
        near(pose.log(), scipys(pose).as_exp_coords(), 1e-10)
        agrees(pose**0.5, scipys(pose) ** 0.5)
        assert Pose.exp(pose.log()) == pose


@pytest.mark.parametrize("angle", [1, math.pi, math.tau, 20])
def test_exp_is_the_matrix_exponential(angle):
    turn, velocity, generator = Vector3(2, -1, 2) / 3 * angle, (1, 5, -2), np.zeros((4, 4))
    generator[:3, :3], generator[:3, 3] = axis_angle.cross_matrix(turn), velocity
    near(Pose.exp((turn, velocity)).to_matrix(), expm(generator), 1e-11)


@given(poses)
def test_dual_quaternions_agree_with_scipy(pose):
    ours, theirs = np.ravel(pose.to_dual_quaternion()), scipys(pose).as_dual_quat()
    near(ours * np.sign(ours[:4] @ theirs[:4]), theirs, 1e-10)
    for arguments in [(theirs,), (-3 * theirs,), pose.to_dual_quaternion(), (pose.to_dual_quaternion(),)]:
        agrees(Pose.from_dual_quaternion(*arguments), scipys(pose))
    blend = theirs + 0.3 * scipys(B).as_dual_quat()
    agrees(Pose.from_dual_quaternion(blend), RigidTransform.from_dual_quat(blend))


def test_sclerp_swings_about_the_hinge_where_lerp_cuts_the_corner():
    shut, ajar = Pose((1, 0, 0)), Pose((0, 0, -1), -Quaternion.euler(0, 90, 0))
    assert Pose.sclerp(shut, ajar, 0.5) == Pose((0.5**0.5, 0, -(0.5**0.5)), Quaternion.euler(0, 45, 0))
    assert Pose.lerp(shut, ajar, 0.5) == Pose((0.5, 0, -0.5), Quaternion.euler(0, 45, 0))
    assert Pose.sclerp_unclamped(shut, ajar, 2).position == (-1, 0, 0)
    assert Pose.sclerp(shut, ajar, 7) == ajar and Pose.sclerp(shut, ajar, -7) == shut
    assert Pose.sclerp(A, A, 0.4) == A


@given(rotations, vectors, vectors, st.sampled_from([0, 1e-14, 1e-6]), st.sampled_from([1, -1]))
def test_sclerp_between_nearly_equal_rotations_is_a_straight_line(q, start, end, nudge, sign):
    halfway = Pose.sclerp(Pose(start, q), Pose(end, q * Quaternion.euler(nudge, 0, 0) * sign), 0.5)
    near(halfway.position, Vector3.lerp(start, end, 0.5), 1e-13 + nudge)
    assert halfway.rotation.same_rotation(q, 1e-5)


def test_a_long_product_stays_rigid():
    pose = Pose.identity
    for _ in range(2000):
        pose *= A
    assert abs(pose.rotation.magnitude - 1) < 1e-15
    near(pose.to_matrix(), (A**2000).to_matrix(), 1e-8)


def test_it_is_a_value():
    assert copy.deepcopy(A) == pickle.loads(pickle.dumps(A)) == eval(repr(A)) == A != B
    assert A.replace(position=(0, 0, 0)) == Pose(rotation=A.rotation)
    node = Transform()
    node.set_position_and_rotation(*A)
    assert Pose(*node.get_position_and_rotation()) == A
    with pytest.raises(AttributeError, match="immutable"):
        A.position = (0, 0, 0)
    with pytest.raises(TypeError, match="no hash"):
        hash(A)


@pytest.mark.parametrize(
    ("words", "attempt"),
    [
        ("position must be finite", lambda: Pose((math.nan, 0, 0))),
        ("zero quaternion", lambda: Pose(rotation=(0, 0, 0, 0))),
        ("must be a quaternion", lambda: Pose(rotation=(0, 90, 0))),
        ("6 numbers", lambda: Pose.exp((1, 2, 3))),
        ("must be finite", lambda: Pose.exp([math.inf] * 6)),
        ("real part is the zero", lambda: Pose.from_dual_quaternion([0] * 8)),
        ("8 numbers", lambda: Pose.from_dual_quaternion(Quaternion.identity)),
        ("not a rotation", lambda: Pose.from_matrix(Matrix4x4.scale(2))),
        ("reflection", lambda: Pose.from_matrix(Matrix4x4.scale((1, -1, 1)))),
        ("projects", lambda: Pose.from_matrix(A.to_matrix().transpose)),
        ("b must be a Pose", lambda: Pose.sclerp(A, B.to_matrix(), 0.5)),
        ("NaN", lambda: Pose.sclerp(A, B, math.nan)),
        ("multiplies a Pose or points", lambda: A * Quaternion.identity),
        ("multiplies a Pose or points", lambda: A * 2),
        ("unsupported operand", lambda: np.ones(3) * A),
    ],
)
def test_bad_input(words, attempt):
    with pytest.raises((TypeError, ValueError), match=words):
        attempt()


def test_a_twist_may_come_as_two_arguments():
    assert Pose.exp((0, np.pi, 0), (0, 2, 0)) == Pose((0, 2, 0), Quaternion.euler(0, 180, 0))


def test_lists_become_scipys_stacks_and_come_back():
    poses = [Pose((i, 2, 3), Quaternion.euler(40 * i, 20, 10)) for i in range(4)]
    stack, turns = interop.to_scipy(poses), [pose.rotation for pose in poses]
    assert np.allclose(stack.as_matrix(), [pose.to_matrix() for pose in poses])
    assert interop.from_scipy(stack) == poses
    assert interop.from_scipy(interop.to_scipy(turns)) == turns
    with pytest.raises(TypeError, match="not both"):
        interop.to_scipy([turns[0], poses[0]])


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda: Pose(Quaternion.identity, (1, 2, 3)), "rotation comes second"),
        (lambda: Pose(Matrix4x4.identity), "Pose.from_matrix"),
        (lambda: Pose(Transform()), "node.pose"),
        (lambda: Pose(interop.to_scipy(Pose())), "from_scipy"),
        (lambda: Quaternion.identity * Pose(), "rotation=q"),
        (lambda: Matrix4x4.identity * Pose(), "to_matrix"),
        (lambda: Transform(position=Pose()), "its position"),
        (lambda: Pose.from_matrix(np.array(Matrix4x4.translate((1, 2, 3))).T), "transpose"),
    ],
)
def test_a_mix_up_of_forms_says_how_to_convert(mistake, advice):
    with pytest.raises((TypeError, ValueError), match=advice):
        mistake()
