"""Ties clips' tracks to the nodes below one animator."""

from functools import partial
from typing import Any

from engine.animation._mixer import PROPERTIES, Curve, Slot
from engine.animation.clip import AnimationClip, Track
from engine.animation.paths import PathIndex, path_text
from engine.graphics import MeshRenderer
from engine.scene.remapping import Twins
from engine.transform import Transform
from engine.world import SceneNode

Binding = tuple[list[Curve], list[Slot]]


def _morphing(node: Transform, count: int) -> list[MeshRenderer]:
    renderers = node.get_components(MeshRenderer) if isinstance(node, SceneNode) else []
    return [renderer for renderer in renderers if len(renderer.morph_weights) == count]


def _write_weights(node: Transform, count: int, start: int, lanes: tuple[float, ...]) -> None:
    for renderer in _morphing(node, count):
        old = renderer._morph_weights
        renderer._morph_weights = (*old[:start], *lanes, *old[start + 4 :])[:count]
        renderer._edited()


class Rig:
    """A property's rest value is what it was when a clip first drove it."""

    def __init__(self) -> None:
        self.slots: list[Slot] = []
        self._by_key: dict[tuple[int, int, int, int], Slot] = {}
        self._bindings: dict[AnimationClip, Binding] = {}

    def binding(self, root: Transform, clip: AnimationClip) -> Binding:
        if clip not in self._bindings:
            index = PathIndex(root)
            targets = [(track, self._target(root, index, clip, track)) for track in clip.tracks]
            self._bindings[clip] = (
                [curve for track in clip.tracks for curve in track._curves],
                [self._slot_for(node, track, 4 * i) for track, node in targets for i in range(len(track._curves))],
            )
        return self._bindings[clip]

    @staticmethod
    def _target(root: Transform, index: PathIndex, clip: AnimationClip, track: Track) -> Transform:
        node, where = index.node_at(track.path), f"the clip {clip.name!r} animates {path_text(track.path)!r}"
        if node is None:
            raise ValueError(f"{where}, but there is no such node below {root.name!r}")
        if track.property == "weights" and not _morphing(node, track.values.shape[1]):
            raise ValueError(f"{where}, but it has no mesh with {track.values.shape[1]} morph targets")
        return node

    def _slot_for(self, node: Transform, track: Track, start: int) -> Slot:
        count = track.values.shape[1]
        key = (id(node), PROPERTIES.index(track.property), count, start)
        if key not in self._by_key:
            if track.property == "weights":
                rest = _morphing(node, count)[0].morph_weights[start:]
            else:
                rest = getattr(node, f"local_{track.property}")
            self._add(node, *key[1:], (*rest, 0.0, 0.0, 0.0)[:4])
        return self._by_key[key]

    def _add(self, node: Transform, field: int, count: int, start: int, rest: Any) -> Slot:
        slot = Slot(node, field, rest, partial(_write_weights, node, count, start))
        self._by_key[id(node), field, count, start] = slot
        self.slots.append(slot)
        return slot

    def twin(self, twins: Twins) -> "Rig":
        """The same bindings and rest pose, on a clone's nodes."""
        rig = Rig()
        slots = {
            id(slot): rig._add(twins[key[0]], *key[1:], slot.rest)
            for key, slot in self._by_key.items()
            if key[0] in twins
        }
        for clip, (curves, targets) in self._bindings.items():
            kept = [(curve, slots[id(slot)]) for curve, slot in zip(curves, targets, strict=True) if id(slot) in slots]
            rig._bindings[clip] = ([curve for curve, _ in kept], [slot for _, slot in kept])
        return rig
