"""A body moves as its settings say, whatever its shape and whatever happens to its node later."""

import math

import pytest
from bodies import G, ball, box, floor, solid, steps
from helpers import near, play

from engine import (
    AnimationClip,
    Animator,
    BoxCollider,
    FixedJoint,
    HingeJoint,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    SceneNode,
    SpringJoint,
    Track,
    Vector3,
)


@pytest.fixture
def space(scene):
    scene.gravity = (0, 0, 0)
    return scene


def dumbbell(scene, frozen):
    """Two 1 kg cubes, at (1, 1, 0) and (-1, -1, 0). About Y its inertia is 2 * (1 / 6 + 1)."""
    node = scene.add(SceneNode())
    for side in (1, -1):
        solid(scene, BoxCollider(), parent=node, position=(side, side, 0))
    return node.add_component(Rigidbody(2, freeze_rotation=frozen, angular_damping=0))


def test_a_lopsided_body_turns_about_its_free_axis_by_its_true_inertia(space):
    body = dumbbell(space, "xz")
    for _ in range(50):
        body.add_torque((5, 7, 5))
        space.step(0.02)
    near([body.angular_velocity, body.node.up], [(0, 3, 0), Vector3.up], 1e-3)


def test_the_inertia_follows_a_new_rotation_and_a_thaw(space):
    body = dumbbell(space, "xz")
    space.step(0.02)
    body.rotation = Quaternion.euler(0, 0, 45)  # the cubes are now on the Y axis
    body.add_torque((0, 1, 0), "impulse")
    near(body.angular_velocity, (0, 3, 0), 1e-3)
    body.angular_velocity, body.freeze_rotation = (0, 0, 0), ""
    body.add_torque((0, 0, 13), "impulse")
    near(body.angular_velocity, (0, 0, 13 / (2 * (1 / 6 + 2))), 1e-3)


def test_one_frozen_axis_is_never_turned_about(space):
    body = dumbbell(space, "z")
    body.angular_velocity = (1, 4, 0)
    assert max(abs((space.step(0.02), body.angular_velocity.z)[1]) for _ in range(100)) < 1e-6


@pytest.mark.parametrize("fps", [50, 60, 144])
@pytest.mark.parametrize("driven", [False, True])
@pytest.mark.parametrize("speed", [10, 80])
def test_a_kinematic_child_has_its_carriers_velocity_from_the_first_step(space, fps, driven, speed):
    truck = box(space, (0, 0, 0))
    arm = box(space, (0.8, 0, 0), parent=truck.node)  # overlapping the truck, which it must not push
    hand = box(space, (2, 0, 0), parent=arm.node)
    truck.is_kinematic, arm.is_kinematic, hand.is_kinematic = driven, True, True
    play(space, 0.7, fps)
    for _ in range(10):
        if driven:
            truck.move_position(truck.position + Vector3.right * speed * 0.02)
        else:
            truck.velocity = (speed, 0, 0)
        space.step(0.02)
        near([truck.velocity, arm.velocity, hand.velocity], [(speed, 0, 0)] * 3, 0.01)
    near(hand.node.local_position, (2, 0, 0), 1e-6)


@pytest.mark.parametrize("fps", [50, 60, 144])
def test_cargo_rides_a_lift_that_rises_on_a_moving_ship(scene, fps):
    ship = box(scene, (0, -2, 0))
    ship.use_gravity, ship.velocity = False, (20, 0, 0)
    lift = solid(scene, BoxCollider((3, 1, 3)), parent=ship.node, position=(0, 1.5, 0))
    lift.add_component(Rigidbody(is_kinematic=True))
    cargo = box(scene, (0, 0.5, 0))
    cargo.velocity = (20, 0, 0)
    for _ in range(2 * fps):
        lift.local_position += (0, 0.5 / fps, 0)
        scene.step(1 / fps)
    near(cargo.node.position - lift.position, (0, 1, 0), 0.04)


def test_a_light_sleeper_stays_on_a_slow_belt(scene):
    belt, cargo = floor(scene).add_component(Rigidbody(is_kinematic=True)), box(scene, (0, 0.5, 0))
    belt.sleep_threshold = cargo.sleep_threshold = 0.1
    for _ in range(150):
        belt.move_position(belt.position + Vector3.right * 0.001)
        scene.step(0.02)
    near(cargo.position.x, 0.15, 0.005)


def test_a_kinematic_child_jumps_with_its_carrier_and_comes_to_rest(space):
    truck = box(space, (0, 0, 0))
    arm = box(space, (2, 0, 0), parent=truck.node)
    arm.is_kinematic, bystander = True, ball(space, (3.05, 0, 0))
    steps(space, 0.1)
    truck.position = (50, 0, 0)
    steps(space, 2)
    near([arm.position, bystander.position], [(52, 0, 0), (3.05, 0, 0)], 1e-4)
    assert truck.is_sleeping and arm.is_sleeping


def test_a_collider_that_grows_slowly_on_a_body_grows_in_the_simulation(scene):
    floor(scene)
    node = scene.add(SceneNode(position=(0, 1, 0)))
    solid(scene, BoxCollider(), parent=node, position=(0, -0.5, 0))
    body = node.add_component(Rigidbody(freeze_rotation="xyz"))
    for _ in range(230):
        node.local_scale *= 1.003
        scene.step(0.02)
    steps(scene, 0.5)
    near(body.position.y, 1.003**230, 0.02)


