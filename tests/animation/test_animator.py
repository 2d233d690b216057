import numpy as np
import pytest
from helpers import near, play, radians_apart
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation, Slerp

from engine import (
    AnimationClip,
    Animator,
    Behaviour,
    Quaternion,
    RotationSpline,
    SceneNode,
    Spinner,
    Track,
    bake,
    tween,
)
from engine.animation.easing import EASINGS


def slide(name, end, **options):
    return AnimationClip(name, [Track("Arm", "position", [0, 1], [(0, 0, 0), end])], **options)


@pytest.fixture
def arm(scene):
    return SceneNode("Arm", parent=scene.add(SceneNode("Body")), position=(0, 0, 8))


def animate(arm, *clips):
    return arm.parent.add_component(Animator(clips))


def test_tracks_match_scipy():
    dice = np.random.default_rng(0)
    times, (values, slopes), turns = np.cumsum(dice.random(6)), dice.normal(size=(2, 6, 3)), Rotation.random(6, rng=0)
    cubic = Track("", "position", times, values, "cubic", in_tangents=slopes, out_tangents=slopes)
    for time in np.linspace(times[0], times[-1], 40):
        near(cubic.sample(time), CubicHermiteSpline(times, values, slopes)(time))
        near(Track("", "scale", times, values).sample(time), [np.interp(time, times, lane) for lane in values.T])
        near(Track("", "scale", times, values, "step").sample(time), values[times <= time][-1])
        assert radians_apart(Track("", "rotation", times, turns).sample(time), Slerp(times, turns)(time)) < 1e-12
        near(Track("", "rotation", times, turns, "squad").sample(time), RotationSpline(times, turns.as_quat())(time))


@pytest.mark.parametrize(("wrap", "x"), [("once", 1), ("loop", 0.25), ("ping_pong", 0.75)])
def test_wrap_modes_and_speed(scene, arm, wrap, x):
    animator = animate(arm, slide("Go", (1, 0, 0), wrap=wrap))
    animator.speed = 0.5
    animator.play("Go")
    play(scene, 2.5)
    assert arm.local_position == (x, 0, 0) and animator.is_playing == (wrap != "once")
    animator.time = 0.5
    assert arm.local_position == (0.5, 0, 0)


def test_blending_shares_weights_and_tops_up_with_the_rest_pose(arm):
    animator = animate(arm, slide("X", (4, 0, 0)), slide("Y", (0, 4, 0)))
    animator.blend({"X": 3, "Y": 1})
    animator.seek(0.5)
    assert arm.local_position == (1.5, 0.5, 0)
    animator.blend({"X": 0.25})
    assert arm.local_position == (0.5, 0, 6)


def test_cross_fade_and_return_to_rest(scene, arm):
    turn = AnimationClip("Turn", [Track("Arm", "rotation", [0], [(0, 80, 0)])])
    animator = animate(arm, slide("Go", (4, 0, 0)), turn)
    animator.play("Go")
    for _ in range(15):
        animator.cross_fade("Turn", 1)  # as a script would, on every frame that a key is held
        scene.step(1 / 60)
    assert arm.local_position == (0.75, 0, 2) and arm.local_euler_angles == (0, 20, 0)
    play(scene, 1)
    assert animator.weights == {"Turn": 1} and arm.local_position == (0, 0, 8)


@pytest.mark.parametrize("fps", [0.4, 2, 60])
@pytest.mark.parametrize(
    ("wrap", "speed", "expected"),
    [("loop", 1, "abcabcab"), ("once", 1, "abc!"), ("ping_pong", 1, "abccbab"), ("once", -1, "cba!")],
)
def test_events_fire_once_each_at_any_frame_rate(scene, arm, fps, wrap, speed, expected):
    animator, heard = animate(arm, slide("Go", (1, 0, 0), events=[(0, "a"), (0.3, "b"), (0.9, "c")])), []
    for event in ("a", "b", "c", "finished"):
        animator.on(event, lambda event=event: heard.append("!" if event == "finished" else event))
    animator.play("Go", wrap=wrap, speed=speed)
    play(scene, 2.5, fps)
    assert "".join(heard) == expected


def test_clips_are_immutable_and_bad_ones_say_why(arm):
    clip = slide("Go", (1, 0, 0))
    with pytest.raises(AttributeError, match="immutable"):
        clip.name = "Other"
    with pytest.raises(ValueError, match="read-only"):
        clip.tracks[0].values[0] = 1
    with pytest.raises(ValueError, match="sorted"):
        Track("", "position", [1, 0], np.zeros((2, 3)))
    with pytest.raises(KeyError, match="'Go'"):
        animate(arm, clip).play("Stop")
    animator = arm.add_component(Animator([clip]))
    with pytest.raises(ValueError, match="'Arm'.*no such node"):
        animator.play("Go")
    assert animator.current is None


def test_a_destroyed_target_is_skipped(scene, arm):
    animator = animate(arm, slide("Go", (1, 0, 0)))
    animator.play("Go")
    arm.destroy()
    scene.step(0.5)
    assert animator.time == 0.5


def test_tweens_chain_cancel_and_can_be_awaited(scene, arm):
    finished = []
    chain = tween(arm, 1, position=(4, 0, 8), ease="in_quad").then(1, rotation=(0, 90, 0), scale=3, ease="linear")

    class Waiter(Behaviour):
        def start(self):
            yield chain
            finished.append(scene.time)

    arm.add_component(Waiter())
    scene.step(0.5)
    assert arm.local_position == (1, 0, 8)
    scene.step(1)
    assert arm.local_position == (4, 0, 8) and arm.local_euler_angles == (0, 45, 0) and arm.local_scale == (2, 2, 2)
    chain.cancel()
    scene.step(1)
    assert arm.local_scale == (2, 2, 2) and finished == [2.5] and len(arm.components) == 1

    cube = scene.add(SceneNode.cube(color="black"))
    tween(cube, 1, color="white", delay=1, on_done=cube.destroy)
    scene.step(1.5)
    near(cube.color, (0.5, 0.5, 0.5, 1))
    scene.step(0.5)
    assert cube.destroyed
    with pytest.raises(ValueError, match="unknown easing"):
        tween(arm, 1, scale=1, ease="wobbly")


def test_a_cloned_tween_acts_on_the_clone(scene, arm):
    chain = tween(arm, 1, scale=0, on_done=arm.destroy)
    twin = arm.clone()
    chain.cancel()
    scene.step(1)
    assert twin.destroyed and not arm.destroyed


@pytest.mark.parametrize("name", EASINGS)
def test_easings_run_from_0_to_1_without_a_jump(name):
    curve = np.array([EASINGS[name](t) for t in np.linspace(0, 1, 2001)])
    near(curve[[0, -1]], (0, 1))
    assert np.abs(np.diff(curve)).max() < 0.01


def test_bake_replays_what_scripts_did(scene, arm):
    twin = SceneNode("Arm", parent=arm.parent)  # the same name, so only its place among siblings tells it apart
    spinner = twin.add_component(Spinner((0, 1, 0), 100))
    clip = bake(scene, 2, root=arm.parent)
    spinner.enabled = False
    animate(arm, clip).sample("Baked", 0.75)
    assert len(clip.tracks) == 1 and twin.rotation.same_rotation(Quaternion.euler(0, 75, 0))
    assert arm.rotation == Quaternion.identity
