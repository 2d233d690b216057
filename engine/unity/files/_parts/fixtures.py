"""Cameras and lights, which are nodes here."""

import math
from typing import Any, TypeVar

from engine.resources import Color
from engine.unity.files._assets.library import Library
from engine.unity.files._parts.settings import fill
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Fields
from engine.world import Camera, DirectionalLight, Light, PointLight, SpotLight

Some = TypeVar("Some", Camera, Light)
_SPOT, _DIRECTIONAL, _POINT = 0, 1, 2
_RADIATION, _WHITE, _RGB = 1.4388e7, 6570, (630, 540, 450)  # in nanometres and kelvins


def _within(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)


def _filled(made: Some, saved: Fields, given: dict[str, Any]) -> Some:
    try:
        return fill(made, saved, **given)
    except ValueError:
        made.destroy()  # it is on its parent already, and a plain node is to take its place
        raise


def camera(library: Library, saved: Fields, name: str, options: dict[str, Any]) -> Camera:
    flat = saved.flag("orthographic")
    near = saved.number("near clip plane", 0.3)
    near = near if flat else max(near, 1e-4)
    lens: dict[str, Any] = {
        "field_of_view": _within(saved.number("field of view", 60), 1e-5, 179),
        "orthographic": flat,
        "orthographic_size": abs(saved.number("orthographic size", 5)) or 1e-5,
        "near": near,
        "far": max(saved.number("far clip plane", 1000), max(near, 0) + 0.01),
    }
    return _filled(Camera(name, automatic=not saved.reference("m_TargetTexture"), **lens, **options), saved, lens)


def _light_color(saved: Fields) -> Color:
    """With a temperature, the saved colour is a filter over a glowing body's."""
    color = saved.color("m_Color")
    if not saved.flag("m_UseColorTemperature"):
        return color
    kelvins = _within(saved.number("m_ColorTemperature", 6570), 1000, 20000)
    # Planck's law at the wavelengths of red, green and blue, against the temperature that looks white.
    glow = [math.expm1(_RADIATION / (length * _WHITE)) / math.expm1(_RADIATION / (length * kelvins)) for length in _RGB]
    return Color(*(channel * (share / max(glow)) ** (1 / 2.2) for channel, share in zip(color, glow, strict=False)))


def light(library: Library, saved: Fields, name: str, options: dict[str, Any]) -> Light:
    kind, reach = saved.whole("m_Type", _POINT), max(saved.number("m_Range", 10), 1e-4)
    given: dict[str, Any] = {"color": _light_color(saved), "intensity": max(saved.number("m_Intensity", 1), 0)}
    if kind == _DIRECTIONAL:
        if given["intensity"] > 100:  # in lux, for a camera that adjusts its exposure
            given["intensity"] = 1.0
            library.notes.add(notes.ROUGH, f"the light {name!r}, whose intensity is in physical units")
        given["shadows"] = saved["m_Shadows"].whole("m_Type", 1) != 0
        return _filled(DirectionalLight(name, **options), saved, given)
    given["range"] = reach
    if kind == _SPOT:
        given["spot_angle"] = _within(saved.number("m_SpotAngle", 30), 1, 179)
        return _filled(SpotLight(name, **options), saved, given)
    if kind != _POINT:
        library.notes.add(notes.ROUGH, f"the area light {name!r}, as a point light")
    return _filled(PointLight(name, **options), saved, given)
