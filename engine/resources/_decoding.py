"""From a sound file's bytes to stereo samples at the mixer's rate."""

import numpy as np
from numpy.typing import NDArray

RATE = 44100
_BLOCK = 1 << 14
_FRAME_BYTES = 8
_ALWAYS_ALLOWED, _MOST_GROWTH = 128 * 2**20, 500  # bytes, about six minutes; and times the file's size


class TooLong(ValueError):
    """The file is small, and asks for a great deal of memory."""


def _own_rate(data: bytes) -> int:
    """`RATE` where its header cannot be read, so that the decoder does the converting."""
    import miniaudio

    readers = {b"RIFF": miniaudio.wav_get_info, b"fLaC": miniaudio.flac_get_info, b"OggS": miniaudio.vorbis_get_info}
    try:
        return int(readers.get(data[:4], miniaudio.mp3_get_info)(data).sample_rate) or RATE
    except (miniaudio.MiniaudioError, ZeroDivisionError):
        return RATE


def _resampled(samples: NDArray[np.float32], rate: int) -> NDArray[np.float32]:
    """The end is taken to lead into the start, so that a seamless loop stays seamless."""
    count = max(round(len(samples) * RATE / rate), 1)
    result, stride = np.empty((count, 2), np.float32), len(samples) / count
    taps = min(max(round(stride), 1), 16)  # averaged, to keep out what is too high for the new rate
    for first in range(0, count, _BLOCK):
        middles = np.arange(first, min(first + _BLOCK, count)) * stride
        places = middles + (np.arange(taps)[:, None] - (taps - 1) / 2) * stride / taps
        below = np.floor(places).astype(np.int64)
        before, after = (samples.take(each, axis=0, mode="wrap") for each in (below, below + 1))
        result[first : first + _BLOCK] = (before + (after - before) * (places - below)[..., None]).mean(axis=0)
    return result


def decode(data: bytes) -> NDArray[np.float32]:
    """(frames, 2). It raises miniaudio's error for what that cannot read."""
    import miniaudio

    rate, blocks, frames = _own_rate(data), [], 0
    most = max(_ALWAYS_ALLOWED, _MOST_GROWTH * len(data)) // _FRAME_BYTES
    for block in miniaudio.stream_memory(data, miniaudio.SampleFormat.FLOAT32, 2, rate, _BLOCK):
        blocks.append(np.nan_to_num(np.frombuffer(block, np.float32).reshape(-1, 2)))
        frames += len(blocks[-1])
        if frames * max(RATE / rate, 1) > most:
            raise TooLong(f"it is {len(data):,} bytes, and would take over {most * _FRAME_BYTES // 2**20} MB to play")
    if not frames:
        raise miniaudio.DecodeError("no samples")
    samples = np.concatenate(blocks)
    return samples if rate == RATE else _resampled(samples, rate)
