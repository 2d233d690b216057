"""Pixels of particles, lines, spot lights, emission, tiling and changing meshes."""

import json
import math
import pickle
import warnings

import numpy as np
import pytest
from helpers import near

from engine import (
    Camera,
    DirectionalLight,
    DynamicMesh,
    Fog,
    GltfError,
    GltfWarning,
    LineRenderer,
    Material,
    Mesh,
    MeshRenderer,
    ParticleSystem,
    Scene,
    SceneNode,
    SpotLight,
    Texture,
    UsageWarning,
    capture,
    load_gltf,
    primitives,
    save_gltf,
)

pytestmark = pytest.mark.usefixtures("opengl")

RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
QUARTERS = Texture(np.array([[RED, GREEN], [BLUE, WHITE]], np.uint8), smooth=False)
SOLID = Texture(np.array([[WHITE]], np.uint8))


def dark_stage():
    """Eight units across in 64 pixels."""
    scene = Scene(background="black", ambient="black")
    scene.add(Camera(position=(0, 0, -10), orthographic=True, orthographic_size=4))
    scene.add(DirectionalLight(intensity=0))
    return scene


@pytest.fixture
def stage():
    return dark_stage()


def look(scene):
    return capture(scene, (64, 64), samples=0).astype(int)


def at(scene, x, y):
    return tuple(look(scene)[math.floor(32 - 8 * y), math.floor(32 + 8 * x)])


def put(scene, component, **options):
    return scene.add(SceneNode(**options)).add_component(component)


def wall(scene, material, mesh=None, **options):
    return put(scene, MeshRenderer(mesh or primitives.quad(), material), **{"scale": 8} | options)


def speck(scene, position=(0, 0, 0), **settings):
    system = put(scene, ParticleSystem(**{"rate": 0, "speed": 0, "size": 2, "texture": SOLID} | settings))
    system.node.position = position
    system.emit(1)
    return system


@pytest.mark.parametrize("size", [1, 4], ids=["as a point", "as a quad"])
@pytest.mark.parametrize("orthographic", [True, False])
def test_a_sprite_matches_a_quad_of_its_size(size, orthographic):
    ours, theirs = dark_stage(), dark_stage()
    for scene in (ours, theirs):
        scene.camera.orthographic, scene.camera.field_of_view = orthographic, math.degrees(2 * math.atan(0.4))
    speck(ours, (1, 1, 0), size=size, texture=QUARTERS)
    wall(theirs, Material("white", QUARTERS, unlit=True), position=(1, 1, 0), scale=size)
    assert look(ours).any(axis=2).sum() == (8 * size) ** 2
    near(look(ours), look(theirs), 1)


def test_size_and_colour_pass_through_their_keys(stage):
    speck(stage, lifetime=4, size=(4, 0), color=("red", "lime", "blue"))
    stage.step(2)
    assert at(stage, 0, 0) == GREEN and look(stage).any(axis=2).sum() == 16 * 16
    stage.step(1)
    near(at(stage, 0, 0), (0, 128, 128), 1)


def test_particles_sort_among_themselves_and_between_panes_of_glass(stage):
    for z, color in ((-2, (1, 0, 0, 0.5)), (2, (0, 0, 1, 0.5))):
        wall(stage, Material(color, unlit=True), position=(0, 0, z))
    system = speck(stage, (0, 0, -1), color=("black", "lime", "lime"), lifetime=2)
    stage.step(1.5)
    system.node.position = (0, 0, 1)
    system.emit(1)
    near(at(stage, 0, 0), (188, 188, 0), 1)  # half the light of each, and nothing of the far pane
    wall(stage, Material("white", unlit=True), position=(0, 0, -3))
    assert at(stage, 0, 0) == WHITE


def test_additive_particles_add_up_and_fade_in_fog(stage):
    for color in ("red", "blue"):
        speck(stage, color=color, additive=True)
    assert at(stage, 0, 0) == (255, 0, 255)
    stage.fog = Fog(0, 1, "gray")
    assert at(stage, 0, 0) == at(stage, 3, 3)


