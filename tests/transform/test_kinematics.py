import copy
import math
import pickle
import random
from itertools import pairwise

import arms
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import engine
from engine import ChainIK, Hinge, KinematicChain, Pose, Quaternion, Scene, SceneNode, Transform, UsageWarning, Vector3

# From Robotics Toolbox 1.5's `DHRobot.fkine`, given Universal Robots' table in its standard form.
UR5_POSES = [
    ((0, 0, 0, 0, 0, 0), (-0.81725, -0.19145, -0.005491), (0.707106781, 0, 0, 0.707106781)),
    ((10, -60, 80, -110, -90, 30), (-0.646524656, -0.224833555, 0.240762395), (0.819152044, 0.573576436, 0, 0)),
    (
        (-135, 20, -75, 200, 45, -300),
        (0.251058518, 0.487719929, 0.309266353),
        (-0.757716346, -0.358686259, 0.467256849, 0.280857871),
    ),
    ((90, -90, 0, -90, 0, 0), (0.19145, 0, 1.001059), (-0.5, 0.5, -0.5, 0.5)),
]
SCALES = [1, 0.001, 250, (-1, 1, 1), (1, -2, -2), (-1, -1, -1), (0.5, 2, 1.3), (2, -0.7, 1)]
BENT = (10, -60, 80, -110, -70, 30)


def stand(scale):
    return Transform(parent=Transform(position=(3, -1, 2), rotation=(20, 70, -40), scale=scale), rotation=(5, 15, 60))


def planar(*limits, kind=Transform, parent=None):
    """Links of length 1 along X, which turn about Z."""
    hinges = {}
    for index, each in enumerate(limits):
        parent = kind(name=f"j{index}", parent=parent, position=(min(index, 1), 0, 0))
        hinges[parent] = Hinge((0, 0, 1), *each)
    return KinematicChain(hinges, kind(name="tip", parent=parent, position=(1, 0, 0)))


def is_at(chain, pose, metres=1e-4):
    near = Vector3.distance(chain.tip.position, pose.position) < metres
    return near and Quaternion.angle(chain.tip.rotation, pose.rotation) < 0.01


def largest_step(history):
    return max(np.abs(np.subtract(a, b)).max() for a, b in pairwise(history))


@pytest.mark.parametrize(("angles", "position", "rotation"), UR5_POSES)
def test_a_ur5_has_the_tool_poses_of_an_outside_library(angles, position, rotation):
    chain = arms.build("UR5")
    chain.angles = angles
    assert chain.angles == angles
    assert np.allclose(chain.tip.position, position, rtol=0, atol=1e-8)
    assert Quaternion.angle(chain.tip.rotation, Quaternion(*rotation)) < 1e-6


@pytest.mark.parametrize("scale", SCALES, ids=str)
@pytest.mark.parametrize("inner", [1, (1, -1, 1), (1.5, 0.5, -1)], ids=str)
def test_the_jacobian_agrees_with_finite_differences(scale, inner):
    chain, angles, step = arms.build("UR5", stand(scale)), np.array(BENT, float), 1e-5
    list(chain.hinges)[2].local_scale = inner
    chain.angles = angles
    jacobian, columns = chain.jacobian(), []
    for nudge in np.degrees(step) * np.identity(6):
        chain.angles = angles - nudge
        before = chain.tip.pose
        chain.angles = angles + nudge
        turn = Rotation.from_quat(list(chain.tip.rotation)) * Rotation.from_quat(list(before.rotation)).inv()
        columns.append([*turn.as_rotvec(), *(chain.tip.position - before.position)])
    measured = np.transpose(columns) / (2 * step)
    for rows in (slice(0, 3), slice(3, 6)):
        assert np.abs(jacobian[rows] - measured[rows]).max() < 1e-6 * np.abs(measured[rows]).max()


