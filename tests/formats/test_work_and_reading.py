"""Readers and the writer do work in step with the job, and read rightly what they accept."""

import json
import sys

import numpy as np
import pytest
from model_files import areas, only, renderers, triangles
from PIL import Image

from engine import (
    AnimationClip,
    Animator,
    AudioSource,
    GltfError,
    HingeJoint,
    Material,
    MeshCollider,
    ModelError,
    ParticleSystem,
    Rigidbody,
    SceneNode,
    Sound,
    Texture,
    Track,
    load_model,
    primitives,
    save_gltf,
)
from engine.formats._folder import Folder
from engine.formats.meshes import _polygons, _text

pytestmark = pytest.mark.filterwarnings("error")


def lines_run(work):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


def write_face(file, points):
    corners = " ".join(map(str, range(1, len(points) + 1)))
    file.write_text("".join(f"v {x} {y} 0\n" for x, y in points) + f"f {corners}\n")
    return file


def star(radii):
    angles = np.arange(len(radii)) * 2 * np.pi / len(radii)
    return np.column_stack([np.cos(angles), np.sin(angles)]) * radii[:, None]


def test_lines_run_for_a_concave_face_are_in_step_with_its_corners(tmp_path):
    def work(count):
        file = write_face(tmp_path / "a.obj", star(1 + np.arange(count) % 2))
        load_model(file)
        return lines_run(lambda: load_model(file))

    assert work(2400) < 5 * work(600)


@pytest.mark.parametrize("seed", range(4))
def test_a_face_with_many_dents_is_covered_exactly_as_by_the_plain_search(tmp_path, monkeypatch, seed):
    points = star(np.random.default_rng(seed).uniform(0.2, 2, 700))
    cut = triangles(load_model(file := write_face(tmp_path / "a.obj", points)))
    (x, y), (next_x, next_y) = points.T, np.roll(points, -1, axis=0).T
    assert np.abs(areas(cut)[:, 2]).sum() == pytest.approx((x * next_y - y * next_x).sum() / 2)
    monkeypatch.setattr(_polygons, "_FEW_DENTS", 10**6)
    assert np.array_equal(cut, triangles(load_model(file)))


def test_continued_lines_are_joined_once_and_count_against_the_limit():
    lines = list(_text.lines_of(b"\\\nf 1 \\\n2\\\n\nv 1\n# \\\np \\", continues=True))
    assert [(number, line.split()) for number, line in lines] == [(2, ["f", "1", "2"]), (5, ["v", "1"]), (7, ["p"])]
    with pytest.raises(ModelError, match="line 1 is past the limit"):
        list(_text.lines_of((b"1" * 1000 + b"\\\n") * 1100, continues=True))


def test_saving_is_linear_in_nodes_clips_and_materials(tmp_path):
    def work(count):
        top = SceneNode("Top")
        for i in range(count):
            SceneNode.cube(str(i), parent=top, color=(i / count, 0, 0))
        clips = [AnimationClip("Go", [Track(str(i), "scale", [0, 1], [1, 2])]) for i in range(count)]
        return lines_run(lambda: save_gltf(top, tmp_path / "a.glb", clips=clips))

    work(1)
    assert work(320) < 4.2 * work(80)
    assert list(load_model(tmp_path / "a.glb").get_component(Animator).clips)[:3] == ["Go", "Go (2)", "Go (3)"]


def write_nodes(file, children):
    file.write_text(json.dumps({"asset": {"version": "2.0"}, "nodes": [{"children": each} for each in children]}))
    return file


def test_a_deep_hierarchy_loads_in_linear_work(tmp_path):
    def work(depth):
        file = write_nodes(tmp_path / "a.gltf", [[i + 1] for i in range(depth)] + [[]])
        return lines_run(lambda: load_model(file))

    work(1)
    assert work(800) < 4.2 * work(200)


@pytest.mark.parametrize(
    "children, words",
    [
        ([[0]], "cycle"),
        ([[], [2], [1, 0]], "node [12] is its own"),
        ([[1], [2], [1]], "cycle"),
        ([[2], [2], []], "one parent"),
    ],
)
def test_a_hierarchy_that_is_no_tree_is_refused(tmp_path, children, words):
    with pytest.raises(GltfError, match=words):
        load_model(write_nodes(tmp_path / "a.gltf", children))


def textured_document(file):
    save_gltf(SceneNode.cube(material=Material(texture=np.zeros((4, 4, 3)))), file)
    return json.loads(file.read_text())


