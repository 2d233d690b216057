"""What is drawn without a mesh: particles and wide lines."""

from engine.graphics.effects.effect import Effect, Effects
from engine.graphics.effects.line_renderer import LineRenderer
from engine.graphics.effects.particle_system import ParticleSystem
from engine.graphics.effects.trail_renderer import TrailRenderer
from engine.internal.moved import forward_old_names

__all__ = ["Effect", "Effects", "LineRenderer", "ParticleSystem", "TrailRenderer"]

forward_old_names(globals())