@pytest.mark.parametrize("name", arms.ARMS)
def test_random_poses_are_reached_from_rest_within_the_limits(name):
    chain, poses, reached = arms.build(name), arms.reachable_poses(name, 1000 if engine.COMPILED else 60), 0
    for pose in poses:
        chain.angles = arms.RESTS[name]
        reached += chain.solve(pose) and is_at(chain, pose)
        assert all(low <= angle <= high for angle, (*_, low, high) in zip(chain.angles, arms.ARMS[name], strict=True))
    assert reached >= 0.99 * len(poses)


@pytest.mark.parametrize("scale", SCALES, ids=str)
def test_it_solves_under_any_parent(scale):
    chain, dice = arms.build("UR5", stand(scale)), random.Random(1)
    for _ in range(4):
        chain.angles = [dice.uniform(-180, 180) for _ in range(6)]
        pose, chain.angles = chain.tip.pose, BENT
        assert chain.solve(pose)
        assert is_at(chain, pose, 1e-5 * np.abs(scale).max())


def test_it_is_as_exact_far_from_the_origin():
    chain = arms.build("UR5", Transform(position=(5e5, 0, -7e5)))
    chain.angles = BENT
    pose, chain.angles = chain.tip.pose, (0,) * 6
    assert chain.solve(pose)
    assert is_at(chain, pose, 1e-6)


def test_two_links_agree_with_the_law_of_cosines():
    chain = planar((-180, 180), (0, 180))
    assert chain.solve((1, 1, 0))
    assert chain.angles == pytest.approx((0, 90), abs=1e-6)
    assert chain.solve((0, math.sqrt(3), 0))
    assert chain.angles == pytest.approx((60, 60), abs=1e-6)


@pytest.mark.parametrize("name", arms.ARMS)
def test_a_moving_target_gives_smooth_motion(name):
    chain = arms.build(name)
    chain.angles = BENT if name == "UR5" else arms.RESTS[name]
    home, history = chain.tip.pose, [chain.angles]
    for turn in np.linspace(0, 2 * math.pi, 120):
        assert chain.solve(Pose(home.position + Vector3(math.cos(turn) - 1, math.sin(turn), 0) * 0.05, home.rotation))
        history.append(chain.angles)
    assert largest_step(history) < 2


def test_it_stays_calm_as_a_target_leaves_its_reach_and_comes_back():
    chain = planar((), (), ())
    chain.solve((2.5, 0.5, 0))
    history = [chain.angles]
    for x in [*np.linspace(2.5, 3.5, 100), *np.linspace(3.5, 2.5, 100)]:
        assert chain.solve((x, 0.5, 0)) == (math.hypot(x, 0.5) <= 3)
        history.append(chain.angles)
    assert largest_step(history) < 12  # an elbow bends as the root of the distance given up


def test_it_stays_calm_through_the_wrists_singularity():
    chain, model = arms.build("UR5"), arms.build("UR5")
    chain.angles = (10, -60, 80, -110, -5, 30)
    history = [chain.angles]
    for wrist in np.linspace(-5, 5, 41):
        model.angles = (10, -60, 80, -110, wrist, 30)
        assert chain.solve(model.tip.pose)
        history.append(chain.angles)
    assert largest_step(history) < 0.5


def test_a_straight_arm_bends_for_a_target_on_its_own_line():
    chain = planar((), ())
    assert chain.solve((1.5, 0, 0))
    assert chain.tip.position == (1.5, 0, 0)


def test_a_joint_that_cannot_help_stays_still():
    chain = arms.build("UR5")
    for pose in arms.reachable_poses("UR5", 15):
        chain.angles = BENT
        assert chain.solve(pose.position)
        assert chain.angles[5] == pytest.approx(30, abs=1e-9)


def test_a_target_that_does_not_move_moves_nothing():
    chain = arms.build("Panda")
    for target in (chain.tip.pose, (3, 1, 2), Pose((3, 1, 2), Quaternion.euler(0, 40, 0))):
        chain.solve(target)
        history = [chain.angles]
        for _ in range(3):
            chain.solve(target)
            history.append(chain.angles)
        assert largest_step(history) < 0.1


