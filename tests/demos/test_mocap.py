"""The robot walks as the capture does, and waves with its upper body alone."""

import warnings

import numpy as np
from engine.demos import mocap
from helpers import near, play, shared, tap
from humanoids import degrees_apart

from engine import Animator, asset_path, load_bvh


def apart(scene, theirs, ours):
    spans = [scene.find(b).position - scene.find(a).position for a, b in (theirs, ours)]
    return degrees_apart(*spans)


def test_the_legs_follow_throughout_and_the_arm_when_it_is_not_waving():
    with warnings.catch_warnings(action="error"):
        scene = mocap.build()
    arm, leg = (
        (("upperarm_r", "lowerarm_r"), ("RightArm", "RightElbow")),
        (("calf_l", "foot_l"), ("LeftKnee", "LeftFoot")),
    )
    play(scene, 1)
    assert apart(scene, *leg) < 1 and apart(scene, *arm) > 80
    tap(scene, "space")
    for _ in range(8):
        play(scene, 0.9)
        assert apart(scene, *leg) < 1 and apart(scene, *arm) < 1


def test_the_capture_loops_and_its_planted_feet_stay_put():
    actor = load_bvh(asset_path("stroll.bvh"))
    animator, steps = actor.get_component(Animator), []
    for time in animator.clips["stroll"].tracks[0].times:
        animator.sample("stroll", time)
        steps.append(actor.find_descendant("foot_l").position)
    near(steps[0], steps[-1], 0.05)
    assert (np.linalg.norm(np.diff(steps, axis=0), axis=1) < 0.1).mean() > 0.5


def test_another_capture_can_take_its_place(monkeypatch):
    monkeypatch.setattr(mocap, "CAPTURE", shared("models/bvh/cmu_01_01.bvh"))
    with warnings.catch_warnings(action="ignore"):
        scene = mocap.build()
    play(scene, 1.5)
    assert apart(scene, ("LeftUpLeg", "cmu_01_01/Hips/LHipJoint/LeftUpLeg/LeftLeg"), ("Hips/LeftLeg", "LeftKnee")) < 1
