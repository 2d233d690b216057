"""Making clips from clips, saving single axes, and what is said of the usual mistakes."""

import numpy as np
import pytest
from helpers import near, radians_apart
from model_files import validator_errors

from engine import AnimationClip, Animator, SceneNode, Track, UsageWarning, load_gltf, retarget, save_gltf

TIMES = [0.2, 0.5, 1.3, 2]
KEYS = np.array([(0, 10, 5), (40, -30, 20), (10, 80, -60), (70, 20, 0)], dtype=float)


@pytest.mark.parametrize(("start", "end"), [(0, 2), (0.1, 0.9), (0.5, 1.3), (0.7, 0.8), (1, 1)])
@pytest.mark.parametrize("interpolation", ["step", "linear", "cubic", "squad"])
def test_a_trimmed_clip_moves_as_that_part_did(interpolation, start, end):
    values = {"rotation": KEYS}
    if interpolation != "squad":
        values |= {"position": KEYS, "euler": KEYS * 9, "weights": np.tile(KEYS, 2), "intensity": KEYS[:, 0]}
        values["color"] = ["red", "blue", "white", "black"]
    clip = AnimationClip("All", [Track(name, name, TIMES, keys, interpolation) for name, keys in values.items()])
    part = clip.trimmed(start, end)
    near(part.duration, end - start)
    for old, new in zip(clip.tracks, part.tracks, strict=True):
        for time in np.linspace(0, end - start, 14)[:-1] + 1e-7 * (end > start):
            if old.property in ("rotation", "euler"):
                slack = 0.02 if interpolation == "squad" else 1e-7
                assert radians_apart(new.sample(time), old.sample(start + time)) < slack
            else:
                near(new.sample(time), old.sample(start + time), 1e-8)


def test_events_and_wrap_carry_over():
    clip = AnimationClip("A", [Track("", "position", TIMES, KEYS)], wrap="once", events=[(0.25, "a"), (1.5, "b")])
    part = clip.trimmed(1, name="B")
    assert (part.name, part.wrap, part.events, part.duration) == ("B", "once", ((0.5, "b"),), 1)
    other = clip.replace(wrap="loop", events=[])
    assert (other.name, other.wrap, other.events, other.tracks) == ("A", "loop", (), clip.tracks)
    for span in ((1, 0.5), (3,), (0, 60)):
        with pytest.raises(ValueError, match="lasts 2 s"):
            clip.trimmed(*span)


@pytest.mark.parametrize("interpolation", ["step", "linear", "cubic"])
def test_single_axes_are_saved(tmp_path, interpolation):
    box = SceneNode.cube("Box", position=(1, 2, 3), scale=(4, 5, 6))
    tracks = [
        Track("", "position.y", TIMES, KEYS[:, 0], interpolation),
        Track("", "position.z", [0, 1], [0, 3]),
        Track("", "scale.x", TIMES, [1, 2, 3, 2], interpolation),
    ]
    box.add_component(Animator([AnimationClip("Bob", tracks)]))
    save_gltf(box, tmp_path / "box.glb")
    model = load_gltf(tmp_path / "box.glb")
    for time in (0, 0.3, 0.7, 1.2, 1.9, 2.5):
        for node in (box, model):
            node.get_component(Animator).sample("Bob", time)
        near(model.find("Box").local_to_world_matrix, box.local_to_world_matrix, 1e-3)
    assert not any(validator_errors(tmp_path / "box.glb").values())


def test_clones_share_their_keys_in_a_file(tmp_path):
    crowd, times = SceneNode("Crowd"), np.arange(5000) / 30
    first = SceneNode("One", parent=crowd)
    first.add_component(Animator([AnimationClip("Go", [Track("", "position", times, np.outer(times, (1, 2, 3)))])]))
    save_gltf(crowd, tmp_path / "one.glb")
    for _ in range(9):
        first.clone()
    save_gltf(crowd, tmp_path / "ten.glb")
    assert (tmp_path / "ten.glb").stat().st_size < 1.1 * (tmp_path / "one.glb").stat().st_size
    assert len(load_gltf(tmp_path / "ten.glb").get_component(Animator).clips) == 10
    assert not any(validator_errors(tmp_path / "ten.glb").values())


def test_an_animator_takes_one_clip_or_another_animators():
    clip = AnimationClip("A", [])
    assert dict(Animator(Animator(clip).clips).clips) == {"A": clip}
    assert list(Animator({"B": clip}).clips) == ["B"]


def test_usual_mistakes_are_explained():
    body = SceneNode("Body")
    arm = SceneNode("Arm", parent=body)
    hand = SceneNode("Hand", parent=arm)
    short = AnimationClip("Short", [Track("Hand", "position", TIMES, KEYS)])
    foreign = AnimationClip("Foreign", [Track(name, "position", TIMES, KEYS) for name in "abcd"])
    animator = body.add_component(Animator([short, foreign]))
    with pytest.raises(ValueError, match="did you mean 'Arm/Hand'"):
        animator.play("Short")
    with pytest.raises(ValueError, match="retarget"):
        animator.play("Foreign")
    with pytest.raises(TypeError, match="the clip's name, 'Short'"):
        animator.play(short)
    with pytest.raises(TypeError, match="the clip itself"):
        retarget("Short", body, body)
    with pytest.raises(TypeError, match="a number for each clip's name"):
        animator.blend(["Short", "Foreign"])
    with pytest.raises(TypeError, match="a number for each clip's name"):
        animator.blend_1d({0: "Short", 1: "Foreign"}, 0.5)
    with pytest.raises(TypeError, match="not the node 'Arm'"):
        Track(arm, "position", TIMES, KEYS)
    with pytest.warns(UsageWarning, match="not the node 'Hand'"):
        Track(hand, "position", TIMES, KEYS)
