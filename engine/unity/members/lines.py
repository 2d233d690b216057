"""Unity's `LineRenderer`."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.graphics import LineRenderer
from engine.graphics.effects.schedule import whole_number
from engine.internal.usage import warn
from engine.math import Vector3, VectorLike
from engine.math.checks import vector
from engine.resources import Color, ColorLike
from engine.resources.mesh import drawable_rows
from engine.unity.members._properties import read_write


def _end_of(ramp: str, index: int) -> "read_write[Any, Any]":
    """The first or last value of a ramp."""

    def values(line: LineRenderer) -> list[object]:
        whole = getattr(line, ramp)
        listed = list(whole) if type(whole) is tuple else [whole]
        return listed * 2 if len(listed) == 1 else listed

    def replace(line: LineRenderer, value: object) -> None:
        changed = values(line)
        changed[index] = value
        setattr(line, ramp, changed)

    return read_write(lambda line: values(line)[index], replace)


startWidth: "read_write[float, float]" = _end_of("width", 0)
endWidth: "read_write[float, float]" = _end_of("width", -1)
startColor: "read_write[Color, ColorLike]" = _end_of("color", 0)
endColor: "read_write[Color, ColorLike]" = _end_of("color", -1)


def _count(self: LineRenderer) -> int:
    """Raising it adds points at the origin."""
    return len(self.points)


def _set_count(self: LineRenderer, count: int) -> None:
    added = np.zeros((max(whole_number(count, "positionCount") - len(self.points), 0), 3))
    self.points = np.concatenate([self.points[:count], added])


positionCount: "read_write[int, int]" = read_write(_count, _set_count)


def _index(line: LineRenderer, index: int) -> int:
    if not 0 <= index < len(line.points):
        raise IndexError(f"the line has no point {index}: its positionCount is {len(line.points)}")
    return index


def GetPosition(self: LineRenderer, index: int) -> Vector3:
    return Vector3(self.points[_index(self, index)])


def SetPosition(self: LineRenderer, index: int, position: VectorLike) -> None:
    points = self.points.copy()
    points[_index(self, index)] = tuple(vector(position, "position"))
    self.points = points


def SetPositions(self: LineRenderer, positions: Iterable[VectorLike]) -> None:
    """As in Unity, it keeps `positionCount`, so set that first."""
    given, points = drawable_rows([tuple(each) for each in positions], "positions", 3), self.points.copy()
    if len(given) > len(points):
        warn(f"SetPositions was given {len(given)} points, but positionCount is {len(points)}; set that first")
    points[: len(given)] = given[: len(points)]
    self.points = points
