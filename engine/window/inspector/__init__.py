"""The F1 inspector: the live hierarchy, and handles and fields that edit it. Nothing here needs OpenGL."""

from engine.window.inspector._inspector import Inspector
from engine.window.inspector._saving import offer_saving

__all__ = ["Inspector", "offer_saving"]
