"""The frames that a move can be relative to."""

from enum import Enum


class Space(Enum):
    """Whose axes `translate` and `rotate` use: the world's or the node's own."""

    WORLD = 0
    SELF = 1

    World = WORLD
    Self = SELF
