"""A number that varies with time, through keys with tangents."""

import bisect
import dataclasses
import math
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import pairwise
from typing import Any, Self

from engine.internal.checks import finite, not_nan, one_of, unit_interval
from engine.internal.cloning import CopiesItself
from engine.internal.descriptors import Alias
from engine.internal.keywords import take_unitys_keywords
from engine.internal.settings import Setting

_THIRD = 1 / 3  # the weight at which a Bezier handle gives the plain Hermite curve


class WrapMode(StrEnum):
    """What happens past the end of a clip or curve. The plain strings "once", "loop" and "ping_pong" do as well."""

    ONCE = "once"
    LOOP = "loop"
    PING_PONG = "ping_pong"

    Once = Clamp = ClampForever = Default = "once"
    Loop = "loop"
    PingPong = "ping_pong"

    def fold(self, time: float, length: float) -> float:
        """Brings a time into the range from 0 to `length`."""
        if self is WrapMode.ONCE or length == 0:
            return min(max(time, 0.0), length)
        if self is WrapMode.LOOP:
            return time % length
        return length - abs(time % (2 * length) - length)


def read_wrap(value: str, what: str) -> WrapMode:
    return WrapMode(one_of(*(mode.value for mode in WrapMode))(value, what))


@dataclasses.dataclass(frozen=True, slots=True)
class Keyframe:
    """A key of an `AnimationCurve`. Tangents are slopes; an infinite one makes its side of the key a step.

    A weight, from 0 to 1, is how far toward the neighbouring key a tangent's handle reaches; None is a third.
    """

    time: float
    value: float
    in_tangent: float = 0
    out_tangent: float = 0
    in_weight: float | None = None
    out_weight: float | None = None

    def __post_init__(self) -> None:
        checks = (finite, finite, not_nan, not_nan, unit_interval, unit_interval)
        for name, check in zip(self.__match_args__, checks, strict=True):
            if getattr(self, name) is not None or check is not unit_interval:
                object.__setattr__(self, name, check(getattr(self, name), f"a key's {name}"))

    def replace(self, **changes: float | None) -> "Keyframe":
        """A copy with some fields changed."""
        return dataclasses.replace(self, **changes)  # type: ignore[arg-type]

    inTangent = Alias[float, float]("in_tangent")
    outTangent = Alias[float, float]("out_tangent")
    inWeight = Alias[float | None, float | None]("in_weight")
    outWeight = Alias[float | None, float | None]("out_weight")


KeyLike = Keyframe | Sequence[float]


def _read_key(key: Any) -> Keyframe:
    if isinstance(key, Keyframe):
        return key
    if isinstance(key, str) or not hasattr(key, "__len__") or not 2 <= len(key) <= 6:
        raise TypeError(f"a key is a Keyframe or (time, value), not {key!r}")
    return Keyframe(*key)


def _is_step(a: Keyframe, b: Keyframe) -> bool:
    return math.isinf(a.out_tangent) or math.isinf(b.in_tangent)


def _is_weighted(a: Keyframe, b: Keyframe) -> bool:
    return a.out_weight is not None or b.in_weight is not None


def _bezier(p0: float, p1: float, p2: float, p3: float, u: float) -> tuple[float, float]:
    """The point and its rate of change."""
    v = 1 - u
    point = v * v * v * p0 + 3 * u * v * (v * p1 + u * p2) + u * u * u * p3
    return point, 3 * (v * v * (p1 - p0) + 2 * u * v * (p2 - p1) + u * u * (p3 - p2))


def _between(a: Keyframe, b: Keyframe, time: float) -> tuple[float, float]:
    """The value and the slope, on the segment that joins two keys."""
    if _is_step(a, b):
        return a.value, 0.0
    span = b.time - a.time
    lead, trail = (_THIRD if weight is None else weight for weight in (a.out_weight, b.in_weight))
    u = share = (time - a.time) / span
    pace = 1.0
    if _is_weighted(a, b) and 0 < share < 1:  # time is then a curve too, which only ever rises
        low, high = 0.0, 1.0
        for _ in range(52):
            u = (low + high) / 2
            reached, pace = _bezier(0, lead, 1 - trail, 1, u)
            low, high = (u, high) if reached < share else (low, u)
    elif _is_weighted(a, b):
        return (a.value, a.out_tangent) if share <= 0 else (b.value, b.in_tangent)
    handles = a.value + a.out_tangent * lead * span, b.value - b.in_tangent * trail * span
    value, rate = _bezier(a.value, *handles, b.value, u)
    return value, rate / (max(pace, 1e-3) * span)


