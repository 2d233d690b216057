"""What the HUD is drawn from. All are in pixels from the picture's bottom left."""

from typing import NamedTuple, TypeAlias

from engine.resources import Color, Texture

MARGIN, MIN_SCALE = 16, 0.6

# Each anchor's place, as fractions of the width and height from the bottom left.
ANCHORS = {
    **{"top-left": (0.0, 1.0), "top": (0.5, 1.0), "top-right": (1.0, 1.0)},
    **{"left": (0.0, 0.5), "center": (0.5, 0.5), "right": (1.0, 0.5)},
    **{"bottom-left": (0.0, 0.0), "bottom": (0.5, 0.0), "bottom-right": (1.0, 0.0)},
}


def scale_for(screen_size: tuple[int, int], least: float = MIN_SCALE) -> float:
    """Text and lines grow with the picture, but stay legible in a small one."""
    return max(screen_size[1] / 720, least)


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def at(self, across: float, up: float) -> tuple[float, float]:
        return self.x + across * self.width, self.y + up * self.height

    def holds(self, x: float, y: float) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height

    def inset(self, by: float) -> "Box":
        return Box(self.x + by, self.y + by, self.width - 2 * by, self.height - 2 * by)


class Text(NamedTuple):
    """The point `anchor`, as fractions of the text's box, sits on the pixel (x, y)."""

    text: str
    x: float
    y: float
    size: float
    color: Color
    anchor: tuple[float, float]
    font: str | None = None
    edged: bool = True


class Plate(NamedTuple):
    """A rounded rectangle, which fades out over `blur` pixels. `rim` is how much lighter its outline is.

    With a `border`, only that many pixels at its edge are drawn.
    """

    box: Box
    color: Color
    radius: float
    rim: float = 0
    blur: float = 1
    border: float = 0


class Picture(NamedTuple):
    box: Box
    color: Color
    texture: Texture


Shape: TypeAlias = Text | Plate | Picture


def shadow(box: Box, radius: float, reach: float, strength: float) -> Plate:
    return Plate(box._replace(y=box.y - reach / 4), Color(0, 0, 0, strength), radius, blur=max(reach, 1))


def focus_ring(box: Box, scale: float, padding: float) -> tuple[Plate, Plate]:
    """White with a dark edge, so that it shows against anything."""
    box = Box(box.x - padding * scale, box.y, box.width + 2 * padding * scale, box.height)
    gap, width = round(3 * scale), max(round(3 * scale), 2)
    outer, radius = box.inset(-gap - width), 10 * scale + gap + width
    dark = Plate(outer.inset(-1), Color(0.04, 0.05, 0.08, 0.85), radius + 1, border=width + 2)
    return dark, Plate(outer, Color(1, 1, 1), radius, border=width)