@pytest.mark.parametrize("first", [1, 0])
def test_a_hinges_anchor_follows_its_nodes_scale(scene, first):
    door = box(scene, (0, 5, 0), scale=first)
    door.node.add_component(HingeJoint(anchor=(0, 0.5, 0), axis=(0, 0, 1)))
    steps(scene, 0.1)
    door.node.local_scale = 3
    steps(scene, 2)
    near(door.node.transform_point((0, 0.5, 0)), (0, 5 + first / 2, 0), 0.01)


def test_bodies_that_are_scaled_together_stay_joined_as_they_were(space):
    group = space.add(SceneNode())
    a, b = (box(space, (x, 0, 0), parent=group) for x in (-1, 1))
    b.node.add_component(FixedJoint(a))
    steps(space, 0.1)
    group.local_scale = 2
    steps(space, 1)
    near([a.position, b.position], [(-2, 0, 0), (2, 0, 0)], 1e-3)


def test_a_springs_far_anchor_follows_the_other_nodes_scale(space):
    post, weight = box(space, (0, 0, 0)), ball(space, (3, 0, 0))
    post.is_kinematic = True
    weight.node.add_component(SpringJoint(post, connected_anchor=(1, 0, 0), spring=100, damper=20))
    steps(space, 0.1)
    post.node.local_scale = 2
    steps(space, 2)
    near(weight.position, (4, 0, 0), 0.02)


def lunger(scene, wrap):
    hero = solid(scene, BoxCollider())
    SceneNode("Chest", parent=SceneNode("Hips", parent=hero))
    clip = AnimationClip("Lunge", [Track("Hips", "position", [0, 1], [(0, 0, 0), (0, 0, 2)])], wrap=wrap)
    animator = hero.add_component(Animator([clip], root_motion=True))
    animator.play("Lunge")
    return hero.add_component(Rigidbody()), animator


@pytest.mark.parametrize("how", ["end", "stop", "disable", "freeze"])
def test_root_motion_lets_go_of_a_body_which_still_falls(scene, how):
    body, animator = lunger(scene, "once" if how == "end" else "loop")
    play(scene, 1)
    if how == "stop":
        animator.stop()
    animator.enabled, animator.speed = how != "disable", float(how != "freeze")
    play(scene, 1)
    near([body.position.z, body.velocity.z, body.velocity.y], [2, 0, -2 * G], 0.06)


def test_a_velocity_given_as_root_motion_ends_is_kept(space):
    body, animator = lunger(space, "loop")
    play(space, 0.5)
    animator.stop()
    body.velocity = (0, 0, 5)
    play(space, 0.5)
    near(body.velocity, (0, 0, 5), 1e-5)


def test_relative_forces_and_the_velocity_of_a_point(space):
    body = ball(space, (1, 0, 0), rotation=Quaternion.euler(0, 90, 0), scale=2)
    body.add_relative_force((0, 0, 3), "impulse")
    body.add_relative_torque((0, 0, 2), "velocity_change")
    near([body.velocity, body.angular_velocity], [(3, 0, 0), (2, 0, 0)], 1e-5)
    near(body.get_point_velocity((1, 1, 0)), (3, 0, 2), 1e-5)


@pytest.mark.parametrize(
    ("own", "scenes", "speed", "bounces"),
    [(0, None, 1, True), (2, None, 1.9, False), (2, None, 2.1, True), (2, 0.5, 1, True), (0, 3, 2.5, False)],
)
def test_the_bounce_threshold(space, own, scenes, speed, bounces):
    floor(space, PhysicsMaterial(0, 1))
    body = ball(space, (0, 0.7, 0), PhysicsMaterial(0, 1))
    space.step(0.02)
    body.bounce_threshold, space.bounce_threshold, body.velocity = own, scenes, (9, -speed, 0)
    steps(space, 0.5)
    near(body.velocity, (9, speed * bounces, 0), 0.05)


def test_explicit_damping_has_its_terminal_speed_and_still_sleeps(scene):
    body, slider = ball(scene, (0, 0, 0)), ball(scene, (5, 0, 0))
    for each in (body, slider):
        each.explicit_damping, each.linear_damping, each.angular_damping = True, 10, 5
    slider.use_gravity, slider.velocity, slider.angular_velocity = False, (1, 0, 0), (0, 1, 0)
    steps(scene, 0.2)
    near([slider.velocity.x, slider.angular_velocity.y], [0.8**10, 0.9**10], 1e-5)
    for _ in range(150):
        body.add_force((2, 0, 0))
        scene.step(0.02)
    near(body.velocity, Vector3(2, -G, 0) * 0.02 * 0.8 / 0.2, 1e-4)  # where (v + a dt) * 0.8 is v again
    assert slider.is_sleeping


def test_the_scenes_material_is_for_colliders_that_have_none(scene):
    scene.add(SceneNode(position=(0, -0.5, 0))).add_component(BoxCollider((50, 1, 50), is_trigger=False))
    rough, plain = box(scene, (0, 0.5, 0), PhysicsMaterial(0.6)), box(scene, (0, 0.5, 3))
    plain.get_component(BoxCollider).material = None
    twin = plain.node.clone().get_component(Rigidbody)
    twin.position = (0, 0.5, 6)
    steps(scene, 0.1)
    scene.default_physics_material = PhysicsMaterial(0.1)
    for body in (rough, plain, twin):
        body.velocity = (2, 0, 0)
    steps(scene, 3)
    near([each.position.x for each in (rough, plain, twin)], [2 / (grip * G) for grip in (0.35, 0.1, 0.1)], 0.03)
    with pytest.raises(ValueError, match="bounce_threshold"):
        scene.bounce_threshold = math.nan
