"""The figure of a kinematic chain: its links, each hinge's axis, and how far each can turn."""

import numpy as np

from engine.math import Quaternion, Vector3
from engine.math.types import Floats
from engine.render.diagram._marks import AMBER, INK, Dots, Face, Figure, Gizmo, Line, Mark, Rgb, faded, segment
from engine.render.diagram._turns import basis_of
from engine.render.diagram._words import numbers
from engine.transform import Transform
from engine.transform.hinge import Hinge, is_endless
from engine.transform.kinematics import KinematicChain

_MOST_LISTED = 8


def _in_the_world(joint: Transform, directions: list[Vector3]) -> Floats:
    """Directions of the joint's own, as its parent's scale and mirrors leave them."""
    turned = np.array([joint.local_rotation * each for each in directions])
    turned = turned if joint.parent is None else joint.parent.transform_vectors(turned)
    units: Floats = turned / np.maximum(np.linalg.norm(turned, axis=1, keepdims=True), 1e-300)
    return units


def _dial(joint: Transform, hinge: Hinge, angle: float, toward: Vector3, size: float, color: Rgb) -> list[Mark]:
    """A fan from one limit to the other, with a hand where the joint is now."""
    middle, axis = np.asarray(joint.position), Vector3(hinge.axis)
    hand = Vector3.ortho_normalize(axis, joint.inverse_transform_point(toward))[1]
    sweep = np.linspace(0, 360, 49) if is_endless(hinge) else np.linspace(hinge.min_angle, hinge.max_angle, 49) - angle
    rim = middle + size * _in_the_world(joint, [Quaternion.angle_axis(each, axis) * hand for each in sweep])
    outline = rim if is_endless(hinge) else np.array([middle, *rim, middle])
    (pointing,) = size * _in_the_world(joint, [hand])
    return [
        Face(outline, color, 0.13),
        Line(outline, faded(color, 0.7), 1.1),
        Line(segment(middle, middle + pointing), color, 1.8),
    ]


def chain_figure(chain: KinematicChain, name: str, color: Rgb) -> Figure:
    joints, angles, axes = list(chain.hinges), chain.angles, chain.jacobian()[:3].T
    places = np.array([node.position for node in (*joints, chain.tip)])
    size = float(np.linalg.norm(np.diff(places, axis=0), axis=1).sum() or 1) / max(1.6 * len(joints), 7)
    marks: list[Mark] = [Line(places, faded(INK, 0.75), 3)]
    for index, (joint, hinge) in enumerate(chain.hinges.items()):
        marks += _dial(joint, hinge, angles[index], Vector3(places[index + 1]), size, color)
        along = size * axes[index]
        marks.append(Line(segment(places[index] - 0.6 * along, places[index] + 1.3 * along), AMBER, 1.6, head=True))
        marks.append(Dots(places[index][None], INK, 3, joint.name if len(joints) <= _MOST_LISTED else ""))
    marks += [Gizmo(places[-1], basis_of(chain.tip.rotation), 0.13), Dots(places[-1:], INK, 2.6, name)]
    listed = ", ".join(f"{angle:z.0f}°" for angle in angles[:_MOST_LISTED]) + ", ..." * (len(angles) > _MOST_LISTED)
    return Figure(marks, [listed, f"tip at {numbers(places[-1])}"], "KinematicChain", holds_origin=False)
