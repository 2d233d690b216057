"""The hierarchy's panel, the overlays, and awkward scenes and windows."""

import importlib
import random

import numpy as np
import pytest
from helpers import near
from inspecting import User, family, pose

from engine import (
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    Mesh,
    MeshCollider,
    Quaternion,
    Rigidbody,
    SceneNode,
    SkinnedMeshRenderer,
    SphereCollider,
    Transform,
    asset_path,
    load_gltf,
    primitives,
)
from engine.window.inspector._viewport.colliders import collider_strokes


@pytest.fixture
def car(scene):
    body = scene.add(SceneNode("Car", position=(1, 2, 3), rotation=Quaternion.euler(10, 20, 30), scale=2))
    for name in ("Door", "Wheel", "Lamp"):
        SceneNode(name, parent=body, position=(0.1, 0.7, 0.3), rotation=Quaternion.euler(5, 6, 7))
    SceneNode("Nut", parent=body.find("Wheel"))
    scene.add(SceneNode("Truck", position=(-4, 0, 1), rotation=Quaternion.euler(0, 70, 0), scale=0.3))
    return body


@pytest.mark.parametrize("target", ["Truck", None])
@pytest.mark.parametrize("keep", [True, False])
def test_a_dropped_row_keeps_its_world_or_local_pose_and_undo_restores_its_place(scene, car, keep, target):
    user, wheel, parent = User(scene), car.find("Wheel"), target and scene.find(target)
    tree, local, world = scene.tree(), pose(wheel), wheel.local_to_world_matrix
    if not keep:
        user.click("keep")
    user.drop(wheel, parent)
    assert wheel.parent is parent and user.inspector.selected is wheel and (pose(wheel) == local) != keep
    if keep:
        near(wheel.local_to_world_matrix, world)
    user.undo()
    assert (scene.tree(), pose(wheel)) == (tree, local)
    user.key("Y", control=True)
    assert wheel.parent is parent


def test_drops_that_cannot_be_are_refused(scene, car):
    scene.find("Truck").local_scale = (1, 0, 1)
    user, tree = User(scene), scene.tree()
    for parent, reason in (("Nut", "below itself"), ("Truck", "flat")):
        user.drop(car, scene.find(parent))
        assert reason in user.notice and scene.tree() == tree
    user.drag(user.spot("row", car.find("Door")), (640, 360))
    user.drag(user.spot("row", car.find("Door")), user.spot("keep"), release=False)
    user.key("ESCAPE")
    user.release()
    assert scene.tree() == tree and not user.desk.session.editor.done


def test_lost_shear_is_mentioned():
    scene, child = family()
    user, position = User(scene), child.position
    user.drop(child, None)
    near(child.position, position)
    assert "shear" in user.notice


def test_undo_explains_a_parent_that_has_gone(scene, car):
    user, wheel = User(scene), car.find("Wheel")
    user.drop(wheel, None)
    left = pose(wheel)
    car.destroy()
    user.undo()
    assert "Car is no longer" in user.notice and pose(wheel) == left


def test_folding_and_filtering(scene, car):
    user = User(scene)
    user.click("fold", car)
    assert user.rows[2:] == ["Car", "Truck"] and user.inspector.selected is None
    user.key("F", control=True)
    user.type("nU")
    assert user.rows == ["Car", "Wheel", "Nut"]
    user.type("[*")
    assert user.rows == []
    user.type("\x1b")
    assert user.rows[2:] == ["Car", "Truck"]
    user.click("fold all")
    assert user.rows[2:] == ["Car", "Door", "Wheel", "Nut", "Lamp", "Truck"]


def test_picking_unfolds_and_scrolls_to_the_row(scene):
    for _ in range(200):
        scene.add(SceneNode())
    cube = SceneNode.cube(parent=scene.add(SceneNode("Box")))
    user = User(scene)
    user.click("fold all")
    user.drag((640, 360))
    assert user.inspector.selected is cube and user.widget("row", cube)


