"""The move, rotate and scale handles."""

import numpy as np
import pytest
from helpers import near, radians_apart
from inspecting import HANDLES, Gesture, User, family, pose

from engine import Behaviour, BoxCollider, CharacterController, FollowCamera, Quaternion, Rigidbody, Scene, SceneNode


def world(node):
    return node.position, np.array(node.rotation), node.local_to_world_matrix


@pytest.mark.parametrize("case", ["plain", "mirrored", "orthographic", "tiny"])
@pytest.mark.parametrize(("tool", "name", "local"), HANDLES)
def test_a_handle_works_along_the_axis_shown_and_undo_is_exact(tool, name, local, case):
    scene, child = family({"mirrored": (2, -0.7, 1.3), "tiny": (2e-3, 1e-3, 3e-3)}.get(case, (2, 0.7, 1.3)))
    scene.camera.orthographic = case == "orthographic"
    user, before = User(scene, child, tool=tool, local=local), pose(child)
    gesture = Gesture(scene, child, tool, name, local)
    user.drag(*gesture.pixels)
    assert gesture.check(*world(child)) < 1e-12
    after = pose(child)
    user.undo()
    assert pose(child) == before and not user.desk.session.editor.done
    user.key("Z", control=True, shift=True)
    assert pose(child) == after


@pytest.mark.parametrize("by_key", [False, True])
def test_snapping_goes_in_steps(by_key):
    scene, child = family()
    user, start, turn = User(scene, child, snap=not by_key), child.position, child.rotation
    if by_key:
        assert user.key("LEFT_CONTROL")
    user.enter("0.4", "step", "move")
    user.drag(*Gesture(scene, child, "move", "x", True).pixels)
    near(child.position - start, child.right * 0.8)
    user.key("F5")
    user.drag(*Gesture(scene, child, "rotate", "y", True).pixels)
    near(np.degrees(radians_apart(turn, child.rotation)), 45, 1e-9)
    user.key("F6")
    user.drag(*Gesture(scene, child, "scale", "all", True).pixels)
    near(child.local_scale, np.array([0.2, 0.3, 0.1]) * 1.6)
    user.enter("0", "step", "scale")
    assert user.widget("step", "scale").error and user.inspector.settings.steps["scale"] == 0.1


def test_a_click_on_a_handle_or_a_cancelled_drag_changes_nothing():
    scene, child = family()
    user, before, (x, y), *rest = User(scene, child), pose(child), *Gesture(scene, child, "move", "y", True).pixels
    user.drag((x, y), (x + 1, y + 1))
    user.drag((x, y), *rest, release=False)
    assert pose(child) != before and user.key("ESCAPE")
    user.move((x, y + 90))
    user.release()
    assert pose(child) == before and not user.desk.session.editor.done and user.inspector.selected is child


def test_a_drag_past_the_horizon_stops_short_of_infinity(scene):
    cube = scene.add(SceneNode.cube())
    user = User(scene, cube)
    start = Gesture(scene, cube, "move", "xz", True).pixels[0]
    user.drag(start, *((start[0], y) for y in range(360, 2000, 25)))
    assert 20 < cube.position.z < scene.camera.far * 2 and cube.position.y == 0


def test_an_arrow_that_points_at_the_eye_is_left_out_and_an_edge_on_ring_still_turns(scene):
    cube = scene.add(SceneNode.cube())
    scene.camera.set_position_and_rotation((0, 0, -6), Quaternion.identity)
    user = User(scene, cube)
    assert {handle.name for handle in user.desk.viewport.handles(cube).all} == {"all", "x", "y", "xy"}
    user.key("F5")
    user.drag((670, 360), (700, 362), (720, 365))
    near(cube.up, (0, 1, 0))
    assert cube.transform_direction(0, 0, -1).x > 0.3  # the near side went right, with the mouse


def test_a_ring_counts_past_a_whole_turn(scene):
    cube = scene.add(SceneNode.cube())
    scene.camera.set_position_and_rotation((0, 0, -6), Quaternion.identity)
    user, angles = User(scene, cube, tool="rotate"), np.radians(np.arange(45, 496, 30))
    user.drag(*zip(640 + 95 * np.cos(angles), 360 + 95 * np.sin(angles), strict=True))
    near(cube.right, (0, 1, 0), 1e-9)
    assert "450.0" in user.notice


