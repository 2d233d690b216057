"""Faults that users of other engines' path finding have reported, tried on ours."""

import numpy as np
import pytest
from levels import Plan, agent, box, ground, length, ramp, stairs, walk, wall_with_doorway
from scipy.spatial.distance import pdist

from engine import BoxCollider, CharacterController, NavMesh, NavObstacle, SceneNode, Vector3


def is_at(walker, place, tolerance=0.05):
    return Vector3.distance(walker.node.position, place) < tolerance


@pytest.mark.parametrize("acceleration", [0.5, 1e5])
def test_a_thin_walker_rounds_a_hairpin_at_any_acceleration(scene, acceleration):
    ground(scene)
    box(scene, (-4, 1.5, 0), (12, 3, 0.05))
    walker = agent(scene, NavMesh.bake(scene, radius=0.05), (0, 0, -0.2), (0, 0, 0.2), acceleration=acceleration)
    assert length(walk(scene, walker)[:, 0]) < 7 and is_at(walker, (0, 0, 0.2), 0.1)


def test_a_walker_does_not_overshoot_or_circle_its_goal(scene):
    ground(scene)
    walker = agent(scene, NavMesh.bake(scene), (-8, 0, 0), (9, 0, 0), speed=8, acceleration=4)
    scene.step(2)
    walker.destination = goal = walker.node.position + Vector3(0.5, 0, 1)  # inside its turning circle
    walk(scene, walker, seconds=8)
    scene.step(2)
    assert is_at(walker, goal, 0.1)


def test_a_controller_as_wide_as_the_mesh_allows_does_not_catch_on_corners(scene):
    Plan([(-3, -3, 8, 0.5, 0), (3, 2, 8, 0.5, 10)], 20).build(scene)
    walker = agent(scene, NavMesh.bake(scene), (0, 0, -7), (5, 0, 7))
    walker.node.add_component(CharacterController(0.5, 2, (0, 1, 0)))
    seconds = walker.remaining_distance / walker.speed
    walk(scene, walker, seconds=seconds * 1.2)


def test_a_walker_under_a_floor_never_hops_onto_it(scene):
    ground(scene)
    box(scene, (0, 2.1, 0), (8, 0.1, 8))
    ramp(scene, (0, 0, -9), 2.15, 5)
    walker = agent(scene, NavMesh.bake(scene), (-7, 0, 0))
    for x in np.linspace(-6, 6, 120):
        walker.destination = (x, 1, 0)  # at a quarry's waist
        scene.step(1 / 30)
        assert walker.node.position.y == 0


def test_the_side_of_a_staircase_is_gone_round(scene):
    ground(scene)
    landing = stairs(scene, 6)
    walker = agent(scene, NavMesh.bake(scene), (2, 0, 3.5), landing)
    assert np.abs(np.diff(walk(scene, walker)[:, 0, 1])).max() < 0.26 and is_at(walker, landing)


def test_a_walker_goes_straight_through_a_doorway_that_it_fits(scene):
    ground(scene)
    wall_with_doorway(scene, 1.05)
    walker = agent(scene, NavMesh.bake(scene), (0, 0, -5), (0, 0, 5))
    assert np.abs(walk(scene, walker, seconds=3.4)[:, 0, 0]).max() < 1e-9


def test_seams_between_tiles_put_no_bends_in_a_path(scene):
    for x, z in np.ndindex(8, 8):
        box(scene, (2 * x, -0.5, 2 * z), (2, 1, 2))
    assert NavMesh.bake(scene).find_path((0, 0, 0), (14, 0, 9)) == [(0, 0, 0), (14, 0, 9)]


def test_a_crowd_pushes_nobody_off_a_bridge(scene):
    for z, size in ((-7, (8, 1, 6)), (0, (2.4, 1, 8)), (7, (8, 1, 6))):
        box(scene, (0, -0.5, z), size)
    mesh, places = NavMesh.bake(scene), [(x, 0, z) for x in (-3, -1, 1, 3) for z in (-8, 8)]
    trail = walk(scene, *(agent(scene, mesh, (x, y, z), (x, y, -z)) for x, y, z in places), seconds=30).reshape(-1, 3)
    assert np.abs(trail[np.abs(trail[:, 2]) < 4, 0]).max() < 0.7 + 1e-6


@pytest.mark.parametrize("each_way", [1, 3])
def test_walkers_who_meet_in_a_corridor_too_narrow_to_pass_in_all_get_through(scene, each_way):
    ground(scene)
    for side in (-1, 1):
        box(scene, (side * 5.65, 1.5, 0), (10, 3, 4))
    mesh, places = NavMesh.bake(scene), [(1.5 * x, 0, z) for x in range(each_way) for z in (-6, 6)]
    agents = [agent(scene, mesh, (x, y, z), (x, y, -z)) for x, y, z in places]
    assert min(pdist(frame).min() for frame in walk(scene, *agents, seconds=40)) > 0.85
    assert all(is_at(each, each.destination, 0.3) for each in agents)


def test_a_row_of_idle_agents_does_not_bar_the_way(scene):
    ground(scene)
    wall_with_doorway(scene, 3.1)
    mesh = NavMesh.bake(scene)
    for x in (-1, 0, 1):
        agent(scene, mesh, (x, 0, 0))
    walker = agent(scene, mesh, (0, 0, -5), (0, 0, 5))
    walk(scene, walker, seconds=10)
    assert is_at(walker, (0, 0, 5))


def test_an_obstacle_that_its_parent_lowers_into_the_way_is_gone_round(scene):
    ground(scene)
    crane = scene.add(SceneNode(position=(0, 5, 0)))
    load = SceneNode(parent=crane, scale=(4, 2, 2))
    load.add_component(BoxCollider())
    load.add_component(NavObstacle())
    walker = agent(scene, NavMesh.bake(scene), (0, 0, -7), (0, 0, 7))
    scene.step(0.5)
    crane.position = (0, 1, 0)
    assert Plan([(0, 0, 2, 1, 0)], 20).clearance(walk(scene, walker, seconds=6)[:, 0, ::2]).min() > 0.499


def test_a_level_far_from_the_origin_has_the_same_paths(scene):
    far, plan = Vector3(90_000, 5_000, -90_000), Plan([(-3, -3, 8, 0.1, 0), (3, 2, 8, 0.1, 10)], 20)
    plan.build(scene)
    start, end = Vector3(0, 0, -7), Vector3(5, 0, 7)
    expected = length(NavMesh.bake(scene).find_path(start, end))
    for collider in scene.find_components(BoxCollider):
        collider.node.position += far
    assert length(NavMesh.bake(scene).find_path(start + far, end + far)) == pytest.approx(expected, rel=1e-3)
