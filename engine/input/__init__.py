"""Keys, mouse and gamepad, as a scene sees them."""

from engine.input.gamepad import Gamepad
from engine.input.input import Input
from engine.input.key_code import KeyCode

__all__ = ["Gamepad", "Input", "KeyCode"]
