"""A clip moves another rig as it moves its own."""

import warnings
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import near, radians_apart, shared
from humanoids import LIMBS, STYLES, Build, Humanoid, degrees_apart
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from engine import (
    AnimationClip,
    Animator,
    Quaternion,
    RetargetWarning,
    SceneNode,
    Track,
    TransformArray,
    asset_path,
    attach,
    load_bvh,
    load_gltf,
    match_bones,
    retarget,
    save_gltf,
)

pytestmark = pytest.mark.filterwarnings("ignore::engine.RetargetWarning")

builds = st.builds(
    Build,
    style=st.sampled_from(list(STYLES)),
    seed=st.integers(0, 1000),
    spines=st.integers(1, 5),
    necks=st.integers(1, 2),
    clavicles=st.booleans(),
    toes=st.booleans(),
    twists=st.booleans(),
    loose_feet=st.booleans(),
    droop=st.sampled_from([0, 45, 80, 90, -20]),
    elbow=st.sampled_from([0, 10, 45, 90]),
    size=st.sampled_from([1, 0.02, 100]),
    unit=st.sampled_from([1, 0.01, 100]),
    facing=st.sampled_from([(0, 0, 0), (0, 0, 180), (0, 0, 90), (0, 0, 37), (0, 90, 0), (0, -90, 180)]),
).map(lambda build: replace(build, loose_feet=False) if build.style in ("numbered", "smpl", "kinect") else build)


def pose(rig, clip, time):
    animator = rig.get_component(Animator) or rig.add_component(Animator())
    if animator.clips.get(clip.name) is not clip:
        animator = rig.add_component(Animator([clip]))
    animator.sample(clip.name, time)


def check_follows(source, target, clip, made, degrees=0.5):
    players = source.root.add_component(Animator([clip])), target.root.add_component(Animator([made]))
    ratio = target.leg / source.leg
    for time in (0, 0.31, 0.77, 1):
        for player in players:
            player.sample("Dance", time)
        for a, b in LIMBS:
            theirs, ours = source.point(b) - source.point(a), target.point(b) - target.point(a)
            assert degrees_apart(theirs, ours) < degrees, (a, time)
        for part in ("hips", "head", "arm l", "forearm r", "hand l", "hand r", "shin l", "foot l", "foot r"):
            assert np.degrees(radians_apart(source.turned(part), target.turned(part))) < degrees, (part, time)
        lowest = source.clearance(source.build.toes and target.build.toes), target.clearance(target.build.toes)
        near(lowest[1], ratio * lowest[0], 0.02 * target.leg)
        middles = [(rig.point("thigh l") + rig.point("thigh r"))[[0, 2]] / 2 for rig in (source, target)]
        near(middles[1], ratio * middles[0], 0.01 * target.leg)


@settings(max_examples=40, phases=[Phase.generate])
@given(builds, builds)
def test_any_humanoid_drives_any_other(theirs, ours):
    source, target = Humanoid(theirs), Humanoid(ours)
    clip = source.dance()
    check_follows(source, target, clip, retarget(clip, source.root, target.root), 1.5)


@pytest.mark.parametrize("style", STYLES)
def test_every_bone_is_known_by_its_name(style):
    source, target = Humanoid(Build("unreal")), Humanoid(Build(style))
    expected = {target.bones[part].name: bone.name for part, bone in source.bones.items()}
    assert match_bones(source.root, target.root) == (expected, [], [])


@pytest.mark.parametrize("ours", [Build("unreal", flat=True), Build("vrm", loose_feet=True, twists=True)])
def test_bones_that_hang_elsewhere_stay_joined(ours):
    source, target = Humanoid(Build(seed=1)), Humanoid(ours)
    joints = [*LIMBS, ("hips", "thigh l"), ("neck 0", "head"), ("spine 0", "spine 1"), ("spine 2", "clavicle r")]
    before = [np.linalg.norm(target.point(a) - target.point(b)) for a, b in joints]
    clip = source.dance()
    check_follows(source, target, clip, retarget(clip, source.root, target.root))
    near([np.linalg.norm(target.point(a) - target.point(b)) for a, b in joints], before, 1e-6)


def test_a_source_with_no_hierarchy():
    source, target = Humanoid(Build("unreal", flat=True)), Humanoid(Build(droop=45, seed=2))
    clip = source.dance()
    check_follows(source, target, clip, retarget(clip, source.root, target.root), 1.5)


