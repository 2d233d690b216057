"""Recording what scripts do, as a clip."""

import numpy as np

from engine.animation.clip import AnimationClip, Track
from engine.animation.paths import PathIndex
from engine.internal.checks import instance_of, positive, text
from engine.internal.usage import warn
from engine.math.types import Floats
from engine.scene.core import root_of
from engine.transform import Transform, TransformArray
from engine.transform.in_scene import scene_of
from engine.world import Scene


def bake(
    scene: Scene, seconds: float, *, fps: float = 30, name: str = "Baked", root: Transform | None = None
) -> AnimationClip:
    """Steps the scene, and returns a clip of every local position, rotation and scale that changes.

    Its paths start at the scene's top, for `save_gltf(scene, path, clips=[clip])`, or at `root`, for an
    Animator there. A node that is carried by another and put back is baked in its own parent's space.
    Those that are spawned, destroyed or left with another parent are left out, with a warning.
    """
    top = root_of(instance_of(Scene)(scene, "scene")) if root is None else instance_of(Transform)(root, "root")
    if scene_of(top) is not scene:
        raise ValueError(f"the node {top.name!r} is not in this scene")
    text(name, "name")
    frames = max(round(positive(seconds, "seconds") * positive(fps, "fps")), 1)
    nodes, index = list(top.walk()), PathIndex(top)
    paths, parents = [index.path_to(node) for node in nodes], [node.parent for node in nodes]

    poses = []
    for frame in range(frames + 1):
        if frame:
            scene.step(seconds / frames)
        poses.append(_poses(nodes, parents, root_of(scene)))

    times, tracks, left_out = np.linspace(0, seconds, frames + 1), [], {}
    for property, history in zip(
        ("position", "rotation", "scale"), map(np.array, zip(*poses, strict=True)), strict=True
    ):
        for row in np.flatnonzero(np.ptp(history, axis=0).max(axis=1) > 1e-9):
            if nodes[row] and nodes[row].parent is parents[row]:
                tracks.append(Track(paths[row] or (), property, times, history[:, row]))
            else:
                left_out[id(nodes[row])] = nodes[row].name
    known = set(map(id, nodes))
    left_out |= {id(node): node.name for node in (top.walk() if top else ()) if id(node) not in known}
    if left_out:
        names = ", ".join(map(repr, list(dict.fromkeys(left_out.values()))[:5]))
        warn(f"the clip leaves out {len(left_out)} spawned, destroyed or given another parent for good: {names}")
    return AnimationClip(name, tracks)


def _poses(nodes: list[Transform], parents: list[Transform | None], stand_in: Transform) -> tuple[Floats, ...]:
    """Each node's position, rotation and scale in the space of the parent that it began with."""
    array = TransformArray(node or stand_in for node in nodes)
    positions, rotations, scales = array.get_local_positions(), array.get_local_rotations(), array.get_local_scales()
    for row, (node, parent) in enumerate(zip(nodes, parents, strict=True)):
        if node and node.parent is not parent and (parent is None or parent):
            matrix = node.matrix_relative_to(parent)
            positions[row], rotations[row], scales[row] = matrix.get_position(), matrix.rotation, matrix.lossy_scale
    return positions, rotations, scales
