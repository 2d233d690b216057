"""`AudioListener`."""

from engine.audio import Playing
from engine.internal.checks import flag, unit_interval
from engine.scene.component import BuiltInComponent
from engine.unity._statics import current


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


class AudioListener(BuiltInComponent, metaclass=_Statics):
    """Sound is always heard from the scene's camera, so this component only marks one. Any camera has it."""
