"""The volume that a camera sees."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays
from engine.internal.checks import instance_of
from engine.math import points, read
from engine.math.bounds import Bounds
from engine.math.matrix4x4 import Matrix4x4
from engine.math.plane import Plane
from engine.math.types import Floats, VectorLike
from engine.math.vector3 import Vector3

_CORNERS = [(across, 2 + up, 4 + depth) for depth, up, across in itertools.product((0, 1), repeat=3)]  # their planes
_EDGES = [(corner, corner | bit) for corner in range(8) for bit in (1, 2, 4) if not corner & bit]
_ROUNDING = 1e-12
NEAR = 4  # its place among the planes
_SIDES = np.column_stack([np.kron(np.identity(3), [[1], [-1]]), np.ones(6)])  # of clip space


def planes_of(view_projection: Floats) -> Floats:
    """Six rows of (normal, distance), in a frustum's order. It checks nothing, so that drawing can use it."""
    planes = _SIDES @ view_projection
    lengths = np.sqrt((planes * planes) @ (1.0, 1.0, 1.0, 0.0))
    units: Floats = planes / np.maximum(lengths, 1e-300)[:, None]
    return units


@dataclass(frozen=True, init=False)
class Frustum:
    """Six `planes` that face inward: left, right, bottom, top, near and far. Its surface counts as inside.

    Get one from `camera.frustum` or `Frustum.from_matrix`.
    """

    planes: tuple[Plane, ...]

    def __init__(self, planes: Iterable[Plane]) -> None:
        object.__setattr__(self, "planes", tuple(instance_of(Plane)(each, "each plane") for each in planes))
        if len(self.planes) != 6:
            raise ValueError(f"a frustum has six planes, not {len(self.planes)}; for a matrix, use Frustum.from_matrix")
        sides = self._rows[_CORNERS, :3]
        if (np.abs(np.linalg.det(sides)) < 1e-15).any() or (self._rows @ (*self._corners.mean(axis=0), 1) <= 0).any():
            raise ValueError("these planes enclose no volume with eight corners")

    @staticmethod
    def from_matrix(m: ArrayLike) -> "Frustum":
        """What a matrix puts in OpenGL's cube, from -1 to 1.

        Give `projection * view` for a frustum in the world, or a projection alone for one in the camera's space.
        """
        rows = np.asarray(Matrix4x4.from_rows(m))
        arrays.check_finite(rows, "the matrix")
        if not (_SIDES @ rows)[:, :3].any(axis=1).all():
            raise ValueError("the matrix has no frustum: it flattens space, or its far plane is at infinity")
        try:
            return Frustum(Plane(side[:3], side[3]) for side in planes_of(rows))
        except ValueError:
            raise ValueError(
                "the matrix has no frustum: it flattens space, or is no projection; is it transposed?"
            ) from None

    @cached_property
    def _rows(self) -> Floats:
        return np.array([(*plane.normal, plane.distance) for plane in self.planes])

    @cached_property
    def _corners(self) -> Floats:
        meeting = self._rows[_CORNERS, :]
        return np.asarray(np.linalg.solve(meeting[..., :3], -meeting[..., 3:])[..., 0], float)

    @property
    def corners(self) -> tuple[Vector3, ...]:
        """The near four and then the far four, each as bottom left, bottom right, top left and top right."""
        return tuple(map(Vector3, self._corners))

    @overload
    def contains(self, point: NDArray[Any]) -> Any: ...
    @overload
    def contains(self, point: VectorLike) -> bool: ...
    def contains(self, point: VectorLike) -> bool | NDArray[np.bool_]:
        """Whether a point is inside. An (N, 3) array gives N answers."""
        point = np.empty((0, 3)) if isinstance(point, list) and not point else point
        many = read.is_many(point)
        spots = points.finite(point, "the points") if many else np.array(read.finite_vector(point, "point"))
        slack = _ROUNDING * (np.abs(spots).max(axis=-1, keepdims=True) + np.abs(self._rows[:, 3]))
        inside: NDArray[np.bool_] = (spots @ self._rows[:, :3].T + self._rows[:, 3] >= -slack).all(axis=-1)
        return inside if many else bool(inside)

    @cached_property
    def _shadows(self) -> tuple[Floats, Floats, Floats]:
        """Each direction that could separate it from an upright box, and where it starts and ends along that."""
        edges = np.array([self._corners[b] - self._corners[a] for a, b in _EDGES])
        edges /= np.linalg.norm(edges, axis=1, keepdims=True)
        crossed = np.cross(edges[:, None], np.identity(3)).reshape(-1, 3)
        axes = np.concatenate([self._rows[:, :3], np.identity(3), crossed])
        spans = self._corners @ axes.T
        slack = _ROUNDING * np.abs(spans).max(axis=0)
        return axes, spans.min(axis=0) - slack, spans.max(axis=0) + slack

    @overload
    def intersects(self, bounds: Bounds) -> bool: ...
    @overload
    def intersects(self, bounds: Sequence[Bounds] | NDArray[Any]) -> NDArray[np.bool_]: ...
    def intersects(self, bounds: Bounds | Sequence[Bounds] | NDArray[Any]) -> bool | NDArray[np.bool_]:
        """Whether a box overlaps or touches it. This is exact: a large box just past a corner does not count.

        A list of boxes, or an (N, 2, 3) array of their centres and sizes, gives N answers.
        """
        boxes, (axes, starts, ends) = _read_boxes([bounds] if isinstance(bounds, Bounds) else bounds), self._shadows
        middles, halves = boxes[:, 0] @ axes.T, boxes[:, 1] @ np.abs(axes.T) / 2
        touching = np.asarray(((middles + halves >= starts) & (middles - halves <= ends)).all(axis=1))
        return bool(touching[0]) if isinstance(bounds, Bounds) else touching


def _read_boxes(bounds: object) -> Floats:
    if not isinstance(bounds, Sequence | np.ndarray) or isinstance(bounds, str):
        raise TypeError(f"expected Bounds, or a list or array of them, not {type(bounds).__name__}")
    listed = (
        bounds if isinstance(bounds, np.ndarray) else [tuple(instance_of(Bounds)(each, "each box")) for each in bounds]
    )
    boxes: Floats = arrays.rows(listed, "the boxes", 2, 3)
    if (boxes[:, 1] < 0).any():
        raise ValueError("the boxes' sizes must not be negative")
    return boxes
