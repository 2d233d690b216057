"""Unity's `Animator`. A state is a clip, and layers are numbered from the animator itself, which is 0."""

from engine.animation import AnimationLayer, Animator
from engine.animation.player import ClipPlayer, clip_named
from engine.internal.checks import finite


def Play(self: Animator, stateName: str, layer: int = -1, normalizedTime: float | None = None) -> None:
    player = _numbered(self, layer)
    if normalizedTime is not None:
        player.play(stateName, time=finite(normalizedTime, "normalizedTime") * clip_named(self, stateName).duration)
    elif player.current != stateName:
        player.play(stateName)


def CrossFade(self: Animator, stateName: str, normalizedTransitionDuration: float, layer: int = -1) -> None:
    length = clip_named(self, _numbered(self, layer).current or stateName).duration
    self.CrossFadeInFixedTime(stateName, finite(normalizedTransitionDuration, "the duration") * length, layer)


def CrossFadeInFixedTime(self: Animator, stateName: str, fixedTransitionDuration: float, layer: int = -1) -> None:
    _numbered(self, layer).cross_fade(stateName, fixedTransitionDuration)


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
