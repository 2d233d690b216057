"""One operation at a time, beside PyGLM's double types."""

import timeit
from functools import partial
from statistics import geometric_mean

import numpy as np
from pyglm import glm

from benchmarks.harness import agree, costs, race
from engine import Matrix4x4, Quaternion, Vector3

REPEATS = 2000
OPERATIONS = {
    "construct": ("Vector3(1.0, 2.0, 3.0)", "glm.dvec3(1.0, 2.0, 3.0)"),
    "add": ("a + b", "a + b"),
    "cross": ("Vector3.cross(a, b)", "glm.cross(a, b)"),
    "q * q": ("q * r", "q * r"),
    "q * v": ("q * a", "q * a"),
    "slerp": ("Quaternion.slerp(q, r, 0.3)", "glm.slerp(q, r, 0.3)"),
    # PyGLM has one Euler order, which differs from Unity's; they agree when z is 0.
    "euler": ("Quaternion.euler(angles)", "glm.dquat(angles)"),
    "m * m": ("m * n", "m * n"),
}


def namespaces():
    a, b, q, r = Vector3(1, 2, 3), Vector3(-4, 0.5, 2), Quaternion.euler(10, 20, 30), Quaternion.euler(50, -70, 5)
    m, n, angles = Matrix4x4.trs(a, q, b), Matrix4x4.trs(b, r, a), Vector3(10, 20, 0)
    ours = {"a": a, "b": b, "q": q, "r": r, "m": m, "n": n, "angles": angles}
    theirs = {name: glm.dvec3(*ours[name]) for name in "ab"} | {"angles": glm.radians(glm.dvec3(*angles))}
    theirs |= {name: glm.dquat(*ours[name].to_wxyz()) for name in "qr"} | {
        name: glm.dmat4(*ours[name]) for name in "mn"
    }
    return ours | {"Vector3": Vector3, "Quaternion": Quaternion}, theirs | {"glm": glm}


def timer(statement, names):
    """Ten statements a lap, on local variables, so that little but the operation is timed."""
    setup = "; ".join(f"{name} = names[{name!r}]" for name in names)
    return partial(timeit.Timer("\n".join([statement] * 10), setup, globals={"names": names}).timeit, REPEATS // 10)


def rows():
    spaces, times = namespaces(), []
    for name, statements in OPERATIONS.items():
        ours, theirs = (eval(statement, dict(space)) for statement, space in zip(statements, spaces, strict=True))
        agree(ours, Quaternion(theirs) if isinstance(theirs, glm.dquat) else np.array(theirs))
        times.append([seconds / REPEATS for seconds in race(*map(timer, statements, spaces), rounds=300)])
        yield costs(f"Scalar: `{name}`", times[-1][0], "PyGLM", times[-1][1], 1.3)
    ours, theirs = map(geometric_mean, zip(*times, strict=True))
    yield costs("Scalar: geometric mean", ours, "PyGLM", theirs, 0.8)
