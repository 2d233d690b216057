"""How two values differ, in words."""

import math
from typing import Any

import numpy as np

from engine.math import Matrix4x4, Quaternion, Vector3
from engine.math.pose import Pose
from engine.render.diagram._words import number

_ROUNDING = 1e-12


def _degrees_apart(a: Quaternion, b: Quaternion) -> float:
    """`Quaternion.angle` calls what is close 0, as Unity does."""
    radians = (a.inverse * b).to_rotation_vector().magnitude
    return math.degrees(radians) if radians > _ROUNDING else 0


def _gap(a: Any, b: Any) -> float:
    """Rounding error counts as none. Beside zero, which has no size of its own, it is judged as beside 1."""
    gap = float(np.abs(np.asarray(a) - np.asarray(b)).max())
    return gap if gap > _ROUNDING * (min(np.abs(np.asarray(each)).max() for each in (a, b)) or 1) else 0


def compare(a: Any, b: Any) -> str:
    """Nothing for values that are not of one kind."""
    match a, b:
        case Quaternion(), Quaternion():
            degrees = _degrees_apart(a, b)
            return f"These rotations are {number(degrees)}° apart" if degrees else "These are the same rotation"
        case Vector3(), Vector3():
            return f"These vectors are {number((a - b).magnitude)} apart" if _gap(a, b) else "These are the same vector"
        case Matrix4x4(), Matrix4x4():
            return f"These matrices differ by up to {number(_gap(a, b))}" if _gap(a, b) else "These are the same matrix"
        case Pose(), Pose():
            distance = (a.position - b.position).magnitude if _gap(a.position, b.position) else 0
            degrees = _degrees_apart(a.rotation, b.rotation)
            apart = f"These poses are {number(distance)} units and {number(degrees)}° apart"
            return apart if distance or degrees else "These are the same pose"
    return ""
