"""A smooth path through points, measured by distance."""

from collections.abc import Iterable

import numpy as np

from engine.internal import arrays
from engine.internal.checks import finite, flag
from engine.math import read
from engine.math.quaternion import Quaternion
from engine.math.types import Floats, VectorLike
from engine.math.vector3 import Vector3

_STEPS = 32  # stations on each segment, at which distance and roll are recorded
_NODES = (0.5 - 0.15**0.5, 0.5, 0.5 + 0.15**0.5)  # three-point Gauss quadrature
_SHARES = (5 / 18, 8 / 18, 5 / 18)


def _cubics(points: Floats, closed: bool) -> Floats:
    """Each segment's four coefficients. Centripetal Catmull-Rom, which neither loops nor overshoots at close points."""
    if closed:
        padded = np.concatenate([points[-1:], points, points[:2]])
    else:
        padded = np.concatenate([2 * points[:1] - points[1:2], points, 2 * points[-1:] - points[-2:-1]])
    chords = np.diff(padded, axis=0)
    spans = np.sqrt(np.linalg.norm(chords, axis=1, keepdims=True))
    rates = chords / spans
    velocities = (rates[:-1] * spans[1:] + rates[1:] * spans[:-1]) / (spans[:-1] + spans[1:])
    leaving, arriving, chord = velocities[:-1] * spans[1:-1], velocities[1:] * spans[1:-1], chords[1:-1]
    return np.stack([padded[1:-2], leaving, 3 * chord - 2 * leaving - arriving, leaving + arriving - 2 * chord], axis=1)


