"""The ray."""

from typing import NamedTuple

from engine.internal import checks
from engine.math import read
from engine.math._record import Record
from engine.math.types import VectorLike
from engine.math.vector3 import Vector3


class Ray(Record):
    """A half line. The direction is normalised; zero raises."""

    __slots__ = ()
    _fields = ("origin", "direction")
    __match_args__ = ("origin", "direction")
    _values: tuple[Vector3, Vector3]

    def __init__(self, origin: VectorLike, direction: VectorLike) -> None:
        start = Vector3(read.finite_vector(origin, "the ray's origin"))
        self._values = (start, Vector3(read.direction(direction, "the ray's direction")))

    @property
    def origin(self) -> Vector3:
        return self._values[0]

    @property
    def direction(self) -> Vector3:
        return self._values[1]

    def get_point(self, distance: float) -> Vector3:
        """The point this far along."""
        return self.origin + self.direction * checks.finite(distance, "distance")

    GetPoint = get_point


class RayEntry(NamedTuple):
    """Unity's result and `out` distance. Unlike a plain pair it is false for a miss, so an `if` ports."""

    hit: bool
    distance: float

    def __bool__(self) -> bool:
        return self.hit


def check_ray(ray: object) -> Ray:
    if not isinstance(ray, Ray):
        raise TypeError(f"expected a Ray, not {type(ray).__name__}")
    return ray
