"""The meshes of Unity's six primitives, and two more. Each is made once and shared."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from engine.internal.checks import positive
from engine.math.types import Floats, Vec
from engine.resources.mesh import Mesh

__all__ = ["capsule", "cone", "cube", "cylinder", "plane", "quad", "sphere", "torus"]

_SEGMENTS = 32


def _squares(name: str, faces: list[tuple[Vec, Vec]], size: float, lift: float) -> Mesh:
    """A square for each (normal, up), `lift` from the origin."""
    uvs = np.array([(0, 0), (0, 1), (1, 1), (1, 0)])
    vertices = [
        np.multiply(normal, lift) + size * (uvs - 0.5) @ np.array([np.cross(normal, up), up]) for normal, up in faces
    ]
    return Mesh(
        np.concatenate(vertices),
        np.add.outer(4 * np.arange(len(faces)), [0, 1, 2, 0, 2, 3]).ravel(),
        normals=np.repeat(np.array([normal for normal, _ in faces]), 4, axis=0),
        uvs=np.tile(uvs, (len(faces), 1)),
        name=name,
    )


def _lathe(name: str, profile: ArrayLike) -> Mesh:
    """Spins rows of (radius, y, the normal's radial part, the normal's y, v), bottom first, about Y."""
    radius, y, normal_out, normal_y, v = np.array(profile, dtype=float).T[:, :, None]
    u = np.linspace(0, 1, _SEGMENTS + 1)
    across, along = -np.sin(2 * np.pi * u).round(15), np.cos(2 * np.pi * u).round(15)

    def grid(*parts: Floats) -> Floats:
        return np.stack(np.broadcast_arrays(*parts), axis=-1).reshape(-1, len(parts))

    vertices = grid(radius * across, y, radius * along)
    corner = np.add.outer(np.arange(len(y) - 1) * len(u), np.arange(_SEGMENTS)).ravel()
    triangles = np.add.outer(corner, [0, len(u), len(u) + 1, 0, len(u) + 1, 1]).reshape(-1, 3)
    a, b, c = vertices[triangles.T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1)
    normals = grid(normal_out * across, normal_y, normal_out * along)
    return Mesh(vertices, triangles[areas > 1e-9 * areas.max()], normals=normals, uvs=grid(u, v), name=name)


def _arc(start: float, end: float, steps: int) -> list[tuple[float, float]]:
    angles = np.radians(np.linspace(start, end, steps + 1))
    return list(zip(np.cos(angles).round(15), np.sin(angles).round(15), strict=True))


@cache
def cube() -> Mesh:
    """1 across."""
    sides = [(normal, (0, 1, 0)) for normal in ((0, 0, -1), (1, 0, 0), (0, 0, 1), (-1, 0, 0))]
    return _squares("Cube", [*sides, ((0, 1, 0), (0, 0, 1)), ((0, -1, 0), (0, 0, -1))], 1, 0.5)


@cache
def plane(segments: int = 1) -> Mesh:
    """10 by 10, facing +Y, in `segments` squares each way. Unity's has 10."""
    if not isinstance(segments, int | np.integer) or not 1 <= segments <= 2048:
        raise ValueError(f"segments must be a whole number from 1 to 2048, not {segments!r}")
    if segments == 1:
        return _squares("Plane", [((0, 1, 0), (0, 0, 1))], 10, 0)
    side = segments + 1
    u, v = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, side)] * 2))
    i = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    indices = np.column_stack([i, i + side, i + 1, i + 1, i + side, i + side + 1]).reshape(-1, 3)
    vertices, normals = np.column_stack([10 * u - 5, 0 * u, 10 * v - 5]), np.tile((0, 1, 0), (len(u), 1))
    return Mesh(vertices, indices, normals=normals, uvs=np.column_stack([u, v]), name="Plane")


@cache
def quad() -> Mesh:
    """1 by 1, facing -Z."""
    return _squares("Quad", [((0, 0, -1), (0, 1, 0))], 1, 0)


@cache
def sphere() -> Mesh:
    """1 across."""
    return _lathe("Sphere", [(c / 2, s / 2, c, s, i / 16) for i, (c, s) in enumerate(_arc(-90, 90, 16))])


@cache
def capsule() -> Mesh:
    """1 across and 2 long, along Y."""
    caps = [(c, s, end) for start, end in ((-90, -0.5), (0, 0.5)) for c, s in _arc(start, start + 90, 8)]
    return _lathe("Capsule", [(c / 2, end + s / 2, c, s, (end + s / 2 + 1) / 2) for c, s, end in caps])


@cache
def cylinder() -> Mesh:
    """1 across and 2 long, along Y."""
    bottom, top = [(0, -1, 0, -1, 0), (0.5, -1, 0, -1, 0)], [(0.5, 1, 0, 1, 1), (0, 1, 0, 1, 1)]
    return _lathe("Cylinder", [*bottom, (0.5, -1, 1, 0, 0), (0.5, 1, 1, 0, 1), *top])


@cache
def cone() -> Mesh:
    """1 across and 1 long, pointing along +Y."""
    return _lathe("Cone", [(0, -0.5, 0, -1, 0), (0.5, -0.5, 0, -1, 0), (0.5, -0.5, 2, 1, 0), (0, 0.5, 2, 1, 1)])


@cache
def torus(radius: float = 0.5, thickness: float = 0.1) -> Mesh:
    """A ring about Y, whose tube is `thickness` across."""
    middle, tube = positive(radius, "radius"), positive(thickness, "thickness") / 2
    circle = enumerate(_arc(-180, 180, 12))
    return _lathe("Torus", [(middle + c * tube, s * tube, c, s, i / 12) for i, (c, s) in circle])
