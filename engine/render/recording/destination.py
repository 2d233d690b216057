"""Which writer a file's name calls for, and getting its work into place whole or not at all."""

import mmap
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PIL import Image

from engine.internal.checks import positive
from engine.internal.files import check_destination, naming_the_file, write_atomically
from engine.internal.text import quoted
from engine.internal.usage import warn
from engine.render.recording import _animations, _video

AddFrame = Callable[[Image.Image], object]

_WRITERS = {".gif": _animations.gif, ".webp": _animations.webp, ".mp4": _video.mp4}
_FASTEST = {".gif": 50, ".webp": 90, ".mp4": 1000, ".png": 1000}  # browsers slow down a GIF or WebP that is faster
_SLOWEST = 0.01
_NUMBER = re.compile(r"(#{2,})|%(?:0(\d))?d")


def check_recording(path: str | os.PathLike[str], fps: float) -> Path:
    """Raises now what would otherwise be raised after the work is done."""
    file = check_destination(path, *_FASTEST)
    suffix = file.suffix.lower()
    if not _SLOWEST <= positive(fps, "fps") <= _FASTEST[suffix]:
        faster = "; record an .mp4 to go faster" if _FASTEST[suffix] < fps <= _FASTEST[".mp4"] else ""
        raise ValueError(f"fps must be from {_SLOWEST} to {_FASTEST[suffix]} for a {suffix} file, not {fps:g}{faster}")
    if suffix == ".mp4":
        _video.ffmpeg()
    return file


def frame_path(file: Path, number: int, count: int) -> Path:
    """The number takes the place of `####` or `%04d` in the name, or else follows it."""
    marks = list(_NUMBER.finditer(file.stem))
    if not marks:
        return file.with_name(f"{file.stem}_{number:0{max(len(str(count)), 4)}}{file.suffix}")
    mark = marks[-1]
    digits = len(mark[1]) if mark[1] else int(mark[2] or 1)
    return file.with_name(f"{file.name[: mark.start()]}{number:0{digits}}{file.name[mark.end() :]}")


@contextmanager
def _numbered_pngs(file: Path, scratch: Path, count: int) -> Iterator[AddFrame]:
    for number in range(1, count + 1):
        check_destination(frame_path(file, number, count), ".png")
    numbers = iter(range(1, count + 1))
    yield lambda image: image.save(scratch / f"{next(numbers)}.png", compress_level=3)
    for number in range(1, count + 1):
        (scratch / f"{number}.png").replace(frame_path(file, number, count))


def warn_of_surprises(file: Path, size: tuple[int, int], count: int) -> None:
    """Apart from the writers, whose warnings would point at `contextlib` rather than at the user's line."""
    (width, height), suffix = size, file.suffix.lower()
    if suffix == ".mp4" and (width % 2 or height % 2):
        even = f"{width + width % 2}x{height + height % 2}"
        warn(f"an MP4's width and height must be even, so {width}x{height} is padded to {even}")
    if suffix == ".png" and (stale := frame_path(file, count + 1, count)).exists():
        warn(f"{quoted(stale)} and any after it are left from an earlier, longer recording")


@contextmanager
def open_recording(file: Path, size: tuple[int, int], fps: float, count: int) -> Iterator[tuple[AddFrame, Path]]:
    """Gives what takes each of `count` frames, and the path of the result or its first picture.

    Frames go to a hidden folder beside the file, so that a failure leaves nothing behind and spoils nothing.
    """
    with naming_the_file(file):
        folder = tempfile.TemporaryDirectory(".tmp", ".", file.parent.resolve(), ignore_cleanup_errors=True)
    with folder as scratch, naming_the_file(file, only_if_full=True):  # a script's own errors pass through here too
        if file.suffix.lower() == ".png":
            with _numbered_pngs(file, Path(scratch), count) as add:
                yield add, frame_path(file, 1, count)
            return
        draft = Path(scratch, "draft")
        with _WRITERS[file.suffix.lower()](draft, size, fps) as add:
            yield add, file
        with draft.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
            data: Any = mapped
            write_atomically(file, data)
