"""What is drawn is right, and `pick` agrees with it."""

import numpy as np
import pytest
from helpers import near, seeds
from hypothesis import given, settings

from engine import (
    Camera,
    Material,
    Mesh,
    MeshRenderer,
    MorphTarget,
    OpenGLError,
    Quaternion,
    Scene,
    SceneNode,
    SkinnedMeshRenderer,
    Texture,
    UsageWarning,
    capture,
    load_gltf,
    primitives,
    save_gltf,
)

pytestmark = pytest.mark.usefixtures("opengl")
QUAD = primitives.quad()


def stage(background="black", **options):
    scene = Scene(background=background)
    scene.add(Camera(position=(0, 0, -5), **options))
    return scene


def shot(scene, size=64, **options):
    return capture(scene, (size, size), samples=0, **options).astype(int)


@settings(max_examples=8)
@given(seeds)
def test_pick_gives_the_node_whose_colour_is_at_each_pixel(seed):
    dice = np.random.default_rng(seed)
    flat = dice.random() < 0.5
    scene, nodes = (
        stage(
            orthographic=flat, orthographic_size=3, near=dice.choice([-2 if flat else 0.3, 4]), far=dice.choice([6, 50])
        ),
        {0: None},
    )
    for number in range(1, 9):
        holes = np.full((3, 3, 4), 255, np.uint8)
        holes[..., 3] = dice.choice([0, 255], (3, 3))
        wrap, mode = dice.choice(["repeat", "clamp", "mirror"]), dice.choice(["auto", "mask", "opaque"])
        texture = Texture(holes, smooth=dice.random() < 0.5, wrap=str(wrap)) if dice.random() < 0.5 else None
        paint = Material((number / 15, 0, 0), texture, unlit=True, two_sided=dice.random() < 0.3, alpha_mode=str(mode))
        mesh = Mesh(QUAD.vertices, QUAD.indices, uvs=QUAD.uvs * 2 - 0.5, joints=[[0] * 4] * 4, weights=[[1] * 4] * 4)
        node = nodes[number] = scene.add(SceneNode())
        if dice.random() < 0.3:
            node.add_component(SkinnedMeshRenderer(mesh, [node], material=paint))
        else:
            node.add_component(MeshRenderer(mesh if texture else primitives.cube(), paint))
        node.set_position_and_rotation(dice.uniform(-2, 2, 3), dice.normal(size=4))
        node.local_scale, node.active = dice.uniform(1, 4, 3) * dice.choice([-1, 1], 3), dice.random() < 0.9
    drawn = shot(scene, 96)[::-1, :, 0] // 17
    wrong = [
        (x, y)
        for x in range(2, 96, 7)
        for y in range(2, 96, 7)
        if scene.pick((x + 0.5, y + 0.5)) is not nodes[drawn[y, x]]
    ]
    assert drawn.any() and len(wrong) <= 2, wrong  # a mask's edge moves a little where its texture is shrunk


def test_pick_finds_lines_and_points_and_sees_through_what_is_wholly_clear():
    scene = stage(orthographic=True, orthographic_size=4)
    line = scene.add(SceneNode.from_mesh(Mesh([(-3, 1.06, 0), (3, 1.06, 0)], topology="lines")))
    point = scene.add(SceneNode.from_mesh(Mesh([(2, -2, 0)], topology="points")))
    scene.add(SceneNode.quad(position=(0, 0, -1), scale=9, color=(1, 1, 1, 0)))
    assert shot(scene)[::-1][40, 20].any()
    assert [scene.pick(pixel) for pixel in ((20, 40.5), (48, 16), (20, 30))] == [line, point, None]


@pytest.mark.parametrize(
    ("alpha", "mode", "expected"), [(0, "auto", (0, 0, 255)), (128, "auto", (188, 0, 187)), (0, "opaque", (255, 0, 0))]
)
def test_a_textures_clear_pixels_are_clear_unless_it_is_opaque(alpha, mode, expected, tmp_path):
    scene, pixels = stage("blue"), np.array([[(255, 0, 0, alpha), (0, 255, 0, 255)]], np.uint8)
    quad = scene.add(SceneNode.quad(scale=5, texture=Texture(pixels, smooth=False), unlit=True, alpha_mode=mode))
    save_gltf(quad, tmp_path / "quad.glb")
    again = stage("blue")
    again.add(load_gltf(tmp_path / "quad.glb"))
    for picture in (shot(scene), shot(again)):
        near([picture[32, 20], picture[32, 44]], [expected, (0, 255, 0)], 1)


