"""Figures side by side, each with its title and notes."""

import io
import math

from PIL import Image, ImageDraw

from engine.math import Quaternion
from engine.render.diagram._compare import compare
from engine.render.diagram._graphs import draw_graph
from engine.render.diagram._lens import Setting, Through, settings_for
from engine.render.diagram._marks import GREY, INK, PAPER, Figure, faded
from engine.render.diagram._meshes import paint_meshes
from engine.render.diagram._paint import paint, write_labels
from engine.render.diagram._pen import Pen
from engine.render.diagram._words import number
from engine.render.offscreen import capture
from engine.render.still import keeping_screen_size

_TITLE, _NOTE, _FOOTER, _GAP, _MARGIN = 32, 16, 30, 1, 22  # points


def encode_png(image: Image.Image) -> bytes:
    data = io.BytesIO()
    image.save(data, "PNG")
    return data.getvalue()


class Sheet:
    """`panel` is each figure's size and `size` the whole, in points. `draw` makes `density` pixels of a point."""

    def __init__(self, figures: list[Figure], panel: tuple[int, int] | None = None, columns: int | None = None) -> None:
        count = len(figures)
        self._columns = min(columns or math.ceil(count / math.ceil(count / 4)), count)
        self._panel = panel or {1: (440, 380), 2: (370, 360), 3: (300, 320)}.get(self._columns, (250, 290))
        self._figures, self._settings = figures, settings_for(figures)
        self.can_turn = any(self._settings)
        self._verdict = compare(figures[0].value, figures[1].value) if count == 2 else ""
        self.size = (
            (self._panel[0] + _GAP) * self._columns - _GAP,
            (self._panel[1] + _GAP) * math.ceil(count / self._columns) - _GAP + (_FOOTER + _GAP) * bool(self._verdict),
        )

    def draw(self, view: Quaternion, density: int = 2, *, steady: bool = False, meshes: bool = True) -> Image.Image:
        """`view` is the eye's rotation. `steady` keeps the scale the same for every view."""
        page = Image.new("RGB", (self.size[0] * density, self.size[1] * density), PAPER)
        for index, (figure, setting) in enumerate(zip(self._figures, self._settings, strict=True)):
            pen = Pen(self._panel, density)
            bottom = self._panel[1] - _NOTE * max(len(each.notes) for each in self._figures) - 8
            if figure.space == "graph":
                draw_graph(pen, figure, _TITLE, bottom)
            elif setting is None:
                _draw_scene(pen, figure, bottom)
            else:
                _draw_figure(pen, figure, setting, view, bottom, steady, meshes)
            for line, words in enumerate([figure.title, *figure.notes]):
                text, size = pen.fitted(words, 11 if line else 15, self._panel[0] - 12)
                y = bottom + _NOTE * (line - 0.5) if line else _TITLE / 2 + 2
                pen.text(text if words else "", self._panel[0] / 2, y, size, faded(INK, 0.78) if line else INK)
            row, column = divmod(index, self._columns)
            self._mount(page, pen, column * (self._panel[0] + _GAP), row * (self._panel[1] + _GAP), density)
        if self._verdict:
            pen = Pen((self.size[0], _FOOTER), density)
            text, size = pen.fitted(self._verdict, 13, self.size[0])
            pen.text(text, self.size[0] / 2, _FOOTER / 2, size, INK)
            self._mount(page, pen, 0, self.size[1] - _FOOTER, density)
        return page

    def _mount(self, page: Image.Image, pen: Pen, left: int, top: int, density: int) -> None:
        frame = [left - _GAP, top - _GAP, left + pen.size[0] + _GAP, top + pen.size[1] + _GAP]
        ImageDraw.Draw(page).rectangle([side * density for side in frame], faded(GREY, 0.16))
        page.paste(pen.finish(), (left * density, top * density))


def _draw_figure(
    pen: Pen, figure: Figure, setting: Setting, view: Quaternion, bottom: int, steady: bool, meshes: bool
) -> None:
    box = (_MARGIN, _TITLE + 12, pen.size[0] - 2 * _MARGIN, bottom - _TITLE - 26)
    lens = setting.lens(view, box, steady)
    if setting.turns:
        pen.dot(lens.project(lens.center[None])[0], lens.scale, faded(GREY, 0.07))
    else:
        paint(pen, setting.floor, lens, 0)
        pen.fade_outside(_TITLE, bottom)
    faint, _ = paint(pen, setting.axes, lens, 10)
    if figure.renderers and meshes:
        paint_meshes(pen, figure.renderers, lens)
    labels, busy = paint(pen, figure.marks, lens, 12)
    write_labels(pen, labels + faint, busy, _TITLE - 4, bottom)
    if setting.step:
        words = f"grid {number(setting.step)}"
        pen.text(words, pen.size[0] - 8 - pen.width_of(words, 9) / 2, bottom - 6, 9, faded(GREY, 0.8), halo=True)


def _draw_scene(pen: Pen, figure: Figure, bottom: int) -> None:
    assert figure.scene is not None
    box = left, top, width, height = (8, _TITLE, pen.size[0] - 16, bottom - _TITLE - 4)
    with keeping_screen_size(figure.scene):
        pixels = capture(figure.scene, (width * pen.zoom, height * pen.zoom), samples=1)
        pen.image.paste(Image.fromarray(pixels), (left * pen.zoom, top * pen.zoom))
        labels, busy = paint(pen, figure.marks, Through(figure.scene.camera, box, figure.scene.screen_size), 11)
    write_labels(pen, labels, busy, top, top + height)
