"""Box and capsule casts, against sums by hand and the overlap queries."""

import math
import random

import pytest
from helpers import near

from engine import (
    BoxCollider,
    CapsuleCollider,
    MeshCollider,
    Quaternion,
    Scene,
    SceneNode,
    SphereCollider,
    Vector3,
    layer_mask,
    primitives,
)


def put(scene, collider, **options):
    return scene.add(SceneNode(**options)).add_component(collider)


def test_a_box_meets_a_wall_with_its_face_or_its_edge():
    wall = put(scene := Scene(), BoxCollider(), position=(0, 0, 5.5), scale=(20, 20, 1))
    flat = scene.box_cast((1, 2, 0), (1, 2, 0.5), (0, 0, 3))
    assert flat.collider is wall and flat.node is wall.node
    near([flat.distance, *flat.point, *flat.normal], [4.5, 1, 2, 5, 0, 0, -1], 1e-5)
    edge = scene.box_cast((1, 2, 0), 1, (0, 0, 1), Quaternion.euler(0, 45, 0))
    near([edge.distance, *edge.point], [5 - math.sqrt(2), 1, 2, 5], 1e-5)


def test_the_point_is_where_a_small_thing_touches():
    put(scene := Scene(), SphereCollider(0.1), position=(0.7, -0.3, 5))
    near(scene.box_cast((0, 0, 0), 1, (0, 0, 1)).point, (0.7, -0.3, 4.9), 1e-3)
    hit = scene.capsule_cast((0.7, -1, 0), (0.7, 3, 0), 0.5, (0, 0, 1))
    near([hit.distance, *hit.point], [4.4, 0.7, -0.3, 4.9], 1e-3)


@pytest.mark.parametrize("seed", range(24))
def test_a_cast_stops_where_the_overlap_begins(seed):
    dice, scene = random.Random(seed), Scene()

    def vector(low, high):
        return Vector3(*(dice.uniform(low, high) for _ in "xyz"))

    kind = [BoxCollider, SphereCollider, CapsuleCollider, lambda: MeshCollider(primitives.cube())][seed % 4]
    target = put(scene, kind(), position=vector(-0.2, 0.2), rotation=vector(0, 360), scale=vector(1, 3))
    way, half, turn = vector(-1, 1).normalized, vector(0.1, 1), Quaternion.euler(vector(0, 360))
    start = way * -8
    box = scene.box_cast(start, half, way, turn), lambda at: scene.overlap_box(at, half, turn)
    capsule = (
        scene.capsule_cast(start - half, start + half, 0.3, way),
        lambda at: scene.overlap_capsule(at - half, at + half, 0.3),
    )
    for hit, overlaps in (box, capsule):
        assert not overlaps(start + way * (hit.distance - 1e-3)) and overlaps(start + way * (hit.distance + 1e-3))
        assert abs(target.closest_point(hit.point) - hit.point) < 1e-3 and Vector3.dot(hit.normal, way) < 0


@pytest.mark.parametrize(
    "cast",
    [
        lambda scene, *rest, **named: scene.box_cast((0, 0, 0), 0.5, (0, 0, 1), (0, 0, 0, 1), *rest, **named),
        lambda scene, *rest, **named: scene.capsule_cast((0, -1, 0), (0, 1, 0), 0.5, (0, 0, 1), *rest, **named),
        lambda scene, *rest, **named: scene.capsule_cast((0, 0, 0), (0, 0, 0), 0.5, (0, 0, 1), *rest, **named),
    ],
)
def test_what_a_cast_passes_over(cast):
    scene = Scene()
    assert cast(scene) is None
    put(scene, BoxCollider(), position=(0, 0, 0.7))  # which it starts in
    put(scene, BoxCollider(), position=(1, 0, 0), scale=(1, 9, 40))  # which it slides along
    trigger = put(scene, BoxCollider(is_trigger=True), position=(0, 0, 3))
    wall = put(scene, BoxCollider(), position=(0, 0, 6), layer=4)
    assert cast(scene).collider is trigger and cast(scene, 9, layer_mask(4)).collider is wall
    assert cast(scene, 4.9, triggers=False) is None and cast(scene, 5.1, triggers=False).collider is wall
    with pytest.raises(ValueError, match="max_distance must not be negative"):
        cast(scene, -1)


def test_a_box_of_no_size_is_a_ray_and_bad_sizes_are_refused():
    put(scene := Scene(), BoxCollider(), position=(0, 0, 5))
    near(scene.box_cast((0, 0, 0), 0, (0, 0, 1)).distance, 4.5, 1e-6)
    with pytest.raises(ValueError, match="half_extents must not be negative"):
        scene.box_cast((0, 0, 0), (1, -1, 1), (0, 0, 1))
    with pytest.raises(ValueError, match="radius"):
        scene.capsule_cast((0, 0, 0), (0, 1, 0), math.nan, (0, 0, 1))
    with pytest.raises(ValueError, match="direction"):
        scene.box_cast((0, 0, 0), 1, (0, 0, 0))
