"""The tree itself, at ordinary and extreme sizes."""

import gc
import random
import sys
import weakref

import numpy as np
import pytest
from helpers import near, python

import engine
from engine import DestroyedNodeError, Quaternion, SceneNode, Transform, TransformArray


def names(nodes):
    return "".join(node.name for node in nodes)


def test_siblings():
    parent = Transform()
    a, b, c, d = (Transform(name, parent=parent) for name in "abcd")
    d.set_as_first_sibling()
    a.SetAsLastSibling()
    b.set_sibling_index(2)
    assert names(parent.children) == names(map(parent.get_child, range(4))) == "dcba"
    assert [node.get_sibling_index() for node in (a, b, c, d)] == [3, 2, 1, 0]
    with pytest.raises(IndexError, match="4 children"):
        parent.get_child(4)
    for child in parent:
        child.parent = None
    assert parent.childCount == 0


def test_find_walk_and_ancestry():
    root = Transform("r")
    first, second = Transform("a", parent=root), Transform("a", parent=root)
    deep, slashed = Transform("b", parent=second), Transform("x/y", parent=first)
    assert root.find("a") is first and root.Find("a/b") is deep and root.find("a/x/y") is slashed
    assert root.find("b") is None and deep.path == "r/a/b" and deep.root is root
    assert list(root.walk()) == [root, first, slashed, second, deep]
    assert deep.is_child_of(root) and deep.is_child_of(deep) and not deep.is_child_of(first)


def test_a_cycle_is_refused():
    top = Transform("Top")
    low = Transform("Low", parent=Transform(parent=top), position=(1, 0, 0))
    for parent in (top, low):
        with pytest.raises(ValueError, match="Top.*cycle"):
            top.parent = parent
    assert top.parent is None and low.root is top


def test_a_destroyed_node_raises():
    parent = SceneNode("Gone")
    child, other = SceneNode("Child", parent=parent), SceneNode()
    array = TransformArray([other, child])
    parent.destroy()
    parent.destroy()
    assert not parent and child.destroyed
    for use in (
        lambda: child.position,
        lambda: child.rotate(1, 2, 3),
        lambda: other.set_parent(child),
        lambda: other.look_at(child),
        lambda: child.clone(),
        lambda: array.set_local_positions((1, 1, 1)),
    ):
        with pytest.raises(DestroyedNodeError, match="Child"):
            use()
    assert other.position == (0, 0, 0)


@pytest.mark.parametrize("kind", ["Transform", "SceneNode"])
def test_a_chain_100000_deep(kind):
    script = f"""
import gc, weakref
from engine import *
for upward in (False, True):
    nodes = [{kind}("n", position=(1, 0, 0)) for _ in range(100_000)]
    links = list(zip(nodes, nodes[1:]))
    for parent, child in reversed(links) if upward else links:
        child.set_parent(parent, False)
    assert nodes[-1].position.x == 100_000 and nodes[-1].root is nodes[0]
    nodes[0].rotate(0, 90, 0)
    assert all(node.forward == (1, 0, 0) for node in reversed(nodes))
    nodes[50_000].parent = nodes[10]
    assert abs(nodes[-1].position.z + 99_999) < 1e-4 and sum(1 for _ in nodes[0].walk()) == 100_000
    if upward and {kind} is SceneNode:
        Scene().add(nodes[0]).clone().destroy()
    last = weakref.ref(nodes[-1])
    del nodes, links, parent, child
    gc.collect()
    assert last() is None
"""
    result = python("-c", script)
    assert result.returncode == 0, result.stderr


def test_a_deep_tree_is_freed_whatever_order_its_nodes_were_made_in():
    # The collector cuts links oldest first. Here that leaves one long chain to fall all at once.
    script = """
import gc
from engine import Transform
gc.disable()
twigs = [Transform() for _ in range(200_000)]
spine = [Transform() for _ in range(100_000)]
for parent, child in zip(spine, spine[1:]):
    for each in (twigs.pop(), child, twigs.pop()):
        each.set_parent(parent, False)
del twigs, spine, parent, child, each
gc.collect()
"""
    assert python("-c", script).returncode == 0


