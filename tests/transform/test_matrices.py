"""Setting a node from a matrix, and reading one node's matrix relative to another."""

import numpy as np
import pytest
from helpers import near, rotations, vectors
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine import DestroyedNodeError, Matrix4x4, Pose, Quaternion, SceneNode, Transform

factors = st.floats(0.1, 10) | st.floats(-10, -0.1)
values = st.tuples(vectors, rotations, st.tuples(factors, factors, factors))
flat_values = st.tuples(vectors, rotations, st.tuples(*[factors | st.just(0.0)] * 3))
TURN = Quaternion.euler(20, 30, 40)


def by_hand(position, rotation, scale):
    m = np.identity(4)
    m[:3, :3], m[:3, 3] = Rotation.from_quat(tuple(rotation)).as_matrix() * scale, position
    return m


def node_of(values, parent=None):
    return Transform("Node", parent=parent, **dict(zip(("position", "rotation", "scale"), values, strict=True)))


@given(flat_values, flat_values)
def test_the_local_matrix_reads_back_with_mirrors_and_zero_scales(before, after):
    node = node_of(before)
    child = Transform(parent=node, position=(1, 2, 3))
    near(node.local_matrix, by_hand(*before))
    assert child.position is not None
    node.local_matrix = by_hand(*after)
    near(node.local_matrix, by_hand(*after), 1e-11)
    near(child.position, (by_hand(*after) @ (1, 2, 3, 1))[:3], 1e-10)


@given(flat_values)
def test_its_own_matrix_leaves_rotation_and_the_scales_signs_alone(values):
    node = node_of(values)
    node.local_matrix = node.local_matrix
    near(node.local_rotation, values[1])
    near(node.local_scale, values[2])


def test_signs_are_not_kept_at_the_cost_of_a_turn():
    node = Transform(scale=(-1, -1, 1))
    node.local_matrix = Matrix4x4.identity
    assert node.local_scale == (1, 1, 1) and node.local_rotation == Quaternion.identity
    node.local_matrix = Matrix4x4.rotate(Quaternion.euler(0, 180, 0))
    assert node.local_scale == (1, 1, 1)


@given(values, values, values, values)
def test_the_world_matrix_is_set_below_a_sheared_or_mirrored_parent(top, middle, before, after):
    node = node_of(before, node_of(middle, node_of(top)))
    world = by_hand(*top) @ by_hand(*middle) @ by_hand(*after)
    node.set_world_matrix(world)
    near(node.local_to_world_matrix, world, 1e-7)
    near(node.local_matrix, by_hand(*after), 1e-8)


def test_poses_and_32_bit_matrices_are_taken(scene):
    node = scene.add(SceneNode(scale=3))
    node.set_world_matrix(Pose((1, 2, 3), TURN))
    assert (node.position, node.rotation, node.local_scale) == ((1, 2, 3), TURN, (1, 1, 1))
    node.local_matrix = by_hand((0, 0, 0), TURN, (1e-6, 1, 1e6)).astype(np.float32)
    np.testing.assert_allclose(node.local_scale, (1e-6, 1, 1e6), rtol=1e-6)


@pytest.mark.parametrize(
    ("words", "matrix"),
    [
        ("shear", Matrix4x4.scale((2, 1, 1)) * Matrix4x4.rotate(TURN)),
        ("shear", Matrix4x4.scale((2e-9, 1e-9, 1e-9)) * Matrix4x4.rotate(TURN)),
        ("shear", [[1, 1, 0], [0, 0, 0], [0, 0, 1]]),
        ("projects", Matrix4x4.perspective(60, 1, 1, 10)),
        ("transpose", Matrix4x4.translate((1, 2, 3)).transpose),
        ("finite", Matrix4x4.identity.replace(m03=np.nan)),
        ("projects", Matrix4x4.identity.replace(m33=np.nan)),
        ("3x3 or 4x4", TURN),
        ("must hold numbers", None),
    ],
)
def test_what_cannot_be_held_is_refused_and_changes_nothing(words, matrix):
    node = Transform("Arm", position=(1, 2, 3), rotation=TURN, scale=2)
    before, node.has_changed = tuple(node.local_matrix), False
    for attempt in (node.set_world_matrix, lambda m: setattr(node, "local_matrix", m)):
        with pytest.raises((TypeError, ValueError), match=f"'Arm'.*{words}"):
            attempt(matrix)
    assert tuple(node.local_matrix) == before and not node.has_changed


def test_a_parent_that_rules_out_a_world_matrix_is_named():
    node = Transform("Hand", parent=Transform("Arm", scale=(2, 1, 1)))
    with pytest.raises(ValueError, match="seen from 'Arm', has shear"):
        node.set_world_matrix(Matrix4x4.rotate(TURN))


@given(rotations, rotations)
def test_a_flat_ancestor_is_refused(first, second):
    node = Transform(parent=Transform(parent=Transform(rotation=first, scale=(1, 0, 1)), rotation=second))
    with pytest.raises(ValueError, match="zero scale"):
        node.set_world_matrix(Matrix4x4.identity)


@given(st.lists(st.tuples(values, st.integers(0, 9)), min_size=1, max_size=5))
def test_relative_matrices_between_every_pair_in_a_forest(plan):
    nodes, worlds = [None], [np.identity(4)]
    for local, pick in plan:
        worlds.append(worlds[pick % len(nodes)] @ by_hand(*local))
        nodes.append(node_of(local, nodes[pick % len(nodes)]))
    for node, world in zip(nodes[1:], worlds[1:], strict=True):
        for other, frame in zip(nodes, worlds, strict=True):
            expected = np.linalg.solve(frame, world)
            near(node.matrix_relative_to(other), expected, 1e-6 * np.abs(expected).max())


def test_what_lies_above_the_common_ancestor_costs_no_digits():
    ship = Transform(position=(1e15, 0, 0), rotation=TURN, scale=(0, 1, 1))
    mast, wheel = Transform(parent=ship, position=(0.001, 5, 0)), Transform(parent=ship, position=(0, 0, 2))
    assert tuple(mast.matrix_relative_to(wheel).get_position()) == (0.001, 5, -2)


def test_the_other_must_be_a_living_node():
    gone = SceneNode("Gone")
    gone.destroy()
    with pytest.raises(DestroyedNodeError):
        Transform().matrix_relative_to(gone)
    with pytest.raises(DestroyedNodeError):
        gone.local_matrix = Matrix4x4.identity
    with pytest.raises(TypeError, match="other must be a Transform"):
        Transform().matrix_relative_to(Matrix4x4.identity)
