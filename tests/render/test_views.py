"""Split screens, insets, layer masks and drawing into a texture."""

import gc
import pickle

import numpy as np
import pytest
from helpers import near
from stages import BLACK, BLUE, GREEN, RED, WHITE, apart, at, card, dark, flat_camera

from engine import (
    Behaviour,
    Billboard,
    BoxCollider,
    Camera,
    Label,
    LineRenderer,
    Material,
    OrbitCamera,
    ParticleSystem,
    PointLight,
    RenderTexture,
    Scene,
    SceneNode,
    Skybox,
    Texture,
    TransformArray,
    UsageWarning,
    capture,
    layer_mask,
    tween,
)
from engine.render.offscreen import _studio

pytestmark = [pytest.mark.usefixtures("opengl"), pytest.mark.filterwarnings("error")]
LEFT, RIGHT = (0, 0, 0.5, 1), (0.5, 0, 0.5, 1)


def yard(**options):
    """Something of each kind that is drawn by the camera's place."""
    scene = Scene(**options)
    scene.add(SceneNode.plane())
    scene.add(SceneNode.cube(position=(0, 0.5, 0), material=Material("gold", metallic=1, roughness=0.3)))
    scene.add(SceneNode.sphere(position=(1, 1, -1), color=(1, 0, 0, 0.5)))
    scene.add(card("lime", (-1.5, 1, 0))).add_component(Billboard())
    scene.add(SceneNode()).add_component(LineRenderer([(-2, 2, 0), (2, 2, 1)], 0.2))
    scene.add(SceneNode(position=(2, 0, 1))).add_component(ParticleSystem(rate=50, seed=1))
    scene.add(PointLight(position=(-1, 2, -2), shadows=True))
    return scene


def watching(position, **options):
    camera = Camera(position=position, **options)
    camera.look_at((0, 0.5, 0))
    return camera


@pytest.mark.parametrize("options", [{}, {"bloom": 1, "exposure": 2, "tone_mapping": "aces"}], ids=["plain", "graded"])
def test_each_half_of_a_split_screen_is_what_its_camera_sees_alone(options):
    eyes, both = [(0, 3, -5), (5, 2, 1)], yard(**options)
    for eye, rect in zip(eyes, (LEFT, RIGHT), strict=True):
        both.add(watching(eye, rect=rect))
    both.step(0.5)
    for eye, half in zip(eyes, np.hsplit(capture(both, (192, 96)), 2), strict=True):
        alone = yard(**options)
        alone.add(watching(eye))
        alone.step(0.5)
        assert apart(half, capture(alone, (96, 96))).mean() < 0.3


def test_thirds_leave_no_gap_and_what_no_view_covers_is_black():
    scene = dark(background="white")
    cameras = [scene.add(Camera(rect=(third / 3, 0, 1 / 3, 1))) for third in range(3)]
    assert capture(scene, (101, 7)).min() == 255
    cameras[1].enabled = False
    assert [at(capture(scene, (101, 7)), x, 3) for x in (33, 34, 66, 67)] == [WHITE, BLACK, BLACK, WHITE]
    assert scene.camera_at((50, 3)) is None and scene.pick((50, 3)) is None


def test_insets_are_drawn_by_depth_over_the_default_camera():
    scene = dark(background="blue")
    scene.add(card("red", (100, 0, 0), 20)), scene.add(card("lime", (200, 0, 0), 20))
    top = scene.add(flat_camera(position=(100, 0, -10), rect=(0.5, 0.5, 0.25, 0.25), depth=2))
    under = scene.add(flat_camera(position=(200, 0, -10), rect=(0.6, 0.6, 0.4, 0.4), depth=1))
    assert scene.cameras == [scene.camera, under, top] and scene.camera.name == "Main Camera"
    picture = capture(scene, (100, 100))
    assert [at(picture, x, x) for x in (10, 55, 65, 90)] == [BLUE, RED, RED, GREEN]
    assert [scene.camera_at((x, x)) for x in (10, 65, 90)] == [scene.camera, top, under]
    under.depth = 3
    assert at(capture(scene, (100, 100)), 65, 65) == GREEN


def test_a_mask_hides_meshes_their_shadows_effects_and_labels_from_one_view_only():
    scene, bare = Scene(), Scene()
    for each in (scene, bare):
        each.add(SceneNode.plane())
        each.add(PointLight(position=(0, 3, 0), shadows=True))
        each.add(watching((0, 3, -5), rect=LEFT, culling_mask=~layer_mask(31)))
        each.add(watching((0, 3, -5), rect=RIGHT))
    secret = scene.add(SceneNode.cube(position=(0, 1, 0)))
    secret.add_component(Label("secret", offset=(0, 1, 0)))
    secret.add_component(LineRenderer([(-2, 1, 0), (2, 1, 0)], 0.3))
    capture(scene, (192, 96))
    secret.layer = 31
    left, right = np.hsplit(apart(capture(scene, (192, 96)), capture(bare, (192, 96))), 2)
    assert left.max() == 0 and right.mean() > 2
    points = [camera.world_to_screen_point(secret.position) for camera in scene.cameras]
    assert [scene.pick(point) is secret for point in points] == [False, True]


