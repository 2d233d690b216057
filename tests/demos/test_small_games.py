"""Scripted players of `rollball` and `blocks`."""

import pytest
from engine.demos import blocks, rollball
from helpers import near, play, tap

from engine import HingeJoint, ParticleSystem, Rigidbody, Vector3


def click(scene, button):
    scene.input.move_mouse(button.center)
    tap(scene, "mouse0")


@pytest.mark.parametrize("fps", [30, 60])
def test_a_scripted_player_wins_rollball(fps):
    scene = rollball.build()
    game, ball, gate = scene.find_component(rollball.Game), scene.find("Ball"), scene.find_component(HingeJoint)
    play(scene, 0.1)
    assert scene.time == 0
    click(scene, game.play)
    body, widest, sparks = ball.get_component(Rigidbody), 0, 0
    for x, z in [(-5, -4), (5, -4), (0, -2), (0, 0), (0, 7), (-5, 8), (-5, 18), (5, 18), (5, 9)]:
        while (way := Vector3(x, ball.position.y, z) - ball.position).magnitude > 0.5 and not game.menu.visible:
            push = Vector3.clamp_magnitude(Vector3.clamp_magnitude(way * 2, 5) - body.velocity, 1)
            scene.input.set_axis("Horizontal", push.x)
            scene.input.set_axis("Vertical", push.z)
            scene.step(1 / fps)
            widest, sparks = (
                max(widest, abs(gate.angle)),
                max(sparks, scene.find_component(ParticleSystem).particle_count),
            )
            assert scene.time < 60
    play(scene, 1)
    assert game.won and game.menu.visible and game.title.text.startswith("You win") and game.progress.value == 1
    assert widest > 30 > 2 > abs(gate.angle) and sparks >= 60
    click(scene, game.restart)
    assert scene.next_scene.find("Ball").position == rollball.START and not scene.next_scene.clock.paused


def test_rollball_pauses_and_resumes():
    scene = rollball.build(playing=True)
    scene.input.press("w")
    play(scene, 0.5)
    tap(scene, "escape")
    place = scene.find("Ball").position
    play(scene, 0.3)
    assert scene.find("Ball").position == place != rollball.START
    click(scene, scene.find_component(rollball.Game).play)
    play(scene, 0.1)
    assert scene.find("Ball").position.z > place.z


def test_blocks_are_broken_and_placed_but_never_inside_the_player():
    scene = blocks.build()
    player, land = scene.find("Player"), scene.find_component(blocks.Builder).land
    play(scene, 1)
    x, y, z = (round(part) for part in player.position - Vector3(0, 1.41, 0))
    assert y == blocks.height_at(x, z)
    scene.input.move_mouse((0, 0), (0, -900))
    tap(scene, "mouse0")
    play(scene, 1)
    assert (x, y, z) not in land.kinds and (x, y - 1, z) in land.nodes
    tap(scene, "mouse1")
    assert (x, y, z) not in land.kinds
    tap(scene, "4")
    tap(scene, "space")
    play(scene, 0.5)
    tap(scene, "mouse1")
    play(scene, 1)
    assert land.kinds[x, y, z] == "sand"
    near(player.position, (x, y + 1.41, z), 0.01)
