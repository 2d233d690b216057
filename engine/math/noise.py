"""Perlin noise."""

import math
from functools import cache
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from engine.internal.arrays import Floats, check_finite, floats
from engine.internal.checks import finite

_PERIOD = 256


@cache
def _tables() -> tuple[list[int], list[float], list[float]]:
    """A shuffle of the lattice, and a slope for each entry. Changing them would change users' worlds."""
    order, state = list(range(_PERIOD)), 1
    for last in range(_PERIOD - 1, 0, -1):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        other = (state >> 33) % (last + 1)
        order[last], order[other] = order[other], order[last]
    # None lies along an axis, or a row at a whole y would have flat stretches. Rounded, so all platforms agree.
    angles = [(entry % 16 + 0.5) * math.tau / 16 for entry in order] * 2
    return order * 2, [round(math.cos(each), 9) for each in angles], [round(math.sin(each), 9) for each in angles]


@cache
def _array_tables() -> tuple[Any, ...]:
    return tuple(np.array(table) for table in _tables())


def _in_cell(column: Any, row: Any, x: Any, y: Any, tables: tuple[Any, ...]) -> Any:
    """Written once for numbers and arrays, so that they agree to the last bit."""
    order, slope_x, slope_y = tables
    left, right = order[column] + row, order[column + 1] + row
    a = slope_x[left] * x + slope_y[left] * y
    b = slope_x[right] * (x - 1) + slope_y[right] * y
    c = slope_x[left + 1] * x + slope_y[left + 1] * (y - 1)
    d = slope_x[right + 1] * (x - 1) + slope_y[right + 1] * (y - 1)
    across, up = (t * t * t * (t * (t * 6 - 15) + 10) for t in (x, y))
    low, high = a + (b - a) * across, c + (d - c) * across
    return 0.5 + (low + (high - low) * up) * math.sqrt(0.5)  # unit slopes reach at most the root of a half


@overload
def perlin_noise(x: float, y: float = 0.0) -> float: ...
@overload
def perlin_noise(x: ArrayLike, y: ArrayLike = 0.0) -> Floats: ...
def perlin_noise(x: Any, y: Any = 0.0) -> Any:
    """Smooth noise from 0 to 1, with hills about 1 apart. Arrays are broadcast together, and give an array.

    It is 0.5 wherever both are whole numbers, and repeats every 256. The pattern is not Unity's.
    """
    if isinstance(x, float | int) and isinstance(y, float | int):
        column, row = math.floor(finite(x, "x")), math.floor(finite(y, "y"))
        return float(_in_cell(column % _PERIOD, row % _PERIOD, x - column, y - row, _tables()))
    xs, ys = floats(x, "x"), floats(y, "y")
    check_finite(xs, "x")
    check_finite(ys, "y")
    try:
        np.broadcast_shapes(xs.shape, ys.shape)
    except ValueError:
        raise ValueError(f"x and y must have shapes that broadcast, not {xs.shape} and {ys.shape}") from None
    columns, rows = np.floor(xs), np.floor(ys)
    cell = (columns % _PERIOD).astype(np.intp), (rows % _PERIOD).astype(np.intp)
    noise = _in_cell(*cell, xs - columns, ys - rows, _array_tables())
    return noise if noise.ndim else float(noise)
