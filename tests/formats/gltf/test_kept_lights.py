"""The command passes a file's lights on, whether or not they shine."""

import json

import pytest
from helpers import near, shared
from model_files import validator_errors

import engine
from engine import PointLight, Scene, SceneNode, load_model, save_gltf
from engine.cli import main
from engine.window.inspector._saving import Saving
from engine.world import Light


def lights_in(file):
    data = file.read_bytes()
    document = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")] if data[:4] == b"glTF" else data)
    found = document["extensions"]["KHR_lights_punctual"]["lights"]
    return sorted((each["type"], each.get("intensity", 1), each.get("range")) for each in found)


def described(file):
    lights = load_model(file, lights=True).get_components_in_children(Light, include_inactive=True)
    return [
        (*each.position, *each.forward, *each.color, each.intensity, each.active, each.child_count) for each in lights
    ]


@pytest.fixture(params=["Blender's", "ours"])
def source(request, tmp_path):
    file = tmp_path / "room.glb"
    if request.param == "ours":
        scene = Scene()
        SceneNode.sphere("Bulb", parent=scene.add(PointLight(color="orange", intensity=7, position=(1, 2, 3))))
        scene.add(PointLight("Off", active=False))
        save_gltf(scene, file)
    else:
        file.write_bytes(shared("faults/files/blender_lights.glb").read_bytes())
    return file


def test_saving_from_view_keeps_lights_that_did_not_shine(source, monkeypatch):
    shown = []
    monkeypatch.setattr(engine, "run", lambda scene, **_: shown.append(scene))
    assert main(["view", str(source)]) == 0 and len(shown[0].lights) == 1
    Saving.of(shown[0]).save([])
    edited = source.with_name("room-edited.glb")
    assert lights_in(edited) == lights_in(source) and validator_errors(edited) == {}
    near(described(edited), described(source), 1e-6)


def test_converting_keeps_the_lights_in_their_own_units(source):
    assert main(["view", str(source), "--export", str(copy := source.with_name("copy.gltf"))]) == 0
    assert lights_in(copy) == lights_in(source)


def test_faulty_lights_are_passed_on_as_valid_ones(tmp_path):
    cone = {"innerConeAngle": 3, "outerConeAngle": 2}
    lights = [{"type": "spot", "range": 0, "intensity": -1}, {"type": "spot", "spot": cone, "color": [9, 0, 0]}]
    document = {
        "asset": {"version": "2.0"},
        "extensions": {"KHR_lights_punctual": {"lights": lights}},
        "nodes": [{"extensions": {"KHR_lights_punctual": {"light": index}}} for index in range(2)],
    }
    (tmp_path / "a.gltf").write_text(json.dumps(document))
    assert main(["view", str(tmp_path / "a.gltf"), "--export", str(tmp_path / "b.glb")]) == 0
    assert len(lights_in(tmp_path / "b.glb")) == 2 and validator_errors(tmp_path / "b.glb") == {}


@pytest.mark.parametrize(("lights", "index"), [([{"type": "area"}], 0), ([], 0), ([{"type": "point"}], "x")])
def test_unreadable_lights_stop_only_those_who_ask_for_them(tmp_path, capsys, lights, index):
    document = {
        "asset": {"version": "2.0"},
        "extensions": {"KHR_lights_punctual": {"lights": lights}},
        "nodes": [{"extensions": {"KHR_lights_punctual": {"light": index}}}],
    }
    (file := tmp_path / "a.gltf").write_text(json.dumps(document))
    assert main(["view", str(file), "--export", str(tmp_path / "b.glb")]) == 0
    assert "left out" in capsys.readouterr().err
    with pytest.raises(engine.GltfError, match="light"):
        load_model(file, lights=True)
