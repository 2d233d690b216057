"""The parts of Unity's particle modules that have a counterpart here. Each is a view of its system."""

from collections.abc import Sequence
from enum import Enum
from typing import Any, Generic, TypeVar

from engine.graphics import ParticleSystem
from engine.resources import ColorLike

Value = TypeVar("Value")


class ParticleSystemStopBehavior(Enum):
    """Whether `Stop` also removes the live particles."""

    StopEmittingAndClear = 0
    StopEmitting = 1


class _Module:
    __slots__ = ("_system",)

    def __init__(self, system: ParticleSystem) -> None:
        self._system = system


class _OfSystem(Generic[Value]):
    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, module: _Module | None, owner: object) -> Value | Any:
        return self if module is None else getattr(module._system, self._name)

    def __set__(self, module: _Module, value: Value | Sequence[Value]) -> None:
        setattr(module._system, self._name, value)


class MainModule(_Module):
    __slots__ = ()
    startColor = _OfSystem[ColorLike]("color")
    startSize = _OfSystem[float]("size")
    startSpeed = _OfSystem[float]("speed")
    startLifetime = _OfSystem[float]("lifetime")
    maxParticles = _OfSystem[int]("max_particles")
    duration = _OfSystem[float]("duration")


class EmissionModule(_Module):
    __slots__ = ()
    rateOverTime = _OfSystem[float]("rate")
    enabled = _OfSystem[bool]("emitting")