@pytest.mark.parametrize("orthographic", [False, True])
def test_screen_points_rays_and_picks_agree_with_the_picture_in_an_offset_view(orthographic):
    scene = dark()
    scene.add(Camera(position=(500, 0, 0)))
    inset = scene.add(watching((2, 1, -6), rect=(0.4, 0.3, 0.5, 0.6), orthographic=orthographic))
    dot = scene.add(SceneNode.sphere(position=(1.5, 2, 0), scale=0.6, material=Material("red", unlit=True)))
    dot.add_component(BoxCollider())
    rows, columns = np.nonzero(capture(scene, (300, 200))[::-1, :, 0] > 127)
    point = inset.world_to_screen_point(dot.position)
    near(point[:2], (columns.mean() + 0.5, rows.mean() + 0.5), 0.5)
    near(inset.screen_to_world_point(point), dot.position, 1e-9)
    assert scene.pick(point) is dot and scene.raycast(inset.screen_point_to_ray(point)).node is dot
    assert inset.pixel_rect == (120, 60, 150, 120) and inset.viewport_to_screen_point((0, 0, 0)) == (120, 60, 0)


def test_mouse_hooks_come_from_the_view_under_the_mouse_and_never_from_a_target():
    heard = []

    class Clickable(Behaviour):
        def on_mouse_down(self):
            heard.append(self.node.name)

    scene = dark()
    scene.screen_size = (200, 100)
    for x, name, framing in ((0, "left", {"rect": LEFT}), (50, "right", {"rect": RIGHT}), (99, "filmed", None)):
        scene.add(flat_camera(position=(x, 0, -10), **framing or {"target": RenderTexture(200, 100), "depth": 9}))
        box = scene.add(SceneNode.cube(name, position=(x, 0, 0), scale=4))
        box.add_component(BoxCollider()), box.add_component(Clickable())
    for x in (150, 50, 101):
        scene.input.move_mouse((x, 50))
        scene.input.press("mouse0"), scene.step(0.01), scene.input.release("mouse0"), scene.step(0.01)
    assert heard == ["right", "left"]


def test_an_orbit_camera_heeds_only_drags_that_begin_in_its_view():
    scene = Scene()
    scene.screen_size = (200, 100)
    cameras = [scene.add(watching((0, 0, -5), rect=rect)) for rect in (LEFT, RIGHT)]
    for camera in cameras:
        camera.add_component(OrbitCamera())
    scene.input.move_mouse((90, 50))
    scene.step(0.01)
    before = [camera.position for camera in cameras]
    scene.input.press("mouse0")
    for x in (95, 120, 150):
        scene.step(0.01)
        scene.input.move_mouse((x, 50))
    scene.step(0.01)
    assert [camera.position == was for camera, was in zip(cameras, before, strict=True)] == [False, True]


def test_a_billboard_faces_each_view_and_is_picked_there_yet_drawing_moves_nothing():
    scene = dark()
    scene.add(flat_camera(rect=LEFT))
    scene.add(flat_camera(position=(10, 0, 0), rotation=(0, -90, 0), rect=RIGHT))
    sign = scene.add(card("red", scale=2))
    sign.add_component(Billboard())
    tag = card("lime", (1, 0, 0), 0.5, parent=sign)
    scene.step(0.1)
    nodes = TransformArray(scene.walk())
    before = nodes.get_world_matrices()
    left, right = np.hsplit(capture(scene, (128, 64)), 2)
    assert (left == right).all() and (at(right, 32, 32), at(right, 48, 32)) == (RED, GREEN)
    assert scene.pick((64 + 48, 32)) is tag and (nodes.get_world_matrices() == before).all()
    assert (capture(scene, (128, 64))[:, :64] == left).all()


def test_a_label_is_in_each_view_and_stops_at_its_edge():
    scene = dark()
    scene.add(flat_camera(rect=LEFT)), scene.add(flat_camera(position=(50, 0, -10), rect=RIGHT))
    node = scene.add(SceneNode(position=(3.9, 0, 0)))
    node.add_component(Label("a long label"))
    assert [half.any() for half in np.hsplit(capture(scene, (400, 200)), 2)] == [True, False]
    node.position = (50, 0, 0)
    assert [half.any() for half in np.hsplit(capture(scene, (400, 200)), 2)] == [False, True]


