"""Recording what scripts do, as a clip."""

import numpy as np

from engine.animation.clip import AnimationClip, Track
from engine.animation.paths import PathIndex
from engine.internal.checks import instance_of, positive, text
from engine.scene.core import root_of
from engine.transform import Transform, TransformArray
from engine.transform.in_scene import scene_of
from engine.world import Scene


def bake(
    scene: Scene, seconds: float, *, fps: float = 30, name: str = "Baked", root: Transform | None = None
) -> AnimationClip:
    """Steps the scene, and returns a clip of every local position, rotation and scale that changes.

    Its paths start at the scene's top, for `save_gltf(scene, path, clips=[clip])`, or at `root`, for an
    Animator there. Nodes that are spawned, destroyed or reparented meanwhile are left out.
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
        array = TransformArray(node or scene._root for node in nodes)
        poses.append((array.get_local_positions(), array.get_local_rotations(), array.get_local_scales()))

    times, tracks = np.linspace(0, seconds, frames + 1), []
    for property, history in zip(
        ("position", "rotation", "scale"), map(np.array, zip(*poses, strict=True)), strict=True
    ):
        for row in np.flatnonzero(np.ptp(history, axis=0).max(axis=1) > 1e-9):
            if nodes[row] and nodes[row].parent is parents[row]:
                tracks.append(Track(paths[row] or (), property, times, history[:, row]))
    return AnimationClip(name, tracks)
