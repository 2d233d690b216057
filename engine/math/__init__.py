"""Vectors, rotations, matrices and simple shapes. Nothing here knows of scenes or drawing."""

from engine.math import axis_angle, batch, euler, interop, matrices
from engine.math.bounds import Bounds
from engine.math.curve import AnimationCurve, Keyframe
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

__all__ = [
    "AnimationCurve",
    "Bounds",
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
