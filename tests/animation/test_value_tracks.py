import pickle

import pytest

from engine import (
    AnimationClip,
    AnimationCurve,
    Animator,
    Behaviour,
    MeshRenderer,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    Spinner,
    Track,
    UsageWarning,
    Vector3,
    load_gltf,
    save_gltf,
)


class Dial(Behaviour):
    speed = 1
    aim = Vector3.zero
    label = "a"


def playing(*tracks, node=None, **options):
    scene = Scene()
    node = scene.add(node or SceneNode.cube(color="red"))
    animator = node.add_component(Animator([AnimationClip("A", tracks, **options)]))
    animator.play("A")
    return scene, node, animator


def test_two_euler_keys_make_a_whole_turn_which_survives_pickling_and_saving(tmp_path):
    track = pickle.loads(pickle.dumps(Track("", "euler", [0, 4], [(0, 0, 0), (30, 360, 0)])))
    scene, node, _ = playing(track)
    save_gltf(node, tmp_path / "turn.glb")
    loaded = load_gltf(tmp_path / "turn.glb").get_component(Animator).clips["A"].tracks[0]
    for tenth in range(1, 40):
        scene.step(0.1)
        expected = Quaternion.euler(0.75 * tenth, 9 * tenth, 0)
        assert node.rotation == expected and Quaternion.angle(loaded.sample(tenth / 10), expected) < 0.02


def test_euler_and_rotation_tracks_blend_but_cannot_share_a_clip():
    euler, rotation = Track("", "euler", [0], [(0, 80, 0)]), Track("", "rotation", [0], [(0, 20, 0)])
    _, node, animator = playing(euler)
    animator.add_clip(AnimationClip("B", [rotation]))
    animator.blend({"A": 0.5, "B": 0.5})
    assert node.euler_angles == (0, 50, 0)
    with pytest.raises(ValueError, match="two tracks"):
        AnimationClip("C", [euler, rotation])


def test_colours_lights_materials_and_scripts_values_are_animated():
    node = SceneNode.cube(color="red")
    lamp, dial = PointLight(), node.add_component(Dial())
    lamp.name, lamp.parent = "Lamp", node
    scene, *_ = playing(
        Track("", "color", [0, 2], ["black", (1, 0.5, 0)]),
        Track("", "material.emission", [0, 2], ["black", "white"]),
        Track("", "material.offset.x", [0, 2], [0, 3]),
        Track("", "Dial.speed", [0, 2], [0, 5]),
        Track("", "aim", [0, 2], [(0, 0, 0), (2, 4, 6)]),
        Track("Lamp", "intensity", [0, 2], [0, 8]),
        Track("Lamp", "color.g", [0, 2], [0, 1]),
        node=node,
    )
    scene.step(1)
    material = node.renderer.material
    assert node.color == (0.5, 0.25, 0, 1) and material.emission == (0.5, 0.5, 0.5, 1) and material.offset == (1.5, 0)
    assert (dial.speed, dial.aim, lamp.intensity, lamp.color) == (2.5, Vector3(1, 2, 3), 4, (1, 0.5, 1, 1))


def test_a_mesh_in_several_materials_changes_whole():
    node = SceneNode.cube(color="red")
    second = node.add_component(MeshRenderer(node.renderer.mesh))
    playing(Track("", "material.shine", [0], [0.75]), node=node)
    assert node.renderer.material.shine == second.material.shine == 0.75


def test_one_axis_leaves_the_others_to_scripts():
    scene, node, _ = playing(Track.from_curves("", "position.y", AnimationCurve.linear(0, 0, 2, 4)))
    node.translate(3, 0, 0)
    scene.step(1)
    assert node.position == (3, 2, 0)


def test_a_value_fades_and_returns_to_rest():
    scene, node, animator = playing(Track("", "color", [0], ["blue"]))
    animator.add_clip(AnimationClip("None", [Track("", "scale", [0], [1])]))
    animator.cross_fade("None", 1)
    scene.step(0.25)
    assert node.color == (0.25, 0, 0.75, 1)
    scene.step(1)
    assert node.color == (1, 0, 0, 1)


def test_flags_change_at_their_keys_and_their_hooks_may_use_the_animator():
    heard = []

    class Flash(Behaviour):
        def on_enable(self):
            heard.append("on")

        def on_disable(self):
            heard.append("off")
            self.node.parent.get_component(Animator).seek(1.5)

    node = SceneNode()
    SceneNode("Flash", parent=node).add_component(Flash())
    scene, _, animator = playing(Track("Flash", "active", [0, 1, 2], [True, False, True]), node=node, wrap="once")
    scene.step(0.9)
    assert heard == ["on"]
    scene.step(0.2)
    assert animator.time == 1.5
    scene.step(0.6)
    assert heard == ["on", "off", "on"]


def test_a_curve_that_dips_below_what_is_allowed_is_held_there():
    scene, lamp, _ = playing(Track("", "intensity", [0, 1, 2, 3], [9, 0, 0, 9], "cubic"), node=PointLight())
    scene.step(1.5)
    assert lamp.intensity == 0


def test_a_clone_animates_its_own_values_and_a_destroyed_script_is_passed_over():
    node = SceneNode.cube()
    dial = node.add_component(Dial())
    scene, *_ = playing(Track("", "speed", [0, 4], [0, 4]), Track("", "color", [0, 4], ["black", "white"]), node=node)
    scene.step(1)
    twin = node.clone()
    twin.get_component(Animator).speed = 2
    node.remove_component(dial)
    scene.step(1)
    assert (twin.get_component(Dial).speed, twin.color.r, node.color.r) == (3, 0.75, 0.5)


@pytest.mark.parametrize(
    ("property", "values", "message"),
    [
        ("colr", [1], "did you mean 'color'"),
        ("speed", [1], "say 'Dial.speed' or 'Spinner.speed'"),
        ("aim", [1], "has 3 numbers, and each key has 1"),
        ("label", [1], "that is a str"),
        ("material.glow", [1], "a Material has no 'glow'"),
        ("child_count", [1], "cannot be set"),
        ("localPosition", [(0, 0, 0)], "did you mean 'position'"),
        ("euler.y", [1], "did you mean 'euler'"),
        ("_name", [1], "property must be"),
        ("color", ["no such"], "no such"),
    ],
)
def test_what_cannot_be_animated_is_explained(property, values, message):
    node = SceneNode.cube()
    node.add_component(Dial())
    node.add_component(Spinner())
    with pytest.raises(ValueError, match=message):
        playing(Track("", property, [0], values), node=node)


def test_saving_says_which_tracks_are_left_out(tmp_path):
    _, node, _ = playing(Track("", "color", [0, 1], ["red", "blue"]), Track("", "scale", [0, 1], [1, 2]))
    with pytest.warns(UsageWarning, match="saved without color"):
        save_gltf(node, tmp_path / "a.glb")
    assert [t.property for t in load_gltf(tmp_path / "a.glb").get_component(Animator).clips["A"].tracks] == ["scale"]
