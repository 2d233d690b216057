"""OBJ and MTL as exporters really write them."""

import math

import numpy as np
import pytest
from helpers import link, near, shared
from hypothesis import given
from hypothesis import strategies as st
from model_files import UNFLIP, areas, only, renderers, triangles, volume
from PIL import Image
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from engine import ModelError, capture, load_model
from engine.cli._viewer import stage
from engine.formats.meshes._polygons import triangulate

POINTS = "v 0 0 0\nv 1 0 0\nv 0 2 0\n"
TRIANGLE = [[(0, 0, 0), (1, 0, 0), (0, 2, 0)]]
MAPPED = f"mtllib a.mtl\n{POINTS}vt 0 0\nvt 1 0\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3\n"
CUBE = "".join(f"v {x} {y} {z}\n" for x in (0, 1) for y in (0, 1) for z in (0, 1))
CUBE_FACES = "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n"
RED = Image.new("RGB", (2, 2), "red")


def test_the_barrel_matches_its_authors_gltf(opengl):
    obj, glb = (load_model(shared(f"models/obj/barrel_small.{suffix}")) for suffix in ("obj", "glb"))
    ours, theirs = (
        np.hstack([each.world_vertices(), each.mesh.uvs, each.mesh.normals / 100]) for each in map(only, (obj, glb))
    )
    assert max(KDTree(a).query(b)[0].max() for a, b in ((ours, theirs), (theirs, ours))) < 1e-4
    assert volume(triangles(obj)) == pytest.approx(volume(triangles(glb)), rel=1e-4)
    pictures = [capture(stage(model, None, 1), (200, 200)).astype(int) for model in (obj, glb)]
    assert np.abs(pictures[0] - pictures[1]).mean() < 0.5


@pytest.mark.parametrize(
    "text",
    [
        POINTS + "f 1 2 3",
        POINTS + "f -3 -2 -1\nv 9 9 9\n",
        "f 1 2 3\n" + POINTS,
        POINTS + "vt 0\nvn 0 0 1\nf 1/1/1 2//1 3/1 # mixed forms\n",
        POINTS + "f 1/ 2// 3/0/0\n",
        POINTS + "f 1 \\\n  2 \\\n3\n",
        "# C:\\models\\\n" + POINTS + "f 1 2 3\n\x1a",
        "  v\t0\t0  0 1\n\nV +1. .0 -0e-005 # corner\nv 0 2E0 0\nvp 1\ng\ns\nF +1 2 3\0\0",
        "v 0,0 0,0 0,0\nv 1,000 0,0 0,0\nv 0, 2.0, 0\nf 1 2 3\n",
        POINTS + "vn -1.#IND00 1.#QNAN nan\nvn 0 0 0\nf 1//1 2//2 3//1\n",
        POINTS + "usemtl None\nf 1 2 3\n",
    ],
)
def test_ways_to_write_one_triangle(load, text):
    model = load({"a.obj": text})
    near(triangles(model), TRIANGLE)
    near(only(model).mesh.normals, [(0, 0, 1)] * 3)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_however_an_editor_saved_it(load, encoding, newline):
    files = {"a.obj": "o Tür\n" + MAPPED, "a.mtl": "# Blender\nnewmtl m\nKd 0.214041 0 1\nmap_Kd é.png\n"}
    files = {name: text.replace("\n", newline).encode(encoding) for name, text in files.items()}
    renderer = only(load(files | {"é.png": RED}))
    assert renderer.node.name == "Tür" and renderer.material.texture is not None
    near(renderer.material.color, (0.5, 0, 1, 1), 1e-5)


def test_a_legacy_code_page(load):
    files = {"a.obj": ("o Tür\n" + MAPPED).encode("cp1252"), "a.mtl": "newmtl m\nmap_Kd дуб.png".encode("cp1251")}
    renderer = only(load(files | {"дуб.png": RED}, warns="Windows-1252"))
    assert renderer.node.name == "Tür" and renderer.material.texture is not None


