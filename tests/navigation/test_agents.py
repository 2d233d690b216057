"""Agents, alone and in crowds, and the obstacles that come and go."""

import gc
import math
import weakref

import numpy as np
import pytest
from inspecting import User
from levels import Plan, agent, box, ground, length, ramp, stairs, walk, wall_with_doorway
from scipy.spatial.distance import pdist

from engine import (
    BoxCollider,
    CharacterController,
    NavAgent,
    NavMesh,
    NavObstacle,
    Scene,
    SceneNode,
    UsageWarning,
    Vector3,
    save_gltf,
)

SOUTH, NORTH = (0, 0, -5), (0, 0, 5)


@pytest.fixture
def field(scene):
    ground(scene)
    return NavMesh.bake(scene)


@pytest.fixture
def door(scene):
    ground(scene)
    wall_with_doorway(scene, 2)
    return box(scene, (0, 1, 0), (2, 2, 0.2), name="Door").add_component(NavObstacle())


def near(a, b, tolerance=0.01):
    return Vector3.distance(a, b) < tolerance


def least_gap(trail):
    return min(pdist(frame).min() for frame in trail)


def test_an_agent_speeds_up_cruises_and_brakes_by_the_formulas(scene, field):
    walker = agent(scene, field, SOUTH, NORTH, speed=2, acceleration=4)
    assert walker.remaining_distance == pytest.approx(10) and not walker.arrived
    trail = walk(scene, walker, dt=0.01)[:, 0]
    speeds = np.diff(trail[:, 2]) / 0.01
    assert speeds.max() == pytest.approx(2) and np.abs(np.diff(speeds)).max() <= 0.04 + 1e-9
    assert len(trail) * 0.01 == pytest.approx(10 / 2 + 2 / 8 + 2 / 4, abs=0.06)
    scene.step(1)
    assert near(walker.node.position, NORTH) and walker.velocity == (0, 0, 0)


@pytest.mark.parametrize("speed, dt", [(3.5, 1 / 120), (3.5, 1 / 10), (3.5, 1), (60, 1 / 30)])
def test_it_rounds_corners_clear_of_walls_at_any_speed_and_frame_rate(scene, speed, dt):
    plan = Plan([(-3, -3, 8, 0.1, 0), (3, 2, 8, 0.1, 10)], 20)
    plan.build(scene)
    mesh = NavMesh.bake(scene)
    walker = agent(scene, mesh, (0, 0, -7), (5, 0, 7), speed=speed, acceleration=5 * speed)
    trail = walk(scene, walker, dt=dt)[:, 0]
    scene.step(1)
    assert near(walker.node.position, (5, 0, 7), 0.1) and plan.clearance(trail[:, ::2]).min() > 0.4999
    assert speed > 4 or length(trail) < 1.05 * length(mesh.find_path((0, 0, -7), (5, 0, 7)))


def test_it_turns_to_face_its_way_unless_told_not_to(scene, field):
    turning, fixed = agent(scene, field, SOUTH, (9, 0, -5), turn_speed=90), agent(scene, field, NORTH, (9, 0, 5))
    fixed.turn_speed = 0
    scene.step(0.5)
    assert 30 < turning.node.euler_angles.y <= 45.001
    walk(scene, turning, fixed)
    assert turning.node.forward == (1, 0, 0) and fixed.node.forward == (0, 0, 1)


def test_stopping_short_and_stopping_at_once(scene, field):
    walker = agent(scene, field, SOUTH, NORTH, stopping_distance=2)
    walk(scene, walker)
    assert walker.remaining_distance == pytest.approx(2, abs=0.02)
    walker.stopping_distance = 0
    assert not walker.arrived
    scene.step(0.3)
    walker.stop()
    assert walker.destination is None and walker.arrived and walker.remaining_distance == 0
    scene.step(1)
    assert walker.velocity == (0, 0, 0) and walker.node.position.z < 4.5


def test_a_chaser_keeps_up_with_a_quarry_who_circles_a_pillar(scene):
    ground(scene)
    box(scene, (0, 1.5, 0), (4, 3, 4))
    mesh = NavMesh.bake(scene)
    walker = agent(scene, mesh, SOUTH, speed=0)
    for angle in np.linspace(0, 7, 200):  # the best side changes half way
        walker.destination = quarry = (5 * math.sin(angle), 1, -5 * math.cos(angle))
        assert walker.remaining_distance <= 1.15 * length(mesh.find_path(SOUTH, quarry)) + 1e-6
    walker.speed = 3
    walk(scene, walker)
    assert near(walker.node.position + Vector3.up, quarry)


