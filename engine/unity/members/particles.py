"""Unity's `ParticleSystem`. As there, its methods reach the systems below it too."""

from engine.graphics import ParticleSystem
from engine.scene.entity import components_of
from engine.unity.members._properties import read_only
from engine.unity.particle_modules import EmissionModule, MainModule, ParticleSystemStopBehavior


def _is_alive(system: ParticleSystem) -> bool:
    return system.is_playing or system.particle_count > 0


def _is_playing(self: ParticleSystem) -> bool:
    """Unlike `is_playing`, true until the last particle is gone."""
    return _is_alive(self)


isPlaying: "read_only[bool]" = read_only(_is_playing)


def _is_stopped(self: ParticleSystem) -> bool:
    return not _is_alive(self)


isStopped: "read_only[bool]" = read_only(_is_stopped)


def _main(self: ParticleSystem) -> MainModule:
    return MainModule(self)


main: "read_only[MainModule]" = read_only(_main)


def _emission(self: ParticleSystem) -> EmissionModule:
    return EmissionModule(self)


emission: "read_only[EmissionModule]" = read_only(_emission)


def _family(system: ParticleSystem, with_children: bool) -> list[ParticleSystem]:
    children = system._node.children if with_children and system._node else ()
    below = (each for child in children for node in child.walk() for each in components_of(node))
    return [system, *(each for each in below if isinstance(each, ParticleSystem))]


def Play(self: ParticleSystem, withChildren: bool = True) -> None:
    """One that is already emitting carries on."""
    for system in _family(self, withChildren):
        if not system.is_playing:
            system.play()


def Stop(
    self: ParticleSystem,
    withChildren: bool = True,
    stopBehavior: ParticleSystemStopBehavior = ParticleSystemStopBehavior.StopEmitting,
) -> None:
    clears = ParticleSystemStopBehavior(stopBehavior) is ParticleSystemStopBehavior.StopEmittingAndClear
    for system in _family(self, withChildren):
        system.stop()
        if clears:
            system.clear()


def Clear(self: ParticleSystem, withChildren: bool = True) -> None:
    for system in _family(self, withChildren):
        system.clear()


def IsAlive(self: ParticleSystem, withChildren: bool = True) -> bool:
    return any(map(_is_alive, _family(self, withChildren)))
