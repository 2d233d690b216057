"""Animating a node to new values in one call."""

from collections.abc import Callable, Sized
from operator import attrgetter
from typing import Any, NamedTuple, TypedDict, Unpack

from engine.animation.easing import Easing, read_easing
from engine.graphics import MeshRenderer
from engine.internal import checks
from engine.internal.checks import instance_of
from engine.internal.cloning import Twins
from engine.internal.usage import check_callback, warn
from engine.math import Quaternion, RotationLike, Vector3, Vector4, VectorLike, read
from engine.math.checks import orientation, vector
from engine.resources import Color, ColorLike
from engine.resources.color import read_color
from engine.scene import Stage, runs_at
from engine.scene.component import BuiltInComponent
from engine.world import Behaviour, SceneNode


class TweenOptions(TypedDict, total=False):
    position: VectorLike
    rotation: RotationLike
    rotate_by: VectorLike
    scale: VectorLike | float
    color: ColorLike
    ease: str | Easing
    delay: float
    on_done: Callable[[], object]


def _colors_of(node: SceneNode) -> list[Color]:
    return [renderer.shared_material.color for renderer in node.get_components(MeshRenderer) or [node.renderer]]


def _paint(node: SceneNode, starts: list[Color], goal: Color, t: float) -> None:
    for renderer, start in zip(node.get_components(MeshRenderer), starts, strict=False):
        color = Vector4.min(Vector4.max(Vector4.lerp_unclamped(start, goal, t), Vector4.zero), Vector4.one)
        renderer.material = renderer.shared_material.replace(color=goal if t == 1 else color)


def _pose(attribute: str, blend: Callable[[Any, Any, float], Any]) -> Callable[[SceneNode, Any, Any, float], None]:
    return lambda node, start, goal, t: setattr(node, attribute, goal if t == 1 else blend(start, goal, t))


def _spin(node: SceneNode, start: Quaternion, angles: Vector3, t: float) -> None:
    node.local_rotation = start * Quaternion.euler(angles * t)


class _Property(NamedTuple):
    drives: str
    check: Callable[[Any, str], Any]
    get: Callable[[SceneNode], Any]
    put: Callable[[SceneNode, Any, Any, float], None]  # the value so far from a start to a goal


_PROPERTIES = {
    "position": _Property(
        "position", vector, attrgetter("local_position"), _pose("local_position", Vector3.lerp_unclamped)
    ),
    "rotation": _Property(
        "rotation", orientation, attrgetter("local_rotation"), _pose("local_rotation", Quaternion.slerp_unclamped)
    ),
    "rotate_by": _Property("rotation", vector, attrgetter("local_rotation"), _spin),
    "scale": _Property("scale", read.scale, attrgetter("local_scale"), _pose("local_scale", Vector3.lerp_unclamped)),
    "color": _Property("color", read_color, _colors_of, _paint),
}


class _Stage(NamedTuple):
    duration: float
    delay: float
    ease: Easing
    goals: dict[str, Any]
    on_done: Callable[[], object] | None


def _read_stage(node: SceneNode, duration: float, options: dict[str, Any]) -> _Stage:
    delay, ease = checks.not_negative(options.pop("delay", 0), "delay"), read_easing(options.pop("ease", "in_out_sine"))
    on_done = checks.optional(check_callback)(options.pop("on_done", None), "on_done")
    for name in options:
        if name not in _PROPERTIES:
            raise TypeError(f"a tween cannot animate {name!r}, only {', '.join(_PROPERTIES)}")
        _PROPERTIES[name].get(node)  # raises now, not later, if the node has no colour
    if "rotation" in options and "rotate_by" in options:
        raise ValueError("give rotation or rotate_by, not both")
    goals = {name: _PROPERTIES[name].check(value, name) for name, value in options.items()}
    angles = options.get("rotation")
    if isinstance(angles, Sized) and len(angles) == 3 and max(map(abs, Vector3(options["rotation"]))) >= 360:
        warn("a tween's rotation goes the short way, so whole turns in it are lost; use rotate_by")
    return _Stage(checks.not_negative(duration, "duration"), delay, ease, goals, on_done)