@pytest.mark.parametrize("center", [None, 0, 0.9])
def test_it_climbs_stairs_alone_or_with_a_controller(scene, center):
    ground(scene)
    landing, lift = stairs(scene, 6), 0 if center is None else 0.9 - center
    walker = agent(scene, NavMesh.bake(scene, radius=0.4), (4, lift, 3), landing)
    if center is not None:
        controller = walker.node.add_component(CharacterController(0.35, 1.8, (0, center, 0), step_offset=0.4))
    walk(scene, walker)
    assert near(walker.node.position - Vector3.up * lift, landing, 0.05)
    assert center is None or controller.is_grounded


def test_a_controller_is_stopped_by_what_the_mesh_does_not_know(scene, field):
    box(scene, (0, 1, 0), (30, 2, 1))
    walker = agent(scene, field, SOUTH, NORTH)
    walker.node.add_component(CharacterController(center=(0, 1, 0)))
    for _ in range(70):
        scene.step(1 / 30)
    assert near(walker.node.position, (0, 0, -1), 0.03) and walker.velocity.magnitude < 0.01
    assert not walker.arrived and walker.remaining_distance == pytest.approx(6, abs=0.03)


@pytest.mark.parametrize("options, words", [({"radius": 0.6, "step_offset": 0.4}, "wider"), ({}, "step_offset=0.4")])
def test_a_controller_that_cannot_follow_the_mesh_is_warned_of(scene, options, words):
    ground(scene)
    stairs(scene, 2)
    agent(scene, NavMesh.bake(scene), SOUTH).node.add_component(CharacterController(center=(0, 1, 0), **options))
    with pytest.warns(UsageWarning, match=words):
        scene.step(0.02)


def test_moving_its_node_moves_the_agent(scene, field):
    walker = agent(scene, field, (0, 1, -5), NORTH)
    scene.step(0.5)
    assert walker.node.position.y == 0
    walker.node.position = (8, 0, 5)
    assert walker.remaining_distance == pytest.approx(8)
    walker.node.position = (30, 0, 5)
    with pytest.warns(UsageWarning, match="20.5 from its NavMesh"):
        scene.step(0.02)
    walk(scene, walker)
    assert near(walker.node.position, NORTH)


def test_a_turned_and_scaled_parent_changes_nothing(scene, field):
    walker = agent(scene, field, SOUTH, NORTH)
    walker.node.set_parent(scene.add(SceneNode(position=(1, 2, 3), rotation=(20, 50, 0), scale=3)))
    walk(scene, walker)
    assert near(walker.node.position, NORTH) and walker.node.forward == (0, 0, 1)


# Crowds


@pytest.mark.parametrize("count", [2, 4, 12])
def test_agents_who_swap_places_in_perfect_symmetry_pass_one_another(scene, field, count):
    places = [Vector3(math.sin(turn), 0, math.cos(turn)) * 6 for turn in np.arange(count) * 2 * math.pi / count]
    agents = [agent(scene, field, place, -place) for place in places]
    assert least_gap(walk(scene, *agents, seconds=9)) > 0.95
    assert all(near(each.node.position, each.destination, 0.2) for each in agents)


@pytest.mark.parametrize("width, each_way", [(1.3, 1), (2.2, 4)])
def test_agents_get_through_a_doorway_from_both_sides(scene, width, each_way):
    ground(scene)
    wall_with_doorway(scene, width)
    mesh, places = NavMesh.bake(scene), [(1.5 * x, 0, z) for x in range(each_way) for z in (-5, 5)]
    agents = [agent(scene, mesh, (x, y, z), (x, y, -z)) for x, y, z in places]
    assert least_gap(walk(scene, *agents)) > 0.9


def test_one_who_stands_by_a_wall_is_passed(scene, field):
    idle, walker = agent(scene, field, (9.3, 0, 0)), agent(scene, field, (9.5, 0, -5), (9.5, 0, 5))
    assert least_gap(walk(scene, walker, idle, seconds=6)) > 0.95


