"""Scripted players of `race`."""

import pytest
from engine.demos import race
from helpers import tap

from engine import Quaternion


def start():
    scene = race.build()
    game = scene.find_component(race.Race)
    return scene, game, *game.cars


def test_players_on_the_keys_and_a_pad_finish_and_race_again(monkeypatch):
    monkeypatch.setattr(race, "LAPS", 1)
    scene, game, red, blue = start()
    pad, widest, steepest = scene.input.gamepads[1], 0, 0
    while not game.menu.visible:
        pedal, steer = red.scripts_controls()
        for key, is_held in ("w", pedal > 0), ("s", pedal < -0.9), ("d", steer > 0.3), ("a", steer < -0.3):
            (scene.input.press if is_held else scene.input.release)(key)
        pedal, steer = blue.scripts_controls()
        pad.set_axis("Horizontal", steer)
        pad.set_axis("Right Trigger", max(pedal, 0))
        pad.set_axis("Left Trigger", max(-pedal, 0))
        scene.step(0.1)
        widest = max(widest, *(race.locate(car.node.position)[1] for car in game.cars))
        steepest = max(steepest, red.node.forward.y)
        assert scene.time < 45 and (game.time > 0 or red.progress < -5.5)
    assert not blue.is_scripted and red.has_finished and blue.has_finished
    assert widest < race.HALF_WIDTH and steepest > 0.1
    winner = min(game.cars, key=lambda car: car.lap_ends[0])
    assert game.result.text == f"{winner.node.name} wins in {winner.lap_ends[0]:.2f} s"
    assert winner.lap_ends[0] > race.TRACK.length / 25
    tap(scene, "return")
    assert scene.next_scene.name == "race"


@pytest.mark.parametrize("mishap", ["overturned", "a short cut"])
def test_the_script_drives_blue_until_its_keys_are_used_and_a_lost_car_is_put_back(monkeypatch, mishap):
    monkeypatch.setattr(race, "COUNTDOWN", 0)
    scene, _, red, blue = start()
    scene.step(0.1)
    if mishap == "overturned":
        red.node.rotation *= Quaternion.euler(0, 0, 180)
    else:
        red.node.position = race.on_track(100, 16, 1)
    scene.input.press("w")
    for _ in range(30):
        scene.step(0.1)
    assert red.node.up.y > 0.9 and race.locate(red.node.position)[1] < race.HALF_WIDTH and red.progress < 20
    assert blue.is_scripted and blue.speed > 10
    scene.input.press("down")
    for _ in range(20):
        scene.step(0.1)
    assert not blue.is_scripted and blue.speed < 0
