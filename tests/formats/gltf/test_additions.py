"""Draco, lights, glass, morph names, extras and physics."""

import base64
import json
import math
import random
import sys
import warnings

import numpy as np
import pytest
from helpers import near, play, shared
from model_files import only, triangles, validator_errors, volume
from PIL import Image
from scipy.spatial import KDTree

from engine import (
    Animator,
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    DirectionalLight,
    Extras,
    GltfError,
    GltfWarning,
    HingeJoint,
    Mesh,
    MeshCollider,
    MeshRenderer,
    MorphTarget,
    PhysicsMaterial,
    PointLight,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    SphereCollider,
    SpotLight,
    SpringJoint,
    UsageWarning,
    Vector3,
    capture,
    load_gltf,
    load_model,
    primitives,
    save_gltf,
)
from engine.world import Light

pytestmark = pytest.mark.filterwarnings("error::engine.GltfWarning")
DRACO = "KHR_draco_mesh_compression"


@pytest.fixture
def write(tmp_path):
    def write(document):
        (tmp_path / "in.gltf").write_text(json.dumps(document))
        return tmp_path / "in.gltf"

    return write


@pytest.fixture
def saved(tmp_path):
    """Saves something, has Khronos's validator check it, and returns the file and its JSON."""

    def saved(thing):
        save_gltf(thing, file := tmp_path / "out.gltf")
        assert validator_errors(file) == {}
        return file, json.loads(file.read_text(encoding="utf-8"))

    return saved


def sample(name):
    return json.loads(shared(f"faults/files/{name}.gltf").read_text())


def test_draco_matches_its_plain_twin_as_it_bends():
    packed = load_model(shared("models/draco/RiggedSimple.gltf"))
    plain = load_model(next(shared("gltf/RiggedSimple").rglob("*.gl*")))
    for time in (0, 0.6, 1.2):
        for model in (packed, plain):
            model.get_component(Animator).sample(next(iter(model.get_component(Animator).clips)), time)
        ours, theirs = (only(model).world_vertices() for model in (packed, plain))
        assert max(KDTree(a).query(b)[0].max() for a, b in ((ours, theirs), (theirs, ours))) < 0.01  # of a length of 9
        assert volume(triangles(packed)) == pytest.approx(volume(triangles(plain)), rel=0.01)


def compressed(data, attributes, mode=4):
    """With the wrong counts, as exporters often write."""
    kinds = {"POSITION": ("VEC3", 5126), "COLOR_0": ("VEC3", 5121), "TEXCOORD_0": ("VEC2", 5126)}
    primitive = {"attributes": {name: list(kinds).index(name) for name in attributes}, "mode": mode}
    return {
        "asset": {"version": "2.0"},
        "extensionsRequired": [DRACO],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [primitive | {"extensions": {DRACO: {"bufferView": 0, "attributes": attributes}}}]}],
        "accessors": [{"type": kind, "componentType": code, "count": 2} for kind, code in kinds.values()],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"uri": f"data:;base64,{base64.b64encode(data).decode()}", "byteLength": len(data)}],
    }


def encoded(faces=True, **options):
    import DracoPy

    ball = primitives.sphere()
    colors = np.where(ball.vertices > 0, 255, 51).astype(np.uint8)
    indices = ball.indices.copy() if faces else None
    data = DracoPy.encode(ball.vertices.copy(), indices, 16, colors=colors, **options)
    found = {each["attribute_type"]: each["unique_id"] for each in DracoPy.decode(data).attributes}
    return data, {"POSITION": found[0], "COLOR_0": found[2]}


@pytest.mark.parametrize("options", [{}, {"preserve_order": True}, {"create_metadata": True}, {"faces": False}])
def test_each_kind_of_draco_stream(write, options):
    import DracoPy

    from engine.formats.gltf._additions.draco import _Header

    data, attributes = encoded(**options)
    mesh = only(load_gltf(write(compressed(data, attributes)))).mesh
    near(np.linalg.norm(mesh.vertices, axis=1), [0.5] * len(mesh.vertices), 1e-4)
    assert set(mesh.colors.round(6).ravel()) == {0.2, 1}
    decoded = DracoPy.decode(data)
    assert _Header(data).counts() == (len(getattr(decoded, "faces", ())), len(decoded.points))


