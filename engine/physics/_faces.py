"""The flat faces of a shape, in its own space."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from engine.internal import rapier
from engine.math.types import Floats

FLUSH = 1e-3  # faces that are this near to one plane, in metres, are one surface
_MOST = 64  # a mesh's smaller faces are detail, not floors or walls


def _unit(vectors: Any) -> Any:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


class Faces(NamedTuple):
    """Face `i` is the `triangles[i]`, which lie where `normals[i] @ point == offsets[i]`."""

    vertices: Floats
    normals: Floats
    offsets: Floats
    triangles: list[Floats]
    borders: dict[int, tuple[Floats, Floats]]  # filled as needed: the planes around each triangle, facing out

    def cover(self, face: int, points: Floats) -> Any:
        """For each point, whether it is over or under that face."""
        if face not in self.borders:
            corners = self.triangles[face]
            out = _unit(np.cross(np.roll(corners, -1, axis=1) - corners, self.normals[face]))
            out = np.hstack([out, _unit(out + np.roll(out, 1, axis=1))])  # or the slack would lengthen sharp corners
            self.borders[face] = out, (out * np.hstack([corners, corners])).sum(axis=2, keepdims=True) + FLUSH
        out, limits = self.borders[face]
        return (out @ points.T <= limits).all(axis=1).any(axis=0)

    def in_plane(self, normal: Floats, point: Floats) -> list[int]:
        """The faces that face the same way as a plane, and lie in it."""
        alike = (self.normals @ normal > 1 - 1e-5) & (abs(self.normals @ point - self.offsets) < FLUSH)
        return alike.nonzero()[0].tolist()


def _group(vertices: Any, indices: Any, two_sided: bool) -> Faces:
    vertices = np.asarray(vertices, float)
    corners = vertices[np.asarray(indices).reshape(-1, 3)]
    if two_sided:
        corners = np.concatenate([corners, corners[:, ::-1]])
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    corners, normals, areas = corners[areas > 0], normals[areas > 0] / areas[areas > 0, None], areas[areas > 0]
    planes = np.column_stack([normals, (normals * corners[:, 0]).sum(axis=1)])
    _, firsts, groups = np.unique(planes.round(4) + 0.0, axis=0, return_index=True, return_inverse=True)
    groups = groups.ravel()
    largest = np.argsort(-np.bincount(groups, areas), kind="stable")[:_MOST]
    kept = planes[firsts[largest]]
    return Faces(vertices, kept[:, :3], kept[:, 3], [corners[groups == each] for each in largest], {})


@lru_cache(256)  # a kit has few sizes of tile
def _box_faces(half_extents: tuple[float, float, float]) -> Faces:
    vertices, indices = rapier.load().Cuboid(half_extents).to_trimesh()
    return _group(vertices, indices, False)


def has_faces(shape: Any) -> bool:
    kinds = rapier.load().ShapeType
    return shape.shape_type in (kinds.CUBOID, kinds.TRIMESH, kinds.CONVEX_POLYHEDRON)


def faces_of(shape: Any) -> Faces:
    if (box := shape.as_cuboid()) is not None:
        return _box_faces(box.half_extents.to_tuple())
    if (mesh := shape.as_trimesh()) is not None:
        return _group(mesh.vertices, mesh.indices, True)
    vertices, indices = shape.as_convex_polyhedron().to_trimesh()
    return _group(vertices, indices, False)
