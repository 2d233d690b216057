"""Unity's cameras with rectangles and targets, its materials' metal and maps, and its skyboxes."""

import numpy as np
import pytest
from helpers import near
from PIL import Image
from unity_text import CUBE, URP_LIT, Folder, drawn, load, material, node, record, ref, rgba

from engine import Camera, Quaternion, RenderTexture, Sky, Skybox, capture, load_unity_scene, save_gltf
from engine.formats import load_gltf

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def project(tmp_path):
    return Folder(tmp_path)


def built_in(number):
    return f"{{fileID: {number}, guid: 0000000000000000f000000000000000, type: 0}}"


def image(project, name, pixels):
    Image.fromarray(np.array(pixels, np.uint8)).save(project.meta(name))
    return {"m_Texture": ref(2800000, name)}


def painted(project, **saved):
    project.write("M.mat", material("M", **saved))
    return project.write("Main.unity", node(10, "Box", *drawn(CUBE, ref(2100000, "M.mat"))))


def material_of(file, **options):
    return load_unity_scene(file, **options).find("Box").renderer.shared_material


@pytest.mark.parametrize(
    "saved", [{"floats": {"_Glossiness": 0.75}}, {"floats": {"_Smoothness": 0.75}, "shader": URP_LIT}]
)
def test_metal_and_smoothness_are_kept_and_drawn_when_asked(project, saved):
    file = painted(project, **saved | {"floats": saved["floats"] | {"_Metallic": 0.5}})
    for pbr in (False, True):
        found = material_of(file, pbr=pbr)
        assert (found.metallic, found.roughness, found.pbr) == (0.5, 0.25, pbr)


@pytest.mark.parametrize("pbr", [False, True])
def test_maps_are_repacked_into_gltfs_channels_and_saved(project, pbr, tmp_path):
    textures = {
        "_MetallicGlossMap": image(project, "metal.png", [[(200, 0, 0, 100)]]),
        "_OcclusionMap": image(project, "shade.png", [[(0, 77, 0)]]),
        "_BumpMap": image(project, "bumps.png", [[(100, 140, 250)]]),
    }
    file = painted(project, textures=textures, floats={"_GlossMapScale": 0.5, "_BumpScale": 2})
    save_gltf(load_unity_scene(file, pbr=pbr).find("Box"), tmp_path / "a.glb")
    for found in (material_of(file, pbr=pbr), load_gltf(tmp_path / "a.glb").find("Box").renderer.material):
        assert found.metallic_roughness_texture.pixels[0, 0, 1:3].tolist() == [255 - 50, 200]
        assert found.occlusion_texture.pixels[0, 0, 0] == 77 and (found.metallic, found.roughness) == (1, 1)
        assert found.normal_texture.pixels[0, 0, :3].tolist() == [100, 140, 250] and found.normal_scale == 2


def test_an_additive_shader_adds(project):
    assert material_of(painted(project, shader=built_in(200))).alpha_mode == "additive"


def test_cameras_keep_their_rectangles_masks_and_targets_and_lamps_their_shadows(project):
    project.write("Film.renderTexture", record(84, 8400000, "RenderTexture", m_Width=64, m_Height=32))
    film = ref(8400000, "Film.renderTexture")
    project.write("M.mat", material("M", textures={"_MainTex": {"m_Texture": film}}))
    corner = {"m_NormalizedViewPortRect": {"x": 0.75, "y": 0.5, "width": 0.5, "height": 0.5}, "m_Depth": 3}
    file = project.write(
        "Main.unity",
        node(10, "Inset", (20, "Camera", corner | {"m_CullingMask": {"m_Bits": 33}})),
        node(20, "Main", (20, "Camera", {"m_Depth": -1})),
        node(30, "Spy", (20, "Camera", {"m_TargetTexture": film})),
        node(40, "Box", *drawn(CUBE, ref(2100000, "M.mat"))),
        node(50, "Bulb", (108, "Light", {"m_Type": 2, "m_Shadows": {"m_Type": 2}})),
    )
    scene = load_unity_scene(file)
    spy, main, inset = scene.cameras
    assert (spy.name, main.name, scene.camera) == ("Spy", "Main", main)
    assert (inset.rect, inset.depth, inset.culling_mask) == ((0.75, 0.5, 0.25, 0.5), 3, 33)
    assert isinstance(spy.target, RenderTexture) and spy.target is scene.find("Box").renderer.shared_material.texture
    assert not scene.find("Bulb").shadows and load_unity_scene(file, pbr=True).find("Bulb").shadows


def sky_of(project, **saved):
    project.write("Sky.mat", material("Sky", **saved))
    settings = record(104, 1, "RenderSettings", m_SkyboxMaterial=ref(2100000, "Sky.mat"))
    return load(project.write("Main.unity", settings, node(10, "Eye", (20, "Camera", {"m_ClearFlags": 1}))))


# Unity's inspector gives each face its axis.
SIDES = {"_FrontTex": (0, 0, 1), "_BackTex": (0, 0, -1), "_LeftTex": (1, 0, 0), "_RightTex": (-1, 0, 0)}
SIDES |= {"_UpTex": (0, 1, 0), "_DownTex": (0, -1, 0)}


def six_faces(project):
    return {key: image(project, f"{key}.png", [[120 + 100 * np.array(way)]]) for key, way in SIDES.items()}


def test_a_six_sided_skybox_has_each_picture_on_its_axis(project, opengl):
    scene, said = sky_of(
        project, shader=built_in(104), textures=six_faces(project), colors={"_Tint": rgba(0.5, 0.5, 0.5)}
    )
    assert isinstance(scene.background, Skybox) and not said and isinstance(scene.camera, Camera)
    for way in SIDES.values():
        scene.camera.rotation = Quaternion.from_to_rotation((0, 0, 1), way)
        near(capture(scene, (9, 9))[4, 4], 120 + 100 * np.array(way), 2)


def test_a_skybox_that_lacks_a_picture_is_a_gradient_and_says_so(project):
    faces = six_faces(project)
    (project.root / "Assets/_BackTex.png").unlink()
    scene, said = sky_of(project, shader=built_in(104), textures=faces)
    assert isinstance(scene.background, Sky) and "_BackTex.png" in said and "as a gradient" in said
