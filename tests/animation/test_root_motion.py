import math

import numpy as np
import pytest
from helpers import play, shared

from engine import (
    AnimationClip,
    Animator,
    BoxCollider,
    CharacterController,
    Quaternion,
    Rigidbody,
    SceneNode,
    Track,
    Vector3,
    load_bvh,
    load_gltf,
)

WALK = AnimationClip("Walk", [Track("Hips", "position", [0, 0.3, 1], [(0, 1, 0), (0.1, 1.2, 0.5), (0, 1, 2)])])
RUN = AnimationClip("Run", [Track("Hips", "position", [0, 0.5], [(0, 1, 0), (0, 1, 3)])])
ARC = np.linspace(0, math.pi / 2, 31)
TURN = AnimationClip(
    "Turn",
    [
        Track("Hips", "position", ARC / ARC[-1], [(2 - 2 * math.cos(a), 1, 2 * math.sin(a)) for a in ARC]),
        Track("Hips", "rotation", [0, 1], [(0, 0, 0), (0, 90, 0)]),
    ],
)


def walker(scene, clips=(WALK, RUN, TURN), root_motion=True, **pose):
    body = scene.add(SceneNode("Body", **pose))
    SceneNode("Head", parent=SceneNode("Hips", parent=body, position=(0, 1, 0)), position=(0, 1, 0))
    return body, body.add_component(Animator(clips, root_motion=root_motion))


@pytest.mark.parametrize("fps", [0.1, 0.7, 25, 144])
@pytest.mark.parametrize("speed", [1, -1])
def test_ten_loops_go_ten_times_as_far_as_one_at_any_frame_rate(scene, fps, speed):
    body, animator = walker(scene, rotation=Quaternion.euler(0, 90, 0), scale=0.5)
    animator.play("Walk", speed=speed)
    play(scene, 10, fps)
    assert body.position == (10 * speed, 0, 0) and body.find("Hips").local_position == (0, 1, 0)


def test_height_stays_in_the_pose_and_the_deltas_add_up(scene):
    body, animator = walker(scene)
    animator.play("Walk")
    scene.step(0.3)
    assert body.position == animator.delta_position == (0.1, 0, 0.5) and body.find("Hips").position.y == 1.2


@pytest.mark.parametrize("fps", [0.5, 60])
def test_a_turning_clip_goes_round_its_circle(scene, fps):
    body, animator = walker(scene)
    animator.play("Turn")
    play(scene, 6, fps)
    assert body.position == (4, 0, 0) and body.forward == (0, 0, -1) and body.find("Hips").forward == (0, 0, -1)


@pytest.mark.parametrize(("wrap", "distance"), [("once", 3), ("ping_pong", 1.2)])
def test_the_last_part_of_a_frame_counts_and_ping_pong_comes_back(scene, wrap, distance):
    body, animator = walker(scene)
    animator.play("Run", wrap=wrap)
    for _ in range(6):
        scene.step(0.3)
    assert body.position == (0, 0, distance)


def test_a_roll_that_ends_turned_never_spins_the_node(scene):
    roll = [Track("Hips", "euler", [0, 0.5, 1], [(0, 0, 0), (180, 20, 3), (360, 40, 0)]), RUN.tracks[0]]
    body, animator = walker(scene, [AnimationClip("Roll", roll)])
    animator.play("Roll")
    for _ in range(100):
        scene.step(0.01)
        assert Quaternion.angle(animator.delta_rotation, Quaternion.identity) < 0.5
    assert body.euler_angles == (0, 40, 0)


def test_turning_can_be_left_in_the_pose(scene):
    body, animator = walker(scene)
    animator.root_turns = False
    animator.play("Turn")
    play(scene, 2.5)
    assert body.forward == (0, 0, 1) and body.find("Hips").euler_angles == (0, 45, 0) and body.position.z > 5


@pytest.mark.parametrize("scale", [1, (-2, 2, 2)])
def test_within_one_lap_every_bone_is_where_the_clip_alone_puts_it(scene, scale):
    """The foot is no child of the hips, and the armature is turned and scaled, as exporters leave it."""
    to_armature = Quaternion.euler(90, 0, 0)
    tracks = [
        Track(
            f"Rig/{bone}",
            "position",
            TURN.tracks[0].times,
            [to_armature * Vector3(p) / 100 - (side, 0, 0) for p in TURN.tracks[0].values],
        )
        for bone, side in (("Hips", 0), ("Foot", 0.002))
    ]
    tracks.append(Track("Rig/Hips", "rotation", [0, 1], [to_armature, to_armature * Quaternion.euler(20, 90, 0)]))
    bodies = []
    for moves in (False, True):
        body = scene.add(SceneNode(position=(3, 1, 2), rotation=Quaternion.euler(0, 30, 0), scale=scale))
        rig = SceneNode("Rig", parent=body, rotation=Quaternion.euler(-90, 0, 0), scale=100)
        SceneNode("Head", parent=SceneNode("Hips", parent=rig), position=(0, 0.01, 0.002))
        SceneNode("Foot", parent=rig)
        body.add_component(Animator([AnimationClip("A", tracks, wrap="once")], root_motion=moves)).play("A")
        bodies.append(body)
    for _ in range(12):
        scene.step(0.1)
        for path in ("Rig/Hips/Head", "Rig/Foot"):
            assert bodies[0].find(path).position == bodies[1].find(path).position
    assert Vector3.distance(bodies[0].position, bodies[1].position) > 2


