"""Typing and dragging a node's values, and its scripts'."""

import enum

import numpy as np
import pytest
from helpers import near, radians_apart
from inspecting import User, family, pose
from scipy.spatial.transform import Rotation

import engine
from engine import Behaviour, BoxCollider, Quaternion, Rigidbody, SceneNode, Transform, Vector3
from engine.window.inspector._panels.attributes import attributes


def test_typing_sets_one_part_and_tab_moves_on():
    scene, child = family()
    user, before = User(scene, child), pose(child)
    user.click(child, "local_position", 0)
    user.type("1.5\t-2e-1\t\t10\t20\t30\n")
    assert tuple(child.local_position) == (1.5, -0.2, 0.5)
    assert radians_apart(child.local_rotation, Rotation.from_euler("zxy", (30, 10, 20), degrees=True)) < 1e-12
    for _ in range(5):
        user.undo()
    assert pose(child) == before


@pytest.mark.parametrize("text", ["abc", "\b", "nan", "inf", "1e999", "1,5", "1 2", "__import__('os')", "1e40"])
@pytest.mark.parametrize("name", ["local_position", "local_scale"])
def test_a_bad_entry_is_refused_in_place(text, name):
    scene, child = family()
    user, before = User(scene, child), pose(child)
    user.enter(text, child, name, 1)
    field = user.widget(child, name, 1)
    user.frame(2)
    assert field.focused and field.error and pose(child) == before and not user.desk.session.editor.done
    assert any(field.error[:20] in getattr(item, "text", "") for item in user.inspector.items(scene, 0))
    user.type("4\n")
    assert getattr(child, name).y == 4 and not field.focused and field.error is None


def test_a_pose_is_refused_for_what_it_does_to_a_descendant_or_to_physics():
    scene, child = family()
    child.local_position = (1e6, 0, 0)
    child.add_component(BoxCollider())
    scene.add(SceneNode()).add_component(Rigidbody())
    user, parent = User(scene, child.parent), child.parent
    user.enter("1e8", parent, "local_scale", 0)
    user.frame(3)
    assert parent.local_scale.x == 2 and "cannot hold" in user.notice


def test_settings_that_could_not_be_drawn_are_refused(scene):
    user, sun = User(scene, scene.camera), scene.lights[0]
    user.enter("2000", scene.camera, "near", False)
    assert "must be beyond near" in user.notice
    user.click("row", sun)
    user.enter("1e40", sun, "intensity", False)
    assert "cannot be beyond" in user.notice and (scene.camera.near, sun.intensity) == (0.3, 0.9)


def test_a_visit_or_a_shaky_click_rounds_nothing(scene):
    node = scene.add(SceneNode(position=(1 / 3, 0, 0)))
    user = User(scene, node)
    x, y = user.spot(node, "local_position", 0)
    user.drag((x, y), (x + 2, y))
    user.type("\n")
    assert node.local_position.x == 1 / 3 and not user.desk.session.editor.done


def test_an_entry_goes_to_the_node_that_it_was_typed_for(scene):
    first, second = scene.add(SceneNode("First")), scene.add(SceneNode("Second"))
    user = User(scene, first)
    for text, told in (("7", False), ("oops", True)):
        user.click("row", first)
        user.click(first, "local_position", 0)
        user.type(text)
        user.click("row", second)
        assert (first.position.x, second.position.x, "not a number" in user.notice) == (7, 0, told)


def test_a_node_that_is_destroyed_while_typing_gives_up_the_keyboard(scene):
    node = scene.add(SceneNode())
    user = User(scene, node)
    user.click(node, "local_position", 0)
    node.destroy()
    user.type("3\n")
    user.frame()
    assert user.inspector.typing_in(scene) is None and not user.key("W")


def test_dragging_x_past_90_degrees_flips_nothing_and_is_one_edit(scene):
    node = scene.add(SceneNode(rotation=Quaternion.euler(0, 20, 0)))
    user, before = User(scene, node), pose(node)
    x, y = user.spot(node, "local_rotation", 0)
    user.drag(*((x + step, y) for step in range(0, 301, 30)))
    near([user.widget(node, "local_rotation", axis).value for axis in range(3)], (150, 20, 0), 1e-9)
    assert radians_apart(node.rotation, Rotation.from_euler("zxy", (0, 150, 20), degrees=True)) < 1e-9
    user.undo()
    assert pose(node) == before


