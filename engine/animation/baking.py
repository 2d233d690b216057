"""Recording what scripts do, as a clip."""

import numpy as np

from engine.animation.clip import AnimationClip, Track
from engine.animation.paths import PathIndex
from engine.internal.checks import instance_of, positive, text
from engine.internal.usage import warn
from engine.math import Matrix4x4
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
    Animator there. A node that changes parents is baked under the one that it ends with. Nodes that are spawned or
    destroyed meanwhile are left out, with a warning.
    """
    top = root_of(instance_of(Scene)(scene, "scene")) if root is None else instance_of(Transform)(root, "root")
    if scene_of(top) is not scene:
        raise ValueError(f"the node {top.name!r} is not in this scene")
    text(name, "name")
    frames = max(round(positive(seconds, "seconds") * positive(fps, "fps")), 1)
    nodes, index = list(top.walk()), PathIndex(top)
    paths, parents = [index.path_to(node) for node in nodes], [node.parent for node in nodes]

    began, samples, moved = scene.time, [], set[int]()
    for frame in range(frames + 1):
        if frame:
            scene.step(seconds / frames)
        array = TransformArray(node or root_of(scene) for node in nodes)
        local = array.get_local_positions(), array.get_local_rotations(), array.get_local_scales()
        samples.append((*local, array.get_world_matrices()))
        moved.update(row for row, node in enumerate(nodes) if node and node.parent is not parents[row])
    *histories, worlds = map(np.array, zip(*samples, strict=True))
    if scene.time == began:
        warn("the scene's clock is paused or its time_scale is 0, so nothing moved for the clip")

    rows, index = {id(node): row for row, node in enumerate(nodes)}, PathIndex(top)
    for row in moved - {0}:
        node = nodes[row]
        if node and (node.parent is None or id(node.parent) in rows):
            parent = None if node.parent is None else worlds[:, rows[id(node.parent)]]
            for history, values in zip(histories, _local_poses(worlds[:, row], parent), strict=True):
                history[:, row] = values
            for below in node.walk() if node.parent is not parents[row] else ():
                if id(below) in rows:
                    paths[rows[id(below)]] = index.path_to(below)
        elif node:
            paths[row] = None

    times, tracks = np.linspace(0, seconds, frames + 1), []
    left_out = {id(node): node.name for node in (top.walk() if top else ()) if id(node) not in rows}
    for property, history in zip(("position", "rotation", "scale"), histories, strict=True):
        for row in np.flatnonzero(np.ptp(history, axis=0).max(axis=1) > 1e-9).tolist():
            if nodes[row] and (path := paths[row]) is not None:
                tracks.append(Track(path, property, times, history[:, row]))
            else:
                left_out[id(nodes[row])] = nodes[row].name
    if left_out:
        names = ", ".join(map(repr, list(dict.fromkeys(left_out.values()))[:5]))
        warn(f"the clip leaves out {len(left_out)} that were spawned or destroyed, or ended below such a node: {names}")
    return AnimationClip(name, tracks)


def _local_poses(worlds: Floats, parents: Floats | None) -> tuple[Floats, ...]:
    """Positions, rotations and scales, from a node's and its parent's world matrices in each frame."""
    local = [Matrix4x4.from_rows(each) for each in (worlds if parents is None else np.linalg.pinv(parents) @ worlds)]
    return tuple(map(np.array, zip(*((m.get_position(), m.rotation, m.lossy_scale) for m in local), strict=True)))
