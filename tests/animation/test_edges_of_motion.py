"""Events at a loop's seam, joints that cannot move the tip, chains that never end, and baking what is carried."""

import random

import pytest
from helpers import near, play

from engine import (
    AnimationClip,
    Animator,
    Behaviour,
    ChainIK,
    Hinge,
    Quaternion,
    SceneNode,
    Track,
    Transform,
    UsageWarning,
    Vector3,
    bake,
    tween,
)

X, Y = (1, 0, 0), (0, 1, 0)


def animator(scene, seconds, events, wrap="loop", **options):
    root = scene.add(SceneNode())
    SceneNode("A", parent=root)
    clip = AnimationClip("C", [Track("A", "position", [0, seconds], [(0, 0, 0), X])], wrap=wrap, events=events)
    return root.add_component(Animator([clip], **options))


@pytest.mark.parametrize("speed, first, last", [(1, "start", "end"), (-1, "end", "start")])
def test_a_loops_events_come_as_it_reaches_them_either_way(scene, speed, first, last):
    player, heard = animator(scene, 1, [(0, "start"), (1, "end")]), []
    for name in ("start", "end"):
        player.on(name, lambda name=name: heard.append((name, round(scene.time, 6))))
    player.play("C", speed=speed)
    play(scene, 1.5, fps=10)
    assert sorted(heard) == sorted([(first, 0.1), (last, 1), (first, 1)])


@pytest.mark.parametrize("wrap", ["loop", "ping_pong"])
@pytest.mark.parametrize("seconds, speed", [(1e-9, 1), (1, -1e12)])
def test_a_clip_that_would_pass_its_events_without_end_is_stopped(scene, wrap, seconds, speed):
    animator(scene, seconds, [(0, "e")], wrap).play("C", speed=speed)
    with pytest.raises(ValueError, match="the clip 'C' lasts .* it has been stopped"):
        scene.step(0.02)
    scene.step(0.02)


@pytest.mark.parametrize("wrap", ["loop", "ping_pong"])
def test_root_motion_of_a_tiny_loop_is_not_added_lap_by_lap(scene, wrap):
    player = animator(scene, 1e-9, [], wrap, root_motion="A")
    player.play("C")
    scene.step(0.02)
    assert player.node.position.x == pytest.approx(2e7 if wrap == "loop" else 0, abs=1.1)


def test_a_tween_that_keeps_extending_itself_is_cancelled(scene):
    def again():
        chain.then(0, on_done=again)

    chain = tween(scene.add(SceneNode()), 0, on_done=again)
    with pytest.raises(RuntimeError, match="on_done keeps adding moves"):
        scene.step(0.02)
    scene.step(0.02)
    assert chain.done


def test_a_tween_tints_a_whole_model(scene):
    model = scene.add(SceneNode())
    parts = [SceneNode.cube(parent=model, color=color) for color in ("black", "white")]
    tween(model, 1, color="red", ease="linear")
    scene.step(0.5)
    near([part.color for part in parts], [(0.5, 0, 0, 1), (1, 0.5, 0.5, 1)])


def six_axis_arm():
    node, hinges = Transform(), {}
    for axis, length, limit in [
        (Y, 0.3, 170),
        (X, 0.5, 100),
        (X, 1.4, 140),
        (Y, 0.6, 180),
        (X, 0.6, 120),
        (Y, 0.3, 180),
    ]:
        node = Transform(parent=node, position=(0, length, 0))
        hinges[node] = Hinge(axis, -limit, limit)
    return [*hinges, Transform(parent=node, position=(0, 0.3, 0))], hinges


def test_a_joint_that_cannot_move_the_tip_stays_as_it_was_even_when_the_solver_starts_over():
    joints, hinges = six_axis_arm()
    ik, dice = ChainIK(joints, (1, 1, 1), hinges, iterations=8), random.Random(0)
    joints[5].local_rotation = roll = Quaternion.euler(0, 25, 0)
    for _ in range(6):
        ik.target = [dice.uniform(-1.5, 1.5) for _ in range(3)]
        assert ik.solve() == pytest.approx(Vector3.distance(joints[-1].position, ik.target), abs=1e-6)
        assert Quaternion.angle(joints[5].local_rotation, roll) < 1e-5


def test_a_base_does_not_spin_for_a_goal_straight_above_it():
    base = Transform()
    tip = Transform(parent=base, position=X)
    ik = ChainIK([base, tip], (1e-13, 2, 1e-13), {base: Hinge(Y, -180, 180)})
    base.local_euler_angles = (0, 40, 0)
    ik.solve()
    assert Quaternion.angle(base.rotation, Quaternion.euler(0, 40, 0)) < 1e-5


@pytest.mark.parametrize("put_back", [True, False])
def test_a_node_that_is_carried_is_baked_where_it_really_was(scene, put_back):
    room = scene.add(SceneNode("Room"))
    shelf = SceneNode("Shelf", parent=room, position=(1, 0, 0), rotation=(0, 90, 0), scale=2)
    hand = SceneNode("Hand", parent=room, position=(5, 0, 0))
    box = SceneNode("Box", parent=shelf, position=(0, 0, 2))
    lid, seen = SceneNode("Lid", parent=box), []
    tween(lid, 1, position=Y)

    class Carry(Behaviour):
        def start(self):
            box.parent = hand
            yield tween(hand, 0.5, position=(5, 2, 0), rotation=(0, 0, 60), scale=3)
            box.parent = shelf if put_back else room

        def late_update(self, dt):
            seen.append((scene.time, lid.local_to_world_matrix))

    hand.add_component(Carry())
    player = room.add_component(Animator([bake(scene, 1, fps=10, root=room)]))
    for time, matrix in seen:
        player.sample("Baked", time)
        near(lid.local_to_world_matrix, matrix, 1e-9)


def test_baking_says_what_it_leaves_out(scene):
    shell, cargo = scene.add(SceneNode("Shell")), scene.add(SceneNode("Cargo"))
    tween(shell, 0.2, position=X, on_done=shell.destroy)
    tween(cargo, 0.2, position=X, on_done=lambda: cargo.set_parent(scene.add(SceneNode("Lorry"))))
    with pytest.warns(UsageWarning, match="leaves out 3 .*'Lorry', 'Shell', 'Cargo'"):
        assert len(bake(scene, 0.5).tracks) == 0
    scene.clock.paused = True
    with pytest.warns(UsageWarning, match="paused"):
        bake(scene, 0.1)
