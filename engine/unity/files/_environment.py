"""What a scene has beside its nodes: the view, the sky, ambient light and fog."""

import numpy as np

from engine.graphics import Fog
from engine.unity.files._assets import skies
from engine.unity.files._assets.library import Library
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Fields
from engine.unity.files._saved.hierarchy import Item
from engine.unity.files._saved.things import Thing
from engine.world import Scene
from engine.world.camera import is_automatic

_SKYBOX, _SOLID_COLOR = 1, 2
_FROM_SKY, _GRADIENT = 0, 1


def main_camera(library: Library, items: list[Item]) -> Thing | None:
    """Unity draws every camera, the deepest last. What is seen is the last that clears and fills the screen."""

    def rank(thing: Thing) -> tuple[bool, float, bool]:
        saved, view = thing.fields, thing.fields["m_NormalizedViewPortRect"]
        covers = saved.whole("m_ClearFlags", 1) in (_SKYBOX, _SOLID_COLOR) and saved.whole("m_TargetDisplay") == 0
        covers = covers and min(view.number("width", 1), view.number("height", 1)) >= 1
        return covers, saved.number("m_Depth") if covers else 0, thing.made.tag == "MainCamera"

    cameras = [thing for item in items if (thing := item.first(ids.CAMERA)) and thing.made is not None]
    drawing = [
        each for each in cameras if each.made.active_in_hierarchy and each.made.enabled and is_automatic(each.made)
    ]
    main, whole = max(drawing, key=rank, default=None), [each for each in drawing if each.made.rect is None]
    if main is not None and len(whole) > 1:
        library.notes.add(notes.ROUGH, f"of {len(whole)} active cameras that fill the screen, one is drawn")
        for each in whole:  # or what only an overlay's camera sees, such as a held weapon, would be lost
            main.made.culling_mask |= each.made.culling_mask
    return main


def furnish(library: Library, scene: Scene, settings: Thing | None, camera: Thing | None) -> None:
    saved, view = (Fields() if each is None else each.fields for each in (settings, camera))
    has_sky = settings is None or bool(saved.reference("m_SkyboxMaterial"))
    if camera is not None and not (has_sky and view.whole("m_ClearFlags", _SKYBOX) == _SKYBOX):
        scene.background = view.color("m_BackGroundColor", (0.19, 0.3, 0.47, 1))[:3]
    elif settings is not None:
        scene.background = skies.sky(library, settings)
    if settings is None:
        return
    mode = saved.whole("m_AmbientMode")
    if mode == _FROM_SKY and has_sky:  # ours starts as the light of a clear sky
        scene.ambient = np.clip(np.multiply(scene.ambient[:3], saved.number("m_AmbientIntensity", 1)), 0, 1)
    else:
        keys = ["m_AmbientEquatorColor", "m_AmbientGroundColor"] if mode == _GRADIENT else []
        keys.append(saved.first_of("m_AmbientSkyColor", "m_AmbientLight"))
        scene.ambient = np.mean([saved.color(key, (0.2, 0.2, 0.2, 1))[:3] for key in keys], axis=0)
    if saved.flag("m_Fog"):
        scene.fog = _fog(saved)


def _fog(saved: Fields) -> Fog | None:
    """Ours is linear, so the exponential kinds get the line that keeps nearest to their curves."""
    mode, density, color = (
        saved.whole("m_FogMode", 3),
        saved.number("m_FogDensity", 0.01),
        saved.color("m_FogColor")[:3],
    )
    if mode == 1:
        start = max(saved.number("m_LinearFogStart"), 0)
        return Fog(start, max(saved.number("m_LinearFogEnd", 300), start + 1e-3), color)
    start, end = (0, 1.8) if mode == 2 else (0.15, 1.55)
    return Fog(start / density, end / density, color) if density > 1e-9 else None