def test_damaged_draco_says_so(write, monkeypatch):
    (data, attributes), chance = encoded(), random.Random(0)
    with pytest.raises(GltfError, match="mesh 0: its Draco data is damaged"):
        load_gltf(write(compressed(data[:200], attributes)))
    with pytest.raises(GltfError, match="past the limit"):
        load_gltf(write(compressed(data[:12] + b"\xff\xff\xff\x7f" * 2 + data[16:], attributes)))
    for _ in range(100):
        at = chance.randrange(chance.choice((60, len(data))))
        try:
            model = load_gltf(write(compressed(data[:at] + chance.randbytes(1) + data[at + 1 :], attributes)))
        except GltfError:
            continue
        assert np.isfinite(only(model).mesh.vertices).all()
    monkeypatch.setitem(sys.modules, "DracoPy", None)
    with pytest.raises(GltfError, match="pip install DracoPy"):
        load_gltf(write(compressed(data, attributes)))


def test_emission_and_its_strength(write):
    near(only(load_model(shared("faults/files/emissive.gltf"))).material.emission, (1, 0.58383, 0, 1), 1e-5)
    document, name = sample("emissive"), "KHR_materials_emissive_strength"
    document["extensionsUsed"] = [name]
    for strength, color in ((0.214041, (0.5, 0.27, 0, 1)), (50, (1, 0.58383, 0, 1))):
        document["materials"][0]["extensions"] = {name: {"emissiveStrength": strength}}
        near(only(load_model(write(document))).material.emission, color, 0.02)


def test_glass_is_seen_through(write, tmp_path, saved):
    with pytest.warns(GltfWarning, match="without the KHR_materials_transmission"):
        glass = only(load_model(saved(load_model(shared("faults/files/glass.gltf")))[0])).material
    assert glass.blends and glass.color.a == pytest.approx(0.3)
    document = sample("webp") | {"images": [{"uri": "panes.png"}], "textures": [{"source": 0}]}
    Image.fromarray(np.array([[0, 255]], np.uint8)).save(tmp_path / "panes.png")
    panes = {"transmissionFactor": 1, "transmissionTexture": {"index": 0}}
    document["materials"] = [{"extensions": {"KHR_materials_transmission": panes}}]
    lantern = only(load_model(write(document))).material
    assert lantern.blends and lantern.color.a == 1
    near(lantern.texture.pixels[0, :, 3], (255, 76.5), 0.5)


def test_blenders_lights_and_shape_keys(saved):
    file = shared("faults/files/blender_lights.glb")
    with pytest.warns(GltfWarning, match="without lights=True"):
        assert load_model(file).get_components_in_children(Light) == []
    first = load_model(file, lights=True)
    with pytest.warns(GltfWarning, match="aspect ratios"):
        second = load_model(saved(first)[0], lights=True)
    for model in (first, second):
        sun, bulb, spot = lights = model.get_components_in_children(Light)
        assert [type(light) for light in lights] == [DirectionalLight, PointLight, SpotLight]
        near([(*light.position, *light.forward) for light in lights], [(-2, 4, 2, 0, -1, 0)] * 3, 1e-6)
        near((sun.intensity, spot.spot_angle, spot.softness), (1, 45, 0.15), 1e-5)
        half = bulb.range / 2  # where it is as bright as 10 W would be
        assert bulb.intensity / 4 == pytest.approx(10 / (4 * math.pi) / half**2)
        assert model.find_descendant("Body").renderer.mesh.morph_names == ("Smile", "Blink")


def test_morph_weights_are_set_by_name():
    face = load_model(shared("faults/files/blender_lights.glb"), lights=True).find_descendant("Body").renderer
    face.morph_weights = {"Blink": 0.5}
    assert face.morph_weights == (0, 0.5) and face.mesh.weights_for({"Smile": 1}, face.morph_weights) == (1, 0.5)
    for wrong, words in (
        ({"smile": 1}, "'smile'.*'Smile', 'Blink'"),
        ({"Smile": math.nan}, "Smile"),
        ("Smile", "dict"),
    ):
        with pytest.raises((TypeError, ValueError), match=words):
            face.mesh.weights_for(wrong)


