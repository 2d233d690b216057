"""Curves of a number against time, on flat axes."""

import math
from typing import NamedTuple

import numpy as np

from engine.math.curve import AnimationCurve
from engine.math.types import Floats
from engine.render.diagram._lens import round_step
from engine.render.diagram._marks import GREY, Dots, Figure, Line, Mark, Rgb, faded, segment
from engine.render.diagram._paint import paint, write_labels
from engine.render.diagram._pen import Pen
from engine.render.diagram._words import counted, number


class Flat(NamedTuple):
    scale: Floats
    offset: Floats

    def project(self, points: Floats) -> Floats:
        return points * self.scale + self.offset

    def span_at(self, point: Floats) -> float:
        return 1


def curve_figure(curve: AnimationCurve, name: str, color: Rgb) -> Figure:
    if not curve.keys:
        raise ValueError("the curve has no keys")
    keys = np.array([(key.time, key.value, 0) for key in curve.keys])
    times = np.unique([*np.linspace(keys[0, 0], keys[-1, 0], 400), *keys[:, 0], *np.nextafter(keys[1:, 0], -np.inf)])
    path = np.array([(time, curve.evaluate(time), 0) for time in times])
    marks: list[Mark] = [Line(path, color, 2, label=name), Dots(keys, color)]
    return Figure(marks, [counted(len(keys), "key")], "AnimationCurve", space="graph", holds_origin=False)


def _ticks(low: float, high: float) -> Floats:
    if high - low <= max(1e-9 * abs(high), 1e-30):
        low, high = low - max(abs(low) / 2, 1), high + max(abs(high) / 2, 1)
    step = round_step((high - low) / 6)
    return np.arange(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1, dtype=np.float64) * step


def draw_graph(pen: Pen, figure: Figure, top: float, bottom: float) -> None:
    points = figure.points()
    times, values = (_ticks(points[:, axis].min(), points[:, axis].max()) for axis in (0, 1))
    left = 16 + max(pen.width_of(number(value), 10) for value in values)
    scale = np.array([(pen.size[0] - 20 - left) / np.ptp(times), (top + 32 - bottom) / np.ptp(values), 1])
    lens = Flat(scale, np.array([left, bottom - 22, 0]) - scale * (times[0], values[0], 0))
    for time in times:
        ends = lens.project(segment((time, values[0], 0), (time, values[-1], 0)))
        pen.line(ends, faded(GREY, 0.2 if time else 0.6), 0.8)
        pen.text(number(time), ends[0, 0], ends[0, 1] + 11, 10, GREY)
    for value in values:
        ends = lens.project(segment((times[0], value, 0), (times[-1], value, 0)))
        pen.line(ends, faded(GREY, 0.2 if value else 0.6), 0.8)
        pen.text(number(value), left - 7 - pen.width_of(number(value), 10) / 2, ends[0, 1], 10, GREY)
    write_labels(pen, *paint(pen, figure.marks, lens, 12), top, bottom - 22)
