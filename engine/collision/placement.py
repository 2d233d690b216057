"""What physics and the inspector need to know of a collider, to build or draw the same shape."""

from typing import NamedTuple

from engine.collision.colliders import NO_MATERIAL, CapsuleCollider, Collider, MeshCollider, SphereCollider
from engine.collision.material import PhysicsMaterial
from engine.math import Quaternion, VectorLike
from engine.resources import Mesh


class Rounded(NamedTuple):
    """A sphere or capsule: a radius about a segment that runs `half_length` each way along `turn`'s Y."""

    radius: float
    half_length: float
    turn: Quaternion


def rounded(collider: SphereCollider | CapsuleCollider) -> Rounded:
    """In its node's space."""
    half = max(collider.height / 2 - collider.radius, 0) if isinstance(collider, CapsuleCollider) else 0
    return Rounded(collider.radius, half, collider._turn())


def kept_round(collider: Collider, scale: VectorLike) -> Rounded | None:
    """A capsule with `keep_round`, at its node's scale; None for any other."""
    if isinstance(collider, CapsuleCollider) and collider._places_itself:
        return Rounded(*collider._round_size(scale), collider._turn())
    return None


def is_upright(collider: Collider) -> bool:
    """Whether it takes its node's largest scale, and none of its rotation."""
    return collider._upright


def take_struck(collider: Collider) -> bool:
    """Whether it is a character who has given way to a fast body since this was last asked."""
    if was_struck := collider._was_struck:
        collider._was_struck = False
    return was_struck


def solid_mesh(collider: MeshCollider) -> Mesh:
    """Its mesh or, if it is convex, the hull."""
    return collider._solid_mesh()


def own_material(collider: Collider) -> PhysicsMaterial | None:
    """None if it has been given none, and so has the scene's."""
    material = collider.material
    return material if isinstance(material, PhysicsMaterial) and material is not NO_MATERIAL else None


def is_in_world(collider: Collider) -> bool:
    """Whether anything can hit it."""
    return collider._body is not None


def join_order(collider: Collider) -> int:
    """It rises with each collider that joins a scene, and a collider that comes back has a new one."""
    return collider._order


def ignores(collider: Collider, other: Collider | None = None) -> bool:
    """Whether it passes through that collider or, with none given, through any."""
    return bool(collider._ignores) if other is None else id(other) in collider._ignores
