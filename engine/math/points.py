"""One transform over many points: what `q * points` and its kin do with an array."""

from typing import Any

import numpy as np

from engine.internal import arrays
from engine.internal.usage import warn
from engine.math import _loops as loops
from engine.math.types import Affine, Floats


def _shaped(value: Any, what: str) -> Floats:
    array = arrays.floats(value, what)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{what} must have shape (N, 3), not {array.shape}")
    return array


def finite(value: Any, what: str) -> Floats:
    """Finite rows of three numbers, under any number of leading axes."""
    array = _shaped(value, what)
    arrays.check_finite(array.reshape(-1, 3), what)
    return array


def as_points(m: Affine, value: Any, what: str) -> Floats:
    """Each row through the matrix, as a new array of the same shape."""
    array = np.require(_shaped(value, what), requirements=("C", "A"))
    result = np.empty(array.shape)
    if not loops.apply_affine(result.ravel().data, array.ravel().data, m):
        finite(array, what)
        if not np.isfinite(result).all():
            warn(f"{what} are not all finite once transformed: the numbers are too large, or the matrix is not finite")
    return result


def as_vectors(m: Affine, value: Any, what: str) -> Floats:
    """`as_points` without the translation."""
    return as_points((m[0], m[1], m[2], (0.0, 0.0, 0.0)), value, what)


def projected(m: Affine, last_row: tuple[float, ...], value: Any) -> Floats:
    """`as_points` for a whole 4x4 matrix, divided by w."""
    array = _shaped(value, "the points")
    result = as_points(m, array, "the points")
    if last_row != (0, 0, 0, 1):
        w = array @ last_row[:3] + last_row[3]
        if not w.all():
            raise ValueError(f"the points: row {np.flatnonzero(w == 0)[0]} projects to infinity: its w is 0")
        result /= w[..., None]
    return result
