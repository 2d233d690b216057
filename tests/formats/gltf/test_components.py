"""Components in a file: whose class they get, what is left out, and damage."""

import json
import random
import sys
import warnings

import numpy as np
import pytest
from model_files import validator_errors

from engine import (
    AudioSource,
    Behaviour,
    BoxCollider,
    Camera,
    Component,
    GltfError,
    GltfWarning,
    Label,
    LineRenderer,
    ParticleSystem,
    Rigidbody,
    SceneNode,
    Sound,
    Texture,
    Transform,
    UsageWarning,
    load_gltf,
    save_gltf,
)
from engine.formats.gltf import _limits
from engine.internal import checks
from engine.internal.settings import Setting
from engine.ui import fonts

pytestmark = pytest.mark.filterwarnings("error")


class Sticky(BoxCollider):
    grip = Setting(checks.not_nan, 1.0)


class Switch(Component):
    door = Setting(checks.instance_of(Transform))
    sign = Setting(checks.optional(checks.instance_of(Label)), None)
    on_press = Setting(checks.optional(checks.function), None)

    def __init__(self, door):
        self.door = door


def holding(*parts):
    node = SceneNode("Top")
    for part in parts:
        node.add_component(part)
    return node


@pytest.fixture
def again(tmp_path):
    """Saves and loads a node. `edit` changes the file's JSON in between."""

    def again(node, edit=lambda document: None, **options):
        save_gltf(node, file := tmp_path / "a.gltf")
        edit(document := json.loads(file.read_text(encoding="utf-8")))
        file.write_text(json.dumps(document))
        return load_gltf(file, **options).find("Top")

    return again


def first(document, key="components"):
    return document["nodes"][0]["extras"]["pivot3d"][key][0]


def test_a_subclass_with_a_setting_keeps_its_class_or_falls_back_to_its_base(again):
    class Plain(BoxCollider): ...

    node = holding(Sticky(2), Plain())
    node.components[0].grip = float("inf")
    sticky, plain = again(node).components
    assert (type(sticky), sticky.grip, sticky.size.x, type(plain)) == (Sticky, float("inf"), 2, BoxCollider)
    with pytest.warns(GltfWarning, match="'Tacky', and is loaded as its base, BoxCollider"):
        base = again(node, lambda document: first(document, "physics").update({"class": "Tacky"})).components[0]
    assert (type(base), base.size.x) == (BoxCollider, 2)


@pytest.mark.parametrize("name", ["Popen", "Spinner", "Eager", "MeshRenderer", "Extras"])
def test_a_file_cannot_import_a_module_or_make_a_script(again, name):
    class Eager(Behaviour):
        speed = Setting(checks.finite, 1.0)

    for named in ({"type": name}, {"type": name, "class": name, "module": "this"}):
        with pytest.warns(GltfWarning, match=f"unknown type, '{name}', and is left out"):
            top = again(holding(Label("Hi")), lambda document, named=named: first(document).update(named))
        assert top.components == () and "this" not in sys.modules


def test_references_lead_to_the_loaded_nodes_and_components(again):
    top = holding()
    door = SceneNode("Door", parent=top)
    top.add_component(Switch(door)).sign = door.add_component(Label("Exit"))
    switch = (loaded := again(top)).get_component(Switch)
    assert switch.door is loaded.find("Door") and switch.sign is switch.door.get_component(Label)


def test_physics_alone_is_left_out_when_asked(again):
    assert [type(each) for each in again(holding(Rigidbody(), Label("Hi")), physics=False).components] == [Label]


def test_what_cannot_be_saved_warns(again):
    class Note(Component): ...

    class Needy(Component):
        size = Setting(checks.finite, 1.0)

        def __init__(self, helper): ...

    class Zoom(Camera):
        power = Setting(checks.finite, 1.0)

    wired = holding()
    wired.add_component(Switch(wired)).on_press = print
    font = next(iter(fonts._installed().values()))[0]
    for node, message, kept in [
        (holding(Note()), "Note on 'Top' is not saved, since it declares no settings", 0),
        (holding(Needy(None)), "constructor needs 'helper'", 0),
        (holding(Switch(SceneNode())), "Switch on 'Top' is not saved, since its door is not", 0),
        (wired, "without its on_press", 1),
        (holding(Label("Hi", font=font)), "without its font, since glTF cannot hold a font file", 1),
        (Zoom("Top"), "saved as a Camera, without its power", 0),
    ]:
        with pytest.warns(UsageWarning, match=message):
            assert len(again(node).components) == kept


@pytest.mark.parametrize("part, name", [(Label("Hi"), "font"), (ParticleSystem(), "texture"), (AudioSource(), "sound")])
def test_a_setting_cannot_name_another_file(again, tmp_path, part, name):
    with pytest.warns(GltfWarning, match=f"is left out: {name} (must|cannot) be"):
        top = again(holding(part), lambda document: first(document).update({name: str(tmp_path / "a.gltf")}))
    assert top.components == ()


def test_a_sound_is_kept_once_and_counts_against_the_limit(again, monkeypatch, tmp_path):
    sound = Sound.tone(440, 5)
    node = holding(AudioSource(sound), AudioSource(sound))
    one, other = again(node).components
    assert one.sound is other.sound and one.sound.duration == 5 and validator_errors(tmp_path / "a.gltf") == {}
    monkeypatch.setattr(_limits, "MAX_MEMORY", 7_000_000)  # room for the file, but not for the samples too
    with pytest.raises(GltfError, match="past the limit"):
        again(node)


def test_damaged_settings_load_with_a_warning_or_say_why(again):
    sparks = ParticleSystem(texture=Texture(np.zeros((1, 1, 4), np.uint8)), bursts=[(0, 1)], color=["red", "blue"])
    node = holding(Label("Hi"), sparks, AudioSource(Sound.tone(440, 0.01)), LineRenderer([(0, 0, 0), (1, 1, 1)]))
    node.add_component(Switch(node))
    odd = [None, -1, 3, 1e308, 10**30, "x", [], [1], [[]], [None], [{}, {}, {}], {}, {"index": 9}, True]
    odd += [{"name": "a", "bufferView": 0}]
    chance, outcomes = random.Random(0), set()

    def damage(document):
        part = chance.choice(document["nodes"][0]["extras"]["pivot3d"]["components"])
        part[chance.choice(list(part))] = chance.choice(odd)

    for _ in range(300):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                assert len(again(node, damage).components) == 5 or caught
                outcomes.add(len(caught))
            except GltfError as error:
                assert "out of range" in str(error)
    assert outcomes == {0, 1}
