"""Floors: a body crosses any tiling of a level floor as it crosses one slab."""

import math
import random

import pytest
from bodies import G, Log, solid, steps
from helpers import near
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import (
    BoxCollider,
    CapsuleCollider,
    MeshCollider,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    SphereCollider,
    Vector3,
    primitives,
)

ICE = PhysicsMaterial(0)
QUAD, PLANE, CUBE = primitives.quad(), primitives.plane(), primitives.cube()
KINDS = ("box", "quad", "plane", "mesh", "hull")
HOLDERS = ("none", "parent", "one kinematic", "each kinematic")


def tile(scene, kind, x, z, width, depth, material, *, yaw=0, thickness=1, parent=None):
    """Its top is at 0."""
    turn, options = Quaternion.euler(0, yaw, 0), {"parent": parent}
    if kind == "quad":
        options |= {"position": (x, 0, z), "rotation": turn * Quaternion.euler(90, 0, 0), "scale": (width, depth, 1)}
        return solid(scene, MeshCollider(QUAD), material, **options)
    if kind == "plane":
        size = PLANE.bounds.size.x
        options |= {"position": (x, 0, z), "rotation": turn, "scale": (width / size, 1, depth / size)}
        return solid(scene, MeshCollider(PLANE), material, **options)
    collider = BoxCollider() if kind == "box" else MeshCollider(CUBE, convex=kind == "hull")
    options |= {"position": (x, -thickness / 2, z), "rotation": turn, "scale": (width, thickness, depth)}
    return solid(scene, collider, material, **options)


def lay(scene, rng, kinds, holder, material, length):
    """Rows of uneven tiles, some of them turned and grown so as to overlap the rest."""
    parent = None if holder == "none" else scene.add(SceneNode("Floor"))
    if holder == "one kinematic":
        parent.add_component(Rigidbody(is_kinematic=True))
    x, turned = -2.0, rng.choice((0, 0.3))
    while x < length + 2:
        width, split = rng.choice((0.3, 1, rng.uniform(0.2, 3))), rng.choice((0, rng.uniform(-0.6, 0.6)))
        for low, high in ((-2, split), (split, 2)):
            size, yaw = (width, high - low), rng.choice((0, 180))
            if rng.random() < turned:
                size, yaw = (math.hypot(*size),) * 2, rng.uniform(0, 360)
            options = {"yaw": yaw, "thickness": rng.choice((0.05, 1)), "parent": parent}
            node = tile(scene, rng.choice(kinds), x + width / 2, (low + high) / 2, *size, material, **options)
            if holder == "each kinematic":
                node.add_component(Rigidbody(is_kinematic=True))
        x += width


def traveller(scene, shape, size, material, yaw=0):
    collider, height, turn = {
        "box": (BoxCollider((1, 0.6, 1)), 0.3, Quaternion.euler(0, yaw, 0)),
        "ball": (SphereCollider(), 0.5, Quaternion.identity),
        "log": (CapsuleCollider(0.3, 1.5, axis="z"), 0.3, Quaternion.identity),
        "pawn": (CapsuleCollider(), 1, Quaternion.identity),
    }[shape]
    node = solid(scene, collider, material, position=(0, height * size, 0), rotation=turn, scale=size)
    return node.add_component(Rigidbody(freeze_rotation="xyz" if shape == "pawn" else "", angular_damping=0))


def cross(scene, body, speed, seconds):
    """Its place and velocity at the end, and how far it rose and fell on the way."""
    steps(scene, 0.1)
    body.velocity, heights = (speed, 0, 0), []
    for _ in range(round(seconds * 50)):
        scene.step(0.02)
        heights.append(body.position.y)
    return body.position, body.velocity, max(heights) - min(heights)


def both_ways(seed):
    rng = random.Random(seed)
    shape, holder = rng.choice(("box", "box", "ball", "log", "pawn")), rng.choice(HOLDERS)
    kinds = rng.choice([KINDS, *((each,) for each in KINDS), ("box",)])
    material, size, yaw = PhysicsMaterial(rng.choice((0, 0.3))), rng.choice((0.3, 0.8)), rng.choice((0, 25))
    speed, results = rng.choice((2, 5, 12)), []
    for tiled in (False, True):
        scene = Scene()
        if tiled:
            lay(scene, rng, kinds, holder, material, speed * 0.6)
        else:
            tile(scene, "box", 0, 0, 40, 40, material)
        results.append(cross(scene, traveller(scene, shape, size, material, yaw), speed, 0.6))
    return (shape, holder, kinds, material.friction, size, yaw, speed), *results


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_a_body_crosses_any_tiling_as_it_crosses_one_slab(seed):
    case, (place, velocity, bob), (tiled_place, tiled_velocity, hop) = both_ways(seed)
    speed = case[-1]
    assert abs(tiled_place - place) < 0.02 * speed and abs(tiled_velocity - velocity) < 0.04 * speed, case
    assert hop < bob + 0.004, case


def row(scene, material=ICE, count=8):
    return [tile(scene, "box", x, 0, 1, 3, material) for x in range(count)]


