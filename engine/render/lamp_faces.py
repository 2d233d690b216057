"""What a lamp's shadow maps look at, and where they lie in the atlas. Nothing here needs OpenGL."""

import math
from typing import NamedTuple

import numpy as np

from engine.math import Matrix4x4, Quaternion, Vector3
from engine.math.types import Floats
from engine.render.lamps import Lamp
from engine.world import SpotLight

TILE = 512
_FILLED = 0.98  # of a tile, which leaves a rim for the filter; shaders/lights.glsl has it too
_WIDEST_CONE = 120  # past this a cube is sharper
_AXES = (Vector3.right, Vector3.up, Vector3.forward)


class Face(NamedTuple):
    matrix: Floats
    column: int
    row: int
    tiles: int  # across


def faces_of(lamp: Lamp) -> tuple[list[Face], Floats]:
    """And the lamp's rows of `shadow_views`, less its strength and its place."""
    far = min(lamp.range, 1e30)
    near = max(min(0.05, far / 100), far * 1e-5)
    is_cone = isinstance(lamp, SpotLight) and lamp.spot_angle <= _WIDEST_CONE
    spread = (math.tan(math.radians(lamp.spot_angle / 2)) if isinstance(lamp, SpotLight) and is_cone else 1) / _FILLED
    lens = Matrix4x4.perspective(math.degrees(2 * math.atan(spread)), 1, near, far)

    def seen(rotation: Quaternion) -> Floats:
        return np.asarray(lens * Matrix4x4.trs(lamp.position, rotation, (1, 1, -1)).inverse)

    texel = 2 * spread / (TILE * (1 + is_cone))
    rows = np.array([(*lamp.right / spread, near), (*lamp.up / spread, 0), (0, 0, is_cone, texel)])
    if is_cone:
        return [Face(seen(lamp.rotation), 0, 0, 2)], rows
    turns = [
        (Quaternion.look_rotation(_AXES[i] * (1 - 2 * back), _AXES[i - 1]), i, back)
        for i in range(3)
        for back in (0, 1)
    ]
    return [Face(seen(turn), axis, back, 1) for turn, axis, back in turns], rows


def corner_of(quarter: int) -> tuple[int, int]:
    """The column and row of the first tile in a quarter of the atlas."""
    return 3 * (quarter % 2), 2 * (quarter // 2)
