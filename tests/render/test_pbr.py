"""Physically based materials, beside glTF's formula and Khronos's test models."""

import numpy as np
import pytest
from helpers import near, shared
from PIL import Image
from stages import apart, at, card, dark, flat_camera, grid, levels, light_of, unit

from engine import (
    DirectionalLight,
    Fog,
    Material,
    Mesh,
    MeshRenderer,
    PointLight,
    Quaternion,
    SceneNode,
    SkinnedMeshRenderer,
    Sky,
    Skybox,
    Texture,
    capture,
    load_gltf,
    primitives,
)

pytestmark = [pytest.mark.usefixtures("opengl"), pytest.mark.filterwarnings("error")]


def gltf_brdf(base, metallic, roughness, n, v, to_light):
    """Appendix B of the glTF 2.0 specification, times the cosine."""
    h, a2 = unit(v + to_light), roughness**4
    nl, nv, nh, vh = (np.sum(a * b, axis=-1, keepdims=True) for a, b in ((n, to_light), (n, v), (n, h), (v, h)))
    distribution = a2 * (nh > 0) / (np.pi * (nh**2 * (a2 - 1) + 1) ** 2)
    visibility = 0.5 / (abs(nv) * np.sqrt(a2 + (1 - a2) * nl**2) + abs(nl) * np.sqrt(a2 + (1 - a2) * nv**2))
    specular, grazing = distribution * visibility, (1 - abs(vh)) ** 5
    fresnel = 0.04 + 0.96 * grazing
    dielectric = (1 - fresnel) * base / np.pi + fresnel * specular
    metal = specular * (base + (1 - base) * grazing)
    return ((1 - metallic) * dielectric + metallic * metal) * np.maximum(nl, 0)


def shot(scene, pixels=64):
    return capture(scene, (pixels, pixels), samples=0, shadows=False)


def lit_from(way, half=0.5, **options):
    scene = dark(**options)
    scene.add(flat_camera(half))
    if way is not None:
        scene.add(DirectionalLight(rotation=Quaternion.look_rotation(-np.array(way, float))))
    return scene


@pytest.mark.parametrize("light", ["sun", "lamp"])
@pytest.mark.parametrize("metallic", [0, 0.5, 1])
@pytest.mark.parametrize("roughness", [0.15, 0.4, 0.7, 1])
def test_a_sphere_under_one_light_is_as_gltfs_formula_says(light, metallic, roughness):
    color, way = (0.9, 0.6, 0.3), np.array((-2.0, 1.5, -2))
    scene = lit_from(way if light == "sun" else None)
    scene.add(SceneNode.sphere(material=Material(color, metallic=metallic, roughness=roughness)))
    x, y = grid(128, 1)
    inside = x**2 + y**2 < 0.96
    n = np.column_stack([x[inside], y[inside], -np.sqrt(1 - x[inside] ** 2 - y[inside] ** 2)])
    strength = np.pi
    if light == "lamp":
        scene.add(PointLight(position=way, range=12, intensity=2))
        way = way - n / 2
        strength = 2 * np.pi * (1 - np.linalg.norm(way, axis=1, keepdims=True) / 12) ** 2
    expected = strength * gltf_brdf(light_of(color), metallic, roughness, n, np.array((0, 0, -1.0)), unit(way))
    assert apart(shot(scene, 128)[inside], levels(expected)).mean() < 1


def test_maps_give_what_the_same_factors_give_and_are_not_read_as_srgb():
    def picture(**settings):
        scene = lit_from((-1, 1, -1), ambient=(0.5, 0.5, 0.5))
        scene.add(SceneNode.sphere(material=Material("orange", **settings)))
        return shot(scene)

    packed = np.array([[(0, 102, 153)]], np.uint8)
    assert apart(picture(metallic_roughness_texture=packed), picture(roughness=0.4, metallic=0.6)).max() <= 1
    halved = picture(metallic_roughness_texture=packed, roughness=0.5, metallic=0.5)
    assert apart(halved, picture(roughness=0.2, metallic=0.3)).max() <= 1


def test_occlusion_dims_the_surroundings_and_not_the_lights():
    def middle(way, ambient, **settings):
        scene = lit_from(way, ambient=ambient)
        scene.add(SceneNode.quad(material=Material(roughness=1, **settings)))
        return light_of(shot(scene)[32, 32, 0] / 255)

    shut = {"occlusion_texture": np.array([[(102, 255, 255)]], np.uint8)}
    near(middle(None, "white", **shut) / middle(None, "white"), 0.4, 0.01)
    near(middle(None, "white", **shut, occlusion_strength=0.5) / middle(None, "white"), 0.7, 0.01)
    assert middle((0, 1, -1), "black", **shut) == middle((0, 1, -1), "black") > 0.5


