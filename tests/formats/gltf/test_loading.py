"""Files as users have them, and files that are broken."""

import base64
import copy
import json
import random
import tracemalloc
import warnings

import numpy as np
import pytest
from helpers import link, near, shared

from engine import Animator, GltfError, GltfWarning, asset_path, load_gltf

CORNERS, TIMES = [0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 2]
KEYS = [0] * 6 + [0, 1, 0] + [0] * 9  # for each key: in-tangent, value, out-tangent
DATA = np.array(CORNERS + TIMES + KEYS, "<f4").tobytes()


def triangle(uri=None):
    uri = uri or f"data:application/octet-stream;base64,{base64.b64encode(DATA).decode()}"
    return {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "animations": [
            {
                "samplers": [{"input": 1, "output": 2, "interpolation": "CUBICSPLINE"}],
                "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}],
            }
        ],
        "accessors": [
            {"bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": count, "type": kind}
            for offset, count, kind in ((0, 3, "VEC3"), (36, 2, "SCALAR"), (44, 6, "VEC3"))
        ],
        "bufferViews": [{"buffer": 0, "byteLength": len(DATA)}],
        "buffers": [{"uri": uri, "byteLength": len(DATA)}],
    }


def edited(document, path, value):
    holder = document
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return document


@pytest.fixture
def load(tmp_path):
    (tmp_path / "model").mkdir()

    def write_and_load(document, encoding="utf-8", **options):
        path = tmp_path / "model" / "My Model.GLTF"
        path.write_text(json.dumps(document, indent=1, ensure_ascii=False), encoding, newline="\r\n")
        return load_gltf(path, **options)

    return write_and_load


def test_cubic_tangents_are_per_second(load):
    model = load(triangle())
    model.get_component(Animator).sample("Clip 0", 0.5)
    near(model.children[0].position, (0, 0.28125, 0))


def test_x_is_negated_and_missing_normals_face_the_front(load):
    mesh = load(triangle()).children[0].renderer.mesh
    assert mesh.bounds.min == (-1, 0, 0)
    near(mesh.normals, [(0, 0, 1)] * 3)


def test_normalised_accessors(load):
    data = base64.b64encode(np.array([-32768, 0, 0, 32767, 0, 0, 0, 16384, 0], "<i2").tobytes().ljust(len(DATA), b"\0"))
    document = triangle(f"data:application/gltf-buffer;base64,{data.decode()}") | {"animations": []}
    document["accessors"][0] |= {"componentType": 5122, "normalized": True}
    assert load(document).world_bounds().size == (2, 16384 / 32767, 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "uri"),
    [
        ("my data.bin", "my%20data.bin"),
        ("my data.bin", "my data.bin"),
        ("50%20.bin", "50%20.bin"),
        ("sub/d\u00e9j\u00e0.bin", "sub\\d%C3%A9j%C3%A0.bin"),
        ("sub/\u2764.bin", "./sub/\u2764.bin"),
        ("Sub/DE\u0301.BIN", "sub/d\u00e9.bin"),
    ],
)
def test_files_as_users_have_them(load, tmp_path, encoding, name, uri):
    (tmp_path / "model" / name).parent.mkdir(exist_ok=True)
    (tmp_path / "model" / name).write_bytes(DATA)
    assert load(triangle(uri), encoding).world_bounds().size == (1, 1, 0)


@pytest.mark.parametrize("name", ["twin", "", "a/b"])
def test_clips_find_nodes_whatever_their_names(load, name):
    document = triangle() | {"scenes": [{"nodes": [1, 0, 2]}], "nodes": [{"name": name}] * 3}
    document["animations"] *= 2
    document["animations"][0]["name"] = "Same"
    model = load(document)
    animator = model.get_component(Animator)
    animator.sample(list(animator.clips)[1], 0.5)
    assert [(child.name, child.position.y > 0) for child in model.children] == [
        (name, False),
        (name, True),
        (name, False),
    ]


