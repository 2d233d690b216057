"""Rigs' bones, drawn through whatever they bend."""

from collections.abc import Iterator

import numpy as np

from engine.animation import Animator
from engine.graphics import SkinnedMeshRenderer
from engine.graphics.debug_draw import Stroke
from engine.math.types import Floats
from engine.resources import Color
from engine.transform import Transform
from engine.transform.in_scene import scene_of
from engine.window.inspector._viewport.view import View
from engine.world import Scene, SceneNode

MOST = 500
_BONE, _JOINT, _EDGE = Color(0.2, 0.9, 1), Color(1, 1, 1), Color(0.02, 0.05, 0.1)


def _bones(scene: Scene) -> list[Transform]:
    """Those of skinned meshes, and every node below an animator that has none. Nearer rigs come first."""
    rigs: list[tuple[Transform, tuple[Transform, ...]]]
    rigs = [(skin.node, skin.bones) for skin in scene.find_components(SkinnedMeshRenderer)]
    for top in (animator.node for animator in scene.find_components(Animator)):
        if top.get_component_in_children(SkinnedMeshRenderer) is None:
            rigs.append((top, tuple(top.walk())[1:]))
    bones: dict[int, Transform] = {}
    eye = scene.camera.position
    for _, rig in sorted(rigs, key=lambda each: abs(each[0].position - eye)):
        if len(bones) < MOST:
            bones |= {id(bone): bone for bone in rig[: 2 * MOST] if scene_of(bone) is scene}
    return list(bones.values())


def mover_of(node: Transform) -> Transform:
    """The node to move it by. Bones alone place a skinned mesh, so for one it is the nearest that holds them too."""
    skin = node.get_component(SkinnedMeshRenderer) if isinstance(node, SceneNode) else None
    holder: Transform | None = node
    for bone in () if skin is None else skin.bones:
        while holder is not None and bone and not bone.is_child_of(holder):
            holder = holder.parent
    return node if holder is None else holder


class Bones:
    def __init__(self, scene: Scene, view: View, scale: float) -> None:
        self._view, self._scale = view, scale
        bones = _bones(scene)
        points = np.array([bone.position for bone in bones]).reshape(-1, 3)
        seen = view.is_ahead(points)
        self._bones = [bone for bone, ahead in zip(bones, seen, strict=True) if ahead]
        self._pixels = view.project(points[seen])

    def at(self, pixel: Floats) -> Transform | None:
        gaps = np.linalg.norm(self._pixels - pixel, axis=1)
        return self._bones[gaps.argmin()] if len(gaps) and gaps.min() <= 8 * self._scale else None

    def strokes(self) -> Iterator[Stroke]:
        """A kite from each joint to its child, and a dot on each."""
        places = {id(bone): pixel for bone, pixel in zip(self._bones, self._pixels, strict=True)}
        for bone, tail in zip(self._bones, self._pixels, strict=True):
            head = places.get(id(bone.parent))
            if head is not None and (length := np.hypot(*(tail - head))) > 1:
                side = (tail - head)[::-1] * (-1, 1) * min(0.1, 5 * self._scale / length)
                waist = head + (tail - head) * 0.2
                kite = self._view.stroke([head, waist + side, tail, waist - side, head], _BONE, 1.5)
                yield from (kite._replace(color=_EDGE, width=3.5), kite)
        dot = np.array([(-2.5, 0), (2.5, 0)]) * self._scale
        yield from (self._view.stroke(pixel + dot, _JOINT, 5) for pixel in self._pixels)
