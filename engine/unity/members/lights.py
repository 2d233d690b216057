"""Unity's `Light`, which is one class where we have three."""

from engine.internal.advice import refuse
from engine.internal.checks import clamped
from engine.internal.unity_seam import LIGHT_SLOTS
from engine.unity.members._properties import read_write
from engine.unity.modes import LightType
from engine.world import DirectionalLight, Light, SpotLight

_RANGE, _SPOT_ANGLE = LIGHT_SLOTS


def _type(self: Light) -> LightType:
    """Which class of light it is. That cannot be changed."""
    if "type" in getattr(self, "__dict__", ()):
        return vars(self)["type"]  # type: ignore[no-any-return]
    if isinstance(self, DirectionalLight):
        return LightType.Directional
    return LightType.Spot if isinstance(self, SpotLight) else LightType.Point


def _set_type(self: Light, value: LightType) -> None:
    if hasattr(self, "__dict__") and not isinstance(value, LightType):  # a subclass's own attribute
        vars(self)["type"] = value
    elif value is not _type(self):
        refuse("changing Light.type", f"use AddComponent({LightType(value).name}Light)")


type: "read_write[LightType, LightType]" = read_write(_type, _set_type)


def _spot_angle(self: Light) -> float:
    """Any light keeps one, and only a spot light shows it."""
    return self.spot_angle if isinstance(self, SpotLight) else getattr(self, _SPOT_ANGLE, 30.0)


def _set_spot_angle(self: Light, value: float) -> None:
    setattr(self, "spot_angle" if isinstance(self, SpotLight) else _SPOT_ANGLE, clamped(1, 179)(value, "spotAngle"))


spotAngle: "read_write[float, float]" = read_write(_spot_angle, _set_spot_angle)


def _check_ported(light: DirectionalLight) -> None:
    """`range` is our spelling too, and in ours a range that does nothing is a mistake."""
    if not light.clamp_settings:
        raise AttributeError("a DirectionalLight has no range; a PointLight and a SpotLight do")


def _range(self: DirectionalLight) -> float:
    """It has no effect, and is there only with `clamp_settings`."""
    if "range" in getattr(self, "__dict__", ()):
        return vars(self)["range"]  # type: ignore[no-any-return]
    _check_ported(self)
    return getattr(self, _RANGE, 10.0)


def _set_range(self: DirectionalLight, value: float) -> None:
    if hasattr(self, "__dict__"):  # a subclass's own attribute
        vars(self)["range"] = value
    else:
        _check_ported(self)
        setattr(self, _RANGE, clamped(0)(value, "range"))


unused_range: "read_write[float, float]" = read_write(_range, _set_range)
