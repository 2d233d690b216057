"""The soldier, whose root bone is on the floor, playing the short-legged Knight's clips and a capture."""

import warnings

import numpy as np
import pytest
from helpers import near, shared

from engine import Animator, Scene, load_bvh, load_gltf, match_bones, retarget

pytestmark = pytest.mark.filterwarnings("ignore::engine.RetargetWarning")


@pytest.fixture(scope="module")
def knight():
    return load_gltf(shared("models/rigs/Knight.glb"))


@pytest.fixture
def soldier():
    return load_gltf(shared("models/rigs/QuaterniusSoldier.glb"))


@pytest.mark.parametrize("name", ["Death_A", "Death_B", "Lie_Idle"])
def test_a_body_that_falls_stays_above_the_floor_and_touches_it(knight, soldier, name):
    clip = retarget(knight.get_component(Animator).clips[name], knight, soldier)
    animator = soldier.add_component(Animator(clip))
    joints = [soldier.find_descendant(bone) for bone in ("Head", "LowerLeg.L", "LowerLeg.R", "Foot.L", "Foot.R")]
    for time in np.linspace(0, clip.duration, 30):
        animator.sample(name, time)
        lowest = min(joint.position.y for joint in joints)
        assert lowest > -0.02
    assert lowest < 0.1


def test_root_motion_stays_under_the_hips_as_they_tilt(soldier):
    actor = load_bvh(shared("models/bvh/cmu_01_01.bvh"))
    clip = retarget(actor.get_component(Animator).clips["cmu_01_01"].trimmed(0.05), actor, soldier, name="Jump")
    scene = Scene()
    scene.add(soldier).add_component(Animator(clip, root_motion=True)).play("Jump")
    places = []
    for _ in range(30):
        scene.step(clip.duration / 10)
        places.append(soldier.position)
        assert (soldier.find_descendant("Hips").position - soldier.position).replace(y=0).magnitude < 0.12
    near(places[29], places[9] * 3, 1e-6)


def test_bones_without_a_match_are_reported_once_for_many_clips(knight, soldier):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("default")
        for name in ("Idle", "Hit_A", "Dodge_Left"):
            retarget(knight.get_component(Animator).clips[name], knight, soldier)
    assert len(heard) == 1 and "'Shoulder.L'" in str(heard[0].message)


@pytest.mark.parametrize("word", ["Fist", "Palm"])
def test_other_words_for_a_hand(knight, soldier, word):
    for side in "LR":
        soldier.find_descendant(f"Hand.{side}").name = f"{word}.{side}"
    assert match_bones(knight, soldier).pairs[f"{word}.R"] == "hand.r"
