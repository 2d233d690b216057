"""Turns what a scene is playing into one stream of stereo samples, at the pace of a device."""

import heapq
import threading
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.resources.sound import RATE

Samples: TypeAlias = NDArray[np.float32]

MOST_HEARD = 32
_AHEAD = RATE // 25
_GLIDE = 256  # frames over which a change of loudness is spread, since a jump would click
_RING_OUT = RATE // 4  # a device runs behind its scene, so it is given this long to reach a sound's end
_FRAME_BYTES = 8


class Cue(NamedTuple):
    """How one voice should sound now."""

    take: object  # the same from frame to frame, until the voice restarts or seeks
    samples: Samples
    start: float  # the frame to begin at, if the take is new
    pitch: float  # 0 holds it
    loop: bool
    gains: tuple[float, float]
    mono: bool
    ended: bool


class _Channel:
    __slots__ = ("cue", "cursor", "gains", "pitch", "frames_left")

    def __init__(self, cue: Cue) -> None:
        self.cue, self.cursor, self.pitch = cue, cue.start, cue.pitch
        self.gains = cue.gains if cue.pitch and not cue.start else (0.0, 0.0)  # only a sound's own start is clean
        self.frames_left: int | None = None  # until it is faded out, once the scene has let go of it

    def advance(self, frames: int, out: Samples | None) -> None:
        """Adds itself to `out`, or without one only keeps its place."""
        cue = self.cue
        fading = not cue.pitch or (self.frames_left is not None and self.frames_left <= 0)
        wanted = (0.0, 0.0) if fading or out is None else cue.gains
        self.pitch = cue.pitch or self.pitch
        if out is not None and (any(wanted) or any(self.gains)):
            block = self._resampled(frames)
            if cue.mono:
                block = (block[:, :1] + block[:, 1:]) * 0.5
            glide = 0 if wanted == self.gains else min(_GLIDE, frames)
            if glide:
                out[:glide] += block[:glide] * np.linspace(self.gains, wanted, glide, dtype=np.float32)
            out[glide:] += block[glide:] * np.array(wanted, np.float32)
        self.gains = wanted
        self.cursor += frames * cue.pitch
        if cue.loop:
            self.cursor %= len(cue.samples)
        if self.frames_left is not None:
            self.frames_left -= frames

    def _resampled(self, frames: int) -> Samples:
        samples, first = self.cue.samples, int(self.cursor)
        if self.pitch == 1 and first == self.cursor and first + frames <= len(samples):
            return samples[first : first + frames]
        places = self.cursor + np.arange(frames) * self.pitch
        indices = places.astype(np.int64)
        if self.cue.loop:
            before, after = (samples.take(each % len(samples), axis=0) for each in (indices, indices + 1))
        else:
            before, after = (samples.take(each, axis=0, mode="clip") for each in (indices, indices + 1))
        block: Samples = before + (after - before) * (places - indices).astype(np.float32)[:, None]
        if not self.cue.loop:
            block[indices >= len(samples)] = 0
        return block

    @property
    def over(self) -> bool:
        if self.frames_left is None:
            return False
        return self.cursor >= len(self.cue.samples) or (self.frames_left <= 0 and not any(self.gains))


class Mixer:
    """The scene's thread calls `update`, and the device's calls `read`.

    NumPy gives up the interpreter at each step, so mixing on the device's thread would keep waiting for a busy
    game. Hence `update` mixes a little ahead, and `read` mixes only when a frame is late.
    """

    def __init__(self) -> None:
        self._channels: dict[object, _Channel] = {}
        self._ready = bytearray()
        self._lock = threading.Lock()

    def update(self, cues: Sequence[Cue]) -> None:
        """Takes all that is playing. What is no longer among it fades out."""
        with self._lock:
            current = {cue.take for cue in cues}
            for take, channel in self._channels.items():
                if take not in current and channel.frames_left is None:
                    channel.frames_left = 0
            for cue in cues:
                if cue.take not in self._channels:
                    self._channels[cue.take] = _Channel(cue)
                channel = self._channels[cue.take]
                channel.cue, channel.frames_left = cue, _RING_OUT if cue.ended else None
            self._mix_up_to(_AHEAD)

    def read(self, frames: int) -> bytes:
        """The next frames, each a left and a right 32-bit float, at `RATE`."""
        size = frames * _FRAME_BYTES
        with self._lock:
            self._mix_up_to(frames)
            data = bytes(self._ready[:size])
            del self._ready[:size]
        return data.ljust(size, b"\0")

    def _mix_up_to(self, frames: int) -> None:
        missing = frames - len(self._ready) // _FRAME_BYTES
        if missing <= 0 or not self._channels:
            return
        out = np.zeros((max(missing, _GLIDE), 2), np.float32)
        channels = self._channels.values()
        heard = set(heapq.nlargest(MOST_HEARD, channels, key=lambda each: max(each.cue.gains) * (each.cue.pitch > 0)))
        for channel in channels:
            channel.advance(len(out), out if channel in heard else None)
        self._channels = {take: channel for take, channel in self._channels.items() if not channel.over}
        self._ready += out.clip(-1, 1).tobytes()
