"""STL and PLY, against trimesh's files and bytes packed here."""

import struct

import numpy as np
import pytest
from helpers import near
from model_files import UNFLIP, areas, only, renderers, triangles
from PIL import Image

from engine import ModelError

TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 2, 0)]
FACET = "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 2 0\nendloop\nendfacet\n"
XYZ = "property float x\nproperty float y\nproperty float z\n"
FACES = "property list uchar int vertex_indices\n"
SQUARE = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n"


def binary_stl(header=b"", count=1, words=(0,)):
    facets = b"".join(struct.pack("<12fH", 0, 0, 0, *np.ravel(TRIANGLE), word) for word in words)
    return header.ljust(80) + struct.pack("<I", count) + facets


def ply(header, body, form="ascii"):
    return f"ply\nformat {form} 1.0\n{header}end_header\n".encode() + (body.encode() if form == "ascii" else body)


def square(faces, more="", count=1):
    return ply(f"element vertex 4\n{XYZ}element face {count}\n{FACES}{more}", SQUARE + faces)


@pytest.mark.parametrize(
    ("name", "options"),
    [("stl", {}), ("stl_ascii", {}), ("ply", {}), ("ply", {"encoding": "ascii"}), ("obj", {})],
)
def test_what_trimesh_writes(load, name, options):
    ring = pytest.importorskip("trimesh").creation.torus(2, 0.5).apply_translation((1, 2, 3))
    model = load({f"ring.{name[:3].upper()}": ring.export(file_type=name, **options)})
    near(triangles(model), ring.triangles, 1e-6)
    mesh = only(model).mesh
    assert ((mesh.normals[mesh.indices] * UNFLIP * ring.face_normals[:, None]).sum(axis=2) > 0.98).all()


@pytest.mark.parametrize(
    "data",
    [
        f"solid a\n{FACET}endsolid a",
        f"\n  SOLID\n{FACET.upper()}END SOLID".replace("\n", "\r"),
        f"solid a\n{FACET}".replace("0 0 0\nouter", "-1.#IND nan 0\nouter"),
        f"solid a\n{FACET}endsolid\n\0\0",
        f"solid ü\n{FACET}endsolid".encode("utf-16"),
        f"solid a\n{FACET}endsolid".encode("utf-8-sig"),
        f"solid a\n{FACET}endsolid".replace("1 0 0", "1,0e+000 0,0 0"),
        " ".join(f"solid a\n{FACET}endsolid a".split()),
        binary_stl(b"solid part from SolidWorks"),
        binary_stl(b"{not JSON}"),
        binary_stl(bytes(80)),
    ],
)
def test_ways_to_write_an_stl(load, data):
    model = load({"a.stl": data})
    near(triangles(model), [TRIANGLE])
    near(only(model).mesh.normals, [(0, 0, 1)] * 3)


def test_each_solid_is_a_node(load):
    model = load({"a.stl": f"solid lid top\n{FACET}endsolid\nsolid\nendsolid\nsolid\n{FACET * 2}endsolid"})
    assert [(node.name, len(node.renderer.mesh.indices)) for node in model.children] == [("lid top", 1), ("a", 2)]


def test_a_binary_stl_that_miscounts(load):
    for count in (0, 7):
        assert len(triangles(load({"a.stl": binary_stl(b"solid", count)}, warns=f"declares {count} .* holds 1"))) == 1
    assert len(triangles(load({"a.stl": binary_stl(b"solid") + b"\r\n"}))) == 1


def test_stl_colours(load):
    def colors(header, words):
        mesh = only(load({"a.stl": binary_stl(header, 2, words)})).mesh
        return mesh.colors[mesh.indices[:, 0], :3]

    near(colors(b"VisCAM", (0x801F, 0)), [(0, 0, 1), (1, 1, 1)])
    near(colors(b"COLOR=\0\xff\0\xff", (0x001F, 0x8000)), [(1, 0, 0), (0, 1, 0)])


