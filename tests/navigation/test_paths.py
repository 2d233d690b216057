"""Baking, and the paths that come of it."""

import itertools
import math

import numpy as np
import pytest
from levels import Plan, box, ground, length, ramp, samples, stairs, wall_with_doorway

from engine import (
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    Mesh,
    MeshCollider,
    NavMesh,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    SphereCollider,
    Vector3,
    layer_mask,
    primitives,
)

SOUTH, NORTH = (0, 0, -5), (0, 0, 5)


def reaches(mesh, start, end):
    return Vector3.distance(mesh.find_path(start, end)[-1], end) < 1e-3


def random_plan(dice, is_square):
    """Square ones are on a grid, so that edges coincide and lines pass exactly through corners."""
    rows = np.column_stack([dice.uniform(-7, 7, (9, 2)), dice.uniform(0.1, 3.5, 9), dice.uniform(0.1, 1, 9)])
    if is_square:
        return Plan(np.column_stack([np.ceil(rows * 2) / 2, dice.choice([0, 90, 45], 9)]), 16)
    return Plan(np.column_stack([rows, dice.uniform(0, 180, 9)]), 16)


@pytest.mark.parametrize("seed", range(12))
def test_on_a_random_level_paths_are_clear_of_walls_and_near_the_shortest(scene, seed):
    dice = np.random.default_rng(seed)
    plan, radius = random_plan(dice, seed % 2), dice.choice([0.25, 0.3, 0.5])
    for node in plan.build(scene)[::3]:  # a hollow mesh must bake as a box does
        node.remove_component(node.get_component(BoxCollider))
        node.add_component(MeshCollider(primitives.cube()))
    mesh = NavMesh.bake(scene, radius=radius)
    ends = np.unique(np.round(dice.uniform(-8, 8, (60, 2)) * 2) / 2, axis=0)
    ends = dice.permutation(ends[plan.clearance(ends) > 1.06 * radius])[:6]
    # Corners are rounded to within 4% of the radius, so a gap that is barely wide enough may be open or shut.
    least, most = plan.shortest(ends, 0.98 * radius), plan.shortest(ends, 1.04 * radius)
    assert np.isfinite(most).sum() > len(ends)
    for i, j in itertools.combinations(range(len(ends)), 2):
        start, end = (np.insert(ends[each], 1, 0) for each in (i, j))
        path = mesh.find_path(start, end)
        points = samples(path)
        assert path[0] == start and np.abs(points[:, 1]).max() < 1e-9
        assert plan.clearance(points[:, ::2]).min() >= radius - 1e-6
        if np.isfinite(most[i, j]):
            assert path[-1] == end and 0.99 * least[i, j] <= length(path) <= 1.01 * most[i, j]
            assert length(path) <= 1.05 * least[i, j] or most[i, j] > 1.03 * least[i, j]
        elif np.isinf(least[i, j]):
            assert path[-1] != end


@pytest.mark.parametrize("seed", range(4))
def test_among_random_ramps_and_platforms_paths_lie_on_the_ground_with_room_to_stand(scene, seed):
    dice = np.random.default_rng(seed)
    ground(scene, 16)
    for _ in range(3):
        (x, z), rise, yaw = dice.uniform(-4, 4, 2), dice.uniform(0.5, 3), dice.uniform(0, 360)
        ramp(scene, (x, 0, z), rise, 4, yaw=yaw)
        box(scene, Quaternion.euler(0, yaw, 0) * (0, rise - 0.1, 6) + (x, 0, z), (4, 0.2, 4), (0, yaw, 0))
        box(scene, np.insert(dice.uniform(-7, 7, 2), 1, 0), (2, dice.uniform(0.2, 2), 2), dice.uniform(-15, 15, 3))
    mesh, highest = NavMesh.bake(scene, radius=0.3), 0
    for start, end in dice.uniform((-7, 0, -7), (7, 3, 7), (6, 2, 3)):
        path = mesh.find_path(start, end)
        assert (path[-1] == mesh.nearest(end)) == (mesh.find_path(end, start)[-1] == mesh.nearest(start))
        for point in samples(path, 0.4):
            highest = max(highest, point[1])
            # A path goes straight up each step, which may overhang.
            assert scene.overlap_sphere(point, 1e-4)
            assert not any(scene.overlap_sphere(point + np.array((0, y, 0)), 0.28) for y in (1.1, 1.4))
    assert highest > 0.5


