"""Many point and spot lights, and their shadows."""

import itertools
import warnings

import numpy as np
import pytest
from stages import apart, dark, flat_camera, grid, levels, unit

from engine import (
    Camera,
    DynamicMesh,
    Material,
    Mesh,
    MeshRenderer,
    MorphTarget,
    PointLight,
    Quaternion,
    SceneNode,
    SkinnedMeshRenderer,
    SpotLight,
    UsageWarning,
    capture,
    primitives,
)

pytestmark = [pytest.mark.usefixtures("opengl"), pytest.mark.filterwarnings("error")]


def wall(half=8, origin=(0, 0, 0), camera=None):
    scene = dark()
    scene.add(camera or flat_camera(half, np.add(origin, (0, 0, -10))))
    scene.add(SceneNode.quad(position=origin, scale=200, material=Material(shine=0)))
    return scene


def shot(scene, pixels=64):
    return capture(scene, (pixels, pixels), samples=0)[..., 0].astype(int)


def by_formula(lamps, points):
    """Light falls as the square of what is left of the range, and by the cosine."""
    total = 0
    for lamp in lamps:
        offsets = np.asarray(lamp.position) - points
        light = lamp.intensity * np.maximum(1 - np.linalg.norm(offsets, axis=-1) / lamp.range, 0) ** 2
        if isinstance(lamp, SpotLight):
            edge, core = np.cos(np.radians(lamp.spot_angle / 2 * np.array([1, 1 - lamp.softness])))
            inside = np.clip((-unit(offsets) @ np.asarray(lamp.forward) - edge) / (core - edge), 0, 1)
            light *= inside**2 * (3 - 2 * inside)
        total += light * np.maximum(-unit(offsets)[..., 2], 0)
    return levels(total)


@pytest.mark.parametrize("count", [1, 9, 33, 64, 128])
@pytest.mark.parametrize("origin", [(0, 0, 0), (3000, -2000, 500)])
def test_every_lamp_shines_by_the_formula(count, origin):
    scene, random = wall(origin=origin), np.random.default_rng(count)
    for index in range(count):
        place = np.add(origin, (*random.uniform(-9, 9, 2), -random.uniform(0.3, 1.5)))
        options = {"position": place, "range": random.uniform(1, 4) if index else 300, "intensity": 0.3}
        turn = Quaternion.euler(*random.uniform(-60, 60, 3))
        scene.add(
            PointLight(**options)
            if index % 3 < 2
            else SpotLight(rotation=turn, spot_angle=random.uniform(20, 170), **options)
        )
    x, y = grid(64, 8)
    assert apart(shot(scene), by_formula(scene.lights, np.dstack([x, y, 0 * x]) + origin)).max() <= 2


@pytest.mark.parametrize("orthographic", [False, True])
@pytest.mark.parametrize("distance", [0.4, 5, 900])
def test_lamps_shine_however_near_or_far_the_camera_is(orthographic, distance):
    angle = np.degrees(2 * np.arctan(4 / distance))
    eye = Camera(position=(0, 0, -distance), orthographic=orthographic, orthographic_size=4, field_of_view=angle)
    scene = wall(camera=eye)
    for x, y in itertools.product(range(-6, 7, 2), repeat=2):
        scene.add(PointLight(position=(x, y, -1), range=2.5))
    x, y = grid(64, 4)
    assert apart(shot(scene), by_formula(scene.lights, np.dstack([x, y, 0 * x]))).max() <= 2


def test_past_the_limit_there_is_one_warning_and_no_lamp_pops():
    scene = wall(16)
    for x, y in itertools.product(np.linspace(-13, 13, 12), repeat=2):
        scene.add(PointLight(position=(x + y / 37, y + x * x / 300, -1), range=2))
    with warnings.catch_warnings(record=True, action="always") as caught:
        pictures = []
        for step in range(60):
            scene.camera.position = (0, 0, -10 - step / 50)
            scene.lights[0].position += (0.002, 0, 0)
            pictures.append(shot(scene))
    assert [(each.category, "only the nearest 128" in str(each.message)) for each in caught] == [(UsageWarning, True)]
    assert abs(np.diff(pictures, axis=0)).max() < 25


def test_walking_past_many_torches_never_changes_the_light_on_the_wall():
    scene = wall(4)
    for x in range(200):
        scene.add(PointLight(position=(2 * x, 0, -1), range=3))
    pictures = []
    for step in range(24):
        scene.camera.position = (20 + step / 8, 0, -10)  # a pixel at a time
        pictures.append(shot(scene))
    assert max(apart(now[:, :-1], before[:, 1:]).max() for before, now in itertools.pairwise(pictures)) <= 1


# Shadows


def blocked(lamp, points, centre, radius):
    """How far inside the ball each ray to the lamp passes; negative if it misses."""
    ways, toward = unit(points - np.asarray(lamp.position)), np.subtract(centre, lamp.position)
    return radius - np.linalg.norm(toward - ways * np.maximum(ways @ toward, 0)[..., None], axis=-1)


TURNS = [(0, 0, 0), (0, 90, 0), (0, 180, 0), (0, 270, 0), (90, 0, 0), (-90, 0, 0), (35, 45, 0), (-35, 135, 20)]


