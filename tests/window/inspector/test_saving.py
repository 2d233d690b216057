"""Saving a viewed model."""

import shutil

import pytest
from helpers import near, radians_apart
from inspecting import User, pose

from engine import Animator, SceneNode, asset_path, load_gltf
from engine.window.inspector import offer_saving


@pytest.fixture
def viewed(scene, tmp_path):
    source = shutil.copy(asset_path("robot.glb"), tmp_path)
    model = load_gltf(source)
    offer_saving(scene, model, source)
    animator = scene.add(model).get_component(Animator)
    animator.play(next(iter(animator.clips)), wrap="loop", time=0.3)
    return User(scene, model.find_descendant("Belt")), model


def test_the_copy_has_the_edits_and_the_rest_pose_and_the_source_is_untouched(viewed, tmp_path):
    user, model = viewed
    belt, head = model.find_descendant("Belt"), model.find_descendant("Head")
    user.key("F2")
    user.enter("0.25", belt, "local_position", 0)
    user.enter("9", belt, "local_position", 1)
    user.undo()
    user.drop(belt.parent.find("Chest/Badge"), head)
    shown = [pose(node) for node in model.walk()]
    user.click("save")
    assert [pose(node) for node in model.walk()] == shown
    assert (tmp_path / "robot.glb").read_bytes() == asset_path("robot.glb").read_bytes()
    original, saved = (load_gltf(tmp_path / name) for name in ("robot.glb", "robot-edited.glb"))
    assert saved.find_descendant("Badge").parent.name == "Head"
    assert list(saved.get_component(Animator).clips) == list(original.get_component(Animator).clips)
    near(saved.find_descendant("Belt").local_position, original.find_descendant("Belt").local_position.replace(x=0.25))
    arms = [each.find_descendant("LeftArm").local_rotation for each in (original, saved, model)]
    assert radians_apart(arms[0], arms[1]) < 1e-6 < radians_apart(arms[0], arms[2])


def test_it_writes_over_no_file_but_its_own(viewed, tmp_path):
    (tmp_path / "robot-edited.glb").write_text("earlier")
    for _ in range(2):
        viewed[0].key("S", control=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["robot-edited-2.glb", "robot-edited.glb", "robot.glb"]
    (tmp_path / "robot-edited-2.glb").write_text("another program's")
    viewed[0].key("S", control=True)
    assert [(tmp_path / f"robot-edited{n}.glb").read_text() for n in ("", "-2")] == ["earlier", "another program's"]
    assert "robot-edited-3.glb" in viewed[0].notice


def test_a_failure_is_told_and_the_edits_stay_unsaved(viewed, tmp_path, monkeypatch):
    user, model = viewed
    user.enter("1", model.find_descendant("Belt"), "local_position", 0)

    def fail(descriptor):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", fail)
        user.key("S", control=True)
    assert "No space" in user.notice and len(list(tmp_path.iterdir())) == 1
    assert user.key("ESCAPE") and "unsaved" in user.notice and not user.key("ESCAPE")
    user.key("S", control=True)
    assert not user.key("ESCAPE")


def test_a_node_cannot_be_dropped_out_of_what_is_saved(viewed):
    user, model = viewed
    belt = model.find_descendant("Belt")
    user.drop(belt, user.scene.camera)
    assert "would not be saved" in user.notice
    user.drop(belt, None)
    assert belt.parent is model


def test_a_game_has_nothing_to_save(scene):
    user = User(scene, scene.add(SceneNode()))
    user.key("S", control=True)
    assert "save" not in user.desk.sheet.widgets and "pivot3d view" in user.notice


def test_one_escape_too_many_does_not_lose_a_games_edits(scene):
    node = scene.add(SceneNode())
    user = User(scene, node)
    assert not user.key("ESCAPE")
    user.enter("1", node, "local_position", 0)
    assert not user.inspector.objects_to_quitting(scene)  # the close button is no slip
    assert user.key("ESCAPE") and "Esc again" in user.notice and not user.key("ESCAPE")
    user.click("rotate")
    user.key("F1")
    assert not user.key("ESCAPE")


def test_closing_the_window_warns_once_of_unsaved_edits(viewed):
    user, model = viewed
    assert not user.inspector.objects_to_quitting(user.scene)
    user.enter("2", model.find_descendant("Belt"), "local_scale", 0)
    user.key("F1")
    assert user.inspector.objects_to_quitting(user.scene) and user.inspector.visible and "unsaved" in user.notice
    assert not user.inspector.objects_to_quitting(user.scene)