class Mode(enum.IntEnum):
    ON = 1


class Tuned(Behaviour):
    speed, lives, armed, LIMIT, _secret, mode, label = 2.5, 3, False, 9, 1, Mode.ON, "x"
    reach: float = 4
    seen = None

    def __init__(self):
        self.aim, self.range, self.gain, self._health = Vector3(1, 2, 3), float("inf"), np.float32(2), 1.0

    @property
    def health(self):
        return self._health

    @health.setter
    def health(self, value):
        self._health = value
        if value < 0:
            raise KeyError("no such health")

    @property
    def derived(self):
        return 1.0

    def update(self, dt):
        self.seen = str(1 / self.speed)


@pytest.fixture
def tuned(scene):
    script = scene.add(SceneNode()).add_component(Tuned())
    return User(scene, script.node), script


def test_which_attributes_are_listed(tuned):
    names = {each.name for each in attributes(tuned[1])}
    assert names == {"speed", "lives", "armed", "reach", "health", "aim", "range", "gain", "mode", "label", "seen"}
    assert {"mass", "use_gravity", "velocity"} <= {each.name for each in attributes(Rigidbody())}
    assert all(each.name.islower() for each in attributes(Rigidbody()))
    assert not list(attributes(SceneNode())) and not list(attributes(Transform()))


def test_a_running_script_sees_its_new_values_and_undo_gives_back_the_classs(tuned):
    user, script = tuned
    user.enter("4", script, "speed", False)
    user.enter("5", script, "lives", True)
    user.enter("0.5", script, "reach", False)
    user.enter("8", script, "range", False)
    user.enter("7", script, "aim", 2)
    user.click(script, "armed")
    user.frame()
    assert (script.seen, repr(script.lives), script.reach, script.armed) == ("0.25", "5", 0.5, True)
    assert (script.aim, script.range, Tuned.speed) == (Vector3(1, 2, 7), 8, 2.5)
    for _ in range(6):
        user.undo()
    assert not {"speed", "lives", "reach", "armed"} & set(vars(script)) and script.range == float("inf")


def test_an_int_stays_whole_and_a_setter_may_refuse(tuned):
    user, script = tuned
    user.enter("2.5", script, "lives", True)
    assert "whole" in user.widget(script, "lives", True).error
    user.enter("-1", script, "health", False)
    assert "no such health" in user.widget(script, "health", False).error and (script.lives, script.health) == (3, 1)


def test_a_value_that_makes_the_scene_raise_is_taken_back(tuned, capsys):
    user, script = tuned
    user.enter("0", script, "speed", False)
    user.frame(2)
    assert script.speed == 2.5 and "ZeroDivisionError" in user.notice and "in update" in capsys.readouterr().err
    script.speed = 0
    with pytest.raises(ZeroDivisionError):  # the program's own errors are still its own
        user.frame()


def test_so_is_one_made_while_paused_if_the_inspector_is_then_closed(tuned):
    user, script = tuned
    user.key("F2")
    user.enter("0", script, "speed", False)
    user.enter("5", script, "lives", True)
    user.key("F1")
    user.frame(3)
    assert script.speed == 2.5 and user.inspector.visible


def test_switches_deactivate_a_node_and_disable_a_script(tuned):
    user, script = tuned
    user.click(script, "enabled")
    user.click(script.node, "active")
    assert not script.enabled and not script.node.active
    user.undo(), user.undo()
    assert script.enabled and script.node.active


def test_both_matrices_are_shown():
    scene, child = family()
    texts = [item.text for item in User(scene, child).inspector.items(scene, 0) if hasattr(item, "text")]
    local, world = (texts[texts.index(f"{kind} matrix") + 1 :][:20] for kind in ("Local", "World"))
    local, world = (np.array([float(text) for text in each if text][:16]).reshape(4, 4) for each in (local, world))
    near(local[:3, :3], Rotation.from_quat(np.array(child.local_rotation)).as_matrix() * (0.2, 0.3, 0.1), 6e-4)
    near(world, child.local_to_world_matrix, 6e-4)


