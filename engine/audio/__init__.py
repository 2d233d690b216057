"""Sound in a scene. The device belongs to the window."""

from engine.audio.playing import Playing

__all__ = ["Playing"]
