"""A PLY file's header, and the tables that it declares."""

import array
import re
import struct
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.formats.errors import ModelError
from engine.formats.meshes import _limits as limits
from engine.formats.meshes._polygons import Integers, ranks_in, starts_of
from engine.formats.meshes._reading import Reading
from engine.formats.meshes._text import encoding_of, lines_of, numbers_in, quoted

_TYPES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I", "float": "f", "double": "d"}
_TYPES |= {"int8": "b", "uint8": "B", "int16": "h", "uint16": "H", "int32": "i", "uint32": "I", "int64": "q"}
_TYPES |= {"uint64": "Q", "float16": "e", "float32": "f", "float64": "d"}
_BYTE_ORDERS = {"ascii": "=", "binary_little_endian": "<", "binary_big_endian": ">"}
_MOST_HEADER_LINES = 10_000


@dataclass
class Property:
    code: str  # struct's, for its type
    length_code: str | None = None  # a list's
    values: NDArray[Any] = field(default_factory=lambda: np.zeros(0))  # a list's rows follow one another
    sizes: Integers = field(default_factory=lambda: np.zeros(0, np.int64))


@dataclass
class Table:
    name: str
    count: int
    properties: dict[str, Property] = field(default_factory=dict)
    lines: Integers | None = None

    def place(self, row: int) -> str:
        return f"{self.name} {row}" if self.lines is None else f"line {self.lines[row]}"


