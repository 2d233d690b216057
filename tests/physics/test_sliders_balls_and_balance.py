"""Slider and ball joints, and a body's centre of mass."""

import math

import pytest
from bodies import G, ball, box, floor, steps
from helpers import near

from engine import BallJoint, BoxCollider, Quaternion, Rigidbody, Scene, SceneNode, SliderJoint, UsageWarning, Vector3


def test_a_slider_is_a_smooth_incline_with_ends():
    bead = box(scene := Scene(), (1, 2, 3), rotation=(0, 0, -30), scale=3)
    slider = bead.node.add_component(SliderJoint(limits=(-1, 4)))
    bead.add_torque((5, 5, 5), "impulse")
    steps(scene, 1)
    assert slider.offset == pytest.approx(G * 0.5 / 2, rel=0.01)
    steps(scene, 1)
    near(bead.position, Vector3(1, 2, 3) + Vector3(math.sqrt(3) / 2, -0.5, 0) * 4, 0.01)
    assert Quaternion.angle(bead.rotation, Quaternion.euler(0, 0, -30)) < 0.1


@pytest.mark.parametrize("force, rise", [(None, 0.5), (5, -(G - 5) / 2)])
def test_a_sliders_motor_lifts_what_its_force_can(force, rise):
    base = box(scene := Scene(), (5, 0, 0), rotation=(10, 20, 30))
    base.is_kinematic = True
    lift = box(scene, (0, 0, 0))
    slider = lift.node.add_component(SliderJoint(base, axis=(0, 2, 0), motor_speed=0.5, motor_force=force))
    steps(scene, 1)
    assert slider.offset == pytest.approx(rise, rel=0.02) and lift.position.y == pytest.approx(rise, rel=0.02)


def test_a_ball_joint_makes_a_conical_pendulum():
    lean, pivot = math.radians(30), Vector3(0, 5, 0)
    arm = Vector3(math.sin(lean), -math.cos(lean), 0) * 2
    bob = ball(scene := Scene(), pivot + arm, scale=0.1)
    bob.node.add_component(BallJoint(anchor=bob.node.inverse_transform_point(pivot)))
    rate = math.sqrt(G / -arm.y)
    bob.velocity, bob.angular_velocity = (0, 0, -rate * arm.x), (0, rate, 0)
    steps(scene, 1)
    near(bob.position, pivot + Quaternion.euler(0, math.degrees(rate), 0) * arm, 0.03)


@pytest.mark.parametrize("limit", [0, 25, 120])
@pytest.mark.parametrize("push", [(1, 0, 0), (0, 0, -1), (1, 0, 1)])
def test_the_swing_limit_is_a_cone(limit, push):
    limb = box(scene := Scene(), (0, 0, 0))
    limb.use_gravity, limb.angular_damping = False, 3
    limb.node.add_component(BallJoint(axis=(0, 1, 0), swing_limit=limit))
    for _ in range(100):
        limb.add_torque(Vector3(push).normalized)
        scene.step(0.02)
    near(Vector3.angle(limb.node.up, Vector3.up), limit, 1)


@pytest.mark.parametrize("way, angle", [(1, 40), (-1, -10)])
def test_twist_limits(way, angle):
    limb = box(scene := Scene(), (0, 0, 0))
    limb.node.add_component(BallJoint(axis=(0, 1, 0), swing_limit=30, twist_limits=(-10, 40)))
    for _ in range(60):
        limb.add_torque((0, way, 0))
        scene.step(0.02)
    assert Quaternion.angle(limb.rotation, Quaternion.euler(0, angle, 0)) < 1


def test_bad_limits_are_refused():
    with pytest.raises(ValueError, match="limits must rise"):
        SliderJoint(limits=(2, 1))
    with pytest.raises(TypeError, match="two distances"):
        SliderJoint(limits=2)
    with pytest.raises(ValueError, match="swing_limit must be from 0 to 180"):
        BallJoint(swing_limit=-1)


def test_a_body_turns_about_its_centre_of_mass_whatever_its_scale():
    body = box(scene := Scene(), (0, 0, 0), rotation=(0, 90, 0), scale=3)
    body.use_gravity, body.angular_damping, body.center_of_mass = False, 0, (0, 0, 1)
    body.mass = 2
    body.add_force_at_position((0, 0, 3), (0, 0, 0), "impulse")
    near(body.angular_velocity, (0, 3 / (2 * 9 / 6), 0), 1e-4)
    steps(scene, 1)
    near(body.world_center_of_mass, (1, 0, 1.5), 1e-3)
    body.center_of_mass = None
    near(body.world_center_of_mass, body.position, 1e-6)


def test_a_low_centre_of_mass_rights_a_sleeping_ball():
    floor(scene := Scene())
    toy = ball(scene, (0, 0.5, 0), rotation=(0, 0, 80))
    steps(scene, 1.5)
    assert toy.is_sleeping
    toy.center_of_mass, toy.angular_damping = (0, -0.3, 0), 6
    steps(scene, 4)
    assert toy.node.up.y > 0.99


def test_unitys_spelling_reads_the_centre_that_the_colliders_give():
    body = box(Scene(), (5, 0, 0), rotation=(0, 90, 0))
    SceneNode(parent=body.node, position=(0, 0, 2)).add_component(BoxCollider())
    near(body.centerOfMass, (0, 0, 1), 1e-5)
    body.centerOfMass += Vector3.down
    near(body.center_of_mass, (0, -1, 1), 1e-5)
    assert not body.automaticCenterOfMass
    body.ResetCenterOfMass()
    assert body.center_of_mass is None and Rigidbody().automaticCenterOfMass


def test_a_motor_on_a_kinematic_body_says_that_it_has_no_effect():
    gate = box(scene := Scene(), (0, 0, 0))
    gate.is_kinematic = True
    gate.node.add_component(SliderJoint(motor_speed=1))
    with pytest.warns(UsageWarning, match="kinematic, so its joint's motor"):
        steps(scene, 0.1)
