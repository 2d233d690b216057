"""Lines and numbers from text, however an editor saved it."""

import io
import json
import math
import re
from collections.abc import Iterator

import numpy as np

from engine.formats.errors import ModelError
from engine.formats.meshes import _limits as limits
from engine.math.types import Floats

BATCH = 2**18  # characters of numbers that are converted at once
_NOT_A_NUMBER = re.compile(r"[-+]?(1\.#(IND|QNAN|SNAN|INF)\w*|nan\(\w*\))", re.IGNORECASE)  # as Visual C prints them
_PADDING = " \t\r\n\f\v\0\x1a\N{NO-BREAK SPACE}\N{ZERO WIDTH NO-BREAK SPACE}"


def encoding_of(data: bytes) -> str:
    return json.detect_encoding(data[:4])  # which tells UTF-8, 16 and 32 apart, with or without a mark


def quoted(text: str) -> str:
    return repr(text if len(text) <= 120 else f"{text[:120]}...")


def lines_of(data: bytes, *, continues: bool) -> Iterator[tuple[int, str]]:
    """The lines that hold more than a comment, with their numbers. With `continues`, a final backslash joins two."""
    encoding = encoding_of(data)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    held: list[str] = []  # the pieces of a line that goes on
    first = length = 0
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), encoding, errors), 1):
        line = line.strip(_PADDING)
        if held:
            number = first
        elif not line or line[0] == "#" or line.isspace():
            continue
        if length + len(line) > limits.MAX_LINE_LENGTH:
            raise ModelError(f"line {number} is past the limit of {limits.MAX_LINE_LENGTH:,} characters")
        if continues and line[-1:] == "\\":
            if held or line != "\\":
                held.append(line[:-1])
                first, length = number, length + len(line)
        elif held:
            if whole := " ".join([*held, line]).strip():
                yield number, whole
            held, length = [], 0
        else:
            yield number, line
    if whole := " ".join(held).strip():
        yield first, whole


def uncommented(text: str) -> str:
    return re.split(r"(?:^|(?<!\.))#", text, maxsplit=1)[0].strip() if "#" in text else text


def number_in(word: str) -> float | None:
    """It may have a decimal comma, as from an exporter that heeds its machine's language, or a comma after it."""
    if _NOT_A_NUMBER.fullmatch(word):
        return math.nan
    try:
        return float(word.rstrip(",").replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None


def numbers_in(text: str, line: int) -> list[float]:
    numbers = []
    for word in uncommented(text).split():
        if (number := number_in(word)) is None:
            raise ModelError(f"line {line}: {quoted(word)} is not a number")
        numbers.append(number)
    return numbers


class Rows:
    """Lines of numbers, converted in batches. Each is cut or filled with NaN to one width."""

    def __init__(self, what: str, least: int, width: int, most_rows: int) -> None:
        self._what, self._least, self._width, self._most_rows = what, least, width, most_rows
        self.count = self._size = 0
        self._texts: list[str] = []
        self._lines: list[int] = []
        self._done: list[Floats] = []
        self._done_lines = [np.zeros(0, np.int32)]

    def add(self, text: str, line: int) -> None:
        self._texts.append(text)
        self._lines.append(line)
        self.count += 1
        self._size += len(text) + 1
        if self._size > BATCH:
            self._convert()

    def _convert(self) -> None:
        limits.check(self.count, self._most_rows, "vertices")
        try:
            rows = np.loadtxt(self._texts, ndmin=2, comments=None) if all(self._texts) else None
        except ValueError:
            rows = None
        if rows is None or len(rows) != len(self._texts) or rows.shape[1] < self._least:
            rows = np.array([self._row(text, line) for text, line in zip(self._texts, self._lines, strict=True)])
        self._done.append(rows[:, : self._width].copy())
        self._done_lines.append(np.array(self._lines, np.int32))
        self._texts, self._lines, self._size = [], [], 0

    def _row(self, text: str, line: int) -> list[float]:
        numbers = numbers_in(text, line)
        if len(numbers) < self._least:
            raise ModelError(f"line {line}: {self._what} needs {self._least} numbers, not {len(numbers)}")
        return (numbers + [math.nan] * self._width)[: self._width]

    def finish(self) -> Floats:
        if self._texts:
            self._convert()
        rows, start = np.full((self.count, self._width), np.nan), 0
        for batch in self._done:
            rows[start : start + len(batch), : batch.shape[1]] = batch
            start += len(batch)
        self._done = []
        return rows

    def place(self, row: int) -> str:
        return f"line {np.concatenate(self._done_lines)[row]}"
