import math
import pickle
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from engine import PathFollower, Quaternion, Scene, SceneNode, Spline, Vector3

UNEVEN = [(0, 0, 0), (0.2, 0, 0.3), (9, 2, 4), (9, 6, 12), (-3, 1, 9), (-4, 0, 8.5)]
grid = st.tuples(*[st.integers(-3, 3)] * 3)


def ring(count, point):
    return [point(2 * math.pi * i / count) for i in range(count)]


def test_a_ring_of_points_is_as_long_as_its_circle():
    spline = Spline(ring(48, lambda a: (5 * math.cos(a), 0, 5 * math.sin(a))), closed=True)
    assert spline.length == pytest.approx(10 * math.pi, rel=1e-5)
    assert Vector3.distance(spline.point_at(spline.length * -2.75), (0, 0, 5)) < 1e-6


@pytest.mark.parametrize("closed", [False, True])
def test_equal_distances_are_equal_steps_however_the_points_are_spaced(closed):
    spline = Spline(UNEVEN, closed=closed)
    places = np.array([spline.point_at(d) for d in np.linspace(0, spline.length, 8001)])
    steps = np.diff(places, axis=0)
    assert np.linalg.norm(steps, axis=1) == pytest.approx(spline.length / 8000, rel=1e-3)
    assert all(np.linalg.norm(places - point, axis=1).min() < spline.length / 8000 for point in UNEVEN)
    for i in range(100, 8000, 500):
        assert Vector3.angle(spline.rotation_at((i + 0.5) * spline.length / 8000) * Vector3.forward, steps[i]) < 0.05


def test_it_goes_over_the_top_of_a_loop_without_flipping():
    spline = Spline(ring(16, lambda a: (0, 5 - 5 * math.cos(a), 5 * math.sin(a))), closed=True)
    for share in np.linspace(0, 1, 41):
        assert spline.rotation_at(share * spline.length) * Vector3.right == (1, 0, 0)
    assert spline.rotation_at(spline.length / 2) * Vector3.up == (0, -1, 0)


def test_a_slope_and_a_sheer_drop_do_not_turn_it_over():
    assert Spline([(0, 0, 0), (0, 3, 4)]).rotation_at(5) * Vector3.up == (0, 0.8, -0.6)
    drop = Spline([(0, 9, 0), (0, 0, 0)], upright=True)
    assert drop.rotation_at(0) == drop.rotation_at(9) and drop.rotation_at(4) * Vector3.forward == (0, -1, 0)


def rolls(spline, count=600):
    frames = [spline.rotation_at(d) for d in np.linspace(0, spline.length, count + 1)]
    return np.array([(a.inverse * b).to_rotation_vector().z for a, b in pairwise(frames)])


def test_a_helix_is_travelled_without_twist_unless_upright():
    helix = [(3 * math.cos(i / 2), i / 2, 3 * math.sin(i / 2)) for i in range(26)]
    assert abs(rolls(Spline(helix))).max() < 1e-5
    level = Spline(helix, upright=True)
    assert all(abs((level.rotation_at(d) * Vector3.right).y) < 1e-9 for d in range(30))


def test_a_closed_path_meets_itself_with_the_roll_spread_evenly():
    spline = Spline(UNEVEN, closed=True)
    assert Quaternion.angle(spline.rotation_at(1e-7), spline.rotation_at(-1e-7)) < 0.01
    assert np.ptp(rolls(spline, 4000)) < 2e-4


@settings(max_examples=60)
@given(st.lists(grid, min_size=2, max_size=5), st.booleans(), st.booleans(), st.sampled_from([1e-6, 1, 1e6]))
def test_repeats_reversals_and_upright_stretches_give_no_nan(points, closed, upright, size):
    assume(len(set(points)) > 1)
    spline = Spline(np.array(points) * size, closed=closed, upright=upright)
    assert np.allclose(spline.point_at(0) / size, points[0])
    for distance in np.linspace(0, spline.length, 9):
        assert np.isfinite(spline.point_at(distance)).all()
        assert Vector3.angle(spline.rotation_at(distance) * Vector3.forward, spline.tangent_at(distance)) < 0.1


def test_bad_points_are_named_and_a_spline_pickles():
    with pytest.raises(ValueError, match="two different points"):
        Spline([(1, 1, 1), (1, 1, 1)])
    with pytest.raises(ValueError, match="two different points"):
        Spline([])
    with pytest.raises(ValueError, match="point 1"):
        Spline([(0, 0, 0), (math.nan, 0, 0)])
    spline = Spline(UNEVEN, closed=True, upright=True)
    assert pickle.loads(pickle.dumps(spline)).rotation_at(7) == spline.rotation_at(7)


@pytest.mark.parametrize("fps", [4, 60])
@pytest.mark.parametrize(("wrap", "x", "facing"), [(None, 10, 1), ("loop", 2, 1), ("ping_pong", 8, -1)])
def test_a_follower_keeps_its_speed_in_its_parents_space(fps, wrap, x, facing):
    scene = Scene()
    cart = SceneNode(parent=scene.add(SceneNode(position=(0, 5, 0))))
    follower = cart.add_component(PathFollower([(0, 0, 0), (1, 0, 0), (10, 0, 0)], speed=4, wrap=wrap))
    for _ in range(3 * fps):
        scene.step(1 / fps)
    assert cart.position == (x, 5, 0) and cart.forward == (facing, 0, 0) and follower.finished == (wrap is None)


def test_a_follower_that_has_arrived_lets_go_and_can_turn_back():
    scene = Scene()
    follower = scene.add(SceneNode()).add_component(PathFollower([(0, 0, 0), (0, 0, 2)], speed=5))
    scene.step(1)
    follower.node.position = (7, 7, 7)
    scene.step(1)
    assert follower.node.position == (7, 7, 7)
    follower.speed = -1
    scene.step(0.5)
    assert follower.node.position == (0, 0, 1.5) and follower.node.forward == (0, 0, -1)


@pytest.mark.parametrize("closed", [False, True])
def test_distance_along_finds_the_nearest_place(closed):
    dice = np.random.default_rng(3)
    spline = Spline(dice.uniform(-5, 5, (6, 3)), closed=closed)
    samples = np.array([spline.point_at(at) for at in np.linspace(0, spline.length, 1500)])
    for point in dice.uniform(-8, 8, (60, 3)):
        found = spline.point_at(spline.distance_along(point))
        assert abs(found - point) <= np.linalg.norm(samples - point, axis=1).min() + 1e-6
    for at in np.linspace(0.001, spline.length - 0.001, 20):
        assert spline.distance_along(spline.point_at(at)) == pytest.approx(at, abs=1e-6)
    with pytest.raises(ValueError, match="the point"):
        spline.distance_along((0, np.nan, 0))
