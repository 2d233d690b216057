"""Painting marks from far to near, and finding room for their labels."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from engine.math.types import Floats
from engine.render.diagram._lens import Lens
from engine.render.diagram._marks import Dots, Face, Gizmo, Line, Mark, Rgb, axis_arrows
from engine.render.diagram._pen import Pen

_PIECE = 8  # a curve is sorted in pieces of this many points, so that it can pass behind a thing and then in front
_AROUND = np.array([(np.cos(turn), np.sin(turn)) for turn in np.arange(12) * np.pi / 6])


class Label(NamedTuple):
    text: str
    point: Floats
    heading: Floats  # the side that it would rather be on
    color: Rgb
    size: float


def _flatten(marks: Iterable[Mark], lens: Lens) -> Iterator[Line | Dots | Face]:
    for mark in marks:
        if not isinstance(mark, Gizmo):
            if lens.span_at(mark.points[-1]):
                yield mark._replace(points=lens.project(mark.points))
        elif length := mark.share * lens.span_at(mark.position):
            width = 2.6 if mark.share > 0.18 else 2 if mark.share > 0.12 else 1.2
            for arrow in axis_arrows(mark.position, mark.basis * length, width, mark.lettered):
                yield arrow._replace(points=lens.project(arrow.points))


def _pieces(mark: Line | Dots | Face) -> Iterator[tuple[float, Line | Dots | Face]]:
    """Each with its depth."""
    points = mark.points
    if isinstance(mark, Dots):  # a little nearer than the lines that meet at them
        yield from ((point[2] - 12, mark._replace(points=point[None])) for point in points if mark.radius)
    elif isinstance(mark, Line):
        starts = range(0, max(len(points) - 2 * _PIECE, 1), _PIECE)
        for start in starts:
            last = start == starts[-1]
            piece = points[start : None if last else start + _PIECE + 1]
            yield np.inf if mark.behind else piece[:, 2].mean(), mark._replace(points=piece, head=mark.head and last)
    else:
        yield np.inf if mark.behind else points[:, 2].mean(), mark


def paint(pen: Pen, marks: Iterable[Mark], lens: Lens, label_size: float) -> tuple[list[Label], list[Floats]]:
    """Returns the labels, which go on last, and the points on the page that those should keep off."""
    flat = list(_flatten(marks, lens))
    for _, mark in sorted((piece for each in flat for piece in _pieces(each)), key=lambda piece: -piece[0]):
        if isinstance(mark, Dots):
            pen.dot(mark.points[0], mark.radius, mark.color)
        elif isinstance(mark, Face):
            pen.polygon(mark.points, mark.color, mark.opacity)
        elif mark.dashed:
            pen.dashes(mark.points[0], mark.points[-1], mark.color, mark.width)
        else:
            (pen.arrow if mark.head else pen.line)(mark.points, mark.color, mark.width)

    labels, busy = [], []
    for mark in flat:
        points = mark.points[:, :2]
        if isinstance(mark, Line) and mark.width > 1.2:
            busy.append(np.linspace(points[0], points[1], 24) if len(points) == 2 else points)
        if not isinstance(mark, Face) and mark.label:
            heading = points[-1] - points[-2] if isinstance(mark, Line) and len(points) > 1 else np.array([-1.0, 1.0])
            labels.append(Label(mark.label, points[-1], heading, mark.color, label_size))
    return labels, busy


def write_labels(pen: Pen, labels: list[Label], busy: list[Floats], top: float, bottom: float) -> None:
    """Each takes the spot around its point that is inside the picture and covers least, earlier labels above all."""
    lines, taken = np.concatenate([np.zeros((0, 2)), *busy]), np.zeros((0, 4))
    for label in labels:
        text, size = pen.fitted(label.text, label.size, 0.5 * pen.size[0])
        half = np.array([pen.width_of(text, size) / 2 + 1, size / 2 + 1])
        reach = _AROUND / np.abs(_AROUND / half).max(axis=1, keepdims=True)
        wanted = label.point + np.concatenate([reach + _AROUND * gap for gap in (3.5, 14)])
        spots = np.clip(wanted, half + np.array([2, top]), np.array([pen.size[0] - 2, bottom]) - half)
        cost = np.linalg.norm(spots - wanted, axis=1) + np.repeat([0, 3], len(_AROUND))
        cost -= np.tile(_AROUND @ label.heading / (np.linalg.norm(label.heading) or 1), 2)
        cost += 1.5 * (np.abs(spots[:, None] - lines) < half + 1.5).all(axis=2).sum(axis=1)
        cost += 30 * (np.abs(spots[:, None] - taken[:, :2]) < half + taken[:, 2:]).all(axis=2).sum(axis=1)
        spot = spots[cost.argmin()]
        taken = np.concatenate([taken, [[*spot, *half]]])
        pen.text(text, spot[0], spot[1], size, label.color, halo=True)
