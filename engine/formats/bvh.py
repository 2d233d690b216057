"""Motion capture in Biovision's BVH: a tree of joints, then a row of numbers for each frame."""

import codecs
import os
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path

import numpy as np

from engine.animation import AnimationClip, Animator, Track
from engine.animation.paths import Step
from engine.formats.errors import ModelError, ModelWarning
from engine.internal.checks import positive
from engine.internal.text import quoted
from engine.math import batch
from engine.math.types import Floats
from engine.world import SceneNode

MAX_BYTES = 2**28
MAX_JOINTS = 20_000  # end sites included
MAX_KEYS = 10_000_000  # frames times tracks; each costs about 150 bytes
MAX_PATH_STEPS = 5_000_000  # the tracks' depths, added up: one chain of about 3,000 joints
MAX_NUMBER = 1e30

_FLIP = np.array([-1.0, 1.0, 1.0])  # BVH is right-handed
_CHANNELS = {axis + kind: (kind, i) for kind in ("position", "rotation", "scale") for i, axis in enumerate("xyz")}
_WORD = re.compile(r"\s*([{}:]|[^\s{}:]*)")
_NAME = re.compile(r"\s*([^\n]*?)(?=\{[^\S\n]*(?:\n|offset\b|channels\b|\Z)|\n|\Z)", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)


class BvhError(ModelError):
    """Raised for a BVH file that is damaged or too large. It names the file and the line."""


class BvhWarning(ModelWarning):
    """Given for a fault in a BVH file that was mended."""


def load_bvh(path: str | os.PathLike[str], *, scale: float = 1) -> SceneNode:
    """A new root above a .bvh file's joints, in their rest pose, with an `Animator` that has one clip.

    The root and the clip are named after the file, and an end site after its joint, as "Head_end".
    `scale` multiplies every length: 0.01 for a capture in centimetres. A bad file raises `BvhError`.
    """
    file, factor = Path(path), positive(scale, "scale")
    if not file.is_file():
        raise FileNotFoundError(f"the BVH file {quoted(file)} does not exist")
    try:
        reader = _Reader(file)
        joints = reader.hierarchy()
        times, rows = reader.motion(joints)
        with np.errstate(over="ignore"):  # what overflows is refused as not finite
            root = _build(file.stem, joints, times, rows, _FLIP * factor)
    except ValueError as error:
        raise BvhError(f"cannot load {quoted(file)}: {error}") from None
    for fault in reader.mended:
        warnings.warn(f"{file.name!r}: {fault}", BvhWarning, stacklevel=2)
    return root


@dataclass
class _Joint:
    name: str
    parent: int  # its place in the list, or -1
    is_end: bool
    offset: list[float] | None = None
    channels: dict[str, list[tuple[int, int]]] = field(default_factory=dict)  # each property's (axis, column)s


def _decode(data: bytes, mended: list[str]) -> str:
    """A file begins with ASCII, so its zero bytes tell the wide encodings apart even without a byte-order mark."""
    encoding = "utf-8"
    for wide in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if data.startswith(tuple(first.encode(wide) for first in "\ufeffHh \t\r\n")):
            encoding = wide
            break
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        if encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
            raise ValueError(f"line {line}: it is not valid {encoding.upper()} text") from None
        mended.append(
            f"line {line} is not UTF-8, so names are read as Windows-1252; save it as UTF-8 if they are wrong"
        )
        text = data.decode("cp1252", "replace")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _number(word: str, what: str) -> float:
    if not _NUMBER.fullmatch(word):
        advice = "; numbers take a decimal point, and spaces between them" if "," in word else ""
        raise ValueError(f"expected {what}, but found {_shown(word)}{advice}")
    if abs(float(word)) > MAX_NUMBER:
        raise ValueError(f"{_shown(word)} is past the limit of {MAX_NUMBER:g}")
    return float(word)


def _shown(word: str) -> str:
    return repr(word[:40]) if word else "the end of the file"


