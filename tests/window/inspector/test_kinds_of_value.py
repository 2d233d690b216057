"""Colours, choices, text, optional values and records."""

import enum

import pytest
from inspecting import User

import engine
from engine import (
    Behaviour,
    BoxCollider,
    Color,
    HingeJoint,
    KeyCode,
    Label,
    ParticleSystem,
    PhysicsMaterial,
    Rigidbody,
    Scene,
    SceneNode,
    Spinner,
    Vector3,
    load_gltf,
)
from engine.window.inspector import offer_saving


class Mood(enum.Enum):
    CALM, CROSS = 1, 2


class Guard(Behaviour):
    mood, tint, title, post = Mood.CALM, Color.white, "Sir", Vector3.zero


def crate():
    node = Scene().add(SceneNode.cube("Crate"))
    for part in (BoxCollider(), Rigidbody(use_gravity=False), HingeJoint(), ParticleSystem(0), Label("Hi"), Guard()):
        node.add_component(part)
    node.add_component(Spinner(speed=0))
    return node


def opened(kind):
    node = crate()
    user, part = User(node.scene, node), node.get_component(kind)
    user.desk._node._flipped |= {"Material", *(type(each).__name__ for each in node.components[:-2])}
    return user, part


@pytest.mark.parametrize(
    "kind, name, widget, typed, wanted",
    [
        (engine.MeshRenderer, "shared_material.color", "text", "red", Color.red),
        (engine.MeshRenderer, "shared_material.emission", "text", "#0000ff", Color.blue),
        (engine.MeshRenderer, "shared_material.alpha_mode", "choice", None, "opaque"),
        (engine.MeshRenderer, "shared_material.unlit", None, None, True),
        (engine.MeshRenderer, "shared_material.tiling", 1, "3", (1, 3)),
        (BoxCollider, "material", "friction", "0.25", PhysicsMaterial(0.25)),
        (Rigidbody, "freeze_rotation", "text", "zx", "xz"),
        (HingeJoint, "limits", "text", "-10, 20", (-10, 20)),
        (HingeJoint, "motor_force", "text", "5", 5),
        (ParticleSystem, "color", "text", "red, #0000ff", (Color.red, Color.blue)),
        (ParticleSystem, "size", "several", None, (0.2, 0.2)),
        (ParticleSystem, "bursts", "text", "9, 5", ((9, 5),)),
        (ParticleSystem, "max_particles", "text", "7", 7),
        (Label, "text", "text", "it's 12", "it's 12"),
        (Spinner, "key", "text", "space", KeyCode.SPACE),
        (Guard, "mood", "choice", None, Mood.CROSS),
        (Guard, "tint", "text", "0, 0, 1", Color.blue),
        (Guard, "title", "text", "12", "12"),
        (Guard, "post", 2, "4", Vector3(0, 0, 4)),
    ],
)
def test_an_edit_is_made_copied_as_python_and_undone(kind, name, widget, typed, wanted):
    def value(part):
        return eval(f"part.{name}")

    (user, part), fresh = opened(kind), crate()
    before, key = value(part), (part, name) if widget is None else (part, name, widget)
    user.scroll_to(part, name)
    user.click(*key) if typed is None else user.enter(typed, *key)
    assert value(part) == wanted != before

    user.key("C", control=True)
    exec(
        user.clipboard[0], {name: getattr(engine, name) for name in engine.__all__} | globals() | {"scene": fresh.scene}
    )
    copied = value(fresh.get_component(kind))
    assert copied == wanted and type(copied) is type(value(part))
    user.undo()
    assert value(part) == before


def test_the_cross_gives_none_and_undo_gives_the_value_back():
    user, joint = opened(HingeJoint)
    joint.motor_force = 3
    user.scroll_to(joint, "motor_force")
    user.click(joint, "motor_force", "none")
    assert joint.motor_force is None
    user.undo()
    assert joint.motor_force == 3


@pytest.mark.parametrize(
    "kind, name, typed, message",
    [
        (Label, "color", "reddish", "reddish"),
        (HingeJoint, "limits", "20, -10", "must rise"),
        (HingeJoint, "motor_force", "__import__('os')", "not a number"),
        (Spinner, "key", "any", "no key named"),
        (ParticleSystem, "duration", "1e40", "cannot be beyond"),
    ],
)
def test_a_bad_entry_is_refused_in_place(kind, name, typed, message):
    user, part = opened(kind)
    before = getattr(part, name)
    user.scroll_to(part, name)
    user.enter(typed, part, name, "text")
    user.frame()
    assert message in user.widget(part, name, "text").error and getattr(part, name) == before


def test_a_visit_does_not_round_a_colour_and_looking_does_not_copy_a_material():
    user, renderer = opened(engine.MeshRenderer)
    material, renderer.copy_material = renderer.shared_material, True
    material.color = (1 / 7, 0, 0)
    user.scroll_to(renderer, "shared_material.color")
    user.enter("", renderer, "shared_material.color", "text")
    assert renderer.shared_material is material and material.color.r == 1 / 7
    assert "Cube, 24 vertices" in [getattr(each, "text", "") for each in user.inspector.items(user.scene, 0)]


def test_edited_settings_are_in_the_saved_file(tmp_path):
    user, label = opened(Label)
    offer_saving(user.scene, label.node, tmp_path / "crate.glb")
    for part, name in ((label, "color"), (label.node.renderer, "shared_material.color")):
        user.scroll_to(part, name)
        user.enter("blue", part, name, "text")
    user.key("S", control=True)
    again = load_gltf(tmp_path / "crate-edited.glb").find("Crate")
    assert again.get_component(Label).color == Color.blue and tuple(again.color) == pytest.approx(Color.blue)