@pytest.mark.parametrize(("theirs", "ours"), [(5, 1), (1, 5), (4, 2), (2, 3)])
def test_a_spine_bends_alike_whatever_its_count(theirs, ours):
    source, target = Humanoid(Build(spines=theirs)), Humanoid(Build("unreal", spines=ours))
    paths = [[name for n in range(last + 1) for name in [f"mixamorig:Spine{n}"]] for last in range(theirs)]
    tracks = []
    for n, path in enumerate(paths):
        bone = source.bones[f"spine {n}"]
        bow = Quaternion.angle_axis(60 / theirs, bone.inverse_transform_direction((1, 0, 0)))
        tracks.append(Track(["Armature", "mixamorig:Hips", *path], "rotation", [0], [bone.local_rotation * bow]))
    clip = AnimationClip("Bow", tracks)
    made = retarget(clip, source.root, target.root)
    pose(source.root, clip, 0), pose(target.root, made, 0)
    backs = [rig.point("neck 0") - rig.point("spine 0") for rig in (source, target)]
    assert degrees_apart(backs[0], (0, 1, 0)) > 30 and degrees_apart(*backs) < 8


def test_rigs_placed_and_playing_in_a_scene_give_the_same_clip_and_are_left_alone(scene):
    source, target = Humanoid(Build(seed=1)), Humanoid(Build("biped", droop=45, unit=0.01))
    clip = source.dance()
    plain = retarget(clip, source.root, target.root)
    for rig, own in ((source, clip), (target, plain)):
        holder = scene.add(SceneNode(position=(3, 4, 5), rotation=Quaternion.euler(10, 80, 30), scale=(1, 2, 3)))
        rig.root.set_parent(holder, False)
        rig.root.local_position, rig.root.local_euler_angles, rig.root.local_scale = (9, 1, 0), (40, 50, 60), (2, 2, 2)
        rig.root.add_component(Animator([own])).play("Dance")
    scene.step(0.7)
    everything = TransformArray([*source.root.walk(), *target.root.walk()])
    before = everything.get_world_matrices()
    again = retarget(clip, source.root, target.root)
    near(everything.get_world_matrices(), before, 0)
    assert (again.name, again.wrap, again.events, again.duration) == ("Dance", "ping_pong", ((0.5, "clap"),), 1)
    for a, b in zip(plain.tracks, again.tracks, strict=True):
        assert (a.path, a.property) == (b.path, b.property)
        near(a.values, b.values, 1e-7)


def test_a_mirrored_armature_does_the_mirror_image():
    source, target = Humanoid(Build()), Humanoid(Build("unreal", droop=45))
    target.root.find("Armature").local_scale = (-1, 1, 1)
    clip = source.dance()
    made = retarget(clip, source.root, target.root)
    pose(source.root, clip, 0.8), pose(target.root, made, 0.8)
    for a, b in LIMBS:
        assert degrees_apart((source.point(b) - source.point(a)) * (-1, 1, 1), target.point(b) - target.point(a)) < 0.5


def test_the_hips_can_be_the_root():
    source, target = Humanoid(Build()), Humanoid(Build("unreal", droop=45, seed=3))
    clip, hips = source.dance(), target.bones["hips"]
    made = retarget(clip, source.root, hips)
    pose(source.root, clip, 0.8), pose(hips, made, 0.8)
    for a, b in LIMBS:
        assert degrees_apart(source.point(b) - source.point(a), target.point(b) - target.point(a)) < 0.5


@pytest.mark.parametrize("nameless", ["source", "target", "both"])
def test_a_map_pairs_bones_whose_names_say_nothing(nameless):
    source, target = Humanoid(Build(seed=1)), Humanoid(Build("unreal", droop=45, facing=(0, 0, 180), size=3, seed=1))
    for which, rig in (("source", source), ("target", target)):
        for n, bone in enumerate(rig.bones.values()):
            bone.name = f"{which[0]}{n}" if nameless in (which, "both") else bone.name
    clip, bones = source.dance(), {bone.name: target.bones[part].name for part, bone in source.bones.items()}
    with pytest.raises(
        ValueError, match=f"no bone in common.*{source.bones['hips'].name}.*{target.bones['hips'].name}"
    ):
        retarget(clip, source.root, target.root)
    if nameless != "both":
        check_follows(source, target, clip, retarget(clip, source.root, target.root, bones))
    pose(source.root, clip, 0.6), pose(target.root, retarget(clip, source.root, target.root, bones), 0.6)
    for a, b in LIMBS:
        assert degrees_apart(source.point(b) - source.point(a), target.point(b) - target.point(a)) < 0.5