def test_a_path_round_a_wall_is_the_length_worked_by_hand(scene):
    ground(scene)
    box(scene, (-4, 1.5, 0), (16, 3, 0))
    path = NavMesh.bake(scene).find_path((0, 0, -3), (0, 0, 3))
    arc = 2 * (math.pi - math.atan2(3, 4) - math.acos(0.5 / 5))
    assert length(path) == pytest.approx(2 * math.sqrt(25 - 0.25) + 0.5 * arc, rel=0.005)


def test_a_clear_way_is_its_two_ends(scene):
    for x, z in itertools.product(range(-5, 6, 2), repeat=2):
        box(scene, (x, -0.5, z), (2, 1, 2))
    mesh = NavMesh.bake(scene)
    for start, end in [((-4, 0, -4), (4, 0, 4)), ((0, 0, -4), (0, 0, 4)), ((1, 0, 1), (1, 0, 1))]:
        assert mesh.find_path(start, end) == [start, end]


@pytest.mark.parametrize("width, is_open", [(1.01, True), (0.99, False)])
@pytest.mark.parametrize("offset", [0, 90_000])
def test_a_doorway_is_open_if_the_walker_fits(scene, width, is_open, offset):
    ground(scene)
    wall_with_doorway(scene, width)
    top = SceneNode()
    for node in scene.find_components(BoxCollider):
        node.node.set_parent(scene.add(top) if top.scene is None else top)
    top.position, top.rotation = (offset, offset / 2, -offset), Quaternion.euler(0, 37, 0)
    assert reaches(NavMesh.bake(scene), top.transform_point((4, 0, -5)), top.transform_point((-3, 0, 5))) == is_open


@pytest.mark.parametrize("clearance, is_open", [(2, True), (1.95, False)])
def test_a_beam_needs_head_room(scene, clearance, is_open):
    ground(scene)
    box(scene, (0, clearance + 0.5, 0), (30, 1, 1))
    assert reaches(NavMesh.bake(scene), SOUTH, NORTH) == is_open


@pytest.mark.parametrize("rise, is_open", [(0.2, True), (0.4, True), (0.41, False)])
def test_stairs_are_climbed_if_each_step_is_low_enough(scene, rise, is_open):
    ground(scene)
    landing = stairs(scene, 8, rise)
    assert reaches(NavMesh.bake(scene), (5, 0, 5), landing) == is_open


@pytest.mark.parametrize("mirror", [1, -1])
def test_stairs_of_one_mesh_bake_even_when_mirrored(scene, mirror):
    parts = Scene()
    ground(parts)
    landing = stairs(parts, 8)
    cube, nodes = primitives.cube(), [each.node for each in parts.find_components(BoxCollider)]
    points = np.vstack([node.transform_points(cube.vertices) for node in nodes]).astype(np.float32)
    indices = np.vstack([cube.indices + index * len(cube.vertices) for index in range(len(nodes))])
    scene.add(SceneNode(scale=(mirror, 1, 1))).add_component(MeshCollider(Mesh(points, indices)))
    path = NavMesh.bake(scene).find_path((5, 0, 5), landing)
    assert path[-1] == landing and min(point.z for point in path) < 0


