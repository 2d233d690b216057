# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The loops that a DynamicMesh runs after each change."""

import math
from typing import Any

from engine.math.kernels import vec


def smooth_normals(vertices: Any, triangles: Any, normals: Any) -> None:
    """Fills `normals`, which start as zeros, with the unit sum of the faces around each vertex."""
    for i in range(len(triangles)):
        a, b, c = triangles[i, 0], triangles[i, 1], triangles[i, 2]
        origin = vec.of(vertices[a, 0], vertices[a, 1], vertices[a, 2])
        first = vec.sub((vertices[b, 0], vertices[b, 1], vertices[b, 2]), origin)
        x, y, z = vec.cross(first, vec.sub((vertices[c, 0], vertices[c, 1], vertices[c, 2]), origin))
        for corner in range(3):
            a = triangles[i, corner]
            normals[a, 0] += x
            normals[a, 1] += y
            normals[a, 2] += z
    for i in range(len(normals)):
        x, y, z = normals[i, 0], normals[i, 1], normals[i, 2]
        squared = x * x + y * y + z * z
        if squared > 0.0:
            scale = 1.0 / math.sqrt(squared)
            normals[i, 0], normals[i, 1], normals[i, 2] = x * scale, y * scale, z * scale


def corners(vertices: Any) -> tuple[Any, Any]:
    """The low and high corners of the box around one or more vertices."""
    low = high = vec.of(vertices[0, 0], vertices[0, 1], vertices[0, 2])
    for i in range(len(vertices)):
        point = vec.of(vertices[i, 0], vertices[i, 1], vertices[i, 2])
        low, high = vec.minimum(low, point), vec.maximum(high, point)
    return low, high
