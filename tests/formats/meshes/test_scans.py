"""Map coordinates, filler colours and strong glows."""

import numpy as np
import pytest
from helpers import near
from model_files import renderers, triangles, validator_errors
from PIL import Image

from engine import capture, load_model, save_gltf
from engine.cli._viewer import stage
from engine.resources.color import linear

CORNERS = np.array([(0.01, 0.02, 0), (1.03, 0.04, 0), (0.05, 1.06, 0.1)])
ON_A_MAP = np.array([500_000, 4_500_000, 100])
PLY = "ply\nformat ascii 1.0\ncomment TextureFile a.png\nelement vertex 3\n{}element face 1\n"
PLY += "property list uchar int vertex_indices\nend_header\n{}3 0 1 2\n"


def rows(start, values, end=""):
    return "".join(f"{start}{' '.join(map(str, row))} {end}\n" for row in values)


def ply(names, body):
    return PLY.format("".join(f"property double {name}\n" for name in names.split()), body)


def files(suffix, corners):
    texts = {
        "obj": rows("v ", corners) + "o a\nf 1 2 3\ng b\nf 1 2 3\n",
        "ply": ply("x y z", rows("", corners)),
        "stl": f"solid\nfacet normal 0 0 1\nouter loop\n{rows('vertex ', corners)}endloop\nendfacet\nendsolid",
    }
    return {f"a.{suffix}": texts[suffix]}


@pytest.mark.parametrize("suffix", ["obj", "ply", "stl"])
def test_map_coordinates_keep_their_detail_through_gltf(load, tmp_path, suffix):
    home, far = (load(files(suffix, CORNERS + offset)) for offset in (0, ON_A_MAP))
    assert home.children[0].position == (0, 0, 0)
    save_gltf(far, tmp_path / "a.glb")
    for model in (far, load_model(tmp_path / "a.glb")):
        near(triangles(model) - ON_A_MAP, triangles(home), 1e-6)
    assert validator_errors(tmp_path / "a.glb") == {}


def test_view_shows_a_far_model_as_it_does_a_near_one(load, opengl):
    models = [load(files("ply", CORNERS + offset)) for offset in (0, ON_A_MAP)]
    home, far = (capture(stage(model, None, 1), (80, 80)).astype(int) for model in models)
    assert np.abs(home - far).mean() < 0.2 and models[1].local_position == (0, 0, 0)


@pytest.mark.parametrize(("color", "kept"), [("0.75 0.75 0.75", False), ("0.75 0.5 0.5", True)])
def test_one_grey_on_every_vertex_does_not_darken_a_texture(load, color, kept):
    others = {"a.png": Image.new("RGB", (2, 2), "red"), "a.mtl": "newmtl m\nmap_Kd a.png"}
    obj = {"a.obj": rows("v ", CORNERS, color) + "mtllib a.mtl\nusemtl m\nvt 0 0\nf 1/1 2/1 3/1"}
    scan = {"a.ply": ply("x y z s t red green blue", rows("", CORNERS, f"0 0 {color}"))}
    for model in (obj, scan):
        assert (renderers(load(model | others))[0].mesh.colors is not None) == kept
    assert renderers(load({"b.obj": rows("v ", CORNERS, color) + "f 1 2 3"}))[0].mesh.colors is not None


def test_a_strong_glow_keeps_its_hue(load):
    model = load({"a.obj": rows("v ", CORNERS) + "usemtl m\nf 1 2 3", "a.mtl": "# Blender\nnewmtl m\nKe 8 2 0"})
    near(linear(renderers(model)[0].material.emission)[:3], (1, 0.25, 0), 1e-6)
