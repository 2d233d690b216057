"""What a tween can drive: a node's pose and colour, and any setting that has values in between."""

from collections.abc import Iterable, Sized
from enum import Enum
from numbers import Real
from typing import Any

import numpy as np

from engine.animation._blending import blend, can_blend, is_whole
from engine.graphics import MeshRenderer
from engine.internal import arrays
from engine.internal.checks import finite
from engine.internal.cloning import Shared
from engine.internal.setting_info import SettingInfo, declared_settings, public_settings
from engine.internal.text import with_article
from engine.internal.usage import letters, meant, warn
from engine.math import Quaternion, Vector3, read
from engine.math.checks import orientation, vector
from engine.resources import Color, Material
from engine.resources.color import read_color
from engine.resources.material import finish_of
from engine.scene import Component
from engine.world import Camera, SceneNode

_HALVINGS = 16  # in search of how far an ease may overshoot


class Channel(Shared):
    """One keyword of a tween. It holds no target, so clones share it."""

    def __init__(self, drives: str) -> None:
        self.drives = drives  # the attribute, for which two tweens may compete

    def read_goal(self, target: Any, goal: Any, keyword: str) -> Any:
        """Raises if the target could not get there, and changes nothing."""
        raise NotImplementedError

    def get(self, target: Any) -> Any:
        return getattr(target, self.drives)

    def as_start(self, target: Any, value: Any) -> Any:
        """What a move starts from, when the attribute has this value."""
        return value

    def put(self, target: Any, start: Any, goal: Any, t: float) -> None:
        """Sets the value so far from a start to a goal."""
        setattr(target, self.drives, goal if t == 1 else blend(start, goal, t))


class _Position(Channel):
    def read_goal(self, target: SceneNode, goal: Any, keyword: str) -> Vector3:
        return vector(goal, keyword)


class _Scale(Channel):
    def read_goal(self, target: SceneNode, goal: Any, keyword: str) -> Vector3:
        return Vector3(read.scale(goal, keyword))


class _Rotation(Channel):
    def read_goal(self, target: SceneNode, goal: Any, keyword: str) -> Quaternion:
        rotation = orientation(goal, keyword)
        if isinstance(goal, Sized) and len(goal) == 3 and np.abs(np.asarray(goal)).max() >= 360:
            warn("a tween's rotation goes the short way, so whole turns in it are lost; use rotate_by")
        return rotation


class Spin(_Position):
    def put(self, target: SceneNode, start: Quaternion, goal: Vector3, t: float) -> None:
        target.local_rotation = start * Quaternion.euler(goal * t)


def painted(node: SceneNode) -> list[MeshRenderer]:
    """As for `SceneNode.color`: its own renderers, or else all those below."""
    return node.get_components(MeshRenderer) or node.get_components_in_children(MeshRenderer, True)


class _Paint(Channel):
    """As `node.color` does, it gives each renderer a material of its own."""

    def read_goal(self, target: SceneNode, goal: Any, keyword: str) -> Color:
        self.get(target)  # raises now, not later, if the node draws nothing
        return read_color(goal, keyword)

    def get(self, target: SceneNode) -> list[Color]:
        return [each.shared_material.color for each in painted(target) or [target.renderer]]

    def put(self, target: SceneNode, start: list[Color], goal: Color, t: float) -> None:
        for renderer, color in zip(painted(target), start, strict=False):
            renderer.material = renderer.shared_material.replace(color=goal if t == 1 else blend(color, goal, t))


_OF_A_NODE = {
    "position": _Position("local_position"),
    "rotation": _Rotation("local_rotation"),
    "rotate_by": Spin("local_rotation"),
    "scale": _Scale("local_scale"),
    "color": _Paint("shared_material.color"),
}


def _like(start: Any, goal: Any, what: str) -> Any:
    """Reads a goal as the kind of value that a setting with no check has now."""
    if isinstance(start, Color):
        return read_color(goal, what)
    if isinstance(start, Quaternion):
        return orientation(goal, what)
    if isinstance(start, np.ndarray):
        return arrays.floats(goal, what).copy()
    if isinstance(start, Real):
        number = finite(goal, what)
        return goal if {type(start), type(goal)} == {int} else number
    if isinstance(goal, str) or not isinstance(goal, Iterable) or len(goal := list(goal)) != len(start):
        raise TypeError(f"{what} must be {len(start)} values, as it is now, not {goal!r}")
    return type(start)([_like(old, new, what) for old, new in zip(start, goal, strict=True)])


def why_not(value: object) -> str | None:
    if value is None:
        return "it is None, so there is nothing to start from; give it a value first"
    if can_blend(value, value):
        return None
    kinds = ((bool | np.bool_, "a flag"), (Enum, "a choice"), (str, "text"))
    kind = next((words for kind, words in kinds if isinstance(value, kind)), with_article(type(value).__name__))
    return f"it is {kind}, which has no values in between; set it yourself, or in on_done"


def _check_whole(target: object) -> None:
    """For settings that are each allowed, but not together."""
    if isinstance(target, Camera):
        target.projection_matrix  # noqa: B018 - raises if near and far have crossed


