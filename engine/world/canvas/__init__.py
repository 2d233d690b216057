"""Unity's UI components. Each is on a node, and drives an item of its scene's HUD."""

from engine.world.canvas.controls import Button, Slider, Toggle
from engine.world.canvas.event import Event
from engine.world.canvas.graphics import Graphic, Image, Text
from engine.world.canvas.layout import Canvas, ScreenRect

__all__ = ["Button", "Canvas", "Event", "Graphic", "Image", "ScreenRect", "Slider", "Text", "Toggle"]
