"""The system that passes a scene's sounds to a device."""

from collections.abc import Callable

from engine.internal.checks import instance_of, not_negative
from engine.resources import Sound
from engine.scene import System


class Playing(System):
    output: Callable[[Sound, float], None] | None = None  # a window sets it while it shows the scene

    def play(self, sound: Sound, volume: float) -> None:
        instance_of(Sound)(sound, "sound")
        loudness = not_negative(volume, "volume")
        if self.output is not None:
            self.output(sound, loudness)
