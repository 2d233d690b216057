"""Colliders as convex solids in the world, and the faces of them that are level enough to stand on."""

import itertools
import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from engine.collision import BoxCollider, CapsuleCollider, Collider, MeshCollider, SphereCollider, placement
from engine.math.types import Floats
from engine.navigation._polygons import SLIVER, Polygon, Triple, is_sliver

_CUBE = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
_CUBE_FACES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
_AROUND, _RINGS = 12, 4  # of a ball's upper half


class Floor(NamedTuple):
    """A convex polygon on a plane."""

    polygon: Polygon
    plane: Triple


class Shape(NamedTuple):
    """A collider in the world. `faces` has a row of corners for each, and unless `is_convex` they are a hollow skin."""

    faces: Floats
    is_convex: bool

    def solids(self) -> list[Floats]:
        """Each convex part, as rows of an edge's two ends."""
        edges = np.concatenate([self.faces, np.roll(self.faces, -1, axis=1)], axis=2)
        return [edges.reshape(-1, 6)] if self.is_convex else list(edges)

    def floors(self, slope: float) -> list[Floor]:
        spokes = self.faces - self.faces[:, :1]
        normals = np.cross(spokes[:, 1:-1], spokes[:, 2:]).sum(axis=1)
        level = normals[:, 1] > np.linalg.norm(normals, axis=1) * max(math.cos(math.radians(slope)) - 1e-6, 1e-6)
        faces, rise = self.faces[level], -normals[level, ::2] / normals[level, 1:2]
        planes = np.column_stack([rise, faces[:, 0, 1] - (rise * faces[:, 0, ::2]).sum(axis=1)])
        found = (
            Floor(list(dict.fromkeys(map(tuple, corners))), tuple(plane))
            for corners, plane in zip(faces[:, ::-1, ::2].tolist(), planes.tolist(), strict=True)
        )
        return [floor for floor in found if not is_sliver(floor.polygon, SLIVER)]


@cache
def _ball() -> tuple[Floats, Floats]:
    """Quads that just enclose a ball of radius 1, and which half each corner belongs to."""
    step = math.pi / 2 / _RINGS
    rises = (np.arange(_RINGS) + 0.5) * step
    upper = np.column_stack([np.cos(rises), np.sin(rises), np.ones(_RINGS)]) / (*[math.cos(step / 2)] * 2, 1)
    upper = np.vstack([upper, (0, 1, 1)])
    outline = np.vstack([upper[::-1] * (1, -1, -1), upper])
    turns = (np.arange(_AROUND + 1) % _AROUND + 0.5) * (2 * math.pi / _AROUND)
    wide = outline[:, :1] / math.cos(math.pi / _AROUND)
    grid = np.stack(np.broadcast_arrays(wide * np.cos(turns), outline[:, 1:2], wide * np.sin(turns), outline[:, 2:]), 2)
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 4)
    return quads[..., :3], quads[..., 3:] * (0, 1, 0)


def _rounded(shape: placement.Rounded) -> Floats:
    ball, half = _ball()
    faces: Floats = (ball * shape.radius + half * shape.half_length) @ np.array(shape.turn.to_basis())
    return faces


def triangle_count(collider: Collider) -> int:
    if isinstance(collider, MeshCollider):
        return len(placement.solid_mesh(collider).indices)
    return 2 * len(_CUBE_FACES if isinstance(collider, BoxCollider) else _ball()[0])


def shape_of(collider: Collider) -> Shape:
    node = collider.node
    axes: Any = np.asarray(node.local_to_world_matrix)[:3, :3].T
    if isinstance(collider, MeshCollider):
        mesh = placement.solid_mesh(collider)
        faces = mesh.vertices[mesh.indices]
    elif isinstance(collider, SphereCollider | CapsuleCollider):
        kept = placement.kept_round(collider, node.lossy_scale)
        faces = _rounded(kept or placement.rounded(collider))
        if kept is not None:
            axes = np.array(node.rotation.to_basis())
        elif placement.is_upright(collider):
            axes = np.eye(3) * collider.bounds.extents.x / collider.radius
    else:
        assert isinstance(collider, BoxCollider)
        faces = _CUBE[_CUBE_FACES] * np.asarray(collider.size)
    faces = faces @ axes + np.asarray(node.transform_point(collider.center))
    is_convex = not isinstance(collider, MeshCollider) or collider.convex
    return Shape(faces[:, ::-1] if np.linalg.det(axes) < 0 else faces, is_convex)
