"""Colliders as Rapier's shapes, which cannot be scaled: a node's stretch is worked into the shape itself."""

import itertools
import math
from functools import cache
from typing import Any

import numpy as np

from engine.collision import BoxCollider, MeshCollider, placement
from engine.internal import rapier
from engine.math import Quaternion, Vector3
from engine.math.types import Floats
from engine.physics._poses import isometry

_THINNEST = 5e-4
_LARGEST = 1e15
_MOST_IN_A_TILE = 10_000  # triangles
_CORNERS = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))


@cache
def _ball_points() -> Floats:
    """Rings of latitude, with points on all six poles."""
    turn, rise = np.meshgrid(np.arange(24) * math.pi / 12, np.linspace(-math.pi / 2, math.pi / 2, 13))
    points = np.stack([np.cos(rise) * np.cos(turn), np.sin(rise), np.cos(rise) * np.sin(turn)], axis=-1)
    return np.unique(points.reshape(-1, 3).round(12), axis=0)


def _widened(vertices: Floats, faces: Any) -> Floats:
    """With its open edges moved outward by a hair.

    Rapier finds no contact between such an edge and a ball, which would drop through the crack between two tiles.
    """
    places, merged = np.unique(vertices.astype(np.float32) + 0.0, axis=0, return_inverse=True)
    corners = merged.ravel()[faces]
    starts, ends = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    keys = np.minimum(starts, ends) * len(places) + np.maximum(starts, ends)
    _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
    edges = firsts[counts == 1]
    a, b, c = (places[each].astype(float) for each in (starts[edges], ends[edges], np.roll(corners, 1, 1).flat[edges]))
    out = np.cross(b - a, np.cross(b - a, c - a))
    out /= np.maximum(np.linalg.norm(out, axis=1, keepdims=True), 1e-300)
    shifts = np.zeros(places.shape)
    np.add.at(shifts, np.concatenate([starts[edges], ends[edges]]), np.concatenate([out, out]))
    shifts /= np.maximum(np.linalg.norm(shifts, axis=1, keepdims=True), 1e-6)
    widened: Floats = vertices + shifts[merged.ravel()] * _THINNEST
    return widened


def _triangles(vertices: Floats, indices: Any) -> Any:
    """None if no triangle has any area."""
    r, corners = rapier.load(), np.ascontiguousarray(vertices, np.float32)
    faces = np.asarray(indices).reshape(-1, 3)
    a, b, c = (corners[faces[:, i]].astype(float) for i in range(3))
    faces = faces[np.linalg.norm(np.cross(b - a, c - a), axis=1) > 1e-12]
    if 0 < len(faces) <= _MOST_IN_A_TILE:
        corners = np.ascontiguousarray(_widened(vertices, faces), np.float32)
    flags = r.TriMeshFlags.FIX_INTERNAL_EDGES_TWO_SIDED
    return r.SharedShape.trimesh(corners, np.ascontiguousarray(faces, np.uint32), flags) if len(faces) else None


def _hull(points: Floats) -> Any:
    """One that is too fine for Rapier is the box around it."""
    if (shape := rapier.hull(points)) is not None:
        return shape
    shapes, (_, middle, axes, sizes) = rapier.load().SharedShape, rapier.measure(points)
    pose = isometry(Vector3(middle), Quaternion.look_rotation(axes[2], axes[1]))
    return shapes.compound([(pose, shapes.cuboid(*(sizes / 2).tolist()))])


def reach_of(collider: Any, stretch: Any) -> float:
    """Roughly how far it reaches from its node. Raises if that is more than Rapier can hold."""
    if isinstance(collider, MeshCollider):
        size = float(abs(placement.solid_mesh(collider).vertices).max())
    else:
        size = max(collider.size) if isinstance(collider, BoxCollider) else sum(placement.rounded(collider)[:2])
    reach = (size + max(map(abs, collider.center))) * max(map(abs, (*stretch[0], *stretch[1], *stretch[2])))
    if not reach <= _LARGEST:
        name = collider.node.name
        raise ValueError(f"the collider of {name!r} reaches {reach:g}, but physics cannot hold more than {_LARGEST:g}")
    return float(reach)


def shape_of(collider: Any, stretch: Any, must_be_convex: bool) -> tuple[Any, Vector3]:
    """The shape, and where its origin is along the node's axes. `stretch` holds those axes as the node scales them."""
    shapes, (x, y, z), center = rapier.load().SharedShape, map(Vector3, stretch), collider.center
    origin = x * center.x + y * center.y + z * center.z
    sizes = abs(x.x), abs(y.y), abs(z.z)
    square = max(map(abs, (x.y, x.z, y.x, y.z, z.x, z.y))) <= 1e-6 * max(sizes)
    if isinstance(collider, MeshCollider):
        mesh = placement.solid_mesh(collider)
        vertices = mesh.vertices @ np.array(stretch)
        surface = None if collider.convex or must_be_convex else _triangles(vertices, mesh.indices)
        return surface or _hull(vertices), origin
    if isinstance(collider, BoxCollider):
        if square:
            return shapes.cuboid(
                *(max(a * b / 2, _THINNEST) for a, b in zip(sizes, collider.size, strict=True))
            ), origin
        return _hull(_CORNERS * tuple(collider.size) @ np.array(stretch)), origin
    if (kept := placement.kept_round(collider, sizes)) is not None:
        end, radius = kept.turn * Vector3(0, kept.half_length, 0), max(kept.radius, _THINNEST)
        return shapes.capsule(tuple(-end), tuple(end), radius) if kept.half_length else shapes.ball(radius), origin
    _, half, turn = placement.rounded(collider)
    end = turn * Vector3(0, half, 0)
    if placement.is_upright(collider) or (square and max(sizes) - min(sizes) <= 1e-4 * max(sizes)):
        size = max(abs(x), abs(y), abs(z))
        radius = max(collider.radius * size, _THINNEST)
        return shapes.capsule(tuple(-end * size), tuple(end * size), radius) if half else shapes.ball(radius), origin
    ball = _ball_points() * collider.radius
    return _hull(np.concatenate([ball - tuple(end), ball + tuple(end)]) @ np.array(stretch)), origin
