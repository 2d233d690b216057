"""Looping GIF and WebP. Pillow would hold every frame until the end, so it encodes one at a time and we join them."""

import io
import itertools
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PIL import Image, ImageChops

_UNCHANGED = 255  # the palette's place for "show the last frame here"
_WEBP_SIDE, _WEBP_BYTES = 16383, 2**32 - 10


def _durations(fps: float, ticks_a_second: int) -> Iterator[int]:
    """Whole ticks that add up to the true time: at 30 frames a second, 3, 4 and 3 hundredths."""
    ends = (round(frame * ticks_a_second / fps) for frame in itertools.count())
    return (end - start for start, end in itertools.pairwise(ends))


def _gif_frame(image: Image.Image, last: Image.Image | None, hundredths: int) -> bytes:
    """Only what has changed is stored. Both have palettes already: a patch with its own would show as a smudge."""
    from PIL import GifImagePlugin

    change = None if last is None else ImageChops.difference(image.convert("RGB"), last.convert("RGB"))
    box = (0, 0, *image.size) if change is None else change.getbbox() or (0, 0, 1, 1)
    patch = image.crop(box)
    patch.putpalette(bytes(patch.getpalette() or ()).ljust(3 * 256, b"\0"))
    options = {"duration": 10 * hundredths, "disposal": 1, "include_color_table": True}
    if change is not None:
        patch.paste(_UNCHANGED, mask=Image.fromarray(~np.asarray(change.crop(box)).any(axis=2)))
        options["transparency"] = _UNCHANGED
    pieces = GifImagePlugin.getdata(patch, box[:2], **options)
    frame = b"".join(pieces)
    pieces.clear()  # Pillow keeps the list until the next garbage collection
    return frame


@contextmanager
def gif(draft: Path, size: tuple[int, int], fps: float) -> Iterator[Callable[[Image.Image], None]]:
    durations, last = _durations(fps, 100), None

    def add(image: Image.Image) -> None:
        nonlocal last
        image = image.quantize(_UNCHANGED, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        file.write(_gif_frame(image, last, next(durations)))
        last = image

    with draft.open("wb") as file:
        file.write(b"GIF89a" + struct.pack("<HHBBB", *size, 0xF0, 0, 0) + bytes(6))  # and a palette that none uses
        file.write(b"!\xff\x0bNETSCAPE2.0\x03\x01\0\0\0")  # loop for ever
        yield add
        file.write(b";")


def _chunk(kind: bytes, *parts: bytes) -> bytes:
    body = b"".join(parts)
    return kind + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)


@contextmanager
def webp(draft: Path, size: tuple[int, int], fps: float) -> Iterator[Callable[[Image.Image], None]]:
    if max(size) > _WEBP_SIDE:
        raise ValueError(f"a WebP's size is at most {_WEBP_SIDE} pixels a side, not {size}")
    durations, extent = _durations(fps, 1000), b"".join((side - 1).to_bytes(3, "little") for side in size)

    def add(image: Image.Image) -> None:
        image.save(still := io.BytesIO(), "WEBP", quality=90)
        picture = still.getvalue()[12:]  # its one chunk, after the file's header
        file.write(_chunk(b"ANMF", bytes(6), extent, next(durations).to_bytes(3, "little"), b"\x02", picture))
        if file.tell() > _WEBP_BYTES:
            raise ValueError("a WebP file cannot be larger than 4 GiB; record an .mp4")

    with draft.open("wb") as file:
        file.write(b"RIFF\0\0\0\0WEBP" + _chunk(b"VP8X", b"\x02\0\0\0", extent))  # animated
        file.write(_chunk(b"ANIM", b"\0\0\0\xff", bytes(2)))  # on black, for ever
        yield add
        length = file.tell()
        file.seek(4)
        file.write(struct.pack("<I", length - 8))
