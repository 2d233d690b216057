"""Figures of rotations: one, several, or a spline through many."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.math import Mathf, Quaternion, RotationSpline
from engine.math.spline import key_times
from engine.math.types import Floats
from engine.render.diagram._marks import (
    AMBER,
    AXES,
    GREY,
    Dots,
    Face,
    Figure,
    Line,
    Mark,
    axis_arrows,
    box_corners,
    box_face,
    faded,
    segment,
)
from engine.render.diagram._words import counted, number, numbers

_ORIGIN = np.zeros(3)
_BLOCK = 0.2  # half the width of the cube at the centre


def basis_of(rotation: Quaternion) -> Floats:
    return np.array(rotation.to_basis()).T


def euler_note(rotation: Quaternion) -> str:
    return f"euler {numbers(round(Mathf.delta_angle(0, angle), 1) for angle in rotation.euler_angles)}"


def _block(basis: Floats) -> list[Mark]:
    """Three arrows can be read two ways, like a Necker cube. A solid that hides part of them settles which."""
    corners = box_corners(-_BLOCK * basis.sum(axis=1), 2 * _BLOCK * basis)
    marks: list[Mark] = []
    for axis, arrow in enumerate(axis_arrows(_ORIGIN, basis, 3, lettered=True)):
        marks.append(arrow._replace(points=segment(_BLOCK * basis[:, axis], basis[:, axis])))
        marks.append(Face(box_face(corners, axis, 1), faded(AXES[axis], 0.42)))
        marks.append(Face(box_face(corners, axis, 0), faded(GREY, 0.18 + 0.1 * axis)))
    return marks


def _axle(axis: Floats, degrees: float) -> list[Mark]:
    """The axis, with an arrow that curls around it by the angle."""
    across = np.cross(axis, np.identity(3)[np.abs(axis).round(6).argmin()])
    across /= np.linalg.norm(across)
    angles = np.linspace(0, (math.radians(degrees), 2 * math.pi), 32).T[:, :, None]
    curl, ring = 0.85 * axis + 0.2 * (np.cos(angles) * across + np.sin(angles) * np.cross(axis, across))
    return [
        Line(segment(-0.3 * axis, -axis), faded(AMBER, 0.7), 1.2, dashed=True),
        Line(segment(0.3 * axis, 1.1 * axis), AMBER, 1.2, dashed=True),
        Face(np.concatenate([[0.85 * axis], curl]), AMBER, 0.25),
        Line(ring, faded(AMBER, 0.4), 0.8),
        Line(curl, AMBER, 1.6, head=True, label=f"{number(round(degrees, 1))}°"),
    ]


def rotation_figure(rotation: Quaternion) -> Figure:
    turn = rotation.to_rotation_vector()
    degrees, marks, note = math.degrees(turn.magnitude), _block(basis_of(rotation)), "no turn"
    if degrees > 1e-12:
        axis = np.asarray(turn) / turn.magnitude
        marks += _axle(axis, degrees) if degrees > 0.05 else []
        note = f"{number(degrees)}° about {numbers(axis)}"
    return Figure(marks, [note, euler_note(rotation)], "Rotation", rotation, space="turns")


def named_rotation_figure(rotation: Quaternion, name: str, strength: float) -> Figure:
    """Bare axes, for one that shares its panel."""
    arrows = axis_arrows(_ORIGIN, basis_of(rotation), 2.4, True, strength)
    return Figure(
        [arrow._replace(label=f"{name}: {arrow.label}" if name else arrow.label) for arrow in arrows], space="turns"
    )


def _journey(path: Sequence[Quaternion], stops: Sequence[Quaternion]) -> list[Mark]:
    """Where the tips of the axes go. The first pose is faint."""
    trails, dots = (np.array([basis_of(rotation) for rotation in each]) for each in (path, stops))
    first = axis_arrows(_ORIGIN, dots[0], 1.8, False, 0.45)
    marks = [*(arrow._replace(points=arrow.points[1] * [[0.3], [1]]) for arrow in first), *_block(dots[-1])]
    for axis, color in enumerate(AXES):
        marks += [Line(trails[:, :, axis], faded(color, 0.65), 1.5), Dots(dots[:, :, axis], color, 2.3)]
    return marks


def rotations_figure(rotations: Sequence[Quaternion]) -> Figure:
    """A dot for each, so that their spacing shows the speed."""
    stops = [rotations[i] for i in np.unique(np.linspace(0, len(rotations) - 1, 2000).round().astype(int))]
    steps = np.linspace(0, 1, max(200 // len(stops), 1), endpoint=False)
    pairs = list(pairwise(stops))
    path = [Quaternion.slerp(a, b, t) for a, b in pairs for t in steps] + stops[-1:]
    total = sum(Quaternion.angle(a, b) for a, b in pairwise(rotations))
    notes = [f"{counted(len(rotations), 'rotation')}, from faint to bold", f"{number(round(total, 1))}° in all"]
    return Figure(_journey(path, stops), notes, "Rotations", space="turns")


def rotation_spline_figure(spline: RotationSpline) -> Figure:
    times = key_times(spline)
    moments = np.interp(np.linspace(0, len(times) - 1, min(40 * len(times), 4000)), range(len(times)), times)
    marks = _journey([spline(time) for time in moments], [spline(time) for time in times])
    notes = [f"{counted(len(times), 'key')}, from faint to bold", f"time {number(times[0])} to {number(times[-1])}"]
    return Figure(marks, notes, "RotationSpline", space="turns")
