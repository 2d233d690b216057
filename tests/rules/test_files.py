"""Ordinary files load, and stated limits hold."""

import io
import json
import math
import os
import struct
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import near, need, python, shared
from PIL import Image

from engine import Animator, Camera, GltfError, GltfWarning, MeshRenderer, SceneNode, Sound, load_gltf, save_gltf


class Model:
    """A glTF file, written without the engine."""

    def __init__(self, folder):
        self.folder, self.data = folder, b""
        self.json = {"asset": {"version": "2.0"}, "accessors": [], "bufferViews": [], "nodes": [], "meshes": []}
        self.corners = self.accessor(np.identity(3), "VEC3")

    def accessor(self, values, kind, dtype="<f4"):
        data = np.asarray(values, dtype).tobytes()
        view = self.add("bufferViews", buffer=0, byteOffset=len(self.data), byteLength=len(data))
        self.data += data
        return self.add(
            "accessors", bufferView=view, count=len(values), type=kind, componentType=5126 if dtype == "<f4" else 5125
        )

    def add(self, table, **fields):
        self.json.setdefault(table, []).append(fields)
        return len(self.json[table]) - 1

    def part(self, attributes=None, name="", **fields):
        mesh = self.add(
            "meshes", name=name, primitives=[{"attributes": attributes or {"POSITION": self.corners}, **fields}]
        )
        return self.add("nodes", mesh=mesh)

    def textured(self, image, **sampler):
        texture = self.add("textures", source=image, sampler=self.add("samplers", **sampler))
        self.part(material=self.add("materials", pbrMetallicRoughness={"baseColorTexture": {"index": texture}}))

    def image(self, side, height=None):
        Image.new("L", (side, height or side), 128).save(self.folder / f"{side}.png", compress_level=1)
        return self.add("images", uri=f"{side}.png")

    def save(self):
        (self.folder / "data.bin").write_bytes(self.data)
        self.json["buffers"] = [{"uri": "data.bin", "byteLength": len(self.data)}]
        (self.folder / "model.gltf").write_text(json.dumps(self.json))
        return self.folder / "model.gltf"


@pytest.fixture
def model(tmp_path):
    return Model(tmp_path)


def with_one_warning(path, words):
    with pytest.warns(GltfWarning, match=words) as caught:
        root = load_gltf(path)
    assert len(caught) == 1
    return root


def material(root):
    return root.get_component_in_children(MeshRenderer).material


def test_a_blender_export_with_lights():
    assert with_one_warning(shared("faults/files/blender_lights.glb"), "KHR_lights_punctual|lights").child_count == 6


@pytest.mark.parametrize("name", ["KHR_materials_clearcoat", "KHR_materials_iridescence", "KHR_texture_basisu"])
def test_a_required_extension_that_only_changes_the_look(model, name):
    model.part()
    model.json["extensionsRequired"] = [name]
    assert with_one_warning(model.save(), name).world_bounds().size == (1, 1, 1)


def test_specular_glossiness_gives_its_colour(model):
    name = "KHR_materials_pbrSpecularGlossiness"
    model.part(
        material=model.add("materials", extensions={name: {"diffuseFactor": [1, 0, 0, 1], "glossinessFactor": 0.5}})
    )
    model.json["extensionsRequired"] = [name]
    near((*material(load_gltf(model.save())).color, material(load_gltf(model.save())).shine), (1, 0, 0, 1, 0.5))


def test_a_weight_that_is_nan():
    mesh = (
        with_one_warning(shared("faults/files/nan_weight.gltf"), "weights").get_component_in_children(MeshRenderer).mesh
    )
    near(mesh.weights.sum(axis=1), [1] * len(mesh.weights))