class Tween(BuiltInComponent, Behaviour):
    """A chain of moves, from `tween`. It takes itself off its node when done; a coroutine can yield it."""

    def __init__(self) -> None:
        self._stages: list[_Stage] = []
        self._starts: dict[str, Any] | None = None
        self._left_at: dict[str, Any] = {}
        self._parent: SceneNode | None = None
        self._elapsed, self._cloned = 0.0, False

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

    def _driving(self) -> set[str]:
        """The properties that the move under way sets."""
        begun = self._stages and (self._starts is not None or self._stages[0].delay == 0)
        return {_PROPERTIES[name].drives for name in self._stages[0].goals} if begun else set()

    def _give_up(self, properties: set[str], stages: list[_Stage]) -> None:
        for stage in stages:
            for name in [name for name in stage.goals if _PROPERTIES[name].drives in properties]:
                del stage.goals[name]

    def _settle_claims(self) -> None:
        """Where two moves would set one property, the newer tween has it, and the older chain gives it up."""
        is_older = True
        for other in self.node.get_components(Tween):
            if other is self:
                is_older = False
            elif both := self._driving() & other._driving():
                if is_older:
                    other._give_up(both, other._stages)
                else:
                    self._give_up(both, self._stages[:1])

    def _go_on_from_here(self) -> None:
        """A clone put somewhere else, or a node given a new parent, takes the time that is left from where it is."""
        stage, starts = self._stages[0], self._starts
        now = {name: _PROPERTIES[name].get(self.node) for name in stage.goals}
        if starts is not None and any(now[name] != self._left_at.get(name) for name in now):
            goals, spent = dict(stage.goals), self._elapsed - stage.delay
            if "rotate_by" in goals:
                goals["rotate_by"] *= 1 - stage.ease(spent / stage.duration)
            self._stages[0] = stage._replace(duration=stage.duration - spent, delay=0, goals=goals)
            self._starts, self._elapsed = now, 0.0

    @runs_at(Stage.ANIMATION)
    def _animate(self, dt: float) -> None:
        if self._starts is not None and (self._cloned or self._parent is not self.node.parent):
            self._go_on_from_here()
        self._elapsed, self._cloned, self._parent = self._elapsed + dt, False, self.node.parent
        while self._stages and not self.done and self._elapsed >= self._stages[0].delay:
            stage = self._stages[0]
            if self._starts is None:
                self._starts = {name: _PROPERTIES[name].get(self.node) for name in stage.goals}
                self._settle_claims()
            over = self._elapsed >= stage.delay + stage.duration - 1e-9
            t = 1.0 if over else stage.ease((self._elapsed - stage.delay) / stage.duration)
            for name, goal in stage.goals.items():
                _PROPERTIES[name].put(self.node, self._starts[name], goal, t)
            if not over:
                self._left_at = {name: _PROPERTIES[name].get(self.node) for name in stage.goals}
                return
            self._elapsed, self._starts = max(self._elapsed - stage.delay - stage.duration, 0), None
            del self._stages[0]
            if stage.on_done is not None:
                stage.on_done()
        if not self._stages:
            self.cancel()

    def _adopt(self, twins: Twins) -> None:
        super()._adopt(twins)
        self._cloned = True


def tween(node: SceneNode, duration: float = 1, **options: Unpack[TweenOptions]) -> Tween:
    """Moves a node's local `position`, `rotation` (a quaternion or Euler angles), `scale` or `color` to a goal.

    `ease` is a function or a name: "linear", or "in_", "out_" or "in_out_" before "sine", "quad", "cubic",
    "expo", "back", "elastic" or "bounce". It starts after `delay` seconds and calls `on_done` at the end.
    `rotation` goes the short way; `rotate_by` adds Euler angles, whole turns too. A newer tween takes a property over.
    """
    chain = Tween()
    chain._stages.append(_read_stage(instance_of(SceneNode)(node, "node"), duration, dict(options)))
    node.add_component(chain)._settle_claims()
    return chain