def test_an_image_that_is_named_many_times_is_decoded_and_saved_once(tmp_path):
    document = textured_document(file := tmp_path / "a.gltf")
    document["images"] *= 20
    document["samplers"] = [{}, {"wrapS": 33071}]
    document["textures"] = [{"source": i, "sampler": i % 2} for i in range(20)]
    document["materials"] = [{"pbrMetallicRoughness": {"baseColorTexture": {"index": i}}} for i in range(20)]
    (part,) = document["meshes"][0]["primitives"]
    document["meshes"][0]["primitives"] = [part | {"material": i} for i in range(20)]
    file.write_text(json.dumps(document))
    model = load_model(file)
    textures = {each.material.texture for each in renderers(model)}
    assert len(textures) == 2 and len({id(each.pixels) for each in textures}) == 1
    save_gltf(model, file)
    assert len(json.loads(file.read_text())["images"]) == 1


def test_many_nodes_times_many_morph_targets_are_refused(tmp_path):
    document = textured_document(file := tmp_path / "a.gltf")
    document["meshes"][0]["primitives"][0]["targets"] = [{}] * 10_000
    document["nodes"], document["scenes"] = [{"mesh": 0}] * 10_000, [{"nodes": list(range(10_000))}]
    file.write_text(json.dumps(document))
    with pytest.raises(GltfError, match="bytes of memory"):
        load_model(file)


def test_a_texture_file_too_long_to_draw_is_refused(tmp_path):
    Image.new("1", (1, 100_000)).save(tmp_path / "t.png")
    with pytest.raises(ValueError, match=r"t\.png.*65,536 pixels a side"):
        Texture(tmp_path / "t.png")


def test_every_integer_may_be_written_as_a_float(tmp_path):
    texture = Texture(np.zeros((2, 2, 3)), wrap="clamp")
    top = SceneNode.cube("Top", material=Material(texture=texture), layer=3)
    top.add_component(MeshCollider(primitives.plane()))
    top.add_component(ParticleSystem(texture=texture, max_particles=7, bursts=[(0.5, 3)], seed=4))
    top.add_component(AudioSource(Sound.tone(440, 0.01)))
    bodies = [SceneNode(name, parent=top).add_component(Rigidbody()) for name in "AB"]
    bodies[0].node.add_component(HingeJoint(connected_body=bodies[1]))
    save_gltf(top, file := tmp_path / "a.gltf")
    file.write_text(json.dumps(json.loads(file.read_text(), parse_int=float)))
    again = load_model(file).find("Top")
    particles = again.get_component(ParticleSystem)
    assert (again.layer, particles.max_particles, particles.seed) == (3, 7, 4)
    assert particles.bursts == top.get_component(ParticleSystem).bursts
    assert only(again).material.texture.wrap == particles.texture.wrap == ("clamp", "clamp")
    assert again.find("A").get_component(HingeJoint).connected_body.node.name == "B"
    assert again.get_component(AudioSource).sound and again.get_component(MeshCollider)


@pytest.mark.parametrize("key, value", [("mode", 3.5), ("mode", 7.0), ("indices", 3.5), ("material", 0.5)])
def test_a_fraction_or_a_wrong_code_is_still_refused(tmp_path, key, value):
    document = textured_document(file := tmp_path / "a.gltf")
    document["meshes"][0]["primitives"][0][key] = value
    file.write_text(json.dumps(document))
    with pytest.raises(GltfError, match=key):
        load_model(file)


def test_a_face_with_no_ear_is_not_searched_afresh_for_each_triangle(tmp_path, monkeypatch):
    searches, search = [], _polygons._Dents.any_in
    monkeypatch.setattr(_polygons._Dents, "any_in", lambda *given: searches.append(1) or search(*given))
    file = write_face(tmp_path / "a.obj", np.random.default_rng(0).random((600, 2)))
    assert len(triangles(load_model(file))) == 598 and len(searches) < 50 * 600


def test_a_long_path_is_followed_only_as_far_as_it_exists(tmp_path):
    def work(depth):
        return lines_run(lambda: Folder(tmp_path / "a.obj", False).locate("a/" * depth + "t.png", "t.png"))

    assert work(400) < 5 * work(100)


def test_a_meshs_extras_are_read_and_written_once_for_all_its_parts_and_users(tmp_path, monkeypatch):
    document = textured_document(file := tmp_path / "a.gltf")
    document["meshes"][0] |= {"primitives": document["meshes"][0]["primitives"] * 3, "extras": {"kind": "crate"}}
    document["nodes"], document["scenes"] = [{"mesh": 0}] * 5, [{"nodes": list(range(5))}]
    file.write_text(json.dumps(document))
    model, written, dumps = load_model(file), [], json.dumps
    assert len({id(each.mesh.extras) for each in renderers(model)}) == 1
    monkeypatch.setattr(json, "dumps", lambda value, **options: written.append(value) or dumps(value, **options))
    save_gltf(model, file)
    assert written == [{"kind": "crate"}]