def test_an_ignored_extension_gets_one_warning(load):
    with pytest.warns(GltfWarning, match="KHR_materials_sheen") as caught:
        load(triangle() | {"extensionsUsed": ["KHR_materials_sheen", "KHR_materials_unlit", "KHR_materials_sheen"]})
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (["extensionsRequired"], ["EXT_meshopt_compression"], "requires 'EXT_meshopt_compression'"),
        (["asset", "version"], "1.0", "version '1.0'"),
        (["buffers", 0, "uri"], "absent.bin", "'absent.bin' is missing"),
        (["buffers", 0, "uri"], "http://model.invalid/a.bin", "never uses the network"),
        (["buffers", 0, "byteLength"], 999, "truncated"),
        (["buffers", 0, "byteLength"], 2**40, "limit"),
        (["nodes", 0, "mesh"], 7, "mesh index 7 is out of range"),
        (["nodes", 0, "mesh"], -1, r"nodes\[0\].mesh"),
        (["nodes", 0, "rotation"], [0, 0, 0, 0], "zero quaternion"),
        (["nodes"], [{"children": [1]}, {"children": [0]}], "cycle"),
        (["accessors", 0, "count"], 10**6, "past the end"),
        (["accessors", 0], {"componentType": 5126, "count": 10**8, "type": "VEC3"}, "limit"),
        (["accessors"], [{"componentType": 5126, "count": 10**6, "type": "VEC3"}] * 100, "limit"),
        (["accessors", 0, "count"], 10**12, "limit"),
    ],
)
def test_a_broken_file_says_why_before_taking_memory(load, path, value, words):
    tracemalloc.start()
    try:
        with pytest.raises(GltfError, match=f"My Model.GLTF.*{words}"):
            load(edited(triangle(), path, value))
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("linked", [False, True], ids=["by name", "by a link"])
def test_files_outside_the_folder_need_leave(load, tmp_path, linked):
    (tmp_path / "outside.bin").write_bytes(DATA)
    if linked:
        link(tmp_path / "model/link.bin", tmp_path / "outside.bin")
    for uri in ["link.bin"] if linked else ["../outside.bin", "%2E%2E\\outside.bin", str(tmp_path / "outside.bin")]:
        with pytest.raises(GltfError, match="outside the model's folder"):
            load(triangle(uri))
        assert load(triangle(uri), allow_outside=True).child_count == 1


def test_a_truncated_glb(tmp_path):
    whole = asset_path("robot.glb").read_bytes()
    for length in (0, 3, 15, 100, len(whole) - 1):
        (tmp_path / "cut.glb").write_bytes(whole[:length])
        with pytest.raises(GltfError, match="truncated"):
            load_gltf(tmp_path / "cut.glb")


def places(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in items:
        yield (*path, key)
        yield from places(item, (*path, key))


def loads(attempt):
    """Whether it loads; if it does, the model must also be usable. Any other error fails the test."""
    try:
        with warnings.catch_warnings(action="ignore", category=GltfWarning):
            model = attempt()
    except GltfError:
        return False
    animator = model.get_component(Animator)
    for name in animator.clips if animator else ():
        animator.sample(name, 0.4)
    return np.isfinite(model.world_bounds().size).all()


@pytest.mark.parametrize(
    "name", ["SimpleSkin", "SimpleMorph", "SimpleSparseAccessor", "Cameras", "AnimatedTriangle", "MeshPrimitiveModes"]
)
def test_mutated_json_raises_only_our_error(load, tmp_path, name):
    source = sorted(shared(f"gltf/{name}").rglob("*.gltf"))[0]
    for part in source.parent.glob("*.bin"):
        (tmp_path / "model" / part.name).write_bytes(part.read_bytes())
    original, dice = json.loads(source.read_text()), random.Random(name)
    junk = [None, -1, 0, 1, 2, 3, 5, 10**9, 10**30, 0.5, 1e30, "", "VEC4", "MAT4", 5121, [], [0], [0, 0], {}, True]
    spots = list(places(original))
    results = [
        loads(lambda: load(edited(copy.deepcopy(original), dice.choice(spots), dice.choice(junk)))) for _ in range(400)
    ]
    assert 0 < sum(results) < len(results)


def test_mutated_bytes_raise_only_our_error(tmp_path):
    dice, results = random.Random(0), []
    for source in sorted(shared("gltf").rglob("*.glb")):
        for _ in range(25):
            data = bytearray(source.read_bytes())
            for _ in range(dice.randint(1, 3)):
                data[dice.randrange(dice.choice([24, len(data), len(data)]))] = dice.randrange(256)
            (tmp_path / "mutant.glb").write_bytes(data)
            results.append(loads(lambda: load_gltf(tmp_path / "mutant.glb")))
    assert 0 < sum(results) < len(results)