def test_a_hud_item_is_placed_in_its_view_is_clicked_there_and_goes_with_it():
    scene, clicks = dark(), []
    scene.add(Camera(rect=LEFT))
    second = scene.add(Camera(rect=RIGHT))
    button = scene.hud.button("Go", on_click=lambda: clicks.append(1), anchor="center")
    button.camera = second
    rows, columns = np.nonzero(capture(scene, (800, 400)).any(axis=2))
    near((columns.mean(), rows.mean()), (600, 200), 2)
    for _ in range(2):
        scene.input.move_mouse((600, 200))
        scene.input.press("mouse0"), scene.step(0.01), scene.input.release("mouse0"), scene.step(0.01)
        second.enabled = False
    assert clicks == [1] and not capture(scene, (800, 400)).any()
    with pytest.raises(TypeError, match="must be a Camera"):
        button.camera = "left"


# Targets


@pytest.fixture
def studio():
    """A camera that films a grey card with a red top left corner, far from the one that fills the screen."""
    scene, film = dark(), RenderTexture(32, 32)
    scene.add(flat_camera())
    scene.add(card("#808080", (100, 0, 0), 8)), scene.add(card("red", (98, 2, -1), 4))
    return scene, scene.add(flat_camera(position=(100, 0, -10), target=film)), film


@pytest.mark.parametrize("shown_by", ["material", "emission", "hud"])
def test_a_target_shows_in_the_same_frame_the_right_way_up_and_no_darker(studio, shown_by):
    scene, _, film = studio
    if shown_by == "hud":
        scene.hud.image(film, anchor="center", width=720, height=720)
    else:
        material = Material("black", emission_texture=film) if shown_by == "emission" else None
        scene.add(SceneNode.quad(scale=8, material=material or Material(texture=film, unlit=True)))
    picture = capture(scene, (64, 64))
    near([at(picture, 16, 48), at(picture, 48, 48), at(picture, 16, 16)], [RED, (128,) * 3, (128,) * 3], 1)
    assert tuple(film.pixels[4, 4]) == (*RED, 255) and tuple(film.pixels[28, 4]) == (128, 128, 128, 255)


def test_a_camera_that_sees_its_own_target_shows_the_last_frame():
    scene, film = dark(), RenderTexture(16, 16)
    scene.add(flat_camera(target=film))
    scene.add(card("white", (2, 0, 0), (4, 8, 1), film)).renderer.material.tiling = (0.5, 1)
    lamp, seen = scene.add(card("white", (-2, 0, 0), (4, 8, 1))), []
    for color in ("red", "lime", "blue"):
        lamp.color = color
        capture(scene, (8, 8))
        seen.append((at(film.pixels[..., :3], 4, 8), at(film.pixels[..., :3], 12, 8)))
    assert seen == [(RED, BLACK), (GREEN, RED), (BLUE, GREEN)]


def test_a_target_keeps_its_picture_when_its_camera_is_off_and_takes_rectangles_and_hud_items(studio):
    scene, camera, film = studio
    camera.rect = RIGHT
    scene.add(flat_camera(position=(98, 2, -10), size=1, target=film, rect=LEFT))
    capture(scene, (8, 8))
    assert tuple(film.pixels[28, 4, :3]) == RED and tuple(film.pixels[28, 28, :3]) == (128,) * 3
    scene.hud.image(Texture([[(0.0, 0.0, 1.0)]]), anchor="center", width=200, height=200).camera = camera
    assert not capture(scene, (8, 8)).any() and tuple(film.pixels[16, 24, :3]) == BLUE
    for each in scene.cameras[:2]:
        each.enabled = False
    capture(scene, (8, 8))
    assert tuple(film.pixels[16, 24, :3]) == BLUE


@pytest.mark.parametrize("grading", [{"exposure": 0.5}, {"tone_mapping": "aces"}])
def test_a_target_is_graded_as_the_screen_is(studio, grading):
    scene, camera, film = studio
    for name, value in grading.items():
        setattr(scene, name, value)
    capture(scene, (8, 8))
    camera.target, scene.camera = None, camera
    assert (film.pixels[..., :3] == capture(scene, (32, 32))).all() and film.pixels[28, 4, 0] != 128


def test_a_cloned_camera_shares_its_target_and_a_pickled_target_is_a_new_one(studio):
    _, camera, film = studio
    twin = pickle.loads(pickle.dumps(film))
    assert camera.clone().target is film and (twin.width, twin.height) == (32, 32) and not twin.pixels[..., :3].any()