@pytest.mark.parametrize("name", ["Child", 'it\'s "a"\n/\\ \N{SNOWMAN}', ""])
@pytest.mark.parametrize("angles", [(10, 200, -30), (89.99999, 40, 10)])
def test_the_copied_line_restores_the_pose_of_that_very_node(name, angles):
    scene, child = family()
    child.name = name
    twin = child.clone(position=(1 / 3, 1e-7, -4e5), rotation=Quaternion.euler(angles), scale=(-1, 2e-9, 3))
    for node in (twin, child):
        user, wanted = User(scene, node), pose(node)
        user.key("C", control=True)
        node.local_position, node.local_rotation, node.local_scale = (9, 9, 9), Quaternion.identity, 9
        (line,) = user.clipboard
        assert line.isascii() and "\n" not in line
        exec(line, {"scene": scene, "Quaternion": engine.Quaternion})
        np.testing.assert_allclose([node.local_position, node.local_scale], wanted[::2], rtol=1e-11)
        assert radians_apart(node.local_rotation, wanted[1]) < 1e-9


def _twins():
    scene, child = family()
    for name in ("Left", "Right"):
        arm = SceneNode(name, parent=child.parent, position=(len(name), 0, 0), rotation=Quaternion.euler(0, 20, 0))
        for height in (1, 2):
            SceneNode("Tip", parent=SceneNode("Bolt", parent=arm, position=(0, height, 0)))
    return scene, list(scene.walk())[2:]


@pytest.mark.parametrize(
    "drops", [[(1, None)], [(1, 7)], [(3, 7)], [(5, 8)], [(3, 1), (5, 10)], [(3, None), (3, 9)], [(7, 1), (9, 4)]]
)
def test_a_line_copied_after_drops_works_in_the_scene_as_the_program_builds_it(drops):
    (scene, nodes), (fresh, copies) = _twins(), _twins()
    user = User(scene)
    for moved, parent in drops:
        user.drop(nodes[moved], None if parent is None else nodes[parent])
    user.key("C", control=True)
    exec(user.clipboard[0], {"scene": fresh, "Quaternion": engine.Quaternion})
    assert copies[moved].parent is (None if parent is None else copies[parent])
    near(copies[moved].local_position, nodes[moved].local_position, 1e-10)
    for node, copy in zip(nodes, _twins()[1], strict=True):  # and those that only lost a sibling are still found
        user.inspector.selected = node
        user.key("C", control=True)
        assert eval(user.clipboard[-1].split(";")[0].removeprefix("node = "), {"scene": copy.scene}) is copy


def test_a_scripts_tuples_and_rotations_are_edited_and_keep_their_kinds(scene):
    class Layout(Behaviour):
        grid, offset, tilt, names, flags = (3, 4), (0, 1, 0), Quaternion.identity, ("a", "b"), (True, False)

    script = scene.add(SceneNode()).add_component(Layout())
    assert [each.name for each in attributes(script)] == ["grid", "offset", "tilt"]
    user = User(scene, script.node)
    user.enter("5", script, "grid", 1)
    user.enter("1/4", script, "offset", 0)
    user.enter("90", script, "tilt", 1)
    assert repr((script.grid, script.offset)) == "((3, 5), (0.25, 1, 0))"
    near(script.tilt * Vector3.forward, Vector3.right)
    for _ in range(3):
        user.undo()
    assert not {"grid", "offset", "tilt"} & set(vars(script))


def test_jitter_in_a_rotation_shows_as_zero_but_a_typed_angle_does_not(scene):
    node = scene.add(SceneNode(rotation=Quaternion.euler(-8e-6, 0, 0)))
    user = User(scene, node)
    assert user.widget(node, "local_rotation", 0).value == 0
    user.enter("1e-5", node, "local_rotation", 1)
    assert user.widget(node, "local_rotation", 1).value == 1e-5
