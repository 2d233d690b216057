"""Turning a drag of a handle into a pose. It is worked out afresh from where the drag began, so nothing drifts."""

import math
from collections.abc import Iterator

import numpy as np

from engine.graphics.debug_draw import Stroke
from engine.internal.text import brief
from engine.math import Quaternion, Vector3
from engine.math.types import Floats
from engine.resources import Color
from engine.transform import Transform
from engine.window.inspector._changes import POSE, Refusal, name_of
from engine.window.inspector._editor import Editor
from engine.window.inspector._viewport.handles import Handle, Handles
from engine.window.inspector._viewport.view import View

_GUIDE = Color(1, 1, 1, 0.6)
_SLACK = 2  # pixels before a click becomes a drag


def _snapped(amount: float, step: float) -> float:
    return round(amount / step) * step if step else amount


class Drag:
    """`follow` takes each motion of the mouse, and `apply` poses the node once a frame."""

    _NOUN = ""

    def __init__(self, node: Transform, handles: Handles, handle: Handle, pixel: Floats) -> None:
        self.node, self.handle, self.parent = node, handle, node.parent
        self._handles, self._view, self._origin, self._start = handles, handles.view, handles.origin, pixel
        self._rotation, self._local = node.rotation, [getattr(node, name) for name in POSE]
        self.moved, self.readout = False, ""
        self._begin()

    def follow(self, pixel: Floats) -> None:
        self.moved = self.moved or np.abs(pixel - self._start).max() > _SLACK
        if self.moved:
            self._follow(pixel)

    def apply(self, editor: Editor, step: float) -> None:
        """A `step` of 0 does not snap. The whole pose is held, even while the mouse is still."""

        def pose() -> None:
            for name, value in zip(POSE, self._local, strict=True):
                setattr(self.node, name, value)
            if self.moved:
                self._pose(step)

        editor.change(f"{self._NOUN} of {name_of(self.node)}", self.node, POSE, pose)

    def guides(self, view: View) -> Iterator[Stroke]:
        yield from ()

    def _begin(self) -> None:
        raise NotImplementedError

    def _follow(self, pixel: Floats) -> None:
        raise NotImplementedError

    def _pose(self, step: float) -> None:
        raise NotImplementedError


class Move(Drag):
    _NOUN = "move"

    def _begin(self) -> None:
        self._grip, self._offset = self._point(self._start), np.zeros(3)

    def _point(self, pixel: Floats) -> Floats | None:
        """The point of the handle's line or plane that is under the mouse."""
        view, axis = self._view, self.handle.axis
        if len(self.handle.name) > 1:
            return view.meet_plane(pixel, self._origin, axis)
        start, tip = self.handle.pixels
        along = (tip - start) / np.linalg.norm(tip - start)
        facing = view.toward_eye(self._origin)
        point = view.meet_plane(
            start + along * ((pixel - start) @ along), self._origin, facing - axis * (axis @ facing)
        )
        return None if point is None else self._origin + axis * ((point - self._origin) @ axis)

    def _follow(self, pixel: Floats) -> None:
        point = self._point(pixel)
        if point is not None and self._grip is not None:
            self._offset = point - self._grip

    def _pose(self, step: float) -> None:
        axes, name = self._handles.axes, self.handle.name
        free = [name == "all" or letter in name for letter in "xyz"]
        amounts = [_snapped(amount, step) * each for amount, each in zip(axes @ self._offset, free, strict=True)]
        self.readout = f"Move by {brief(amounts)}"
        if any(amounts):
            offset = np.array(amounts) @ axes
            self.node.position = wanted = Vector3(self._origin + offset)
            if abs(self.node.position - wanted) > 1e-6 * np.linalg.norm(offset) + 1e-9 * abs(wanted):
                raise Refusal(f"{name_of(self.node)} cannot go there, since a parent's scale is zero")

    def guides(self, view: View) -> Iterator[Stroke]:
        if self.moved:
            yield Stroke(np.array([self._origin, self.node.position]), _GUIDE, 1.5, False, 0)


class Turn(Drag):
    """A ring that faces us follows the mouse round. One seen from its edge is pulled along, like a wheel's rim."""

    _NOUN = "turn"

    def _begin(self) -> None:
        view, (_, axis, points, pixels, _) = self._view, self.handle
        self._angle = self._shown = 0.0
        self._grip = points[np.linalg.norm(pixels - self._start, axis=1).argmin()] - self._origin
        self._round = abs(axis @ view.toward_eye(self._origin)) > 0.3
        self._last = self._bearing(self._start) or 0.0
        rim = np.cross(axis, view.toward_eye(self._origin))
        pull = view.project(self._origin + rim * self._handles.length) - self._handles.centre
        self._pull = pull / max(float(pull @ pull), 1e-9)

    def _bearing(self, pixel: Floats) -> float | None:
        point = self._view.meet_plane(pixel, self._origin, self.handle.axis)
        if point is None:
            return None
        arm = point - self._origin
        return math.atan2(np.cross(self._grip, arm) @ self.handle.axis, self._grip @ arm)

    def _follow(self, pixel: Floats) -> None:
        if not self._round:
            self._angle = float((pixel - self._start) @ self._pull)
        elif (bearing := self._bearing(pixel)) is not None:
            self._angle, self._last = self._angle + math.remainder(bearing - self._last, math.tau), bearing

    def _pose(self, step: float) -> None:
        self._shown = _snapped(math.degrees(self._angle), step)
        self.readout = f"Turn by {self._shown:z.1f}\N{DEGREE SIGN}"
        if self._shown:
            self.node.rotation = Quaternion.angle_axis(self._shown, Vector3(self.handle.axis)) * self._rotation

    def guides(self, view: View) -> Iterator[Stroke]:
        turn = np.radians(np.linspace(0, math.fmod(self._shown, 360), 48))
        arc = np.outer(np.cos(turn), self._grip) + np.outer(np.sin(turn), np.cross(self.handle.axis, self._grip))
        wedge = np.array(self.node.position) + np.vstack([0 * arc[0], arc, 0 * arc[0]])
        yield view.stroke(view.project(wedge), _GUIDE, 2)


class Stretch(Drag):
    """The tip of an arm stays under the mouse. The middle doubles the size for each arm's length, right or up."""

    _NOUN = "scaling"

    def _begin(self) -> None:
        self._factor = 1.0

    def _follow(self, pixel: Floats) -> None:
        if self.handle.name == "all":
            self._factor = 2 ** float(np.clip((pixel - self._start).sum() / (100 * self._handles.scale), -30, 30))
        else:
            arm = self.handle.pixels[1] - self._handles.centre
            self._factor = 1 + float((pixel - self._start) @ arm / (arm @ arm))

    def _pose(self, step: float) -> None:
        factor, name = 1 + _snapped(self._factor - 1, step), self.handle.name
        factor = factor if abs(factor) > 1e-9 else step or 1e-3  # at zero there would be nothing left to drag
        self.readout = f"Scale by {factor:.3g}"
        sizes = zip("xyz", self._local[2], strict=True)
        self.node.local_scale = [
            (size * factor or factor - 1) if name in (axis, "all") else size for axis, size in sizes
        ]


DRAGS = {"move": Move, "rotate": Turn, "scale": Stretch}
