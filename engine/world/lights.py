"""The nodes that light a scene."""

from typing import TYPE_CHECKING, Unpack

from engine.internal.checks import finite, flag, not_negative, optional, positive, unit_interval
from engine.internal.moved import forward_old_names
from engine.internal.settings import ClampableSetting, Setting
from engine.internal.unity_seam import LIGHT_SLOTS, unity
from engine.resources.color import ColorLike, read_color
from engine.scene import NodeOptions
from engine.world.fixtures import Fixture


class Light(Fixture):
    """What every kind of light has: a `color` and an `intensity`.

    With `clamp_settings`, an `intensity` or `range` that is too small is raised to the least, instead of refused.
    """

    __slots__ = ("_color", "_intensity", "_clamp_settings", *LIGHT_SLOTS)

    color = Setting(read_color)  # type: ignore[override]
    intensity = ClampableSetting(not_negative, 0)
    clamp_settings = Setting(flag, False)

    type = unity.lights.type
    spotAngle = unity.lights.spotAngle
    if TYPE_CHECKING:  # Unity has one class, so its scripts look for this on any light
        range = ClampableSetting(positive, 1e-6)


class DirectionalLight(Light):
    """Sunlight along its +Z. Four can shine at once; the first that has `shadows` casts them.

    Shadows reach `shadow_distance` from the camera; less is sharper. By default it is 60, or three times
    the distance of the camera's last `look_at`, or of the nearest thing in view, if that is more.
    """

    __slots__ = ("_shadows", "_shadow_distance")

    shadows = Setting(flag)
    shadow_distance = Setting(optional(positive))

    range = unity.lights.unused_range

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
    """A bulb whose light fades to nothing at `range`.

    Up to 128 point and spot lights shine in a view, and four of them can cast `shadows`.
    """

    __slots__ = ("_range", "_shadows")

    range = ClampableSetting(positive, 1e-6)
    shadows = Setting(flag, False)

    def __init__(
        self,
        name: str = "Point Light",
        *,
        color: ColorLike = "white",
        intensity: float = 1.0,
        range: float = 10.0,
        shadows: bool = False,
        **options: Unpack[NodeOptions],
    ) -> None:
        self.color, self.intensity, self.range, self.shadows = color, intensity, range, shadows
        super().__init__(name, **options)


def _cone(value: float, what: str) -> float:
    if not 0 < finite(value, what) < 180:
        raise ValueError(f"{what} must be between 0 and 180 degrees, not {value}")
    return float(value)


class SpotLight(Light):
    """A cone of light along its +Z, `spot_angle` degrees from edge to edge, that fades to nothing at `range`.

    `softness` is the share of the cone, from its edge inward, that fades. Its limits, and its `shadows`, are as a
    `PointLight`'s.
    """

    __slots__ = ("_range", "_spot_angle", "_softness", "_shadows")

    range = ClampableSetting(positive, 1e-6)
    spot_angle = Setting(_cone)
    softness = Setting(unit_interval)
    shadows = Setting(flag, False)

    def __init__(
        self,
        name: str = "Spot Light",
        *,
        color: ColorLike = "white",
        intensity: float = 1.0,
        range: float = 10.0,
        spot_angle: float = 30.0,
        softness: float = 0.3,
        shadows: bool = False,
        **options: Unpack[NodeOptions],
    ) -> None:
        self.color, self.intensity, self.range = color, intensity, range
        self.spot_angle, self.softness, self.shadows = spot_angle, softness, shadows
        super().__init__(name, **options)


forward_old_names(globals())
