"""The way to Rapier, which is imported on first use and has no build for some machines."""

import sysconfig
from functools import cache
from typing import Any

import numpy as np


@cache
def load() -> Any:
    try:
        import rapier3d
    except ImportError as error:
        built_for = sysconfig.get_platform()  # Python's own, which on Windows may not be the processor's
        advice = "; install Pivot3D with its [physics] extra" if built_for == "win-amd64" else ""
        if built_for in ("win32", "win-arm64"):
            advice = "; use x64 Python, and install Pivot3D with its [physics] extra"
        raise RuntimeError(
            "rigid bodies and convex meshes need the rapier3d package, which is built for Linux, x64 Python on Windows "
            f"and Apple Silicon, and which this {built_for} Python could not import: {error}{advice}"
        ) from None
    return rapier3d


def hull(points: Any) -> Any:
    """Rapier's shape around some points. Flat ones get a thickness of a millimetre."""
    points = np.unique(np.asarray(points, np.float64), axis=0)
    centred = points - points.mean(axis=0)
    for axis in np.linalg.eigh(centred.T @ centred)[1].T:
        if np.ptp(centred @ axis) < 1e-3:
            points = np.concatenate([points - axis * 5e-4, points + axis * 5e-4])
    return load().SharedShape.convex_hull(np.ascontiguousarray(points, np.float32))
