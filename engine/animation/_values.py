"""Tracks on values other than the pose: a colour, a light's intensity, a script's number."""

from collections.abc import Iterable, Sized
from functools import reduce
from typing import Any

import numpy as np

from engine.animation._blending import is_whole
from engine.internal import arrays
from engine.internal.checks import text
from engine.internal.setting_info import declared_settings
from engine.internal.usage import letters, meant
from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.math.types import Floats, Quad
from engine.resources import Color
from engine.resources.color import read_color
from engine.scene.entity import components_of
from engine.transform import Transform

POSE_PROPERTIES = ("position", "rotation", "euler", "scale", "weights")
_POSE_NAMES = {
    **{name: name for name in POSE_PROPERTIES},
    **dict.fromkeys(("eulerangles", "localeulerangles"), "euler"),
    **{f"local{name}": name for name in ("position", "rotation", "scale")},
    "morphweights": "weights",
}
_LANES = {name: lane for names in ("xyzw", "rgba") for lane, name in enumerate(names)}
_VECTORS: dict[int, Any] = {2: Vector2, 3: Vector3, 4: Vector4}


class Driver:
    """The base of what plays tracks. A name that it shares with a script, such as "speed", means the script's."""


def check_property(property: str) -> None:
    steps = text(property, "property").split(".")
    if property in POSE_PROPERTIES or (steps[0] in ("position", "scale") and steps[1:] in (["x"], ["y"], ["z"])):
        return
    pose = _POSE_NAMES.get(letters(steps[0])) or meant(steps[0], POSE_PROPERTIES)
    if pose or not all(step.isidentifier() and step[0] != "_" for step in steps):
        advice = f"; did you mean {pose!r}?" if pose else ""
        if pose in ("rotation", "euler") and steps[1:]:
            advice = "; did you mean 'euler', with all three angles in each key, as in [(0, 0, 0), (0, 360, 0)]?"
        raise ValueError(
            f"property must be one of {', '.join(map(repr, POSE_PROPERTIES))}, or a name such as 'color' or "
            f"'material.emission', not {property!r}{advice}"
        )


def are_flags(values: Any) -> bool:
    return len(values) > 0 and all(isinstance(each, bool | np.bool_) for each in values)


def key_rows(values: Any, property: str) -> Floats:
    """One row of up to four numbers for each key."""
    if property.endswith(("color", "emission")) or any(isinstance(each, str) for each in values):
        values = [each if _is_row(each, 4) else read_color(each, "a key's colour") for each in values]
    array = arrays.floats([float(each) for each in values] if are_flags(values) else values, "values")
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2 or not 1 <= array.shape[1] <= 4:
        raise ValueError(f"each value of {property!r} must be a number, a flag, a colour or up to four numbers")
    return arrays.rows(array, "values", array.shape[1])


def _is_row(value: Any, size: int) -> bool:
    return isinstance(value, np.ndarray) and value.shape == (size,)  # from curves, which may overshoot a colour


def _lanes(value: Any) -> tuple[float, ...] | None:
    if value is None:  # no emission
        return (0.0, 0.0, 0.0, 1.0)
    if isinstance(value, str | Quaternion):
        return None
    try:
        return tuple(map(float, value)) if isinstance(value, Iterable) else (float(value),)
    except (TypeError, ValueError):
        return None


def _can_set(holder: object, name: str) -> bool:
    """For what is not a declared setting, such as a node's `euler_angles`."""
    if isinstance(holder, Transform) and hasattr(Transform, name):  # compiled, so the only way to know is to try
        try:
            setattr(holder, name, getattr(holder, name))
        except AttributeError:
            return False
    member = getattr(type(holder), name, None)
    return not isinstance(member, property) or member.fset is not None


def _shaped(lanes: tuple[float, ...], like: Any, whole: bool) -> Any:
    if like is None or isinstance(like, Color):
        return Color(*(min(max(lane, 0.0), 1.0) for lane in lanes))
    if isinstance(like, bool | np.bool_):
        return lanes[0] >= 0.5
    if not isinstance(like, Sized):
        return round(lanes[0]) if whole else lanes[0]
    return _VECTORS[len(lanes)](lanes) if isinstance(like, Vector2 | Vector3 | Vector4) else lanes


def with_lanes(old: Any, lanes: tuple[float, ...], index: int | None, whole: bool) -> Any:
    """A value of the same kind with these numbers; or, given an `index`, with only that one changed."""
    if index is not None:
        others = _lanes(old) or ()
        lanes = (*others[:index], *lanes, *others[index + 1 :])
    return _shaped(lanes, old, whole)


