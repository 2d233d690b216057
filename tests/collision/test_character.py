import math

import numpy as np
import pytest
from helpers import near

from engine import BoxCollider, CharacterController, MeshCollider, Quaternion, SceneNode, SphereCollider, Vector3

HEIGHT = 1.01  # of a standing character's centre: half its height, and its skin


@pytest.fixture(params=[BoxCollider, MeshCollider])
def solid(request, scene):
    def add(position, scale, angles=(0, 0, 0)):
        node = scene.add(SceneNode.cube(position=position, scale=scale, rotation=Quaternion.euler(angles)))
        node.add_component(request.param())
        return node

    return add


def character(scene, position):
    return scene.add(SceneNode(position=position)).add_component(CharacterController())


def walk(body, velocity, seconds=1):
    for _ in range(round(seconds * 60)):
        body.move((Vector3(velocity) + Vector3.down * 3) / 60)
    return body.node.position


def test_lands_walks_and_jumps(scene, solid):
    floor, body = solid((0, -0.5, 0), (40, 1, 40)), character(scene, (0, 3, 0))
    near(walk(body, (4, 0, 3), 2), (8, HEIGHT, 6), 1e-5)
    assert body.is_grounded and body.ground.collider.node is floor
    body.move((0, 0.005, 0))
    assert not body.is_grounded


def test_slides_along_a_wall_and_stops_in_a_corner(scene, solid):
    solid((0, -0.5, 0), (40, 1, 40))
    solid((2.5, 0, 0), (1, 9, 40))
    solid((0, 0, 6.5), (40, 9, 1))
    body = character(scene, (0, HEIGHT, 0))
    near(walk(body, (4, 0, 3)), (1.49, HEIGHT, 3), 1e-4)
    near(walk(body, (4, 0, 3), 2), (1.49, HEIGHT, 5.49), 1e-4)


@pytest.mark.parametrize("speed", [10, 1e3, 1e6])
def test_does_not_tunnel(scene, solid, speed):
    wall, body = solid((0, 0, 5), (9, 9, 0.001)), character(scene, (0, 0, 0))
    (contact,) = body.move((0, 0, speed))
    near(body.node.position, (0, 0, 4.4895), 1e-4)
    assert contact.collider.node is wall and contact.normal == (0, 0, -1)


def test_stands_on_climbs_and_descends_a_gentle_slope(scene, solid):
    solid((0, 0, 0), (60, 1, 60), (-30, 0, 0))
    body = character(scene, (0, 3, 0))
    start = walk(body, (0, 0, 0))
    near(walk(body, (0, 0, 0), 5), start, 1e-4)
    climbed = walk(body, (0, 0, 4)) - start
    assert climbed.z > 2.9 and climbed.y / climbed.z == pytest.approx(math.tan(math.radians(30)), rel=1e-3)
    for _ in range(30):
        body.move((0, -0.001, -0.1))
        assert body.is_grounded


def test_cannot_climb_or_stand_on_a_steep_slope(scene, solid):
    solid((0, -0.5, 0), (40, 1, 40))
    solid((0, 0, 4), (40, 1, 40), (-60, 0, 0))
    assert walk(character(scene, (0, HEIGHT, 0)), (0, 0, 6), 2).y < 1.1
    assert walk(character(scene, (5, 7, 5)), (0, 0, 0), 5).y < 1.1


@pytest.mark.parametrize("parented", [False, True])
def test_rides_a_moving_turning_platform(scene, solid, parented):
    platform, body = solid((0, -0.5, 0), (1, 1, 1)), character(scene, (0.3, HEIGHT, 0))
    body.node.parent = platform if parented else None
    body.move((0, -0.01, 0))
    for _ in range(60):
        platform.position += (0.2, 0.05 if _ < 40 else -0.05, 0)
        platform.rotate(0, 1.5, 0)
        body.move((0, -0.01, 0))
        assert body.is_grounded
    near(body.node.position, (12, HEIGHT + 1, -0.3), 1e-3)


def test_is_pushed_by_a_moving_wall_and_ignores_triggers_and_its_own_parts(scene, solid):
    wall, body = solid((-2, 0, 0), (1, 9, 9)), character(scene, (0, 0, 0))
    SceneNode(parent=body.node).add_component(BoxCollider())
    scene.add(SceneNode(position=(2, 0, 0))).add_component(SphereCollider(is_trigger=True))
    for _ in range(40):
        wall.translate(0.1, 0, 0)
        body.move((0, 0, 0))
    near(body.node.position, (3.01, 0, 0), 1e-4)


def test_never_ends_inside_anything(scene, solid):
    dice = np.random.default_rng(0)
    for _ in range(40):
        solid(
            Vector3(dice.normal(size=3)).normalized * dice.uniform(4, 7),
            dice.uniform(0.1, 4, 3),
            dice.uniform(0, 360, 3),
        )
    body, bumps = character(scene, (0, 0, 0)), 0
    for _ in range(400):
        bumps += len(body.move(dice.normal(size=3) * 3 - body.node.position / 2))
        centre = body.node.position
        assert scene.overlap_capsule(centre - (0, 0.5, 0), centre + Vector3.up / 2, 0.5) == [body]
    assert bumps > 100
