"""Choosing the part of the world that the shadow map covers."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from engine.math import Matrix4x4
from engine.math.types import Floats
from engine.world import Camera, DirectionalLight
from engine.world.camera import focus_distance, half_view

MAP_SIZE = 2048


class ShadowView(NamedTuple):
    matrix: Floats  # world to the map's clip space
    texel: float  # in world units
    distance: float  # from the camera, where shadows have faded out
    fade: float  # over how much of that they fade


def _range(camera: Camera, light: DirectionalLight, casters: Floats) -> tuple[float, float]:
    """The depths between which shadows fall. By default they follow what is in view, however far back the camera is."""
    if light.shadow_distance is not None:
        return camera.near, min(camera.far, light.shadow_distance)
    across, up, depths = camera.rotation.to_matrix().T @ (casters[:, :3] - np.asarray(camera.position)).T
    wide, high = half_view(camera, 1)
    spread, radii = 1 if camera.orthographic else depths, casters[:, 3]
    seen = (abs(across) <= wide * spread + radii) & (abs(up) <= high * spread + radii) & (depths + radii > camera.near)
    nearest = float((depths[seen] if seen.any() else abs(depths)).min())
    if camera.orthographic:
        depth = max(60.0, 8 * high)
        return max(camera.near, nearest - depth), min(
            camera.far, max(nearest + depth, 3 * (focus_distance(camera) or 0))
        )
    return camera.near, min(camera.far, max(60.0, 3 * (focus_distance(camera) or 0), 3 * nearest))


def fit_shadow(camera: Camera, light: DirectionalLight, casters: Floats) -> ShadowView | None:
    """A square, seen from the light, around what is both near the camera and behind a caster's sphere."""
    if len(casters) == 0:
        return None
    begin, distance = _range(camera, light, casters)
    axes = light.rotation.to_matrix()
    width, height = camera.pixel_size
    corners = itertools.product((0, width), (0, height), (begin, distance))
    seen = np.array([tuple(camera.screen_to_world_point(corner)) for corner in corners]) @ axes
    centres, radii = axes.T @ casters[:, :3].T, casters[:, 3]
    cast_low, cast_high = (centres - radii).min(axis=1), (centres + radii).max(axis=1)
    low, high = np.maximum(cast_low, seen.min(axis=0))[:2], np.minimum(cast_high, seen.max(axis=0))[:2]
    near, far = cast_low[2], min(cast_high[2], seen[:, 2].max())
    if (high <= low).any() or far <= near:
        return None

    # The size changes in steps and the centre by whole texels, so that shadows' edges do not crawl.
    size = 1.25 ** math.ceil(math.log(1.02 * (high - low).max(), 1.25))
    texel = size / MAP_SIZE
    x, y = np.round((low + high) / 2 / texel) * texel
    margin = 0.02 * (far - near)
    box = Matrix4x4.ortho(x - size / 2, x + size / 2, y - size / 2, y + size / 2, near - margin, far + margin)
    view = Matrix4x4.trs((0, 0, 0), light.rotation, (1, 1, -1)).inverse
    return ShadowView(np.asarray(box * view), texel, distance, 0.15 * (distance - begin))
