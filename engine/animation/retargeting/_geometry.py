"""Rotations as 3x3 matrices, for any number of frames at once. Matrices can mirror, as some rigs do."""

from typing import Any

import numpy as np

from engine.math import batch
from engine.math.types import Floats

IDENTITY = np.identity(3)
RIGHT, UP, FORWARD = IDENTITY


def length(vectors: Any) -> Any:
    return np.linalg.norm(vectors, axis=-1)


def unit(vectors: Any) -> Floats:
    """Zero stays zero."""
    result: Floats = vectors / np.maximum(length(vectors), 1e-300)[..., None]
    return result


def degrees_between(a: Floats, b: Floats) -> float:
    return float(np.degrees(np.arctan2(length(np.cross(a, b)), a @ b)))


def flattened(vector: Floats, normal: Floats) -> Floats:
    result: Floats = vector - (vector @ normal) * normal
    return result


def nearest_axis(vector: Floats) -> Floats:
    axis = int(np.abs(vector).argmax())
    result: Floats = IDENTITY[axis] * (-1 if vector[axis] < 0 else 1)
    return result


def apply(matrices: Any, vectors: Any) -> Floats:
    result: Floats = (matrices @ np.asarray(vectors)[..., None])[..., 0]
    return result


def undo(rotations: Floats) -> Floats:
    return np.swapaxes(rotations, -1, -2)


def without_scale(matrices: Floats) -> Floats:
    """The nearest matrices that only turn or mirror."""
    left, _, right = np.linalg.svd(matrices)
    result: Floats = left @ right
    return result


def swing(start: Any, end: Any) -> Floats:
    """The least turn from one direction to another; none if either is zero."""
    a, b = np.broadcast_arrays(unit(start), unit(end))
    axis, cosine = np.cross(a, b), (a * b).sum(axis=-1)
    angle = np.arctan2(length(axis), cosine + 0.0)
    across = np.cross(a, IDENTITY[np.abs(a).argmin(axis=-1)])  # opposite directions have no one axis
    axis = unit(np.where(length(axis)[..., None] < 1e-9, across, axis))
    return batch.to_matrix(batch.from_rotation_vector(axis * angle[..., None]))


def mean_turn(turns: list[Floats], weights: Any) -> Floats:
    """Along a chain, where each is near the one before."""
    mean, total = batch.from_matrix(turns[0]), float(weights[0])
    for turn, weight in zip(turns[1:], weights[1:], strict=True):
        total += weight
        if weight > 0:
            mean = batch.slerp(mean, batch.from_matrix(turn), weight / total)
    return batch.to_matrix(mean)
