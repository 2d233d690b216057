"""Unity's colliders."""

from typing import Any

from engine.collision import CapsuleCollider, Collider, MeshCollider, RaycastHit
from engine.collision.colliders import has_triangles
from engine.internal import checks
from engine.internal.usage import warn
from engine.math import Ray, Vector3, VectorLike
from engine.math.checks import vector
from engine.resources import Mesh
from engine.unity.editable_mesh import EditableMesh
from engine.unity.hits import unity_hit
from engine.unity.members._properties import read_write


def ClosestPoint(self: Collider, position: VectorLike) -> Vector3:
    """A collider that is switched off gives the position back."""
    off = not self.enabled or not self.node.active_in_hierarchy
    empty = isinstance(self, MeshCollider) and self.mesh is None and not self.use_drawn_mesh
    return vector(position, "position") if off or empty else self.closest_point(position)


def ClosestPointOnBounds(self: Collider, position: VectorLike) -> Vector3:
    return self.bounds.closest_point(position)


def Raycast(self: Collider, ray: Ray, maxDistance: float) -> RaycastHit | None:
    """Where a ray meets this collider, whatever lies before it; or None."""
    if isinstance(ray, Ray) and (checks.not_nan(maxDistance, "maxDistance") <= 0 or not abs(ray.direction)):
        return None
    hit: RaycastHit | None = unity_hit(self.raycast(ray, maxDistance))
    return hit


def _direction(self: CapsuleCollider) -> int:
    """`axis` as Unity numbers it: 0, 1 or 2."""
    return vars(self).get("direction", "xyz".index(self.axis))  # type: ignore[no-any-return]


def _set_direction(self: CapsuleCollider, index: int) -> None:
    if isinstance(index, int) and 0 <= index <= 2:
        self.axis = "xyz"[index]
        vars(self).pop("direction", None)
    else:
        warn("a capsule's direction is 0, 1 or 2, for its axis, so this is kept as your own attribute")
        vars(self)["direction"] = index


direction: "read_write[int, int]" = read_write(_direction, _set_direction)


def _shared_mesh(self: MeshCollider) -> EditableMesh | Any:
    """Its mesh as Unity's scripts have it. Assign it again after editing it; with None, nothing is hit."""
    return None if self.mesh is None else EditableMesh.from_mesh(self.mesh)


def _set_shared_mesh(self: MeshCollider, mesh: EditableMesh | Mesh | None) -> None:
    shape = mesh._copy().to_mesh() if isinstance(mesh, EditableMesh) else mesh
    self.use_drawn_mesh = False
    self.mesh = None if isinstance(shape, Mesh) and not has_triangles(shape) else shape


sharedMesh: "read_write[EditableMesh | Any, EditableMesh | Mesh | None]" = read_write(_shared_mesh, _set_shared_mesh)
