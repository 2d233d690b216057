"""The best rigid fit of one set of points to another, by Kabsch's method."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.internal import arrays
from engine.math.types import Floats


class Pairs(NamedTuple):
    sources: Floats
    targets: Floats
    weights: Floats  # which add up to 1


def read_pairs(sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None) -> Pairs:
    start, end = (
        arrays.rows(np.atleast_2d(arrays.floats(each, what)) if np.size(each) else each, what, 3)
        for each, what in ((sources, "sources"), (targets, "targets"))
    )
    if len(start) != len(end):
        raise ValueError(f"there are {len(start)} sources but {len(end)} targets")
    if len(start) == 0:
        raise ValueError("a fit needs at least one source and target")
    shares = np.ones(len(start)) if weights is None else arrays.rows(weights, "weights")
    if len(shares) != len(start):
        raise ValueError(f"there are {len(start)} sources but {len(shares)} weights")
    if shares.min() < 0 or shares.max() == 0:
        raise ValueError("weights must not be negative, nor all zero")
    shares = shares / shares.max()
    return Pairs(start[shares > 0], end[shares > 0], shares[shares > 0] / shares.sum())


def centred(pairs: Pairs) -> tuple[Pairs, Floats, Floats]:
    """The points measured from their weighted means, and those two means."""
    sides = []
    for points in pairs[:2]:
        offsets = points - points[0]  # first, so that points which coincide come out as exact zeros
        middle = pairs.weights @ offsets
        sides.append((offsets - middle, points[0] + middle))
    return Pairs(sides[0][0], sides[1][0], pairs.weights), sides[0][1], sides[1][1]


def best_turn(pairs: Pairs) -> Floats | tuple[Floats, Floats]:
    """A rotation matrix or, where only one direction is settled, that direction before and after."""
    sources, targets = (each / (np.abs(each).max() or 1) for each in pairs[:2])
    left, sizes, right = np.linalg.svd((targets * pairs.weights[:, None]).T @ sources)
    if sizes[0] <= 1e-14 * np.sqrt(np.prod([pairs.weights @ (each**2).sum(axis=1) for each in (sources, targets)])):
        return np.identity(3)
    if sizes[1] <= 1e-12 * sizes[0]:
        return right[0], left[:, 0]
    left[:, 2] *= np.sign(np.linalg.det(left @ right))  # the weakest direction gives way, so that it is no reflection
    turn: Floats = left @ right
    return turn
