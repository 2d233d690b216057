"""What several test files share."""

import contextlib
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import engine
from engine import Quaternion

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def need(available, reason):
    """Skips a test whose tools or data are absent, except in CI, where that is a failure."""
    if not available:
        if os.environ.get("CI") == "true":
            pytest.fail(reason)
        pytest.skip(reason)


needs_no_display = pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="this system always has a display")


def link(path, target):
    """Windows lets few users make symbolic links, and Wine says that it has made one when it has not."""
    with contextlib.suppress(OSError):
        path.symlink_to(target, target_is_directory=target.is_dir())
    need(path.is_symlink(), "symbolic links cannot be made here")


def shared(name):
    need((SHARED / name).exists(), f"the reference data ../shared/{name} is absent")
    return SHARED / name


def shared_json(name):
    return json.loads(shared(name).read_text(encoding="utf-8"))


def shared_cases(name):
    """For parametrize: the file's entries, or one placeholder so that `shared` can skip or fail."""
    return list(json.loads((SHARED / name).read_text(encoding="utf-8"))) if (SHARED / name).exists() else [None]


def near(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(np.asarray(actual), np.asarray(expected), rtol=0, atol=tolerance, equal_nan=False)


def radians_apart(a, b):
    """By SciPy's reckoning."""
    a, b = (q if isinstance(q, Rotation) else Rotation.from_quat(np.asarray(q)) for q in (a, b))
    return (a.inv() * b).magnitude()


def play(scene, seconds, fps=60):
    for _ in range(round(seconds * fps)):
        scene.step(1 / fps)


def tap(scene, key):
    scene.input.press(key)
    scene.input.release(key)
    scene.step(1 / 60)


def environment(**changes):
    """For a child process that imports the same engine as the tests, with no display unless given one."""
    own = {key: value for key, value in os.environ.items() if key != "DISPLAY"}
    return own | {"PYTHONPATH": str(Path(engine.__file__).parent.parent)} | changes


def python(*arguments, cwd=None, **changes):
    command = [sys.executable, "-P", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=environment(**changes), capture_output=True, text=True, timeout=600)


seeds = st.integers(0, 10**6)
numbers = st.floats(-10, 10)
vectors = st.tuples(numbers, numbers, numbers)
directions = vectors.filter(lambda v: np.linalg.norm(v) > 1e-3)
angles = st.floats(-720, 720) | st.sampled_from([0.0, 90.0, -90.0, 180.0, 270.0])
angle_triples = st.tuples(angles, angles, angles)
rotations = st.one_of(
    st.tuples(numbers, numbers, numbers, numbers).filter(lambda q: np.linalg.norm(q) > 1e-3).map(Quaternion.normalize),
    directions.map(lambda axis: Quaternion(*axis, 0).normalized),  # half turns
    angle_triples.map(lambda a: Quaternion(Rotation.from_euler("zxy", a, degrees=True).as_quat())),  # poles too
)
