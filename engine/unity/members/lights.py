"""Unity's `Light`, which is one class where we have three."""

from engine.internal.advice import refuse
from engine.unity.members._properties import read_write
from engine.unity.modes import LightType
from engine.world import DirectionalLight, Light, SpotLight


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