class PlyFile:
    """A text body is first turned into doubles, so that one reader serves it and both binary forms."""

    def __init__(self, reading: Reading) -> None:
        self.tables: dict[str, Table] = {}
        self.textures: list[tuple[str, int]] = []
        self._format, self._reading, data = "", reading, reading.data()
        self._lines = lines_of(data, continues=False)
        self._read_header()
        self._line_starts = self._line_numbers = np.zeros(0, np.int64)
        self._body = self._numbers() if self._format == "ascii" else self._binary_body(data)
        self._at = 0
        for table in self.tables.values():
            if table.count and table.properties:
                self._read_table(table)
        if self._format == "ascii" and self._at < len(self._body):
            reading.mend("what follows the declared rows is left out", f"line {self._line_at(self._at)}")

    def _read_header(self) -> None:
        table = None
        for index, (number, line) in enumerate(self._lines):
            limits.check(index, _MOST_HEADER_LINES, "lines of header")
            match line.lower().split():
                case words if index == 0:
                    if words != ["ply"]:
                        raise ModelError(f"line {number}: a PLY file begins with 'ply', not {quoted(line)}")
                case ["format", form, *_] if form in _BYTE_ORDERS:
                    self._format = form
                case ["comment", "texturefile", _, *_]:
                    self.textures.append((line.split(None, 2)[2], number))
                case ["element", name, count] if re.fullmatch("[0-9]{1,18}", count) and name not in self.tables:
                    table = self.tables[name] = Table(name, int(count))
                case ["property", *kinds, name] if table is not None and name not in table.properties:
                    if len(kinds) != (3 if kinds[:1] == ["list"] else 1) or not set(kinds[-2:]) <= set(_TYPES):
                        raise ModelError(f"line {number}: the type in {quoted(line)} is unknown")
                    table.properties[name] = Property(_TYPES[kinds[-1]], _TYPES[kinds[1]] if kinds[1:] else None)
                case ["end_header"]:
                    if not self._format:
                        raise ModelError(f"line {number}: the header names no format")
                    return
                case [keyword, *_] if keyword in ("format", "element", "property"):
                    raise ModelError(f"line {number}: {quoted(line)} is wrong, repeated or out of place")
        raise ModelError("the file is truncated or is not PLY: it has no end_header")

    def _binary_body(self, data: bytes) -> memoryview:
        end = re.search(rb"(?i)(\r\n|\r|\n)[ \t]*end_header[ \t]*[\r\n]", data)
        if end is None or not encoding_of(data).startswith("utf-8"):
            raise ModelError("its binary data is missing, or was saved as text")
        # The data may itself begin with a line feed, so one is skipped only if the line before ends the same way.
        has_two = end[1] != b"\r" and data[end.end() - 1 : end.end() + 1] == b"\r\n"
        return memoryview(data)[end.end() + has_two :]

    def _numbers(self) -> memoryview:
        numbers, counts, lines = array.array("d"), array.array("i"), array.array("i")
        for number, line in self._lines:
            try:
                row = list(map(float, line.split()))
            except ValueError:
                row = [] if line.startswith("comment") else numbers_in(line, number)
            numbers.extend(row)
            counts.append(len(row))
            lines.append(number)
            limits.check(len(numbers), limits.MAX_PLY_NUMBERS, "numbers")
        self._line_starts, self._line_numbers = 8 * starts_of(np.array(counts, np.int64)), np.array(lines)
        return memoryview(numbers).cast("B")

    def _line_at(self, offsets: Any) -> Any:
        return self._line_numbers[np.searchsorted(self._line_starts, offsets, "right") - 1]

    def _stored(self, code: str) -> str:
        return _BYTE_ORDERS[self._format] + ("d" if self._format == "ascii" else code)

    def _gather(self, code: str, offsets: Integers) -> NDArray[Any]:
        kind = np.dtype(self._stored(code))
        count = max(len(self._body) - kind.itemsize + 1, 0)
        every_byte: NDArray[Any] = np.ndarray(count, kind, self._body, 0, (1,))
        return every_byte[offsets]

    def _read_table(self, table: Table) -> None:
        limits.check(table.count, limits.MAX_VERTICES, f"rows of {quoted(table.name)}")
        if self._format == "ascii":
            self._drop_absent_list(table)
        starts = self._row_starts(table)
        if self._format == "ascii":
            self._check_lines(table, starts)
        if len(starts) <= table.count:
            where = "" if table.lines is None else f"line {self._line_numbers[-1]}: "
            rows = f"{len(starts) - 1:,} of its {table.count:,} rows of {quoted(table.name)}"
            raise ModelError(f"{where}the file is truncated or damaged: it has {rows}")
        offsets, self._at = starts[:-1], int(starts[-1])
        for each in table.properties.values():
            width = struct.calcsize(self._stored(each.code))
            if each.length_code is None:
                each.values, offsets = self._gather(each.code, offsets), offsets + width
            else:
                each.sizes = self._gather(each.length_code, offsets).astype(np.int64)
                limits.check(int(each.sizes.sum()), 2 * limits.MAX_CORNERS, "items in lists")
                offsets = offsets + struct.calcsize(self._stored(each.length_code))
                each.values = self._gather(each.code, np.repeat(offsets, each.sizes) + width * ranks_in(each.sizes))
                offsets = offsets + width * each.sizes

    def _drop_absent_list(self, table: Table) -> None:
        """Taking the faces out of a header by hand tends to leave their list behind, as a property of the vertices."""
        *numbers, (name, last) = table.properties.items()
        if table.name == "vertex" and last.length_code and not any(each.length_code for _, each in numbers):
            end = self._at + 8 * len(numbers)
            if numbers and (end == len(self._body) or end in self._line_starts):
                self._reading.mend(f"the vertices' list {quoted(name)} is declared but not there")
                del table.properties[name]

    def _row_starts(self, table: Table) -> Integers:
        """Where each whole row begins, and where the last of them ends."""
        lists, gap = [], 0  # for each list: the bytes before it, its length's type and the size of an item
        for each in table.properties.values():
            width = struct.calcsize(self._stored(each.code))
            if each.length_code is None:
                gap += width
            else:
                lists.append((gap, each.length_code, struct.Struct(self._stored(each.length_code)), width))
                gap = 0
        starts, at, end = array.array("q", [self._at]), self._at, len(self._body)
        while len(starts) <= table.count:
            lengths = []
            for before, code, length_type, width in lists:
                at += before + length_type.size
                length = length_type.unpack_from(self._body, at - length_type.size)[0] if at <= end else -1
                if not 0 <= length <= end or length % 1:
                    return np.array(starts)
                lengths.append((code, at - length_type.size - self._at, length))
                at += width * int(length)
            at += gap
            if at > end:
                break
            starts.append(at)
            if len(starts) == 2:  # in most files every row is like the first
                size = at - self._at
                alike = self._at + size * np.arange(min(table.count, (end - self._at) // size) + 1)
                agree = ((self._gather(code, alike[:-1] + where) == length).all() for code, where, length in lengths)
                if not lists or (len(alike) > table.count and all(agree)):
                    return alike
        return np.array(starts)

    def _check_lines(self, table: Table, starts: Integers) -> None:
        """A number too few or too many would shift all the rest, so every row must end where a line does."""
        if not len(self._line_numbers):
            return
        table.lines = self._line_at(starts)
        line_start = self._line_starts[np.searchsorted(self._line_starts, starts, "right") - 1]
        astray = (starts != line_start) & (starts != len(self._body))
        row = int(astray.argmax()) - 1 if astray.any() else len(starts) - 1
        if astray.any() or (row < table.count and table.lines[row] < self._line_numbers[-1]):
            raise ModelError(f"{table.place(row)}: its numbers do not fit what the header says of {quoted(table.name)}")
