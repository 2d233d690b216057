"""Figures of what has a place: vectors, points, matrices, poses, paths, boxes, rays and planes."""

import numpy as np

from engine.math import Bounds, Frustum, Matrix4x4, Plane, Quaternion, Ray, Vector3
from engine.math.frustum import NEAR
from engine.math.path import Spline
from engine.math.pose import Pose
from engine.math.types import Floats
from engine.render.arrow import Arrow
from engine.render.diagram._marks import (
    GREY,
    INK,
    Dots,
    Face,
    Figure,
    Gizmo,
    Line,
    Mark,
    Rgb,
    axis_arrows,
    box_corners,
    box_edges,
    box_face,
    box_walls,
    faded,
    segment,
)
from engine.render.diagram._turns import basis_of, euler_note
from engine.render.diagram._words import counted, number, numbers

_MOST_POINTS = 5000


def _plumb_line(point: Floats, color: Rgb) -> list[Mark]:
    """Down to the floor and on to the origin, since a flat picture does not show how far away a point is."""
    foot = point * (1, 0, 1)
    return [
        Line(segment(point, foot), faded(color, 0.55), dashed=True),
        Line(segment(0 * foot, foot), faded(color, 0.3)),
        Dots(foot[None], faded(color, 0.55), 1.6),
    ]


def vector_figure(vector: Vector3, name: str, color: Rgb) -> Figure:
    tip = np.asarray(vector)
    marks = [*_plumb_line(tip, color), Line(segment(0 * tip, tip), color, 2.6, head=True, label=name)]
    return Figure(marks, [numbers(tip), f"length {number(vector.magnitude)}"], "Vector", vector)


def arrow_figure(arrow: Arrow, name: str, color: Rgb) -> Figure:
    start, vector = np.asarray(arrow.origin), Vector3(arrow.vector)
    marks: list[Mark] = [
        Line(segment(start, start * (1, 0, 1)), faded(color, 0.55), dashed=True),
        Line(segment(start, start + np.asarray(vector)), color, 2.6, head=True, label=name),
        Dots(start[None], color, 2.2),
    ]
    return Figure(marks, [f"from {numbers(start)}", f"{numbers(vector)}, length {number(vector.magnitude)}"], "Arrow")


def points_figure(points: Floats, name: str, color: Rgb) -> Figure:
    shown = points[np.unique(np.linspace(0, len(points) - 1, _MOST_POINTS).round().astype(int))]
    note = f"{len(shown):,} of " * (len(shown) < len(points)) + counted(len(points), "point")
    return Figure([Dots(shown, color, 2.6 if len(shown) < 200 else 1.2, name)], [note], "Points", holds_origin=False)


def _projection_figure(matrix: Matrix4x4, name: str, color: Rgb) -> Figure:
    cube = np.column_stack([box_corners(-np.ones(3), 2 * np.identity(3)), np.ones(8)])
    corners = cube @ np.linalg.pinv(np.asarray(matrix), rcond=0).T if matrix.determinant else 0 * cube
    if not (corners[:, 3] * corners[0, 3] > 0).all():
        raise ValueError("the matrix's last row is not (0, 0, 0, 1), and it is no projection; is it transposed?")
    marks = _view_volume(corners[:, :3] / corners[:, 3:], name, color)
    return Figure(marks, ["a projection: this is what it sees"], "Matrix", matrix)


def _view_volume(corners: Floats, name: str, color: Rgb) -> list[Mark]:
    ends = [Face(box_face(corners, 2, side), color, 0.12) for side in (0, 1)]
    return [*box_edges(corners, color), *ends, Dots(corners[:1], color, 0, name)]


def frustum_figure(frustum: Frustum, name: str, color: Rgb) -> Figure:
    """Its far top edge is bold, to tell which way up it is."""
    corners, near = np.array(frustum.corners), frustum.planes[NEAR]
    depth = near.get_distance_to_point(corners[4:].mean(axis=0))
    marks = [*_view_volume(corners, name, color), Line(corners[6:], color, 3)]
    return Figure(
        marks, [f"along {numbers(near.normal)}", f"{number(depth)} from near to far"], "Frustum", holds_origin=False
    )