def test_a_map_needs_only_the_names_that_differ_and_can_leave_bones_out():
    source, target = Humanoid(Build()), Humanoid(Build("unreal", droop=45))
    target.bones["forearm l"].name = "Unterarm"
    clip = source.dance()
    made = retarget(clip, source.root, target.root, {"LeftForeArm": "Unterarm", source.bones["toe r"]: None})
    assert "ball_r" not in {track.path[-1][0] for track in made.tracks}
    check_follows(source, target, clip, made)


@pytest.mark.parametrize(
    ("bones", "error", "words"),
    [
        ({"Tail": "pelvis"}, ValueError, "source.*no bone named 'Tail'; its bones are .*Hips"),
        ({"Hips": "pelvos"}, ValueError, "did you mean 'pelvis'"),
        ({"calf_l": "mixamorig:LeftLeg"}, ValueError, "not the other way"),
        ({"Hips": "pelvis", "Head": "pelvis"}, ValueError, "two of the source's bones to 'pelvis'"),
        ({SceneNode("Stray"): "pelvis"}, ValueError, "'Stray', which is not in the source"),
        ({1: 2}, TypeError, "names or nodes"),
        (["Hips"], TypeError, "must be a dict"),
    ],
)
def test_a_bad_map_is_refused(bones, error, words):
    source = Humanoid(Build())
    with pytest.raises(error, match=words):
        retarget(source.dance(), source.root, Humanoid(Build("unreal")).root, bones)


def test_swapped_rigs_are_refused():
    source, target = Humanoid(Build()), Humanoid(Build("unreal"))
    with pytest.raises(ValueError, match="the rig that the clip was made for"):
        retarget(source.dance(), target.root, source.root)


def test_it_names_what_it_leaves_out_and_is_otherwise_quiet():
    source, target = Humanoid(Build(spines=4)), Humanoid(Build("unreal", spines=2))
    clip = source.dance()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        retarget(clip, source.root, target.root)
    SceneNode("Tail", parent=source.bones["hips"]), SceneNode("Antenna", parent=target.bones["head"])
    wag = Track("Armature/mixamorig:Hips/Tail", "rotation", [0, 1], [(0, 0, 0), (0, 40, 0)])
    blink = Track("Armature", "active", [0, 1], [True, False])
    with pytest.warns(RetargetWarning, match="source's 'Tail'.*target's 'Antenna'.*the active of 'Armature'"):
        retarget(AnimationClip("Wag", [*clip.tracks, wag, blink]), source.root, target.root)


def chain(names, step, rotation=(0, 0, 0)):
    root = last = SceneNode("Rig")
    for name in names:
        last = SceneNode(name, parent=last, position=step, rotation=Quaternion.euler(rotation))
    return root, list(root.walk())[1:]


def test_a_tentacle_follows_another_that_is_curled_and_larger():
    source, theirs = chain([f"Tentacle{n}" for n in range(4)], (0, 1, 0))
    target, ours = chain([f"rig:tentacle.00{n}" for n in range(4)], (3, 0, 0), (10, 20, 30))
    tracks = [
        Track("Tentacle0", "position", [0, 1], [(0, 1, 0), (0, 1, 2)]),
        Track("Tentacle0", "euler", [0, 1], [(0, 0, 0), (0, 0, 360)]),
        Track("Tentacle0/Tentacle1", "rotation", [0, 0.5, 1], [(0, 0, 0), (70, 0, 0), (0, 0, 40)], "cubic"),
        Track("Tentacle0/Tentacle1/Tentacle2", "rotation", [0, 0.5], [(0, 0, 0), (0, 0, 80)], "step"),
        Track("Tentacle0/Tentacle1/Tentacle2/Tentacle3", "scale", [0, 1], [1, 2]),
    ]
    clip = AnimationClip("Writhe", tracks)
    made = retarget(clip, source, target)
    players = source.add_component(Animator([clip])), target.add_component(Animator([made]))
    for time in (0, 0.21, 0.499, 0.5, 0.83, 1):
        for player in players:
            player.sample("Writhe", time)
        near(ours[0].position, (3, 0, 6 * time), 1e-9)
        near(ours[3].local_scale, [1 + time] * 3, 1e-9)
        for n in range(3):
            assert (
                degrees_apart(theirs[n + 1].position - theirs[n].position, ours[n + 1].position - ours[n].position)
                < 0.3
            )


