"""The ends of a joint, which keep their places on their nodes as those are scaled."""

from collections.abc import Callable
from typing import Any

from engine.math import Quaternion, Vector3
from engine.physics._tracker import Tracking

Frame = tuple[Vector3, Quaternion]


class Anchor:
    """One end: a frame in the world, or on a body. `point` is its place in the node's space, if that is known."""

    def __init__(self, body: Any, frame: Frame, point: Vector3 | None, has_axis: bool) -> None:
        self._node = node = None if body is None else body.node
        self._frame, self._point, self._axis = frame, point, None
        if node is not None:
            back = node.rotation.inverse
            self._frame = back * (frame[0] - node.position), back * frame[1]
            if node.local_to_world_matrix.determinant != 0:
                self._point = node.inverse_transform_point(frame[0]) if point is None else point
                self._axis = node.inverse_transform_vector(frame[1] * Vector3.right) if has_axis else None

    @property
    def frame(self) -> Frame:
        """Along its body's axes, at the node's present scale."""
        node, (position, rotation) = self._node, self._frame
        if node and self._point is not None:
            position = node.rotation.inverse * node.transform_vector(self._point)
        if node and self._axis is not None:
            was, now = rotation * Vector3.right, node.rotation.inverse * node.transform_vector(self._axis)
            if 1e-9 < abs(now) < 1e100:  # a mirror reverses the axis, and leaves the hinge on the same line
                rotation = Quaternion.from_to_rotation(was, now if Vector3.dot(was, now) > 0 else -now) * rotation
        return position, rotation


class ScaleWatch:
    """Makes a call once a body's node has been stretched anew."""

    def __init__(self, tracking: Tracking, body: Any, call: Callable[[], object]) -> None:
        self._tracking, self._call = tracking, call
        self._tracker = tracking.track_part(self, body.node)
        self._tracker.measure(tracking, True)

    def update(self) -> None:
        if self._tracker.owner is not None and self._tracker.measure(self._tracking, False) & 2:
            self._call()

    def stop(self) -> None:
        self._tracker.stop()
