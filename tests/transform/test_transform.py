"""Poses in a hierarchy."""

import math
import random

import numpy as np
import pytest
from helpers import near, radians_apart
from scipy.spatial.transform import Rotation

from engine import Quaternion, Space, Transform, TransformArray, Vector3


def yawed(degrees=90, **options):
    return Transform(rotation=Quaternion.euler(0, degrees, 0), **options)


def naive_matrix(node):
    if node is None:
        return np.identity(4)
    local = np.identity(4)
    local[:3, :3] = Rotation.from_quat(tuple(node.local_rotation)).as_matrix() * tuple(node.local_scale)
    local[:3, 3] = node.local_position
    return naive_matrix(node.parent) @ local


def naive_rotation(node):
    rotation = Rotation.from_quat(tuple(node.local_rotation)).as_matrix()
    while (node := node.parent) is not None:
        mirror = np.diag(np.where(np.asarray(node.local_scale) < 0, -1.0, 1.0))
        rotation = Rotation.from_quat(tuple(node.local_rotation)).as_matrix() @ mirror @ rotation @ mirror
    return Rotation.from_matrix(rotation)


@pytest.mark.parametrize("seed", range(20))
def test_random_edits_agree_with_naive_matrix_products(seed):
    dice, nodes = random.Random(seed), [Transform(str(i)) for i in range(10)]

    def vector(size=2):
        return [dice.uniform(-size, size) for _ in range(3)]

    def reparent(node):
        parent = dice.choice([None, *nodes])
        if parent is None or not parent.is_child_of(node):
            node.set_parent(parent, False)

    edits = [
        lambda n: setattr(n, "local_position", vector()),
        lambda n: setattr(n, "local_euler_angles", vector(180)),
        lambda n: setattr(n, "local_scale", [dice.choice([1, 1, -1, 0.5, 1.5, -2, 0]) for _ in range(3)]),
        lambda n: setattr(n, "rotation", Quaternion.euler(vector(180))),
        lambda n: n.rotate(vector(90), dice.choice(list(Space))),
        lambda n: TransformArray(dice.sample(nodes, 3)).set_local_positions(vector()),
        lambda n: n.set_sibling_index(dice.randrange(4)),
        reparent,
    ]
    for _ in range(200):
        dice.choice(edits)(dice.choice(nodes))
        node = dice.choice(nodes)
        if dice.random() < 0.5:
            assert radians_apart(node.rotation, naive_rotation(node)) < 1e-12
        else:
            near(node.local_to_world_matrix, naive_matrix(node), 1e-10)
            near(node.lossy_scale, (naive_rotation(node).as_matrix().T @ naive_matrix(node)[:3, :3]).diagonal(), 1e-10)
            assert np.isfinite(node.world_to_local_matrix).all()


@pytest.mark.parametrize("scale", [(1, 1, 1), (2, 0.5, 3), (-1, 1, 1), (-2, -3, 0.5)])
def test_world_setters_and_conversions_invert_the_getters(scale):
    top = Transform(position=(1, 2, 3), rotation=Quaternion.euler(20, 30, 40), scale=scale)
    node = Transform(parent=yawed(25, parent=top, scale=(1, -2, 1)), scale=(3, 1, 2))
    node.set_position_and_rotation((4, 5, 6), Quaternion.euler(50, 60, 70))
    near(node.position, (4, 5, 6))
    near(node.euler_angles, (50, 60, 70), 1e-10)
    near(node.world_to_local_matrix, np.linalg.inv(naive_matrix(node)))
    near(node.transform_point(1, 2, 3), (naive_matrix(node) @ (1, 2, 3, 1))[:3])
    for kind in ("point", "vector", "direction"):
        there = getattr(node, f"transform_{kind}")((1, 2, 3))
        near(getattr(node, f"transform_{kind}s")([(1, 2, 3)]), [there])
        near(getattr(node, f"inverse_transform_{kind}")(there), (1, 2, 3))
        near(getattr(node, f"inverse_transform_{kind}s")([there]), [(1, 2, 3)])

    before = node.position, node.rotation, node.lossy_scale
    for parent in (top, None, top):
        node.parent = parent
        assert node.position == before[0] and node.rotation.same_rotation(before[1]) and node.lossy_scale == before[2]


def test_world_angles_under_a_turned_parent():
    child = Transform(parent=yawed())
    child.eulerAngles = (25, 25, 25)
    assert child.euler_angles == (25, 25, 25) and child.localEulerAngles == (25, 295, 25)


def test_a_new_child_reads_right_at_once():
    assert Transform(parent=Transform(position=(10, 0, 0)), position=(1, 0, 0)).position == (11, 0, 0)


