"""Short sounds."""

import io
import os
import wave
from pathlib import Path

import numpy as np

from engine.internal.checks import positive

_RATE = 22050
_OTHER_FORMATS = (b"OggS", b"fLaC", b"ID3", b"\xff\xfb", b"\xff\xf3", b"\xff\xf2")


class Sound:
    """A sound file held in memory, for `scene.play_sound`.

    PCM WAV plays everywhere. Ogg, FLAC and MP3 play where pyglet has a decoder for them.
    """

    __slots__ = ("_name", "_data", "__weakref__")

    def __init__(self, path: str | os.PathLike[str]) -> None:
        file = Path(path)
        if not file.is_file():
            raise FileNotFoundError(f"the sound file {str(file)!r} does not exist")
        self._name, self._data = file.name.lower(), file.read_bytes()
        if not self._data.startswith(_OTHER_FORMATS):
            try:
                wave.open(io.BytesIO(self._data)).close()
            except (wave.Error, EOFError) as error:
                raise ValueError(f"the sound file {str(file)!r} is not PCM WAV, Ogg, FLAC or MP3: {error}") from None

    @staticmethod
    def tone(frequency: float, seconds: float = 0.15, *, slide_to: float | None = None) -> "Sound":
        """A beep that fades out, and may slide to another frequency."""
        start = positive(frequency, "frequency")
        end = start if slide_to is None else positive(slide_to, "slide_to")
        progress = np.linspace(0, 1, max(2, round(positive(seconds, "seconds") * _RATE)))
        phase = 2 * np.pi * np.cumsum(start + (end - start) * progress) / _RATE
        samples = np.sin(phase) * (1 - progress) * np.minimum(progress * 50, 1)
        data = io.BytesIO()
        with wave.open(data, "wb") as file:
            file.setparams((1, 2, _RATE, 0, "NONE", ""))
            file.writeframes((samples * 16000).astype(np.int16).tobytes())
        sound = Sound.__new__(Sound)
        sound._name, sound._data = "tone.wav", data.getvalue()
        return sound
