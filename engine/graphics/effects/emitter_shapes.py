"""Where particles start and which way they go, from uniform random numbers."""

import math

import numpy as np

from engine.math.types import Floats

SHAPES = ("sphere", "hemisphere", "cone", "circle", "box")
DICE = 3  # how many numbers a particle takes


def scatter(shape: str, angle: float, dice: Floats) -> tuple[Floats, Floats]:
    """Points spread evenly through the shape at radius 1, and unit directions; each (3, N), as `dice` is."""
    if shape == "box":
        return 2 * dice - 1, np.zeros_like(dice) + np.array([[0.0], [1.0], [0.0]])
    around, height, depth = dice
    x, z = np.cos(math.tau * around), np.sin(math.tau * around)
    if shape == "circle":
        outward = np.array([x, 0 * x, z])
        return outward * np.sqrt(depth), outward
    # Equal steps in height cut equal areas from a sphere.
    lowest = {"sphere": -1.0, "hemisphere": 0.0, "cone": math.cos(math.radians(angle))}[shape]
    y = 1 - height * (1 - lowest)
    across = np.sqrt(1 - y * y)
    directions = np.array([x * across, y, z * across])
    if shape == "cone":
        return np.array([x, 0 * x, z]) * np.sqrt(depth), directions
    return directions * np.cbrt(depth), directions
