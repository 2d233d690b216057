"""Drawing a rig's bones."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.graphics.mesh_renderer import MeshRenderer, SkinnedMeshRenderer
from engine.internal import arrays
from engine.internal.checks import instance_of, positive
from engine.internal.settings import checked_by, setting_property
from engine.math import batch
from engine.math.types import Floats
from engine.resources import ColorLike, Material, Mesh
from engine.resources.mesh import joint_spheres, unit_rows
from engine.scene.entity import components_of
from engine.transform import Transform, TransformArray

_MAX_BONES = 1 << 16
_JOINT_SHADE = 0.3
_SQUARE = np.array([(1.0, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)])
_ALONG = np.array([0.0, 0, 1])
_UNSHAPED = Mesh(np.zeros((0, 3)))


def skins_below(root: Transform) -> list[SkinnedMeshRenderer]:
    """A subtree's skinned meshes, active or not, other than pictures of its skeleton."""
    parts = (part for node in root.walk() for part in components_of(node))
    return [part for part in parts if isinstance(part, SkinnedMeshRenderer) and not isinstance(part, SkeletonRenderer)]


def weighted_bones(root: Transform) -> set[int]:
    """The ids of the bones that move a vertex of a skinned mesh in a subtree."""
    return {id(skin.bones[int(joint)]) for skin in skins_below(root) for joint in joint_spheres(skin.mesh)[:, 0]}


def _bones_of(root: Transform) -> list[Transform]:
    """With a skin: the bones that bend it, and those below and between them. IK handles and poles are left out."""
    nodes, weighted = list(root.walk()), weighted_bones(root)
    if not any(id(node) in weighted for node in nodes):
        return nodes[1:] or nodes
    listed, inside = {id(bone) for skin in skins_below(root) for bone in skin.bones}, set()
    for node in nodes:
        forks = sum(id(child) in weighted for child in node.children) > 1
        if id(node) in weighted or id(node.parent) in inside or (forks and id(node) in listed):
            inside.add(id(node))
    return [node for node in nodes if id(node) in inside and id(node) in listed]


def _links(bones: list[Transform]) -> tuple[Any, Any]:
    """The rows of each bone's nearest ancestor among them, and of the bone itself."""
    rows, pairs = {id(bone): row for row, bone in enumerate(bones)}, []
    for row, bone in enumerate(bones):
        above = bone.parent
        while above is not None and id(above) not in rows:
            above = above.parent
        if above is not None:
            pairs.append((rows[id(above)], row))
    heads, tails = np.array(pairs, int).reshape(-1, 2).T
    return heads, tails


def _spindle() -> Floats:
    """Triangles along Z from 0 to 1, widest near the head. The last four close its tip, and have their apex first."""
    rings = [0 * _SQUARE, _SQUARE + 0.18 * _ALONG, 0.22 * _SQUARE + _ALONG]
    head, wide, tip = rings
    _, wide_next, tip_next = (np.roll(ring, -1, axis=0) for ring in rings)
    faces = [
        (head, wide_next, wide),
        (wide, wide_next, tip),
        (wide_next, tip_next, tip),
        (head + _ALONG, tip, tip_next),
    ]
    return np.concatenate([np.stack(corners, axis=1) for corners in faces]).reshape(-1, 3)


def _ball() -> Floats:
    """Triangles of an octahedron, each split in four and pushed out to a radius of 1."""
    a, b = np.concatenate([_SQUARE, np.roll(_SQUARE, -1, axis=0)]), np.concatenate([np.roll(_SQUARE, -1, 0), _SQUARE])
    c = np.repeat([_ALONG, -_ALONG], 4, axis=0)
    faces = [(a, a + b, c + a), (b, b + c, a + b), (c, c + a, b + c), (a + b, b + c, c + a)]
    return unit_rows(np.concatenate([np.stack(corners, axis=1) for corners in faces]).reshape(-1, 3))


