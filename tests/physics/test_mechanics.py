"""Rigid bodies against the formulas of mechanics."""

import math
from itertools import pairwise

import numpy as np
import pytest
from bodies import G, ball, box, floor, solid, steps
from helpers import near, play

from engine import (
    Behaviour,
    BoxCollider,
    FixedJoint,
    HingeJoint,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    SpringJoint,
    Vector3,
)


@pytest.mark.parametrize("size", [1, 0.3])
@pytest.mark.parametrize("degrees", [10, 30])
def test_a_ball_rolls_at_five_sevenths_of_g_sin_a(scene, degrees, size):
    tilt = Quaternion.euler(degrees, 0, 0)
    floor(scene, position=tilt * Vector3.down / 2, rotation=tilt)
    body = ball(scene, tilt * Vector3.up * size / 2, scale=size)
    steps(scene, 2)
    assert abs(body.velocity) / 2 == pytest.approx(5 / 7 * G * math.sin(math.radians(degrees)), rel=0.02)


@pytest.mark.parametrize(("own", "floors"), [(0.8, 0.8), (1, 0), (0.7, 0.7)])
def test_a_bounce_reaches_e_squared_of_the_drop(scene, own, floors):
    floor(scene, PhysicsMaterial(bounciness=floors))
    body, heights = ball(scene, (0, 5.5, 0), PhysicsMaterial(bounciness=own)), []
    for _ in range(120):
        scene.step(0.02)
        heights.append(body.position.y - 0.5)
    assert max(heights[55:]) == pytest.approx(5 * ((own + floors) / 2) ** 2, abs=0.2)


def test_friction_stops_a_box_where_the_formula_says(scene):
    floor(scene, PhysicsMaterial(0.2))
    body = box(scene, (0, 0.5, 0), PhysicsMaterial(0.4))
    body.velocity = (6, 0, 0)
    steps(scene, 3)
    assert body.position.x == pytest.approx(36 / (2 * 0.3 * G), rel=0.02)


def period(scene, read, seconds):
    values = [(scene.step(0.02), read())[1] for _ in range(seconds * 50)]
    crossings = [i + a / (a - b) for i, (a, b) in enumerate(pairwise(values)) if a < 0 <= b]
    return np.diff(crossings).mean() * 0.02


def test_a_pendulums_period(scene):
    tilt = Quaternion.euler(0, 0, 5)
    bob = ball(scene, tilt * Vector3(0, -2, 0), rotation=tilt)
    bob.node.add_component(HingeJoint(anchor=(0, 2, 0), axis=(0, 0, 1)))
    expected = 2 * math.pi * math.sqrt((4 + 0.4 * 0.25) / (G * 2))
    assert period(scene, lambda: bob.position.x, 12) == pytest.approx(expected, rel=0.005)


def test_a_springs_period_and_sag(scene):
    bob = ball(scene, (0, 0, 0), mass=2)
    spring = bob.node.add_component(SpringJoint(connected_anchor=(0, 3, 0), spring=50, damper=0))
    assert period(scene, lambda: bob.position.y + 2 * G / 50, 6) == pytest.approx(2 * math.pi * 0.2, rel=0.01)
    spring.damper = 15
    steps(scene, 5)
    near(bob.position.y, -2 * G / 50, 0.01)


@pytest.mark.parametrize("bounciness", [0, 1])
def test_momentum_is_kept(scene, bounciness):
    scene.gravity, material = (0, 0, 0), PhysicsMaterial(0, bounciness)
    light, heavy = ball(scene, (-2, 0, 0), material), ball(scene, (0, 0, 0), material, mass=3)
    light.velocity = (4, 0, 0)
    steps(scene, 1)
    near(light.velocity + heavy.velocity * 3, (4, 0, 0), 1e-4)
    near(heavy.velocity.x, 1 + bounciness, 0.02)


def test_a_stack_of_ten_stands_and_sleeps(scene):
    floor(scene)
    stack = [box(scene, (0, i + 0.5, 0)) for i in range(10)]
    steps(scene, 10)
    near(stack[-1].node.position, (0, 9.5, 0), 0.05)
    assert all(body.is_sleeping for body in stack)


@pytest.mark.parametrize("wall_moves", [False, True])
@pytest.mark.parametrize("start", [-10, -11.3, -13.9])
def test_a_thin_wall_stops_a_bullet(scene, start, wall_moves):
    scene.gravity = (0, 0, 0)
    wall = solid(scene, BoxCollider(), scale=(5, 5, 0.02))
    bullet = ball(scene, (0, 0, start), mass=0.01, scale=0.05)
    if wall_moves:
        wall.add_component(Rigidbody(1000))
        bullet.continuous = True
    bullet.velocity = (0, 0, 200)
    steps(scene, 0.5)
    assert -1 < bullet.position.z - wall.position.z < 0


