"""Nodes with components, scripts, the clock and the frame's stages. It knows no particular system."""

from engine.internal.moved import forward_old_names
from engine.scene.clock import Clock
from engine.scene.component import Component
from engine.scene.core import SceneCore
from engine.scene.coroutine import Coroutine
from engine.scene.entity import Entity, NodeOptions
from engine.scene.scheduling import runs_at
from engine.scene.script import Script
from engine.scene.stages import Stage
from engine.scene.system import System

__all__ = [
    "Clock",
    "Component",
    "Coroutine",
    "Entity",
    "NodeOptions",
    "SceneCore",
    "Script",
    "Stage",
    "System",
    "runs_at",
]

forward_old_names(globals())