def test_one_who_is_shoved_out_of_a_corridor_goes_back_to_his_place(scene):
    ground(scene)
    for side in (-1, 1):
        box(scene, (side * 5.6, 1.5, 0), (10, 3, 6))
    mesh = NavMesh.bake(scene)
    sentry, walker = agent(scene, mesh, (0, 0, -2), (0, 0, -2)), agent(scene, mesh, SOUTH, (0, 0, 8))
    assert walk(scene, sentry, walker, seconds=40)[:, 0, 2].max() > 2
    assert near(walker.node.position, (0, 0, 8)) and near(sentry.node.position, (0, 0, -2), 1)


def test_a_crowd_sent_to_one_place_arrives_and_stands_still(scene, field):
    agents = [agent(scene, field, SOUTH, NORTH) for _ in range(12)]
    walk(scene, *agents)
    scene.step(2)
    places = [each.node.position for each in agents]
    scene.step(0.5)
    assert places == [each.node.position for each in agents]
    assert pdist(places).min() > 0.99 and max(Vector3.distance(place, NORTH) for place in places) < 4


def test_agents_on_other_floors_or_with_no_radius_do_not_meet(scene):
    ground(scene)
    box(scene, (0, 2.2, 0), (20, 0.2, 20))
    mesh = NavMesh.bake(scene)
    agents = [agent(scene, mesh, SOUTH, NORTH), agent(scene, mesh, NORTH, SOUTH, radius=0)]
    agents.append(agent(scene, mesh, (0, 2.3, 5), (0, 2.3, -5)))
    assert not walk(scene, *agents)[:, :, 0].any()


# Obstacles


def test_an_agent_waits_at_a_shut_door_and_goes_on_when_it_opens(scene, door):
    mesh = NavMesh.bake(scene)
    walker = agent(scene, mesh, SOUTH, NORTH)
    assert not walker.has_complete_path
    walk(scene, walker)
    assert near(walker.node.position, (0, 0, -0.6))
    door.enabled = False
    assert walker.has_complete_path and mesh.find_path(SOUTH, NORTH) == [SOUTH, NORTH]
    walk(scene, walker)
    assert near(walker.node.position, NORTH)


@pytest.mark.parametrize(
    "opens",
    [
        lambda node: node.translate(0, 2.5, 0),
        lambda node: node.translate(0, -2, 0),
        lambda node: node.destroy(),
        lambda node: setattr(node.get_component(BoxCollider), "enabled", False),
        lambda node: setattr(node.get_component(BoxCollider), "is_trigger", True),
        lambda node: setattr(node, "active", False),
    ],
)
def test_every_way_of_opening_a_door_is_noticed(scene, door, opens):
    walker = agent(scene, NavMesh.bake(scene), (0, 0, -1), NORTH)
    walk(scene, walker)
    opens(door.node)
    scene.step(0.3)
    assert walker.has_complete_path


def test_a_crate_added_later_is_rounded_and_the_floor_above_is_untouched(scene):
    ground(scene)
    ramp(scene, (8, 0, -9), 3, 5)
    box(scene, (0, 2.9, 0), (8, 0.2, 8))
    mesh, crate = NavMesh.bake(scene), box(scene, (0, 1, 0), (2, 2, 2), (0, 30, 0))
    walker = agent(scene, mesh, SOUTH, NORTH)
    scene.step(0.2)
    crate.add_component(NavObstacle())
    assert len(mesh.find_path((0, 3, -3), (0, 3, 3))) == 2
    assert Plan([(0, 0, 1, 1, 30)], 20).clearance(walk(scene, walker)[:, 0, ::2]).min() > 0.499


def test_a_door_that_shuts_on_an_agent_eases_him_out(scene, door):
    door.enabled = False
    walker = agent(scene, NavMesh.bake(scene), (0, 0, -0.1))
    scene.step(0.02)
    door.enabled = True
    scene.step(0.02)
    assert -0.3 < walker.node.position.z < -0.1
    scene.step(1)
    assert near(walker.node.position, (0, 0, -0.6))


def test_an_obstacle_over_everything_leaves_agents_standing(scene, field):
    walker = agent(scene, field, SOUTH, NORTH)
    cover = box(scene, (0, 1, 0), (30, 2, 30)).add_component(NavObstacle())
    scene.step(0.1)
    assert walker.node.position == SOUTH and walker.arrived and not walker.has_complete_path
    with pytest.raises(ValueError, match="obstacles cover"):
        field.nearest(SOUTH)
    cover.enabled = False
    walk(scene, walker)
    assert near(walker.node.position, NORTH)


