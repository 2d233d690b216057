"""Text and menus over the picture."""

from engine.ui.container import HudPanel
from engine.ui.controls import HudButton, HudSlider, HudToggle
from engine.ui.displays import HudBar, HudImage, HudText
from engine.ui.fields import HudField, HudNumber
from engine.ui.hud import Hud
from engine.ui.item import HudItem
from engine.ui.label import Label

__all__ = [
    "Hud",
    "HudBar",
    "HudButton",
    "HudField",
    "HudImage",
    "HudItem",
    "HudNumber",
    "HudPanel",
    "HudSlider",
    "HudText",
    "HudToggle",
    "Label",
]