# Normal maps

TILT = unit(np.array((0.5, 0.3, 0.8)))  # right, up the image, and out
TILTED = Texture(np.array([[(TILT + 1) / 2]]))


@pytest.mark.parametrize("kind", ["plain", "tangents", "skinned", "skinned with tangents"])
@pytest.mark.parametrize("scale", [(1, 1, 1), (-1, 1, 1), (1, -1, 1), (-1, -1, -1), (1, 1, -1)])
@pytest.mark.parametrize("turn", [(0, 0, 0), (20, 30, 70), (0, 160, 0)])
def test_a_mapped_normal_shades_as_the_same_modelled_normal_turned_mirrored_and_from_behind(kind, scale, turn):
    quad = primitives.quad()

    def picture(normal, **settings):
        parts = {"vertices": quad.vertices, "indices": quad.indices, "uvs": quad.uvs, "normals": [normal] * 4}
        parts |= {"tangents": [(1, 0, 0, -1)] * 4} if "tangents" in kind else {}
        material, scene = Material(roughness=0.6, two_sided=True, **settings), lit_from((-1, 2, -3))
        node = scene.add(SceneNode(rotation=turn, scale=scale))
        if "skinned" in kind:
            mesh = Mesh(**parts, joints=np.zeros((4, 4), int), weights=[(1, 0, 0, 0)] * 4)
            scene.add(SceneNode()).add_component(SkinnedMeshRenderer(mesh, [node], [np.identity(4)], material=material))
        else:
            node.add_component(MeshRenderer(Mesh(**parts), material))
        return shot(scene)[32, 32]

    modelled = picture(TILT * (1, 1, -1))
    assert apart(picture((0, 0, -1), normal_texture=TILTED), modelled).max() <= 2
    assert apart(picture((0, 0, -1), normal_texture=TILTED, normal_scale=0), modelled).max() > 2


def test_a_normal_map_on_uvs_that_are_all_one_point_makes_no_black_or_blinding_pixels():
    quad, pictures = primitives.quad(), []
    for settings in ({"normal_texture": TILTED}, {}):
        scene = lit_from((0, 1, -1), 1, bloom=1)
        mesh = Mesh(quad.vertices, quad.indices, uvs=np.zeros((4, 2)))
        scene.add(SceneNode.from_mesh(mesh, material=Material("gray", roughness=1, **settings)))
        pictures.append(shot(scene))
    assert apart(*pictures).max() <= 1 and pictures[0].any()


# The x of each column of modelled bumps, and of the mapped ones that should match it.
BUMPS = {
    "NormalTangentTest": {0.96: [0.64], 0.16: [-0.16], -0.64: [-0.96]},
    "NormalTangentMirrorTest": {1.275: [0.955, 0.629, 0.291], -0.3: [-0.62, -0.941, -1.264]},
}


def worst_bump(name, scale=(1, 1, 1), turn=0, pbr=True):
    """The greatest mean difference between a mapped bump and its modelled twin."""
    scene = lit_from((-1, 2, -2), 1.5, background=Sky(), ambient=(0.4, 0.4, 0.4))
    model = scene.add(load_gltf(shared(f"models/pbr/{name}.glb"), pbr=pbr))
    model.local_scale, model.local_rotation = scale, Quaternion.euler(0, turn, 0)
    picture = Image.fromarray(capture(scene, (750, 750), shadows=False))

    def bump(x, y):
        across, up, _ = scene.camera.world_to_screen_point(model.transform_point((x, y, 0)))
        box = (across - 16, 750 - up - 16, across + 16, 750 - up + 16)
        return picture.transform((32, 32), Image.Transform.EXTENT, box, Image.Resampling.BILINEAR)

    pairs = [(modelled, mapped) for modelled, others in BUMPS[name].items() for mapped in others]
    return max(apart(bump(a, y), bump(b, y)).mean() for a, b in pairs for y in (-0.8, -0.4, 0, 0.4, 0.8))


@pytest.mark.parametrize("name", BUMPS)
@pytest.mark.parametrize("scale, turn", [((1, 1, 1), 180), ((1, 1, 1), 0), ((-1, 1, 1), 180), ((-1, -1, -1), 0)])
def test_khronoss_mapped_bumps_shade_as_the_modelled_ones_from_both_sides_and_mirrored(name, scale, turn):
    assert worst_bump(name, scale, turn) < 3


def test_those_bumps_are_flat_unless_asked_for():
    assert worst_bump("NormalTangentTest", turn=180, pbr=False) > 10


