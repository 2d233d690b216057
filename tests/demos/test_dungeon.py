"""The dungeon, played by keys alone."""

import importlib

from helpers import play, tap

from engine import NavMesh, Vector3

dungeon = importlib.import_module("engine.demos.dungeon")
DT = 1 / 15


def started():
    scene = dungeon.build()
    scene.step(DT)
    game = scene.find_component(dungeon.Game)
    assert game.state == "title" and scene.hud.selected.text == "Play"
    tap(scene, "return")
    assert game.is_playing and scene.hud.selected is None
    return scene, game


def steer(scene, way):
    way = way.normalized
    for key, share in (("d", way.x), ("a", -way.x), ("w", way.z), ("s", -way.z)):
        (scene.input.press if share > 0.38 else scene.input.release)(key)


def test_a_player_fights_takes_the_key_and_the_crown_and_plays_again(monkeypatch):
    scene, game = started()
    hero, mesh, states = game.hero, NavMesh.bake(scene, radius=0.7), set()
    assert Vector3.distance(mesh.find_path(hero.node.position, game.crown.position)[-1], game.crown.position) > 3
    while game.is_playing and scene.time < 90:
        here = hero.node.position
        near = [way for foe in hero.foes if foe.health and (way := foe.node.position - here).magnitude < 2]
        path = mesh.find_path(here, (game.key or game.crown).position)
        ahead = next((point - here for point in path[1:] if Vector3.distance(point, here) > 0.4), Vector3.zero)
        steer(scene, near[0] if near else ahead)
        if near:
            scene.input.press("space")
            scene.input.release("space")
        scene.step(DT)
        states.add(hero.animator.state)
    assert game.state == "won" and states >= {"Walk", "Strike"}
    assert [foe.animator.state for foe in hero.foes] == ["Fall"] * 4 and 0 < hero.health < hero.full_health
    scene.step(DT)
    assert scene.hud.selected.text == "Play again"
    following = []
    monkeypatch.setattr(type(scene), "switch_to", lambda self, other: following.append(other))
    tap(scene, "return")
    following[0].step(DT)
    again = following[0].find_component(dungeon.Game)
    assert again.is_playing and again.key and following[0].hud.selected is None


def test_a_guard_goes_round_a_wall_and_beats_a_player_who_does_nothing():
    scene, game = started()
    guard, *others = game.hero.foes[::-1]
    for other in others:
        other.node.active = False
    guard.node.position, game.hero.node.position = (8, 0, -12), (14, 0, -12)  # a wall is between them
    guard.is_alert, game.hero.health, south = True, 2, 0
    while game.is_playing and scene.time < 40:
        scene.step(DT)
        south = min(south, guard.node.position.z)
    scene.step(DT)
    assert south < -15 and game.state == "lost" and scene.hud.selected.text == "Try again"


def test_escape_pauses_and_a_gamepad_resumes_without_striking():
    scene, game = started()
    tap(scene, "escape")
    paused_at = scene.time
    play(scene, 0.1)
    tap(scene, "down")
    assert (game.state, scene.time, scene.hud.selected.text) == ("paused", paused_at, "Start again")
    tap(scene, "up")
    tap(scene, "gamepad_a")
    play(scene, 0.1)
    assert game.is_playing and scene.time > paused_at and game.hero.animator.state == "Stand"