@pytest.mark.parametrize(
    ("mode", "gain"), [("force", 0.005), ("acceleration", 0.02), ("impulse", 0.25), ("velocity_change", 1)]
)
def test_each_mode_of_force_acts_once(scene, mode, gain):
    scene.gravity = (0, 0, 0)
    body = ball(scene, (0, 0, 0), mass=4)
    body.add_force((3, 0, 0), mode)
    body.add_torque((0, 3, 0), mode)
    steps(scene, 0.1)
    near(body.velocity, (3 * gain, 0, 0), 1e-5)
    near(body.angular_velocity, (0, 3 * gain * (10 if mode in ("force", "impulse") else 1), 0), 1e-4)


def test_off_centre_pushes_and_blasts(scene):
    scene.gravity = (0, 0, 0)
    struck, blown, spared = ball(scene, (0, 0, 0)), ball(scene, (10, 0, 0)), ball(scene, (20, 0, 0))
    struck.add_force_at_position((0, 0, 1), (0.5, 0, 0), "impulse")
    near([struck.velocity, struck.angular_velocity], [(0, 0, 1), (0, -5, 0)], 1e-5)
    for body in (blown, spared):
        body.add_explosion_force(8, (7, 0, 0), 4, upwards=4, mode="impulse")
    near([blown.velocity, spared.velocity], [(1.8, 2.4, 0), (0, 0, 0)], 1e-5)


def test_frozen_axes_hold_against_everything(scene):
    body = box(scene, (0, 0, 0))
    body.velocity, body.freeze_position, body.freeze_rotation = (1, 1, 1), "xy", "xz"
    body.angular_velocity = (1, 1, 1)
    body.add_force_at_position((5, 5, 0), (0, 0, 0), "impulse")
    steps(scene, 1)
    near([body.node.position, body.node.up], [(0, 0, 1), (0, 1, 0)], 1e-4)


def test_a_hinges_motor_and_limits(scene):
    scene.gravity = (0, 0, 0)
    door = box(scene, (0.5, 0, 0), rotation=Quaternion.euler(0, 40, 0))
    hinge = door.node.add_component(HingeJoint(anchor=(-0.5, 0, 0), axis=(0, 1, 0), limits=(-20, 70), motor_speed=30))
    pivot = door.node.transform_point(-0.5, 0, 0)
    steps(scene, 1)
    near([hinge.angle, door.node.euler_angles.y], [30, 70], 0.5)
    steps(scene, 3)
    near(hinge.angle, 70, 0.5)
    hinge.motor_speed = -90
    steps(scene, 3)
    near(hinge.angle, -20, 0.5)
    near(door.node.transform_point(-0.5, 0, 0), pivot, 0.01)
    hinge.limits, hinge.motor_speed, hinge.motor_force = None, 1000, 0.1
    steps(scene, 1)
    near(door.angular_velocity.y, 0.1 / (1 / 6 + 1 / 4), 0.02)


def test_a_fixed_joint_keeps_turned_bodies_as_they_stood(scene):
    a, b = box(scene, (0, 0, 0), rotation=Quaternion.euler(10, 20, 30)), box(scene, (0.5, 0, 0))
    b.node.add_component(FixedJoint(a))
    was = a.node.inverse_transform_point(b.node.transform_point(1, 1, 1))
    b.add_torque((0, 1, 0), "impulse")
    steps(scene, 1)
    near(a.node.inverse_transform_point(b.node.transform_point(1, 1, 1)), was, 0.01)


class Stir(Behaviour):
    def start(self):
        self.path = []

    def fixed_update(self, dt):
        self.get_component(Rigidbody).add_force(-self.node.position * 5)
        self.path.append((*self.node.position, *self.node.rotation))


def test_the_result_is_the_same_twice_and_at_any_frame_rate():
    def path(fps):
        scene = Scene()
        floor(scene)
        pile = [box(scene, (i * 0.3, 1 + i * 1.2, 0), rotation=Quaternion.euler(i * 20, i * 7, 0)) for i in range(8)]
        stir = pile[-1].node.add_component(Stir())
        play(scene, 3, fps)
        return stir.path

    assert len(path(60)) == 150 and path(25) == path(25) == path(144) == path(60)


@pytest.mark.parametrize("fps", [60, 144, 30])
def test_motion_is_smooth_between_steps_and_still_while_paused(scene, fps):
    scene.gravity = (0, 0, 0)
    body = ball(scene, (0, 0, 0), parent=scene.add(SceneNode(scale=2)))
    body.velocity = (3, 0, 0)
    play(scene, 0.1, fps)
    places = [(scene.step(1 / fps), body.node.position.x)[1] for _ in range(40)]
    near(np.diff(places), 3 / fps, 1e-4)
    scene.clock.paused = True
    play(scene, 0.1, fps)
    assert body.node.position.x == places[-1]
