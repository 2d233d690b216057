"""Clips placed along one parameter, or on a plane of two."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TypeAlias

from engine.internal.checks import finite, flag, text
from engine.internal.cloning import Shared
from engine.math import Vector2

Place: TypeAlias = float | Sequence[float] | Vector2
_FARTHEST, _CLOSEST = 1e12, 1e-9


class BlendSpace(Shared):
    """A state's motion that mixes clips by one parameter or two. It is immutable, so animators can share it.

    `BlendSpace("speed", {"Walk": 1, "Run": 4})` mixes the two clips either side of the value.
    `BlendSpace(("x", "z"), {"Idle": (0, 0), "Ahead": (0, 1), "Right": (1, 0)})` mixes those around the point.
    With `sync` the clips share one phase, at a pace between their own.
    """

    __slots__ = ("_parameters", "_places", "_sync", "_bands")

    def __init__(self, parameters: str | Sequence[str], clips: Mapping[str, Place], *, sync: bool = True) -> None:
        names = list(parameters) if isinstance(parameters, list | tuple) else [parameters]
        self._parameters = tuple(text(name, "a parameter's name") for name in names)  # type: ignore[arg-type]
        if len(names) not in (1, 2) or len(set(names)) < len(names):
            raise ValueError(f"a blend goes by one parameter or by two different ones, not {parameters!r}")
        if not isinstance(clips, Mapping) or not clips:
            raise TypeError(f"clips must give a place for each clip's name, as in {{'Walk': 1}}, not {clips!r}")
        self._places = {text(name, "a clip's name"): self._point(at, repr(name)) for name, at in clips.items()}
        self._sync = flag(sync, "sync")
        self._bands: dict[str, list[tuple[float, float]]] = {name: [] for name in clips}
        for (name, at), (other, there) in itertools.permutations(self._places.items(), 2):
            if (apart := math.dist(at, there)) < _CLOSEST:
                raise ValueError(f"the clips {name!r} and {other!r} are at the same place in the blend")
            self._bands[name].append(((there[0] - at[0]) / apart**2, (there[1] - at[1]) / apart**2))

    def _point(self, place: Place, what: str) -> tuple[float, float]:
        numbers = list(place) if isinstance(place, Iterable) else [place]
        if len(numbers) != len(self._parameters):
            raise ValueError(f"{what} needs a number for each of {list(self._parameters)}, not {place!r}")
        x, y, *_ = *(min(max(finite(each, f"the place of {what}"), -_FARTHEST), _FARTHEST) for each in numbers), 0.0
        return x, y

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._parameters

    @property
    def clips(self) -> Mapping[str, tuple[float, ...]]:
        """Each clip's place, with a number for each parameter."""
        return MappingProxyType({name: at[: len(self._parameters)] for name, at in self._places.items()})

    @property
    def sync(self) -> bool:
        return self._sync

    def weights(self, place: Place) -> dict[str, float]:
        """Each clip's share at a value, or a pair. They add up to 1, and a clip at its own place has it all."""
        x, y = self._point(place, "the value")
        # Gradient bands: a clip's pull falls from 1 to 0 on the way to each other clip, and the least counts.
        pulls = {}
        for name, (own_x, own_y) in self._places.items():
            pull = 1.0
            for along_x, along_y in self._bands[name]:
                pull = min(pull, 1 - (x - own_x) * along_x - (y - own_y) * along_y)
            pulls[name] = pull if pull > 1e-12 else 0.0
        if not (total := sum(pulls.values())):  # so far away that rounding has lost the nearest
            nearest = min(pulls, key=lambda name: math.dist(self._places[name], (x, y)))
            pulls[nearest] = total = 1.0
        return {name: pull / total for name, pull in pulls.items()}

    def __repr__(self) -> str:
        return f"<BlendSpace by {' and '.join(self._parameters)}: {', '.join(self._places)}>"
