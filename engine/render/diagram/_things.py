"""Telling what a thing is, and so which figure it gets."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from engine.math import (
    Bounds,
    Frustum,
    Matrix4x4,
    Plane,
    Quaternion,
    Ray,
    RotationSpline,
    Vector2,
    Vector3,
    Vector4,
    interop,
    read,
)
from engine.math.curve import AnimationCurve
from engine.math.path import Spline
from engine.math.pose import Pose
from engine.render.arrow import Arrow
from engine.render.diagram import _chains, _graphs, _nodes, _places, _turns
from engine.render.diagram._marks import SERIES, Figure, Rgb
from engine.render.diagram._words import counted
from engine.resources import Mesh
from engine.transform import Transform
from engine.transform.kinematics import KinematicChain
from engine.world import Scene, SceneNode

_FEW = 3  # rotations or poses that can be told apart by name; more are a journey
_MOST_ARROWS, _MOST_TOGETHER = 12, 200
_KNOWN = "a rotation, vector, matrix, pose, spline, curve, shape, chain, mesh, node or scene, or a list of them"


def _is_numbers(thing: Any, depth: int = 3) -> bool:
    if isinstance(thing, np.ndarray):
        return thing.dtype.kind in "iuf"
    if not isinstance(thing, list | tuple) or type(thing).__module__ == "pyglet.math" or depth == 0:
        return False
    return all(isinstance(item, Real) or _is_numbers(item, depth - 1) for item in thing)


def _from_numbers(thing: Any) -> Any:
    """The value that an array of this shape stands for."""
    try:
        array = np.array(thing, float)
    except ValueError:  # ragged, so each item is a thing of its own
        return list(thing)
    if not np.isfinite(array).all():
        raise ValueError("it holds a number that is not finite")
    match array.shape:
        case (0, *_):
            return []
        case (2,) | (3,):
            return Vector3(*array, *[0] * (3 - len(array)))
        case (4,):
            return Quaternion(*array)
        case (3, 3) | (4, 4):
            rows = np.identity(4)
            rows[: len(array), : len(array)] = array
            return Matrix4x4.from_rows(rows)
        case (_, 2) | (_, 3):
            return np.pad(array, ((0, 0), (0, 3 - array.shape[1])))
        case (_, 4) | (_, 3, 3) | (_, 4, 4):
            return [_from_numbers(row) for row in array]
        case (_, _, 2) | (_, _, 3) | (_, _, 4):  # several clouds, or several series of rotations
            return [_from_numbers(each) for each in array]
        case (6,):
            raise ValueError("six numbers have no one picture; for a twist, pass Pose.exp(twist)")
        case (8,):
            raise ValueError("eight numbers have no one picture; for a dual quaternion, use Pose.from_dual_quaternion")
        case (2, _) | (3, _):
            raise ValueError(f"an array of shape {array.shape} is not vectors; if its columns are, transpose it")
    raise ValueError(f"an array of shape {array.shape} is not vectors, quaternions or matrices")


def _from_another_library(thing: Any) -> Any:
    """Before it is taken for bare numbers, since others put w first, or a matrix's columns end to end."""
    if hasattr(thing, "as_quat") or hasattr(thing, "as_dual_quat"):
        return interop.from_scipy(thing)
    if type(thing).__module__ == "pyglet.math":
        return interop.from_pyglet(thing)
    return Quaternion(thing) if "quat" in type(thing).__name__.lower() else thing


def _read(thing: Any) -> Any:
    thing = _from_another_library(thing)
    if isinstance(thing, Vector4):
        raise TypeError("a Vector4 has no one picture; pass Vector3(v.x, v.y, v.z), or Quaternion(*v)")
    if isinstance(thing, Vector2 | Vector3) or _is_numbers(thing):
        thing = _from_numbers(thing)
    if isinstance(thing, Quaternion):
        return Quaternion(read.rotation(thing, "the rotation"))
    return _from_numbers(np.asarray(thing)) if isinstance(thing, Matrix4x4) else thing


