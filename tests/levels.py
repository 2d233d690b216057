"""Levels for path finding, and the shortest way across a flat one, found without the engine."""

import itertools

import numpy as np
from scipy.sparse.csgraph import dijkstra

from engine import BoxCollider, NavAgent, Quaternion, SceneNode


def box(scene, position, size, turn=(0, 0, 0), name="Box"):
    node = scene.add(SceneNode(name, position=position, scale=size, rotation=Quaternion.euler(*turn)))
    node.add_component(BoxCollider())
    return node


def ground(scene, size=20):
    return box(scene, (0, -0.5, 0), (size, 1, size), name="Ground")


def wall_with_doorway(scene, width):
    """Along X, across the ground."""
    for side in (-1, 1):
        box(scene, (side * (5 + width / 2), 1.5, 0), (10, 3, 0.2))


def ramp(scene, foot, rise, run, width=3, yaw=0):
    """A plank whose top goes up along +Z from `foot`."""
    turn = (-np.degrees(np.arctan2(rise, run)), yaw, 0)
    middle = Quaternion.euler(0, yaw, 0) * (0, rise / 2, run / 2) + foot - Quaternion.euler(*turn) * (0, 0.1, 0)
    return box(scene, middle, (width, 0.2, np.hypot(rise, run)), turn)


def stairs(scene, count, rise=0.25, tread=0.3):
    """Up along +Z from the origin, to a landing 4 deep."""
    for step in range(count):
        depth = 4 if step == count - 1 else tread
        box(scene, (0, rise * (step + 1) / 2, step * tread + depth / 2), (2, rise * (step + 1), depth))
    return (0, rise * count, (count - 1) * tread + 2)


def agent(scene, mesh, position, destination=None, **settings):
    made = scene.add(SceneNode("Agent", position=position)).add_component(NavAgent(mesh, **settings))
    made.destination = destination
    return made


def walk(scene, *agents, seconds=20, dt=1 / 30):
    """Until all have arrived. It gives their positions in each frame."""
    trail = []
    while not all(each.arrived for each in agents):
        assert len(trail) * dt < seconds, [each.node.position for each in agents]
        scene.step(dt)
        trail.append([tuple(each.node.position) for each in agents])
    return np.array(trail)


def length(path):
    return np.linalg.norm(np.diff(np.array(path), axis=0), axis=1).sum()


def samples(path, spacing=0.05):
    points = np.array(path)
    legs = itertools.pairwise(points)
    return np.vstack([np.linspace(a, b, 2 + int(np.linalg.norm(b - a) / spacing)) for a, b in legs])


class Plan:
    """Rectangles in a square room, as rows of (x, z, half width, half depth, yaw in degrees)."""

    def __init__(self, rectangles, size):
        self.rectangles, self.size = np.array(rectangles, float), size

    def build(self, scene):
        ground(scene, self.size)
        return [box(scene, (x, 1.5, z), (2 * a, 3, 2 * b), (0, yaw, 0)) for x, z, a, b, yaw in self.rectangles]

    def _frames(self):
        for x, z, a, b, yaw in self.rectangles:
            cos, sin = np.cos(np.radians(yaw)), np.sin(np.radians(yaw))
            yield np.array([x, z]), np.array([a, b]), np.array([[cos, -sin], [sin, cos]])

    def clearance(self, points):
        least = self.size / 2 - np.abs(points).max(axis=1)
        for middle, half, axes in self._frames():
            least = np.minimum(least, np.hypot(*np.maximum(np.abs((points - middle) @ axes.T) - half, 0).T))
        return least

    def shortest(self, ends, radius):
        """The distances between some points, by a visibility graph whose round corners have 24 sides."""
        angles = np.radians(np.arange(24) * 15 + 7.5)
        ring = np.column_stack([np.cos(angles), np.sin(angles)])
        ring, signs = ring * radius * 1.0001 / np.cos(np.radians(7.5)), np.sign(ring)
        nodes = np.vstack([middle + (signs * half + ring) @ axes for middle, half, axes in self._frames()])
        nodes = np.vstack([ends, nodes[self.clearance(nodes) >= radius]])
        i, j = np.triu_indices(len(nodes), 1)
        for middle, half, axes in self._frames():
            a, b = (nodes[i] - middle) @ axes.T, (nodes[j] - middle) @ axes.T
            run = b - a + 1e-15
            times = np.sort([(-half - a) / run, (half - a) / run], axis=0)
            clear = np.maximum(times[0].max(axis=1), 0) > np.minimum(times[1].min(axis=1), 1)
            for corner in half * [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
                share = np.clip(((corner - a) * run).sum(axis=1) / (run * run).sum(axis=1), 0, 1)
                clear &= np.hypot(*(a + run * share[:, None] - corner).T) >= radius
            i, j = i[clear], j[clear]
        graph = np.zeros((len(nodes), len(nodes)))
        graph[i, j] = np.hypot(*(nodes[i] - nodes[j]).T)
        return dijkstra(graph, directed=False, indices=range(len(ends)))[:, : len(ends)]
