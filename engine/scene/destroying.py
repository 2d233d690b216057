"""Destroying a node or a component, whichever is given."""

from engine.internal.user_types import Scene
from engine.scene.component import Component
from engine.scene.entity import Entity
from engine.scene.loop import FrameLoop


def destroy_now(victim: Entity | Component) -> None:
    """At once, even during a step."""
    victim._destroy_now()


def destroy_later(victim: Entity | Component, scene: Scene, delay: float) -> None:
    FrameLoop.of(scene).destroy_later(victim, victim.node if isinstance(victim, Component) else victim, delay)
