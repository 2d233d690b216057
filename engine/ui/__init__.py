"""Text over the picture."""

from engine.ui.hud import Hud, HudText
from engine.ui.label import Label

__all__ = ["Hud", "HudText", "Label"]
