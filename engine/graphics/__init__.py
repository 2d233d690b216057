"""What is to be drawn. There is no OpenGL here."""

from engine.graphics.atmosphere import Fog, Sky
from engine.graphics.debug_draw import DebugDraw
from engine.graphics.effects import LineRenderer, ParticleSystem
from engine.graphics.mesh_renderer import MeshRenderer, SkinnedMeshRenderer

__all__ = ["DebugDraw", "Fog", "LineRenderer", "MeshRenderer", "ParticleSystem", "SkinnedMeshRenderer", "Sky"]