class _SettingChannel(Channel):
    def __init__(self, setting: SettingInfo) -> None:
        super().__init__(setting.name)
        self._setting = setting

    def get(self, target: Any) -> Any:
        return self.as_start(target, getattr(target, self.drives))

    def as_start(self, target: Any, value: Any) -> Any:
        if value is None and isinstance(target, Material) and self.drives == "emission":
            return Color.black if finish_of(target) is None or target.emission_texture is None else Color.white
        return value.copy() if isinstance(value, list | np.ndarray) else value

    def read_goal(self, target: Any, goal: Any, keyword: str) -> Any:
        setting, start, refusal = self._setting, self.get(target), f"a tween cannot animate {keyword!r}"
        if (reason := why_not(start)) is not None:
            raise TypeError(f"{refusal}: {reason}")
        if goal is None:
            raise TypeError(f"{refusal} to None, which has no values on the way to it; set that in on_done")
        if setting.check is not None:
            goal = setting.check(goal, keyword)
        elif setting.declared:
            setattr(target, self.drives, goal)  # one that raises has changed nothing
            # A setter may take forms of its own, such as morph weights by name.
            goal = _like(start, goal, keyword) if isinstance(start, Real | Vector3) else self.get(target)
            setattr(target, self.drives, start)
        else:
            goal = _like(start, goal, keyword)
        if is_whole(setting, start) and isinstance(goal, Real):
            if goal % 1:
                raise ValueError(f"{keyword} must be a whole number, not {goal}")
            goal = round(goal)
        if not can_blend(start, goal):
            raise ValueError(f"{refusal}: there are no values between {_brief(start)} and {_brief(goal)}")
        return goal

    def put(self, target: Any, start: Any, goal: Any, t: float) -> None:
        if t == 1:
            setattr(target, self.drives, goal.copy() if isinstance(goal, list | np.ndarray) else goal)
        elif can_blend(start, goal) and not self._try(target, start, goal, t) and not 0 <= t <= 1:
            allowed, refused = min(max(t, 0.0), 1.0), t  # an ease has overshot, so it stops at the limit
            self._try(target, start, goal, allowed)
            for _ in range(_HALVINGS):
                middle = (allowed + refused) / 2
                allowed, refused = (middle, refused) if self._try(target, start, goal, middle) else (allowed, middle)

    def _try(self, target: Any, start: Any, goal: Any, t: float) -> bool:
        """A value on the way may be refused too, as a direction is when it passes through zero."""
        value, before = blend(start, goal, t), getattr(target, self.drives)
        try:
            setattr(target, self.drives, round(value) if is_whole(self._setting, start) else value)
        except ValueError:
            return False
        try:
            _check_whole(target)
        except ValueError:
            setattr(target, self.drives, before)
            return False
        return True


def _brief(value: object) -> str:
    return f"an array of shape {value.shape}" if isinstance(value, np.ndarray) else repr(value)


def check_distinct(channels: dict[str, Channel]) -> None:
    """Raises if two keywords drive one value."""
    keywords: dict[str, str] = {}
    for keyword, channel in channels.items():
        if (first := keywords.setdefault(channel.drives, keyword)) != keyword:
            raise ValueError(f"give {' or '.join(sorted((first, keyword), key=len))}, not both")


def check_together(target: object, goals: dict[Channel, Any]) -> None:
    """Raises if a camera would end with its `far` before its `near`."""
    if isinstance(target, Camera):
        ends = {channel.drives: goal for channel, goal in goals.items()}
        near, far = ends.get("near", target.near), ends.get("far", target.far)
        if far <= near and not ends.keys().isdisjoint(("near", "far")):
            raise ValueError(f"far ({far}) must be beyond near ({near})")


def _settings(target: object) -> dict[str, SettingInfo]:
    return {name: each for name, each in public_settings(target).items() if each.declared or hasattr(target, name)}


def has_setting(target: object, name: str) -> bool:
    return name in _settings(target)


def channel_for(target: object, keyword: str) -> Channel:
    """A final underscore names the target's own setting, where the plain word means something else to a tween."""
    if isinstance(target, SceneNode) and keyword in _OF_A_NODE:
        if keyword != "color" or keyword not in declared_settings(type(target)):
            return _OF_A_NODE[keyword]
        if target.get_component(MeshRenderer) is not None:
            warn(f"{target.name!r} draws a mesh too, so color is the mesh's; for its own colour use color_")
            return _OF_A_NODE[keyword]
    settings = _settings(target)
    setting = settings.get(keyword) or settings.get(keyword.removesuffix("_"))
    if setting is None:
        kind = with_article(type(target).__name__)
        raise TypeError(f"a tween cannot animate {keyword!r} of {kind}; {_advice(target, keyword, settings)}")
    return _SettingChannel(setting)


_CALLED_OTHERWISE = {
    **dict.fromkeys(("oncomplete", "onfinish", "onend", "callback"), "on_done"),
    **dict.fromkeys(("alpha", "opacity", "color.a"), "color, as in color=item.color.replace(a=0)"),
    "fov": "field_of_view",
    "easing": "ease",
    "seconds": "duration",
    "parent": "set_parent, or a timeline's reparent",
    "lookat": "rotation=Quaternion.look_rotation(the way to face)",
}


def _advice(target: object, keyword: str, settings: dict[str, SettingInfo]) -> str:
    own = [*(_OF_A_NODE if isinstance(target, SceneNode) else ()), *settings]
    if (close := meant(keyword, [*own, "ease", "delay", "on_done"])) is not None:
        return f"did you mean {close!r}?"
    if isinstance(target, Component) and keyword in _OF_A_NODE:
        return "give it the component's node"
    parts = target.components if isinstance(target, SceneNode) else (target,)
    for part in parts:
        if part is not target and has_setting(part, keyword):
            return f"give it node.get_component({type(part).__name__})"
        if isinstance(part, MeshRenderer) and has_setting(part.shared_material, keyword):
            return "give it the renderer's material"
    if letters(keyword) in _CALLED_OTHERWISE:
        return f"use {_CALLED_OTHERWISE[letters(keyword)]}"
    usable = [name for name in own if name not in settings or why_not(getattr(target, name)) is None]
    return f"it takes only {', '.join(dict.fromkeys(usable))}" if usable else "it has no setting that a tween can take"
