"""Windows and pictures. pyglet is loaded on first use, not on import."""

from engine.render._context import OpenGLError
from engine.render.app import run
from engine.render.offscreen import capture, record, screenshot
from engine.render.pyglet_math import to_pyglet

__all__ = ["OpenGLError", "capture", "record", "run", "screenshot", "to_pyglet"]
