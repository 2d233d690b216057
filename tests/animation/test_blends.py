import numpy as np
import pytest
from helpers import near, play, shared

from engine import AnimationClip, Animator, SceneNode, Track, load_gltf


def ramp(name, seconds, axis, **options):
    """Its phase can be read from one axis."""
    return AnimationClip(name, [Track("", "position", [0, seconds], [(0, 0, 0), np.eye(3)[axis]])], **options)


@pytest.fixture
def animator(scene):
    clips = [ramp("Walk", 1, 0, events=[(0.5, "step")]), ramp("Run", 3, 1), ramp("Jump", 1, 2, wrap="once")]
    return scene.add(SceneNode()).add_component(Animator(clips))


def test_clips_in_step_share_a_phase_and_the_mean_of_their_lengths(scene, animator):
    steps = []
    animator.on("step", lambda: steps.append(scene.clock.time))
    animator.blend({"Walk": 0.5, "Run": 0.5}, sync=True)
    play(scene, 6.5)
    assert animator.node.position == (0.125, 0.125, 0) and steps == pytest.approx([1, 3, 5], abs=0.02)


def test_without_sync_each_keeps_its_own_time(scene, animator):
    animator.blend({"Walk": 0.5, "Run": 0.5})
    scene.step(0.75)
    assert animator.node.position == (0.375, 0.125, 0)


def test_a_clip_joins_at_the_phase_of_the_one_playing_and_seeking_keeps_them_together(scene, animator):
    animator.play("Walk", time=0.4)
    animator.blend({"Run": 0.75, "Walk": 0.25}, sync=True)
    assert animator.node.position == (0.1, 0.3, 0)
    animator.seek(2.4)
    assert animator.node.position == (0.2, 0.6, 0)


@pytest.mark.parametrize(
    ("value", "weights"),
    [(-5, (1, 0, 0)), (0, (1, 0, 0)), (1, (0.5, 0.5, 0)), (2, (0, 1, 0)), (5, (0, 0.25, 0.75)), (9, (0, 0, 1))],
)
def test_a_parameter_picks_its_two_neighbours(animator, value, weights):
    animator.blend_1d({"Run": 6, "Jump": 0, "Walk": 2}, value)
    assert animator.weights == dict(zip(("Jump", "Walk", "Run"), weights, strict=True))


def test_the_phase_never_jumps_as_the_parameter_sweeps(scene, animator):
    phases = []
    for frame in range(600):
        animator.blend_1d({"Walk": 1, "Run": 3}, 2 + 2 * np.sin(frame / 40))
        scene.step(1 / 60)
        phases.append(sum(animator.node.position))
    advances = np.diff(phases) % 1
    assert advances.min() > 1 / 180 - 1e-9 and advances.max() < 1 / 60 + 1e-9


def test_a_blend_asked_for_every_frame_fades_in_once_and_fades_out_to_a_clip(scene, animator):
    animator.play("Jump")
    scene.step(2)
    for frame in range(1, 21):
        animator.blend_1d({"Walk": 0, "Run": 1}, 0.25, fade=1)
        scene.step(0.1)
        assert animator.node.position.z == pytest.approx(max(1 - frame / 10, 0))
    assert animator.weights == {"Walk": 0.75, "Run": 0.25}
    animator.cross_fade("Walk", 0.5)
    play(scene, 0.5)
    before = animator.time
    scene.step(0.125)
    assert animator.weights == {"Walk": 1} and (animator.time - before) % 1 == pytest.approx(0.125)


def test_fading_out_returns_to_rest(scene, animator):
    animator.play("Run", time=1.5, speed=0)
    for _ in range(5):
        animator.fade_out(1)
        scene.step(0.1)
    assert animator.node.position == (0, 0.25, 0)
    scene.step(1)
    assert animator.node.position == (0, 0, 0) and not animator.is_playing


@pytest.mark.parametrize(
    ("thresholds", "value"), [({}, 0), ({"Walk": 1, "Run": 1}, 0), ({"Walk": 0, "Fly": 1}, 0), ({"Walk": 0}, np.nan)]
)
def test_a_bad_blend_changes_nothing(animator, thresholds, value):
    animator.play("Run")
    with pytest.raises((ValueError, KeyError)):
        animator.blend_1d(thresholds, value)
    assert animator.weights == {"Run": 1}


@pytest.mark.parametrize("sync", [True, False])
def test_the_foxs_stride_between_walk_and_run_is_steady_only_in_step(scene, sync):
    fox = scene.add(load_gltf(next(shared("gltf/Fox").rglob("Fox.gl*"))))
    animator = fox.get_component(Animator)
    animator.blend({"Walk": 0.5, "Run": 0.5}, sync=sync)
    lap = (animator.clips["Walk"].duration + animator.clips["Run"].duration) / 2
    feet = [node for node in fox.walk() if "Foot02" in node.name or "Hand" in node.name]
    places = []
    for _ in range(round(12 * lap * 60)):
        scene.step(1 / 60)
        places.append([foot.position.z for foot in feet])
    strides = np.array([np.ptp(each, axis=0) for each in np.array_split(np.array(places), 12)])
    spread = (np.ptp(strides, axis=0) / strides.mean(axis=0)).max()
    assert len(feet) == 4 and (spread < 0.05) == sync


@pytest.mark.parametrize("fade", [0, 0.2])
@pytest.mark.parametrize("asked", [{"speed": -1}, {"speed": 3}, {"wrap": "once"}, {"wrap": "ping_pong"}])
def test_a_blend_in_step_does_not_inherit_how_a_clip_was_last_played(scene, asked, fade):
    clips = [AnimationClip(name, [Track("", "position", [0, 1], [(0, 0, 0), (0, 0, 1)])]) for name in ("Walk", "Run")]
    animator = scene.add(SceneNode("Hero")).add_component(Animator(clips))
    animator.play("Walk", **asked)
    scene.step(1.25)
    start = animator.time
    for _ in range(13):
        animator.blend_1d({"Walk": 1, "Run": 3}, 2, fade=fade)
        scene.step(0.1)
    near(animator.node.position.z, (start + 1.3) % 1, 1e-9)
