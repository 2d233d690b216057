"""`GeometryUtility`: view volumes and boxes."""

from collections.abc import Iterable, Sequence

from engine.internal.checks import instance_of
from engine.internal.spellcheck import Advised
from engine.math import Bounds, Frustum, Matrix4x4, Plane, Vector3, VectorLike
from engine.world import Camera


class _GeometryUtility(Advised):
    """Unity's functions for what a camera sees. `camera.frustum` does the same, and more."""

    __slots__ = ()

    def CalculateFrustumPlanes(
        self,
        camera: Camera | Matrix4x4 | None = None,
        planes: list[Plane] | list[Plane | None] | None = None,
        *,
        worldToProjectionMatrix: Matrix4x4 | None = None,
    ) -> list[Plane]:
        """Left, right, bottom, top, near and far, of a camera or a matrix. A list of six is filled with them too."""
        if (camera is None) == (worldToProjectionMatrix is None):
            raise TypeError("CalculateFrustumPlanes takes a camera or a matrix")
        if planes is not None and len(instance_of(list)(planes, "planes")) != 6:
            raise ValueError(f"planes must have room for exactly six, not {len(planes)}")
        given = worldToProjectionMatrix if camera is None else camera
        if not isinstance(given, Camera | Matrix4x4):
            raise TypeError(f"CalculateFrustumPlanes takes a camera or a matrix, not {type(given).__name__}")
        frustum = given.frustum if isinstance(given, Camera) else Frustum.from_matrix(given)
        if planes is not None:
            planes[:] = frustum.planes
        return list(frustum.planes)

    def TestPlanesAABB(self, planes: Iterable[Plane], bounds: Bounds) -> bool:
        """False if the box is wholly behind any one of them. As in Unity, a box just past a corner passes."""
        box = instance_of(Bounds)(bounds, "bounds")
        sides = [instance_of(Plane)(each, "each plane") for each in planes]
        return all(
            each.get_distance_to_point(box.center) >= -Vector3.dot(box.extents, [*map(abs, each.normal)])
            for each in sides
        )

    def CalculateBounds(self, positions: Sequence[VectorLike], transform: Matrix4x4) -> Bounds:
        """The box around points that have been through a matrix."""
        matrix = instance_of(Matrix4x4)(transform, "transform")
        return Bounds.from_points([tuple(matrix.multiply_point(each)) for each in positions])


GeometryUtility = _GeometryUtility()
