"""Colliders. The queries are methods of `Scene`."""

from engine.collision.character import CharacterController, Contact
from engine.collision.colliders import BoxCollider, CapsuleCollider, Collider, MeshCollider, SphereCollider

__all__ = [
    "BoxCollider",
    "CapsuleCollider",
    "CharacterController",
    "Collider",
    "Contact",
    "MeshCollider",
    "SphereCollider",
]
