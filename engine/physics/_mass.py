"""How a body's mass is spread, and so how hard it is to turn."""

import math
from typing import Any

from engine.internal import rapier
from engine.math import Quaternion, Vector3

_LEAST_INERTIA, _MOST_INERTIA = 1e-18, 1e18  # their squares fit in single precision
_AXES = {"yz": Vector3.right, "xz": Vector3.up, "xy": Vector3.forward}


def free_axis(body: Any) -> Vector3 | None:
    """In its own space, the one axis that it may turn about, if it has just one."""
    axis = _AXES.get(body.freeze_rotation)
    return None if axis is None else body._tracker.pose()[1].inverse * axis


def weigh(body: Any, colliders: Any) -> None:
    """Spreads its mass evenly through its colliders. With none it has a unit inertia, or one to suit its wheels."""
    r, native, parts = rapier.load(), body._tracker.native, body._parts.values()
    volume = 0 if body.is_kinematic else sum(part.volume for part in parts)
    shapes = [colliders[part.handle] for part in parts]
    if not volume:
        inertia = min(0.4 * body.mass * body._wheel_reach**2, _MOST_INERTIA) or 1
        _give(native, colliders, shapes, r.MassProperties((0, 0, 0), body.mass, (inertia,) * 3))
    elif not 1e-15 < volume < 1e15 or max(part.reach for part in parts) > 1e5:
        _give(native, colliders, shapes, _as_a_box(shapes, body.mass))
    else:
        for shape in shapes:
            shape.density = body.mass / volume
        native.set_additional_mass_properties(r.MassProperties.zero(), True)
        native.recompute_mass_properties_from_colliders(colliders)
        if not all(0 < each < _MOST_INERTIA for each in native.mass_properties.principal_inertia.to_tuple()):
            _give(native, colliders, shapes, _as_a_box(shapes, body.mass))
    if body._center_of_mass is not None:
        spread = native.mass_properties
        turning = spread.principal_inertia, spread.principal_inertia_local_frame
        _give(native, colliders, shapes, r.MassProperties(tuple(body._center_of_mass), body.mass, *turning))
    body._weighed_about = axis = free_axis(body)
    if axis is not None:
        _pin_to_axis(native, colliders, shapes, axis)


def _give(native: Any, colliders: Any, shapes: list[Any], properties: Any) -> None:
    for shape in shapes:
        shape.mass_properties = rapier.load().MassProperties.zero()
    native.set_additional_mass_properties(properties, True)
    native.recompute_mass_properties_from_colliders(colliders)


def _as_a_box(shapes: list[Any], mass: float) -> Any:
    """For a size at which Rapier's own sums would leave single precision."""
    boxes = [shape.shape.compute_aabb(shape.position_wrt_parent) for shape in shapes]
    corners = [corner.to_tuple() for box in boxes for corner in (box.mins, box.maxs)]
    spans = [(min(values), max(values)) for values in zip(*corners, strict=True)]
    x, y, z = ((high - low) ** 2 * mass / 12 for low, high in spans)
    inertia = [min(max(each, _LEAST_INERTIA), _MOST_INERTIA) for each in (y + z, x + z, x + y)]
    return rapier.load().MassProperties(tuple((low + high) / 2 for low, high in spans), mass, tuple(inertia))


def _pin_to_axis(native: Any, colliders: Any, shapes: list[Any], axis: Vector3) -> None:
    """Rapier freezes axes in the inverse of the inertia, which leaves a lopsided body too easy to turn."""
    spread = native.mass_properties
    way = Quaternion(spread.principal_inertia_local_frame.to_tuple()).normalized.inverse * axis
    moments = list(zip(way, spread.principal_inertia.to_tuple(), strict=True))
    true = sum(part * part * moment for part, moment in moments)
    if true and not math.isclose(true * sum(part * part / moment for part, moment in moments), 1, rel_tol=1e-4):
        _give(native, colliders, shapes, rapier.load().MassProperties(spread.local_com, spread.mass, (true,) * 3))
