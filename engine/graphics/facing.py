"""Billboards in a second view. A node has one pose, which faces `scene.camera`, so other views turn it as they draw."""

from typing import Protocol, TypeAlias

import numpy as np

from engine.internal.user_types import Scene, SceneNode
from engine.math import Matrix4x4, Quaternion
from engine.math.types import Floats
from engine.scene import Entity, System

Turns: TypeAlias = dict[int, tuple[Entity, Floats]]  # by id, each node and the matrix that turns it in the world


class Facing(Protocol):
    @property
    def node(self) -> SceneNode: ...
    @property
    def upright(self) -> bool: ...


def rotation_facing(camera: Quaternion, upright: bool) -> Quaternion:
    return Quaternion.euler(0, camera.euler_angles.y, 0) if upright else camera


class Billboards(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Facing] = {}

    def turns(self, camera: Quaternion) -> Turns:
        """For each billboard, and all below it."""
        turns: Turns = {}
        subtrees = [(each, list(each.node.walk())) for each in self.members.values()]
        for billboard, below in sorted(subtrees, key=lambda pair: -len(pair[1])):  # one within another comes after it
            node = billboard.node
            place = turns[id(node)][1][:3] @ (*node.position, 1) if id(node) in turns else node.position
            turn = rotation_facing(camera, billboard.upright) * node.rotation.inverse
            matrix = np.asarray(Matrix4x4.trs(place, turn, (1, 1, 1)) * Matrix4x4.translate(-node.position))
            turns.update((id(each), (each, matrix)) for each in below if isinstance(each, Entity))
        return turns
