"""The game, played with no display through `scene.input` alone."""

import ast

import pytest
from engine.demos.game import Game, build
from helpers import ROOT, play, tap

import engine
from engine import Vector3


def turn_needed(node, point):
    return Vector3.signed_angle(node.forward, (Vector3(point) - node.position).replace(y=0), Vector3.up)


def scripted_player(scene):
    """Yields the keys to hold on each frame."""
    player, turret = scene.find("Player"), scene.find("Player/Turret")
    ferry = next(node for node in scene.roots if node.name == "Ferry" and node.position.x == 0)

    def sentries():
        return sorted(
            (n for n in scene.roots if n.name == "Sentry"), key=lambda n: (n.position - player.position).magnitude
        )

    def gunnery():
        turn = turn_needed(turret, sentries()[0].position) if sentries() else 0
        return {"e"} if turn > 2 else {"q"} if turn < -2 else {"space"}

    def drive_to(x, z):
        while (player.position - (x, 0, z)).replace(y=0).magnitude > 0.4:
            turn = turn_needed(player, (x, 0, z))
            steering = {"d"} if turn > 2 else {"a"} if turn < -2 else set()
            yield steering | ({"w"} if abs(turn) < 12 else set()) | gunnery()

    def wait_until(condition):
        while not condition():
            yield gunnery()

    for stop in ((0, -8), (-11, -11), (0, -5), (11, -3), (0, -1), (0, 2)):
        yield from drive_to(*stop)
    yield from wait_until(lambda: ferry.position.z > 6)
    yield from wait_until(lambda: ferry.position.z < 5.6)
    yield from drive_to(0, 5.5)
    yield from wait_until(lambda: ferry.position.z > 12.4)
    for stop in ((0, 17), (-11, 19), (11, 19), (0, 20), (0, 27)):
        yield from drive_to(*stop)
    yield from wait_until(lambda: not sentries())


def play_through():
    scene = build()
    game, held = scene.find("Game").get_component(Game), set()
    for keys in scripted_player(scene):
        for key in held - keys:
            scene.input.release(key)
        for key in keys - held:
            scene.input.press(key)
        held = keys
        scene.step(1 / 60)
        if game.state != "playing":
            break
    return game.state, game.score, scene.clock.frame, tuple(scene.find("Player").position)


def test_a_scripted_player_wins_the_same_way_every_time():
    result = play_through()
    assert result[0] == "won" and result == play_through()


def test_lava_loses_the_game_and_r_restarts_it():
    scene = build()
    for _ in range(5):
        scene.find("Player").position = (4, 1, 9)
        play(scene, 1)
    assert scene.find("Game").get_component(Game).state == "lost" and any("Wrecked" in t.text for t in scene.hud)
    tap(scene, "r")
    assert scene.next_scene.find("Game").get_component(Game).armour == 5


@pytest.mark.parametrize("path", sorted((ROOT / "demos").glob("*.py")), ids=lambda path: path.name)
def test_demos_use_the_public_api_alone(path):
    for node in ast.walk(ast.parse(path.read_text())):
        assert not (isinstance(node, ast.Attribute) and node.attr.startswith("_") and not node.attr.endswith("__"))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("engine"):
            assert node.module == "engine" and {alias.name for alias in node.names} <= set(engine.__all__)