def test_a_blend_in_step_goes_the_mean_stride_in_the_mean_time(scene):
    body, animator = walker(scene)
    animator.blend({"Walk": 0.5, "Run": 0.5}, sync=True)
    play(scene, 3)
    assert body.position == (0, 0, 4 * 2.5)


@pytest.mark.parametrize("fps", [10, 100])
def test_a_fade_speeds_up_evenly_and_seeking_moves_nothing(scene, fps):
    body, animator = walker(scene)
    animator.cross_fade("Run", 1)
    play(scene, 2, fps)
    assert body.position == (0, 0, 9)
    animator.seek(0.3)
    animator.play("Walk")
    animator.root_motion = False
    play(scene, 0.3, fps)
    assert body.position == (0, 0, 9) and body.find("Hips").local_position == (0.1, 1.2, 0.5)


def test_a_clip_that_moves_the_node_itself_goes_on_from_where_the_node_is(scene):
    step = AnimationClip("Step", [Track("", "position", [0, 1], [(5, 0, 0), (5, 1, 1)])])
    body, animator = walker(scene, [step], position=(1, 0, 0), rotation=Quaternion.euler(0, 90, 0), scale=3)
    animator.play("Step")
    play(scene, 2.5)
    assert body.position == (3.5, 2.5, 0)


def test_a_gesture_is_no_root_motion(scene):
    point = AnimationClip("Point", [Track("Hips/Head", "rotation", [0, 1], [(0, 0, 0), (0, 80, 0)])])
    body, animator = walker(scene, [point])
    SceneNode("Leg", parent=body.find("Hips"))
    animator.play("Point")
    play(scene, 1.5)
    assert body.forward == (0, 0, 1) and body.find("Hips/Head").euler_angles == (0, 40, 0)
    with pytest.raises(ValueError, match="did you mean 'Hips'"):
        animator.root_motion = "hips"


def test_the_controller_above_it_is_moved_and_stops_at_a_wall(scene):
    scene.add(SceneNode(position=(0, 0, 4), scale=(9, 9, 1))).add_component(BoxCollider())
    body, animator = walker(scene, root_motion="Hips")
    player = scene.add(SceneNode())
    player.add_component(CharacterController())
    body.parent = player
    animator.play("Run")
    play(scene, 2)
    assert player.position.z == pytest.approx(3, abs=0.02) and body.local_position == (0, 0, 0)


def test_a_body_is_given_the_velocity_and_still_falls(scene):
    body, animator = walker(scene)
    body.add_component(BoxCollider())
    rigidbody = body.add_component(Rigidbody())
    animator.play("Run")
    play(scene, 1)
    assert tuple(rigidbody.velocity) == pytest.approx((0, -9.81, 6), abs=0.25)
    assert body.position.z == pytest.approx(6, abs=0.3)


def test_a_handler_takes_the_motion_instead_and_a_clone_travels_alone(scene):
    body, animator = walker(scene)
    animator.root_motion = body.find("Hips")
    animator.play("Run")
    scene.step(0.25)
    twin, offsets = body.clone(), []
    animator.root_motion_handler = lambda offset, turn: offsets.append(offset)
    scene.step(1)
    assert (body.position, twin.position, offsets) == ((0, 0, 1.5), (0, 0, 7.5), [(0, 0, 6)])


def test_the_knights_dodge_repeats(scene):
    knight = scene.add(load_gltf(shared("models/rigs/Knight.glb")))
    animator = knight.get_component(Animator)
    animator.root_motion = True
    animator.play("Dodge_Forward")
    seconds = animator.clips["Dodge_Forward"].duration
    scene.step(seconds)
    once = knight.position
    for _ in range(200):
        scene.step(9 * seconds / 200)
    assert once.magnitude == pytest.approx(0.25, abs=0.01) and knight.position == once * 10


def test_a_capture_keeps_its_hips_over_the_node(scene):
    rig = scene.add(load_bvh(shared("models/bvh/cmu_01_01.bvh")))
    animator = rig.get_component(Animator)
    animator.root_motion, animator.root_turns = True, False
    (name, clip), hips = next(iter(animator.clips.items())), rig.children[0]
    animator.play(name)
    start = hips.local_position.replace(y=0)
    path = next(track for track in clip.tracks if track.property == "position")
    for _ in range(70):
        scene.step(clip.duration / 7)
        assert hips.local_position.replace(y=0) == start
    assert rig.position == (path.sample(clip.duration) - path.sample(0)).replace(y=0) * 10
