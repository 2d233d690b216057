"""What a diagram is made of, in world space."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from engine.math.types import Floats
from engine.world import Scene

Rgb: TypeAlias = tuple[int, int, int]

PAPER: Rgb = (246, 247, 250)
INK: Rgb = (33, 39, 52)
GREY: Rgb = (112, 121, 138)
AMBER: Rgb = (214, 134, 10)
AXES: tuple[Rgb, ...] = ((226, 58, 52), (52, 160, 56), (44, 112, 232))
SERIES: tuple[Rgb, ...] = ((124, 72, 214), AMBER, (10, 150, 156), (212, 60, 142), (122, 88, 58), (70, 84, 110))


def faded(color: Rgb, strength: float) -> Rgb:
    """A colour mixed with the paper's."""
    red, green, blue = (round(paper + (own - paper) * strength) for own, paper in zip(color, PAPER, strict=True))
    return red, green, blue


class Line(NamedTuple):
    """Through `points`, (N, 3). Its label and arrowhead go at the last. Widths are points, not pixels."""

    points: Floats
    color: Rgb
    width: float = 1
    head: bool = False
    dashed: bool = False
    behind: bool = False  # painted before all else, however near it is
    label: str = ""


class Dots(NamedTuple):
    points: Floats
    color: Rgb
    radius: float = 3
    label: str = ""


class Face(NamedTuple):
    points: Floats
    color: Rgb
    opacity: float = 1
    behind: bool = False


class Gizmo(NamedTuple):
    """A pose's axes, the columns of `basis`. Their length is a share of the picture's, which is not known yet."""

    position: Floats
    basis: Floats
    share: float
    lettered: bool = False


Mark: TypeAlias = Line | Dots | Face | Gizmo


@dataclass
class Figure:
    """One panel. `value` is what it shows, for comparing with its neighbour.

    The "world" is drawn over a floor, "turns" in the unit sphere, and a "graph" flat. A figure with a `scene` is
    seen through that scene's camera.
    """

    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    title: str = ""
    value: Any = None
    space: Literal["world", "turns", "graph"] = "world"
    holds_origin: bool = True
    renderers: list[Any] = field(default_factory=list)
    scene: Scene | None = None

    def points(self) -> Floats:
        """All that must be in the picture."""
        parts = [mark.position[None] if isinstance(mark, Gizmo) else mark.points for mark in self.marks]
        for renderer in self.renderers:
            bounds = renderer.bounds
            parts.append(box_corners(np.asarray(bounds.min), np.diag(np.asarray(bounds.size))))
        return np.concatenate([*parts, np.zeros((int(self.holds_origin), 3))])


def segment(start: Any, end: Any) -> Floats:
    return np.array([start, end], float)


def box_corners(corner: Floats, edges: Floats) -> Floats:
    """Of the box whose edges are a matrix's columns. Bit `k` of a corner's index says if it is along edge `k`."""
    along = np.array([[index >> bit & 1 for bit in range(3)] for index in range(8)])
    corners: Floats = corner + along @ edges.T
    return corners


def box_face(corners: Floats, axis: int, side: int) -> Floats:
    first, second = 1 << (axis + 1) % 3, 1 << (axis + 2) % 3
    return corners[[index + (side << axis) for index in (0, first, first + second, second)]]


def box_walls(corners: Floats, color: Rgb) -> list[Mark]:
    return [Face(box_face(corners, axis, side), color, 0.06, behind=True) for axis in range(3) for side in (0, 1)]


def box_edges(corners: Floats, color: Rgb) -> list[Mark]:
    return [Line(corners[[i, i | bit]], color) for i in range(8) for bit in (1, 2, 4) if not i & bit]


def axis_arrows(origin: Floats, basis: Floats, width: float, lettered: bool, strength: float = 1) -> list[Line]:
    return [
        Line(segment(origin, origin + axis), faded(color, strength), width, head=True, label=letter * lettered)
        for axis, color, letter in zip(basis.T, AXES, "xyz", strict=True)
    ]
