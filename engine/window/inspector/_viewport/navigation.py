"""Walkable surfaces, and the paths that agents are on."""

from collections.abc import Iterator

import numpy as np

from engine.graphics.debug_draw import Stroke
from engine.navigation.outlines import outlines, routes
from engine.resources import Color
from engine.world import Scene

_RIM, _SEAM, _ROUTE = Color(0.2, 0.7, 1), Color(0.2, 0.7, 1, 0.2), Color(1, 0.4, 0.8)
_LIFT = np.array([0, 0.02, 0])  # clear of the ground


def navigation_strokes(scene: Scene) -> Iterator[Stroke]:
    for rims, seams in outlines(scene):
        yield from (Stroke(line + _LIFT, _SEAM, 1, False, 0) for line in seams)
        yield from (Stroke(line + _LIFT, _RIM, 2, False, 0) for line in rims)
    yield from (Stroke(line + _LIFT, _ROUTE, 2, False, 0) for line in routes(scene))
