"""Keyframes: immutable, and shared by any number of animators."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.animation._mixer import INTERPOLATIONS, PROPERTIES, Curve
from engine.animation.paths import Path, PathLike, path_text, read_path
from engine.internal import arrays
from engine.internal.checks import instance_of, not_nan, not_negative, one_of, text
from engine.internal.usage import warn
from engine.math import Quaternion, Vector3, batch
from engine.math import rows as _rows
from engine.math.spline import squad_keys
from engine.math.types import Floats
from engine.scene.remapping import Shared


class WrapMode(StrEnum):
    """What happens at a clip's end. The plain strings "once", "loop" and "ping_pong" do as well."""

    ONCE = "once"
    LOOP = "loop"
    PING_PONG = "ping_pong"


def read_wrap(value: str, what: str) -> WrapMode:
    return WrapMode(one_of(*(mode.value for mode in WrapMode))(value, what))


class _Immutable(Shared):
    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"this {type(self).__name__} is immutable; make a new one")


def _key_values(values: Any, property: str) -> Floats:
    array = arrays.floats(_rows.own_order(values) if property == "rotation" else values, "values")
    if property == "rotation" and array.shape[1:] == (3,) and (abs(np.diff(array, axis=0)) >= 360).any():
        warn("a rotation goes the short way between keys, so a whole turn is lost; put keys under 180 degrees apart")
    if property == "rotation":
        array = arrays.rows(array, "values", 3 if array.shape[1:] == (3,) else 4)
        return batch.from_euler(array) if array.shape[1] == 3 else _rows.rotations(array, "values").array
    if array.ndim == 1 and property != "position":
        array = np.repeat(array[:, None], 3 if property == "scale" else 1, axis=1)
    return arrays.rows(array, "values", max(array.shape[-1], 1) if property == "weights" and array.ndim else 3)


def _same_hemisphere(rotations: Floats) -> Floats:
    flips = np.where((rotations[1:] * rotations[:-1]).sum(axis=1) < 0, -1, 1)
    aligned: Floats = rotations * np.cumprod([1, *flips])[:, None]
    return aligned


class Track(_Immutable):
    """Keys for one node's local "position", "rotation" or "scale", or its morph "weights".

    `path` leads from the animator's node: "Arm/Hand", "" for the node itself, or a list of names and
    (name, n) pairs where names repeat or hold slashes. Rotations are quaternions or Euler angles.
    `interpolation` is "step", "linear" (slerp for rotations), "cubic" or "squad". Cubic tangents are per
    second; left out, they make a smooth curve through the keys.
    """

    path: Path
    property: str
    times: Floats
    values: Floats
    interpolation: str
    in_tangents: Floats | None
    out_tangents: Floats | None
    _curves: list[Curve]

    def __init__(
        self,
        path: PathLike,
        property: str,
        times: ArrayLike,
        values: Any,
        interpolation: str = "linear",
        *,
        in_tangents: ArrayLike | None = None,
        out_tangents: ArrayLike | None = None,
    ) -> None:
        one_of(*PROPERTIES)(property, "property")
        one_of(*INTERPOLATIONS)(interpolation, "interpolation")
        rotates, given = property == "rotation", in_tangents is not None or out_tangents is not None
        if interpolation == "squad" and not rotates:
            raise ValueError(f"squad is for rotations; use 'cubic' for {property}")
        if given and (interpolation != "cubic" or in_tangents is None or out_tangents is None):
            raise ValueError("tangents are for 'cubic' interpolation, and both kinds must be given")
        moments, keys = arrays.frozen(arrays.key_times(times)), _key_values(values, property)
        not_negative(moments[0], "the first key's time")
        if len(keys) != len(moments):
            raise ValueError(f"there are {len(moments)} times but {len(keys)} values")
        if rotates and not given:
            keys = _same_hemisphere(batch.normalize(keys))

        before = after = keys
        if given:
            before, after = (arrays.rows(part, "tangents", keys.shape[1]) for part in (in_tangents, out_tangents))
            if not len(before) == len(after) == len(keys):
                raise ValueError(f"there must be a tangent of each kind for each of the {len(keys)} keys")
        elif interpolation == "cubic":
            before = after = np.gradient(keys, moments, axis=0) if len(keys) > 1 else np.zeros_like(keys)
        elif interpolation == "squad":
            before, keys, after = np.array(squad_keys(moments.tolist(), keys)).transpose(1, 0, 2)

        lanes = np.zeros((len(keys), 3, -(-keys.shape[1] // 4) * 4))
        lanes[:, :, : keys.shape[1]] = np.stack([before, keys, after], axis=1)
        blocks = [arrays.frozen(lanes[:, :, start : start + 4]) for start in range(0, lanes.shape[2], 4)]
        vars(self).update(
            path=read_path(path),
            property=property,
            times=moments,
            values=arrays.frozen(keys),
            interpolation=interpolation,
            in_tangents=arrays.frozen(before) if interpolation == "cubic" else None,
            out_tangents=arrays.frozen(after) if interpolation == "cubic" else None,
            _curves=[Curve(moments, block, interpolation, rotates) for block in blocks],
        )

    def sample(self, time: float) -> Any:
        """A Vector3, a Quaternion or a tuple of weights. Outside the keys it holds the nearest."""
        moment = not_nan(time, "time")
        lanes = tuple(lane for curve in self._curves for lane in curve.sample(moment))[: self.values.shape[1]]
        if self.property == "weights":
            return lanes
        return Quaternion.normalize(lanes) if self.property == "rotation" else Vector3(lanes)

    def __repr__(self) -> str:
        return f"<Track {path_text(self.path)!r} {self.property}: {len(self.times)} {self.interpolation} keys>"


class AnimationClip(_Immutable):
    """Tracks that play together. `events` are (time, name) pairs. It lasts until its last key or event."""

    name: str
    tracks: tuple[Track, ...]
    wrap: WrapMode
    events: tuple[tuple[float, str], ...]
    duration: float

    def __init__(
        self,
        name: str,
        tracks: Iterable[Track],
        *,
        wrap: str = WrapMode.LOOP,
        events: Iterable[tuple[float, str]] = (),
    ) -> None:
        own = tuple(instance_of(Track)(track, "a track") for track in tracks)
        if len({(track.path, track.property) for track in own}) != len(own):
            raise ValueError(f"the clip {name!r} has two tracks for one property of one node")
        moments = [(not_negative(time, "an event's time"), text(event, "an event's name")) for time, event in events]
        vars(self).update(
            name=text(name, "name"),
            tracks=own,
            wrap=read_wrap(wrap, "wrap"),
            events=tuple(sorted(moments, key=lambda event: event[0])),
            duration=max([float(track.times[-1]) for track in own] + [time for time, _ in moments], default=0.0),
        )

    def __repr__(self) -> str:
        return f"<AnimationClip {self.name!r}: {self.duration:g} s, {len(self.tracks)} tracks>"
