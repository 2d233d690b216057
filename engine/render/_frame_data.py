"""Packs the uniforms that frame.glsl declares, in its order."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.graphics import Sky
from engine.math.types import Floats
from engine.render._light_choice import MAX_BULBS, MAX_SUNS
from engine.render._shadow_fit import ShadowView
from engine.resources.color import linear
from engine.world import DirectionalLight, Light, PointLight, Scene, SpotLight
from engine.world.camera import half_view

_UNUSED = (0.0, 0.0, 0.0, 0.0)


def _radiance(light: Light) -> tuple[float, ...]:
    return tuple(channel * light.intensity for channel in linear(light.color))


def pack(
    scene: Scene,
    view_projection: Floats,
    shadow: ShadowView | None,
    suns: list[DirectionalLight],
    bulbs: list[PointLight],
    spots: list[SpotLight],
) -> NDArray[np.float32]:
    camera, background, fog = scene.camera, scene.background, scene.fog
    sky = [background.top, background.horizon, background.ground] if isinstance(background, Sky) else [background] * 3
    haze = fog.color if fog is not None and fog.color is not None else sky[1]
    if fog is not None:  # the far ground is lost in the fog, and the sky must meet it with no edge
        sky[1:] = haze, haze
    across, high = (0.6 * camera.aspect, 0.6) if camera.orthographic else half_view(camera, 1)
    rows = [
        *view_projection.T.tolist(),
        *(np.identity(4) if shadow is None else shadow.matrix.T).tolist(),
        (*camera.position, 0 if shadow is None else shadow.fade),
        (*camera.right * across, 0),
        (*camera.up * high, 0),
        (*camera.forward, 0),
        (*scene.screen_size, *((0, 0) if shadow is None else (shadow.texel, shadow.distance))),
        linear(scene.ambient),
        *map(linear, sky),
        linear(haze),
        (0, 0, 0, 0) if fog is None else (fog.start, 1 / max(fog.end - fog.start, 1e-6), 0, 0),
    ]
    for sun in suns:
        rows += [(*-sun.forward, 0), _radiance(sun)]
    rows += [_UNUSED] * 2 * (MAX_SUNS - len(suns))
    for bulb in bulbs:
        rows += [(*bulb.position, bulb.range), _radiance(bulb)]
    rows += [_UNUSED] * 2 * (MAX_BULBS - len(bulbs))
    for spot in spots:
        edge, core = (math.cos(math.radians(spot.spot_angle / 2 * share)) for share in (1, 1 - spot.softness))
        rows += [
            (*spot.position, spot.range),
            (*_radiance(spot)[:3], 1 / max(core - edge, 1e-6)),
            (*spot.forward, edge),
        ]
    return np.array(rows, np.float32)
