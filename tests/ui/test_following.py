"""HUD items that follow nodes."""

import math

import numpy as np
import pytest

from engine import Camera, RenderTexture, Scene, SceneNode, capture


@pytest.fixture
def scene():
    scene = Scene(background="black")
    scene.camera = Camera(position=(0, 0, -10), field_of_view=90)
    return scene


def marker(scene, node, color=(1, 0, 0), **look):
    return scene.hud.image(np.full((2, 2, 3), 255, np.uint8), color=color, **{"width": 20} | look).follow(node)


def red(scene):
    """The columns and rows, from the bottom left, that are pure red."""
    picture = capture(scene, (200, 100), shadows=False, samples=0)[::-1]
    rows, columns = np.nonzero((picture[..., :3] == (255, 0, 0)).all(axis=2))
    return sorted(set(columns)), sorted(set(rows))


def test_it_is_where_the_node_is_now(scene):
    node = scene.add(SceneNode(position=(5, 0, 0), rotation=(0, 0, 90)))
    bar = scene.hud.bar(height=20).follow(node, (0, 2, 0))
    assert tuple(bar.center) == pytest.approx((640 + 180, 360 + 72))  # 36 pixels a unit, 10 units away
    node.position, bar.anchor, bar.offset = (0, 0, 10), "bottom", (7, 0)
    assert tuple(bar.center) == pytest.approx((647, 360 + 36 + 10))
    assert tuple(bar.follow(None).center) == pytest.approx((647, 16 + 10))


@pytest.mark.parametrize(
    "change",
    [
        "node.position = (0, 0, -20)",
        "node.position = (0, 0, -10)",
        "node.position = (1e9, 0, -9)",
        "node.destroy(); scene.step(0)",
        "node.parent.active = False",
        "scene.remove(node.parent)",
        "node.layer = 3; scene.camera.culling_mask = 1",
        "item.visible = False",
        "scene.hud.visible = False",
    ],
)
def test_it_is_hidden_with_its_node(scene, opengl, change):
    node = SceneNode(parent=scene.add(SceneNode()))
    item, button = marker(scene, node), scene.hud.button(color=(0, 0, 0, 0)).follow(node)
    button.offset = (0, 60)
    assert red(scene) == (list(range(94, 106)), list(range(44, 56))) and scene.hud.covers((100, 86))
    exec(change, {"node": node, "scene": scene, "item": item})
    assert red(scene) == ([], []) and scene.hud.covers((100, 86)) == ("item" in change)


def test_each_half_of_a_split_screen_has_its_own_and_cuts_it_at_the_edge(scene, opengl):
    left = scene.camera
    left.rect = (0, 0, 0.5, 1)
    right = scene.add(Camera(position=(4, 0, -10), field_of_view=90, rect=(0.5, 0, 0.5, 1)))
    node = scene.add(SceneNode())
    item = marker(scene, node)
    assert red(scene)[0] == [*range(44, 56), *range(124, 136)]
    item.camera = right
    assert red(scene)[0] == [*range(124, 136)]
    node.position = (-6, 0, 0)
    assert red(scene)[0] == [*range(100, 106)]


def test_a_view_into_a_texture_shows_only_those_that_name_it(scene, opengl):
    film = RenderTexture(200, 100)
    spy = scene.add(Camera(position=(0, 0, -50), target=film))
    scene.hud.image(film, anchor="center")
    item = marker(scene, scene.add(SceneNode(position=(0, 0, -30))))
    assert red(scene) == ([], [])
    item.camera = spy
    assert 100 in red(scene)[0]


def test_nearer_ones_are_in_front_and_fixed_items_in_front_of_all(scene, opengl):
    marker(scene, scene.add(SceneNode()))
    marker(scene, scene.add(SceneNode(position=(0, 0, 5))), color="blue")
    assert red(scene)[0]
    items = scene.hud.items
    scene.hud.clear()
    scene.hud.panel("center", color="blue")
    marker(scene, items[0]._following.node)
    assert not red(scene)[0]


def test_a_button_is_clicked_in_either_view_and_not_once_its_node_has_gone(scene):
    scene.camera.rect = (0, 0, 0.5, 1)
    scene.add(Camera(position=(0, 0, -10), rect=(0.5, 0, 0.5, 1)))
    node, clicks = scene.add(SceneNode()), []
    button = scene.hud.panel().follow(node).button("Open", lambda: clicks.append(1))
    for x, stays in ((320, True), (960, True), (960, False)):
        scene.input.move_mouse((x, 360))
        scene.input.press("mouse0")
        scene.step(0)
        node.active = stays
        scene.input.release("mouse0")
        scene.step(0)
    assert len(clicks) == 2
    with pytest.raises(RuntimeError, match="in no view"):
        _ = button.center


def test_bad_arguments_change_nothing(scene):
    node, bar = scene.add(SceneNode()), scene.hud.bar()
    with pytest.raises(TypeError, match="SceneNode"):
        bar.follow((0, 0, 0))
    with pytest.raises(ValueError, match="offset"):
        bar.follow(node, (0, math.nan, 0))
    with pytest.raises(ValueError, match="have the panel follow"):
        scene.hud.panel().bar().follow(node)
    assert bar.anchor == "top-left" and bar.center.y > 600


def test_cones_and_tori_have_their_stated_sizes():
    cone, torus = SceneNode.cone(color="red"), SceneNode.torus(radius=2, thickness=0.5, position=(0, 1, 0))
    assert cone.world_bounds().size == (1, 1, 1) and cone.color == (1, 0, 0, 1)
    assert torus.world_bounds().size == (4.5, 0.5, 4.5) and torus.world_bounds().center == (0, 1, 0)
    for node, volume in ((cone, math.pi / 12), (torus, 2 * math.pi**2 * 2 * 0.25**2)):
        mesh = node.renderer.mesh
        assert np.linalg.det(mesh.vertices[mesh.indices]).sum() / 6 == pytest.approx(volume, rel=0.06)
    with pytest.raises(ValueError, match="thickness"):
        SceneNode.torus(thickness=0)
