"""Where text goes on the screen, and its pixels. Nothing here needs OpenGL."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from engine.resources import Color
from engine.ui.hud import ANCHORS
from engine.ui.label import Labels
from engine.world import Scene

_FONTS = ("DejaVuSans.ttf", "segoeui.ttf", "Helvetica.ttc", "LiberationSans-Regular.ttf", "NotoSans-Regular.ttf")
_LONGEST = 4096  # pixels; text past it is cut off
MARGIN = 16


class Text(NamedTuple):
    """The point `anchor`, as fractions of the text's box, sits on the pixel (x, y)."""

    text: str
    x: float
    y: float
    size: float
    color: Color
    anchor: tuple[float, float]


class Panel(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    color: Color


def ui_scale(scene: Scene) -> float:
    """Text and lines grow with the picture, but stay legible in a small one."""
    return max(scene.screen_size[1] / 720, 0.6)


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    for name in _FONTS:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    return ImageFont.load_default(size)  # Pillow's own, which has few letters beyond English


def rasterize(text: str, size: int, align: str) -> NDArray[np.uint8]:
    """White letters with a dark edge, which can be read against anything."""
    text, edge = text[:_LONGEST], max(1, round(size / 10))
    style = {"font": _font(size), "align": align, "stroke_width": edge, "spacing": size // 4}
    pen = ImageDraw.Draw(Image.new("L", (1, 1)))
    width = pen.textbbox((edge, 0), text, **style)[2] + 1  # type: ignore[arg-type]
    height = pen.textbbox((0, edge), "\n" * text.count("\n") + "Ag|", **style)[3] + 1  # type: ignore[arg-type]
    image = Image.new("RGBA", (min(int(width), _LONGEST), min(int(height), _LONGEST)))
    ImageDraw.Draw(image).text((edge, edge), text, "white", stroke_fill=(10, 12, 20, 220), **style)  # type: ignore[arg-type]
    return np.asarray(image)


def scene_texts(scene: Scene) -> Iterator[Text]:
    """Its labels, then its HUD."""
    scale, camera, (width, height) = ui_scale(scene), scene.camera, scene.screen_size
    for label in Labels.of(scene).members.values():
        x, y, depth = camera.world_to_screen_point(label.node.position + label.offset)
        if camera.near < depth < camera.far and abs(x - width / 2) < width and abs(y - height / 2) < height:
            yield Text(label.text, x, y, label.size * scale, label.color, (0.5, 0.5))
    margin = MARGIN * scale
    for item in scene.hud:
        across, up = anchor = ANCHORS[item.anchor]
        x = margin + across * (width - 2 * margin) + item.offset.x * scale
        y = margin + up * (height - 2 * margin) + item.offset.y * scale
        yield Text(item.text, x, y, item.size * scale, item.color, anchor)
