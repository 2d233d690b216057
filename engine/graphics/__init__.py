"""What is to be drawn. There is no OpenGL here."""

from engine.graphics.atmosphere import Fog, Sky
from engine.graphics.debug_draw import DebugDraw
from engine.graphics.effects import LineRenderer, ParticleSystem
from engine.graphics.mesh_renderer import MeshRenderer, SkinnedMeshRenderer
from engine.graphics.skeleton import SkeletonRenderer
from engine.graphics.skybox import Skybox
from engine.internal.moved import forward_old_names

__all__ = [
    "DebugDraw",
    "Fog",
    "LineRenderer",
    "MeshRenderer",
    "ParticleSystem",
    "SkeletonRenderer",
    "SkinnedMeshRenderer",
    "Sky",
    "Skybox",
]

forward_old_names(globals())