class _Reader:
    def __init__(self, file: Path) -> None:
        if file.stat().st_size > MAX_BYTES:
            raise ValueError(f"it is past the limit of {MAX_BYTES:,} bytes")
        self.mended: list[str] = []
        self._text, self._at, self._columns = _decode(file.read_bytes(), self.mended), 0, 0

    def _line(self) -> int:
        return self._text[: self._at].rstrip().count("\n") + 1

    def _fault(self, message: object) -> ValueError:
        return ValueError(f"line {self._line()}: {message}")

    def _take(self, pattern: re.Pattern[str] = _WORD) -> str:
        match = pattern.match(self._text, self._at)
        assert match is not None  # both patterns can match nothing
        self._at = match.end()
        return match[1].strip()

    def _expect(self, *choices: str) -> str:
        word = self._take()
        if word.lower() not in map(str.lower, choices):
            raise self._fault(f"expected {' or '.join(map(repr, choices))}, but found {_shown(word)}")
        return word.lower()

    def _skip(self, word: str) -> None:
        start = self._at
        if self._take().lower() != word:
            self._at = start

    def _number(self, what: str) -> float:
        try:
            return _number(self._take(), what)
        except ValueError as error:
            raise self._fault(error) from None

    def _count(self, what: str) -> int:
        count = self._number(what)
        if count < 0 or count != int(count):
            raise self._fault(f"{what} must be a whole number that is not negative, not {count:g}")
        return int(count)

    def hierarchy(self) -> list[_Joint]:
        """Parents come before their children. It reads up to and including MOTION."""
        self._expect("HIERARCHY")
        joints: list[_Joint] = []
        inside, depth, steps = -1, 0, 0
        while True:
            if inside < 0:
                word = self._expect("ROOT", "MOTION") if joints else self._expect("ROOT")
            elif joints[inside].is_end:
                word = self._expect("OFFSET", "}")
            else:
                word = self._expect("OFFSET", "CHANNELS", "JOINT", "End", "}")
            if word == "motion":
                return joints
            if word == "offset":
                if joints[inside].offset is not None:
                    raise self._fault(f"{joints[inside].name!r} has a second OFFSET")
                joints[inside].offset = [self._number("an OFFSET's three numbers") for _ in range(3)]
            elif word == "channels":
                self._channels(joints[inside])
                steps += depth * len(joints[inside].channels)
                if steps > MAX_PATH_STEPS:
                    raise self._fault(f"the joints' depths add up to more than the limit of {MAX_PATH_STEPS:,}")
            elif word == "}":
                if joints[inside].offset is None:
                    raise self._fault(f"{joints[inside].name!r} has no OFFSET")
                inside, depth = joints[inside].parent, depth - 1
            else:
                if len(joints) == MAX_JOINTS:
                    raise self._fault(f"it is past the limit of {MAX_JOINTS:,} joints")
                name = self._take(_NAME)  # for an end site, "Site" or some exporters' own name
                joints.append(
                    _Joint(f"{joints[inside].name[:200]}_end" if word == "end" else name, inside, word == "end")
                )
                self._expect("{")
                inside, depth = len(joints) - 1, depth + 1

    def _channels(self, joint: _Joint) -> None:
        if joint.channels:
            raise self._fault(f"{joint.name!r} has CHANNELS twice")
        count = self._count("the number of CHANNELS")
        if count > len(_CHANNELS):
            raise self._fault(f"{joint.name!r} has {count} channels, but a joint can have {len(_CHANNELS)}")
        for _ in range(count):
            word = self._take()
            if word.lower() not in _CHANNELS:
                raise self._fault(
                    f"expected {count} channels like 'Xposition' or 'Zrotation', but found {_shown(word)}"
                )
            kind, axis = _CHANNELS[word.lower()]
            earlier = joint.channels.setdefault(kind, [])
            if kind != "rotation" and axis in dict(earlier):  # turns about Z, X and Z again make sense
                raise self._fault(f"{joint.name!r} has the channel {word!r} twice")
            earlier.append((axis, self._columns))
            self._columns += 1

    def motion(self, joints: list[_Joint]) -> tuple[Floats, Floats]:
        """Each frame's time, and its row of numbers."""
        self._expect("Frames")
        self._skip(":")
        frames, tracks = self._count("the number of frames"), sum(len(joint.channels) for joint in joints)
        most = MAX_KEYS // max(tracks, 1)
        if frames > most:
            raise self._fault(f"{frames:,} frames of {tracks:,} tracks are past the limit of {MAX_KEYS:,} keys")
        self._expect("Frame")
        self._expect("Time")
        self._skip(":")
        interval = self._number("the frame time in seconds")
        rows = self._rows(frames, most)
        if interval < 1e-9 and len(rows) > 1:
            raise self._fault(f"the frame time must be a positive number of seconds, not {interval:g}")
        if len(rows) > frames:
            self.mended.append(f"it declares {frames} frames but has {len(rows)}, which are all read")
        return np.arange(len(rows), dtype=np.float64) * interval, rows

    def _rows(self, frames: int, most: int) -> Floats:
        body = self._text[self._at :].rstrip()
        if body.count("\n") > MAX_KEYS:
            raise self._fault(f"more lines follow than the limit of {MAX_KEYS:,}")
        lines = body.split("\n")
        if body and self._columns and max(map(len, lines)) <= 100 * self._columns:
            try:
                rows: Floats = np.loadtxt(lines, comments=None, ndmin=2)
                if rows.shape[1] == self._columns and frames <= len(rows) <= most and np.abs(rows).max() <= MAX_NUMBER:
                    return rows
            except ValueError:
                pass  # the slow way finds the line, or reads frames that an editor has wrapped
        numbers = np.fromiter(self._checked_numbers(lines, frames, most), float)
        return numbers.reshape(-1, self._columns) if self._columns else np.zeros((frames, 0))

    def _checked_numbers(self, lines: list[str], frames: int, most: int) -> Iterator[float]:
        """A frame may run over several lines, but it must end where a line does."""
        first, width, done, held = self._line(), self._columns, 0, 0
        began = first
        for number, line in enumerate(lines, first):
            words = line.split(None, width)
            if not words:
                continue
            if held and held + len(words) > width:
                break
            try:
                yield from [_number(word, "a number") for word in words[:width]]
            except ValueError as error:
                raise ValueError(f"line {number}: {error}") from None
            if len(words) > width:
                raise ValueError(f"line {number}: frame {done + 1} has more numbers than the {width} channels")
            began, held = began if held else number, held + len(words)
            if held == width:
                done, held = done + 1, 0
            if done > most:
                raise ValueError(f"line {number}: it is past the limit of {MAX_KEYS:,} keys")
        if held or (width and done < frames):
            # Frames that are all short may have been taken for wrapped ones, so the first short line is blamed.
            counts = ((number, len(line.split(None, width))) for number, line in enumerate(lines, first))
            short = next(((number, count) for number, count in counts if 0 < count < width), None)
            if short is not None:
                raise ValueError(
                    f"line {short[0]}: it has {short[1]} numbers, but a frame needs {width}, one a channel"
                )
            raise ValueError(f"line {first + len(lines) - 1}: the file ends after {done} of its {frames} frames")