class Spline:
    """An immutable smooth path through points, on which places are given as distances from its start.

    A `closed` one returns to its first point, and distances go round it; an open one holds its ends.
    Rotations face along it. They start with their top toward `up` and then never twist, as in a roller coaster's
    loop; a closed path spreads whatever roll is left over along its length. If `upright`, the top always leans
    toward `up`, as a car's or a camera's does.
    """

    __slots__ = ("_points", "_closed", "_up", "_upright", "_cubics", "_distances", "_frames", "_roll", "_chords")

    def __init__(
        self, points: Iterable[VectorLike], *, closed: bool = False, up: VectorLike = (0, 1, 0), upright: bool = False
    ) -> None:
        self._closed, self._upright = flag(closed, "closed"), flag(upright, "upright")
        self._up = Vector3(read.direction(up, "up"))
        self._points = tuple(Vector3(read.finite_vector(each, f"point {i}")) for i, each in enumerate(points))
        rows = arrays.floats([tuple(point) for point in self._points], "points").reshape(-1, 3)
        if abs(rows).max(initial=0) > 1e100:
            raise ValueError("the points are too far apart to measure")
        slack = 1e-12 * abs(rows).max(initial=1e-100)
        rows = rows[np.linalg.norm(np.diff(rows, axis=0, prepend=np.inf), axis=1) > slack]  # repeats add nothing
        if self._closed and len(rows) > 1 and np.linalg.norm(rows[-1] - rows[0]) <= slack:
            rows = rows[:-1]
        if len(rows) < 2:
            raise ValueError(f"a spline needs at least two different points, not {len(rows)}")
        cubics = _cubics(rows, self._closed)
        self._cubics = [tuple(map(Vector3, cubic)) for cubic in cubics.tolist()]

        u = ((np.arange(_STEPS)[:, None] + _NODES) / _STEPS)[None, :, :, None]
        _, b, c, d = cubics.transpose(1, 0, 2)[:, :, None, None]
        lengths = np.linalg.norm(b + u * (2 * c + 3 * d * u), axis=-1) @ _SHARES / _STEPS
        self._distances = np.concatenate([[0], np.cumsum(lengths)])
        self._frames: list[Quaternion] = []
        self._roll = 0.0
        self._chords: tuple[Floats, Floats, Floats] | None = None

    @property
    def points(self) -> tuple[Vector3, ...]:
        return self._points

    @property
    def closed(self) -> bool:
        return self._closed

    @property
    def length(self) -> float:
        return float(self._distances[-1])

    def point_at(self, distance: float) -> Vector3:
        station, u = self._locate(distance)
        a, b, c, d = self._cubics[station // _STEPS]
        return a + (b + (c + d * u) * u) * u

    def tangent_at(self, distance: float) -> Vector3:
        """The direction of travel, of length 1."""
        return self._tangent(*self._locate(distance))

    def rotation_at(self, distance: float) -> Quaternion:
        """Points +Z along the path."""
        station, u = self._locate(distance)
        if not self._frames:
            self._carry_frames()
        rotation = self._turned(self._frames[station], self._tangent(station, u))
        if self._roll:
            rotation *= Quaternion.angle_axis(self._roll * self._along(distance) / self.length, Vector3.forward)
        return rotation

    def distance_along(self, point: VectorLike) -> float:
        """The distance at which it comes nearest a point: the reverse of `point_at`."""
        goal, count = Vector3(read.finite_vector(point, "the point")), len(self._cubics)
        if max(map(abs, goal)) > 1e100:
            raise ValueError("the point is too far away to measure")
        starts, steps, squares = self._chords or self._cut_chords()
        offsets = np.array(goal) - starts
        shares = (np.einsum("ij,ij->i", offsets, steps) / squares).clip(0, 1)
        offsets -= steps * shares[:, None]
        station = int(np.einsum("ij,ij->i", offsets, offsets).argmin())
        place = (station + float(shares[station])) / _STEPS  # in segments, from the nearest chord
        for _ in range(8):  # then Newton's method, on the curve itself
            segment = min(int(place), count - 1)
            (a, b, c, d), u = self._cubics[segment], place - segment
            miss, velocity = a + (b + (c + d * u) * u) * u - goal, b + (c * 2 + d * (3 * u)) * u
            bend = velocity.sqr_magnitude + Vector3.dot(miss, c * 2 + d * (6 * u))
            step = min(max(Vector3.dot(miss, velocity) / bend, -0.5 / _STEPS), 0.5 / _STEPS) if bend > 0 else 0.0
            place = (place - step) % count if self._closed else min(max(place - step, 0), count)
            if abs(step) < 1e-7:
                break
        station = min(int(place * _STEPS), count * _STEPS - 1)
        first, rest = station % _STEPS / _STEPS, place - station / _STEPS
        speeds = (self._velocity(station, first + rest * node).magnitude for node in _NODES)
        beyond = rest * sum(speed * share for speed, share in zip(speeds, _SHARES, strict=True))
        return self._along(float(self._distances[station]) + beyond)

    def _cut_chords(self) -> tuple[Floats, Floats, Floats]:
        """The straight steps from station to station: their starts, their vectors, and those squared."""
        stations = (np.linspace(0, 1, _STEPS + 1)[:, None] ** np.arange(4)) @ np.array(self._cubics)
        steps = np.diff(stations, axis=1).reshape(-1, 3)
        self._chords = stations[:, :-1].reshape(-1, 3), steps, np.maximum((steps * steps).sum(axis=1), 1e-300)
        return self._chords

    def _along(self, distance: float) -> float:
        along = finite(distance, "distance")
        return along % self.length if self._closed else min(max(along, 0.0), self.length)

    def _velocity(self, station: int, u: float) -> Vector3:
        _, b, c, d = self._cubics[station // _STEPS]
        return b + (c * 2 + d * (3 * u)) * u

    def _tangent(self, station: int, u: float) -> Vector3:
        velocity, (_, b, c, d) = self._velocity(station, u), self._cubics[station // _STEPS]
        if velocity.magnitude < 1e-9 * (b + c + d).magnitude:  # it stops to double back
            velocity = b + c + d
        return velocity / velocity.magnitude

    def _locate(self, distance: float) -> tuple[int, float]:
        """The last station passed, and the parameter in its segment, by Newton's method within a bracket."""
        along = self._along(distance)
        station = min(int(self._distances.searchsorted(along, "right")), len(self._distances) - 1) - 1
        start, end = self._distances[station : station + 2].tolist()
        first = low = station % _STEPS / _STEPS
        high = low + 1 / _STEPS
        u = low + (along - start) / ((end - start) or 1) / _STEPS
        for _ in range(30):
            speeds = (self._velocity(station, first + (u - first) * node).magnitude for node in _NODES)
            excess = (u - first) * sum(s * share for s, share in zip(speeds, _SHARES, strict=True)) - (along - start)
            if abs(excess) <= 1e-9 * (end - start):
                break
            low, high = (low, u) if excess > 0 else (u, high)
            u -= excess / (self._velocity(station, u).magnitude or 1)
            u = u if low < u < high else (low + high) / 2
        return station, u

    def _turned(self, frame: Quaternion, tangent: Vector3) -> Quaternion:
        """A nearby frame, turned as little as can be to face this way."""
        if self._upright and Vector3.cross(tangent, self._up).magnitude > 1e-4:
            return Quaternion.look_rotation(tangent, self._up)
        ahead = frame * Vector3.forward
        if Vector3.dot(ahead, tangent) < -0.999999:
            return Quaternion.look_rotation(tangent, frame * Vector3.up)
        return (Quaternion.from_to_rotation(ahead, tangent) * frame).normalized

    def _carry_frames(self) -> None:
        frames = [Quaternion.look_rotation(self._tangent(0, 0), self._up)]
        for station in range(len(self._distances) - 1):
            frames.append(self._turned(frames[-1], self._tangent(station, (station % _STEPS + 1) / _STEPS)))
        if self._closed and not self._upright:
            tops = frames[-1] * Vector3.up, frames[0] * Vector3.up
            self._roll = Vector3.signed_angle(*tops, frames[0] * Vector3.forward)
        self._frames = frames

    def __getstate__(self) -> tuple[object, ...]:
        return self._points, self._closed, self._up, self._upright

    def __setstate__(self, state: tuple[tuple[Vector3, ...], bool, Vector3, bool]) -> None:
        Spline.__init__(self, state[0], closed=state[1], up=state[2], upright=state[3])

    def __repr__(self) -> str:
        return f"<Spline: {len(self._points)} points, {self.length:g} long{', closed' if self._closed else ''}>"