@pytest.mark.parametrize("deep", [True, False])
def test_a_large_tree_can_be_scrolled_filtered_and_edited(scene, deep):
    top = last = scene.add(SceneNode("Top"))
    for number in range(20_000):
        last = Transform(f"n{number}", parent=last if deep else top)
    user = User(scene)
    x, y = user.spot("tree bar")
    user.drag((x, y), (x, -50))
    user.click("row", last)
    user.enter("2", last, "local_position", 1)
    user.drop(last, None)
    assert last.parent is None and last.position.y == 2 and len(user.desk.sheet.widgets) < 120
    last.name = "Renamed"
    scene.add(SceneNode("Late"))
    user.frame(20)
    assert user.rows[-2:] == ["Renamed", "Late"]
    user.enter("n1999", "filter")
    assert sum(row.matches for row in user.desk.session.outline.rows) == 10


def test_a_carried_row_scrolls_the_list(scene):
    nodes = [scene.add(SceneNode(f"n{number}")) for number in range(60)]
    user = User(scene)
    user.drag(user.spot("row", nodes[0]), (100, 36), release=False)
    user.frame(40)
    user.move(user.spot("row", nodes[-2]))
    user.release()
    assert nodes[0].parent is nodes[-2]


@pytest.mark.parametrize("size", [(320, 240), (640, 400), (400, 900), (3840, 2160), (1600, 200)])
def test_widgets_stay_in_the_window_and_off_one_another(size):
    scene, child = family()
    scene.screen_size = size
    user = User(scene, child)
    sheet = user.desk.sheet
    boxes = [sheet.box_of(key) for key, widget in sheet.widgets.items() if type(widget).__name__ != "Spot"]
    for box in boxes:
        assert min(box.x, box.y, sheet.width - box.x - box.width, sheet.height - box.y - box.height) >= 0
        assert sum(other.holds(*box.at(0.5, 0.5)) for other in boxes) == 1
    user.enter("3", child, "local_position", 0)
    assert child.local_position.x == 3
    user.click("undo")
    assert child.local_position.x == 0.3


@pytest.mark.parametrize(
    "make",
    [
        lambda: BoxCollider((1, 2, 3), (1, 0, 0)),
        lambda: SphereCollider(0.7, (0, 1, 0)),
        lambda: CapsuleCollider(0.3, 2, (0, 0, 1), axis="x"),
        lambda: CharacterController(center=(0, 1, 0)),
        lambda: SphereCollider(0.7, (0, 1, 0), keep_round=True),
        lambda: CapsuleCollider(0.3, 4, (0, 0, 1), axis="x", keep_round=True),
        lambda: MeshCollider(),
        lambda: MeshCollider(convex=True),
    ],
)
def test_a_colliders_lines_lie_on_it_and_span_it(make):
    scene, child = family()
    collider = child.add_component(make())
    points = np.concatenate([stroke.points for stroke in collider_strokes(scene)])
    near([points.min(axis=0), points.max(axis=0)], [collider.bounds.min, collider.bounds.max], 0.04)
    assert all(scene.overlap_sphere(point, 1e-3) == [collider] for point in points)
    collider.enabled = False
    assert not list(collider_strokes(scene))


def test_bones_are_drawn_and_picked(scene):
    robot = scene.add(load_gltf(asset_path("robot.glb")))
    user, elbow = User(scene), robot.find_descendant("LeftElbow")
    assert not user.inspector.strokes(scene)
    user.click("bones")
    assert len(user.inspector.strokes(scene)) > 20
    user.drag(tuple(scene.camera.world_to_screen_point(elbow.position))[:2])
    assert user.inspector.selected is elbow


def test_a_node_whose_matrix_has_overflowed_can_be_mended():
    scene, child = family((1e200, 1, 1))
    scene.camera.set_position_and_rotation((0, 0, -5), Quaternion.identity)
    child.local_scale = (1e200, 1, 1)
    user = User(scene, child)
    user.drag((640, 360), (700, 400))
    user.enter("1e-200", child, "local_scale", 0)
    assert child.local_scale.x == 1e-200


