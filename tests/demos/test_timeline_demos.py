"""The puzzle and the arm."""

import random

import numpy as np
from engine.demos import arm, puzzle
from helpers import near, play, radians_apart
from scipy.spatial.transform import Rotation

from engine import Quaternion, Scene, Timeline, Vector3


def poses(nodes):
    return np.array([np.asarray(node.local_to_world_matrix)[:3] for node in nodes])


def test_the_puzzle_scrambles_and_is_solved_again():
    scene = puzzle.build()
    film, pivot = scene.find_component(Timeline), scene.find("Pivot")
    pieces = [node for node in scene.walk() if set(node.name) <= set("UDFBRL")]
    solved = poses(pieces)
    play(scene, 1.25)
    assert len(pieces) == 26 and sorted(each.name for each in pivot.children) == sorted(
        each.name for each in pieces if "R" in each.name
    )
    assert scene.find("FR").position.y > 0.5  # R takes the front face up
    film.seek("Solve")
    assert (abs(poses(pieces) - solved).max(axis=(1, 2)) > 0.5).sum() > 20
    film.seek("Solved")
    near(poses(pieces), solved)


def test_a_thousand_moves_leave_no_drift():
    toy, dice = puzzle.Puzzle(scene := Scene()), random.Random(1)
    pieces, moves = list(toy.cells), [dice.choice("UDFBRL") + dice.choice(["", "'", "2"]) for _ in range(1000)]
    solved = poses(pieces)
    cells, turns = solved[:, :, 3].astype(int), np.array([np.identity(3, int)] * 26)
    toy.film.wrap = "once"
    for move in moves:
        toy.turn(move, 0.1)
        normal = np.array(puzzle.FACES[move[0]][0], int)
        turn = Rotation.from_rotvec(normal * puzzle.TURNS[move[1:]], degrees=True).as_matrix().round().astype(int)
        layer = cells @ normal == 1
        cells[layer], turns[layer] = cells[layer] @ turn.T, turn @ turns[layer]

    play(scene, 100, 23)
    played = poses(pieces)
    assert toy.film.duration == 100 and toy.film.done
    near(played[:, :, 3], cells, 1e-11)
    near(played[:, :, :3], 0.97 * turns, 1e-11)
    toy.film.seek(0)
    assert (poses(pieces) == solved).all()
    toy.film.seek(100)
    assert (poses(pieces) == played).all()


def test_the_arm_keeps_its_limits_moves_smoothly_and_sets_the_box_down_level():
    scene = arm.build()
    film, robot, box = scene.find_component(Timeline), scene.find_component(arm.Arm), scene.find("Box")
    assert Vector3.angle(box.up, Vector3.up) > 20
    history, places = [], []
    while not film.done:
        scene.step(1 / 30)
        history.append((film.time, robot.chain.angles, box.position))
        places += [box.parent.name] * (box.parent.name not in places)
        assert Vector3.distance(robot.chain.tip.position, robot.goal) < 1e-4
        assert radians_apart(robot.chain.tip.rotation, robot.tilt * arm.HAND_DOWN) < 1e-4
        near([slider.value for slider in robot.sliders], robot.chain.angles)  # which are clamped to the limits
    assert places == ["Ramp", "Hand", "Table"]
    assert abs(np.diff([angles for _, angles, _ in history], axis=0)).max() < 4
    assert Quaternion.angle(box.rotation, Quaternion.identity) < 0.01
    near(box.world_bounds().min.y, scene.find("Table").position.y, 1e-4)

    for time, angles, position in random.Random(0).sample(history, 20):
        film.seek(time)
        near([*robot.chain.angles, *box.position], [*angles, *position], 1e-9)


def test_a_slider_pauses_the_arm_and_turns_its_joint():
    scene = arm.build()
    robot = scene.find_component(arm.Arm)
    scene.input.move_mouse(robot.sliders[0].center + Vector3(50, -10, 0)[:2], (0, 0))
    scene.input.press("mouse0")
    play(scene, 0.2)
    assert scene.find_component(Timeline).paused and robot.chain.angles[0] > 60