def test_many_small_faults_are_mended_with_one_warning(model):
    model.textured(model.add("images", uri="lost.png"))
    model.part({"POSITION": model.corners, "NORMAL": model.accessor([[math.nan] * 3] * 3, "VEC3")})
    model.add(
        "nodes", camera=model.add("cameras", type="perspective", perspective={"yfov": 45, "znear": 0, "zfar": -1})
    )
    keys = {
        "input": model.accessor([0, 1, 1, 2], "SCALAR"),
        "output": model.accessor([[0, y, 0] for y in (0, 1, 5, 6)], "VEC3"),
    }
    model.add(
        "animations", name="A", samplers=[keys], channels=[{"sampler": 0, "target": {"node": 0, "path": "translation"}}]
    )
    root = with_one_warning(model.save(), "'lost.png' is missing.*normals.*yfov.*key times")
    camera, track = root.get_component_in_children(Camera), root.get_component(Animator).clips["A"].tracks[0]
    assert material(root).texture is None and camera.field_of_view == 45 and 0 < camera.near < camera.far
    near([track.sample(0.5).y, track.sample(1.5).y], (0.5, 5.5), 1e-6)


def test_webp():
    near(material(load_gltf(shared("faults/files/webp.gltf"))).texture.pixels[0, 0], (255, 0, 0, 255), 2)


@pytest.mark.parametrize("name", ["float32.wav", "pcm24_extensible.wav"])
def test_any_wav(name):
    data = shared(f"faults/files/{name}").read_bytes()
    bytes_a_second, length = (
        struct.unpack_from("<I", data, data.index(mark) + at)[0] for mark, at in ((b"fmt ", 16), (b"data", 4))
    )
    assert Sound(shared(f"faults/files/{name}")).duration == pytest.approx(length / bytes_a_second, abs=1e-3)


def test_alpha_cutoff_min_filter_and_min_version_are_as_specified(model):
    model.textured(model.image(2), magFilter=9729, minFilter=9728)
    model.json["materials"][0] |= {"alphaMode": "MASK", "alphaCutoff": 1.5}
    model.json["asset"] = {"version": "2.1"}
    save_gltf(load_gltf(model.save()), model.folder / "again.gltf")
    again = json.loads((model.folder / "again.gltf").read_text())
    assert again["materials"][0]["alphaCutoff"] == 1.5 and again["samplers"][0]["minFilter"] == 9728
    model.json["asset"]["minVersion"] = "2.1"
    with pytest.raises(GltfError, match="reader of glTF '2.1'"):
        load_gltf(model.save())


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("OBJ", b"# Blender\r\nmtllib a.mtl\r\nv 0 0 0\r\n"),
        ("FBX", b"Kaydara FBX Binary  \0"),
        ("FBX", b"; FBX 7.4.0 project file"),
        ("DAE", b'\xef\xbb\xbf<?xml version="1.0"?>\n<COLLADA>'),
        ("STL", b"solid cube\n"),
        ("STL", bytes(80) + struct.pack("<I", 1) + bytes(50)),
        ("Blender", b"BLENDER-v304"),
        ("Git LFS", b"version https://git-lfs.github.com/spec/v1"),
    ],
)
def test_another_format_is_named_as_such(tmp_path, kind, data):
    (tmp_path / "model.glb").write_bytes(data)
    with pytest.raises(GltfError, match=f"this is .*{kind}") as caught:
        load_gltf(tmp_path / "model.glb")
    assert "damaged" not in str(caught.value).rpartition("model.glb")[2]


def test_a_bad_image_names_its_file_and_format(model):
    with pytest.raises(GltfError, match="'x.tga', of format TGA"):
        load_gltf(shared("faults/files/tga.gltf"))
    data = io.BytesIO()
    Image.effect_noise((64, 64), 50).save(data, "PNG")
    (model.folder / "cut.png").write_bytes(data.getvalue()[:500])
    model.textured(model.add("images", uri="cut.png"))
    with pytest.raises(GltfError, match="'cut.png', of format PNG, is damaged"):
        load_gltf(model.save())


def many_vertices(model):
    points = np.random.default_rng(0).random((99_999, 3))
    return {"POSITION": model.accessor(points, "VEC3"), "NORMAL": model.accessor(points, "VEC3")}


def one_image_for_61_textures(model):
    image = model.image(4096)
    for number in range(61):
        model.textured(image, wrapS=(10497, 33071, 33648)[number % 3])


def one_accessor_for_1700_meshes(model):
    attributes = many_vertices(model)
    for number in range(1700):
        model.part(attributes, name=str(number))


def one_accessor_in_1700_slivers(model):
    attributes = many_vertices(model)
    for number in range(1700):
        model.part(attributes, indices=model.accessor(np.arange(30) + 30 * number, "SCALAR", "<u4"))