def test_a_saved_scene_is_lit_as_it_was_if_asked(saved, opengl):
    scene = Scene()
    scene.add(SceneNode.plane())
    scene.add(
        DirectionalLight("Moon", color="#8899ff", intensity=0.2, rotation=Quaternion.euler(60, 10, 0), shadows=False)
    )
    scene.add(PointLight("Fire", color="orange", intensity=3, range=4, position=(-2, 1, 0)))
    scene.add(SpotLight("Torch", spot_angle=50, softness=0, position=(2, 3, 0), rotation=Quaternion.euler(90, 0, 0)))
    scene.add(PointLight("Off", active=False))
    file, document = saved(scene)
    lights = document["extensions"]["KHR_lights_punctual"]["lights"]
    assert [(each["type"], each.get("range")) for each in lights[:3]] == [
        ("directional", None),
        ("point", 4),
        ("spot", 10),
    ]
    assert lights[2]["spot"]["outerConeAngle"] == pytest.approx(math.radians(25)) and lights[3]["intensity"] == 0

    dark, again = load_gltf(file), Scene()
    assert dark.get_components_in_children(Light) == [] and dark.find("Fire").child_count == 0
    again.add(load_gltf(file, lights=True))
    assert [light.name for light in again.lights] == ["Moon", "Fire", "Torch"]
    near(capture(again, (96, 54)).astype(int), capture(scene, (96, 54)), 1)

    for node in document["nodes"]:  # as another program sees it
        node.pop("extras", None)
    file.write_text(json.dumps(document))
    torch = load_gltf(file, lights=True).get_component_in_children(SpotLight)
    near((*torch.forward, torch.spot_angle, torch.intensity), (0, -1, 0, 50, 1), 1e-6)


def test_morph_names_and_mesh_extras_are_saved(saved):
    corners = np.identity(3)
    mesh = Mesh(corners, morph_targets=[MorphTarget(corners, name="Smile"), MorphTarget(corners)], extras={"lod": 1})
    file, document = saved(SceneNode.from_mesh(mesh))
    assert document["meshes"][0]["extras"] == {"lod": 1, "targetNames": ["Smile", ""]}
    again = only(load_gltf(file)).mesh
    assert (again.morph_names, again.extras) == (("Smile", ""), {"lod": 1})


def test_extras_everywhere_survive_twice(write, saved):
    document = json.loads(shared("gltf/AnimatedTriangle/glTF-Embedded/AnimatedTriangle.gltf").read_text())
    document["materials"], document["meshes"][0]["primitives"][0]["material"] = [{"emissiveFactor": [1, 0, 0]}], 0
    document["cameras"] = [{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}]
    document["nodes"][0]["camera"], document["asset"]["copyright"] = 0, "Somebody"

    def places(document):
        tables = ("nodes", "meshes", "materials", "scenes", "animations", "cameras")
        mesh = document["meshes"][0]
        return [*(document[table][0] for table in tables), mesh["primitives"][0], document["asset"], document]

    for number, place in enumerate(places(document)):
        place["extras"] = {"n": number, "deep": [{"é": None}, 2**60], "events": "mine"}
    file = write(document)
    for _ in range(2):
        model = load_model(file).clone()
        assert [each.data["n"] for each in model.get_components_in_children(Extras) if each.data] == [3, 0]
        assert only(model).material.extras["n"] == 2
        file, again = saved(model)
        for before, after in zip(places(document), places(again), strict=True):
            assert after["extras"].items() >= before["extras"].items()
        assert again["asset"]["copyright"] == "Somebody"


@pytest.mark.parametrize("data", ["note", [1, 2], 0, {"tag": "theirs", "layer": "Background", "active": False}])
@pytest.mark.parametrize("state", [{}, {"tag": "hero", "layer": 3}])
def test_a_nodes_extras_and_state_do_not_disturb_each_other(tmp_path, data, state):
    node = SceneNode("A", **state)
    node.add_component(Extras(data))
    save_gltf(node, tmp_path / "a.glb")
    (again,) = load_gltf(tmp_path / "a.glb").children
    assert again.get_component(Extras).data == data
    assert (again.tag, again.layer, again.active) == (node.tag, node.layer, True)


def test_extras_that_json_cannot_hold_are_refused(tmp_path):
    extras = (node := SceneNode("Chest")).add_component(Extras({"spot": Vector3(1, 2, 3), "gold": np.int64(5)}))
    save_gltf(node, tmp_path / "a.glb")
    for extras.data in ({"a": math.nan}, {"a": {1}}, {"a": node}, {"pivot3d": 1}):
        with pytest.raises(ValueError, match="extras of the node 'Chest' cannot be saved"):
            save_gltf(node, tmp_path / "a.glb")
    assert load_gltf(tmp_path / "a.glb").find("Chest").get_component(Extras).data == {"spot": [1, 2, 3], "gold": 5}