def _single(thing: Any, name: str, color: Rgb) -> Figure | None:
    match thing:
        case Quaternion():
            return _turns.rotation_figure(thing)
        case RotationSpline():
            return _turns.rotation_spline_figure(thing)
        case Vector3():
            return _places.vector_figure(thing, name, color)
        case np.ndarray() if thing.dtype.kind == "f":
            return _places.points_figure(thing, name, color)
        case Matrix4x4():
            return _places.matrix_figure(thing, name, color)
        case Pose():
            return _places.pose_figure(thing, name)
        case Spline():
            return _places.spline_figure(thing, name, color)
        case AnimationCurve():
            return _graphs.curve_figure(thing, name, color)
        case Bounds():
            return _places.bounds_figure(thing, name, color)
        case Ray():
            return _places.ray_figure(thing, name, color)
        case Arrow():
            return _places.arrow_figure(thing, name, color)
        case Frustum():
            return _places.frustum_figure(thing, name, color)
        case KinematicChain():
            return _chains.chain_figure(thing, name, color)
        case Plane():
            return _places.plane_figure(thing, name, color)
        case Transform():
            return _nodes.node_figure(thing, name, color)
        case Mesh():
            return _nodes.node_figure(SceneNode.from_mesh(thing, thing.name or "Mesh"), name, color)
        case Scene():
            return _nodes.scene_figure(thing)
    return None


def _series(things: list[Any], name: str, color: Rgb) -> Figure | None:
    """Many of one kind, which make one curve or cloud."""
    if len(things) > _FEW and all(isinstance(each, Quaternion) for each in things):
        return _turns.rotations_figure(things)
    if len(things) > _MOST_ARROWS and all(isinstance(each, Vector3) for each in things):
        return _places.points_figure(np.array(things), name, color)
    if len(things) > _MOST_ARROWS and all(isinstance(each, Transform) for each in things):
        return _nodes.crowd_figure(things, name, color)
    if len(things) > _FEW and all(isinstance(each, Matrix4x4 | Pose) for each in things):
        matrices = np.array([each.to_matrix() if isinstance(each, Pose) else each for each in things])
        lengths = np.linalg.norm(matrices[:, :3, :3], axis=1, keepdims=True)
        return _places.poses_figure(matrices[:, :3, 3], matrices[:, :3, :3] / (lengths.max() or 1), name, color)
    return None


def _together(things: list[Any], names: Sequence[str], color: Rgb | None) -> Figure:
    if len(things) > _MOST_TOGETHER:
        raise ValueError(f"one panel holds {_MOST_TOGETHER} things of different kinds, not {len(things):,}")
    parts = []
    for index, (thing, name) in enumerate(zip(things, names, strict=True)):
        if isinstance(thing, Scene):
            raise TypeError("a scene needs a panel of its own, so it cannot be in a list")
        if isinstance(thing, Quaternion) and len(things) > 1:
            later = sum(isinstance(each, Quaternion) for each in things[index + 1 :])
            parts.append(_turns.named_rotation_figure(thing, name, 0.55**later if later < 3 else 0.3))
        else:
            parts.append(_figure(thing, name, color or SERIES[index % len(SERIES)], ()))
    spaces = {part.space for part in parts}
    if "graph" in spaces and len(spaces) > 1:
        raise TypeError("an AnimationCurve can share its panel only with others")
    return Figure(
        [mark for part in parts for mark in part.marks],
        parts[0].notes if len(parts) == 1 else [],
        parts[0].title if len(parts) == 1 else counted(len(parts), "thing"),
        space=spaces.pop() if len(spaces) == 1 else "world",
        holds_origin=any(part.holds_origin for part in parts),
        renderers=[renderer for part in parts for renderer in part.renderers],
    )


def _figure(thing: Any, name: str, color: Rgb | None, item_names: Sequence[str]) -> Figure:
    thing = _read(thing)
    if (figure := _single(thing, name, color or SERIES[0])) is not None:
        return figure
    if isinstance(thing, str | bytes | np.ndarray) or not isinstance(thing, Iterable):
        raise TypeError(f"it must be {_KNOWN}, not {type(thing).__name__}")
    things = [_read(each) for each in (thing.values() if isinstance(thing, Mapping) else thing)]
    if not things:
        raise ValueError("it is empty")
    if isinstance(thing, Mapping):
        return _together(things, [str(key) for key in thing], None)
    names = item_names if len(item_names) == len(things) else [name] + [""] * (len(things) - 1)
    names = ["" if isinstance(each, Transform) else own for each, own in zip(things, names, strict=True)]
    return _series(things, name, color or SERIES[0]) or _together(things, names, color)


def figure_of(thing: Any, item_names: Sequence[str] = ()) -> Figure:
    """A list's items share the one figure. `item_names` label them, as a dict's keys do."""
    try:
        return _figure(thing, "", None, item_names)
    except RecursionError:
        raise ValueError("it holds itself") from None