def test_a_scale_of_zero_can_be_dragged_out_again():
    scene, child = family()
    gesture = Gesture(scene, child, "scale", "x", True)
    child.local_scale = (0, 1, 1)
    User(scene, child, tool="scale").drag(*gesture.pixels)
    near(child.local_scale, (0.5, 1, 1), 0.08)


def test_a_move_out_of_a_flat_parents_plane_is_refused():
    scene, child = family((1, 0, 1))
    user, before = User(scene, child, local=False), pose(child)
    user.drag(*Gesture(scene, child, "move", "y", False).pixels)
    assert pose(child) == before and "scale is zero" in user.notice and not user.desk.session.editor.done


class Drift(Behaviour):
    def update(self, dt):
        self.transform.local_position += (0, 0, dt)


def test_a_scripted_node_is_held_while_dragged_and_then_says_why_it_moves():
    scene, child = family()
    user = User(scene, child)
    child.add_component(Drift())
    gesture, before = Gesture(scene, child, "move", "x", True), pose(child)
    user.drag(gesture.pixels[0], gesture.pixels[0])
    assert not user.desk.session.editor.done
    user.drag(*gesture.pixels, release=False)
    user.frame(20)
    assert gesture.check(*world(child)) < 1e-12
    user.release()
    user.frame()
    assert "F2 pauses" in user.notice
    user.undo()
    assert pose(child) == before


def test_a_held_body_gathers_no_speed_and_falls_from_where_it_is_let_go(scene):
    crate = scene.add(SceneNode.cube())
    crate.add_component(BoxCollider())
    body, user = crate.add_component(Rigidbody()), User(scene, crate)
    gesture = Gesture(scene, crate, "move", "y", True)
    user.drag(*gesture.pixels, release=False)
    user.frame(60)
    assert gesture.check(*world(crate)) < 1e-12
    height = crate.position.y
    user.release()
    user.frame(12)
    assert -2.3 < body.velocity.y < -1.6 and 0.1 < height - crate.position.y < 0.3


def test_a_character_can_be_dragged_and_put_back(scene):
    hero = scene.add(SceneNode("Hero"))
    hero.add_component(CharacterController()).move((0, -0.01, 0))
    user, before = User(scene, hero), pose(hero)
    gesture = Gesture(scene, hero, "move", "x", True)
    user.drag(*gesture.pixels)
    user.frame(3)
    assert gesture.check(*world(hero)) < 1e-12
    user.undo()
    user.frame(3)
    assert pose(hero) == before


def test_a_camera_that_follows_the_node_does_not_run_away_with_it(scene):
    cube = scene.add(SceneNode.cube())
    scene.camera.add_component(FollowCamera(cube, smoothing=50))
    user = User(scene, cube)
    gesture = Gesture(scene, cube, "move", "x", True)
    user.drag(*gesture.pixels, release=False)
    user.frame(30)
    assert gesture.check(*world(cube)) < 1e-12


@pytest.mark.parametrize("fate", ["destroyed", "removed", "reparented", "left behind"])
def test_a_node_that_is_taken_away_ends_its_drag(fate):
    scene, child = family()
    user, pixels = User(scene, child), Gesture(scene, child, "move", "x", True).pixels
    user.drag(*pixels[:2], release=False)
    {
        "destroyed": child.destroy,
        "removed": lambda: scene.remove(child),
        "reparented": lambda: child.set_parent(None),
        "left behind": lambda: setattr(user, "scene", Scene()),
    }[fate]()
    left = child and pose(child)
    user.move(pixels[2])
    user.frame()
    user.release()
    user.undo()
    assert (child and pose(child)) == left and user.notice == "There is nothing to undo"


def test_a_drag_outlasts_a_child_that_is_destroyed():
    scene, child = family()
    user, spark = User(scene, child), SceneNode(parent=child)
    gesture = Gesture(scene, child, "move", "x", True)
    user.drag(*gesture.pixels[:2], release=False)
    spark.destroy()
    user.move(gesture.pixels[2])
    user.release()
    assert gesture.check(*world(child)) < 1e-12


def test_f9_brings_a_node_that_is_behind_the_camera_to_the_middle(scene):
    cube = scene.add(SceneNode.cube(position=(3, 0, -40)))
    user = User(scene, cube)
    assert user.inspector.strokes(scene) == []
    user.key("F9")
    near(tuple(scene.camera.world_to_screen_point(cube.position))[:2], (640, 360), 1e-6)
    assert user.inspector.strokes(scene)
