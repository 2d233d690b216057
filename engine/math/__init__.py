"""Vectors, rotations, matrices and simple shapes. Nothing here knows of scenes or drawing."""

from typing import TYPE_CHECKING

from engine.internal.lazy import export_lazily

if TYPE_CHECKING:
    from engine.math import axis_angle, batch, euler, interop, matrices
    from engine.math.bounds import Bounds
    from engine.math.curve import AnimationCurve, Keyframe
    from engine.math.frustum import Frustum
    from engine.math.mathf import Mathf
    from engine.math.matrix4x4 import Matrix4x4
    from engine.math.path import Spline
    from engine.math.plane import Plane
    from engine.math.pose import Pose
    from engine.math.quaternion import Quaternion
    from engine.math.ray import Ray
    from engine.math.spline import RotationSpline
    from engine.math.types import RotationLike, VectorLike
    from engine.math.vector2 import Vector2
    from engine.math.vector3 import Vector3
    from engine.math.vector4 import Vector4

export_lazily(
    globals(),
    {
        "math.bounds": "Bounds",
        "math.curve": "AnimationCurve Keyframe",
        "math.frustum": "Frustum",
        "math.mathf": "Mathf",
        "math.matrix4x4": "Matrix4x4",
        "math.path": "Spline",
        "math.plane": "Plane",
        "math.pose": "Pose",
        "math.quaternion": "Quaternion",
        "math.ray": "Ray",
        "math.spline": "RotationSpline",
        "math.types": "RotationLike VectorLike",
        "math.vector2": "Vector2",
        "math.vector3": "Vector3",
        "math.vector4": "Vector4",
    },
)

__all__ = [
    "AnimationCurve",
    "Bounds",
    "Frustum",
    "Keyframe",
    "Mathf",
    "Matrix4x4",
    "Plane",
    "Pose",
    "Quaternion",
    "Ray",
    "RotationLike",
    "RotationSpline",
    "Spline",
    "Vector2",
    "Vector3",
    "Vector4",
    "VectorLike",
    "axis_angle",
    "batch",
    "euler",
    "interop",
    "matrices",
]
