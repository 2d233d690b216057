"""Figures of hierarchies and scenes."""

import itertools
from typing import Any

import numpy as np

from engine.graphics import LineRenderer, MeshRenderer, ParticleSystem
from engine.graphics.effects.line_renderer import paths_of
from engine.graphics.effects.particle_system import places_of
from engine.math.types import Floats
from engine.render.diagram._marks import GREY, INK, Dots, Figure, Gizmo, Line, Mark, Rgb, faded, segment
from engine.render.diagram._places import points_figure
from engine.render.diagram._turns import basis_of, euler_note
from engine.render.diagram._words import counted, numbers
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.transform.in_scene import is_active, is_active_self
from engine.world import Camera, Light, Scene

_MOST_NAMED = 10  # past this many, axes and names would bury the picture
_MOST_LINKED = 2000


def _axes(node: Transform) -> Floats:
    """Where its local axes point, mirrored and sheared as they are."""
    basis = np.asarray(node.local_to_world_matrix)[:3, :3]
    lengths = np.linalg.norm(basis, axis=0)
    return basis / lengths if lengths.all() and np.isfinite(lengths).all() else basis_of(node.rotation)


def _named(node: Transform, share: float, lettered: bool, name: str = "") -> list[Mark]:
    place = np.asarray(node.position)
    return [Gizmo(place, _axes(node), share, lettered), Dots(place[None], INK, 2.6, name or node.name)]


def _shown_below(root: Transform) -> list[Transform]:
    """The root, active or not, and what would be active below it."""
    nodes, seen = [root], {id(root)}
    for node in itertools.islice(root.walk(), 1, None):
        if is_active_self(node) and id(node.parent) in seen:
            nodes.append(node)
            seen.add(id(node))
    return nodes


def _parts_of(nodes: list[Transform]) -> tuple[list[Any], list[MeshRenderer]]:
    """Their enabled components, and those among them that draw a mesh."""
    parts = [part for node in nodes for part in components_of(node) if part.enabled]
    return parts, [part for part in parts if isinstance(part, MeshRenderer) and part.mesh.indices.size]


def crowd_figure(nodes: list[Transform], name: str, color: Rgb) -> Figure:
    """Too many to name: their own meshes, and a dot for each that has none."""
    renderers = _parts_of(nodes)[1]
    drawn = {id(renderer.node) for renderer in renderers}
    bare = np.array([node.position for node in nodes if id(node) not in drawn])
    marks = points_figure(bare, name, color).marks if len(bare) else []
    return Figure(marks, [counted(len(nodes), "node")], "Nodes", holds_origin=False, renderers=renderers)


def node_figure(root: Transform, name: str, color: Rgb) -> Figure:
    nodes, marks = _shown_below(root), []
    parts, renderers = _parts_of(nodes)
    few = len(nodes) <= _MOST_NAMED
    marks += _named(root, 0.3 if len(nodes) == 1 else 0.17, len(nodes) == 1 or not few, name)
    for node in nodes[1:_MOST_LINKED] if few or not renderers else ():
        assert node.parent is not None
        marks.append(Line(segment(node.parent.position, node.position), faded(INK, 0.6), 1.6, behind=True))
        marks += _named(node, 0.17, False) if few else [Dots(np.array([node.position]), color, 2)]
    for part in parts:
        if isinstance(part, LineRenderer):
            marks += [Line(path, color, 2) for path, _ in paths_of(part)]
        elif isinstance(part, ParticleSystem) and part.particle_count:
            marks += points_figure(places_of(part).T, "", GREY).marks
    count = f", {counted(len(nodes), 'node')}" * (len(nodes) > 1)
    count += f" ({_MOST_LINKED:,} drawn)" * (len(nodes) > _MOST_LINKED and not renderers)
    notes = [f"at {numbers(root.position)}{count}", euler_note(root.rotation)]
    return Figure(marks, notes, root.name or type(root).__name__, holds_origin=False, renderers=renderers)


def scene_figure(scene: Scene) -> Figure:
    """With axes on its nodes if they are few, or else on its roots if those are."""
    nodes = [node for node in scene.walk() if is_active(node) and not isinstance(node, Camera | Light)]
    roots = [node for node in nodes if node.parent is None]
    named = nodes if len(nodes) <= _MOST_NAMED else roots if len(roots) <= _MOST_NAMED else []
    marks = [mark for node in named for mark in _named(node, 0.1, False)]
    return Figure(marks, [f"{counted(len(nodes), 'node')}, time {scene.time:.2f}"], scene.name, scene=scene)