def test_negative_indices_count_back_from_their_own_line(load):
    text = "".join(f"v 0 0 {z}\nv 1 0 {z}\nv 0 2 {z}\nvt {z} 0\nf -3/-1 -2/-1 -1/-1\n" for z in range(20_000))
    model = load({"a.obj": text})
    mesh = only(model).mesh
    near(triangles(model), np.array(TRIANGLE) + np.arange(20_000)[:, None, None] * (0, 0, 1))
    near(mesh.uvs[:, 0], mesh.vertices[:, 2])


def test_objects_groups_and_materials(load):
    parts = ("", "o Car\ng body\nusemtl Material #1", "usemtl Material #2", "g wheel", "g body", "o Sign\ng Sign_Mesh")
    text = POINTS + "".join(f"{part}\nf 1 2 3\n" for part in parts) + "o Empty\nmtllib one.mtl two.mtl\n"
    materials = {"one.mtl": "newmtl Material #1\nKd 1 0 0", "two.mtl": "newmtl Material #2\nKd 0.5"}
    model = load({"a.obj": text, **materials})
    assert [(node.name, node.parent.name) for node in model.walk() if node is not model] == [
        *(("a", "a"), ("Car", "a"), ("body", "Car"), ("wheel", "Car"), ("Sign", "a"))
    ]
    body = [(len(each.mesh.indices), each.material.color[:3]) for each in renderers(model.find("Car/body"))]
    assert body == [(1, (1, 0, 0)), (2, (0.5, 0.5, 0.5))]
    assert model.find("Sign").renderer.material is model.find("Car/wheel").renderer.material


@pytest.mark.parametrize(("smoothing", "vertices"), [("", 24), ("s off\n", 24), ("s 1\n", 8)])
def test_a_cube_without_normals(load, smoothing, vertices):
    model = load({"a.obj": CUBE + smoothing + CUBE_FACES})
    mesh = only(model).mesh
    assert len(mesh.vertices) == vertices and volume(triangles(model)) == pytest.approx(1)
    outward = ((mesh.vertices - mesh.bounds.center) * mesh.normals).sum(axis=1)
    near(outward, [0.5 if vertices == 24 else math.sqrt(0.75)] * vertices)


def test_a_scan_without_normals_is_smooth(load):
    ball = pytest.importorskip("trimesh").creation.icosphere(2)
    mesh = only(load({"a.obj": ball.export(file_type="obj", include_normals=False)})).mesh
    assert len(mesh.vertices) == len(ball.vertices)
    near(mesh.normals, mesh.vertices, 0.03)


def test_a_cap_does_not_tilt_the_smooth_side_of_a_cylinder(load):
    can = pytest.importorskip("trimesh").creation.cylinder(1, 4)
    mesh = only(load({"a.obj": can.export(file_type="obj", include_normals=False)})).mesh
    assert set(np.abs(mesh.normals[:, 2]).round(6)) == {0, 1}


def covers(outline, turn=None):
    """The triangles all face one way and add up to the area by the shoelace formula, so none overlaps or is outside."""
    x, y = np.transpose(outline)
    turn = turn or Rotation.identity()
    points = turn.apply(np.column_stack([x, y, 0 * x]))
    corners, _, _ = triangulate(points, np.arange(len(x)), np.array([len(x)]))
    signed = areas(points[corners]) @ turn.apply((0, 0, 1))
    area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    return len(signed) == len(x) - 2 and np.abs(signed).sum() == pytest.approx(abs(area))


@given(st.lists(st.integers(1, 9), min_size=4, max_size=40), st.integers(0, 999))
def test_any_star_is_covered_exactly(radii, seed):
    angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    assert covers(np.column_stack([np.cos(angles), np.sin(angles)]) * np.c_[radii], Rotation.random(random_state=seed))


@given(st.lists(st.integers(1, 4), min_size=2, max_size=12), st.integers(0, 30), st.booleans())
def test_any_skyline_is_covered_exactly(heights, start, backward):
    outline = [(len(heights), 0), (0, 0), *((x + side, y) for x, y in enumerate(heights) for side in (0, 1))]
    assert covers(np.roll(outline[:: -1 if backward else 1], start, axis=0))


