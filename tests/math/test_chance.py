"""Seeded random numbers, and Perlin noise."""

import copy
import random

import numpy as np
import pytest
from helpers import near
from scipy import stats
from scipy.spatial.transform import Rotation

from engine import Bounds, Scene, perlin_noise


def test_a_scene_has_pythons_sequence_for_its_seed():
    first, second = Scene(), Scene(seed=np.int64(7))
    for scene, expected in ((first, random.Random(0)), (second, random.Random(7))):
        assert [scene.random.random() for _ in range(3)] == [expected.random() for _ in range(3)]
    assert copy.deepcopy(first.random).rotation() == first.random.rotation()


@pytest.mark.parametrize("seed", [1.5, float("nan"), None, "7"])
def test_a_bad_seed(seed):
    with pytest.raises(TypeError, match="seed must be a whole number"):
        Scene(seed=seed)


def test_a_subclass_keeps_a_random_of_its_own():
    class Level(Scene):
        def __init__(self):
            self.random = "mine"
            super().__init__()

    assert Level().random == "mine"


def test_points_and_rotations_are_evenly_spread(scene):
    def draw(name, *arguments):
        return np.array([getattr(scene.random, name)(*arguments) for _ in range(3000)])

    shell, ball, disc = draw("on_unit_sphere"), draw("inside_unit_sphere"), draw("inside_unit_circle")
    angles = Rotation.from_quat(turns := draw("rotation")).magnitude()
    near(np.linalg.norm(shell, axis=1), 1)
    near(np.linalg.norm(turns, axis=1), 1)
    box = (draw("inside_bounds", Bounds((1, 2, 3), (2, 4, 6))) / (2, 4, 6)).T
    radii = np.linalg.norm(ball, axis=1) ** 3, np.linalg.norm(disc, axis=1) ** 2
    for uniform in (*(shell.T + 1) / 2, *radii, *box, (angles - np.sin(angles)) / np.pi):
        assert stats.kstest(uniform, "uniform").pvalue > 0.001


def test_noise_fills_0_to_1_and_arrays_agree_with_numbers():
    x, y = np.random.default_rng(0).uniform(-600, 600, (2, 200_000))
    noise = perlin_noise(x, y)
    assert 0 <= noise.min() < 0.06 and 0.94 < noise.max() <= 1 and noise.mean() == pytest.approx(0.5, abs=0.005)
    assert noise[:500].tolist() == list(map(perlin_noise, x[:500].tolist(), y[:500].tolist()))
    assert abs(np.corrcoef(noise, perlin_noise(-x, y))[0, 1]) < 0.05  # no mirror at zero


@pytest.mark.parametrize("middle", [0, 256, -256])
def test_noise_is_smooth_across_cells_and_where_it_repeats(middle):
    along = middle + np.arange(-3000, 3000) / 1000
    for line in (perlin_noise(along, 0.3), perlin_noise(0.3, along), perlin_noise(along)):
        assert np.abs(np.diff(line, 2)).max() < 2e-5 and np.ptp(line) > 0.1


def test_noise_at_the_extremes():
    assert perlin_noise(3, -4) == perlin_noise(1e300, -1e300) == perlin_noise(np.float32(2)) == 0.5
    near(perlin_noise([-1e-20, 1e300], -1e-20), 0.5)
    assert perlin_noise([], []).shape == (0,)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [(float("nan"), 0, "x.*NaN"), (0, [0, np.inf], "y: row 1"), ("1", 0, "numbers"), ([1, 2], [1, 2, 3], "shapes")],
)
def test_bad_coordinates(x, y, message):
    with pytest.raises((TypeError, ValueError), match=message):
        perlin_noise(x, y)