class AnimationCurve(CopiesItself):
    """A function of time through keys, given as `Keyframe`s or `(time, value)` pairs. Call it, or `evaluate`.

    Before the first key and after the last it holds, unless `pre_wrap_mode` or `post_wrap_mode` says otherwise.
    With no keys it is 0.
    """

    __slots__ = ("_keys", "_times", "_pre_wrap_mode", "_post_wrap_mode")

    pre_wrap_mode = Setting(read_wrap)
    post_wrap_mode = Setting(read_wrap)

    def __init__(
        self,
        *keys: KeyLike | Iterable[KeyLike],
        pre_wrap_mode: str = WrapMode.ONCE,
        post_wrap_mode: str = WrapMode.ONCE,
    ) -> None:
        listed: Any = keys
        if len(keys) == 1 and isinstance(keys[0], Iterable):
            listed = list(keys[0])
            listed = (
                [listed] if listed and hasattr(listed[0], "__float__") and not hasattr(listed[0], "__len__") else listed
            )
        self.keys, self.pre_wrap_mode, self.post_wrap_mode = listed, pre_wrap_mode, post_wrap_mode

    @classmethod
    def linear(cls, time_start: float, value_start: float, time_end: float, value_end: float) -> Self:
        """A straight line between two keys."""
        first, last = Keyframe(time_start, value_start), Keyframe(time_end, value_end)
        if first.time == last.time:
            return cls(first)
        slope = (last.value - first.value) / (last.time - first.time)
        return cls(key.replace(in_tangent=slope, out_tangent=slope) for key in (first, last))

    @classmethod
    def ease_in_out(cls, time_start: float, value_start: float, time_end: float, value_end: float) -> Self:
        """Leaves one key and reaches the other at rest."""
        first, last = Keyframe(time_start, value_start), Keyframe(time_end, value_end)
        return cls(first) if first.time == last.time else cls(first, last)

    @classmethod
    def constant(cls, time_start: float, time_end: float, value: float) -> Self:
        return cls.linear(time_start, value, time_end, value)

    @property
    def keys(self) -> tuple[Keyframe, ...]:
        """In order of time. Assign new ones in any order."""
        return self._keys

    @keys.setter
    def keys(self, keys: Iterable[KeyLike]) -> None:
        ordered = tuple(sorted(map(_read_key, keys), key=lambda key: key.time))
        for a, b in pairwise(ordered):
            if a.time == b.time:
                raise ValueError(f"two keys are at the time {a.time:g}; for a jump, use an infinite tangent")
        self._keys, self._times = ordered, [key.time for key in ordered]

    @property
    def length(self) -> int:
        """The number of keys."""
        return len(self._keys)

    def evaluate(self, time: float) -> float:
        moment, times = not_nan(time, "time"), self._times
        if not times:
            return 0.0
        if not times[0] <= moment <= times[-1] or (moment == times[-1] and self.post_wrap_mode is WrapMode.LOOP):
            wrap = self.pre_wrap_mode if moment < times[0] else self.post_wrap_mode
            if wrap is not WrapMode.ONCE:
                moment = times[0] + wrap.fold(finite(moment, "time") - times[0], times[-1] - times[0])
        return self._at(moment)[0]

    __call__ = evaluate

    def _at(self, time: float, arriving: bool = False) -> tuple[float, float]:
        """The value and slope on leaving a time, or on arriving at it."""
        following = (bisect.bisect_left if arriving else bisect.bisect_right)(self._times, time)
        if following in (0, len(self._keys)):
            return self._keys[max(following - 1, 0)].value, 0.0
        return _between(self._keys[following - 1], self._keys[following], time)

    def add_key(self, key: KeyLike | float, value: float | None = None) -> int:
        """Adds a key and gives its index, or -1 if there is one at that time already.

        `add_key(time, value)` smooths the tangents of the new key and its neighbours; a `Keyframe` keeps its own.
        """
        new = _read_key(key if value is None else (key, value))
        index = bisect.bisect_left(self._times, new.time)
        if self._times[index : index + 1] == [new.time]:
            return -1
        self._keys = (*self._keys[:index], new, *self._keys[index:])
        self._times = [*self._times[:index], new.time, *self._times[index:]]
        if value is not None:
            for each in range(max(index - 1, 0), min(index + 2, len(self._keys))):
                self.smooth_tangents(each)
        return index

    def move_key(self, index: int, key: KeyLike) -> int:
        """Replaces a key and gives its new index. If another is at the new time, it keeps its old time."""
        new, old = _read_key(key), self[index]
        self.remove_key(index)
        return self.add_key(new.replace(time=old.time) if new.time in self._times else new)

    def remove_key(self, index: int) -> None:
        gone = self[index]
        self.keys = [key for key in self._keys if key is not gone]

    def clear_keys(self) -> None:
        self.keys = ()

    def smooth_tangents(self, index: int, weight: float = 0) -> None:
        """Gives a key the mean of the slopes to its neighbours. A `weight` of 1 takes the earlier, -1 the later."""
        key, lean = self[index], finite(weight, "weight")
        index %= len(self._keys)
        near = self._keys[max(index - 1, 0) : index + 2]
        slopes = [(b.value - a.value) / (b.time - a.time) for a, b in pairwise(near)] or [0.0]
        slope = ((1 + lean) * slopes[0] + (1 - lean) * slopes[-1]) / 2
        self._keys = (*self._keys[:index], key.replace(in_tangent=slope, out_tangent=slope), *self._keys[index + 1 :])

    def __getitem__(self, index: int) -> Keyframe:
        if not -len(self._keys) <= index < len(self._keys):
            raise IndexError(f"there is no key {index} in a curve of {len(self._keys)}")
        return self._keys[index]

    def __iter__(self) -> Iterator[Keyframe]:
        return iter(self._keys)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AnimationCurve) and self.__getstate__() == other.__getstate__()

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(map(dataclasses.astuple, self._keys)), self.pre_wrap_mode.value, self.post_wrap_mode.value

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.keys, self.pre_wrap_mode, self.post_wrap_mode = state

    def _for_clone(self, twins: dict[int, Any]) -> Any:
        twin = type(self)(self._keys, pre_wrap_mode=self.pre_wrap_mode, post_wrap_mode=self.post_wrap_mode)
        return twins.setdefault(id(self), twin)

    def __repr__(self) -> str:
        span = f" from {self._times[0]:g} to {self._times[-1]:g}" if self._times else ""
        return f"<AnimationCurve: {len(self._keys)} keys{span}>"

    Linear, EaseInOut, Constant = linear, ease_in_out, constant
    Evaluate, AddKey, MoveKey, RemoveKey, ClearKeys = evaluate, add_key, move_key, remove_key, clear_keys
    SmoothTangents = smooth_tangents
    preWrapMode = Alias[WrapMode, str]("pre_wrap_mode")
    postWrapMode = Alias[WrapMode, str]("post_wrap_mode")


def hermite_keys(curves: Sequence[AnimationCurve]) -> tuple[list[float], list[list[tuple[float, float, float]]]]:
    """Times that all the curves can share, and at each, every curve's (slope in, value, slope out).

    Splitting a cubic changes nothing. A step gets a key an instant before it, and a weighted segment is cut fine.
    """
    moments = {time for curve in curves for time in curve._times}
    for a, b in (pair for curve in curves for pair in pairwise(curve.keys)):
        if _is_step(a, b) and a.value != b.value:
            moments.add(math.nextafter(b.time, -math.inf))
        elif _is_weighted(a, b) and not _is_step(a, b):
            moments.update(a.time + (b.time - a.time) * (1 - math.cos(math.pi * i / 48)) / 2 for i in range(1, 48))
    times = sorted(moments)
    return times, [[(curve._at(time, arriving=True)[1], *curve._at(time)) for curve in curves] for time in times]


take_unitys_keywords(Keyframe)
take_unitys_keywords(AnimationCurve)