@pytest.mark.parametrize("newline", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize(("form", "order"), [("binary_little_endian", "<"), ("binary_big_endian", ">")])
def test_binary_ply_with_mixed_faces_and_a_body_that_starts_like_a_newline(load, form, order, newline):
    header = "element camera 1\nproperty uchar id\nelement vertex 4\nproperty short junk\n"
    header += f"{XYZ.replace('float', 'double')}element face 2\nproperty uchar flags\n"
    header += "property list ushort uint vertex_index\nproperty float quality\n"
    points = np.loadtxt(SQUARE.splitlines())
    body = b"\n" + b"".join(struct.pack(f"{order}h3d", 7, *point) for point in points)
    body += struct.pack(f"{order}BH3If", 1, 3, 0, 1, 2, 9) + struct.pack(f"{order}BH4If", 1, 4, 3, 2, 1, 0, 9)
    model = load({"a.ply": ply(header, b"", form).replace(b"\n", newline) + body})
    near(triangles(model), points[[(0, 1, 2), (3, 2, 1), (3, 1, 0)]])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_text_ply_however_it_was_saved(load, encoding):
    text = (
        square("\n4\t0 1 2 3 \n\n")
        .decode()
        .replace("element face", "comment Café C:\\scans\\\nobj_info 1\nelement face")
    )
    near(areas(triangles(load({"a.ply": text.replace("\n", "\r\n").encode(encoding)}))).sum(axis=0), (0, 0, 1))


@pytest.mark.parametrize(
    ("kind", "row"), [("uchar", "255 128 0 0"), ("float", "1 0.50196 0 1"), ("ushort", "65535 32896 0 65535")]
)
def test_a_coloured_cloud(load, kind, row):
    colors = "".join(f"property {kind} {name}\n" for name in ("red", "green", "blue", "alpha"))
    data = ply(f"element vertex 2\n{XYZ}{colors}element face 0\n{FACES}", f"1 2 3 {row}\nnan nan nan {row}\n")
    renderer = only(load({"a.ply": data}, warns="line 15: points that are NaN"))
    assert renderer.mesh.topology == "points" and not renderer.material.blends
    near([*renderer.mesh.vertices[0], *renderer.mesh.colors[0]], (-1, 2, 3, 1, 0.21586, 0, 1), 1e-5)


def test_colours_and_textures_by_face(load):
    more = "property list uchar float texcoord\nproperty int texnumber\n"
    more += "property uchar red\nproperty uchar green\nproperty uchar blue\n"
    more += "comment TextureFile red one.png\ncomment TextureFile blue.png\n"
    data = square("3 0 1 2 6 0 0 1 0 1 1 0 255 0 0\n3 0 2 3 6 .5 .5 1 1 0 1 1 0 255 0\n", more, 2)
    images = {"red one.png": Image.new("RGB", (1, 1), "red"), "blue.png": Image.new("RGB", (1, 1), "blue")}
    first, second = renderers(load({"a.ply": data, **images}))
    assert [each.material.texture.pixels[0, 0, :3].tolist() for each in (first, second)] == [[255, 0, 0], [0, 0, 255]]
    near(second.mesh.uvs[second.mesh.indices[0, ::-1]], [(0.5, 0.5), (1, 1), (0, 1)])
    near([first.mesh.colors[0], second.mesh.colors[0]], [(1, 0, 0, 1), (0, 1, 0, 1)])


def test_normals_and_uvs_by_vertex(load):
    more = "".join(f"property float {name}\n" for name in ("nx", "ny", "nz", "s", "t"))
    rows = "".join(f"{x} {y} {z} 0.6 0 0.8 {x} {y}\n" for x, y, z in TRIANGLE)
    mesh = only(load({"a.ply": ply(f"element vertex 3\n{XYZ}{more}element face 1\n{FACES}", rows + "3 0 1 2")})).mesh
    near(mesh.normals, [(-0.6, 0, 0.8)] * 3)
    near(mesh.uvs, mesh.vertices[:, :2] * (-1, 1))


def test_strips_and_edges(load):
    header = f"element vertex 4\n{XYZ}element tristrips 1\nproperty list int int vertex_indices\n"
    header += "element edge 1\nproperty int vertex1\nproperty int vertex2\n"
    model = load({"a.ply": ply(header, SQUARE + "8 0 1 3 2 -1 0 1 2\n0 2\n")})
    near(areas(triangles(model)), [(0, 0, 0.5)] * 3)
    near(renderers(model)[1].mesh.vertices, [(0, 0, 0), (-1, 1, 0)])


def test_a_list_left_behind_in_the_header(load):
    assert (
        len(only(load({"a.ply": ply(f"element vertex 4\n{XYZ}{FACES}", SQUARE)}, warns="not there")).mesh.indices) == 4
    )


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.stl", "solid\n" + FACET.replace("vertex 1 0 0\n", ""), "line 5: a facet needs 3 vertices, not 2"),
        ("a.stl", "solid\n" + FACET.replace("1 0 0", "1 0"), "line 5: a vertex needs 3 numbers"),
        ("a.stl", "solid\n" + FACET.replace("vertex 1", "vortex 1"), "line 5: 'vortex' is not an STL keyword"),
        ("a.stl", "solid\n" + FACET[:-18], "line 6: the file is truncated"),
        ("a.stl", "solid\nendsolid", "no STL geometry"),
        ("a.stl", binary_stl(b"solid", 2, (0, 0))[:-9], "truncated .* 1 of its 2 triangles"),
        ("a.stl", binary_stl()[:96] + b"\xff" * 38, "triangle 1: a position is NaN"),
        ("a.ply", square("3 0 1 4"), "line 14: vertex index 4 is out of range: the file has 4"),
        ("a.ply", square("3 0 1 1.5"), "line 14: vertex index 1.5"),
        ("a.ply", square("3 0 1 2").replace(b"1 1 0", b"1 1"), "line 12: its numbers do not fit"),
        ("a.ply", square("3 0 1 2").replace(b"1 1 0", b"1 1 0 0"), "line 12: its numbers do not fit"),
        ("a.ply", square("3 0 1 2").replace(b"1 1 0", b"1 one 0"), "line 12: 'one' is not a number"),
        ("a.ply", square("3 0 1 2", count=2), "line 14: the file is truncated .* 1 of its 2 rows of 'face'"),
        ("a.ply", square("3 0 1 2").replace(b"float y", b"real y"), "line 5: the type"),
        ("a.ply", square("3 0 1 2").replace(b"vertex 4", b"vertex -4"), "line 3"),
        ("a.ply", square("3 0 1 2").replace(b"float y", b"float w"), "x, y and z"),
        ("a.ply", square("")[:40], "line 4|no end_header"),
        ("a.ply", ply(f"element vertex 9999999\n{XYZ}", bytes(30), "binary_big_endian"), "2 of its 9,999,999 rows"),
        ("a.ply", ply(f"element vertex {10**15}\n{XYZ}", ""), "past the limit"),
    ],
)
def test_a_bad_file_names_its_place(load, name, data, words):
    with pytest.raises(ModelError, match=f"{name}': .*({words})"):
        load({name: data})
