"""What lies behind and between the nodes."""

from engine.graphics.skybox import Skybox
from engine.internal.checks import not_negative, optional, positive
from engine.internal.settings import Setting
from engine.resources.color import Color, ColorLike, read_color


class Sky:
    """A gradient from `ground` through `horizon` to `top`, for `scene.background`."""

    __slots__ = ("_top", "_horizon", "_ground")

    top = Setting(read_color)
    horizon = Setting(read_color)
    ground = Setting(read_color)

    def __init__(
        self, top: ColorLike = "#3f78c4", horizon: ColorLike = "#cfe0ee", ground: ColorLike = "#69788a"
    ) -> None:
        self.top, self.horizon, self.ground = top, horizon, ground


class Fog:
    """Haze that thickens from `start` to `end` units away. With no colour it takes the horizon's."""

    __slots__ = ("_start", "_end", "_color")

    start = Setting(not_negative)
    end = Setting(positive)
    color = Setting(optional(read_color))

    def __init__(self, start: float = 20, end: float = 80, color: ColorLike | None = None) -> None:
        self.start, self.end, self.color = start, end, color
        if end <= start:
            raise ValueError(f"the fog's end ({end}) must be beyond its start ({start})")


def read_background(value: Sky | Skybox | ColorLike, what: str) -> Sky | Skybox | Color:
    try:
        return value if isinstance(value, Sky | Skybox) else read_color(value, what)
    except (TypeError, ValueError) as error:
        if isinstance(value, str) and "." not in value:
            raise
        raise type(error)(f"{error}; for a picture, use Skybox(picture)") from None