def held_by_opengl():
    from pyglet import gl

    gc.collect()
    capture(Scene(), (8, 8))
    with _studio()[1].context.current():
        return [
            sum(map(is_one, range(1, 3000))) for is_one in (gl.glIsTexture, gl.glIsFramebuffer, gl.glIsRenderbuffer)
        ]


def test_targets_maps_and_skies_are_freed_with_their_owners():
    def use():
        scene, film = yard(background=Skybox(np.ones((4, 8, 3))), bloom=1), RenderTexture(8, 8)
        scene.add(Camera(target=film)), scene.add(Camera(rect=(0, 0, 0.3, 0.3)))
        scene.add(SceneNode.cube(material=Material(texture=film, normal_texture=np.ones((2, 2, 3)))))
        capture(scene, (32, 32))
        scene.background = Skybox([np.ones((4, 4, 3))] * 6)
        capture(scene, (40, 32))
        return scene

    use()
    before, kept = held_by_opengl(), use()
    assert held_by_opengl() != before
    del kept
    assert held_by_opengl() == before


@pytest.mark.parametrize(
    "name, value, error, words",
    [
        ("rect", (0.5, 0, 0.75, 1), ValueError, r"\(0.5, 0.0, 0.75, 1.0\) is outside the screen"),
        ("rect", (0, 0, 640, 360), ValueError, "fractions"),
        ("rect", (0, 0, 0, 1), ValueError, "no area"),
        ("rect", (0, 0, np.nan, 1), ValueError, "rect"),
        ("rect", (0, 1), TypeError, "four numbers"),
        ("target", Texture([[(1.0, 0, 0)]]), TypeError, "RenderTexture"),
        ("depth", np.inf, ValueError, "depth"),
        ("culling_mask", [1, 2], TypeError, "layer_mask"),
        ("culling_mask", 2**40, ValueError, "32 layers"),
    ],
)
def test_a_bad_setting_raises_and_changes_nothing(name, value, error, words):
    camera = Camera(rect=LEFT)
    before = getattr(camera, name)
    for attempt in (lambda: setattr(camera, name, value), lambda: Camera(**{name: value})):
        with pytest.raises(error, match=words):
            attempt()
    assert getattr(camera, name) == before


def test_a_texture_past_the_drivers_limit_is_named_and_the_next_frame_is_drawn(monkeypatch):
    from pyglet import gl

    from engine.render import _gl

    true_limit = _gl.limit
    monkeypatch.setattr(_gl, "limit", lambda kind: 4096 if kind == gl.GL_MAX_TEXTURE_SIZE else true_limit(kind))
    scene, wide = dark(), np.ones((1, 5000, 3))
    scene.add(flat_camera()), scene.add(card("red"))
    for make in (
        lambda: Camera(target=RenderTexture(5000, 1)),
        lambda: SceneNode.cube(material=Material(normal_texture=wide)),
    ):
        culprit = scene.add(make())
        with pytest.raises(ValueError, match=r"5,?000.*4,?096"):
            capture(scene, (16, 16))
        scene.remove(culprit)
        assert at(capture(scene, (16, 16)), 8, 8) == RED
    with pytest.raises(ValueError, match="past the limit"):
        RenderTexture(10**6, 1)


def test_a_player_who_leaves_brings_back_no_default_camera_and_a_minimap_is_never_the_main_one():
    scene = Scene()
    minimap, left, right = (scene.add(Camera(rect=rect)) for rect in ((0.4, 0.4, 0.2, 0.2), LEFT, RIGHT))
    assert scene.camera is left and scene.cameras == [left, right, minimap]
    right.enabled = minimap.enabled = False
    assert scene.cameras == [left]
    left.enabled = False
    assert scene.camera.name == "Main Camera"


def test_an_inset_under_the_main_view_is_warned_of_once():
    scene = Scene()
    scene.add(Camera("Map", rect=(0, 0, 0.2, 0.2), depth=-1))
    with pytest.warns(UsageWarning, match="'Map' is hidden under that of 'Main Camera'"):
        capture(scene, (8, 8))
    assert scene.camera_at((0, 0)) is scene.camera


@pytest.mark.parametrize("ease", ["linear", "out_back"])
def test_a_tween_moves_a_rectangle_and_never_off_the_screen(ease):
    scene = Scene()
    camera = scene.add(Camera(rect=(0.8, 0.8, 0.2, 0.2)))
    tween(camera, 1, rect=(0, 0, 1, 1), ease=ease)
    scene.step(0.5)
    near(camera.rect, (0.4, 0.4, 0.6, 0.6) if ease == "linear" else (0, 0, 1, 1), 1e-4)