@pytest.mark.parametrize("start", range(10))
def test_a_hole_joined_to_its_outline_by_a_slit(start):
    frame = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0), (1, 1), (1, 3), (3, 3), (3, 1), (1, 1)]
    assert covers(np.roll(frame, start, axis=0))


def test_lines_points_and_vertex_colours(load):
    lines, points = (each.mesh for each in renderers(load({"a.obj": POINTS + "l 1 2 3\nl 3 1\np 2 3\n"})))
    near(lines.vertices[lines.indices] * UNFLIP, np.array(TRIANGLE[0])[[(0, 1), (1, 2), (2, 0)]])
    assert (lines.topology, points.topology, len(points.indices)) == ("lines", "points", 2)
    for full, half in ((1, 0.5), (255, 127.5)):
        cloud = only(load({"a.obj": f"v 0 0 0 {full} {half} 0\nv 1 0 0\n"})).mesh
        near(cloud.colors, [(1, 0.214041, 0, 1), (1, 1, 1, 1)], 1e-6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (POINTS + "\nf 1 2 4", "line 5: vertex index 4 is out of range: the file has 3"),
        (POINTS + "f 0 1 2", "line 4: vertex index 0 .* counted from 1"),
        (POINTS + "f 1 2 -4\nv 1 1 1", "line 4: vertex index -4 is out of range: 3 come before it"),
        (POINTS + "vt 0 0\nf 1/1 2/1 3/2", "line 5: texture coordinate index 2"),
        (POINTS + "l 1 7", "line 4: vertex index 7"),
        (POINTS + "f 1 2 3.5", "line 4: '3.5' is not a corner"),
        (POINTS + "f 1 2 " + "9" * 30, "line 4: '9+' is not a corner"),
        (POINTS + "v 1 2", "line 4: a vertex needs 3 numbers, not 2"),
        (POINTS + "v", "line 4: a vertex needs 3 numbers, not 0"),
        (POINTS + "v 1 two 3", "line 4: 'two' is not a number"),
        (POINTS + "v 1 nan 3", "line 4: a position is NaN"),
        (POINTS + "v 1 1e39 3", "line 4: a position is NaN, infinite or too large"),
        ("", "no OBJ geometry"),
        (b"\x64\x86\x07\x00 compiled code", "no OBJ geometry"),
    ],
)
def test_a_bad_file_names_its_line(load, text, words):
    with pytest.raises(ModelError, match=f"a.obj': .*{words}"):
        load({"a.obj": text})


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("mtllib lost.mtl\nusemtl m", "line 5: the material file 'lost.mtl' is missing$"),
        ("usemtl m\nf 1 2 3", "the material 'm' is in no MTL file"),
        ("f 1 2", "line 5: 'f' with fewer than 3 corners"),
        ("f 1/1 2/2 3/3", "line 5: faces refer to texture coordinates, but the file has none"),
        ("cstype bspline", "line 5: curves"),
        ("call other.obj", "line 5: 'call' is not an OBJ statement"),
        ("vt nan 0", "line 5: texture coordinates that are NaN"),
    ],
)
def test_small_faults_are_a_warning(load, rest, words):
    near(triangles(load({"a.obj": f"{POINTS}f 1 2 3\n{rest}"}, warns=words))[:1], TRIANGLE)


def material(load, statements, files=None, **options):
    files = {"a.obj": MAPPED, "a.mtl": f"newmtl m\n{statements}"} | (files or {})
    return only(load(files, **options)).material


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("wood grain.png", "wood grain.png"),
        ('"wood.png"', "wood.png"),
        ("wood.png # oak", "wood.png"),
        ("wood #2.png", "wood #2.png"),
        ("wood%20grain.png", "wood grain.png"),
        (".\\Maps\\\\WOOD.PNG", "maps/wood.png"),
        ("C:\\Users\\me\\Desktop\\wood.tga", "wood.tga"),
        ("/home/me/project/maps/wood.bmp", "maps/wood.bmp"),
        ("../wood.png", "Textures/wood.png"),
        ("-bm 0.5 -blendu on -mm 0 1 -s 1 1 2.png", "2.png"),
        ("wood.png -bm 1.5", "wood.png"),
    ],
)
def test_a_texture_is_found(load, written, name):
    assert material(load, f"MAP_KD {written}", {name: RED}).texture.pixels[0, 0].tolist() == [255, 0, 0, 255]


