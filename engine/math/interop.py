"""Converting to and from other libraries and other axis conventions.

The library converters copy numbers and leave handedness alone; `convert_pose` changes the axes.
"""

from collections.abc import Sequence
from enum import Enum
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.math import points, read
from engine.math.matrix4x4 import Matrix4x4
from engine.math.pose import Pose
from engine.math.quaternion import Quaternion
from engine.math.types import Floats, RotationLike, VectorLike
from engine.math.vector2 import Vector2
from engine.math.vector3 import Vector3
from engine.math.vector4 import Vector4

__all__ = [
    "Frame",
    "convert_matrix",
    "convert_point",
    "convert_pose",
    "convert_rotation",
    "from_pyglet",
    "from_scipy",
    "to_scipy",
]


def to_scipy(rotation: RotationLike | Pose | Sequence[RotationLike] | Sequence[Pose]) -> Any:
    """A SciPy `Rotation`, or a `RigidTransform` for a Pose. A list gives a stack. SciPy must be installed."""
    from scipy.spatial import transform

    given: Any = rotation
    if read.is_many(given) or (isinstance(given, list | tuple) and any(isinstance(each, Pose) for each in given)):
        if not any(isinstance(each, Pose) for each in given):
            return transform.Rotation.from_quat([read.rotation(each, "each rotation") for each in given])
        if not all(isinstance(each, Pose) for each in given):
            raise TypeError("a stack holds poses or rotations, not both")
        return transform.RigidTransform.concatenate([to_scipy(each) for each in given])
    if isinstance(rotation, Pose):
        return transform.RigidTransform.from_components(tuple(rotation.position), to_scipy(rotation.rotation))
    return transform.Rotation.from_quat(read.rotation(rotation, "rotation"))


def from_scipy(rotation: Any) -> Any:
    """A Quaternion from a SciPy `Rotation`, or a Pose from a `RigidTransform`. A stack gives a list."""
    is_pose = hasattr(rotation, "as_dual_quat")
    if not is_pose and not hasattr(rotation, "as_quat"):
        raise TypeError(f"expected a SciPy Rotation or RigidTransform, not {type(rotation).__name__}")
    if not getattr(rotation, "single", True):
        return [from_scipy(rotation[index]) for index in range(len(rotation))]
    return Pose(rotation.translation, rotation.rotation) if is_pose else Quaternion(rotation)


def from_pyglet(value: Any) -> Vector2 | Vector3 | Vector4 | Quaternion | Matrix4x4:
    """From pyglet's Vec2, Vec3, Vec4, Quaternion, Mat3 or Mat4. `engine.to_pyglet` goes the other way."""
    kind = type(value).__name__
    if kind in ("Mat3", "Mat4"):
        size = int(kind[-1])
        return Matrix4x4.from_rows(np.reshape(tuple(value), (size, size)).T)
    classes: dict[str, type[Vector2 | Vector3 | Vector4 | Quaternion]]
    classes = {"Vec2": Vector2, "Vec3": Vector3, "Vec4": Vector4, "Quaternion": Quaternion}
    if kind not in classes:
        raise TypeError(f"expected one of pyglet's math types, not {kind}")
    return classes[kind](value)


class Frame(Enum):
    """An axis convention. Each value is where a model's (right, up, front) point."""

    UNITY = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    GLTF = ((-1, 0, 0), (0, 1, 0), (0, 0, 1))  # right-handed, models face +Z
    OPENGL = ((1, 0, 0), (0, 1, 0), (0, 0, -1))  # right-handed, cameras face -Z
    Z_UP = ((1, 0, 0), (0, 0, 1), (0, 1, 0))  # right-handed, +Y ahead
    BLENDER = ((-1, 0, 0), (0, 0, 1), (0, -1, 0))  # Z_UP with models facing -Y, as its glTF export has it


def _change_of_axes(source: Frame, target: Frame) -> Floats:
    if not (isinstance(source, Frame) and isinstance(target, Frame)):
        raise TypeError(f"source and target must each be a Frame, not {source!r} and {target!r}")
    change: Floats = np.array(target.value, dtype=float).T @ np.array(source.value, dtype=float)
    return change


@overload
def convert_point(point: NDArray[Any], source: Frame, target: Frame) -> Any: ...
@overload
def convert_point(point: VectorLike, source: Frame, target: Frame) -> Vector3: ...
def convert_point(point: VectorLike, source: Frame, target: Frame) -> Vector3 | Floats:
    """The same point or direction, or an (N, 3) array of them, in the target's axes."""
    if read.is_many(point):
        return points.finite(point, "the points") @ _change_of_axes(source, target).T
    return Vector3(_change_of_axes(source, target) @ read.finite_vector(point, "point"))


def convert_rotation(rotation: RotationLike, source: Frame, target: Frame) -> Quaternion:
    """The same rotation, in the target's axes."""
    change, q = _change_of_axes(source, target), read.rotation(rotation, "rotation")
    x, y, z = change @ q[:3] * np.sign(np.linalg.det(change))  # a mirror reverses the sense of a turn
    return Quaternion(x, y, z, q[3])


def convert_pose(
    position: VectorLike, rotation: RotationLike, scale: VectorLike | float, source: Frame, target: Frame
) -> tuple[Vector3, Quaternion, Vector3]:
    """The same (position, rotation, scale), in the target's axes."""
    factors = Vector3(np.abs(_change_of_axes(source, target)) @ read.scale(scale, "scale"))
    return convert_point(position, source, target), convert_rotation(rotation, source, target), factors


def convert_matrix(m: ArrayLike, source: Frame, target: Frame) -> Matrix4x4:
    """The same transformation, in the target's axes."""
    change = Matrix4x4.from_rows(_change_of_axes(source, target))
    return change * Matrix4x4.from_rows(m) * change.transpose