def test_shear_survives():
    child = Transform(parent=Transform(scale=(2, 1, 1)), rotation=Quaternion.euler(0, 0, 45))
    near(child.transform_point(1, 0, 0), (1.41421, 0.70711, 0), 1e-5)


def test_look_at():
    child, above = Transform(parent=yawed()), Transform(position=(0, 10, 0))
    child.look_at((0, 0, 5))
    above.LookAt(child)
    above.look_at(above.position)
    assert child.forward == (0, 0, 1) and above.forward == (0, -1, 0)


def test_many_turns_leave_the_quaternion_unit():
    node = Transform()
    for _ in range(100_000):
        node.rotate(1, 2, 3)
    near(node.local_rotation.magnitude, 1, 1e-15)


def test_negative_and_zero_scales_read_back():
    mirrored, flat = yawed(30, scale=(1, -2, 3)), yawed(30, scale=(0, 1, 1))
    assert mirrored.local_scale == mirrored.lossy_scale == (1, -2, 3)
    assert mirrored.euler_angles == flat.euler_angles == (0, 30, 0)
    assert flat.inverse_transform_point(flat.right * 5 + flat.forward * 2) == (0, 0, 2)
    child = Transform(position=(1, 2, 3))
    child.parent = flat
    assert np.isfinite(child.local_to_world_matrix).all()


def test_forms_of_translate_and_rotate():
    node = yawed(scale=5)
    node.translate(0, 0, 1)
    node.Translate((0, 0, 2), Space.World)
    node.translate((0, 0, 4), relative_to=yawed(180))
    node.translate(0, 1, 0, Space.WORLD)
    assert node.position == (1, 1, -2)
    for arguments, forward in [
        ((90, 0, 0), (0, -1, 0)),
        (((90, 0, 0),), (0, -1, 0)),
        ((Vector3.right, 90), (0, -1, 0)),
        ((0, 0, 90, Space.WORLD), (0, 1, 0)),
        (((0, 0, 90), Space.WORLD), (0, 1, 0)),
        ((Vector3.forward, 90, Space.WORLD), (0, 1, 0)),
        ((Vector3.right, 90, yawed(-90)), (0, 1, 0)),
    ]:
        node = yawed()
        node.rotate(*arguments)
        assert node.forward == forward, arguments


def test_rotate_around_and_axis_setters():
    node = Transform(position=(2, 0, 0))
    node.rotate_around((1, 0, 0), Vector3.up, 90)
    assert node.position == (1, 0, -1) and node.forward == (1, 0, 0)
    for axis in ("forward", "up", "right"):
        setattr(node, axis, (0, 3, 4))
        assert getattr(node, axis) == (0, 0.6, 0.8)


def test_has_changed_reaches_a_child_that_was_never_read():
    parent = Transform()
    child = Transform(parent=parent)
    for _ in range(2):
        child.has_changed = False
        assert not child.hasChanged
        parent.translate(1, 0, 0)
        assert child.has_changed


BAD_VECTORS = [(math.nan, 0, 0), (0, math.inf, 0), (1, 2), "abc", None, ("1", "2", "3"), {1, 2, 3}, np.ones((3, 3))]
BAD_ROTATIONS = [(0, 0, 0, 0), Quaternion(math.nan, 0, 0, 1), (0, 0, math.inf, 1), (0, 90, 0), "abcd", None]


def test_bad_values_name_the_node_and_change_nothing():
    node = Transform("Wheel", parent=yawed(), position=(1, 2, 3), rotation=Quaternion.euler(1, 2, 3))
    before = np.asarray(node.local_to_world_matrix)
    names = ["position", "local_position", "local_scale", "euler_angles", "local_euler_angles", "forward", "up"]
    attempts = [(setattr, node, name, bad) for name in names for bad in BAD_VECTORS]
    attempts += [(setattr, node, name, bad) for name in ("rotation", "localRotation") for bad in BAD_ROTATIONS]
    attempts += [(method, bad) for method in (node.translate, node.rotate, node.look_at) for bad in BAD_VECTORS]
    for both in (node.set_position_and_rotation, node.set_local_position_and_rotation):
        attempts += [(both, (9, 9, 9), bad) for bad in BAD_ROTATIONS] + [(both, None, Quaternion.identity)]
    for function, *arguments in attempts:
        with pytest.raises((TypeError, ValueError), match="Wheel"):
            function(*arguments)
    near(node.local_to_world_matrix, before, 0)


def test_overflow_is_an_error_not_a_nan():
    child = Transform("Far", parent=Transform(scale=1e200), position=(1e200, 0, 0))
    with pytest.raises(ValueError, match="Far.*overflows"):
        _ = child.position


def test_a_typo_raises():
    with pytest.raises(AttributeError):
        Transform().postion = (1, 2, 3)
