"""Images that hold light brighter than white, which Pillow does not read: Radiance's .hdr, and OpenEXR."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine.internal.text import quoted

SUFFIXES = (".hdr", ".exr")
_MOST_PIXELS = 2**27
_BRIGHTEST = 60_000  # which a half float can hold
_RADIANCE_HEADER = re.compile(rb"#\?[^\n]*\n((?:[^\n]+\n)*)\n([-+])Y (\d{1,9}) \+X (\d{1,9})\n")


def read_hdr(path: Path) -> NDArray[np.float16]:
    """Linear light, (h, w, 3), with the top row first."""
    if not path.is_file():
        raise FileNotFoundError(f"the image file {quoted(path)} does not exist")
    try:
        light = _exr(path) if path.suffix.lower() == ".exr" else _radiance(path.read_bytes())
    except (ValueError, RuntimeError) as error:
        raise ValueError(f"the image file {quoted(path)} cannot be read: {error}") from None
    return np.nan_to_num(light, copy=False).clip(0, _BRIGHTEST).astype(np.float16)


def _check_size(width: int, height: int) -> None:
    if not 0 < width * height <= _MOST_PIXELS:
        raise ValueError(f"it is {width} by {height}, and must have from 1 to {_MOST_PIXELS:,} pixels")


def _exr(path: Path) -> NDArray[np.float32]:
    try:
        import OpenEXR
    except ImportError:
        raise ValueError("an .exr needs a package: pip install OpenEXR") from None
    with path.open("rb") as stream:
        if stream.read(4) != b"v/1\x01":
            raise ValueError("it is not an OpenEXR image")
    with OpenEXR.File(str(path), header_only=True) as file:
        first, last = file.header()["dataWindow"]
        _check_size(*(int(end) - int(start) + 1 for start, end in zip(first, last, strict=True)))
    with OpenEXR.File(str(path), separate_channels=True) as file:
        channels = file.channels() if file.parts else {}
        names = next((each for each in ("RGB", "YYY") if set(each) <= channels.keys()), None)
        if names is None:
            raise ValueError("it is damaged, or has no red, green and blue")
        return np.dstack([channels[name].pixels for name in names]).astype(np.float32)


def _radiance(data: bytes) -> NDArray[np.float32]:
    header = _RADIANCE_HEADER.match(data)
    if header is None or b"32-bit_rle_xyze" in header[1]:
        raise ValueError("it is not a Radiance image of red, green and blue in rows")
    height, width, at = int(header[3]), int(header[4]), header.end()
    _check_size(width, height)
    mark, rows = bytes([2, 2, width >> 8 & 255, width & 255]), []
    for _ in range(height):
        is_packed = 8 <= width < 2**15 and data.startswith(mark, at)
        row, at = _unpacked(data, at + 4, 4 * width) if is_packed else (data[at : at + 4 * width], at + 4 * width)
        if len(row) != 4 * width:
            raise ValueError("it is cut short or damaged")
        levels = np.frombuffer(row, np.uint8)
        rows.append(levels.reshape(4, width).T if is_packed else levels.reshape(width, 4))
    pixels = np.array(rows if header[2] == b"-" else rows[::-1])
    exponents = np.minimum(pixels[..., 3:], 160).astype(np.int32) - 136  # the fourth byte is shared by the three
    light: NDArray[np.float32] = np.ldexp(pixels[..., :3].astype(np.float32), exponents)
    return light


def _unpacked(data: bytes, at: int, length: int) -> tuple[bytes, int]:
    """One row, and where the next begins. A count over 128 repeats one byte; any other is followed by that many."""
    row = bytearray()
    while len(row) < length and at < len(data):
        count = data[at]
        if count > 128:
            row += data[at + 1 : at + 2] * (count - 128)
            at += 2
        else:
            row += data[at + 1 : at + 1 + count]
            at += 1 + count
    return bytes(row), at
