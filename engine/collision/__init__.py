"""Colliders, the questions that a scene answers about them, and a character who walks among them."""

from engine.collision.character import CharacterController, Contact
from engine.collision.colliders import BoxCollider, CapsuleCollider, Collider, MeshCollider, SphereCollider
from engine.collision.material import PhysicsMaterial
from engine.collision.queries import RaycastHit, layer_mask
from engine.internal.moved import forward_old_names

__all__ = [
    "BoxCollider",
    "CapsuleCollider",
    "CharacterController",
    "Collider",
    "Contact",
    "MeshCollider",
    "PhysicsMaterial",
    "RaycastHit",
    "SphereCollider",
    "layer_mask",
]

forward_old_names(globals())
