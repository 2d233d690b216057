"""Converting to and from other libraries and other axis conventions.

The library converters copy numbers and leave handedness alone; the `convert_` functions change the axes.
Units are never changed.
"""

import importlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.internal.checks import flag
from engine.math import read
from engine.math.frames import (
    Frame,
    axes,
    convert_camera,
    convert_matrix,
    convert_point,
    convert_pose,
    convert_rotation,
)
from engine.math.matrix4x4 import Matrix4x4
from engine.math.pose import Pose
from engine.math.quaternion import Quaternion
from engine.math.types import RotationLike
from engine.math.vector2 import Vector2
from engine.math.vector3 import Vector3
from engine.math.vector4 import Vector4

__all__ = [
    "Frame",
    "axes",
    "convert_camera",
    "convert_matrix",
    "convert_point",
    "convert_pose",
    "convert_rotation",
    "from_pyglet",
    "from_scipy",
    "to_glm",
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


def to_glm(value: Vector2 | Vector3 | Vector4 | Quaternion | Matrix4x4 | Pose, *, double: bool = False) -> Any:
    """PyGLM's `vec2`, `vec3`, `vec4`, `quat` or `mat4`, or with `double` their 64-bit kin. PyGLM must be installed.

    A Pose gives its matrix. Our constructors take PyGLM's vectors and quaternions as they are.
    """
    value = value.to_matrix() if isinstance(value, Pose) else value
    if isinstance(value, Quaternion):
        kind, numbers = "quat", [value.w, value.x, value.y, value.z]
    elif isinstance(value, Matrix4x4):
        kind, numbers = "mat4", np.asarray(value).T.ravel().tolist()
    elif isinstance(value, Vector2 | Vector3 | Vector4):
        kind, numbers = f"vec{len(value)}", list(value)
    else:
        raise TypeError(f"expected a vector, Quaternion, Matrix4x4 or Pose, not {type(value).__name__}")
    return getattr(importlib.import_module("pyglm.glm"), "d" * flag(double, "double") + kind)(*numbers)
