"""Unity's `Animator`. Without states, a clip stands for one. Layers are numbered from the animator, which is 0."""

import math
import operator

from engine.animation import AnimationLayer, Animator
from engine.animation.player import clip_named
from engine.animation.states.parameters import Kind, require_kind
from engine.animation.states.player import (
    StatePlayer,
    StateView,
    parameters_of,
    state_length,
    state_names,
    state_views,
)
from engine.internal.checks import finite, not_negative, text
from engine.internal.spellcheck import Advised


class AnimatorStateInfo(Advised):
    """A state as it was when asked for."""

    __slots__ = ("_view", "_layer")

    def __init__(self, view: StateView, layer: str) -> None:
        self._view, self._layer = view, layer

    def IsName(self, name: str) -> bool:
        own = self._view.name
        return own is not None and text(name, "name") in (own, f"{self._layer}.{own}")

    @property
    def normalizedTime(self) -> float:
        return self._view.progress

    @property
    def length(self) -> float:
        return self._view.length

    @property
    def loop(self) -> bool:
        return self._view.loops

    def __repr__(self) -> str:
        return f"<AnimatorStateInfo {self._view.name!r} at {self._view.progress:g}>"


def _length(player: StatePlayer, state: str) -> float:
    return state_length(player, state) if state in state_names(player) else clip_named(player, state).duration


def _start(player: StatePlayer, state: str, share: float | None, what: str) -> float | None:
    """Seconds into a clip. Minus infinity is Unity's way to give none."""
    return None if share is None or share == -math.inf else finite(share, what) * _length(player, state)


def _playing(self: Animator, layer: int, state: str) -> StatePlayer:
    """Layer -1 is the first that has the state."""
    having = (each for each in (self, *self.layers.values()) if state in state_names(each))
    return next(having, self) if layer == -1 else _numbered(self, layer)


def Play(self: Animator, stateName: str, layer: int = -1, normalizedTime: float | None = None) -> None:
    player = _playing(self, layer, text(stateName, "stateName"))
    time = _start(player, stateName, normalizedTime, "normalizedTime")
    if time is not None or state_views(player)[-1].name != stateName:
        player.play(stateName, time=time)


def CrossFade(
    self: Animator,
    stateName: str,
    normalizedTransitionDuration: float,
    layer: int = -1,
    normalizedTimeOffset: float | None = None,
) -> None:
    player = _playing(self, layer, stateName)
    length = _length(player, state_views(player)[-1].name or stateName)
    time = _start(player, stateName, normalizedTimeOffset, "normalizedTimeOffset")
    self.CrossFadeInFixedTime(stateName, finite(normalizedTransitionDuration, "the duration") * length, layer, time)


def CrossFadeInFixedTime(
    self: Animator,
    stateName: str,
    fixedTransitionDuration: float,
    layer: int = -1,
    fixedTimeOffset: float | None = None,
) -> None:
    _playing(self, layer, stateName).cross_fade(stateName, fixedTransitionDuration, time=fixedTimeOffset)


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


def _checked(self: Animator, name: str, kind: Kind) -> str:
    return require_kind(parameters_of(self), text(name, "name"), kind)


def SetTrigger(self: Animator, name: str) -> None:
    parameters_of(self)[_checked(self, name, "trigger")] = True


def ResetTrigger(self: Animator, name: str) -> None:
    parameters_of(self)[_checked(self, name, "trigger")] = False


def SetBool(self: Animator, name: str, value: bool) -> None:
    GetBool(self, name)
    parameters_of(self)[name] = value


def GetBool(self: Animator, name: str) -> bool:
    """As in Unity, a trigger serves as a flag."""
    value = parameters_of(self)[text(name, "name")]
    if not isinstance(value, bool):
        raise TypeError(f"the parameter {name!r} is a number, not a flag")
    return value


def SetFloat(self: Animator, name: str, value: float, dampTime: float = 0, deltaTime: float | None = None) -> None:
    """Damping closes 63% of the gap in `dampTime`, at any frame rate."""
    now, goal = GetFloat(self, name), finite(value, "value")
    if not_negative(dampTime, "dampTime"):
        if deltaTime is None:
            raise TypeError("SetFloat needs deltaTime as well as dampTime")
        goal += (now - goal) * math.exp(-not_negative(deltaTime, "deltaTime") / dampTime)
    parameters_of(self)[name] = goal


def GetFloat(self: Animator, name: str) -> float:
    return parameters_of(self)[_checked(self, name, "number")]


def SetInteger(self: Animator, name: str, value: int) -> None:
    parameters_of(self)[_checked(self, name, "number")] = operator.index(value)


def GetInteger(self: Animator, name: str) -> int:
    return int(GetFloat(self, name))


def _info(player: StatePlayer, view: StateView) -> AnimatorStateInfo:
    return AnimatorStateInfo(view, player.name if isinstance(player, AnimationLayer) else "Base Layer")


def GetCurrentAnimatorStateInfo(self: Animator, layerIndex: int) -> AnimatorStateInfo:
    """During a transition, the state that is being left."""
    player = _numbered(self, layerIndex)
    return _info(player, state_views(player)[0])


def GetNextAnimatorStateInfo(self: Animator, layerIndex: int) -> AnimatorStateInfo:
    """Outside a transition, one that has no name."""
    player = _numbered(self, layerIndex)
    views = state_views(player)
    return _info(player, views[1] if len(views) > 1 else StateView(None, 0.0, 0.0, False))


def IsInTransition(self: Animator, layerIndex: int) -> bool:
    return len(state_views(_numbered(self, layerIndex))) > 1


def _numbered(self: Animator, layer: int) -> StatePlayer:
    layers = list(self.layers.values())
    if layer not in range(-1, len(layers) + 1):
        raise IndexError(f"there is no layer {layer!r}; the last is {len(layers)}")
    return self if layer <= 0 else layers[layer - 1]
