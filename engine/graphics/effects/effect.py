"""The base of particle systems and lines, and their scene's list of them."""

import itertools

import numpy as np

from engine.graphics.effects.ramps import color_ramp
from engine.internal.checks import flag
from engine.internal.settings import Setting
from engine.internal.user_types import Scene
from engine.math.types import Floats
from engine.scene import Stage, System, runs_at
from engine.scene.component import BuiltInComponent


class Effects(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Effect] = {}
        self.seeds = itertools.count()

    @runs_at(Stage.PRESENTATION)
    def advance(self, dt: float) -> None:
        for effect in self.members.values():
            effect._advance(dt)


class Effect(BuiltInComponent):
    """It is unlit, faces the camera, casts no shadow and is not picked."""

    color = Setting(color_ramp)
    additive = Setting(flag)

    def _advance(self, dt: float) -> None:
        """A frame has passed."""

    def _to_world(self, columns: Floats) -> Floats:
        """Points in the node's space, as (3, N)."""
        matrix: Floats = np.asarray(self.node.local_to_world_matrix)
        return matrix[:3, :3] @ columns + matrix[:3, 3:]

    def _join(self, scene: Scene) -> None:
        Effects.of(scene).members[id(self)] = self

    def _leave(self, scene: Scene) -> None:
        del Effects.of(scene).members[id(self)]
