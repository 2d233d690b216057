"""Captures and rigs as other tools really write them, and what is done with a retargeted clip afterwards."""

import pickle

import numpy as np
import pytest
from helpers import near, play, shared
from humanoids import LIMBS, Build, Humanoid, degrees_apart, turn
from model_files import validator_errors
from scipy.spatial.transform import Rotation

from engine import (
    AnimationClip,
    Animator,
    Mesh,
    MeshRenderer,
    MorphTarget,
    Quaternion,
    SceneNode,
    SkeletonRenderer,
    Track,
    asset_path,
    load_bvh,
    load_gltf,
    match_bones,
    retarget,
    save_gltf,
)

pytestmark = pytest.mark.filterwarnings("ignore::engine.RetargetWarning")


def only_clip(rig):
    return next(iter(rig.get_component(Animator).clips.values()))


def respell(path, along_x=False, no_offsets=False, rest=None, stage=None, lift=0):
    """The demo's capture with the same motion, written by another convention."""
    actor = load_bvh(asset_path("stroll.bvh"))
    joints, axes = list(actor.walk())[1:], {}
    stage = stage or Rotation.identity()
    for joint in joints:
        way = np.array(joint.children[0].local_position) if joint.children else (1, 0, 0)
        axes[joint] = Rotation.align_vectors([way], [(1, 0, 0)])[0] if along_x else rest or Rotation.identity()

    def local(joint):
        above = axes.get(joint.parent, stage.inv()).inv()
        position = above.apply(np.array(joint.local_position)) + (0, lift * (joint is joints[0]), 0)  # noqa: RUF005
        rotation = (above * Rotation.from_quat(np.array(joint.local_rotation)) * axes[joint]).as_quat()
        return [*position * (-1, 1, 1), *Rotation.from_quat(rotation * (1, -1, -1, 1)).as_euler("ZYX", degrees=True)]

    def described(joint):
        offset = (0, 0, 0) if no_offsets or joint is joints[0] else local(joint)[:3]
        channels = "CHANNELS 6 Xposition Yposition Zposition Zrotation Yrotation Xrotation"
        inside = "".join(map(described, joint.children))
        return f"JOINT {joint.name}\n{{\nOFFSET {' '.join(map(str, offset))}\n{channels}\n{inside}}}\n"

    lines = ["HIERARCHY", described(joints[0]).replace("JOINT", "ROOT", 1), "MOTION", "Frames: 21", "Frame Time: 0.1"]
    for frame in range(21):
        actor.get_component(Animator).sample("stroll", frame / 10)
        lines.append(" ".join(str(number) for joint in joints for number in local(joint)))
    path.write_text("\n".join(lines))
    return load_bvh(path)


@pytest.mark.filterwarnings("ignore:Gimbal lock", "ignore:Optimal rotation")
@pytest.mark.parametrize(
    ("convention", "degrees"),
    [
        ({"along_x": True}, 25),  # only frames show the body, and in none of this walk's is it quite straight
        ({"no_offsets": True}, 25),
        ({"rest": turn("x", 90)}, 0.1),
        ({"stage": turn("x", 90)}, 0.1),
        ({"stage": turn("x", 90), "rest": turn("x", -90)}, 0.1),
        ({"lift": -300}, 0.1),
    ],
    ids=["bones along x", "no offsets", "rests z up", "moves z up", "all z up", "floor far below"],
)
def test_one_motion_in_other_conventions(tmp_path, convention, degrees):
    targets = []
    for source in (respell(tmp_path / "a.bvh"), respell(tmp_path / "b.bvh", **convention)):
        targets.append(Humanoid(Build(droop=45)))
        targets[-1].root.add_component(Animator([retarget(only_clip(source), source, targets[-1].root, name="Walk")]))
    for time in (0, 0.7, 1.6):
        for target in targets:
            target.root.get_component(Animator).sample("Walk", time)
        a, b = targets
        assert max(degrees_apart(a.point(q) - a.point(p), b.point(q) - b.point(p)) for p, q in LIMBS) < 0.1
        near(a.point("foot l"), b.point("foot l"), 0.03)
        for part in a.bones:
            assert Quaternion.angle(a.bones[part].rotation, b.bones[part].rotation) < degrees, part


FINGERS = {
    "mixamo": ("LeftHand{Name}1", "LeftHand{Name}2", "LeftHand{Name}3", "LeftHand{Name}4"),
    "unreal": ("{name}_metacarpal_l", "{name}_01_l", "{name}_02_l", "{name}_03_l"),
    "rigify": ("DEF-f_{name}.01.L", "DEF-f_{name}.02.L", "DEF-f_{name}.03.L", "DEF-f_{name}.03.L_end"),
    "vrm": ("left{Name}Proximal", "left{Name}Intermediate", "left{Name}Distal"),
    "biped": ("Bip01 L Finger{n}", "Bip01 L Finger{n}1", "Bip01 L Finger{n}2", "Bip01 L Finger{n}Nub"),
    "daz": ("l{Name}1", "l{Name}2", "l{Name}3"),
}


def with_fingers(style):
    rig, joints = Humanoid(Build(style)), []
    for n, name in enumerate(("index", "middle", "ring", "pinky"), 1):
        last, skip = rig.bones["hand l"], style == "unreal"
        for place, pattern in enumerate(FINGERS[style], -skip):
            last = SceneNode(pattern.format(name=name, Name=name.title(), n=n), parent=last)
            last.position = rig.bones["hand l"].position + (-0.09 - 0.03 * place, 0, 0.05 - 0.02 * n)  # noqa: RUF005
            joints += [last.name] * (0 <= place < 3)
    return rig, joints


