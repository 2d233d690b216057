"""The way to Rapier, which is imported on first use and has no build for some machines."""

import itertools
import sysconfig
from functools import cache
from typing import Any

import numpy as np

_THINNEST = 1e-3
_CORNERS = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))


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


def is_failure(error: BaseException) -> bool:
    """Whether it is one of Rapier's own errors, or a panic, which is no `Exception` and cannot be imported."""
    return isinstance(error, load().RapierError) or type(error).__name__ == "PanicException"


def _attempt(make: Any, *arrays: Any) -> Any:
    """None if Rapier cannot make the shape."""
    try:
        return make(*arrays)
    except BaseException as error:
        if is_failure(error):
            return None
        raise


def _single(points: Any) -> Any:
    return np.ascontiguousarray(points, np.float32)


def measure(points: Any) -> tuple[Any, Any, Any, Any]:
    """The points, thickened where flat, and the middle, axes and size of a box around them."""
    points = np.unique(np.asarray(points, np.float64), axis=0)
    centred = points - points.mean(axis=0)
    scaled = centred / max(abs(centred).max(), 1e-300)
    axes = np.linalg.eigh(scaled.T @ scaled)[1].T
    axes[0] *= np.sign(np.linalg.det(axes))
    sizes = np.ptp(centred @ axes.T, axis=0)
    least = max(_THINNEST, 1e-6 * float(abs(points).max()))  # single precision would lose anything less
    for axis in axes[sizes < least]:
        points = np.concatenate([points - axis * least / 2, points + axis * least / 2])
    along = points @ axes.T
    return points, (along.min(axis=0) + along.max(axis=0)) / 2 @ axes, axes, np.ptp(along, axis=0)


def _plain_hull(points: Any, middle: Any, sizes: Any) -> Any:
    """None for points that are too thin, small, large or far off for Rapier's tolerances."""
    if sizes.min() * 200 > sizes.max() + abs(middle).max() and 0.01 < sizes.max() < 1e5:
        return _attempt(load().SharedShape.convex_hull, _single(points))
    return None


def hull_mesh(points: Any) -> tuple[Any, Any]:
    """The vertices and triangles of the surface around some points. Flat ones get a thickness of a millimetre."""
    points, middle, axes, sizes = measure(points)
    if (shape := _plain_hull(points, middle, sizes)) is not None:
        return shape.as_convex_polyhedron().to_trimesh()  # type: ignore[no-any-return]
    # A hull keeps its corners under any stretch, so it is found with the points spread out to fill a cube.
    wrap = load().SharedShape.convex_hull
    shape = _attempt(wrap, _single((points - middle) @ axes.T / sizes)) or wrap(_single(_CORNERS))
    vertices, indices = shape.as_convex_polyhedron().to_trimesh()
    return vertices * sizes @ axes + middle, indices


def hull(points: Any) -> Any:
    """Rapier's shape for `hull_mesh`, or None if it is too fine for Rapier to hold."""
    thick, middle, _, sizes = measure(points)
    if (shape := _plain_hull(thick, middle, sizes)) is not None:
        return shape
    vertices, indices = hull_mesh(points)
    return _attempt(load().SharedShape.convex_mesh, _single(vertices), np.ascontiguousarray(indices, np.uint32))
