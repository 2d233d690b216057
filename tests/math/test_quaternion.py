"""Quaternions against SciPy and against formulas worked by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest
from helpers import angle_triples, angles, directions, near, radians_apart, rotations, vectors
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.spatial.transform import Rotation, Slerp

from engine import Quaternion, RotationSpline, Vector3


def scipy(q):
    return Rotation.from_quat(tuple(q))


@given(angle_triples)
def test_euler_turns_about_z_then_x_then_y(xyz):
    x, y, z = xyz
    assert radians_apart(Quaternion.euler(xyz), Rotation.from_euler("zxy", (z, x, y), degrees=True)) < 1e-12


@given(rotations)
def test_euler_angles_round_trip_within_unitys_ranges(q):
    x, y, z = q.euler_angles
    assert radians_apart(q, Rotation.from_euler("zxy", (z, x, y), degrees=True)) < (5e-6 if x in (90, 270) else 1e-12)
    exact = q.to_euler("zxy", intrinsic=False)
    assert radians_apart(q, Rotation.from_euler("zxy", exact, degrees=True)) < 1e-12
    assert 0 <= y < 360 and 0 <= z < 360 and (0 <= x <= 90 or 270 <= x < 360)


@pytest.mark.parametrize(
    ("given_angles", "read"),
    [((90, 30, 10), (90, 20, 0)), ((89.99, 30, 10),) * 2, ((0, 180, 0),) * 2, ((100, 10, 400), (80, 190, 220))],
)
def test_euler_angles_at_and_beside_the_pole(given_angles, read):
    near(Quaternion.euler(given_angles).euler_angles, read, 1e-9)


@given(rotations, rotations, vectors)
def test_products_and_conversions_match_scipy(a, b, v):
    near(a * v, scipy(a).apply(v))
    near(a.to_matrix(), scipy(a).as_matrix())
    assert radians_apart(a @ b, scipy(a) * scipy(b)) < 1e-12
    assert radians_apart(a.inverse, scipy(a).inv()) < 1e-12
    assert radians_apart(Quaternion.from_matrix(scipy(a).as_matrix()), a) < 1e-12
    assert radians_apart(Rotation.from_rotvec(tuple(a.to_rotation_vector())), a) < 1e-12
    assert radians_apart(Quaternion.from_rotation_vector(v), Rotation.from_rotvec(v)) < 1e-12
    assert radians_apart(Quaternion.angle_axis(*a.to_angle_axis()), a) < 1e-12
    assert radians_apart(Quaternion.difference(a, b) * a, b) < 1e-12
    near(math.radians(Quaternion.angle(a, b)), radians_apart(a, b))


@given(angles, directions)
def test_angle_axis_matches_scipy(angle, axis):
    expected = Rotation.from_rotvec(np.divide(axis, np.linalg.norm(axis)) * angle, degrees=True)
    assert radians_apart(Quaternion.angle_axis(angle, axis), expected) < 1e-12


@given(rotations, rotations, st.floats(0, 1))
def test_slerp_matches_scipy(a, b, t):
    if abs(Quaternion.dot(a, b)) > 1e-9:  # at a half turn, either way round is right
        assert radians_apart(Quaternion.slerp(a, b, t), Slerp([0, 1], Rotation.from_quat([a, b]))(t)) < 1e-12
    near(radians_apart(a, Quaternion.slerp(a, b, t)), t * radians_apart(a, b))


def test_slerp_of_near_and_equal_ends():
    near(Quaternion.slerp(Quaternion.identity, Quaternion.euler(0, 0.05, 0), 0.1).euler_angles, (0, 0.005, 0))
    q = Quaternion.euler(10, 20, 30)
    assert radians_apart(Quaternion.slerp(q, q, 0.3), q) < 1e-15 > radians_apart(Quaternion.slerp(q, -q, 0.3), q)
    assert Quaternion.angle(q, q * Quaternion.euler(1e-9, 0, 0)) == pytest.approx(1e-9, rel=1e-4)


def test_long_arc_and_nlerp():
    end = Quaternion.euler(0, 90, 0)
    assert Quaternion.slerp_long(Quaternion.identity, end, 1 / 3).same_rotation(Quaternion.euler(0, -90, 0))
    assert Quaternion.slerp_long(end, end, 0.5).same_rotation(Quaternion.euler(0, 270, 0))
    assert Quaternion.nlerp(Quaternion.identity, -end, 0.5) == Quaternion.euler(0, 45, 0)


@given(directions, vectors, st.integers(0, 20), st.sampled_from([-1, 1]))
def test_from_to_lands_on_the_target_even_when_nearly_in_line(start, wobble, digits, sign):
    end = sign * np.array(start) + np.array(wobble) * 10.0**-digits
    if np.linalg.norm(end) > 1e-6:
        near(Quaternion.from_to_rotation(start, end) * (start / np.linalg.norm(start)), end / np.linalg.norm(end))


def test_from_to_just_short_of_opposite():
    near(Quaternion.from_to_rotation((0, 0, 1), (0, 2e-16, -1)) * Vector3.forward, (0, 0, -1))


@given(directions, vectors)
def test_look_rotation_aims_forward_and_leans_toward_up(forward, up):
    q = Quaternion.look_rotation(forward, up)
    near(q * Vector3.forward, forward / np.linalg.norm(forward))
    near(Vector3.dot(q * Vector3.right, up), 0, 2e-8)
    assert Vector3.dot(q * Vector3.up, up) >= -2e-8


@given(*[st.tuples(*[st.floats(-2, 2)] * 4).filter(lambda q: np.linalg.norm(q) > 0.1).map(Quaternion)] * 2)
def test_algebra_holds_for_any_length(p, q):
    u, v = np.array(p[:3]), np.array(q[:3])
    near(p * q, (*(p.w * v + q.w * u + np.cross(u, v)), p.w * q.w - u @ v))
    near(p.left_matrix() @ q, p * q)
    near(q.right_matrix() @ p, p * q)
    near(p * p.inverse, Quaternion.identity)
    near(p * p.conjugate, (0, 0, 0, p.magnitude**2))
    near(p.exp(), expm(p.left_matrix())[:, 3], 1e-11)
    near(p.log().exp(), p)
    near(p**3, p * p * p, 1e-11)
    near((p + q) * 2 - 2 * q, p / 0.5)


@pytest.mark.parametrize("tiny", [1e-4, 1e-8, 1e-12, 1e-100, 1e-200])
def test_log_exp_and_power_keep_their_digits_near_plus_and_minus_one(tiny):
    q = Quaternion(0, math.sin(tiny), 0, math.cos(tiny))
    for actual, expected in (
        (q.log().y, tiny),
        (Quaternion(0, tiny, 0, 0).exp().y, math.sin(tiny)),
        ((q**0.25).y, math.sin(tiny / 4)),
        (q.replace(w=-q.w).log().y, math.pi - tiny),
    ):
        assert actual == pytest.approx(expected, rel=1e-14, abs=0)
    near(q.replace(w=-q.w) ** 0.5, (0, math.cos(tiny / 2), 0, math.sin(tiny / 2)), 1e-15)
    near(Quaternion(0, 0, 0, -1).log().exp(), (0, 0, 0, -1), 1e-15)


@given(rotations, directions)
def test_swing_twist(q, axis):
    swing, twist = q.swing_twist(axis)
    near(swing * twist, q)
    near(twist * axis, axis)
    near(Vector3.dot(swing[:3], axis), 0, 1e-11)


def test_mean_matches_scipy_whatever_the_signs():
    group, weights = Rotation.random(6, rng=1), [1, 2, 3, 0, 5, 0.5]
    assert radians_apart(Quaternion.mean(group.as_quat() * ([[1], [-1]] * 3), weights), group.mean(weights)) < 1e-12
    with pytest.raises(ValueError, match="at least one"):
        Quaternion.mean([])


def test_random_rotations_are_uniform():
    dice = np.random.default_rng(3)
    turns = np.sort([radians_apart(Quaternion.random(dice), Quaternion.identity) for _ in range(2000)])
    near((turns - np.sin(turns)) / np.pi, np.linspace(0, 1, 2000), 0.04)


@given(rotations, vectors, st.booleans())
def test_kinematics(q, omega, body):
    def after(dt):
        turn = Rotation.from_rotvec(np.multiply(omega, dt))
        return (scipy(q) * turn if body else turn * scipy(q)).as_quat()

    near(q.derivative(omega, body=body), (after(1e-6) - after(-1e-6)) / 2e-6, 1e-7)
    assert radians_apart(q.integrate(omega, 3, body=body), after(3)) < 1e-12
    near(Quaternion.angular_velocity(q, after(0.1), 0.1, body=body), omega, 1e-11)


def test_smooth_damp_is_the_scalar_spring_on_the_angle():
    q, velocity, goal = Quaternion.identity, Vector3.zero, Quaternion.euler(0, 100, 0)
    for _ in range(100):
        q, velocity = Quaternion.smooth_damp(q, goal, velocity, 0.5, dt=0.01)
    near(q.euler_angles, (0, 100 * (1 - 5 * math.exp(-4)), 0), 0.1)


@pytest.mark.parametrize("seed", range(10))
def test_spline_meets_uneven_keys_with_continuous_angular_velocity(seed):
    dice = np.random.default_rng(seed)
    times, keys = np.cumsum(10 ** dice.uniform(-1.3, 0.7, 7)), dice.normal(size=(7, 4))
    spline, step = RotationSpline(times, keys), 1e-7
    for time, key in zip(times[1:-1], keys[1:-1], strict=True):
        before, at, after = (scipy(spline(time + offset)) for offset in (-step, 0, step))
        assert radians_apart(at, key) < 1e-12
        near((at * before.inv()).as_rotvec() / step, (after * at.inv()).as_rotvec() / step, 2e-3)
        near(spline.angular_velocity(time), (after * at.inv()).as_rotvec() / step, 2e-2)
    for start, end in pairwise(times):  # and it never jumps in between
        path = Rotation.from_quat([spline(time) for time in np.linspace(start, end, 200)])
        assert (path[1:] * path[:-1].inv()).magnitude().max() < 0.1
    assert spline(-1).same_rotation(keys[0]) and spline(1e9).same_rotation(keys[-1])


def test_evenly_timed_spline_is_textbook_squad():
    keys = [Quaternion.euler(20 * i, 35 * i * i, -15 * i) for i in (0, 0.5, 1, 1.4)]
    inner = [q * (-((q.inverse * a).log() + (q.inverse * b).log()) / 4).exp() for a, q, b in (keys[:3], keys[1:])]
    near(Quaternion.squad_inner(*keys[:3]), inner[0])
    near(RotationSpline(range(4), keys)(1.3), Quaternion.squad(keys[1], keys[2], *inner, 0.3))


@pytest.mark.parametrize(
    ("times", "words"), [([0, 2, 1], "sorted"), ([0, 1, 1], "increasing"), ([0, 1], "3 rotations")]
)
def test_bad_spline_keys(times, words):
    with pytest.raises(ValueError, match=words):
        RotationSpline(times, [Quaternion.identity] * 3)