@pytest.mark.parametrize("shape", ["box", "ball"])
@pytest.mark.parametrize("speed", [3, 15])
def test_a_wall_on_tiles_stops_a_body(scene, shape, speed):
    row(scene)[4].position += (0, 1, 0)
    body = traveller(scene, shape, 0.4, ICE)
    place, velocity, _ = cross(scene, body, speed, 1.5)
    assert place.x < 3.31 and velocity.x < 0.01


def test_a_step_of_three_centimetres_stops_a_box(scene):
    for node in row(scene)[3:]:
        node.position += (0, 0.03, 0)
    body = traveller(scene, "box", 0.8, ICE)
    body.freeze_rotation = "xyz"
    near(cross(scene, body, 2, 2)[0].x, 2.5 - 0.4, 0.01)


def test_a_ball_that_lands_on_the_floors_outer_edge_is_turned_aside(scene):
    row(scene)
    ball = traveller(scene, "ball", 1, ICE)
    ball.position, ball.velocity, ball.use_gravity = (2.5, 1, 1.5 + 0.5 * math.sqrt(0.5)), (0, -0.5, 0), False
    steps(scene, 1.5)
    near(ball.velocity, (0, -0.25, 0.25), 0.03)  # the part along the edge's normal, at 45 degrees, is lost


@pytest.mark.parametrize("shape", ["ball", "pawn"])
def test_a_round_body_rests_on_the_crack_between_two_quads(scene, shape):
    for side in (-1, 1):
        tile(scene, "quad", 0, side * 1.0001, 2, 2, ICE)
    body = traveller(scene, shape, 1, ICE)
    start = body.position
    steps(scene, 1)
    near(body.position, start, 0.002)


def test_a_box_slides_along_a_wall_of_blocks(scene):
    scene.gravity = (0, -G, 5)
    tile(scene, "box", 0, 0, 40, 40, ICE)
    for x in range(8):
        solid(scene, BoxCollider(), ICE, position=(x, 0.5, 0.9))
    near(cross(scene, traveller(scene, "box", 0.8, ICE), 5, 1)[1], (5, 0, 0), 0.05)


def test_each_tile_has_its_own_hooks_and_material(scene):
    tiles = row(scene)
    for index, node in enumerate(tiles):
        node.name = str(index)
        node.get_component(BoxCollider).material = PhysicsMaterial(1) if index >= 3 else ICE
    body = traveller(scene, "box", 0.1, ICE)
    log = body.node.add_component(Log())
    place, _, _ = cross(scene, body, 3, 2)
    near(place.x, 2.5 + 3**2 / (2 * 0.5 * G), 0.1)
    assert [name for kind, name in log.events if kind == "enter"] == ["0", "1", "2", "3"]
    assert [name for kind, name in log.events if kind == "exit"] == ["0", "1", "2"]
    near([each.normal for each in log.collisions], [Vector3.up] * 4, 1e-2)


@pytest.mark.parametrize("how", ["destroy", "layer", "ignore", "lower"])
def test_a_tile_that_is_gone_leaves_a_hole_with_a_true_edge(scene, how):
    tiles, body = row(scene), traveller(scene, "box", 0.3, ICE)
    body.freeze_rotation = "xyz"
    assert cross(scene, body, 4, 1)[0].x > 3.9
    if how == "destroy":
        tiles[1].destroy()
    elif how == "layer":
        tiles[1].layer = 31
        scene.ignore_layer_collision(0, 31)
    elif how == "ignore":
        body.get_component(BoxCollider).ignore_collision(tiles[1].get_component(BoxCollider))
    else:
        tiles[1].position += (0, -5, 0)
    body.position, body.velocity = (0, 0.09, 0), (0, 0, 0)
    place, velocity, _ = cross(scene, body, 4, 0.7)  # it drops by 15 cm on its way over
    assert place.x < 1.36 and place.y < -0.5 and velocity.x < 0.01


def test_a_lift_that_arrives_level_with_the_floor_is_part_of_it(scene):
    tile(scene, "box", 3, 0, 4, 3, ICE)
    sitter = traveller(scene, "box", 0.2, ICE)
    sitter.position = (3, 0.06, 1)
    lift = tile(scene, "box", 0, 0, 2, 3, ICE).add_component(Rigidbody(is_kinematic=True))
    body = traveller(scene, "box", 0.8, ICE)
    lift.position, body.position = (0, -0.7, 0), (0, 0.04, 0)
    for index in range(1, 51):
        lift.move_position((0, -0.7 + 0.2 * index / 50, 0))
        scene.step(0.02)
    near(cross(scene, body, 3, 1)[1], (3, 0, 0), 0.03)


def test_a_sleeper_that_is_struck_hard_loses_no_ground_at_the_seams(scene):
    row(scene)
    puck = traveller(scene, "box", 0.2, ICE)
    steps(scene, 1)
    assert puck.is_sleeping
    puck.velocity = (30, 0, 0)
    steps(scene, 0.2)
    near(puck.position, (6, 0.06, 0), 0.005)
