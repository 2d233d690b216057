"""A wide line through points: a laser, a rope or a path."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from engine.graphics.effects.effect import Effect
from engine.graphics.effects.ramps import size_ramp, sizes_at
from engine.graphics.effects.schedule import whole_number
from engine.internal import arrays
from engine.internal.checks import Checked, flag
from engine.internal.descriptors import Alias
from engine.internal.usage import warn
from engine.math import Bounds, Vector3, VectorLike
from engine.math.checks import vector
from engine.math.types import Floats
from engine.resources import Color, ColorLike
from engine.resources.mesh import drawable_rows, unit_rows

Read = TypeVar("Read")
Written = TypeVar("Written")


def _points(value: ArrayLike, what: str) -> Floats:
    return drawable_rows(value, what, 3)


class _End(Generic[Read, Written]):
    """The first or last value of a ramp."""

    def __init__(self, ramp: str, index: int) -> None:
        self._ramp, self._index = ramp, index

    def _values(self, line: object) -> list[Any]:
        ramp = getattr(line, self._ramp)
        values = list(ramp) if type(ramp) is tuple else [ramp]
        return values * 2 if len(values) == 1 else values

    def __get__(self, line: object, owner: object) -> Read:
        return self if line is None else self._values(line)[self._index]  # type: ignore[return-value]

    def __set__(self, line: object, value: Written) -> None:
        values = self._values(line)
        values[self._index] = value
        setattr(line, self._ramp, values)


class LineRenderer(Effect):
    """Draws a ribbon through `points` that faces the camera. To move it, assign new points.

    `width`, in world units, and `color` are one value, or up to eight to pass through from end to end.
    `loop` joins the last point to the first. With `world_space` off, the points are in the node's space.
    """

    points = Checked(_points)
    width = Checked(size_ramp)
    loop = Checked(flag)
    world_space = Checked(flag)
    _INSTEAD: ClassVar[dict[str, str]] = {
        "widthmultiplier": "set width, which may be (start, end)",
        "material": "set color, which may be (start, end)",
        "positions": "set points",
    }

    def __init__(
        self,
        points: ArrayLike = (),
        width: float | Sequence[float] = 0.1,
        color: ColorLike | Sequence[ColorLike] = "white",
        *,
        loop: bool = False,
        world_space: bool = True,
        additive: bool = False,
    ) -> None:
        self.points, self.width, self.color = points, width, color
        self.loop, self.world_space, self.additive = loop, world_space, additive

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, _points=arrays.frozen(state["_points"]))

    @property
    def bounds(self) -> Bounds:
        """The box in the world around its points, grown by its width; a point at its node if there are none."""
        if len(self.points) == 0:
            return Bounds(self.node.position)
        return Bounds.from_points(self._world_points()).expanded(float(np.max(self.width)))

    # Unity's names

    startWidth, endWidth = _End[float, float]("width", 0), _End[float, float]("width", -1)
    startColor, endColor = _End[Color, ColorLike]("color", 0), _End[Color, ColorLike]("color", -1)
    useWorldSpace = Alias[bool, bool]("world_space")

    @property
    def positionCount(self) -> int:
        """Raising it adds points at the origin."""
        return len(self.points)

    @positionCount.setter
    def positionCount(self, count: int) -> None:
        added = np.zeros((max(whole_number(count, "positionCount") - len(self.points), 0), 3))
        self.points = np.concatenate([self.points[:count], added])

    def GetPosition(self, index: int) -> Vector3:
        return Vector3(self.points[self._index(index)])

    def SetPosition(self, index: int, position: VectorLike) -> None:
        points = self.points.copy()
        points[self._index(index)] = tuple(vector(position, "position"))
        self.points = points

    def SetPositions(self, positions: Iterable[VectorLike]) -> None:
        """As in Unity, it keeps `positionCount`, so set that first."""
        given, points = _points([tuple(each) for each in positions], "positions"), self.points.copy()
        if len(given) > len(points):
            warn(f"SetPositions was given {len(given)} points, but positionCount is {len(points)}; set that first")
        points[: len(given)] = given[: len(points)]
        self.points = points

    def _index(self, index: int) -> int:
        if not 0 <= index < len(self.points):
            raise IndexError(f"the line has no point {index}: its positionCount is {len(self.points)}")
        return index

    @classmethod
    def _unity_default(cls, node: Any) -> Self:
        made = cls(width=1)
        made.points = ((0, 0, 0), (0, 0, 1)) if cls is LineRenderer else ()
        return made

    def _world_points(self) -> Floats:
        return self.points if self.world_space else self._to_world(self.points.T).T

    def _path(self) -> tuple[Floats, Floats]:
        """Distinct points, with one wherever the width turns, and how far along each is, from 0 to 1."""
        points = self._world_points()
        points = np.concatenate([points, points[:1]]) if self.loop else points
        along = np.cumsum(np.linalg.norm(np.diff(points, axis=0, prepend=points[:1]), axis=1))
        if len(points) < 2 or along[-1] == 0:
            return points[:0], along[:0]
        along /= along[-1]
        shares = np.unique(np.concatenate([along, np.linspace(0, 1, np.size(self.width))]))
        shares = shares[np.diff(shares, prepend=-1) > 1e-12]
        return np.column_stack([np.interp(shares, along, axis) for axis in points.T]), shares

    def _ribbon(self, eye: Floats, forward: Floats | None) -> Floats:
        """A triangle strip of (x, y, z, how far along). `forward` is given for a view without perspective."""
        points, shares = self._path()
        if len(points) < 2:
            return np.zeros((0, 4))
        steps, views = np.diff(points, axis=0), points - eye if forward is None else forward
        ends = [steps[-1:], steps[:1]] if self.loop else [steps[:1], steps[-1:]]
        arriving = unit_rows(np.cross(np.concatenate([ends[0], steps]), views))
        leaving = unit_rows(np.cross(np.concatenate([steps, ends[1]]), views))
        # A gentle corner is mitred. A sharp one's mitre would be a spike, so each side keeps its own edge: a bevel.
        closeness = 1 + (arriving * leaving).sum(axis=1, keepdims=True)
        mitre = (arriving + leaving) / np.maximum(closeness, 0.5)
        arriving, leaving = (np.where(closeness > 0.9, mitre, side) for side in (arriving, leaving))
        sides = np.stack([arriving, -arriving, leaving, -leaving], axis=1)
        corners = points[:, None] + sides * sizes_at(self.width, shares)[:, None, None] / 2
        return np.column_stack([corners.reshape(-1, 3), shares.repeat(4)])[2:]