def test_100000_children_come_and_go_in_any_order():
    parent = Transform()
    children = [Transform(parent=parent) for _ in range(100_000)]
    assert all(parent.get_child(i) is child and child.get_sibling_index() == i for i, child in enumerate(children))
    random.Random(0).shuffle(children)
    for child in children[:60_000]:
        child.set_parent(None, False)
    assert set(parent.children) == set(children[60_000:])
    while parent.child_count:
        parent.get_child(0).set_parent(None, False)
    assert all(child.parent is None for child in children)


def test_a_destroyed_tree_is_freed(scene):
    node = scene.add(SceneNode.cube())
    gone = weakref.ref(SceneNode.cube(parent=node))
    node.destroy()
    gc.collect()
    assert gone() is None


@pytest.mark.skipif(engine.COMPILED, reason="it counts Python calls; CI runs it on the interpreted core")
def test_a_100_bone_chain_costs_100_matrix_products():
    bones = [Transform()]
    for _ in range(99):
        bones.append(Transform(parent=bones[-1]))
    products = []
    sys.setprofile(
        lambda frame, event, _: event == "call" and frame.f_code.co_name == "_compose" and products.append(1)
    )
    try:
        for bone in bones:
            bone.local_position, bone.local_rotation, bone.local_scale = (0, 1, 0), Quaternion.euler(0, 0, 1), 1.01
        TransformArray(bones[::-1]).get_world_matrices()
    finally:
        sys.setprofile(None)
    assert len(products) == 100


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1), slice(0, None, 3)])
def test_transform_array_matches_one_by_one(order):
    dice, trees = np.random.default_rng(0), ([], [])
    for nodes in trees:
        for i in range(60):
            nodes.append(Transform(parent=nodes[(i - 1) // 4] if i else None))
    array, count = TransformArray(trees[0][order]), len(trees[0][order])
    for _ in range(2):
        positions, rotations, scales = (dice.normal(size=(count, width)) for width in (3, 4, 3))
        array.set_local_positions(positions.tolist())
        array.set_local_rotations(np.asfortranarray(rotations))
        array.set_local_scales(scales)
        for node, *pose in zip(trees[1][order], positions, rotations, scales, strict=True):
            node.local_position, node.local_rotation, node.local_scale = pose
        near(array.get_world_matrices(), [np.asarray(node.local_to_world_matrix) for node in trees[1][order]])
        near(TransformArray(trees[0]).get_positions(), [node.position for node in trees[1]])
        near(array.get_rotations(), [node.rotation for node in trees[1][order]])
        near(array.get_local_rotations(), [node.local_rotation for node in trees[1][order]])
        near(array.get_local_positions(), positions)
        near(array.get_local_scales(out=np.empty((count, 3), np.float32)), scales, 1e-6)


def test_transform_array_checks_every_row_before_writing_any():
    array = TransformArray(Transform() for _ in range(3))
    with pytest.raises(ValueError, match="row 1"):
        array.set_local_positions([(1, 1, 1), (np.nan, 0, 0), (1, 1, 1)])
    with pytest.raises(ValueError, match="row 2"):
        array.set_local_rotations([(1, 0, 0, 0), (1, 0, 0, 0), (0, 0, 0, 0)])
    with pytest.raises(ValueError, match=r"\(3, 3\)"):
        array.set_local_scales(np.ones((2, 3)))
    with pytest.raises(TypeError, match="row 1"):
        TransformArray([Transform(), None])
    near(array.get_world_matrices(), [np.identity(4)] * 3, 0)
    empty = TransformArray([])
    empty.set_local_positions([])
    assert empty.get_world_matrices().shape == (0, 4, 4)


def test_a_tree_shows_an_angle_just_short_of_a_whole_turn_as_zero():
    assert "rotation (50, 330, 0)" in SceneNode("Sun", rotation=Quaternion.euler(50, -30, -0.0002)).tree()
