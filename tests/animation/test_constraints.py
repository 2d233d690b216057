import math

import numpy as np
import pytest
from helpers import near, play

from engine import (
    Billboard,
    ChainIK,
    FollowConstraint,
    Hinge,
    LookAtConstraint,
    ParentConstraint,
    Quaternion,
    Scene,
    SceneNode,
    TwoBoneIK,
    Vector3,
    solve_two_bone,
)


def chain(*lengths, parent=None):
    joints = [SceneNode(parent=parent)]
    for length in lengths:
        joints.append(SceneNode(parent=joints[-1], position=(0, length, 0)))
    return joints


def test_a_partial_look_at_does_not_creep(scene):
    node = scene.add(SceneNode())
    node.add_component(LookAtConstraint(scene.add(SceneNode(position=(5, 0, 0))), weight=0.5))
    play(scene, 1)
    assert node.euler_angles == (0, 45, 0)


@pytest.mark.parametrize("fps", [10, 120])
def test_follow_is_alike_at_any_frame_rate(fps):
    scene = Scene()
    node = scene.add(SceneNode())
    node.add_component(FollowConstraint(SceneNode(position=(1, 0, 0)), (1, 0, 0), smoothing=2))
    play(scene, 1, fps)
    near(node.position, (2 - 2 * math.exp(-2), 0, 0))


def test_parent_constraint_and_billboard(scene):
    hand, held, sign = (scene.add(SceneNode(position=(x, 0, 0))) for x in (1, 3, 0))
    held.add_component(ParentConstraint(hand))
    sign.add_component(Billboard())
    hand.rotate(0, 90, 0)
    scene.step(0)
    assert held.position == (1, 0, -2) and held.forward == (1, 0, 0) and sign.forward == scene.camera.forward
    hand.destroy()
    play(scene, 0.1)
    assert held.position == (1, 0, -2)


@pytest.mark.parametrize("scale", [(1, 1, 1), (-1, 1, 1), (2, 1, 0.5)])
def test_two_bone_reaches_with_its_elbow_toward_the_pole(scale):
    base = SceneNode(rotation=Quaternion.euler(10, 20, 30), scale=scale)
    root, middle, tip = chain(3, 4, parent=base)
    assert solve_two_bone(root, middle, tip, base.transform_point(5, 0, 0), base.transform_point(0, 0, -9)) < 1e-12
    near(base.inverse_transform_point(middle.position), (1.8, 0, -2.4))


@pytest.mark.parametrize(
    ("target", "nearest"), [((20, 0, 0), (7, 0, 0)), ((0, 0, 0.2), (0, 0, 1)), ((0, -9, 0), (0, -7, 0))]
)
def test_two_bone_comes_as_near_as_it_can(scene, target, nearest):
    root, middle, tip = chain(3, 4)
    scene.add(root).add_component(TwoBoneIK(root, middle, tip, target))
    play(scene, 0.1)
    assert tip.position == nearest


def test_chain_reaches_or_stretches_toward_its_target():
    for target in [*np.random.default_rng(0).normal(size=(40, 3)) * 2.5, (0, 2, 0), (0, -2, 0)]:
        joints = chain(1, 1, 1, 1)
        ChainIK(joints, target).solve()
        near(joints[-1].position, Vector3.clamp_magnitude(target, 4), 2e-3)


def test_hinged_chain_keeps_its_limits_and_is_as_near_as_a_search_finds():
    first, second = np.radians(np.meshgrid(np.linspace(-45, 45, 200), np.linspace(0, 120, 200)))
    tips = np.stack([-np.sin(first) - np.sin(first + second), np.cos(first) + np.cos(first + second), 0 * first], -1)
    for target in np.random.default_rng(1).normal(size=(40, 3)) * (1.5, 1.5, 0.2):
        root, middle, tip = chain(1, 1)
        hinges = {root: Hinge((0, 0, 1), -45, 45), middle: Hinge((0, 0, 1), 0, 120)}
        assert (
            ChainIK([root, middle, tip], target, hinges).solve() < np.linalg.norm(tips - target, axis=-1).min() + 2e-3
        )
        for joint, hinge in hinges.items():
            x, y, angle = np.degrees(joint.local_rotation.to_rotation_vector())
            assert x == y == 0 and hinge.min_angle - 1e-9 <= angle <= hinge.max_angle + 1e-9


def test_joints_must_form_a_chain():
    with pytest.raises(ValueError, match="not below"):
        ChainIK([SceneNode(), SceneNode()], (0, 0, 0))
