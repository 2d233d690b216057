"""Axis conventions, and converting between them. `interop` passes these names on."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays
from engine.internal.checks import instance_of
from engine.math import points, read
from engine.math.matrix4x4 import Matrix4x4
from engine.math.pose import Pose
from engine.math.quaternion import Quaternion
from engine.math.types import Floats, RotationLike, Vec, VectorLike
from engine.math.vector3 import Vector3


class Frame(Enum):
    """An axis convention. Each value is where a model's (right, up, front) point."""

    UNITY = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    GLTF = ((-1, 0, 0), (0, 1, 0), (0, 0, 1))  # right-handed, models face +Z
    OPENGL = ((1, 0, 0), (0, 1, 0), (0, 0, -1))  # right-handed, cameras face -Z
    Z_UP = ((1, 0, 0), (0, 0, 1), (0, 1, 0))  # right-handed, +Y ahead
    BLENDER = ((-1, 0, 0), (0, 0, 1), (0, -1, 0))  # Z_UP with models facing -Y, as its glTF export has it
    ROS = ((0, -1, 0), (0, 0, 1), (1, 0, 0))  # right-handed, +X ahead and +Y to the left
    UNREAL = ((0, 1, 0), (0, 0, 1), (1, 0, 0))  # left-handed, +X ahead
    OPENCV = ((1, 0, 0), (0, -1, 0), (0, 0, 1))  # right-handed, +Y down


_CAMERAS_LOOK_BACK = (Frame.GLTF, Frame.BLENDER)  # along their own -Z, with +Y up, whichever way models face


@dataclass(frozen=True)
class Axes:
    """A convention from `axes`, which does wherever a `Frame` does."""

    right: Vec
    up: Vec
    forward: Vec
    camera_up: Vec
    camera_forward: Vec


Convention: TypeAlias = Frame | Axes


def axes(
    *,
    right: VectorLike,
    up: VectorLike,
    forward: VectorLike,
    camera_up: VectorLike | None = None,
    camera_forward: VectorLike | None = None,
) -> Axes:
    """Any other convention, by where a model's right, up and front point in it.

    Its cameras are taken to look along their own `forward`, with their `up` at the top, unless you say otherwise.
    """
    given = {"right": right, "up": up, "forward": forward}
    given["camera_up"] = up if camera_up is None else camera_up
    given["camera_forward"] = forward if camera_forward is None else camera_forward
    unit = {name: read.direction(value, name) for name, value in given.items()}
    for a, b in (("right", "up"), ("right", "forward"), ("up", "forward"), ("camera_up", "camera_forward")):
        if abs(Vector3.dot(unit[a], unit[b])) > 1e-9:
            raise ValueError(
                f"{a} and {b} must be perpendicular, but are {Vector3.angle(unit[a], unit[b]):.10g} degrees apart"
            )
    return Axes(**unit)


def _as_axes(frame: Convention) -> Axes:
    if isinstance(frame, Axes):
        return frame
    if not isinstance(frame, Frame):
        raise TypeError(f"source and target must each be a Frame, or from interop.axes, not {frame!r}")
    right, up, forward = frame.value
    return Axes(right, up, forward, *(((0, 1, 0), (0, 0, -1)) if frame in _CAMERAS_LOOK_BACK else (up, forward)))


def _basis(frame: Convention) -> Floats:
    own = _as_axes(frame)
    return np.array([own.right, own.up, own.forward], float).T


def _camera_basis(frame: Convention) -> Floats:
    """The right, up and ahead of the picture, in the camera's own axes."""
    own, handedness = _as_axes(frame), np.sign(np.linalg.det(_basis(frame)))
    return np.array(
        [handedness * np.cross(own.camera_up, own.camera_forward), own.camera_up, own.camera_forward], float
    ).T


def _change_of_axes(source: Convention, target: Convention) -> Floats:
    change: Floats = _basis(target) @ _basis(source).T
    return change


@overload
def convert_point(point: NDArray[Any], source: Convention, target: Convention) -> Any: ...
@overload
def convert_point(point: VectorLike, source: Convention, target: Convention) -> Vector3: ...
def convert_point(point: VectorLike, source: Convention, target: Convention) -> Vector3 | Floats:
    """The same point or direction, or an (N, 3) array of them, in the target's axes."""
    if read.is_many(point):
        return points.finite(point, "the points") @ _change_of_axes(source, target).T
    return Vector3(_change_of_axes(source, target) @ read.finite_vector(point, "point"))


