"""Travelling along a spline."""

from collections.abc import Iterable

from engine.internal.checks import finite, flag, optional
from engine.internal.settings import Setting, checked_by, setting_property
from engine.math import Quaternion, VectorLike
from engine.math.curve import WrapMode, read_wrap
from engine.math.path import Spline
from engine.scene.component import BuiltInComponent
from engine.world import Behaviour

_ABOUT_FACE = Quaternion(0, 1, 0, 0)


def _spline(value: Spline | Iterable[VectorLike], what: str) -> Spline:
    if not isinstance(value, Spline | Iterable) or isinstance(value, str):
        raise TypeError(f"{what} must be a Spline or a list of points, not {type(value).__name__}")
    return value if isinstance(value, Spline) else Spline(value)


class PathFollower(BuiltInComponent, Behaviour):
    """Moves its node along a `Spline`, or through points, at `speed` units a second, facing the way it goes.

    The path is in the parent's space. With no `wrap`, it goes round a closed path and stops at an open one's end.
    """

    path = Setting(_spline)
    speed = Setting(finite)
    wrap = Setting(optional(read_wrap))
    face_forward = Setting(flag)
    _backward = False

    def __init__(
        self,
        path: Spline | Iterable[VectorLike],
        speed: float = 1,
        *,
        wrap: str | None = None,
        face_forward: bool = True,
        distance: float = 0,
    ) -> None:
        self.path, self.speed, self.wrap, self.face_forward = path, speed, wrap, face_forward
        self.distance = distance

    @property
    def _mode(self) -> WrapMode:
        return self.wrap or (WrapMode.LOOP if self.path.closed else WrapMode.ONCE)

    @setting_property
    def distance(self) -> float:
        """How far along the path it is."""
        return self._mode.fold(self._travelled, self.path.length)

    @distance.setter
    @checked_by(finite)
    def distance(self, distance: float) -> None:
        self._travelled = finite(distance, "distance")

    @property
    def finished(self) -> bool:
        """Whether it has stopped at the end that it was going to."""
        return self._mode is WrapMode.ONCE and self.distance == (0 if self.speed < 0 else self.path.length)

    def start(self) -> None:
        self._place()

    def update(self, dt: float) -> None:
        if self._mode is WrapMode.ONCE:
            self._travelled = self.distance
        self._travelled += self.speed * dt
        if not (self.finished and self._placed == (self.path, self.distance)):  # once there, it lets the node go
            self._place()

    def _place(self) -> None:
        length, distance = self.path.length, self.distance
        self._placed = self.path, distance
        if self.speed:
            returning = self._mode is WrapMode.PING_PONG and self._travelled % (2 * length) > length
            self._backward = (self.speed < 0) != returning
        self.transform.local_position = self.path.point_at(distance)
        if self.face_forward:
            rotation = self.path.rotation_at(distance)
            self.transform.local_rotation = rotation * _ABOUT_FACE if self._backward else rotation
