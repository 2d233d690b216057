import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from engine import Pose, Quaternion, Vector3


def moved(pose, points):
    return np.array([pose * Vector3(each) for each in points])


@pytest.mark.parametrize("count", [2, 3, 4, 50])
@pytest.mark.parametrize("mirror", [1, -1])
def test_they_agree_with_scipy(count, mirror):
    dice = np.random.default_rng(count)
    for _ in range(20):
        sources, weights = dice.normal(size=(count, 3)), dice.uniform(0.1, 5, count)
        targets = mirror * Rotation.random(rng=dice).apply(sources) + dice.normal(0, 0.2, (count, 3))
        expected = Rotation.align_vectors(targets, sources, weights)[0]
        assert Quaternion.angle(Quaternion.align(sources, targets, weights), Quaternion(*expected.as_quat())) < 1e-8
        if count > 2:
            start, end = (np.average(each, axis=0, weights=weights) for each in (sources, targets))
            expected = Rotation.align_vectors(targets - end, sources - start, weights)[0]
            fit = Pose.fit(sources, targets, weights)
            assert Quaternion.angle(fit.rotation, Quaternion(*expected.as_quat())) < 1e-8
            assert np.allclose(fit.position, end - expected.apply(start))


def test_a_mirror_image_would_fit_better_but_is_not_given():
    sources, targets = [(-1, 0, 0), (0, 2, 0), (0, 1, 0), (0, 1, 1)], [(0, -1, -1), (0, -1, 0), (0, 0, 0), (-1, 0, 0)]
    error = np.sqrt(((moved(Pose.fit(sources, targets), sources) - targets) ** 2).sum(axis=1).mean())
    assert error == pytest.approx(0.695, abs=5e-4)  # as R's Bio3D gives


@pytest.mark.parametrize("way", [(1, 0, 0), (1, 1, 1), (0, -2, 1e-9)])
def test_opposite_vectors_get_half_a_turn(way):
    assert Quaternion.align([way], [-Vector3(way)]) * Vector3(way) == -Vector3(way)


def test_points_in_line_get_the_shortest_turn():
    for count in (2, 5):
        along = np.arange(count)[:, None]
        assert Pose.fit(along * (0, 0, 1), along * (1, 0, 0) + (0, 7, 0)) == Pose((0, 7, 0), Quaternion.euler(0, 90, 0))


def test_points_in_one_place_only_move():
    assert Pose.fit([(0.1, 0.2, 0.3)] * 3, [(1.1, 0.2, 0.3)] * 3) == Pose((1, 0, 0))
    assert Pose.fit([(1, 2, 3)], [(0, 0, 0)]) == Pose((-1, -2, -3))
    assert Quaternion.align([(0, 0, 0)], [(1, 0, 0)]) == Quaternion.identity


@pytest.mark.parametrize(("size", "offset"), [(1e-150, 0), (1e150, 0), (1, 1e7)])
def test_size_and_distance_do_not_matter(size, offset):
    turn = Quaternion.euler(10, 200, 30)
    sources = np.array([(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)]) * size + offset
    assert Quaternion.angle(Pose.fit(sources, turn * sources).rotation, turn) < 1e-5


def test_a_point_with_no_weight_does_not_count():
    sources = np.array([(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)])
    targets = np.add(sources, [(1, 0, 0), (1, 0, 0), (1, 0, 0), (50, 9, 0)])
    assert Pose.fit(sources, targets, [1, 1, 1, 0]) == Pose((1, 0, 0))


@pytest.mark.parametrize("fit", [Pose.fit, Quaternion.align])
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((np.ones((4, 3)), np.ones((2, 3))), "4 sources but 2 targets"),
        ((np.ones((2, 3)), np.ones((2, 3)), [1]), "2 sources but 1 weights"),
        (([], []), "at least one"),
        (([(0, math.nan, 0)], [(1, 0, 0)]), "sources"),
        (([(1, 0, 0)], [(1, 0, 0)], [-1]), "negative"),
        (([(1, 0, 0)], [(1, 0, 0)], [0]), "all zero"),
    ],
)
def test_bad_input_names_its_cause(fit, arguments, words):
    with pytest.raises(ValueError, match=words):
        fit(*arguments)
