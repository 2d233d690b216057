"""KHR_lights_punctual. Its lights fade with distance squared and ours to nothing at a range, so they match roughly."""

import math
from typing import Any

import msgspec

from engine.formats.gltf import _schema as schema
from engine.formats.gltf._additions.read_settings import SettingsReader
from engine.formats.gltf._additions.write_settings import SettingsWriter, warn_of_subclass
from engine.formats.gltf._conventions import LIGHTS
from engine.formats.gltf._source import Source
from engine.formats.gltf.errors import GltfError
from engine.internal.setting_info import declared_settings
from engine.internal.usage import warn
from engine.math import Mathf
from engine.resources.color import linear, to_srgb
from engine.world import DirectionalLight, Light, PointLight, SceneNode, SpotLight

_KINDS: dict[str, type[Light]] = {"directional": DirectionalLight, "point": PointLight, "spot": SpotLight}
_LUMENS_PER_WATT = 683
_BRIGHTEST = 4
_MATCH = 16  # at half its range, our bulb gives what one of intensity * range ** 2 / 16 candelas does


class KeptLight(SceneNode):
    """Stands where a file's light is. It does not shine, and is saved as the file had it."""

    _described: schema.Light
    _exact: Any


def _keep(described: schema.Light, name: str, exact: Any, options: dict[str, Any]) -> KeptLight:
    """Only what glTF forbids is changed."""
    cone, reach = described.spot or schema.Cone(), described.range
    outer = Mathf.clamp(cone.outer_cone_angle, 1e-3, math.pi / 2)
    inner = cone.inner_cone_angle if cone.inner_cone_angle < outer else 0.999 * outer
    kept = KeptLight(name, **options)
    kept._exact = exact
    kept._described = msgspec.structs.replace(
        described,
        color=tuple(map(Mathf.clamp01, described.color)),
        intensity=max(described.intensity, 0),
        range=reach if reach is not None and reach > 0 and described.type != "directional" else None,
        spot=schema.Cone(max(inner, 0), outer) if described.type == "spot" else None,
    )
    return kept


def describe(light: Light | KeptLight, writer: SettingsWriter) -> tuple[schema.Light, Any] | None:
    """The light for other programs, and its exact settings for us."""
    if isinstance(light, KeptLight):
        return msgspec.structs.replace(light._described), light._exact
    kind: Any = next((name for name, cls in _KINDS.items() if isinstance(light, cls)), None)
    if kind is None:
        warn(f"the {type(light).__name__} {light.name!r} is saved as a plain node, since glTF has no such light")
        return None
    described = schema.Light(kind, light.name or None, linear(light.color)[:3], light.intensity)
    if isinstance(light, PointLight | SpotLight):
        described.range = light.range
        described.intensity = min(light.intensity * light.range * light.range / _MATCH, 1e38)
    if isinstance(light, SpotLight):
        outer = math.radians(light.spot_angle / 2)
        described.spot = schema.Cone(outer * min(1 - light.softness, 0.999), outer)
    described.intensity *= light.enabled
    owner, exact = f"the light {light.name!r}", dict[str, Any]()
    warn_of_subclass(light, _KINDS[kind], owner)
    for setting in declared_settings(_KINDS[kind]).values():
        exact |= writer.optional_entry(light, setting, owner)
    return described, exact


class LightReader:
    """Unless they are to `shine`, lights are only kept for saving, and one that is wrong does not stop the load."""

    def __init__(self, source: Source, shine: bool, reader: SettingsReader) -> None:
        self._reader = reader
        self._source, self._shine, found = source, shine, source.document.extensions
        self._lights: list[schema.Light] = []
        try:
            listed = found.get(LIGHTS, {}) if isinstance(found, dict) else {}
            self._lights = msgspec.convert(listed, schema.Lights, strict=False).lights
        except msgspec.ValidationError as error:
            self._refuse(f"its lights are wrong: {error}")
        # Files come in two scales: a sun of about 1, or of hundreds of lux, as Blender makes of one watt.
        is_physical = any(each.intensity > (50 if each.type == "directional" else 200) for each in self._lights)
        self._unit = _LUMENS_PER_WATT if is_physical else 1

    def _refuse(self, fault: str) -> None:
        if self._shine:
            raise GltfError(fault) from None
        self._source.mended["lights that cannot be read are left out"] = None

    def described(self, node: schema.Node) -> schema.Light | None:
        if node.extensions is None or node.extensions.light is None:
            return None
        try:
            index = msgspec.convert(node.extensions.light, schema.LightUse, strict=False).light
            return schema.item(self._lights, index, "light")
        except (msgspec.ValidationError, GltfError) as error:
            self._refuse(f"the light of the node {node.name or ''!r} is wrong: {error}")
            return None

    def make(self, described: schema.Light, name: str, exact: Any, options: dict[str, Any]) -> SceneNode:
        if not self._shine:
            return _keep(described, name, exact, options)
        light = _KINDS[described.type](name, **options)
        self._reader.fill(light, exact if isinstance(exact, dict) else self._settings(described), f"the light {name!r}")
        return light

    def _settings(self, light: schema.Light) -> dict[str, Any]:
        strength, cone = max(light.intensity, 0) / self._unit, light.spot or schema.Cone()
        settings: dict[str, Any] = {"color": [to_srgb(Mathf.clamp01(level)) for level in light.color]}
        if light.type == "directional":
            return settings | {"intensity": strength}
        reach = light.range if light.range is not None and light.range > 0 else math.sqrt(_MATCH * strength / 2) or 10
        outer = Mathf.clamp(cone.outer_cone_angle, 1e-3, math.pi / 2 - 1e-3)
        settings |= {
            "range": reach,
            "intensity": Mathf.clamp(_MATCH * strength / reach / reach, min(strength, 1), _BRIGHTEST),
        }
        if light.type == "point":
            return settings
        softness = Mathf.clamp01(1 - cone.inner_cone_angle / outer)
        return settings | {"spot_angle": math.degrees(2 * outer), "softness": softness}
