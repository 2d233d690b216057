"""Tangents for a cubic curve that stays between each pair of its keys.

A key's slope is a weighted harmonic mean of the slopes on its two sides, or 0 where they disagree, as in Fritsch and
Butland's method. The ends count as one key, with the last span before it and the first after, so they share a slope.
"""

import numpy as np

from engine.math import batch
from engine.math.types import Floats


def _at_keys(times: Floats, changes: Floats) -> Floats:
    """From each span's change, a slope for each key."""
    if not len(changes):
        return np.zeros((1, changes.shape[1]))
    spans = np.diff(times)[:, None]
    slopes = changes / spans
    (left, right), (earlier, later) = (
        (np.vstack([each[-1:], each]), np.vstack([each, each[:1]])) for each in (slopes, spans)
    )
    share, agree = (earlier + 2 * later) / (3 * (earlier + later)), np.sign(left) * np.sign(right) > 0
    with np.errstate(all="ignore"):
        return np.where(agree, 1 / (share / left + (1 - share) / right), 0.0)


def tangents(times: Floats, keys: Floats) -> Floats:
    return _at_keys(times, np.diff(keys, axis=0))


def turning_tangents(times: Floats, rotations: Floats) -> Floats:
    """The same for angular velocity, since a steady turn is not steady in a quaternion's four numbers."""
    turns = batch.to_rotation_vector(batch.multiply(rotations[1:], rotations[:-1] * (-1, -1, -1, 1)))
    spin, axis, w = _at_keys(times, turns), rotations[:, :3], rotations[:, 3:]
    return np.hstack([w * spin + np.cross(spin, axis), -(spin * axis).sum(axis=1, keepdims=True)]) / 2