def test_one_piece_limbs_are_known_by_their_meshes():
    source, target = Humanoid(Build()), SceneNode("Blocky")
    torso = SceneNode("torso", parent=target, position=(0, 1, 0))
    SceneNode("head", parent=torso, position=(0, 1, 0))
    for side, x in (("left", -1), ("right", 1)):
        for name, parent, position in (
            (f"arm-{side}", torso, (0.6 * x, 0.9, 0)),
            (f"leg-{side}", target, (0.2 * x, 1, 0)),
        ):
            SceneNode.cube(parent=SceneNode(name, parent=parent, position=position), position=(0, -0.5, 0))
    clip = source.dance()
    made = retarget(clip, source.root, target)
    pose(source.root, clip, 0.7), pose(target, made, 0.7)
    for name, a, b in (("arm-left", "arm l", "hand l"), ("leg-right", "thigh r", "foot r")):
        assert degrees_apart(-target.find_descendant(name).up, source.point(b) - source.point(a)) < 0.5
    assert (target.find("leg-right").position - torso.position).magnitude == pytest.approx(0.2, abs=1e-3)


REAL = {
    "cmu": (
        "models/bvh/cmu_01_01.bvh",
        "{Side}Arm {Side}ForeArm {Side}Hand {Side}UpLeg {Side}Leg {Side}Foot Head Hips",
    ),
    "knight": (
        "models/rigs/Knight.glb",
        "upperarm.{s} lowerarm.{s} wrist.{s} upperleg.{s} lowerleg.{s} foot.{s} head hips",
    ),
    "soldier": (
        "models/rigs/QuaterniusSoldier.glb",
        "UpperArm.{S} LowerArm.{S} Hand.{S} UpperLeg.{S} LowerLeg.{S} Foot.{S} Head Hips",
    ),
    "robot": (None, "{Side}Arm {Side}Elbow {Side}Hand {Side}Leg {Side}Knee {Side}Foot Head Hips"),
}


def real(name):
    return loaded(name).clone()


@cache
def loaded(name):
    file = REAL[name][0]
    return load_bvh(shared(file)) if name == "cmu" else load_gltf(shared(file) if file else asset_path("robot.glb"))


def joints(rig, name):
    """By side, then from shoulder to hand, from hip to foot, then the head and hips."""
    sides = [REAL[name][1].format(Side=side, S=side[0], s=side[0].lower()).split() for side in ("Left", "Right")]
    return TransformArray(rig.find_descendant(bone) for bones in sides for bone in bones)


def worst_angles(source, theirs, clip, target, ours, made):
    """In degrees: of any limb, and of the line from the hips to the head."""
    players = source.get_component(Animator), target.add_component(Animator([made]))
    arrays, limbs, backs = (joints(source, theirs), joints(target, ours)), [], []
    for time in np.linspace(0, clip.duration, 47):
        for player in players:
            player.sample(clip.name, time)
        a, b = (array.get_positions().reshape(2, 8, 3) for array in arrays)
        limbs += [degrees_apart(a[s, n + 1] - a[s, n], b[s, n + 1] - b[s, n]) for s in (0, 1) for n in (0, 1, 3, 4)]
        backs.append(degrees_apart(a[0, 6] - a[0, 7], b[0, 6] - b[0, 7]))
    return max(limbs), max(backs)


@pytest.mark.parametrize(
    ("theirs", "name", "ours"),
    [
        *(("cmu", "cmu_01_01", ours) for ours in ("knight", "soldier", "robot")),
        *(("knight", name, "soldier") for name in ("Running_A", "2H_Melee_Attack_Spin", "Death_A", "T-Pose")),
        ("knight", "Walking_A", "cmu"),
        ("robot", "Walk", "soldier"),
    ],
)
def test_real_rigs_follow_one_another(theirs, name, ours):
    source, target = real(theirs), real(ours)
    clip = source.get_component(Animator).clips[name]
    limbs, back = worst_angles(source, theirs, clip, target, ours, retarget(clip, source, target))
    assert limbs < 1 and back < 10