def test_two_sided_glass_inside_glass_is_one_draw_each_from_back_to_front():
    cube, scene = primitives.cube(), stage()
    mesh = Mesh(cube.vertices, cube.indices, colors=[(1, 0, 0) if z < 0 else (0, 0, 1) for z in cube.vertices[:, 2]])
    for z, mirror in ((0, 1), (3, -1)):
        scene.add(
            SceneNode.from_mesh(
                mesh, position=(0, 0, z), scale=(2 * mirror, 2, 1), color=(1, 1, 1, 0.5), two_sided=True, unlit=True
            )
        )
    red, blue = 0.5 + 0.125, 0.25 + 0.0625
    near(
        shot(scene)[32, 32], [255 * (1.055 * light ** (1 / 2.4) - 0.055) if light else 0 for light in (red, 0, blue)], 2
    )


def test_an_orthographic_camera_sees_behind_itself_and_is_saved_so(tmp_path):
    scene = stage(orthographic=True, near=-10)
    cube = scene.add(SceneNode.cube(position=(0, 0, -9), color="red", unlit=True))
    assert shot(scene)[32, 32].tolist() == [255, 0, 0] and scene.pick((32, 32)) is cube
    save_gltf(scene, tmp_path / "scene.glb")
    camera = load_gltf(tmp_path / "scene.glb").get_component_in_children(Camera)
    assert (camera.near, camera.far, camera.position) == (-10, 1000, (0, 0, -5))
    with pytest.raises(ValueError, match="near"):
        camera.orthographic = False


@pytest.mark.parametrize("lens", [{"orthographic": True}, {"field_of_view": 2}], ids=["orthographic", "telephoto"])
def test_shadows_show_from_far_back(lens):
    scene = Scene()
    scene.add(Camera(position=(0, 286, 0), rotation=Quaternion.euler(90, 0, 0), **lens))
    scene.add(SceneNode.plane(scale=3))
    scene.add(SceneNode.cube(position=(-3, 3, 0), scale=2))
    scene.lights[0].forward = (1, -1, 0)
    shaded = (shot(scene, 100) < shot(scene, 100, shadows=False) - 20).any(axis=2)
    assert shaded.sum() == pytest.approx(40 * 20, rel=0.1)


def test_a_morph_with_no_normals_is_lit_as_the_shape_it_takes(tmp_path):
    turned = QUAD.vertices @ Quaternion.euler(0, 60, 0).to_matrix().T
    scenes = [stage(), stage(), stage()]
    scenes[0].add(SceneNode.from_mesh(Mesh(turned, QUAD.indices), scale=4))
    mesh = Mesh(QUAD.vertices, QUAD.indices, morph_targets=[MorphTarget(turned - QUAD.vertices)])
    node = scenes[1].add(SceneNode.from_mesh(mesh, scale=4))
    node.renderer.morph_weights = [1]
    save_gltf(node, tmp_path / "morph.glb")
    scenes[2].add(load_gltf(tmp_path / "morph.glb"))
    plain, morphed, loaded = (shot(scene, shadows=False)[32, 32] for scene in scenes)
    near([morphed, loaded], [plain, plain], 1)


def test_a_texture_on_a_mesh_with_no_uvs_says_so():
    scene = stage()
    scene.add(SceneNode.from_mesh(Mesh(np.identity(3)), texture=np.ones((2, 2))))
    with pytest.warns(UsageWarning, match="no uvs"):
        shot(scene)


def test_a_shader_that_will_not_link_gives_the_drivers_words(monkeypatch, tmp_path):
    shot(stage())
    from engine.render import shader_source
    from engine.render._programs import Programs
    from engine.render.offscreen import _studio

    _studio()[0].switch_to()  # a capture leaves no context current
    (tmp_path / "shaders").mkdir()
    (tmp_path / "shaders/frame.glsl").write_text("")
    (tmp_path / "shaders/odd.glsl").write_text("void absent_function();\nvoid main() { absent_function(); }")
    monkeypatch.setattr(shader_source, "files", lambda package: tmp_path)
    with pytest.raises(OpenGLError, match="odd shader.*absent_function"):
        Programs().use("odd")


def test_more_bones_than_a_driver_takes_at_once_are_drawn_in_parts(monkeypatch):
    from engine.render.offscreen import _studio

    scene, mesh = stage(), Mesh(QUAD.vertices, QUAD.indices, joints=[[0] * 4] * 4, weights=[[1] * 4] * 4)
    for x in range(-2, 3):
        node = scene.add(SceneNode())
        node.add_component(SkinnedMeshRenderer(mesh, [node]))
        node.position = (x, x, 0)
    whole = shot(scene)
    monkeypatch.setattr(_studio()[1]._world.meshes, "most_bones", 2)
    assert whole.any() and (shot(scene) == whole).all()
