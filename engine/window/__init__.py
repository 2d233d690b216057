"""The window, its devices and the inspector. pyglet is loaded on first use, not on import."""

from engine.window.app import run
from engine.window.notebook import show

__all__ = ["run", "show"]
