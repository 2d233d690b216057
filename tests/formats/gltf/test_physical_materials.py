"""Metal, roughness and maps, and views, through loading and saving."""

import json

import numpy as np
import pytest
from helpers import near, shared
from model_files import only, renderers, validator_errors
from PIL import Image
from stages import apart

from engine import (
    Camera,
    GltfError,
    GltfWarning,
    Material,
    PointLight,
    RenderTexture,
    Scene,
    SceneNode,
    capture,
    load_gltf,
    load_model,
    save_gltf,
)

MAPS = ("normal_texture", "metallic_roughness_texture", "occlusion_texture")
MIRROR = "models/pbr/NormalTangentMirrorTest.glb"
pytestmark = pytest.mark.filterwarnings("error")


def noise(seed):
    return np.random.default_rng(seed).integers(0, 256, (4, 4, 3), np.uint8)


def picture(model):
    scene = Scene()
    scene.add(model)
    scene.add(Camera(position=(0.5, 0.5, 3))).look_at((0, 0, 0))
    return capture(scene, (128, 128))


@pytest.mark.parametrize("load", [load_gltf, load_model])
@pytest.mark.parametrize("pbr", [False, True])
def test_maps_and_tangents_are_saved_again_whether_or_not_they_are_drawn(load, pbr, tmp_path, opengl):
    model = load(shared(MIRROR), pbr=pbr)
    assert only(model).material.pbr is pbr
    save_gltf(model, file := tmp_path / "again.glb")
    first, second = (only(load_gltf(each, pbr=True)) for each in (shared(MIRROR), file))
    for name in MAPS:
        assert (getattr(first.material, name).pixels == getattr(second.material, name).pixels).all()
    near(first.mesh.tangents, second.mesh.tangents, 1e-6)
    assert validator_errors(file) == {} and only(load_gltf(file)).material.pbr is pbr
    assert apart(*(picture(load_gltf(each, pbr=True)) for each in (shared(MIRROR), file))).max() <= 1


def test_factors_are_read_from_khronoss_grid_of_spheres():
    materials = [each.material for each in renderers(load_gltf(shared("models/pbr/MetalRoughSpheresNoTextures.glb")))]
    pairs = {(round(6 * each.metallic), round(6 * each.roughness)) for each in materials}
    assert pairs == {(metal, rough) for metal in range(7) for rough in range(7)}
    assert not any(each.pbr for each in materials)


def test_our_own_material_is_written_in_gltfs_words_and_comes_back_the_same(tmp_path, opengl):
    factors = {
        "metallic": 0.75,
        "roughness": 0.25,
        "normal_scale": 2,
        "occlusion_strength": 0.5,
        "emission_strength": 3,
    }
    maps = {name: noise(seed) for seed, name in enumerate(MAPS)}
    ball = SceneNode.sphere(material=Material("gold", emission="#200000", tiling=2, **factors, **maps))
    save_gltf(ball, file := tmp_path / "ball.gltf")
    written = json.loads(file.read_text())["materials"][0]
    surface = written["pbrMetallicRoughness"]
    assert (surface["metallicFactor"], surface["roughnessFactor"]) == (0.75, 0.25)
    assert (written["normalTexture"]["scale"], written["occlusionTexture"]["strength"]) == (2, 0.5)
    assert written["extensions"]["KHR_materials_emissive_strength"] == {"emissiveStrength": 3}
    again = load_gltf(file)
    assert {name: getattr(only(again).material, name) for name in factors} == factors and only(again).material.pbr
    assert apart(picture(ball), picture(again)).max() <= 1 and validator_errors(file) == {}


def test_a_damaged_map_stops_only_a_load_that_would_draw_it(tmp_path):
    save_gltf(SceneNode.cube(material=Material(normal_texture=noise(0))), file := tmp_path / "a.gltf")
    document = json.loads(file.read_text())
    document["images"], document["materials"][0]["extras"] = [{"uri": "bumps.png"}], None
    file.write_text(json.dumps(document))
    Image.fromarray(np.tile(noise(0), (9, 9, 1))).save(image := tmp_path / "bumps.png")
    image.write_bytes(image.read_bytes()[:-60])
    assert not only(load_gltf(file)).material.pbr
    with pytest.raises(GltfError, match=r"bumps\.png.* damaged"):
        load_gltf(file, pbr=True)


def test_a_map_with_uvs_of_its_own_is_named(tmp_path):
    save_gltf(
        SceneNode.cube(material=Material(texture=noise(0), occlusion_texture=noise(1))), file := tmp_path / "a.gltf"
    )
    document = json.loads(file.read_text())
    document["materials"][0]["occlusionTexture"]["texCoord"] = 1
    file.write_text(json.dumps(document))
    with pytest.warns(GltfWarning, match="an occlusion map with other uvs"):
        assert only(load_gltf(file, pbr=True)).material.occlusion_texture is None


def test_a_camera_and_its_monitor_still_share_their_target(tmp_path):
    booth, film = SceneNode("Booth"), RenderTexture(12, 8)
    Camera("Spy", parent=booth, target=film, rect=(0, 0, 0.5, 1), depth=2, culling_mask=5)
    SceneNode.quad("Monitor", parent=booth, material=Material(texture=film, alpha_mode="additive"))
    PointLight("Bulb", parent=booth, shadows=True)
    save_gltf(booth, tmp_path / "a.glb")
    again = load_gltf(tmp_path / "a.glb", lights=True)
    spy, monitor = again.find_descendant("Spy"), only(again).material
    assert spy.target is monitor.texture and isinstance(spy.target, RenderTexture) and spy.pixel_size == (6, 8)
    assert (spy.depth, spy.culling_mask, monitor.alpha_mode) == (2, 5, "additive")
    assert again.find_descendant("Bulb").shadows and validator_errors(tmp_path / "a.glb") == {}
