"""Pausing stops the game and nothing else, and ready-made scripts give way to the user's."""

import pytest
from helpers import play, tap

from engine import Behaviour, BoxCollider, CharacterController, FirstPersonCamera, FirstPersonWalker, SceneNode, Vector3

PAUSES = {"paused": (True, False), "time_scale": (0, 1)}


def add_player(scene, kind):
    scene.add(SceneNode(position=(0, -0.5, 0), scale=(99, 1, 99))).add_component(BoxCollider())
    node = scene.camera if kind is FirstPersonCamera else scene.add(SceneNode(position=(0, 1, 0)))
    return node.add_component(kind).node


def click(scene, point):
    scene.input.move_mouse(point)
    tap(scene, "mouse0")


@pytest.mark.parametrize("kind", [FirstPersonWalker, FirstPersonCamera])
@pytest.mark.parametrize("pause", [None, *PAUSES])
def test_a_title_menu_can_be_clicked(scene, kind, pause):
    add_player(scene, kind)
    clicks = []
    button = scene.hud.panel("center").button("Play", lambda: clicks.append(1))
    scene.input.mouse_locked = False
    if pause:
        setattr(scene.clock, pause, PAUSES[pause][0])
    scene.step(0.02)
    click(scene, button.center)
    assert clicks == [1] and not scene.input.mouse_locked
    click(scene, (5, 5))
    assert scene.input.mouse_locked is (pause is None)


@pytest.mark.parametrize("kind", [FirstPersonWalker, FirstPersonCamera])
@pytest.mark.parametrize("pause", PAUSES)
def test_a_player_added_to_a_paused_scene_takes_the_mouse_when_the_game_begins(scene, kind, pause):
    setattr(scene.clock, pause, PAUSES[pause][0])
    add_player(scene, kind)
    play(scene, 0.1)
    assert not scene.input.mouse_locked
    setattr(scene.clock, pause, PAUSES[pause][1])
    scene.step(0.02)
    assert scene.input.mouse_locked


@pytest.mark.parametrize("kind, turns", [(FirstPersonWalker, False), (FirstPersonCamera, True)])
def test_a_paused_player_does_not_turn_but_a_free_camera_may(scene, kind, turns):
    node = add_player(scene, kind)
    scene.step(0.02)
    before, scene.clock.paused = node.rotation, True
    scene.input.move_mouse((0, 0), (100, 0))
    scene.step(0.02)
    assert scene.input.mouse_locked and (node.rotation != before) is turns


@pytest.mark.parametrize("pause", PAUSES)
def test_a_paused_runner_keeps_its_speed(scene, pause):
    class Runner(Behaviour):
        def update(self, dt):
            controller.move(Vector3(0, 0, 6) * dt)

    controller = scene.add(SceneNode()).add_component(Runner).node.add_component(CharacterController)
    play(scene, 0.1)
    setattr(scene.clock, pause, PAUSES[pause][0])
    play(scene, 0.1)
    assert controller.velocity == (0, 0, 6) and controller.node.position == (0, 0, 0.6)