@pytest.mark.parametrize("ours", ["knight", "soldier", "robot"])
def test_the_capture_keeps_real_feet_on_the_floor(ours):
    source, target = real("cmu"), real(ours)
    height = target.world_bounds().size.y
    player = target.add_component(
        Animator([retarget(source.get_component(Animator).clips["cmu_01_01"], source, target)])
    )
    for time in (0.1, 0.6, 1.2):
        player.sample("cmu_01_01", time)
        assert abs(target.world_bounds().min.y) < 0.02 * height


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("gltf/Fox/glTF-Binary/Fox.glb", "Run"),
        ("models/rigs/Knight.glb", "Jump_Full_Long"),
        ("gltf/RiggedSimple/glTF-Binary/RiggedSimple.glb", None),
    ],
)
def test_a_rig_follows_its_twin_exactly(file, name):
    source, target = load_gltf(shared(file)), load_gltf(shared(file))
    clips = source.get_component(Animator).clips
    clip = clips[name or next(iter(clips))]
    made = retarget(clip, source, target)
    for time in clip.tracks[0].times[::4]:
        pose(source, clip, time), pose(target, made, time)
        a, b = source.world_bounds(), target.world_bounds()
        near([b.min, b.max], [a.min, a.max], 0.01 * a.size.magnitude)


def test_a_skin_that_was_saved_in_a_pose_goes_by_its_bind_pose(tmp_path):
    source, plain, posed = real("cmu"), real("knight"), real("knight")
    posed.get_component(Animator).sample("Sit_Chair_Idle", 0.5)
    save_gltf(posed, tmp_path / "posed.glb")
    posed = load_gltf(tmp_path / "posed.glb")
    for name in ("spine", "head", "hips", "lowerarm.l"):
        posed.find_descendant(name).rotate(25, 30, 0)
    clip = source.get_component(Animator).clips["cmu_01_01"]
    for rig in (plain, posed):
        pose(rig, retarget(clip, source, rig), 1.5)
    for name in ("hips", "chest", "head", "hand.l", "foot.r"):
        a, b = plain.find_descendant(name), posed.find_descendant(name)
        assert Quaternion.angle(a.rotation, b.rotation) < 0.01, name
    # Sitting also slid the thighs along the hips, and they stay there, so the feet keep their middle and floor.
    feet = [[rig.find_descendant(f"foot.{side}").position for side in "lr"] for rig in (plain, posed)]
    near(*np.mean(feet, axis=1)[:, [0, 2]], 1e-4)
    near(*np.min(feet, axis=1)[:, 1], 1e-4)


@pytest.mark.parametrize("scale", [0.01, 100, (-0.01, 0.01, 0.01), (1, 2, 3)])
def test_a_prop_keeps_its_size_on_a_scaled_rig(scene, scale):
    rig = scene.add(SceneNode(scale=scale, rotation=Quaternion.euler(0, 30, 0)))
    hand = SceneNode(parent=rig, position=(50, 100, 0), rotation=Quaternion.euler(0, 0, 90))
    sword = SceneNode.cube(scale=(0.1, 1, 0.2), position=(5, 5, 5))
    assert (
        attach(sword, hand, position=(0, 0.5, 0), rotation=Quaternion.euler(90, 0, 0)) is sword and sword.parent is hand
    )
    near(np.linalg.norm(np.array(sword.local_to_world_matrix)[:3, :3], axis=0), (0.1, 1, 0.2), 1e-9)
    near(sword.position, hand.position + hand.transform_vector((0, 1, 0)).normalized * 0.5, 1e-9)


def test_a_prop_that_cannot_be_attached_stays_as_it_was():
    prop = SceneNode(position=(1, 2, 3))
    child = SceneNode(parent=prop)
    for bone, position in ((SceneNode(scale=0), (0, 0, 0)), (child, (0, 0, 0)), (SceneNode(), (np.nan, 0, 0))):
        with pytest.raises(ValueError, match=r"scaled to nothing|cycle|finite"):
            attach(prop, bone, position)
    assert prop.parent is None and prop.position == (1, 2, 3)
