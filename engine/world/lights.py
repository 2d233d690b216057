"""The nodes that light a scene."""

from enum import Enum
from typing import TYPE_CHECKING, Any, Unpack

from engine.internal.checks import Checked, finite, flag, not_negative, optional, positive, unit_interval
from engine.internal.unsupported import refuse
from engine.resources.color import ColorLike, read_color
from engine.scene import NodeOptions
from engine.scene.ported.clamping import ClampedAlias, ClampedOncePorted
from engine.world._fixtures import Fixture


class LightType(Enum):
    """Unity's names for the three classes of light."""

    Spot = 0
    Directional = 1
    Point = 2


class Light(Fixture):
    """What every kind of light has: a `color` and an `intensity`."""

    __slots__ = ("_color", "_intensity", "_ported")

    color = Checked(read_color)  # type: ignore[override]
    intensity = ClampedOncePorted(not_negative, "intensity", 0)

    if TYPE_CHECKING:  # Unity has one class, so its scripts look for these on any light
        range = ClampedOncePorted(positive, "range", 1e-6)
        spotAngle = ClampedAlias("spot_angle", 1, 179)

    @classmethod
    def _unity_default(cls, node: Any) -> Any:
        return PointLight() if cls is Light else super()._unity_default(node)

    def _handed_over(self) -> None:
        self._ported = True

    @property
    def type(self) -> LightType:
        """Which class of light it is. That cannot be changed."""
        if "type" in getattr(self, "__dict__", ()):
            return vars(self)["type"]  # type: ignore[no-any-return]
        if isinstance(self, DirectionalLight):
            return LightType.Directional
        return LightType.Spot if isinstance(self, SpotLight) else LightType.Point

    @type.setter
    def type(self, value: LightType) -> None:
        if hasattr(self, "__dict__") and not isinstance(value, LightType):  # a subclass's own attribute
            vars(self)["type"] = value
        elif value is not self.type:
            refuse("changing Light.type", f"use AddComponent({LightType(value).name}Light)")


class DirectionalLight(Light):
    """Sunlight along its +Z. Four can shine at once; the first that has `shadows` casts them.

    Shadows reach `shadow_distance` from the camera; less is sharper. By default it is 60, or three times
    the distance of the camera's last `look_at`, or of the nearest thing in view, if that is more.
    """

    __slots__ = ("_shadows", "_shadow_distance")

    shadows = Checked(flag)
    shadow_distance = Checked(optional(positive))

    def __init__(
        self,
        name: str = "Directional Light",
        *,
        color: ColorLike = "white",
        intensity: float = 1.0,
        shadows: bool = True,
        shadow_distance: float | None = None,
        **options: Unpack[NodeOptions],
    ) -> None:
        self.color, self.intensity, self.shadows = color, intensity, shadows
        self.shadow_distance = shadow_distance
        super().__init__(name, **options)


class PointLight(Light):
    """A bulb whose light fades to nothing at `range`. The eight nearest the camera shine, without shadows."""

    __slots__ = ("_range",)

    range = ClampedOncePorted(positive, "range", 1e-6)

    def __init__(
        self,
        name: str = "Point Light",
        *,
        color: ColorLike = "white",
        intensity: float = 1.0,
        range: float = 10.0,
        **options: Unpack[NodeOptions],
    ) -> None:
        self.color, self.intensity, self.range = color, intensity, range
        super().__init__(name, **options)


def _cone(value: float, what: str) -> float:
    if not 0 < finite(value, what) < 180:
        raise ValueError(f"{what} must be between 0 and 180 degrees, not {value}")
    return float(value)


class SpotLight(Light):
    """A cone of light along its +Z, `spot_angle` degrees from edge to edge, that fades to nothing at `range`.

    `softness` is the share of the cone, from its edge inward, that fades. The eight nearest the camera shine,
    without shadows.
    """

    __slots__ = ("_range", "_spot_angle", "_softness")

    range = ClampedOncePorted(positive, "range", 1e-6)
    spot_angle = Checked(_cone)
    softness = Checked(unit_interval)
    spotAngle = ClampedAlias("spot_angle", 1, 179)

    def __init__(
        self,
        name: str = "Spot Light",
        *,
        color: ColorLike = "white",
        intensity: float = 1.0,
        range: float = 10.0,
        spot_angle: float = 30.0,
        softness: float = 0.3,
        **options: Unpack[NodeOptions],
    ) -> None:
        self.color, self.intensity, self.range = color, intensity, range
        self.spot_angle, self.softness = spot_angle, softness
        super().__init__(name, **options)