@pytest.mark.parametrize("distance", [3.001, 10, 1e200])
def test_out_of_reach_it_points_at_the_target(distance):
    chain = planar((), (), ())
    assert chain.solve((-0.6 * distance, 0.8 * distance, 0)) is False
    assert Vector3.distance(chain.tip.position, (-1.8, 2.4, 0)) < 1e-3


def test_a_limit_gives_the_nearest_pose():
    chain = planar((-30, 45))
    assert not chain.solve((0, 1, 0))
    assert chain.angles == (45,)


def test_limits_may_lie_across_half_a_turn_or_lock_a_joint():
    chain = planar((100, 260), (0, 0))
    assert chain.solve((-math.sqrt(2), -math.sqrt(2), 0))
    assert chain.angles == pytest.approx((225, 0))


def test_an_endless_joint_goes_round_without_a_jump():
    chain = planar(())
    for angle in range(0, 800, 40):
        assert chain.solve(Quaternion.euler(0, 0, angle) * Vector3.right)
        assert (chain.angles[0] - angle + 1) % 360 == pytest.approx(1)


def test_angles_count_from_the_pose_it_was_made_in_and_follow_the_nodes():
    joint = Transform(rotation=(10, 20, 30))
    chain = KinematicChain({joint: Hinge((0, 2, 0))}, Transform(parent=Transform(parent=joint), position=(0, 0, 1)))
    assert chain.angles == (0,)
    joint.rotate((0, 25, 0))
    assert chain.angles == pytest.approx((25,))


def test_limits_that_leave_out_the_first_pose_let_it_stay():
    chain = planar((100, 300), ())
    chain.angles = (chain.angles[0], 20)
    assert chain.angles == (0, 20)


def test_limits_of_more_than_a_turn_hold():
    chain = planar((-270, 270))
    for angle in range(0, 800, 40):
        assert chain.solve(Quaternion.euler(0, 0, angle) * Vector3.right)
        assert abs(chain.angles[0]) <= 270
    with pytest.raises(ValueError, match="-270 to 270"):
        chain.angles = [280]


def test_a_joint_turned_off_its_hinge_is_put_back_with_a_warning():
    chain = planar((), ())
    chain.tip.parent.rotate(40, 0, 0)
    with pytest.warns(UsageWarning, match="'j1' was turned off its hinge"):
        assert chain.solve((1, 1, 0))


def test_a_copy_moves_its_own_nodes():
    chain = planar((), ())
    for other in (copy.deepcopy(chain), pickle.loads(pickle.dumps(chain))):
        assert other.solve((1, 1, 0))
        assert (other.tip.position, chain.tip.position) == ((1, 1, 0), (2, 0, 0))


@pytest.mark.parametrize(
    ("slip", "error", "words"),
    [
        (lambda chain: chain.solve((0, math.nan, 0)), ValueError, "target"),
        (lambda chain: setattr(chain, "angels", (1, 2)), AttributeError, "angles"),
        (lambda chain: chain.solve(chain.tip), TypeError, "its position or its pose"),
        (lambda chain: setattr(chain, "angles", {0: 5, 1: 5}), TypeError, "not dict"),
        (lambda chain: ChainIK(chain, (1, 1, 0)), TypeError, "chain.hinges, chain.tip"),
        (lambda chain: ChainIK(chain.hinges, (1, 1, 0), chain.hinges), ValueError, "j1.*the last node is its tip"),
        (lambda chain: setattr(chain, "angles", (1, 2, 3)), ValueError, "2 joints"),
        (lambda chain: setattr(chain, "angles", (1, math.nan)), ValueError, "finite"),
        (lambda chain: setattr(chain, "angles", (1, 91)), ValueError, "'j1' turns from -90 to 90"),
        (lambda chain: KinematicChain(dict(reversed(chain.hinges.items())), chain.tip), ValueError, "base first"),
        (lambda chain: KinematicChain(chain.hinges, Transform(name="stray")), ValueError, "'stray' is not below"),
        (lambda chain: KinematicChain(list(chain.hinges), chain.tip), TypeError, "a dict"),
        (lambda chain: KinematicChain({}, chain.tip), ValueError, "at least one"),
    ],
)
def test_bad_input_names_its_cause_and_moves_nothing(slip, error, words):
    chain = planar((), (-90, 90))
    chain.angles = (20, 30)
    before = chain.tip.pose
    with pytest.raises(error, match=words):
        slip(chain)
    assert chain.tip.pose == before