def _skeleton_mesh(points: Floats, heads: Any, tails: Any, thickness: float) -> Mesh:
    spans = points[tails] - points[heads]
    lengths = np.linalg.norm(spans, axis=1)
    size = min(float(np.ptp(points, axis=0).max()), 12 * lengths.max(initial=0) or np.inf) or 1.0
    widths = thickness * np.clip(0.16 * lengths, 0.005 * size, 0.028 * size)
    radii = np.full(len(points), 0.005 * size * thickness)
    for ends in (heads, tails):
        np.maximum.at(radii, ends, 0.6 * widths)

    spindle, ball = _spindle(), _ball()
    turns = batch.look_rotation(np.where(lengths[:, None] > 1e-9 * size, unit_rows(spans), _ALONG))[:, None]
    shafts = batch.rotate(turns, spindle * np.column_stack([widths, widths, lengths])[:, None]) + points[heads, None]
    # A shaft is rigid with its head. Only its very tip goes with its tail, so that a joint that slides stays joined.
    owners = np.repeat(heads[:, None], len(spindle), axis=1)
    owners[:, -12::3] = tails[:, None]
    corners = shafts.reshape(-1, 3, 3)
    facets = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).repeat(3, axis=0)

    vertices = np.concatenate([shafts.reshape(-1, 3), (points[:, None] + ball * radii[:, None, None]).reshape(-1, 3)])
    normals = np.concatenate([unit_rows(facets), np.tile(ball, (len(points), 1))])
    normals[~normals.any(axis=1)] = _ALONG
    joints, weights, colors = np.zeros((len(vertices), 4)), np.zeros((len(vertices), 4)), np.ones((len(vertices), 3))
    joints[:, 0], weights[:, 0] = np.concatenate([owners.ravel(), np.arange(len(points)).repeat(len(ball))]), 1
    colors[owners.size :] = _JOINT_SHADE
    return Mesh(vertices, normals=normals, colors=colors, joints=joints, weights=weights, name="Skeleton")


class SkeletonRenderer(SkinnedMeshRenderer):
    """Draws the rig below its node: a ball at each joint, and a tapered bone from it to each child.

    `bones` are by default those of the skinned meshes there, or with none, every node below. It is one skinned
    mesh, shaped when it is added to the node, so it casts shadows, is saved, and runs no Python in a frame.
    `thickness` multiplies the bones' width.
    """

    def __init__(
        self,
        bones: Iterable[Transform] | None = None,
        color: ColorLike = "#f2c879",
        *,
        thickness: float = 1,
        cast_shadows: bool = True,
    ) -> None:
        self._thickness = positive(thickness, "thickness")
        if isinstance(bones, Transform):
            raise TypeError("bones is a list of nodes; for a whole rig, use rig.add_component(SkeletonRenderer())")
        if bones is not None:
            self._bones = tuple({id(bone): instance_of(Transform)(bone, "a bone") for bone in bones}.values())
            if not self._bones:
                raise ValueError("bones is empty; leave it out to draw the whole rig")
        self._bind_poses = np.zeros((0, 4, 4))
        MeshRenderer.__init__(self, _UNSHAPED, Material(color, name="Skeleton"), cast_shadows=cast_shadows)

    @setting_property
    def thickness(self) -> float:
        return self._thickness

    @thickness.setter
    @checked_by(positive)
    def thickness(self, thickness: float) -> None:
        self._thickness = positive(thickness, "thickness")
        if self._mesh is not _UNSHAPED:
            self.mesh = self._shaped()

    def _shaped(self) -> Mesh:
        return _skeleton_mesh(self._points, *self._pairs, self._thickness)

    def _check_mesh(self, mesh: Mesh) -> None:
        if mesh is not _UNSHAPED:
            super()._check_mesh(mesh)

    def _check_node(self, node: Any) -> None:
        bones = list(self._bones) or _bones_of(node)
        if len(bones) > _MAX_BONES:
            raise ValueError(f"{node.name!r} has {len(bones):,} bones, and a skeleton can draw {_MAX_BONES:,}")
        matrices = TransformArray(bones).get_world_matrices()
        if node.local_to_world_matrix.determinant:
            matrices = np.asarray(node.world_to_local_matrix) @ matrices
        self._points, self._pairs = matrices[:, :3, 3].copy(), _links(bones)
        matrices[np.linalg.det(matrices) == 0, :3, :3] = np.identity(3)  # a bone that is scaled to nothing just now
        poses = np.linalg.inv(matrices)
        poses[:, 3] = (0, 0, 0, 1)
        self._mesh, self._bones, self._bind_poses = self._shaped(), tuple(bones), arrays.frozen(poses)
