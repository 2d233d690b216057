"""What a node draws, as triangles in its own space, for the colliders that take their shape from that."""

from collections.abc import Iterator

import numpy as np

from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.internal.usage import warn
from engine.internal.user_types import SceneNode
from engine.math import Matrix4x4
from engine.math.types import Floats
from engine.resources import DynamicMesh, Mesh
from engine.scene.entity import components_of
from engine.transform.in_scene import is_active_self


def has_triangles(mesh: Mesh) -> bool:
    return mesh.topology == "triangles" and mesh.indices.size > 0


def _own(node: SceneNode) -> list[tuple[Floats, Mesh]]:
    return [(each.mesh.vertices, each.mesh) for each in node.get_components(MeshRenderer) if has_triangles(each.mesh)]


def _drawn_by(node: SceneNode, tops: list[tuple[SceneNode, Matrix4x4]]) -> Iterator[tuple[Floats, Mesh]]:
    """`tops` are the nodes to start from, each with its matrix into the node's space."""
    while tops:
        below, m = tops.pop()
        tops += _children(below, m)
        for each in components_of(below):
            if isinstance(each, MeshRenderer) and has_triangles(each.mesh):
                if isinstance(each, SkinnedMeshRenderer):  # its bones place it, not its node
                    yield node.inverse_transform_points(each.world_vertices()), each.mesh
                else:
                    yield each.mesh.vertices @ np.asarray(m)[:3, :3].T + np.asarray(m)[:3, 3], each.mesh


def _children(node: SceneNode, m: Matrix4x4) -> list[tuple[SceneNode, Matrix4x4]]:
    shown = filter(is_active_self, node.children)
    return [(each, m * Matrix4x4.trs(each.local_position, each.local_rotation, each.local_scale)) for each in shown]


def drawn_points(node: SceneNode) -> Floats:
    """The corners of all the triangles at and below it."""
    parts = [vertices[np.unique(mesh.indices)] for vertices, mesh in _drawn_by(node, [(node, Matrix4x4.identity)])]
    if not parts:
        raise ValueError(f"nothing solid is drawn at or below the node {node.name!r}, so there is nothing to fit")
    return np.concatenate(parts).astype(float)


def drawn_surface(node: SceneNode) -> Mesh:
    """The triangles that it draws or, if there are none, that those below it draw."""
    parts = _own(node) or list(_drawn_by(node, _children(node, Matrix4x4.identity)))
    if not parts:
        raise ValueError(f"the node {node.name!r} draws nothing solid, so its MeshCollider must be given a mesh")
    if len(parts) == 1 and parts[0][0] is parts[0][1].vertices:
        return parts[0][1]
    if any(isinstance(mesh, DynamicMesh) for _, mesh in parts):
        warn(f"the MeshCollider on {node.name!r} is a copy that cannot follow a DynamicMesh; use MeshCollider(mesh)")
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in parts)])
    indices = [mesh.indices + start for (_, mesh), start in zip(parts, starts, strict=False)]
    return Mesh(np.concatenate([vertices for vertices, _ in parts]), np.concatenate(indices), name=node.name)