@pytest.mark.parametrize("cone", [None, 100, 160])
@pytest.mark.parametrize("turn", TURNS)
def test_a_shadow_falls_where_rays_say_in_every_direction_with_no_seam(turn, cone):
    scene = wall(4)
    options = {"position": (0.3, 0.2, -3), "range": 30, "shadows": True}
    lamp = scene.add(PointLight(**options) if cone is None else SpotLight(spot_angle=cone, **options))
    ball = scene.add(SceneNode.sphere(position=(1, 0.5, -1.5), scale=1.2))
    x, y = grid(96, 4)
    points = np.dstack([x, y, 0 * x])
    expected, depth = by_formula([lamp], points), blocked(lamp, points, ball.position, 0.6)
    rig = scene.add(SceneNode())
    for node in (scene.camera, lamp, ball, scene.find("Quad")):
        node.set_parent(rig)
    rig.rotation = Quaternion.euler(turn)
    picture, is_wall = shot(scene, 96), np.hypot(x - 1, y - 0.5) > 0.7
    assert (is_wall & (depth > 0.05)).sum() > 50 and picture[is_wall & (depth > 0.05)].max() == 0
    assert apart(picture, expected)[is_wall & (depth < -0.05)].max() <= 3


@pytest.fixture
def redraws(monkeypatch):
    from engine.render._meshes import MeshPainter

    calls, draw = [], MeshPainter.draw_depth
    monkeypatch.setattr(MeshPainter, "draw_depth", lambda *given: (calls.append(1), draw(*given))[1])

    def count(scene):
        calls.clear()
        shot(scene)
        return len(calls)

    return count


def test_a_shadow_is_redrawn_only_when_something_in_reach_has_moved(redraws):
    scene = dark()
    scene.add(flat_camera())
    lamp = scene.add(PointLight(range=5, shadows=True))
    close, distant = scene.add(SceneNode.cube(position=(3, 0, 0))), scene.add(SceneNode.cube(position=(9, 0, 0)))
    shot(scene)
    scene.camera.position, distant.position, lamp.intensity, close.color = (1, 0, -9), (9, 1, 0), 2, "red"
    assert redraws(scene) == 0
    close.position = (3, 0.1, 0)
    assert redraws(scene) == 1  # of the cube's six faces
    lamp.position = (0, 0.1, 0)
    assert [redraws(scene), redraws(scene)] == [6, 0]


def casting_scene():
    scene, quad = wall(4), primitives.quad()
    scene.add(PointLight(position=(-2, 0, -4), range=12, shadows=True))
    surface = {"vertices": quad.vertices, "indices": quad.indices, "uvs": quad.uvs}
    bone = scene.add(SceneNode("Bone", position=(0, -2, -2)))
    skin = Mesh(**surface, joints=np.zeros((4, 4), int), weights=[(1, 0, 0, 0)] * 4)
    scene.add(SceneNode()).add_component(SkinnedMeshRenderer(skin, [bone], [np.identity(4)]))
    morphing = Mesh(**surface, morph_targets=[MorphTarget(quad.vertices)])
    scene.add(SceneNode("Morph", position=(0, 2, -2))).add_component(MeshRenderer(morphing))
    scene.add(SceneNode("Sheet", position=(-2, 1, -2))).add_component(MeshRenderer(DynamicMesh(**surface)))
    fence = Material(texture=np.full((2, 2, 4), 0.6), alpha_mode="mask")
    scene.add(SceneNode.quad("Fence", position=(0, 0, -2), material=fence))
    return scene


CHANGES = {
    "a bone": lambda scene: scene.find("Bone").translate((0.5, 0, 0)),
    "a morph": lambda scene: setattr(scene.find("Morph").renderer, "morph_weights", [0.5]),
    "vertices": lambda scene: scene.find("Sheet").renderer.mesh.update(primitives.quad().vertices * 1.5),
    "a mesh": lambda scene: setattr(scene.find("Fence").renderer, "mesh", primitives.sphere()),
    "a cutoff": lambda scene: setattr(scene.find("Fence").renderer.material, "alpha_cutoff", 0.9),
    "a texture": lambda scene: setattr(scene.find("Fence").renderer.material, "texture", np.zeros((2, 2, 4))),
    "hiding": lambda scene: setattr(scene.find("Fence"), "active", False),
    "destroying": lambda scene: (scene.find("Fence").destroy(), scene.step(0)),
    "leaving": lambda scene: scene.find("Fence").translate((90, 0, 0)),
    "arriving": lambda scene: scene.add(SceneNode.cube(position=(-3, -1, -2))),
    "the range": lambda scene: setattr(scene.lights[0], "range", 5.5),
    "the switch": lambda scene: setattr(scene.lights[0], "shadows", False),
}


@pytest.mark.parametrize("looks_away", [False, True])
@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_no_change_leaves_a_stale_shadow(change, looks_away):
    scene, fresh = casting_scene(), casting_scene()
    change(fresh)
    expected = shot(fresh)
    capture(dark(), (1, 1))
    before = shot(scene)
    scene.camera.position += (500 * looks_away, 0, 0)
    change(scene)
    shot(scene)
    scene.camera.position = (0, 0, -10)
    assert (shot(scene) == expected).all() and (before != expected).any()


def test_a_fifth_shadow_is_warned_of_and_its_lamp_still_shines():
    scene = wall()
    for x in (0, 1, -2, 3, 7):
        scene.add(PointLight(position=(x, 0, -1), range=2, shadows=True))
    x, y = grid(64, 8)
    with pytest.warns(UsageWarning, match="only the nearest 4 point and spot lights in view cast shadows"):
        assert apart(shot(scene), by_formula(scene.lights, np.dstack([x, y, 0 * x]))).max() <= 3


def test_a_lamp_inside_its_bulb_is_not_put_out_by_it():
    scene = wall(4)
    lamp = scene.add(PointLight(position=(0, 0, -2), shadows=True))
    open_flame = shot(scene)
    SceneNode.sphere(parent=lamp, scale=0.4, material=Material(unlit=True))
    assert apart(shot(scene), open_flame)[:24].max() <= 1
