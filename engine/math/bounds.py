"""The axis-aligned box."""

import itertools
import math
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays
from engine.internal.keywords import take_unitys_keywords
from engine.math import read
from engine.math._record import Record
from engine.math.matrix4x4 import Matrix4x4
from engine.math.pose import Pose
from engine.math.ray import Ray, RayEntry, check_ray
from engine.math.types import Floats, VectorLike
from engine.math.vector3 import Vector3


class Bounds(Record):
    """A box along the world's axes. Its surface counts as inside."""

    __slots__ = ()
    _fields = ("center", "size")
    __match_args__ = ("center", "size")
    _values: tuple[Vector3, Vector3]

    def __init__(self, center: VectorLike = (0, 0, 0), size: VectorLike = (0, 0, 0)) -> None:
        lengths = read.finite_vector(size, "size")
        if min(lengths) < 0:
            raise ValueError(f"size must not be negative, but is {lengths}")
        self._values = (Vector3(read.finite_vector(center, "center")), Vector3(lengths))

    @staticmethod
    def from_points(points: ArrayLike) -> "Bounds":
        """The smallest box around one or more points."""
        array = arrays.rows(points, "points", 3)
        if len(array) == 0:
            raise ValueError("bounds need at least one point")
        low, high = array.min(axis=0), array.max(axis=0)
        return Bounds((low + high) / 2, high - low)

    @property
    def center(self) -> Vector3:
        return self._values[0]

    @property
    def size(self) -> Vector3:
        return self._values[1]

    @property
    def extents(self) -> Vector3:
        """Half the size."""
        return self.size / 2

    @property
    def min(self) -> Vector3:
        return self.center - self.extents

    @property
    def max(self) -> Vector3:
        return self.center + self.extents

    def encapsulated(self, other: "Bounds | VectorLike") -> "Bounds":
        """A box grown to hold a point or another box."""
        corners = [other.min, other.max] if isinstance(other, Bounds) else [Vector3(other)]
        return Bounds.from_points([self.min, self.max, *corners])

    def expanded(self, amount: float | VectorLike) -> "Bounds":
        """A box whose size is larger by this much."""
        return Bounds(self.center, self.size + read.scale(amount, "amount"))

    @overload
    def transformed(self, matrix: NDArray[Any]) -> Any: ...
    @overload
    def transformed(self, matrix: Matrix4x4 | Pose | ArrayLike) -> "Bounds": ...
    def transformed(self, matrix: Matrix4x4 | Pose | ArrayLike) -> "Bounds | Floats":
        """The smallest upright box around this one once it has been through a matrix or a pose.

        An (N, 4, 4) array of matrices gives an (N, 2, 3) array of centres and sizes, as `Frustum.intersects` takes.
        """
        given = matrix.to_matrix() if isinstance(matrix, Pose) else matrix
        many = not isinstance(given, Matrix4x4) and np.ndim(given) == 3
        stack = arrays.rows(given if many else [np.asarray(Matrix4x4.from_rows(given))], "the matrix", 4, 4)
        corners = [(*corner, 1) for corner in itertools.product(*zip(self.min, self.max, strict=True))]
        moved = stack @ np.transpose(corners)
        if (moved[:, 3] * moved[:, 3, :1] <= 0).any():
            raise ValueError("the matrix projects part of the box to infinity; is it transposed?")
        spots = moved[:, :3] / moved[:, 3:]
        low, high = spots.min(axis=2), spots.max(axis=2)
        boxes: Floats = np.stack([(low + high) / 2, high - low], axis=1)
        return boxes if many else Bounds(*boxes[0])

    def closest_point(self, point: VectorLike) -> Vector3:
        """The nearest point of the box: the point itself if it is inside."""
        return Vector3.min(Vector3.max(read.finite_vector(point, "point"), self.min), self.max)

    def sqr_distance(self, point: VectorLike) -> float:
        """The squared distance to the box; 0 inside."""
        return (self.closest_point(point) - point).sqr_magnitude

    def contains(self, point: VectorLike) -> bool:
        """Whether the point is inside."""
        return self.sqr_distance(point) == 0

    def intersects(self, other: "Bounds") -> bool:
        """Whether the boxes overlap or touch."""
        if not isinstance(other, Bounds):
            raise TypeError(f"expected Bounds, not {type(other).__name__}")
        return min(Vector3.min(self.max, other.max) - Vector3.max(self.min, other.min)) >= 0

    def intersect_ray(self, ray: Ray) -> RayEntry:
        """(hit, distance), which is true only for a hit. From inside, the distance is negative."""
        enter, leave = -math.inf, math.inf
        for start, step, low, high in zip(check_ray(ray).origin, ray.direction, self.min, self.max, strict=True):
            if step != 0:
                near, far = sorted(((low - start) / step, (high - start) / step))
                enter, leave = max(enter, near), min(leave, far)
            elif not low <= start <= high:
                return RayEntry(False, 0.0)
        return RayEntry(True, enter) if leave >= max(enter, 0) else RayEntry(False, 0.0)

    ClosestPoint = closest_point
    Contains = contains
    IntersectRay = intersect_ray
    Intersects = intersects
    SqrDistance = sqr_distance


take_unitys_keywords(Bounds)
