"""Records labels and the HUD. Text stays text, for the browser to draw at its own sharpness: see player/overlay.js."""

from pathlib import Path
from typing import Any

from PIL import ImageFont

from engine.render.web._images import Images
from engine.render.web._nodes import Nodes
from engine.render.web._store import Store
from engine.resources import RenderTexture
from engine.ui import HudItem, hosting
from engine.ui.captions import HudCaptions
from engine.ui.fonts import drawable, edge_width, is_font_file, measure, pen_style, whole_size
from engine.ui.label import Labels
from engine.ui.scrub_bar import clearance
from engine.ui.shapes import ANCHORS, Picture, Plate, Shape, Text, scale_for
from engine.world import Camera, Scene

_OWNER = "the HUD and labels"


class OverlayRecorder:
    def __init__(self, store: Store, nodes: Nodes, images: Images) -> None:
        self._store, self._nodes, self._images = store, nodes, images
        self._fonts: dict[str | None, int] = {None: 0}
        self.font_files: list[int] = []
        self.families: dict[str, None] = {}  # fonts that are only named, and that a reader may not have

    def labels(self, scene: Scene) -> int:
        labels, scale = Labels.existing(scene), scale_for(scene.screen_size)
        found = [
            {
                "node": self._nodes.number(label.node),
                "offset": tuple(label.offset),
                "color": tuple(label.color),
                "text": self._lettering(label.text, label.size * scale, label.font, edged=True),
            }
            for label in (() if labels is None else labels.members.values())
            if label.text
        ]
        return self._store.value([self._store.value(each, _OWNER) for each in found], _OWNER)

    def hud(self, scene: Scene, camera: Camera | None = None) -> int:
        """That of the screen, or of a camera with a target. It is in clusters, which each keep to their anchor."""
        clusters = []
        for item, shapes in hosting.shapes_by_item(scene.hud, camera):
            if not isinstance(item, HudCaptions) and (shown := self._shapes(shapes)):
                clusters.append(self._store.value({"anchor": _anchor_of(item, scene), "shapes": shown}, _OWNER))
        return self._store.value(clusters, _OWNER)

    def followers(self, scene: Scene, camera: Camera) -> int:
        """The HUD's items that follow nodes. The player places them, since the reader may look from anywhere."""
        found = [
            {"node": self._nodes.number(node), "offset": tuple(offset), "shapes": self._shapes(shapes)}
            for node, offset, shapes in hosting.unplaced_followers(scene, camera)
        ]
        return self._store.value([self._store.value(each, _OWNER) for each in found], _OWNER) if found else 0

    def captions(self, scene: Scene, showing: list[tuple[str, float]]) -> int:
        """Each is its text and opacity. The browser wraps them for its own screen."""
        if not showing or not scene.hud.visible:
            return 0
        font = scene.hud.font
        captions = {
            "showing": [(self._store.value(text, "captions"), round(opacity, 3)) for text, opacity in showing],
            "lift": scene.hud.margin + clearance(scene.hud.items),
            "font": self._font(font, pen_style(font, 16, "left")["font"]),
        }
        return self._store.value(captions, "captions")

    def _shapes(self, shapes: list[Shape]) -> list[int]:
        return [self._shape(shape) for shape in shapes if not isinstance(shape, Text) or shape.text]

    def _shape(self, shape: Shape) -> int:
        described: dict[str, Any]
        if isinstance(shape, Plate):
            described = {"box": shape.box, "plate": (shape.radius, shape.rim, shape.blur)}
        elif isinstance(shape, Picture):
            described = {"box": shape.box, "picture": self._images.texture(shape.texture, "hud")}
        else:
            text = self._lettering(shape.text, shape.size, shape.font, shape.edged)
            described = {"box": (shape.x, shape.y, 0, 0), "text": text, "anchor": shape.anchor}
        return self._store.value(described | {"color": tuple(shape.color)}, _OWNER)

    def _lettering(self, text: str, size: float, font: str | None, edged: bool) -> int:
        """With the room that it takes in the window, so that it fits its panel in any font."""
        whole = whole_size(size)
        face, edge = pen_style(font, whole, "left")["font"], edge_width(whole)
        lettering = {
            "lines": drawable(text).split("\n"),
            "size": whole,
            "room": measure(text, whole, font),
            "baseline": edge + (face.getmetrics()[0] if isinstance(face, ImageFont.FreeTypeFont) else whole),
            "pitch": measure("\n", whole, font)[1] - measure("", whole, font)[1],
            "edge": edge,
            "edged": edged,
            "font": self._font(font, face),
        }
        return self._store.value(lettering, _OWNER)

    def _font(self, font: str | None, face: ImageFont.FreeTypeFont) -> int:
        if font is not None and font not in self._fonts:
            owner = f"the font {Path(font).name!r}"
            if is_font_file(font):
                self._fonts[font] = self._store.value({"file": self._store.file(Path(font).read_bytes(), owner)}, owner)
                self.font_files.append(self._fonts[font])
            else:
                family, style = face.getname()
                self._fonts[font] = self._store.value({"family": family or font, "style": style or ""}, owner)
                self.families[font] = None
        return self._fonts[font]


def _anchor_of(item: HudItem, scene: Scene) -> tuple[float, float]:
    """As fractions of the screen."""
    (across, up), (width, height) = ANCHORS[item.anchor], scene.screen_size
    if item.camera is None or isinstance(item.camera.target, RenderTexture):
        return across, up
    left, bottom, wide, high = item.camera.pixel_rect
    return (left + across * wide) / width, (bottom + up * high) / height
