"""Keys that never overshoot, and are smooth across a loop's join."""

import numpy as np
import pytest
from helpers import near
from hypothesis import given
from hypothesis import strategies as st
from model_files import validator_errors
from scipy.interpolate import PchipInterpolator
from scipy.spatial.transform import Rotation

from engine import AnimationClip, Animator, Quaternion, SceneNode, Track, load_gltf, save_gltf

keys = st.lists(st.tuples(st.floats(0.05, 3), st.integers(-4, 4)), min_size=2, max_size=8).map(
    lambda pairs: (np.cumsum([span for span, _ in pairs]), np.array([value for _, value in pairs], float))
)


def as_if_it_went_round(times, values):
    """SciPy's curve through the keys, with the lap before and the lap after added."""
    lap, rise = times[-1] - times[0], values[-1] - values[0]
    return PchipInterpolator([times[-2] - lap, *times, times[1] + lap], [values[-2] - rise, *values, values[1] + rise])


@given(keys)
def test_it_is_scipys_monotone_curve_and_stays_between_its_keys(keys):
    times, values = keys
    track, expected = Track("", "intensity", times, values, "smooth"), as_if_it_went_round(times, values)
    for index in range(len(times) - 1):
        moments = np.linspace(times[index], times[index + 1], 12)
        samples = np.array([track.sample(moment) for moment in moments])
        near(samples, expected(moments), 1e-9)
        assert min(values[index : index + 2]) - 1e-12 <= samples.min()
        assert samples.max() <= max(values[index : index + 2]) + 1e-12
    assert track.out_tangents[0] == track.in_tangents[-1]


def test_between_equal_keys_it_holds_still_where_cubic_still_sinks():
    times, values = [0, 4, 4.1, 8], [0, 0, 1, 1]
    smooth, cubic = (Track("", "position.y", times, values, kind) for kind in ("smooth", "cubic"))
    assert {smooth.sample(time) for time in np.linspace(0, 4, 41)} == {0}
    assert min(cubic.sample(time) for time in np.linspace(0, 4, 41)) < -2


@pytest.mark.parametrize("last", [(0, 0, 0), (0, 350, 0)])
def test_a_rotation_ends_at_the_angular_velocity_that_it_starts_with(last):
    track = Track("", "rotation", [0, 1, 1.5, 3], [(0, 0, 0), (20, 100, 0), (-10, 230, 30), last], "smooth")

    def spin(time):
        first, second = (Rotation.from_quat(track.sample(moment)) for moment in (time, time + 1e-6))
        return (second * first.inv()).as_rotvec() / 1e-6

    near(spin(0), spin(3 - 1e-6), 1e-4)
    near(spin(1 - 1e-6), spin(1), 1e-4)
    assert np.linalg.norm(spin(0)) > 1


def test_a_hinge_never_swings_past_its_keys():
    times, angles = [0, 0.1, 3, 3.2, 4, 6], [0, 5, 175, 175, 20, 0]
    track = Track("", "rotation", times, [(angle, 0, 0) for angle in angles], "smooth")
    for index in range(5):
        moments = np.linspace(times[index], times[index + 1], 50)
        swung = [Quaternion.angle(Quaternion.identity, track.sample(moment)) for moment in moments]
        assert (np.diff(swung) * (np.sign(angles[index + 1] - angles[index]) or 1) >= -1e-6).all()
        near([swung[0], swung[-1]], angles[index : index + 2], 1e-6)


def test_a_whole_turn_in_even_keys_is_steady():
    track = Track("", "euler", [0, 1, 2], [(0, 0, 0), (0, 180, 0), (0, 360, 0)], "smooth")
    assert track.sample(0.25) == Quaternion.euler(0, 45, 0)


def test_it_survives_gltf_and_trimming(tmp_path):
    times, root = [0, 1, 1.25, 3], SceneNode("Root")
    SceneNode("Arm", parent=root)
    tracks = [
        Track("Arm", "position", times, [(0, 0, 1), (0, 2, 1), (5, 3, 1), (0, 0, 1)], "smooth"),
        Track("Arm", "rotation", times, [(0, 0, 0), (10, 80, 0), (10, 90, 40), (0, 0, 0)], "smooth"),
        Track("Arm", "scale.y", times, [1, 1, 2, 1], "smooth"),
    ]
    clip = root.add_component(Animator([AnimationClip("Move", tracks)])).clips["Move"]
    save_gltf(root, tmp_path / "a.glb")
    assert validator_errors(tmp_path / "a.glb") == {}
    loaded = load_gltf(tmp_path / "a.glb")
    animator, arm = loaded.get_component_in_children(Animator), loaded.find_descendant("Arm")
    for time in np.linspace(0, 3, 31):
        animator.sample("Move", time)
        near(arm.local_position, tracks[0].sample(time), 1e-5)
        near(arm.local_scale.y, tracks[2].sample(time), 1e-5)
        assert Quaternion.angle(arm.local_rotation, tracks[1].sample(time)) < 1e-3
    near(clip.trimmed(0.5, 2).tracks[0].sample(0.6), tracks[0].sample(1.1), 1e-9)


def test_one_key_colours_and_bad_input():
    assert Track("", "rotation", [1], [(0, 30, 0)], "smooth").sample(5) == Quaternion.euler(0, 30, 0)
    assert Track("", "color", [0, 1, 2], ["red", "red", "blue"], "smooth").sample(0.7) == (1, 0, 0, 1)
    with pytest.raises(ValueError, match="flags"):
        Track("", "active", [0, 1], [True, False], "smooth")
    with pytest.raises(ValueError, match="tangents are for 'cubic'"):
        Track("", "scale", [0, 1], [1, 2], "smooth", in_tangents=[(0, 0, 0)] * 2, out_tangents=[(0, 0, 0)] * 2)
