"""Where text goes on the screen, and its pixels. Nothing here needs OpenGL."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from engine.resources import Color
from engine.ui import hosting
from engine.ui.fonts import drawable, edge_width, measure, pen_style
from engine.ui.label import Labels
from engine.ui.shapes import MARGIN as MARGIN
from engine.ui.shapes import Shape, scale_for
from engine.ui.shapes import Text as Text
from engine.world import Scene


class Panel(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    color: Color


def ui_scale(scene: Scene) -> float:
    return scale_for(scene.screen_size)


def rasterize(text: str, size: int, align: str, font: str | None = None, edged: bool = True) -> NDArray[np.uint8]:
    """White letters. With a dark edge they can be read against anything."""
    edge, style = edge_width(size), pen_style(font, size, align)
    clear = (0, 0, 0, 0) if edged else (255, 255, 255, 0)
    image = Image.new("RGBA", measure(text, size, font, align), clear)
    outline = (10, 12, 20, 220) if edged else clear
    ImageDraw.Draw(image).text((edge, edge), drawable(text), "white", stroke_fill=outline, **style)
    return np.asarray(image)


def scene_texts(scene: Scene) -> Iterator[Shape]:
    """Its labels, then its HUD."""
    scale, camera, (width, height) = ui_scale(scene), scene.camera, scene.screen_size
    for label in Labels.of(scene).members.values():
        x, y, depth = camera.world_to_screen_point(label.node.position + label.offset)
        if camera.near < depth < camera.far and abs(x - width / 2) < width and abs(y - height / 2) < height:
            yield Text(label.text, x, y, label.size * scale, label.color, (0.5, 0.5), label.font)
    hosting.show_in(scene.hud, scene)
    yield from hosting.shapes_of(scene.hud)
