"""Turns what users pass into NumPy arrays, or raises."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]


def floats(value: Any, what: str) -> Floats:
    """Numbers as doubles, with no copy if they are that already."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{what}: {_uneven_row(value)}") from None
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{what} must hold numbers, not {type(value).__name__} of {array.dtype}")
    return array.astype(np.float64, copy=False)


def _uneven_row(rows: Any) -> str:
    lengths = [len(row) if hasattr(row, "__len__") else None for row in rows]
    for index, length in enumerate(lengths):
        if length != lengths[0]:
            return f"row {index} differs in length from row 0"
    return "the rows differ in shape"


def check_finite(array: Floats, what: str) -> None:
    """Raises, naming the first row that holds NaN or infinity."""
    if not np.isfinite(array).all():
        if array.ndim == 0:
            raise ValueError(f"{what} must be finite, not {array}")
        row = int(np.argwhere(~np.isfinite(array))[0][0])
        raise ValueError(f"{what}: row {row} is not finite: {array[row].tolist()}")


def shaped(value: Any, what: str, *row_shape: int) -> Floats:
    """Any number of rows, each of this shape."""
    array = floats(value, what)
    if array.shape == (0,):
        return array.reshape(0, *row_shape)
    if array.ndim == 0 or array.shape[1:] != row_shape:
        raise ValueError(f"{what} must have shape {('N', *row_shape)}, not {array.shape}".replace("'", ""))
    return array


def rows(value: Any, what: str, *row_shape: int) -> Floats:
    """`shaped`, and finite."""
    array = shaped(value, what, *row_shape)
    check_finite(array, what)
    return array


def square(value: Any, what: str, *sizes: int) -> Floats:
    """A finite square matrix of one of these sizes."""
    array = floats(value, what)
    if array.shape not in [(size, size) for size in sizes]:
        wanted = " or ".join(f"{size}x{size}" for size in sizes)
        raise ValueError(f"{what} must be {wanted}, not of shape {array.shape}")
    check_finite(array, what)
    return array


def key_times(value: Any) -> Floats:
    """One or more times, each later than the last."""
    times = rows(value, "times")
    if len(times) == 0:
        raise ValueError("at least one key is needed")
    out_of_order = np.flatnonzero(np.diff(times) <= 0)
    if len(out_of_order):
        key = int(out_of_order[0]) + 1
        raise ValueError(
            f"key times must be sorted and strictly increasing, but key {key} at {times[key]} "
            f"follows one at {times[key - 1]}"
        )
    return times


def frozen(array: Any, dtype: Any = np.float64) -> Any:
    """A contiguous copy that cannot be written to."""
    copy = np.array(array, dtype=dtype, order="C")
    copy.flags.writeable = False
    return copy