def test_a_chain_that_has_been_taken_apart_says_so():
    chain = planar((), ())
    chain.tip.parent = None
    with pytest.raises(ValueError, match="'tip' is not below 'j1'"):
        chain.solve((1, 1, 0))


@pytest.mark.parametrize("hinged", [True, False])
def test_chain_ik_matches_the_targets_rotation(hinged):
    scene = Scene()
    chain = planar((), (), (), kind=SceneNode, parent=scene.add(SceneNode()))
    box = scene.add(SceneNode(position=(1, 1.5, 0), rotation=(0, 0, 30)))
    box.add_component(ChainIK([*chain.hinges, chain.tip], box, chain.hinges if hinged else None, match_rotation=True))
    for _ in range(10):
        box.rotate((0, 0, 1))
        scene.step(0.02)
        assert is_at(chain, box.pose, 2e-4)
    assert (chain.tip.local_rotation == Quaternion.identity) == hinged
    with pytest.raises(ValueError, match="not a point"):
        ChainIK([*chain.hinges, chain.tip], (1, 1, 0), match_rotation=True)


def test_chain_ik_counts_a_rotation_that_it_cannot_match():
    chain = planar(())
    target = Pose((1, 0, 0), Quaternion.euler(90, 0, 0))
    shortfall = ChainIK([*chain.hinges, chain.tip], target, chain.hinges, match_rotation=True).solve()
    assert shortfall == pytest.approx(math.pi / 8)


@pytest.mark.parametrize("hinged", [True, False])
def test_chain_iks_weight_blends_and_lets_go(hinged):
    scene = Scene()
    chain = planar((), kind=SceneNode, parent=scene.add(SceneNode()))
    ik = chain.tip.add_component(ChainIK([*chain.hinges, chain.tip], (0, 1, 0), chain.hinges if hinged else None))
    for ik.weight in (1, 0.5, 0.5, 0, 1):
        scene.step(0.02)
        assert chain.angles[0] == pytest.approx(90 * ik.weight, abs=1e-4)


def test_a_clone_of_chain_ik_turns_its_own_joints():
    scene = Scene()
    chain = planar((), (), kind=SceneNode, parent=(root := scene.add(SceneNode())))
    root.add_component(ChainIK([*chain.hinges, chain.tip], (1, 1, 0), chain.hinges))
    scene.step(0.02)
    twin = scene.add(root.clone())
    twin.get_component(ChainIK).target = (0, -1.5, 0)
    scene.step(0.02)
    assert (chain.tip.position, twin.find("j0/j1/tip").position) == ((1, 1, 0), (0, -1.5, 0))


def test_a_node_has_a_pose_in_the_world_and_in_its_parent():
    node = Transform(parent=Transform(position=(1, 0, 0), rotation=(0, 90, 0), scale=2), scale=3)
    node.local_pose = Pose((0, 0, 1), Quaternion.euler(0, 90, 0))
    assert node.pose == Pose((3, 0, 0), Quaternion.euler(0, 180, 0))
    node.pose = Pose.identity
    assert (node.local_pose, node.local_scale) == (Pose((0, 0, -0.5), Quaternion.euler(0, -90, 0)), (3, 3, 3))
    with pytest.raises(TypeError, match="pose must be a Pose"):
        node.pose = (1, 2, 3)


def test_a_subclass_keeps_its_own_attribute_called_pose():
    class Dancer(Transform):
        pass

    dancer = Dancer()
    with pytest.warns(UsageWarning, match="kept as your own"):
        dancer.pose = "arabesque"
    assert dancer.pose == "arabesque"
