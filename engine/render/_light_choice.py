"""Which of a scene's lights shine, when there are more than the shader takes."""

import math
from typing import TypeVar

import numpy as np

from engine.math import Vector3
from engine.math.frustum import planes_of
from engine.world import Camera, DirectionalLight, Light, PointLight, Scene, SpotLight

MAX_SUNS, MAX_BULBS, MAX_SPOTS = 4, 8, 8
Lamp = TypeVar("Lamp", PointLight, SpotLight)


def _is_dark(light: Light) -> bool:
    return light.intensity == 0 or not any(light.color[:3])


def _reach(lamp: PointLight | SpotLight) -> tuple[float, ...]:
    """The centre and radius of a sphere around all that it can light."""
    if isinstance(lamp, SpotLight) and lamp.spot_angle < 120:
        radius = lamp.range / (2 * math.cos(math.radians(lamp.spot_angle / 2)))
        return (*(lamp.position + lamp.forward * radius), radius)
    return (*lamp.position, lamp.range)


def _chosen(lamps: list[Lamp], most: int, camera: Camera) -> list[Lamp]:
    """The nearest of those whose light reaches into the view."""
    if len(lamps) > most:
        planes = planes_of(np.asarray(camera.projection_matrix * camera.world_to_camera_matrix))
        spheres = np.array([_reach(lamp) for lamp in lamps])
        in_view = (spheres[:, :3] @ planes[:, :3].T + planes[:, 3] >= -spheres[:, 3:]).all(axis=1)
        lamps = [lamp for lamp, seen in zip(lamps, in_view, strict=True) if seen and not _is_dark(lamp)]
    eye = camera.position
    return sorted(lamps, key=lambda lamp: Vector3.distance(lamp.position, eye) - lamp.range)[:most]


def shining(scene: Scene) -> tuple[list[DirectionalLight], list[PointLight], list[SpotLight]]:
    """The lights in use. The sun that casts shadows, if any, is first."""
    lights, camera = scene.lights, scene.camera
    suns = [each for each in lights if isinstance(each, DirectionalLight)]
    suns = [sun for sun in suns if len(suns) <= MAX_SUNS or not _is_dark(sun)]
    return (
        sorted(suns, key=lambda sun: not sun.shadows)[:MAX_SUNS],
        _chosen([each for each in lights if isinstance(each, PointLight)], MAX_BULBS, camera),
        _chosen([each for each in lights if isinstance(each, SpotLight)], MAX_SPOTS, camera),
    )
