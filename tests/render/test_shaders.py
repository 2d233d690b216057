"""The shaders keep to OpenGL 3.3 and WebGL 2, by Khronos's own compiler."""

import itertools
import random
import re
import shutil
import subprocess
from importlib.resources import files
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import need

from engine import DirectionalLight, Fog, Material, Mesh, PointLight, Scene, Sky, Skybox, SpotLight, Texture
from engine.render.lamps import Lighting
from engine.render.shader_source import BLOCKS, OPENGL, SAMPLERS, WEBGL, body, source
from engine.render.variants import DEPTH_ONLY, mesh_defines, scene_defines
from engine.resources.material import shading_key
from engine.resources.shading import Shading

IMAGE, SKYBOX = Texture(np.ones((4, 4, 3))), Skybox(np.ones((2, 4, 3)))
MAPS = ("texture", "emission_texture", "normal_texture", "metallic_roughness_texture", "occlusion_texture")
CHOICES = {
    **dict.fromkeys(MAPS, (None, IMAGE)),
    **dict.fromkeys(
        ("two_sided", "pbr", "colors", "tangents", "shadowed", "orthographic", "own_filter"), (False, True)
    ),
    "alpha_mode": ("opaque", "mask", "blend", "additive"),
    "emission": (None, "red"),
    "tiling": (1, 2),
    "topology": ("triangles", "lines", "points"),
    "joints": (0, 4, 8),
    "suns": (0, 1, 4),
    "lamps": ((0, 0), (8, 0), (0, 8), (8, 8), (9, 0), (9, 1)),
    "lamp_shadows": (False, True),
    "fog": (None, Fog()),
    "exposure": (1, 2),
    "background": ("black", Sky(), SKYBOX),
}


def mesh_variants(chosen):
    """The defines for drawing such a mesh, and its shadow, by the engine's own choice."""
    chosen = SimpleNamespace(**chosen)
    material = Material(
        **{key: getattr(chosen, key) for key in (*MAPS, "two_sided", "alpha_mode", "emission", "tiling")}
    )
    material.pbr = chosen.pbr
    parts = {"colors": np.ones((6, 4))} if chosen.colors else {}
    parts |= {"tangents": np.ones((6, 4))} if chosen.tangents else {}
    if chosen.joints:
        parts |= {"joints": np.zeros((6, chosen.joints), int), "weights": np.ones((6, chosen.joints))}
    shading = Shading.from_key(*shading_key(material))
    mesh = Mesh(np.random.default_rng(0).random((6, 3)), topology=chosen.topology, **parts)
    group = SimpleNamespace(mesh=mesh, shading=shading, bones=chosen.joints, is_pbr=chosen.pbr)
    lights = [DirectionalLight()] * chosen.suns + [PointLight(shadows=chosen.lamp_shadows)] * chosen.lamps[0]
    lights += [SpotLight()] * chosen.lamps[1]
    view = Lighting(lights, True).defines + ["SHADOWED"] * chosen.shadowed + ["ORTHOGRAPHIC"] * chosen.orthographic
    view += scene_defines(Scene(fog=chosen.fog, exposure=chosen.exposure, background=chosen.background))
    yield tuple(mesh_defines(group, shading, view, chosen.own_filter))
    yield tuple(mesh_defines(group, shading.for_shadows(), DEPTH_ONLY, chosen.own_filter))


def switches(name):
    lines = re.findall(r"^#(?:if|ifdef|ifndef|elif) (.*)", body(name), re.M)
    return sorted({word for line in lines for word in re.findall(r"[A-Z][A-Z_]+", line)} - {"VERTEX"})


@pytest.fixture(scope="module")
def variants():
    """Meshes have millions, so theirs are drawn at random until each two choices have met. The rest are all here."""
    dice, found = random.Random(0), set()
    values = [(key, index) for key, options in CHOICES.items() for index in range(len(options))]
    unmet = {(a, b) for a, b in itertools.combinations(values, 2) if a[0] != b[0]}
    picks = [{key: index % len(options) for key, options in CHOICES.items()} for index in (0, -1)]
    while unmet:
        pick = picks.pop() if picks else {key: dice.randrange(len(options)) for key, options in CHOICES.items()}
        if met := unmet & set(itertools.combinations(pick.items(), 2)):
            unmet -= met
            found |= {("mesh", each) for each in mesh_variants({key: CHOICES[key][i] for key, i in pick.items()})}
    assert {define.split()[0] for _, defines in found for define in defines} >= set(switches("mesh"))
    for name in ("effect", "line", "overlay", "post", "sky"):
        found |= {(name, each) for count in range(9) for each in itertools.combinations(switches(name), count)}
    shapes = {"POINTS", "QUADS", "RIBBON"}  # of which an effect is one
    return sorted(each for each in found if each[0] != "effect" or len(shapes & set(each[1])) == 1)


def validate(*arguments):
    need(shutil.which("glslangValidator"), "glslangValidator is not installed")
    return subprocess.run(["glslangValidator", *map(str, arguments)], capture_output=True, text=True, timeout=300)


def written(folder, number, variant, header):
    paths = [folder / f"{number}-{variant[0]}.{suffix}" for suffix in ("vert", "frag")]
    for path, stage in zip(paths, ("VERTEX", "FRAGMENT"), strict=True):
        path.write_text(source(variant[0], stage, variant[1], header))
    return paths


@pytest.mark.parametrize("header", [OPENGL, WEBGL], ids=["OpenGL 3.3", "WebGL 2"])
def test_every_variant_compiles(variants, header, tmp_path):
    result = validate(*(path for each in enumerate(variants) for path in written(tmp_path, *each, header)))
    assert (re.findall(r".*(?:ERROR|WARNING).*", result.stdout), result.returncode) == ([], 0)


def test_the_compiler_would_catch_what_only_a_later_opengl_has(tmp_path):
    (tmp_path / "a.frag").write_text(OPENGL + "out vec4 result; void main() { result = vec4(findLSB(2)); }")
    assert validate(tmp_path / "a.frag").returncode != 0


def test_no_shader_is_left_out_of_those_variants(variants):
    used = "".join(body(name) for name in {name for name, _ in variants})
    for path in (files("engine.render") / "shaders").iterdir():
        assert all(part in used for part in re.split(r'#include ".*"\n', path.read_text())), path.name


def test_the_largest_variants_are_within_what_both_guarantee(tmp_path):
    """Blocks of 16 KB, 12 of them; 16 textures; 16 attributes; 15 vectors passed on; 224 of other uniforms."""
    assert len(SAMPLERS) <= 16 and len(BLOCKS) <= 12
    most = {key: options[-1] for key, options in CHOICES.items()} | {"alpha_mode": "blend", "topology": "triangles"}
    for lamps in ({}, {"lamps": (8, 8), "lamp_shadows": False}):
        variant = ("mesh", next(mesh_variants(most | lamps)))
        report = validate("-l", "-q", *(paths := written(tmp_path, 0, variant, OPENGL))).stdout
        sizes = dict(re.findall(r"^(Frame|Lamps): .*?size (\d+)", report, re.M))
        assert sizes.keys() == set(BLOCKS) and max(map(int, sizes.values())) <= 16384
        text = validate("-E", paths[0]).stdout
        assert 8 <= max(map(int, re.findall(r"location\s*=\s*(\d+)", text))) < 16
        assert 5 <= len(re.findall(r"\bout\s+\w+\s+\w+\s*;", text)) <= 15
        loose = re.findall(r"^\w+: offset -1, type \w+, size (\d+), index -1", report, re.M)
        assert 0 < 4 * sum(map(int, loose)) <= 224