@pytest.mark.parametrize("degrees, is_open", [(30, True), (45, True), (46, False)])
def test_a_ramp_is_climbed_if_it_is_gentle_enough(scene, degrees, is_open):
    ground(scene)
    ramp(scene, (0, 0, -3 / math.tan(math.radians(degrees))), 3, 3 / math.tan(math.radians(degrees)))
    box(scene, (0, 2.9, 3), (6, 0.2, 6))
    assert reaches(NavMesh.bake(scene), (0, 0, -8), (0, 3, 3)) == is_open


def test_the_way_to_the_floor_overhead_is_by_the_ramp(scene):
    ground(scene)
    ramp(scene, (0, 0, -6), 3, 6)
    box(scene, (0, 2.9, 3), (6, 0.2, 6))
    mesh = NavMesh.bake(scene)
    assert [mesh.nearest((0, y, 3)).y for y in (-1, 1, 1.7, 2.9, 9)] == pytest.approx([0, 0, 0, 3, 3])
    path = mesh.find_path((0, 0, 3), (0, 3, 3))
    assert path[-1] == (0, 3, 3) and min(point.z for point in path) < -4.5
    assert mesh.find_path((-5, 0, 3), (5, 0, 3)) == [(-5, 0, 3), (5, 0, 3)]


@pytest.mark.parametrize("gap, is_open", [(1e-6, True), (1e-4, True), (0.05, True), (0.2, True), (0.3, False)])
def test_cracks_between_tiles_are_stepped_over(scene, gap, is_open):
    for x, z in itertools.product((-2, 0, 2), repeat=2):
        box(scene, (x, -0.5, z), (2 - gap, 1, 2 - gap))
    path = NavMesh.bake(scene).find_path((-2, 0, -2), (2, 0, 2))
    assert (path == [(-2, 0, -2), (2, 0, 2)]) == is_open


@pytest.mark.parametrize("is_mesh", [False, True])
def test_a_wall_with_no_thickness_between_two_floors_is_no_crack(scene, is_mesh):
    for z in (-5.05, 5.05):
        box(scene, (0, -0.5, z), (10, 1, 10))
    wall = scene.add(SceneNode(position=(0, 1, 0), scale=(12, 3, 1)))
    wall.add_component(MeshCollider(primitives.quad()) if is_mesh else BoxCollider((1, 1, 0)))
    assert NavMesh.bake(scene).find_path(SOUTH, NORTH)[-1].z == pytest.approx(-0.5, abs=0.06)


def test_a_flat_floor_bakes_and_nothing_inside_a_solid_does(scene):
    scene.add(SceneNode(scale=(20, 0, 20))).add_component(BoxCollider())
    box(scene, (0, 5, 0), (6, 10, 8))
    assert NavMesh.bake(scene).nearest((1, 0, 0)) == (3.5, 0, 0)


def test_hills_of_triangles_are_followed(scene):
    x, z = np.mgrid[-6:7, -6:7].reshape(2, -1)
    first = (np.arange(12)[:, None] * 13 + np.arange(12)).reshape(-1, 1)
    indices = np.vstack([first + np.array((0, 1, 13)), first + np.array((1, 14, 13))])
    scene.add(SceneNode()).add_component(MeshCollider(Mesh(np.column_stack([x, np.sin(x / 2 + z / 3), z]), indices)))
    points = samples(NavMesh.bake(scene).find_path((-5, 0, -5), (5, 0, 4)), 0.5)
    assert points[-1, ::2] == pytest.approx((5, 4), abs=1)
    for x, y, z in points:
        assert scene.raycast((x, 5, z), (0, -1, 0)).point.y == pytest.approx(y, abs=1e-6)


