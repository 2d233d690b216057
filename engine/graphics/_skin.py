# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""A skinned renderer's bones: a sphere that holds the mesh however they turn, and their matrices."""

import math
from typing import Any

import numpy as np

from engine.math.kernels import affine, vec
from engine.math.types import Affine, Quad
from engine.resources.mesh import joint_spheres
from engine.transform.node import Node


def write_matrix(rows: Any, i: int, m: Affine) -> None:
    """Its top three rows, as the first twelve floats of a table's row."""
    x, y, z, p = m
    rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3] = x[0], y[0], z[0], p[0]
    rows[i, 4], rows[i, 5], rows[i, 6], rows[i, 7] = x[1], y[1], z[1], p[1]
    rows[i, 8], rows[i, 9], rows[i, 10], rows[i, 11] = x[2], y[2], z[2], p[2]


class Skin:
    """The renderer's node stands in for a bone that is destroyed."""

    __slots__ = ("mesh", "mirrored", "_node", "_bones", "_bind_poses", "_used", "_parents", "_sizes", "_chain", "_main")
    _chain: Any

    def __init__(self, renderer: Any) -> None:
        self.mesh, self._node, self._bones = renderer.mesh, renderer.node, renderer.bones
        self._bind_poses, self.mirrored = renderer.bind_poses.data, False
        spheres = joint_spheres(self.mesh)
        joints = spheres[:, 0].astype(int)
        self._used = [self._bones[joint] for joint in joints]  # those that move a vertex
        self._main = int(spheres[:, 5].argmax()) if len(joints) else 0  # and the one that moves most

        places: dict[int, int] = {}
        parents = []
        for place, bone in enumerate(self._used):
            parents.append(places.get(id(bone.parent), -1) if bone else -1)  # a guess, checked at each use
            places[id(bone)] = place
        self._parents = np.array(parents, np.intc).data

        # For each: how far its vertices lie from it, how much its bind pose stretches, and that pose's handedness.
        axes, origins = renderer.bind_poses[joints, :3, :3], renderer.bind_poses[joints, :3, 3]
        stretches = np.sqrt(np.abs(axes.mT @ axes).sum(axis=2).max(axis=1))
        centres = np.einsum("nij,nj->ni", axes, spheres[:, 1:4]) + origins
        reaches = np.linalg.norm(centres, axis=1) + stretches * spheres[:, 4]
        self._sizes = np.column_stack([reaches, stretches, np.linalg.det(axes)]).ravel().data
        self._chain = np.zeros(2 * len(joints)).data

    def bound(self, slack: float) -> Quad:
        """It adds up bones' lengths from the top one, which needs no world matrix below that.

        So the bones of a mesh that is out of view are never worked out, and stay cheap to pose.
        """
        centre, radius = vec.of(0.0, 0.0, 0.0), 0.0
        for i in range(len(self._used)):
            bone, above = self._used[i], self._parents[i]
            if above >= 0 and bone._parent is self._used[above]:
                x, y, z = bone._scale
                far = self._chain[2 * above] + math.fabs(self._chain[2 * above + 1]) * vec.length(bone._position)
                scale = self._chain[2 * above + 1] * max(math.fabs(x), math.fabs(y), math.fabs(z))
                scale = -scale if x * y * z < 0.0 else scale
            else:
                m = bone._matrix() if bone._alive else self._node._matrix()
                if i == 0:
                    centre = m[3]
                far = vec.length(vec.sub(m[3], centre))
                scale = math.copysign(affine.largest_stretch(m), affine.determinant(m))
            self._chain[2 * i], self._chain[2 * i + 1] = far, scale
            radius = max(radius, far + math.fabs(scale) * (self._sizes[3 * i] + slack * self._sizes[3 * i + 1]))
            if i == self._main:
                self.mirrored = scale * self._sizes[3 * i + 2] < 0.0
        return (centre[0], centre[1], centre[2], radius)

    def write(self, rows: Any, first: int) -> None:
        """For each bone, the matrix from the mesh to the world."""
        for j in range(len(self._bones)):
            bone: Node = self._bones[j]
            bind = (
                (self._bind_poses[j, 0, 0], self._bind_poses[j, 1, 0], self._bind_poses[j, 2, 0]),
                (self._bind_poses[j, 0, 1], self._bind_poses[j, 1, 1], self._bind_poses[j, 2, 1]),
                (self._bind_poses[j, 0, 2], self._bind_poses[j, 1, 2], self._bind_poses[j, 2, 2]),
                (self._bind_poses[j, 0, 3], self._bind_poses[j, 1, 3], self._bind_poses[j, 2, 3]),
            )
            world = bone._matrix() if bone._alive else self._node._matrix()
            write_matrix(rows, first + j, affine.multiply(world, bind))