@pytest.mark.parametrize(("demo", "seed"), [("blocks", 1), ("game", 2), ("robot", 3), ("tank", 4)])
def test_a_monkey_cannot_break_it(demo, seed):
    monkey(demo, seed, 150)


def monkey(demo, seed, turns):
    scene, chance = importlib.import_module(f"engine.demos.{demo}").build(), random.Random(seed)
    user, edited = User(scene, colliders=True, bones=True), False

    def somewhere():
        sheet, node = user.desk.sheet, user.desk.selection
        handles = [] if node is None else user.desk.viewport.handles(node).all
        if handles and chance.random() < 0.3:
            return chance.choice(handles).pixels[1]
        box = sheet.pixels(sheet.box_of(chance.choice(list(sheet.widgets))))
        return box.at(0.5, 0.5) if chance.random() < 0.9 else (chance.uniform(-50, 1400), chance.uniform(-50, 800))

    for _ in range(turns):
        roll = chance.random()
        if user.inspector.typing_in(scene) is not None and roll < 0.7:
            user.type(chance.choice(["0", "-1", "1e10", "1e17", "1e-300", "x", "3", "\b"]) + chance.choice("\n\t\x1b"))
        elif roll < 0.75:
            user.drag(*(somewhere() for _ in range(chance.choice([1, 1, 2]))), release=chance.random() < 0.9)
        elif roll < 0.9:
            user.key(chance.choice(["F3", "F2", "F4", "F5", "F6", "F7", "F8", "F9", "ESCAPE"]))
        elif roll < 0.98:
            user.key(chance.choice("ZZYCS"), control=True)
        else:
            scene.screen_size = chance.choice([(1, 1), (90, 60), (1280, 720), (1280, 720)])
        user.frame()
        edited = edited or bool(user.desk.session.editor.done)
    assert edited


def test_what_a_drop_says_outlasts_a_falling_body():
    scene, child = family()
    child.add_component(Rigidbody())
    user = User(scene)
    user.frame(10)
    user.drop(child, None)
    user.inspector.step(scene, 0.1)
    assert "shear" in user.notice


def test_each_level_of_a_rig_is_indented_and_a_long_name_can_be_read(scene):
    node, names = scene.add(SceneNode("Joint0")), [f"Joint{level}" for level in range(13)]
    for name in names[1:]:
        node = SceneNode(name, parent=node)
    node = SceneNode("A name that is much too long for its row", parent=node)
    user = User(scene)
    lefts = [item.x for item in user.inspector.items(scene, 0) if getattr(item, "text", "") in names]
    assert len(lefts) == 13 and min(np.diff(lefts)) >= 5
    user.move(user.spot("row", node))
    user.frame()
    assert node.name in user.desk.sheet.tip


def test_a_click_on_a_skinned_mesh_selects_what_moves_it(scene):
    rig = SceneNode("Rig", parent=scene.add(SceneNode("Level")))
    skin, bone, cube = SceneNode("Skin", parent=rig), SceneNode("Bone", parent=rig), primitives.cube()
    count = len(cube.vertices)
    mesh = Mesh(cube.vertices, cube.indices, joints=np.zeros((count, 4), int), weights=[(1, 0, 0, 0)] * count)
    skin.add_component(SkinnedMeshRenderer(mesh, [bone]))
    user = User(scene)
    user.drag((640, 360))
    assert user.inspector.selected is rig
    before = skin.world_bounds().center
    user.inspector.selected.position += (1, 0, 0)
    near(skin.world_bounds().center - before, (1, 0, 0), 1e-6)
    user.inspector.selected = skin
    user.frame()
    assert any("Bones place" in getattr(item, "text", "") for item in user.inspector.items(scene, 0))
