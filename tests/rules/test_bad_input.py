"""Every public function, called with values it should refuse. A crash would take the test run with it."""

import inspect
import itertools
import math
import random

import arms
import numpy as np
import pytest

import engine
from engine import Matrix4x4, Quaternion, Scene, SceneNode, Transform, Vector2, Vector3, Vector4

EXPECTED = (TypeError, ValueError, LookupError, ArithmeticError, RuntimeError, FileNotFoundError)
NOT_CALLED = {"run", "record", "screenshot", "capture"}  # they draw, and have tests of their own
# These only store or add up the numbers they are given, so they pass on a NaN or infinity as floats do.
PLAIN_ARITHMETIC = {
    *("Vector2", "Vector3", "Vector4", "Quaternion", "Matrix4x4", "Color", "replace", "from_wxyz", "from_pyglet"),
    *("dot", "cross", "distance", "scale", "min", "max", "magnitude", "sqrmagnitude", "perpendicular", "remove"),
}


def destroyed():
    node = SceneNode()
    node.destroy()
    return node


def values():
    bad = [None, "x", math.nan, math.inf, 0, -1, (), (1, 2), (math.nan, 0, 0), (0, 0, 0), (0, 0, 0, 0), destroyed()]
    good = [0.5, 1, (1, 2, 3), Quaternion.euler(1, 2, 3), np.identity(3), Matrix4x4.zero, "xyz", SceneNode.cube()]
    return [*bad, (0, math.inf, 0, 1), Vector3(math.inf, 0, 0), *good]


def attached(component):
    return Scene().add(SceneNode.cube()).add_component(component)


def peopled_scene():
    return attached(engine.BoxCollider()).scene


INSTANCES = {
    "Vector2": lambda: Vector2(1, 2),
    "Vector3": lambda: Vector3(1, 2, 3),
    "Vector4": lambda: Vector4(1, 2, 3, 4),
    "Quaternion": lambda: Quaternion.euler(1, 2, 3),
    "zero Quaternion": lambda: Quaternion(0, 0, 0, 0),
    "Matrix4x4": lambda: Matrix4x4.scale(2),
    "zero Matrix4x4": lambda: Matrix4x4.zero,
    "Ray": lambda: engine.Ray((0, 0, 0), (0, 0, 1)),
    "Plane": lambda: engine.Plane((0, 1, 0), 1),
    "Bounds": engine.Bounds,
    "Mathf": engine.Mathf,
    "Frustum": lambda: engine.Camera().frustum,
    "KinematicChain": lambda: arms.build("UR5", Transform(scale=(0, 1, -1))),
    "RotationSpline": lambda: engine.RotationSpline([0, 1], [Quaternion.identity] * 2),
    "Transform": lambda: Transform(parent=Transform(scale=(0, 1, -1))),
    "uninitialised Transform": lambda: Transform.__new__(Transform),
    "destroyed": destroyed,
    "SceneNode": SceneNode.cube,
    "Camera": engine.Camera,
    "TransformArray": lambda: engine.TransformArray([Transform()]),
    "Scene": peopled_scene,
    "Input": engine.Input,
    "DebugDraw": lambda: Scene().debug,
    "Hud": engine.Hud,
    "Material": engine.Material,
    "Track": lambda: engine.Track("", "position", [0], [(0, 0, 0)]),
    "Animator": lambda: attached(engine.Animator([engine.AnimationClip("xyz", [INSTANCES["Track"]()])])),
    "CharacterController": lambda: attached(engine.CharacterController()),
    **{
        name: lambda name=name: getattr(engine, name)
        for name in ("batch", "euler", "axis_angle", "matrices", "interop")
    },
    "engine": lambda: engine,
}


def holds_nan(result):
    if isinstance(result, tuple | list):
        return any(map(holds_nan, result))
    numeric = isinstance(result, float | np.ndarray | Vector2 | Vector3 | Vector4 | Quaternion | Matrix4x4)
    return numeric and bool(np.isnan(result).any())


@pytest.mark.filterwarnings("ignore::engine.UsageWarning")
@pytest.mark.parametrize("label", INSTANCES)
def test_the_interpreter_survives_and_no_nan_comes_back(label, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("engine.window.notebook._show.has_display", lambda: False)  # or `show` would wait in a window
    make, dice, faults, refusals = INSTANCES[label], random.Random(0), set(), 0
    unborn = (AttributeError,) if label.startswith("uninitialised") else ()
    for name in getattr(make(), "__all__", None) or dir(make()):
        if inspect.ismodule(make()):
            getattr(make(), name)  # a module may load it late
        member = inspect.getattr_static(make(), name)
        if (
            name.startswith("_")
            or name in NOT_CALLED
            or (isinstance(member, type) and issubclass(member, tuple | BaseException))
        ):
            continue
        subject, pool = make(), values()
        if hasattr(member, "__set__"):
            calls = [(getattr, subject, name), *((setattr, subject, name, value) for value in pool)]
            allowed = (*EXPECTED, AttributeError) if not inspect.ismemberdescriptor(member) else None
        elif callable(function := getattr(subject, name, None)):
            few = itertools.chain(*(itertools.product(pool, repeat=count) for count in range(3)))
            many = (dice.choices(pool, k=count) for count in (3, 3, 3, 4, 5, 6) for _ in range(100))
            calls, allowed = [(function, *arguments) for arguments in itertools.chain(few, many)], EXPECTED + unborn
        else:
            continue
        for function, *arguments in calls if allowed else ():
            try:
                if holds_nan(function(*arguments)) and not {name, name.lower()} & PLAIN_ARITHMETIC:
                    faults.add(f"{name} gave NaN")
            except allowed:
                refusals += 1
            except Exception as error:
                faults.add(f"{name} raised {error!r}")
    assert refusals and not faults
