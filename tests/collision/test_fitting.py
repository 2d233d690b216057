"""Colliders that are fitted to what is drawn, and the questions that one collider answers."""

import math

import pytest
from helpers import near

from engine import (
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    Quaternion,
    Ray,
    SceneNode,
    SphereCollider,
    layer_mask,
    primitives,
)


def wall(scene, **options):
    """In its own space it runs from (-2, 0, -0.1) to (4, 3, 0.5)."""
    model = scene.add(SceneNode("Wall", **options))
    SceneNode.cube(parent=model, position=(1, 1.5, 0), scale=(6, 3, 0.2))
    SceneNode.cube(parent=model, position=(0, 1, 0))
    SceneNode.cube(parent=model, position=(0, 50, 0)).active = False
    return model


def test_a_box_covers_what_is_drawn_below_in_the_nodes_own_space(scene):
    model = wall(scene, position=(7, 0, 0), rotation=Quaternion.euler(0, 40, 0), scale=2)
    box = model.add_component(BoxCollider())
    assert box.size == (1, 1, 1) and box.fit() is box
    near([box.size, box.center], [(6, 3, 1), (1, 1.5, 0)], 1e-6)


def test_a_fit_covers_the_node_and_its_children_together(scene):
    node = scene.add(SceneNode.cube())
    SceneNode.cube(parent=node, position=(2, 0, 0))
    ball = node.add_component(SphereCollider()).fit()
    near([ball.radius, *ball.center], [math.hypot(1.5, 0.5, 0.5), 1, 0, 0], 1e-6)


def test_a_capsule_fits_a_capsule_that_lies_down(scene):
    node = scene.add(SceneNode())
    SceneNode.capsule(parent=node, rotation=Quaternion.euler(90, 0, 0), scale=2)
    capsule = node.add_component(CapsuleCollider()).fit()
    assert capsule.axis == "z"
    near([capsule.radius, capsule.height], [1, 4], 1e-2)


@pytest.mark.parametrize("make", [CapsuleCollider, lambda: CapsuleCollider(keep_round=True), CharacterController])
def test_a_capsule_covers_every_corner_at_any_scale(scene, make):
    model = wall(scene, scale=(0.5, 2, 3))
    capsule = model.add_component(make()).fit()
    for corner in model.children[0].transform_points(primitives.cube().vertices):
        near(capsule.closest_point(corner), corner, 1e-5)


def test_with_nothing_drawn_a_fit_is_refused(scene):
    box = scene.add(SceneNode("Empty")).add_component(BoxCollider(2))
    with pytest.raises(ValueError, match="'Empty'"):
        box.fit()
    assert box.size == (2, 2, 2)


def test_one_collider_is_cast_at_through_others(scene):
    front, back = (scene.add(SceneNode(position=(0, 0, z))).add_component(BoxCollider()) for z in (2, 5))
    ray = Ray((0, 0, 0), (0, 0, 1))
    assert back.raycast(ray).distance == 4.5 and back.raycast(ray, 4) is None
    front.ignore_collision(back)
    assert back.ignores_collision(front) and not back.ignores_collision(back)


def test_the_last_layer_is_like_any_other(scene):
    assert layer_mask(31) == 2**31 and layer_mask(0, 31) == 2**31 + 1
    scene.ignore_layer_collision(3, 31)
    assert [other for other in range(32) if scene.ignores_layer_collision(3, other)] == [31]
    scene.ignore_layer_collision(31, 3, False)
    assert not scene.ignores_layer_collision(3, 31)


def test_simple_move_walks_and_falls(scene):
    walker = scene.add(SceneNode()).add_component(CharacterController())
    for _ in range(10):
        scene.step(0.1)
        walker.simple_move((2, 99, 0))
    near(walker.node.position, (2, -9.81 * 0.1**2 * 55, 0), 1e-9)