@pytest.mark.parametrize("style", FINGERS)
def test_fingers_pair_joint_by_joint(style):
    (source, theirs), (target, ours) = with_fingers("daz"), with_fingers(style)
    pairs = match_bones(source.root, target.root).pairs
    assert [pairs.get(name) for name in ours] == theirs


def test_root_motion_and_a_layer(scene):
    source, soldier = (
        load_bvh(shared("models/bvh/cmu_01_01.bvh")),
        load_gltf(shared("models/rigs/QuaterniusSoldier.glb")),
    )
    robot = load_gltf(asset_path("robot.glb"))
    jump = retarget(only_clip(source), source, soldier, name="Jump")
    wave = retarget(robot.get_component(Animator).clips["Wave"], robot, soldier)
    still, moving = (scene.add(rig) for rig in (soldier, soldier.clone()))
    for rig in (still, moving):
        animator = rig.add_component(Animator([jump, wave]))
        animator.root_motion = rig is moving
        animator.play("Jump")
    animator.add_layer("Upper", mask=["Shoulder.R"]).play("Wave")

    def feet():
        return np.array([rig.find_descendant("Foot.L").position for rig in (still, moving)])

    before = feet()
    play(scene, 2.8)
    steps = feet() - before
    near(steps[1], steps[0], 0.01)
    assert still.position == (0, 0, 0) and moving.position.z > 0.7 and moving.position.y == 0
    assert moving.find_descendant("Hand.R").position.y > still.find_descendant("Hand.R").position.y + 0.3
    again = retarget(only_clip(source), source, moving)  # neither the layer nor the travel is taken for its rest
    for a, b in zip(jump.tracks, again.tracks, strict=True):
        near(a.values, b.values, 1e-6)


def test_it_can_be_saved_and_pickled(tmp_path):
    source, robot = load_bvh(asset_path("stroll.bvh")), load_gltf(asset_path("robot.glb"))
    robot.get_component(Animator).add_clip(pickle.loads(pickle.dumps(retarget(only_clip(source), source, robot))))
    save_gltf(robot, tmp_path / "robot.glb")
    rigs = robot, load_gltf(tmp_path / "robot.glb")
    for rig in rigs:
        rig.get_component(Animator).sample("stroll", 2.22)
    near(*(rig.find_descendant("LeftHand").position for rig in rigs), 1e-5)
    source.add_component(SkeletonRenderer())
    save_gltf(source, tmp_path / "actor.glb")
    assert validator_errors(tmp_path / "robot.glb", tmp_path / "actor.glb") == {}


def test_the_source_may_be_a_wrapper_or_an_armature_and_be_renamed():
    robot, target = load_gltf(asset_path("robot.glb")), Humanoid(Build()).root
    walk = robot.get_component(Animator).clips["Walk"]
    plain = retarget(walk, robot, target)
    robot.children[0].name = "Armature"
    robot.set_parent(SceneNode("Holder"))
    for source in (robot.parent, robot, robot.children[0]):
        for a, b in zip(plain.tracks, retarget(walk, source, target).tracks, strict=True):
            near(a.values, b.values, 1e-9)


def test_steps_stay_steps_and_an_idle_clip_keeps_its_length():
    robot, target = load_gltf(asset_path("robot.glb")), load_gltf(asset_path("robot.glb"))
    nod = Track("Robot/Hips/Chest/Head", "rotation", [0, 1, 2], [(0, 0, 0), (30, 0, 0), (0, 0, 0)], "step")
    (made,) = retarget(AnimationClip("Nod", [nod]), robot, target).tracks
    assert (made.path, made.interpolation) == (nod.path, "step")
    near(made.values, nod.values, 1e-9)
    assert retarget(AnimationClip("Wait", [Track("Robot", "scale", [0, 3], [1, 1])]), robot, target).duration == 3
    assert retarget(AnimationClip("Nothing", []), robot, target).duration == 0


def test_a_faces_morph_weights_come_along():
    corners = np.identity(3)
    rigs = [Humanoid(Build(style)) for style in ("mixamo", "unreal")]
    for rig in rigs:
        mesh = Mesh(corners, [(0, 1, 2)], morph_targets=[MorphTarget(corners)])
        face = SceneNode("Face", parent=rig.root).add_component(MeshRenderer(mesh))
    smile = AnimationClip("Smile", [Track("Face", "weights", [0, 1], [0, 1])])
    rigs[1].root.add_component(Animator([retarget(smile, rigs[0].root, rigs[1].root)])).sample("Smile", 0.25)
    assert face.morph_weights == (0.25,)


def test_a_person_drives_a_fox_and_back():
    person, fox = Humanoid(Build()), load_gltf(shared("gltf/Fox/glTF-Binary/Fox.glb"))
    run = fox.get_component(Animator).clips["Run"]
    person.root.add_component(Animator([retarget(run, fox, person.root)])).sample("Run", 0.4)
    fox.get_component(Animator).sample("Run", 0.4)
    thigh = fox.find_descendant("b_LeftLeg02_016").position - fox.find_descendant("b_LeftLeg01_015").position
    assert degrees_apart(thigh, person.point("shin l") - person.point("thigh l")) < 0.5
    assert degrees_apart(person.point("head") - person.point("hips"), (0, 1, 0)) < 30
    fox.add_component(Animator([retarget(person.dance(), person.root, fox)])).sample("Dance", 0)
    back = fox.find_descendant("b_Neck_04").position - fox.find_descendant("b_Spine01_02").position
    assert degrees_apart(back, (0, 0, 1)) < 5
