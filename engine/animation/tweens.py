"""Animating a node to new values in one call."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypedDict, Unpack

from engine.animation.easing import Easing, read_easing
from engine.internal import checks
from engine.internal.checks import instance_of
from engine.math import Quaternion, RotationLike, Vector3, Vector4, VectorLike, read
from engine.math.checks import orientation, vector
from engine.resources import ColorLike
from engine.resources.color import read_color
from engine.scene import Stage, runs_at
from engine.world import Behaviour, SceneNode


class TweenOptions(TypedDict, total=False):
    position: VectorLike
    rotation: RotationLike
    scale: VectorLike | float
    color: ColorLike
    ease: str | Easing
    delay: float
    on_done: Callable[[], object]


def _blend_colors(a: Any, b: Any, t: float) -> Vector4:
    return Vector4.min(Vector4.max(Vector4.lerp_unclamped(a, b, t), Vector4.zero), Vector4.one)


# For each keyword: the attribute it drives, how its goal is read, and how it blends.
_PROPERTIES: dict[str, tuple[str, Callable[[Any, str], Any], Callable[[Any, Any, float], Any]]] = {
    "position": ("local_position", vector, Vector3.lerp_unclamped),
    "rotation": ("local_rotation", orientation, Quaternion.slerp_unclamped),
    "scale": ("local_scale", read.scale, Vector3.lerp_unclamped),
    "color": ("color", read_color, _blend_colors),
}


class _Stage(NamedTuple):
    duration: float
    delay: float
    ease: Easing
    goals: dict[str, Any]
    on_done: Callable[[], object] | None


def _read_stage(node: SceneNode, duration: float, options: dict[str, Any]) -> _Stage:
    delay, ease = checks.not_negative(options.pop("delay", 0), "delay"), read_easing(options.pop("ease", "in_out_sine"))
    on_done = options.pop("on_done", None)
    if on_done is not None and not callable(on_done):
        raise TypeError(f"on_done must be a function, not {type(on_done).__name__}")
    for name in options:
        if name not in _PROPERTIES:
            raise TypeError(f"a tween cannot animate {name!r}, only {', '.join(_PROPERTIES)}")
        getattr(node, _PROPERTIES[name][0])  # raises now, not later, if the node has no colour
    goals = {name: _PROPERTIES[name][1](value, name) for name, value in options.items()}
    return _Stage(checks.not_negative(duration, "duration"), delay, ease, goals, on_done)


class Tween(Behaviour):
    """A chain of moves, from `tween`. It takes itself off its node when done; a coroutine can yield it."""

    def __init__(self) -> None:
        self._stages: list[_Stage] = []
        self._starts: dict[str, Any] | None = None
        self._elapsed = 0.0

    @property
    def done(self) -> bool:
        """Whether the whole chain has finished or been cancelled."""
        return self._removed

    def then(self, duration: float = 1, **options: Unpack[TweenOptions]) -> "Tween":
        """Adds a move after the last, with `tween`'s keywords, and returns the same chain."""
        if self.done:
            raise RuntimeError("this tween is over; start another with tween()")
        self._stages.append(_read_stage(self.node, duration, dict(options)))
        return self

    def cancel(self) -> None:
        """Stops the chain where it is."""
        if not self.done:
            self.node.remove_component(self)

    @runs_at(Stage.ANIMATION)
    def _animate(self, dt: float) -> None:
        self._elapsed += dt
        while self._stages and not self.done and self._elapsed >= self._stages[0].delay:
            stage = self._stages[0]
            if self._starts is None:
                self._starts = {name: getattr(self.node, _PROPERTIES[name][0]) for name in stage.goals}
            over = self._elapsed >= stage.delay + stage.duration - 1e-9
            t = 1.0 if over else stage.ease((self._elapsed - stage.delay) / stage.duration)
            for name, goal in stage.goals.items():
                attribute, _, blend = _PROPERTIES[name]
                setattr(self.node, attribute, goal if over else blend(self._starts[name], goal, t))
            if not over:
                return
            self._elapsed, self._starts = max(self._elapsed - stage.delay - stage.duration, 0), None
            del self._stages[0]
            if stage.on_done is not None:
                stage.on_done()
        if not self._stages:
            self.cancel()


def tween(node: SceneNode, duration: float = 1, **options: Unpack[TweenOptions]) -> Tween:
    """Moves a node's local `position`, `rotation` (a quaternion or Euler angles), `scale` or `color` to a goal.

    `ease` is a function or a name: "linear", or "in_", "out_" or "in_out_" before "sine", "quad", "cubic",
    "expo", "back", "elastic" or "bounce". It starts after `delay` seconds and calls `on_done` at the end.
    """
    chain = Tween()
    chain._stages.append(_read_stage(instance_of(SceneNode)(node, "node"), duration, dict(options)))
    return node.add_component(chain)