def test_textures_lie_beside_their_mtl_and_a_renamed_pair_is_matched(load):
    files = {"b.obj": MAPPED.replace("a.mtl", "my looks/a b.mtl"), "my looks/a b.mtl": "newmtl m\nmap_Kd t.png"}
    assert only(load(files | {"my looks/t.png": RED})).material.texture is not None
    renamed = load({"c.obj": MAPPED, "c.mtl": "newmtl m\nKd 0 1 0"}, warns="'c.mtl' is used instead")
    assert only(renamed).material.color == (0, 1, 0, 1)


@pytest.mark.parametrize(
    ("statements", "color"),
    [
        ("Kd 0 0 0\nmap_Kd t.png", (1, 1, 1, 1)),
        ("Kd 0.64 0.64 0.64\nmap_Kd t.png", (1, 1, 1, 1)),
        ("Kd 1 0.5 0\nmap_Kd t.png", (1, 0.5, 0, 1)),
        ("Kd 255 51 0\nd 0.25\nTr 0.25", (1, 0.2, 0, 0.25)),
        ("Kd 0,5 0,5 1 # blue\nTr 0.25", (0.5, 0.5, 1, 0.75)),
    ],
)
def test_colours(load, statements, color):
    near(material(load, statements, {"t.png": RED}).color, color)


def test_maps_and_their_options(load):
    files = {"t.png": RED, "mask.png": Image.new("L", (8, 8), 100)}
    statements = "map_Kd -s 2 3 1 -o 0.5 -clamp on t.png\nmap_d mask.png\nKe 0 0 0\nmap_Ke t.png\nNs 250"
    made = material(load, statements, files)
    assert (made.tiling, made.offset, made.texture.wrap, made.shine) == ((2, 3), (0.5, 0), ("clamp", "clamp"), 0.5)
    assert made.blends and made.texture.pixels[0, 0].tolist() == [255, 0, 0, 100]
    assert made.emission is None and made.emission_texture is not None
    assert material(load, "Ke 1 0 0").emission == (1, 0, 0, 1)


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        ("Kd 0 0 0\nmap_Kd lost.png", "'a.mtl', line 3: the texture 'lost.png' is missing"),
        ("map_Kd a.obj", "line 2: the texture 'a.obj' cannot be read"),
        ("map_Kd " + "x" * 999, "is missing"),
        ("Tr 1", "line 2: a material that would be invisible"),
        ("Kd spectral sun.rfl", "line 2: Kd 'spectral sun.rfl' is not understood"),
    ],
)
def test_a_faulty_material_is_plain(load, statements, words):
    made = material(load, statements, warns=words)
    assert made.color == (1, 1, 1, 1) and made.texture is None


@pytest.mark.parametrize("linked", [False, True], ids=["by name", "by a link"])
def test_nothing_outside_the_folder_is_read_without_leave(load, tmp_path, linked):
    RED.save(tmp_path / "out.png")
    (tmp_path / "out.mtl").write_text("newmtl m\nKd 0 0 1")
    (tmp_path / "model").mkdir()
    if linked:
        link(tmp_path / "model/link.png", tmp_path / "out.png")
    for name in ["link.png"] if linked else ["../out.png", "..\\out.png", "%2e%2e/out.png", tmp_path / "out.png"]:
        assert material(load, f"map_Kd {name}", warns="outside the model's folder; pass allow_outside").texture is None
        assert material(load, f"map_Kd {name}", allow_outside=True).texture is not None
    files = {"b.obj": MAPPED.replace("a.mtl", "../out.mtl")}
    assert only(load(files, warns="outside")).material.color == (1, 1, 1, 1)
    assert only(load(files, allow_outside=True)).material.color == (0, 0, 1, 1)
