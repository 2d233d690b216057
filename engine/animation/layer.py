"""Clips played over an animator's own."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from engine.animation._mixer import PROPERTIES, Curve, Part, Slot, accumulate, commit
from engine.animation._playback import Playback
from engine.animation._rig import Rig
from engine.animation.clip import AnimationClip
from engine.animation.paths import find_bones
from engine.animation.player import Events
from engine.animation.states.parameters import Parameters
from engine.animation.states.player import StatePlayer
from engine.internal.checks import flag, text, unit_interval
from engine.internal.cloning import CopiesItself, Shared, Twins
from engine.internal.settings import Setting
from engine.internal.usage import warn
from engine.math import Quaternion
from engine.scene.component import BuiltInComponent
from engine.scene.remapping import remap
from engine.transform import Transform

Bone: TypeAlias = str | Transform
MaskLike: TypeAlias = Bone | Iterable[Bone] | Mapping[str, float] | Mapping[Transform, float]
_ROTATION, _SCALE = PROPERTIES.index("rotation"), PROPERTIES.index("scale")


class _Added(Curve):
    """What is in a slot, changed as a curve has changed since its start."""

    def __init__(self, curve: Curve, slot: Slot) -> None:
        self.curve, self.slot, self.first = curve, slot, curve.sample(0.0)

    def sample(self, time: float) -> Any:
        beneath, first, now = self.slot.read(), self.first, self.curve.sample(time)
        if self.slot.field == _ROTATION:
            return tuple(Quaternion(beneath) * Quaternion(first).conjugate * Quaternion(now))
        scales = self.slot.field == _SCALE
        return tuple(b * n / f if scales and f else b + n - f for b, f, n in zip(beneath, first, now, strict=True))


def _read_mask(mask: Any) -> tuple[tuple[Bone, float], ...] | None:
    if mask is None:
        return None
    bones = [mask] if isinstance(mask, str | Transform) or not isinstance(mask, Iterable) else list(mask)
    if not bones or not all(isinstance(bone, str | Transform) for bone in bones):
        raise TypeError(f"mask must give one or more bones, by name, path or node, not {mask!r}")
    weighed = isinstance(mask, Mapping)
    return tuple((bone, unit_interval(mask[bone], f"the weight of {bone!r}") if weighed else 1.0) for bone in bones)


class LayerHost(StatePlayer, BuiltInComponent):
    """The part of `Animator` that its layers use."""

    def _pose(self, playbacks: list[Playback] | None) -> None:
        """With None, only the layers have changed."""
        raise NotImplementedError


class AnimationLayer(StatePlayer, Shared, CopiesItself):
    """Plays an animator's clips over the pose beneath, on some bones or all. `Animator.add_layer` makes one.

    It replaces that pose by its `weight`, from 0 to 1. An additive one adds each clip's change from its first
    frame instead. A clip that plays once holds its end until `fade_out` or `stop`. Its states are its own, and go by
    the animator's parameters.
    """

    weight = Setting(unit_interval)

    def __init__(
        self, animator: LayerHost, name: str, mask: MaskLike | None = None, *, additive: bool = False, weight: float = 1
    ) -> None:
        if not isinstance(animator, LayerHost):
            raise TypeError(f"a layer is made by an Animator's add_layer, not from {type(animator).__name__}")
        self._name, self._additive, self.weight = text(name, "name"), flag(additive, "additive"), weight
        self._animator, self._clips, self._mask = animator, animator._clips, _read_mask(mask)
        self._bones: list[tuple[Transform, float]] | None = None
        self._prepare(1, Rig(animator._rig.values))
        if animator._node is not None:
            self._find_bones()

    @property
    def name(self) -> str:
        return self._name

    @property
    def additive(self) -> bool:
        return self._additive

    @property
    def _rate(self) -> float:
        return self._speed * self._animator.speed

    @property
    def _parameter_table(self) -> Parameters:
        return self._animator._parameter_table

    def stop(self) -> None:
        """Stops every clip, so that the pose beneath shows at once."""
        self._cut_to({}, None)
        self._show()

    def _find_bones(self) -> list[tuple[Transform, float]]:
        if self._bones is None:
            root = self._animator.node
            listed = self._mask or ((root, 1.0),)
            self._bones = [(node, weight) for bone, weight in listed for node in find_bones(root, bone, "the mask")]
        return self._bones

    def _groups(self, clip: AnimationClip) -> dict[float, list[Part]]:
        """The clip's parts, by their weight in the mask."""
        shares = {id(node): weight for node, weight in self._find_bones()}
        groups: dict[float, list[Part]] = {}
        for curve, slot in self._rig.binding(self._animator.node, clip, self._animator._rig):
            node: Any = slot.node or None
            while node is not None and id(node) not in shares:
                node = node.parent
            if node is not None and shares[id(node)]:
                part = Part(_Added(curve, slot) if self._additive else curve, slot, slot.rest)
                groups.setdefault(shares[id(node)], []).append(part)
        if clip.tracks and not groups:
            warn(f"the clip {clip.name!r} moves no bone in the mask of the layer {self._name!r}")
        return groups

    def _bind(self, playback: Playback) -> None:
        if self._animator._node is not None and playback.clip.name not in self._playing:
            playback.groups = self._groups(playback.clip)

    def _show(self) -> None:
        self._animator._pose(None)

    def _hold_pose(self, replaced: Playback | None) -> None:
        if replaced is not None:
            self._held += (self._playing.pop(replaced.clip.name),)

    def _begin_frame(self, dt: float) -> None:
        if self._unchecked:
            self._warn_of_unknown_events(self._animator.node.name)
        self._since_asked, self._last_dt = self._since_asked + dt, dt

    def _step(self, dt: float) -> Events:
        self._begin_frame(dt)
        return self._advance(dt, self._playbacks())[1]

    def _lift(self) -> None:
        """Puts back the pose that was beneath. A slot that is given nothing does that, if it is as it was left."""
        laid = [(slot, slot.written) for slot in self._rig.slots if slot.driven]
        for slot, _ in laid:
            slot.written = slot.read()
        commit(self._rig.slots)
        for slot, written in laid:
            slot.written = written  # from which the next blend of rotations starts its search

    def _lay(self) -> None:
        """Each slot takes the pose beneath for its rest value, which makes up any weight short of 1."""
        playbacks = [playback for playback in self._playbacks() if playback.weight * self.weight > 0]
        for playback in playbacks:
            if playback.groups is None:
                playback.groups = self._groups(playback.clip)
        strength = self.weight / max(sum(playback.weight for playback in playbacks), 1)
        for playback in playbacks:
            for share, parts in (playback.groups or {}).items():
                accumulate(parts, playback.time, playback.weight * strength * share)
        if playbacks:
            commit(self._rig.slots)

    def _for_clone(self, twins: Twins) -> "AnimationLayer":
        """A script that keeps a layer gets the clone's, which `_twin` fills in."""
        if id(self._animator) not in twins:
            return self
        return twins.setdefault(id(self), object.__new__(type(self)))  # type: ignore[no-any-return]

    def _twin(self, animator: LayerHost, twins: Twins) -> "AnimationLayer":
        twin, own = self._for_clone(twins), ("_rig", "_playing", "_held", "_clips")
        vars(twin).update({name: remap(value, twins) for name, value in vars(self).items() if name not in own})
        twin._clips, twin._rig = animator._clips, self._rig.twin(twins, animator._rig.values)
        twin._resume(self._playing, self._held, twins)
        return twin

    def __repr__(self) -> str:
        return f"<AnimationLayer {self._name!r}: {'additive, ' if self._additive else ''}weight {self.weight:g}>"


def animator_of(layer: AnimationLayer) -> LayerHost:
    return layer._animator
