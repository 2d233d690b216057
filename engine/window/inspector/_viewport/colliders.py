"""Colliders as wire frames."""

from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from engine.collision import BoxCollider, Collider, MeshCollider, placement
from engine.graphics.debug_draw import Stroke
from engine.math.types import Floats
from engine.resources import Color, Mesh
from engine.world import Scene

MOST = 300
_MOST_TRIANGLES, _MOST_PIECES = 20_000, 100
_SOLID, _TRIGGER = Color(0.45, 1, 0.55), Color(1, 0.75, 0.25)
_CUBE = np.array(
    [[int(bit) - 0.5 for bit in f"{corner:03b}"] for corner in (0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4)]
)
_ARC = np.linspace(0, np.pi, 17)
_walks: WeakKeyDictionary[Mesh, tuple[Any, list[Any]]] = WeakKeyDictionary()  # and the indices they came from


def _capsule(radius: float, half: float) -> Floats:
    """One line along Y: the upper ring, an outline, a quarter of the ring again, the other outline, the lower ring."""
    cos, sin, level = radius * np.cos(_ARC), radius * np.sin(_ARC), np.zeros_like(_ARC)
    ring = np.vstack([np.column_stack([cos, level, sin]), np.column_stack([-cos, level, -sin])])
    cap, up = np.column_stack([cos, sin + half, level]), np.array([0, half, 0])
    outline = np.vstack([cap, -cap, cap[:1]])
    return np.vstack([ring + up, outline, ring[:9] + up, outline[:, ::-1], ring[:, ::-1] - up])


def _walk_edges(mesh: Mesh) -> list[Any]:
    """For each connected piece, a path of vertex numbers that covers every edge, going back over some."""
    _, firsts, twins = np.unique(mesh.vertices, axis=0, return_index=True, return_inverse=True)
    neighbours: dict[int, set[int]] = {}
    for a, b, c in firsts[twins.ravel()][mesh.indices].tolist():
        for corner, others in ((a, (b, c)), (b, (a, c)), (c, (a, b))):
            neighbours.setdefault(corner, set()).update(others)
    paths = []
    for start in neighbours:
        path, trail = [], [start] if neighbours[start] else []
        while trail:
            path.append(here := trail[-1])
            if neighbours[here]:
                trail.append(neighbours[here].pop())
                neighbours[trail[-1]].discard(here)
            else:
                trail.pop()
        paths += [np.array(path)] if path else []
    return paths


def _wires(mesh: Mesh) -> list[Floats]:
    """A mesh that is too fine to draw as lines shows as the box around it."""
    if len(mesh.indices) <= _MOST_TRIANGLES:
        if mesh not in _walks or _walks[mesh][0] is not mesh.indices:
            _walks[mesh] = mesh.indices, _walk_edges(mesh)
        if len(_walks[mesh][1]) <= _MOST_PIECES:
            return [mesh.vertices[path] for path in _walks[mesh][1]]
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    return [(low + high) / 2 + _CUBE * (high - low)]


def _lines(collider: Any) -> list[Floats]:
    if isinstance(collider, MeshCollider):
        lines = _wires(placement.solid_mesh(collider))
    elif isinstance(collider, BoxCollider):
        lines = [_CUBE * np.asarray(collider.size)]
    elif (kept := placement.kept_round(collider, collider.node.lossy_scale)) is not None:
        axes = np.array((collider.node.rotation * kept.turn).to_basis())
        middle = np.asarray(collider.node.transform_point(collider.center))
        return [_capsule(kept.radius, kept.half_length) @ axes + middle]
    else:
        radius, half_length, turn = placement.rounded(collider)
        line = _capsule(radius, half_length)
        if placement.is_upright(collider):
            bounds = collider.bounds
            return [line * bounds.extents.x / radius + np.asarray(bounds.center)]
        lines = [line @ np.array(turn.to_basis())]
    return [collider.node.transform_points(line + np.asarray(collider.center)) for line in lines]


def collider_strokes(scene: Scene) -> Iterator[Stroke]:
    """Solid ones are green and triggers amber. In a crowd, those nearest the camera are drawn."""
    colliders = [each for each in scene.find_components(Collider) if placement.is_in_world(each)]
    if len(colliders) > MOST:
        eye = scene.camera.position
        colliders = sorted(colliders, key=lambda each: abs(each.node.position - eye))[:MOST]
    for collider in colliders:
        for line in _lines(collider):
            yield Stroke(line, _TRIGGER if collider.is_trigger else _SOLID, 1.3, False, 0)
