"""`AudioListener`."""

from typing import Any

from engine.audio import Playing
from engine.internal.checks import flag, unit_interval
from engine.internal.spelling import Spellchecked
from engine.scene import Component
from engine.unity._statics import current
from engine.world import Camera


class _Statics(type):
    @property
    def volume(cls) -> float:
        """Scales all that the running scene plays."""
        return Playing.of(current("AudioListener.volume")).volume

    @volume.setter
    def volume(cls, value: float) -> None:
        Playing.of(current("AudioListener.volume")).volume = unit_interval(min(max(value, 0), 1), "volume")

    @property
    def pause(cls) -> bool:
        """While true, its sounds keep their place."""
        return Playing.of(current("AudioListener.pause")).paused

    @pause.setter
    def pause(cls, value: bool) -> None:
        Playing.of(current("AudioListener.pause")).paused = flag(value, "pause")


class AudioListener(Spellchecked, Component, metaclass=_Statics):
    """Sound is always heard from the scene's camera, so this component only marks one. Any camera has it."""

    @classmethod
    def _implied_on(cls, node: Any) -> list[Any]:
        return [node.add_component(cls())] if isinstance(node, Camera) else []