@pytest.mark.parametrize("place, expected", [((0, 1.5, 9.9), True), ((0, 0, 500), False), ((0, 30, 0), False)])
def test_a_destination_far_from_the_mesh_has_no_complete_path(scene, field, place, expected):
    assert agent(scene, field, SOUTH, place).has_complete_path is expected


def test_an_agent_who_carries_an_obstacle_is_warned(scene, field):
    walker = agent(scene, field, SOUTH, NORTH)
    walker.node.add_component(BoxCollider())
    walker.node.add_component(NavObstacle())
    with pytest.warns(UsageWarning, match="blocks its own way"):
        scene.step(0.02)


def test_an_obstacle_that_cannot_work_says_so(scene):
    with pytest.raises(ValueError, match="solid colliders.*'Ghost'"):
        SceneNode("Ghost").add_component(NavObstacle())
    ground(scene)
    crate = box(scene, (0, 1, 0), (2, 2, 2), name="Crate")
    mesh = NavMesh.bake(scene)
    crate.add_component(NavObstacle())
    with pytest.warns(UsageWarning, match="'Crate' was baked in"):
        mesh.nearest(SOUTH)


# With the rest of the engine


def test_scenes_that_share_a_mesh_have_their_own_obstacles_and_crowds(scene, door):
    mesh, others = NavMesh.bake(scene), [Scene(), Scene()]
    agent(scene, mesh, (0, 0, -3))
    trails = [walk(each, agent(each, mesh, SOUTH, NORTH), agent(each, mesh, NORTH, SOUTH)) for each in others]
    assert near(trails[0][-1, 0], NORTH) and np.array_equal(*trails)


def test_a_mesh_outlives_its_scene():
    scene = Scene()
    ground(scene)
    mesh, gone = NavMesh.bake(scene), weakref.ref(scene)
    del scene
    gc.collect()
    assert gone() is None and mesh.nearest((1, 1, 1)) == (1, 0, 1)


def test_clones_disabling_pausing_and_a_new_mesh(scene, field):
    walker = agent(scene, field, SOUTH, NORTH, speed=5)
    twin = walker.node.clone(position=(4, 0, -5)).get_component(NavAgent)
    assert twin.mesh is field and twin.destination == NORTH and twin.speed == 5
    walker.enabled, scene.clock.time_scale = False, 0
    scene.step(1)
    assert twin.node.position == (4, 0, -5)
    scene.clock.time_scale = 1
    box(scene, (0, 1.5, 0), (30, 3, 1))
    twin.mesh = NavMesh.bake(scene)
    walk(scene, twin)
    assert near(twin.node.position, (0, 0, -1)) and walker.node.position == SOUTH
    with pytest.raises(RuntimeError, match="must be enabled"):
        walker.arrived  # noqa: B018
    twin.node.destroy()
    walker.enabled = True
    walk(scene, walker)
    assert near(walker.node.position, NORTH)


@pytest.mark.parametrize(
    "name, value, kind",
    [
        ("mesh", None, TypeError),
        ("speed", -1, ValueError),
        ("acceleration", 0, ValueError),
        ("radius", math.inf, ValueError),
        ("destination", (0, math.nan, 0), ValueError),
        ("destination", "door", TypeError),
    ],
)
def test_a_bad_setting_is_refused_and_changes_nothing(scene, field, name, value, kind):
    walker = agent(scene, field, SOUTH, NORTH)
    before = getattr(walker, name)
    with pytest.raises(kind, match=name):
        setattr(walker, name, value)
    assert getattr(walker, name) == before and walker.remaining_distance == pytest.approx(10)


def test_saving_says_that_an_agent_is_left_out(scene, field, tmp_path):
    with pytest.warns(UsageWarning, match="NavAgent on 'Agent'.*not saved"):
        save_gltf(agent(scene, field, SOUTH).node, tmp_path / "agent.glb")


def test_the_inspector_draws_the_rim_of_the_surface_and_each_path(scene, door):
    walker, user = agent(scene, NavMesh.bake(scene), SOUTH, NORTH), User(scene)
    scene.step(0.02)
    assert not user.inspector.strokes(scene)
    user.click("colliders")
    strokes = user.inspector.strokes(scene)
    rims = [each.points for each in strokes if each.color.b == 1 and each.color.a == 1]
    assert sorted(map(length, rims)) == pytest.approx([2 * (19 + 8.9)] * 2)
    (route,) = (each.points for each in strokes if each.color.r == 1)
    assert near(route[0], walker.node.position, 0.03) and near(route[-1], (0, 0, -0.6), 0.03)