def matrix_figure(matrix: Matrix4x4, name: str, color: Rgb) -> Figure:
    """What it does to the unit cube."""
    rows = np.asarray(matrix)
    if not np.allclose(rows[3], (0, 0, 0, 1), rtol=0, atol=1e-9):
        return _projection_figure(matrix, name, color)
    origin, basis = rows[:3, 3], rows[:3, :3]
    corners, lengths = box_corners(origin, basis), np.linalg.norm(basis, axis=0)
    marks: list[Mark] = [
        *box_edges(box_corners(np.zeros(3), np.identity(3)), faded(GREY, 0.3)),
        *_plumb_line(origin, GREY),
        *box_walls(corners, color),
        *box_edges(corners, faded(color, 0.55))[3:],  # the first three are the axes
        *axis_arrows(origin, basis, 2.6, lettered=True),
        Dots(origin[None], INK, 2.6, name),
    ]
    units = basis / np.where(lengths > 0, lengths, 1)
    volume, square = np.linalg.det(units), np.allclose(units.T @ units, np.identity(3), atol=1e-6)
    if abs(volume) < 1e-12:
        shape = "flat, so it has no inverse"
    elif not square:
        shape = f"sheared, determinant {number(np.linalg.det(basis))}"
    else:
        shape = f"{euler_note(matrix.rotation)}{', mirrored' * bool(volume < 0)}"
    scale = "" if np.allclose(lengths, 1) or not square else f", scale {numbers(matrix.lossy_scale)}"
    return Figure(marks, [f"at {numbers(origin)}{scale}", shape], "Matrix", matrix)


def pose_figure(pose: Pose, name: str) -> Figure:
    place, rotation = np.asarray(pose.position), pose.rotation
    marks = [*_plumb_line(place, GREY), Gizmo(place, basis_of(rotation), 0.3, True), Dots(place[None], INK, 3, name)]
    return Figure(marks, [f"at {numbers(place)}", euler_note(rotation)], "Pose", pose)


def poses_figure(places: Floats, bases: Floats, name: str, color: Rgb) -> Figure:
    """The way that they go, with small axes on some of them."""
    chosen = np.unique(np.linspace(0, len(places) - 1, 40).round().astype(int))
    marks: list[Mark] = [Line(places, faded(color, 0.6), 1.4, label=name), *_shadow(places, color)]
    marks += [Gizmo(places[i], bases[i], 0.11) for i in chosen[:-1]] + [Gizmo(places[-1], bases[-1], 0.2, True)]
    return Figure(marks, [f"{counted(len(places), 'pose')}; the last is lettered"], "Poses")


def _shadow(points: Floats, color: Rgb) -> list[Mark]:
    return [Line(points * (1, 0, 1), faded(color, 0.2), 1.6)] if points[:, 1].any() else []


def spline_figure(spline: Spline, name: str, color: Rgb) -> Figure:
    knots = np.array(spline.points, float)
    distances = np.linspace(0, spline.length, int(np.clip(24 * len(knots), 200, 3000)))
    curve = np.array([spline.point_at(distance) for distance in distances])
    marks = [*_shadow(curve, color), Line(curve, color, 2.2, head=True, label=name), Dots(knots, color)]
    marks += [Line(segment(knot, knot * (1, 0, 1)), faded(color, 0.4), dashed=True) for knot in knots[:40]]
    for distance in (np.arange(6) + 0.5) / 6 * spline.length:
        marks.append(Gizmo(np.asarray(spline.point_at(distance)), basis_of(spline.rotation_at(distance)), 0.09))
    return Figure(marks, [f"{counted(len(knots), 'point')}, length {number(spline.length)}"], "Spline")


def bounds_figure(bounds: Bounds, name: str, color: Rgb) -> Figure:
    corners = box_corners(np.asarray(bounds.min), np.diag(np.asarray(bounds.size)))
    marks = [*box_walls(corners, color), *box_edges(corners, color), Dots(np.array([bounds.center]), color, 2, name)]
    return Figure(marks, [f"center {numbers(bounds.center)}", f"size {numbers(bounds.size)}"], "Bounds")


def ray_figure(ray: Ray, name: str, color: Rgb) -> Figure:
    marks = [
        *_plumb_line(np.asarray(ray.origin), color),
        Line(segment(ray.origin, ray.get_point(1)), color, 2.6, head=True, label=name),
        Line(segment(ray.get_point(1), ray.get_point(3)), color, dashed=True),
        Dots(np.array([ray.origin]), color),
    ]
    return Figure(marks, [f"from {numbers(ray.origin)}", f"along {numbers(ray.direction)}"], "Ray")


def plane_figure(plane: Plane, name: str, color: Rgb) -> Figure:
    center, basis = np.asarray(plane.normal * -plane.distance), basis_of(Quaternion.look_rotation(plane.normal))
    rim = center + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) @ basis[:, :2].T * 1.5
    normal = Line(segment(center, center + basis[:, 2]), color, 2.2, head=True, label=name)
    notes = [f"normal {numbers(plane.normal)}", f"distance {number(plane.distance)}"]
    return Figure([Face(rim, color, 0.14), Line(rim, faded(color, 0.6)), normal], notes, "Plane")