@pytest.mark.parametrize(
    "make",
    [
        SphereCollider,
        lambda: SphereCollider(keep_round=True),
        lambda: CapsuleCollider(axis="x"),
        lambda: CapsuleCollider(axis="z", keep_round=True),
        lambda: MeshCollider(primitives.cube(), convex=True),
        lambda: BoxCollider(center=(0.3, 0, 0)),
    ],
)
def test_paths_hug_every_kind_of_collider(scene, make):
    ground(scene)
    node = scene.add(SceneNode(position=(0, 1, 0), scale=(2, 1.5, -1), rotation=Quaternion.euler(0, 30, 0)))
    solid = node.add_component(make())
    points = samples(NavMesh.bake(scene).find_path(SOUTH, NORTH), 0.1) + np.array((0, 1, 0))
    assert 0.499 < min(Vector3.distance(solid.closest_point(point), point) for point in points) < 0.58


def test_a_path_to_an_island_ends_as_near_as_it_can(scene):
    ground(scene)
    box(scene, (0, 0.5, 5), (6, 1, 4))
    assert NavMesh.bake(scene).find_path(SOUTH, (1, 1, 4))[-1] == (1, 0, 2.5)


def test_what_moves_or_stops_nobody_is_left_out(scene):
    ground(scene)
    box(scene, (0, 1, -3), (2, 2, 1)).get_component(BoxCollider).is_trigger = True
    box(scene, (0, 1, -2), (2, 2, 1)).get_component(BoxCollider).enabled = False
    box(scene, (0, 1, 0), (2, 2, 1)).layer = 3
    scene.add(SceneNode(position=(0, 1, 3))).add_component(CharacterController())
    body = box(scene, (0, 1, 2), (2, 2, 1)).add_component(Rigidbody())
    assert len(NavMesh.bake(scene, layer_mask=~layer_mask(3)).find_path(SOUTH, NORTH)) == 2
    assert len(NavMesh.bake(scene).find_path(SOUTH, NORTH)) > 2
    body.is_kinematic = True
    assert len(NavMesh.bake(scene, layer_mask=~layer_mask(3)).find_path(SOUTH, NORTH)) > 2


@pytest.mark.parametrize(
    "options, kind, words",
    [
        ({"radius": 0}, ValueError, "radius"),
        ({"radius": math.nan}, ValueError, "radius"),
        ({"radius": 11}, ValueError, "nothing to stand on.*22 wide"),
        ({"height": 0.3}, ValueError, "height must be more than step"),
        ({"step": -1}, ValueError, "step"),
        ({"slope": 90}, ValueError, "slope"),
        ({"slope": "steep"}, TypeError, "slope"),
        ({"layer_mask": 0}, ValueError, "nothing to stand on.*layer_mask"),
        ({"layer_mask": 1.5}, TypeError, "layer_mask"),
    ],
)
def test_a_bad_bake_names_its_cause(scene, options, kind, words):
    ground(scene)
    with pytest.raises(kind, match=words):
        NavMesh.bake(scene, **options)


def test_a_bake_with_no_floor_or_too_much_is_refused(scene):
    with pytest.raises(TypeError, match="must be a Scene"):
        NavMesh.bake(SceneNode())
    with pytest.raises(TypeError, match="NavMesh.bake"):
        NavMesh()
    wall = scene.add(SceneNode("Wall", scale=9))
    wall.add_component(MeshCollider(primitives.quad()))
    with pytest.raises(ValueError, match="nothing to stand on"):
        NavMesh.bake(scene)
    wall.position = (100_001, 0, 0)
    with pytest.raises(ValueError, match="100,000 from the origin.*'Wall'"):
        NavMesh.bake(scene)
    scene.add(SceneNode("Statue")).add_component(MeshCollider(Mesh(np.eye(3), [(0, 1, 2)] * 100_000)))
    with pytest.raises(ValueError, match="100,000 triangles.*'Statue'"):
        NavMesh.bake(scene)


def test_any_finite_point_has_an_answer_and_no_other(scene):
    ground(scene)
    mesh = NavMesh.bake(scene)
    assert mesh.nearest((1e308, 0, -1e308)) == (9.5, 0, -9.5)
    with pytest.raises(ValueError, match="end"):
        mesh.find_path(SOUTH, (math.nan, 0, 0))
