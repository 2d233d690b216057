"""Unity's `Animator`. A state is a clip, and layers are numbered from the animator itself, which is 0."""

import math

from engine.animation import AnimationLayer, Animator
from engine.animation.player import ClipPlayer, clip_named
from engine.internal.checks import finite, text


def _start(self: Animator, state: str, share: float | None, what: str) -> float | None:
    """Seconds into a clip. Minus infinity is Unity's way to give none."""
    return None if share is None or share == -math.inf else finite(share, what) * clip_named(self, state).duration


def Play(self: Animator, stateName: str, layer: int = -1, normalizedTime: float | None = None) -> None:
    player, time = _numbered(self, layer), _start(self, text(stateName, "stateName"), normalizedTime, "normalizedTime")
    if time is not None or player.current != stateName:
        player.play(stateName, time=time)


def CrossFade(
    self: Animator,
    stateName: str,
    normalizedTransitionDuration: float,
    layer: int = -1,
    normalizedTimeOffset: float | None = None,
) -> None:
    length = clip_named(self, _numbered(self, layer).current or stateName).duration
    time = _start(self, stateName, normalizedTimeOffset, "normalizedTimeOffset")
    self.CrossFadeInFixedTime(stateName, finite(normalizedTransitionDuration, "the duration") * length, layer, time)


def CrossFadeInFixedTime(
    self: Animator,
    stateName: str,
    fixedTransitionDuration: float,
    layer: int = -1,
    fixedTimeOffset: float | None = None,
) -> None:
    _numbered(self, layer).cross_fade(stateName, fixedTransitionDuration, time=fixedTimeOffset)


def GetLayerIndex(self: Animator, layerName: str) -> int:
    names = ["Base Layer", *self.layers]
    return names.index(layerName) if layerName in names else -1


def GetLayerWeight(self: Animator, layerIndex: int) -> float:
    layer = _numbered(self, layerIndex)
    return layer.weight if isinstance(layer, AnimationLayer) else 1.0


def SetLayerWeight(self: Animator, layerIndex: int, weight: float) -> None:
    layer = _numbered(self, layerIndex)
    if not isinstance(layer, AnimationLayer):
        raise ValueError(f"layer {layerIndex} is the animator itself, whose weight is always 1")
    layer.weight = weight


def _numbered(self: Animator, layer: int) -> ClipPlayer:
    layers = list(self.layers.values())
    if layer not in range(-1, len(layers) + 1):
        raise IndexError(f"there is no layer {layer!r}; the last is {len(layers)}")
    return self if layer <= 0 else layers[layer - 1]