def test_a_loop_covers_exactly_its_outline_once(stage):
    corners = [(-1, -1, 0), (-1, 1, 0), (-1, 1, 0), (1, 1, 0), (1, -1, 0)]  # one is given twice
    line = put(stage, LineRenderer(corners, 1, (1, 1, 1, 0.5), loop=True, world_space=False), scale=2)
    expected = np.zeros((64, 64))
    expected[12:52, 12:52], expected[20:44, 20:44] = 188, 0
    near(look(stage)[..., 0], expected, 1)
    line.loop = False
    assert at(stage, 0, -2) == BLACK
    line.world_space = True
    assert at(stage, 0, 2) == BLACK != at(stage, 0, 1)


def test_width_and_colour_turn_between_two_points(stage):
    put(stage, LineRenderer([(-4, 0, 0), (4, 0, 0)], (0, 2, 0), ("red", "lime", "blue")))
    assert look(stage).any(axis=2).sum() == pytest.approx(64 * 16 / 2, abs=16)
    near(at(stage, 0, 0), GREEN, 5)


@pytest.mark.parametrize("points", [[], [(0, 0, 0)], [(0, 0, 0)] * 3, [(0, 0, 0), (0, 0, 5)]])
@pytest.mark.parametrize("loop", [False, True])
def test_a_line_with_nothing_to_show_draws_nothing(stage, points, loop):
    put(stage, LineRenderer(points, 1, loop=loop))
    assert not look(stage).any()


def test_a_line_that_passes_the_camera_or_doubles_back_stays_in_place(stage):
    line = put(stage, LineRenderer([(-2, 0, 0), (2, 0, 0), (-2, 0.01, 0)], 0.5))
    assert at(stage, 0, 0) == WHITE and not look(stage)[:, 51:].any()
    stage.camera.orthographic, line.points = False, [(0, -1, -50), (0, -1, 50)]
    assert look(stage)[40:, 32].all() and not look(stage)[:32].any()


def test_a_spot_light_fills_its_cone_only(stage):
    wall(stage, Material(shine=0))
    light = stage.add(SpotLight(position=(0, 0, -2), spot_angle=90, softness=0, range=1e6))
    assert look(stage).any(axis=2).sum() == pytest.approx(math.pi * 16**2, rel=0.03)
    near(at(stage, 0, 0), WHITE, 1)
    hard, light.softness = at(stage, 1.7, 0)[0], 0.5
    assert 0 < at(stage, 1.7, 0)[0] < hard
    light.rotate((0, 180, 0))
    assert not look(stage).any()
    with pytest.raises(ValueError, match="spot_angle"):
        light.spot_angle = 180


def test_emission_shows_in_the_dark_and_only_where_it_is_set(stage):
    paint = wall(stage, Material(emission="#4080c0"), position=(-2, 0, 0), scale=4).material
    wall(stage, Material(), position=(2, 0, 0), scale=4)
    near([at(stage, -2, 0), at(stage, 2, 0)], [(64, 128, 192), BLACK], 1)
    paint.emission_texture = QUARTERS
    near(at(stage, -3, 1), (64, 0, 0), 1)
    paint.emission = None
    assert at(stage, -3, 1) == RED
    paint.emission_texture = None
    assert not look(stage).any()


def test_tiling_matches_changed_uvs_for_drawing_and_picking():
    quad, holed = primitives.quad(), Texture(np.array([[(*RED, 255), (0, 0, 0, 0)], [(*BLUE, 255)] * 2], np.uint8))
    paint = Material("white", holed, unlit=True, alpha_mode="mask", emission_texture=QUARTERS)
    ours, theirs = dark_stage(), dark_stage()
    wall(ours, paint.replace(tiling=(2, -4), offset=(0.25, 0.125)))
    wall(theirs, paint, Mesh(quad.vertices, quad.indices, uvs=quad.uvs * (2, -4) + (0.25, 0.125)))
    near(look(ours), look(theirs), 1)
    picks = [[scene.pick((x, 21.5)) is None for x in range(1, 64)] for scene in (ours, theirs)]
    assert picks[0] == picks[1] and len(set(picks[0])) == 2


