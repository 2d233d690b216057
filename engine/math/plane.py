"""The plane."""

from engine.internal import checks
from engine.internal.keywords import take_unitys_keywords
from engine.math import read
from engine.math._record import Record
from engine.math.ray import Ray, RayEntry, check_ray
from engine.math.types import VectorLike
from engine.math.vector3 import Vector3


class Plane(Record):
    """The points p where `dot(normal, p) + distance` is 0.

    Made as `Plane(normal, distance)`, `Plane(normal, point)`, or `Plane(a, b, c)` from three points that
    run clockwise when seen from the front.
    """

    __slots__ = ()
    _fields = ("normal", "distance")
    __match_args__ = ("normal", "distance")
    _values: tuple[Vector3, float]

    def __init__(self, normal: VectorLike, distance: float | VectorLike, third: VectorLike | None = None) -> None:
        if third is not None:
            corner = Vector3(read.finite_vector(normal, "the first point"))
            normal = Vector3.cross(read.finite_vector(distance, "the second point") - corner, third - corner)
            distance = corner
        facing = Vector3(read.direction(normal, "the plane's normal"))
        if not read.is_number(distance):
            distance = -Vector3.dot(facing, read.finite_vector(distance, "the point on the plane"))
        self._values = (facing, checks.finite(distance, "distance"))  # type: ignore[arg-type]

    @property
    def normal(self) -> Vector3:
        return self._values[0]

    @property
    def distance(self) -> float:
        """How far in front of the plane the origin is."""
        return self._values[1]

    @property
    def flipped(self) -> "Plane":
        """The same plane facing the other way."""
        return Plane(-self.normal, -self.distance)

    def get_distance_to_point(self, point: VectorLike) -> float:
        """Negative behind the plane."""
        return Vector3.dot(self.normal, read.finite_vector(point, "point")) + self.distance

    def closest_point_on_plane(self, point: VectorLike) -> Vector3:
        """The foot of the perpendicular."""
        return point - self.normal * self.get_distance_to_point(point)

    def get_side(self, point: VectorLike) -> bool:
        """Whether the point is in front."""
        return self.get_distance_to_point(point) > 0

    def same_side(self, a: VectorLike, b: VectorLike) -> bool:
        """Whether both points are in front, or neither is."""
        return self.get_side(a) == self.get_side(b)

    def raycast(self, ray: Ray) -> RayEntry:
        """(hit, distance). The distance is negative if the plane is behind the ray, and 0 if parallel."""
        slope = Vector3.dot(check_ray(ray).direction, self.normal)
        if abs(slope) < 1e-15:
            return RayEntry(False, 0.0)
        distance = -self.get_distance_to_point(ray.origin) / slope
        return RayEntry(distance > 0, distance)

    @staticmethod
    def translate(plane: "Plane", translation: VectorLike) -> "Plane":
        """Adds the translation's part along the normal to `distance`, as Unity does.

        The plane's points therefore move by *minus* the translation.
        """
        if not isinstance(plane, Plane):
            raise TypeError(f"expected a Plane, not {type(plane).__name__}")
        return Plane(plane.normal, plane.get_distance_to_point(translation))

    ClosestPointOnPlane = closest_point_on_plane
    GetDistanceToPoint = get_distance_to_point
    GetSide = get_side
    Raycast = raycast
    SameSide = same_side
    Translate = translate


take_unitys_keywords(Plane)