@overload
def convert_rotation(rotation: NDArray[Any], source: Convention, target: Convention) -> Any: ...
@overload
def convert_rotation(rotation: RotationLike, source: Convention, target: Convention) -> Quaternion: ...
def convert_rotation(rotation: RotationLike, source: Convention, target: Convention) -> Quaternion | Floats:
    """The same rotation, or an (N, 4) array of them, in the target's axes."""
    change, both = _change_of_axes(source, target), np.identity(4)
    both[:3, :3] = change * np.sign(np.linalg.det(change))  # a mirror reverses the sense of a turn
    if not read.is_many(rotation):
        return Quaternion(both @ read.rotation(rotation, "rotation"))
    if not isinstance(rotation, np.ndarray):  # each by itself, since other libraries put w first
        rotation = np.array([read.rotation(each, "each rotation") for each in rotation]).reshape(-1, 4)
    rows = arrays.rows(rotation, "the rotations", 4)
    if not (lengths := np.linalg.norm(rows, axis=1, keepdims=True)).all():
        raise ValueError(f"the rotations: row {np.flatnonzero(lengths == 0)[0]} is zero, which is not a rotation")
    converted: Floats = rows / lengths @ both.T
    return converted


def _each_pose(poses: object) -> list[Pose]:
    if not isinstance(poses, Sequence):
        raise TypeError(f"expected a Pose or a list of them, not {type(poses).__name__}")
    return [instance_of(Pose)(each, "each pose") for each in poses]


@overload
def convert_pose(position: Pose, source: Convention, target: Convention, /) -> Pose: ...
@overload
def convert_pose(position: Sequence[Pose], source: Convention, target: Convention, /) -> list[Pose]: ...
@overload
def convert_pose(
    position: VectorLike, rotation: RotationLike, scale: VectorLike | float, source: Convention, target: Convention
) -> tuple[Vector3, Quaternion, Vector3]: ...
def convert_pose(position: Any, rotation: Any = None, scale: Any = None, source: Any = None, target: Any = None) -> Any:
    """The same `Pose`, list of poses, or (position, rotation, scale), in the target's axes.

    The thing's own axes are converted too, so that what faced forward still does. For a camera, use `convert_camera`.
    """
    given = [each for each in (rotation, scale, source, target) if each is not None]
    if len(given) == 2:
        if not isinstance(position, Pose):
            return [convert_pose(each, *given) for each in _each_pose(position)]
        return Pose(convert_point(position.position, *given), convert_rotation(position.rotation, *given))
    if len(given) != 4:
        raise TypeError("convert_pose takes (pose, source, target) or (position, rotation, scale, source, target)")
    change = _change_of_axes(source, target)
    stretch = change @ np.diag(read.scale(scale, "scale")) @ change.T
    if np.abs(stretch - np.diag(stretch.diagonal())).max() > 1e-9 * np.abs(stretch).max():
        raise ValueError("along these slanted axes an uneven scale becomes shear; use convert_matrix")
    return (
        convert_point(position, source, target),
        convert_rotation(rotation, source, target),
        Vector3(stretch.diagonal()),
    )


@overload
def convert_camera(pose: Pose, source: Convention, target: Convention) -> Pose: ...
@overload
def convert_camera(pose: Sequence[Pose], source: Convention, target: Convention) -> list[Pose]: ...
def convert_camera(pose: Pose | Sequence[Pose], source: Convention, target: Convention) -> Pose | list[Pose]:
    """The pose from which the target's camera sees the same picture, allowing for the way that each looks.

    A pose takes the camera's axes to the world's. For a view matrix or OpenCV's extrinsics, invert that first.
    """
    if not isinstance(pose, Pose):
        return [convert_camera(each, source, target) for each in _each_pose(pose)]
    turn = np.asarray(pose.to_matrix())[:3, :3]
    converted = _change_of_axes(source, target) @ turn @ _camera_basis(source) @ _camera_basis(target).T
    return Pose(convert_point(pose.position, source, target), Quaternion.from_matrix(converted))


@overload
def convert_matrix(m: NDArray[Any], source: Convention, target: Convention) -> Any: ...
@overload
def convert_matrix(m: ArrayLike, source: Convention, target: Convention) -> Matrix4x4: ...
def convert_matrix(m: ArrayLike, source: Convention, target: Convention) -> Matrix4x4 | Floats:
    """The same transformation, or an (N, 4, 4) or (N, 3, 3) array of them, in the target's axes."""
    change = Matrix4x4.from_rows(_change_of_axes(source, target))
    if isinstance(m, Matrix4x4) or np.ndim(m) != 3:
        return change * Matrix4x4.from_rows(m) * change.transpose
    size = 3 if np.shape(m)[1:] == (3, 3) else 4
    both = np.asarray(change)[:size, :size]
    converted: Floats = both @ arrays.rows(m, "the matrices", size, size) @ both.T
    return converted