# Reflections


def chrome(background, roughness, color="white"):
    scene = lit_from(None, background=background)
    scene.add(SceneNode.sphere(material=Material(color, metallic=1, roughness=roughness)))
    return scene


def test_a_mirror_shows_each_face_of_the_sky_where_it_should():
    colors = {
        "right": (1, 0, 0),
        "left": (0, 1, 1),
        "top": (0, 1, 0),
        "bottom": (1, 0, 1),
        "front": (0, 0, 1),
        "back": (1, 1, 0),
    }
    picture = shot(chrome(Skybox({name: np.full((4, 4, 3), color, float) for name, color in colors.items()}), 0))
    places = {"right": (54, 32), "left": (9, 32), "top": (32, 54), "bottom": (32, 9), "back": (32, 32), "front": (1, 1)}
    for name, place in places.items():
        near(at(picture, *place), 255 * np.array(colors[name]), 12)


@pytest.mark.parametrize("roughness", [0, 0.3, 0.6, 1])
@pytest.mark.parametrize("background", [Skybox(np.full((8, 16, 3), 0.6)), Sky(*[(0.6, 0.6, 0.6)] * 3)])
def test_white_metal_in_an_even_sky_loses_and_gains_no_light(background, roughness):
    assert apart(shot(chrome(background, roughness)), 153).max() <= 2


@pytest.mark.parametrize("roughness", [0.2, 0.35, 0.5, 0.75])
def test_a_rough_reflection_is_the_sky_summed_by_the_formula(roughness):
    """For the points that face the camera nearly head on, where the usual approximation holds."""
    sky = np.full((64, 128, 3), 0.1)
    sky[:, :64] = 0.9  # all of -X
    around, up = np.meshgrid(((np.arange(512) + 0.5) / 256 - 1) * np.pi, ((np.arange(256) + 0.5) / 256 - 0.5) * np.pi)
    ways = np.dstack([np.sin(around) * np.cos(up), np.sin(up), np.cos(around) * np.cos(up)])
    picture = shot(chrome(Skybox(sky), roughness))
    for column in (26, 30, 34, 38):
        x = (column + 0.5) / 32 - 1
        n = np.array((x, 0, -np.sqrt(1 - x * x)))
        weights = gltf_brdf(1, 1, roughness, n, np.array((0, 0, -1.0)), ways)[..., 0] * np.cos(up)
        expected = np.average(light_of(np.where(around < 0, 0.9, 0.1)), weights=weights)
        near(light_of(picture[32, column, 0] / 255), expected, 0.06)


def test_metal_is_not_black_before_a_black_background():
    scene = chrome("black", 0.3, "gold")
    scene.ambient = (0.5, 0.5, 0.5)
    assert at(shot(scene), 32, 32)[0] > 100


def test_additive_surfaces_add_their_light_times_their_alpha_and_fade_in_fog():
    scene = lit_from(None, background=(0.4, 0.4, 0.4))
    for depth, color in ((0, (0.6, 0, 0, 1)), (1, (0.6, 0.8, 0, 0.5))):
        scene.add(card(color, (0, 0, depth))).renderer.material.alpha_mode = "additive"
    near(shot(scene)[32, 32], levels(light_of(0.4) + light_of((0.6, 0, 0)) + light_of((0.6, 0.8, 0)) / 2), 1.5)
    scene.fog = Fog(0, 1)
    near(shot(scene)[32, 32], (102, 102, 102), 1)


def test_materials_that_differ_only_in_their_factors_share_a_draw_call():
    from engine.graphics.draw_list import EVERY_LAYER, DrawList

    scene = lit_from(None)
    for step in range(5):
        scene.add(SceneNode.sphere(material=Material(metallic=step / 4, roughness=1 - step / 4)))
    shot(scene)
    assert len(DrawList.of(scene).select(np.identity(4), EVERY_LAYER, shadow=False, purpose="test").draws) == 1


def test_giving_a_factor_turns_pbr_on_and_a_change_shows_at_once():
    scene = lit_from((0, 1, -1))
    material = scene.add(SceneNode.sphere(color="red")).renderer.material
    plain = shot(scene)
    material.metallic = 1
    assert material.pbr and apart(shot(scene), plain).mean() > 5
    material.pbr = False
    assert (shot(scene) == plain).all() and material.metallic == 1
    for name, value in (("metallic", 1.5), ("roughness", -1), ("normal_scale", np.nan), ("normal_texture", "no.png")):
        with pytest.raises((ValueError, FileNotFoundError), match=f"{name}|no.png"):
            setattr(material, name, value)
    assert not material.pbr
