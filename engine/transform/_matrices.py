"""A node's pose from a matrix, and the matrix between two nodes."""

import math
from typing import Any

from engine.math.kernels import affine, quat, vec
from engine.math.matrix4x4 import Matrix4x4
from engine.math.pose import Pose
from engine.math.types import Affine, Quad, Vec
from engine.transform.node import Node


def _read_affine(node: Node, value: Any, what: str) -> Affine:
    node._check()
    try:
        if type(value) is not Matrix4x4:
            value = value.to_matrix() if isinstance(value, Pose) else Matrix4x4.from_rows(value)
        matrix = value
        m = matrix._finite_affine()
    except (TypeError, ValueError) as error:
        raise type(error)(f"node {node._name!r}: {what}: {error}") from None
    x, y, z, p = matrix._columns
    if not quat.length((x[3], y[3], z[3], p[3] - 1.0)) < 1e-5:
        raise ValueError(
            f"node {node._name!r}: {what} projects: its last row is {matrix.get_row(3):g}, not (0, 0, 0, 1). "
            "If that row is the translation, transpose the matrix"
        )
    return m  # type: ignore[no-any-return]


def _signs(scale: Vec) -> Vec:
    return (-1.0 if scale[0] < 0.0 else 1.0, -1.0 if scale[1] < 0.0 else 1.0, -1.0 if scale[2] < 0.0 else 1.0)


def _rotation_with(m: Affine, signs: Vec, present: Quad) -> Quad:
    """The rotation in m, if the scale has these signs. What zero scales leave open stays as at `present`."""
    x, y, z = vec.times(m[0], signs[0]), vec.times(m[1], signs[1]), vec.times(m[2], signs[2])
    if vec.is_zero(x) + vec.is_zero(y) + vec.is_zero(z) < 2:
        return quat.nearest(affine.rotation_of((x, y, z, m[3])), present)
    axis = vec.of(0.0 if vec.is_zero(x) else 1.0, 0.0 if vec.is_zero(y) else 1.0, 0.0 if vec.is_zero(z) else 1.0)
    return quat.unit(quat.multiply(quat.from_to(quat.rotate(present, axis), vec.add(vec.add(x, y), z)), present))


def _rotation_in(m: Affine, node: Node) -> Quad:
    """A matrix does not say which scales are negative: it is those that are now, if that turns the node less."""
    handedness, signs = affine.volume_ratio(m), _signs(node._scale)
    usual = _rotation_with(m, (1.0, 1.0, 1.0), node._rotation)
    if min(signs[0], signs[1], signs[2]) > 0.0 or handedness * signs[0] * signs[1] * signs[2] < 0.0:
        return usual
    kept = _rotation_with(m, signs, node._rotation)
    return kept if quat.dot(kept, node._rotation) >= quat.dot(usual, node._rotation) else usual


def _shear(m: Affine) -> float:
    """The degrees by which two axes miss a right angle, at most."""
    return vec.degrees(math.asin(min(1.0, affine.skew((vec.unit(m[0]), vec.unit(m[1]), vec.unit(m[2]), m[3])))))


def _hold(node: Node, m: Affine, what: str) -> int:
    """Makes m the local matrix, or raises and changes nothing."""
    if not affine.is_finite(m):
        raise ValueError(f"node {node._name!r}: {what} overflows, so it is not finite")
    if _shear(m) > vec.degrees(1e-5):  # as `Matrix4x4.decompose` judges, which lets 32-bit floats through
        raise ValueError(
            f"node {node._name!r}: {what} has shear (two axes are {_shear(m):.3g} degrees off a right angle), "
            "which a position, rotation and scale cannot hold; see `matrices.decompose`"
        )
    rotation = _rotation_in(m, node)
    node._scale = node._finite(affine.scale_along(m, rotation))
    node._position, node._rotation = m[3], rotation
    return node._mark()


def set_local(node: Node, value: Any) -> int:
    return _hold(node, _read_affine(node, value, "local_matrix"), "local_matrix")


def _is_flattened(node: Node) -> bool:
    """Whether it or an ancestor has a zero scale."""
    while node._parent is not None and node._scale[0] * node._scale[1] * node._scale[2] != 0.0:
        node = node._parent
    return node._scale[0] * node._scale[1] * node._scale[2] == 0.0


def set_world(node: Node, value: Any) -> int:
    world, parent = _read_affine(node, value, "the world matrix"), node._parent
    if parent is None or parent._is_scene_root:
        return _hold(node, world, "the world matrix")
    if _is_flattened(parent):
        raise ValueError(f"node {node._name!r}: a zero scale above it flattens it, so its world matrix cannot be set")
    x, y, z, _ = affine.multiply(parent._inverse_matrix(), world)
    return _hold(node, (x, y, z, parent._to_local_point(world[3])), f"the world matrix, seen from {parent._name!r},")


def _depth(node: Node | None) -> int:
    depth = 0
    while node is not None:
        depth, node = depth + 1, node._parent
    return depth


def between(node: Node | None, other: Node | None) -> Affine:
    """From one node's space to another's, through their common ancestor, so what lies above costs no digits."""
    if other is not None:
        other._check()
    up = down = affine.trs((0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 1.0), (1.0, 1.0, 1.0))
    deeper_by = _depth(node) - _depth(other)
    while node is not other:
        if node is not None and deeper_by >= 0:
            up = affine.multiply(affine.trs(node._position, node._rotation, node._scale), up)
            node, deeper_by = node._parent, deeper_by - 1
        elif other is not None:
            down = affine.multiply(down, affine.inverse_trs(other._position, other._rotation, other._scale))
            other, deeper_by = other._parent, deeper_by + 1
    return affine.multiply(down, up)