def test_a_materials_new_settings_are_checked_copied_and_pickled(stage):
    paint = Material(emission="red", tiling=3)
    node = SceneNode.cube(material=paint).clone()
    node.color = "blue"
    for twin in (node.renderer.material, pickle.loads(pickle.dumps(paint))):
        assert (twin.emission, twin.tiling, twin.offset) == ((1, 0, 0, 1), (3, 3), (0, 0))
    for name, value in (("tiling", (1, math.nan)), ("offset", (1, 2, 3)), ("emission", "glowy"), ("tiling", "2")):
        with pytest.raises((TypeError, ValueError), match=name):
            setattr(paint, name, value)
    assert paint.tiling == (3, 3)
    wall(stage, paint)
    with pytest.warns(UsageWarning, match="no texture"):
        look(stage)


@pytest.mark.parametrize("texture", [None, QUARTERS])
def test_gltf_keeps_emission_and_tiling(stage, tmp_path, texture):
    paint = Material(
        "gray", texture, emission="#ff8040", emission_texture=QUARTERS, tiling=(2, 4), offset=(0.25, 0.125)
    )
    save_gltf(wall(stage, paint).node, file := tmp_path / "a.gltf")
    loaded = load_gltf(file).get_component_in_children(MeshRenderer).material
    near([*loaded.emission, *loaded.tiling, *loaded.offset], [*paint.emission, 2, 4, 0.25, 0.125], 1e-9)

    # Unmarked, it is read as any other program's file is, with the transform worked into the uvs.
    document = json.loads(file.read_text())
    del document["materials"][0]["extras"]
    file.write_text(json.dumps(document))
    for emission in (True, False):
        other = dark_stage()
        other.add(load_gltf(file, emission=emission))
        near(look(other), look(stage) * emission, 1)
    document["materials"][0]["emissiveFactor"] = "bright"
    file.write_text(json.dumps(document))
    assert load_gltf(file)
    with pytest.raises(GltfError, match="emission of material 0"):
        load_gltf(file, emission=True)


def test_particles_are_drawn_alike_after_saving(stage, tmp_path):
    particles = speck(stage)
    with warnings.catch_warnings(action="ignore", category=GltfWarning):  # of the stage's own background
        save_gltf(stage, tmp_path / "a.glb")
    other = dark_stage()
    other.add(load_gltf(tmp_path / "a.glb")).get_component_in_children(ParticleSystem).emit(particles.particle_count)
    assert look(stage).any() and (look(other) == look(stage)).all()


def test_a_changed_mesh_is_drawn_culled_and_picked_as_a_new_one_is():
    ball, dice = primitives.sphere(), np.random.default_rng(0)
    mesh, scenes = DynamicMesh(ball.vertices + 100, ball.indices), [dark_stage() for _ in range(3)]
    renderers = [wall(scene, Material(), mesh, scale=1) for scene in scenes]
    for scene in scenes:
        scene.lights[0].intensity = 1
        assert not look(scene).any()
    for stretch in ((6, 2, 2), (2, 6, 2), (3, 3, 7)):
        vertices, colors = ball.vertices * stretch, dice.random(ball.vertices.shape)
        mesh.vertices = vertices
        mesh.colors = colors
        renderers[2].mesh = Mesh(vertices, ball.indices, colors=colors)
        for scene, renderer in zip(scenes[:2], renderers, strict=False):
            near(look(scene), look(scenes[2]), 1)
            assert look(scene).any() and scene.pick((33, 33)) is renderer.node
