# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The two loops that touch each instance: copying moved nodes into the table, and culling."""

import math
from typing import Any

from engine.math import _affine as affine
from engine.math._types import Quad
from engine.scene._node import Node, Watcher


class Instance(Watcher):
    """Ties a node to a row of the table."""

    __slots__ = ("slot", "_sphere")

    def attach(self, node: Node, queue: list[Any], slot: int, sphere: Quad) -> None:
        self.slot, self._sphere = slot, sphere
        self._watch(node, queue)

    def detach(self) -> None:
        self._unwatch()


def write_moved(
    queue: list[Any], rows: Any, spheres: Any, mirrored: Any, pages: Any, revision: int, page_size: int
) -> None:
    while queue:
        instance = queue[len(queue) - 1]
        m, i = instance._node._matrix(), instance.slot
        instance._dequeue()
        x, y, z, p = m
        rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3] = x[0], y[0], z[0], p[0]
        rows[i, 4], rows[i, 5], rows[i, 6], rows[i, 7] = x[1], y[1], z[1], p[1]
        rows[i, 8], rows[i, 9], rows[i, 10], rows[i, 11] = x[2], y[2], z[2], p[2]
        own = instance._sphere
        spheres[i, 0], spheres[i, 1], spheres[i, 2] = affine.point(m, (own[0], own[1], own[2]))
        spheres[i, 3] = math.fabs(own[3] * affine.largest_stretch(m))
        mirrored[i] = affine.determinant(m) < 0.0
        pages[i // page_size] = revision


def cull(spheres: Any, planes: Any, visible: Any) -> int:
    """Lists the spheres that are behind no plane, and returns how many. A free slot's radius is negative."""
    count = 0
    for i in range(len(spheres)):
        x, y, z, radius = spheres[i, 0], spheres[i, 1], spheres[i, 2], spheres[i, 3]
        if radius >= 0.0:
            for j in range(len(planes)):
                if planes[j, 0] * x + planes[j, 1] * y + planes[j, 2] * z + planes[j, 3] < -radius:
                    break
            else:
                visible[count] = i
                count += 1
    return count