def _values(joint: _Joint, kind: str, rows: Floats, units: Floats) -> Floats:
    if kind == "rotation":  # each turn is about the axes as the turns before it left them
        axes, columns = map(list, zip(*joint.channels[kind], strict=True))
        if sorted(axes) == [0, 1, 2]:  # nearly all are, and one call is much quicker than five
            order = "".join("xyz"[axis] for axis in axes)
            return batch.from_euler(rows[:, columns] * -_FLIP[axes], order, intrinsic=True)
        turns = [
            batch.angle_axis(rows[:, column], -_FLIP * np.identity(3)[axis]) for axis, column in joint.channels[kind]
        ]
        return reduce(batch.multiply, turns)
    values = np.tile(np.array(joint.offset if kind == "position" else (1, 1, 1), float), (len(rows), 1))
    for axis, column in joint.channels[kind]:
        values[:, axis] = rows[:, column]  # in place of the offset, as Blender has it
    return values * units if kind == "position" else values


def _build(name: str, joints: list[_Joint], times: Floats, rows: Floats, units: Floats) -> SceneNode:
    root, tracks = SceneNode(name), []
    nodes: list[SceneNode] = []
    namesakes: Counter[tuple[int, str]] = Counter()
    path: list[Step] = []
    depths = {-1: 0}
    for place, joint in enumerate(joints):
        parent = root if joint.parent < 0 else nodes[joint.parent]
        nodes.append(SceneNode(joint.name, parent=parent, position=np.array(joint.offset) * units))
        path[depths[joint.parent] :] = [(joint.name, namesakes[joint.parent, joint.name])]
        namesakes[joint.parent, joint.name] += 1
        depths[place] = len(path)
        if len(rows):
            tracks += [Track(path, kind, times, _values(joint, kind, rows, units)) for kind in joint.channels]
    root.add_component(Animator([AnimationClip(name, tracks)]))
    return root
