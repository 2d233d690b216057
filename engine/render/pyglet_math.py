"""Our values as pyglet's."""

from typing import Any

from engine.math import Matrix4x4, Quaternion, Vector2, Vector3, Vector4


def to_pyglet(value: Vector2 | Vector3 | Vector4 | Quaternion | Matrix4x4) -> Any:
    """The same numbers as a `pyglet.math` Vec2, Vec3, Vec4, Quaternion or Mat4.

    pyglet 2.1's `Quaternion.to_mat4` turns the opposite way, so for a matrix convert `Matrix4x4.rotate(q)`.
    """
    from pyglet import math

    if isinstance(value, Quaternion):
        return math.Quaternion(*value.to_wxyz())
    for ours, theirs in ((Vector2, math.Vec2), (Vector3, math.Vec3), (Vector4, math.Vec4), (Matrix4x4, math.Mat4)):
        if isinstance(value, ours):
            return theirs(*value)
    raise TypeError(f"expected a vector, Quaternion or Matrix4x4, not {type(value).__name__}")
