"""The base of particle systems and lines, and their scene's list of them."""

import itertools

import numpy as np

from engine.graphics.effects.ramps import color_ramp
from engine.internal.checks import Checked, flag
from engine.internal.spelling import Spellchecked
from engine.math.types import Floats
from engine.scene import Component, SceneCore, Stage, System, runs_at


class Effects(System):
    def __init__(self, scene: SceneCore) -> None:
        super().__init__(scene)
        self.members: dict[int, Effect] = {}
        self.seeds = itertools.count()

    @runs_at(Stage.PRESENTATION)
    def advance(self, dt: float) -> None:
        for effect in self.members.values():
            effect._advance(dt)


class Effect(Spellchecked, Component):
    """It is unlit, faces the camera, casts no shadow and is not picked."""

    color = Checked(color_ramp)
    additive = Checked(flag)

    def _advance(self, dt: float) -> None:
        """A frame has passed."""

    def _to_world(self, columns: Floats) -> Floats:
        """Points in the node's space, as (3, N)."""
        matrix: Floats = np.asarray(self.node.local_to_world_matrix)
        return matrix[:3, :3] @ columns + matrix[:3, 3:]

    def _join(self, scene: SceneCore) -> None:
        Effects.of(scene).members[id(self)] = self

    def _leave(self, scene: SceneCore) -> None:
        del Effects.of(scene).members[id(self)]