def playground():
    scene = Scene()
    scene.add(SceneNode.plane("Ground")).add_component(MeshCollider()).material = PhysicsMaterial(0.2, 0.5)
    ball = scene.add(SceneNode.sphere("Ball", position=(1, 2, 0)))
    ball.add_component(SphereCollider(0.4, (0.1, 0, 0)))
    ball.add_component(Rigidbody(3, linear_damping=0.1, freeze_rotation="y")).velocity = (-1, 0, 1)
    rock = scene.add(SceneNode("Rock", position=(-3, 2, 0), rotation=Quaternion.euler(20, 0, 30)))
    rock.add_component(Rigidbody(continuous=True))
    rock.add_component(MeshCollider(primitives.cone(), convex=True))
    door = scene.add(SceneNode.cube("Door", position=(4, 3, 0)))
    door.add_component(BoxCollider((1, 2, 0.5)))
    door.add_component(Rigidbody())
    door.add_component(HingeJoint(anchor=(1, 0, 0), axis=(0, 0, 1), limits=(-40, 40)))
    ball.add_component(SpringJoint(door.get_component(Rigidbody), spring=2, length=2))
    zone = scene.add(SceneNode("Zone", position=(0, 0, 9)))
    zone.add_component(CapsuleCollider(1, 5, axis="x", is_trigger=True)).enabled = False
    scene.add(SceneNode("Hero", position=(0, 1, -4))).add_component(CharacterController(0.3, step_offset=0.2))
    return scene


def test_a_saved_scene_falls_as_the_first_does(saved):
    first, second = playground(), Scene()
    file, document = saved(first)
    assert len(document["meshes"]) == 3 and document["extensionsUsed"] == ["KHR_lights_punctual"]
    second.add(load_gltf(file))
    for scene in (first, second):
        play(scene, 1)
    for name in ("Ball", "Rock", "Door"):
        assert first.find(name).position != playground().find(name).position
        near(second.find(name).position, first.find(name).position, 0.01)
    zone, hero = second.find("Zone").get_component(CapsuleCollider), second.find("Hero").components[0]
    assert (zone.enabled, zone.is_trigger, zone.axis, zone.height) == (False, True, "x", 5)
    assert (type(hero), hero.radius, hero.step_offset) == (CharacterController, 0.3, 0.2)
    assert {type(part) for node in load_gltf(file, physics=False).walk() for part in node.components} == {MeshRenderer}


def test_a_collider_on_a_loaded_root_and_a_joint_to_what_is_not_saved(tmp_path):
    model = load_model(shared("models/obj/barrel_small.obj"))
    model.add_component(MeshCollider(convex=True))
    model.add_component(Rigidbody())
    model.add_component(HingeJoint(SceneNode().add_component(Rigidbody())))
    with pytest.warns(UsageWarning, match="HingeJoint on 'barrel_small' is not saved"):
        save_gltf(model, tmp_path / "a.glb")
    (again,) = load_gltf(tmp_path / "a.glb").children
    assert [type(part) for part in again.components] == [MeshCollider, Rigidbody]
    assert again.components[0].mesh.bounds == model.components[0].mesh.bounds


def test_damaged_or_newer_records_load_with_a_warning_or_say_why(saved, write):
    document, chance = saved(playground())[1], random.Random(0)
    for _ in range(200):
        copy = json.loads(json.dumps(document))
        record = chance.choice(
            [node["extras"]["pivot3d"] for node in copy["nodes"] if "pivot3d" in node.get("extras", ())]
        )
        part = chance.choice([record, *record.get("physics", [record.get("light")])])
        part[chance.choice(list(part))] = chance.choice([None, -1, 3, 1e308, 10**30, "x", [], [1], [[]], {}, True])
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", category=GltfWarning)
            try:
                assert load_gltf(write(copy), lights=True).find("Ball")
            except GltfError as error:
                assert "out of range" in str(error)
    with pytest.warns(GltfWarning, match="a newer Pivot3D"):
        newer = load_gltf(write(json.loads(json.dumps(document).replace('"version": 2,', '"version": 3,'))))
    assert newer.get_component_in_children(Rigidbody) is None
