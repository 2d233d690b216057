"""Pictures, drawn with OpenGL. pyglet is loaded on first use, not on import."""

from engine.internal.moved import forward_old_names
from engine.render.context import OpenGLError
from engine.render.offscreen import capture, record, screenshot
from engine.render.pyglet_math import to_pyglet

__all__ = ["OpenGLError", "capture", "record", "screenshot", "to_pyglet"]

forward_old_names(globals())
