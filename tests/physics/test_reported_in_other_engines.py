"""Scenes of our own, after faults that users of Rapier, Godot, Jolt and others have reported."""

import numpy as np
import pytest
from bodies import G, ball, box, floor, solid, steps
from helpers import near, play

from engine import (
    BoxCollider,
    CharacterController,
    FixedJoint,
    Mesh,
    MeshCollider,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    SceneNode,
    Vector3,
    primitives,
)

ICE, RUBBER = PhysicsMaterial(0), PhysicsMaterial(0, 1)


def voxels(scene, material, depth=1, **options):
    for x, y, z in np.ndindex(12, depth, 3):
        solid(scene, BoxCollider(), material, position=(x - 1, -0.5 - y, z - 1), **options)


@pytest.mark.parametrize("height", [0, 0.5, 2])
def test_a_box_that_lands_on_voxels_keeps_its_speed(scene, height):
    voxels(scene, ICE, depth=2)
    body = box(scene, (0, 0.4 + height, 0.5), ICE, scale=0.8)
    body.velocity = (6, 0, 0)
    steps(scene, 1.4)
    near(body.velocity, (6, 0, 0), 0.1)


@pytest.mark.parametrize("start", [0, 0.1, 0.2, 0.3, 0.4])
def test_a_shot_bounces_off_a_seam_as_off_a_mirror(scene, start):
    scene.gravity = (0, 0, 0)
    voxels(scene, RUBBER)
    shot = ball(scene, (start, 0.5, 0.5), RUBBER, scale=0.4)
    shot.velocity = (4, -4, 0)
    steps(scene, 0.4)
    near(shot.velocity, (4, 4, 0), 0.02)


def test_a_tiled_ramp_far_from_the_origin_is_smooth(scene):
    ramp = scene.add(SceneNode(position=(500, 0, 500), rotation=Quaternion.euler(0, 30, -20)))
    voxels(scene, ICE, parent=ramp)
    body = box(scene, ramp.transform_point((0, 0.4, 0.3)), ICE, scale=0.8, rotation=ramp.rotation)
    steps(scene, 2)
    near(body.velocity, ramp.right * G * np.sin(np.radians(20)) * 2, 0.05)


def test_a_character_slides_along_a_wall_of_separate_blocks(scene):
    voxels(scene, ICE)
    for x in range(-1, 10):
        solid(scene, BoxCollider(), position=(x, 1, 1.02), scale=(1, 2, 1))
    walker = solid(scene, CharacterController(), position=(0, 1.01, 0)).get_component(CharacterController)
    for _ in range(100):
        walker.move((0.08, -0.02, 0.03))
    near(walker.node.position.x, 8, 0.01)


@pytest.mark.parametrize("points", [[(1, 1, 1)] * 3, [(0, 0, 0), (1, 1, 1), (2, 2, 2)], np.eye(3) * 1e-23])
def test_a_hull_of_a_point_or_a_line_comes_to_rest(scene, points, capfd):
    floor(scene)
    collider = MeshCollider(Mesh(np.array(points, float), [0, 1, 2]), convex=True)
    solid(scene, collider, position=(0, 0.5, 0)).add_component(Rigidbody(freeze_rotation="xyz"))
    steps(scene, 1.5)
    near(collider.bounds.min.y, 0, 0.02)
    assert capfd.readouterr().err == ""


def test_a_pile_of_sharp_hulls_settles(scene):
    floor(scene)
    rng, bodies = np.random.default_rng(1), []
    for index in range(4):
        shard = Mesh(rng.normal(size=(9, 3)) * (0.6, 0.1, 0.1), np.arange(9))
        bodies.append(solid(scene, MeshCollider(shard, convex=True), position=(0, 0.5 + index / 2, 0)))
        bodies[-1].add_component(Rigidbody(angular_damping=0.5))
    steps(scene, 6)
    assert all(each.get_component(Rigidbody).is_sleeping and each.position.y > -0.3 for each in bodies)


def test_a_flat_box_that_is_turned_over_still_holds(scene):
    floor(scene, position=(0, 0, 0), scale=(9, 0, 9), rotation=Quaternion.euler(180, 0, 0))
    body = ball(scene, (0, 2, 0))
    steps(scene, 1.5)
    near(body.position.y, 0.5, 0.01)


def test_a_joint_to_a_scaled_and_mirrored_body_moves_nothing(scene):
    post = box(scene, (0, 0, 0), scale=(-3, 0.5, 2), rotation=Quaternion.euler(10, 40, 0))
    post.is_kinematic, weight = True, box(scene, (4, 1, 0), scale=0.5)
    weight.node.add_component(FixedJoint(post))
    steps(scene, 1)
    near(weight.position, (4, 1, 0), 0.002)


def test_a_body_joined_to_an_animated_one_does_not_shake(scene):
    crane, load, speeds = box(scene, (0, 0, 0)), box(scene, (0, 0, 6)), []
    crane.is_kinematic = True
    load.node.add_component(FixedJoint(crane))
    for _ in range(288):
        crane.node.position += Vector3.right * 10 / 144
        scene.step(1 / 144)
        speeds.append(load.velocity.x)
    near(speeds[-72:], 10, 0.1)


def test_a_kinematic_trigger_on_a_body_does_not_lag(scene):
    parent = box(scene, (0, 0, 0))
    sensor = box(scene, (0, 0, 2), parent=parent.node)
    sensor.is_kinematic = sensor.get_component(BoxCollider).is_trigger = True
    parent.angular_velocity = (0, 3, 0)
    play(scene, 1)
    near([sensor.node.local_position, sensor.node.position], [(0, 0, 2), parent.node.transform_point((0, 0, 2))], 1e-6)


def test_a_ball_rolls_quickly_over_one_mesh_of_many_triangles(scene):
    grid = primitives.plane()
    solid(scene, MeshCollider(grid), ICE, scale=40 / grid.bounds.size.x)
    body = ball(scene, (-15, 0.1, -14), ICE, scale=0.2)
    body.velocity = (15, 0, 0)
    steps(scene, 1.5)
    near(body.position, (7.5, 0.1, -14), 0.02)