class Value:
    """One such value of one node. Writes wait for `flush`, since setting one may run a user's code."""

    def __init__(self, node: Transform, property: str, size: int) -> None:
        self.node, self.property, self.size = node, property, size
        self._low, self._high = np.full(size, np.inf), np.full(size, -np.inf)
        self._owners: list[Any] = []  # several if alike, as the renderers of a mesh in several materials are
        self._steps: list[str] = []
        self._lane: int | None = None
        self._asked: Quad = (0.0, 0.0, 0.0, 0.0)
        self._got: Any = None  # what the value became when `_asked` was set
        self._waiting = False

    def allow(self, keys: Floats) -> None:
        """Widens the range that is known to be safe."""
        self._low, self._high = np.minimum(self._low, keys.min(axis=0)), np.maximum(self._high, keys.max(axis=0))

    def resume(self, original: "Value") -> None:
        """For a clone's."""
        self._low, self._high, self._asked, self._got = original._low, original._high, original._asked, original._got

    def find(self) -> None:
        """Finds what holds it, or raises a ValueError that says why it cannot be animated."""
        first, *rest = self.property.split(".")
        first = f"local_{first}" if first in ("position", "scale") else first
        everything = [self.node, *components_of(self.node)]
        owners = [each for each in everything if rest and any(kind.__name__ == first for kind in type(each).__mro__)]
        steps = rest if owners else [first, *rest]
        owners = [each for each in owners or everything if hasattr(each, steps[0])]
        owners = [each for each in owners if not isinstance(each, Driver)] or owners
        if not owners:
            known = meant(steps[0], (name for each in everything for name in dir(each) if name[0] != "_"))
            advice = f"; did you mean {known!r}?" if known else ""
            raise ValueError(f"neither it nor its components have {self.property!r}{advice}")
        if len(owners) > 1 and owners[0] is not self.node and len(kinds := {type(each) for each in owners}) > 1:
            choices = " or ".join(sorted(repr(f"{kind.__name__}.{'.'.join(steps)}") for kind in kinds))
            raise ValueError(f"several of its components have that; say {choices}")
        holder, value, lane = None, owners[0], None
        for depth, step in enumerate(steps):
            lanes = _lanes(value) if 0 < depth == len(steps) - 1 and step in _LANES else None
            if lanes is not None and _LANES[step] < len(lanes) > 1:
                lane, steps = _LANES[step], steps[:-1]
            elif hasattr(value, step):
                holder, value = value, getattr(value, step)
            else:
                raise ValueError(f"a {type(value).__name__} has no {step!r}")
        setting = declared_settings(type(holder)).get(steps[-1])
        if value is None and setting is not None and setting.type is not Color:
            raise ValueError("that is None, so it has no value to rest at; give it one first")
        lanes = _lanes(value)
        if lanes is None:
            raise ValueError(f"that is a {type(value).__name__}, not a number, flag, vector or colour")
        if self.size != (wanted := len(lanes) if lane is None else 1):
            raise ValueError(f"that has {wanted} numbers, and each key has {self.size}")
        if setting is None and not _can_set(holder, steps[-1]):
            raise ValueError("that cannot be set")
        self._owners, self._steps, self._lane = [each for each in owners if type(each) is type(owners[0])], steps, lane

    def _holders(self) -> list[Any]:
        """Empty once they have gone."""
        try:
            if not self._owners or not all(self._owners):
                self.find()
            holders = [reduce(getattr, self._steps[:-1], owner) for owner in self._owners]
        except (ValueError, AttributeError):
            return []
        return [holder for holder in holders if hasattr(holder, self._steps[-1])]

    def places(self) -> list[tuple[Any, str, int | None]]:
        """Each object that holds it, with the attribute, and the index of the one number that is meant, if any."""
        return [(holder, self._steps[-1], self._lane) for holder in self._holders()]

    def _current(self, holder: Any) -> tuple[float, ...]:
        lanes = _lanes(getattr(holder, self._steps[-1])) or ()
        return lanes if self._lane is None else lanes[self._lane : self._lane + 1]

    def read(self) -> Any:
        holders = [] if self._waiting or not self.node else self._holders()
        now = self._current(holders[0]) if holders else None
        return self._asked if now is None or now == self._got else (*now, 0.0, 0.0, 0.0, 0.0)[:4]

    def write(self, lanes: Quad) -> None:
        self._asked, self._waiting = lanes, True

    def flush(self) -> None:
        holders = self._holders() if self._waiting and self.node else []
        self._waiting = False
        for holder in reversed(holders):
            try:
                self._set(holder, self._asked[: self.size])
            except ValueError:  # a smooth curve may overshoot what is allowed, such as an intensity of 0
                self._set(holder, tuple(np.clip(self._asked[: self.size], self._low, self._high).tolist()))
            self._got = self._current(holder) if self.node else None

    def _set(self, holder: Any, lanes: tuple[float, ...]) -> None:
        old = getattr(holder, self._steps[-1])
        new = with_lanes(old, lanes, self._lane, is_whole(declared_settings(type(holder)).get(self._steps[-1]), old))
        if _lanes(new) != (_lanes(old) or ()):
            setattr(holder, self._steps[-1], new)