def one_accessor_as_1700_morph_targets(model):
    attributes = many_vertices(model)
    model.part(attributes, targets=[attributes] * 1700)


def one_accessor_as_1700_tracks(model):
    keys = {"input": model.accessor(np.arange(99_999), "SCALAR"), "output": many_vertices(model)["POSITION"]}
    channels = [{"sampler": 0, "target": {"node": model.add("nodes"), "path": "scale"}} for _ in range(1700)]
    model.add("animations", samplers=[keys], channels=channels)


def two_million_instances(model):
    model.part()
    instancing = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": many_vertices(model)["POSITION"]}}}
    model.json["nodes"] = [{"mesh": 0, "extensions": instancing}] * 21


def thirty_million_empty_vertices(model):
    model.part({"POSITION": model.add("accessors", count=29_999_997, type="VEC3", componentType=5126)})


def three_million_empty_vertices(model):
    model.part({"POSITION": model.add("accessors", count=2_999_997, type="VEC3", componentType=5126)})


def the_largest_image(model):
    model.textured(model.image(16384, 8192))


def too_large_an_image(model):
    model.textured(model.image(16384))


def seven_million_empty_objects(model):
    model.json["extras"] = [{}] * 7_000_000


MEASURE = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)
from engine import GltfError, load_gltf
try:
    load_gltf(sys.argv[1])
    print("loads")
except GltfError as error:
    print("refused" if "limit" in str(error) else error)
print(next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line) // 1024)
"""


@pytest.mark.parametrize(
    ("build", "outcome", "megabytes"),
    [
        (one_image_for_61_textures, "loads", 400),
        (one_accessor_for_1700_meshes, "loads", 200),
        (one_accessor_in_1700_slivers, "loads", 200),
        (one_accessor_as_1700_morph_targets, "refused", 200),
        (one_accessor_as_1700_tracks, "refused", 200),
        (two_million_instances, "refused", 200),
        (thirty_million_empty_vertices, "refused", 200),
        (three_million_empty_vertices, "loads", 3072),
        (the_largest_image, "loads", 3072),
        (too_large_an_image, "refused", 200),
        (seven_million_empty_objects, "refused", 200),
    ],
    ids=lambda each: getattr(each, "__name__", ""),
)
def test_a_costly_file_loads_within_the_stated_memory_or_is_refused_before_taking_it(model, build, outcome, megabytes):
    need(sys.platform == "linux", "measures memory through /proc")
    build(model)
    result = python("-c", MEASURE, model.save(), OPENBLAS_NUM_THREADS="1")
    assert result.stdout.splitlines()[:1] == [outcome] and int(result.stdout.split()[-1]) < megabytes, result.stderr


def test_a_sliver_keeps_the_right_vertices(model):
    one_accessor_in_1700_slivers(model)
    points = np.random.default_rng(0).random((99_999, 3))[30 * 7 : 30 * 8] * (-1, 1, 1)
    mesh = load_gltf(model.save()).children[7].renderer.mesh
    near(mesh.vertices[mesh.indices[:, ::-1].ravel()], points, 1e-6)


def test_a_locked_target_is_named_and_nothing_is_left_behind(tmp_path, monkeypatch):
    def as_on_windows(real):
        def refuse(path, *others, **options):
            if real.__name__ == "replace" or not path.stat().st_mode & 0o200:
                raise PermissionError(13, "Access is denied", str(path))
            return real(path, *others, **options)

        return refuse

    (tmp_path / "a.glb").write_bytes(b"old")
    (tmp_path / "a.glb").chmod(0o444)
    monkeypatch.setattr(os, "access", lambda *_, **__: True)  # as for root, so that the write is tried
    for name, stand_in in [(name, as_on_windows(getattr(Path, name))) for name in ("replace", "unlink")]:
        monkeypatch.setattr(Path, name, stand_in)
    with pytest.raises(PermissionError, match="a.glb.*open in another program") as caught:
        save_gltf(SceneNode(), tmp_path / "a.glb")
    assert ".tmp" not in str(caught.value) and os.listdir(tmp_path) == ["a.glb"]
