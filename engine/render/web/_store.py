"""All that a page holds, each thing once, and how much that comes to. player/recording.js reads it."""

import hashlib
import json
import struct
import zlib
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Words = NDArray[np.uint32]


class Store:
    """Things are known by their numbers, and 0 stands for none. An `owner` is who to blame for the size."""

    def __init__(self) -> None:
        self.bytes_by_owner, self.size = Counter[str](), 0
        self._values: dict[str, int] = {"null": 0}
        self._arrays: list[list[NDArray[Any]]] = [[np.zeros(0, np.uint8)]]
        self._by_digest: dict[tuple[Any, ...], int] = {}

    def charge(self, owner: str, size: int) -> None:
        self.bytes_by_owner[owner] += size
        self.size += size

    def value(self, value: object, owner: str) -> int:
        """Anything that JSON can hold."""
        text = json.dumps(value, separators=(",", ":"), allow_nan=False)
        if text not in self._values:
            self._values[text] = len(self._values)
            self.charge(owner, len(text) + 1)
        return self._values[text]

    def array(self, values: ArrayLike | None, owner: str, kind: type[np.generic] = np.float32) -> int:
        if values is None:
            return 0
        packed = as_kind(values, kind)
        key = (kind, packed.shape, hashlib.sha1(packed.tobytes(), usedforsecurity=False).digest())
        if key not in self._by_digest:
            self._by_digest[key] = self.growing_array(packed, owner, kind)
        return self._by_digest[key]

    def file(self, data: bytes, owner: str) -> int:
        return self.array(np.frombuffer(data, np.uint8), owner, np.uint8)

    def growing_array(self, rows: ArrayLike, owner: str, kind: type[np.generic] = np.float32) -> int:
        """One that is shared with no other, so that it can be extended."""
        self._arrays.append([as_kind(rows, kind)])
        self.charge(owner, self._arrays[-1][0].nbytes + 20)
        return len(self._arrays) - 1

    def extend(self, array: int, rows: NDArray[Any], owner: str) -> None:
        if len(rows):
            parts = self._arrays[array]
            parts.append(as_kind(rows, parts[0].dtype.type))
            self.charge(owner, parts[-1].nbytes)

    def packed(self, contents: dict[str, Any]) -> bytes:
        """Deflated: the length of some JSON, the JSON, and the arrays."""
        index = [(sum(map(len, parts)), _row_bytes(parts[0])) for parts in self._arrays]
        head = json.dumps(contents | {"arrays": index}, separators=(",", ":"), allow_nan=False)
        text = f'{head[:-1]},"values":[{",".join(self._values)}]}}'.encode()
        deflater = zlib.compressobj()
        pieces = [deflater.compress(struct.pack("<I", len(text)) + text)]
        for parts in self._arrays:
            # The rows' first bytes, then their second, and so on: like bytes together deflate better.
            rows = np.concatenate(parts).reshape(-1).view(np.uint8).reshape(-1, _row_bytes(parts[0]))
            pieces.append(deflater.compress(rows.T.tobytes()))
        return b"".join([*pieces, deflater.flush()])


def _row_bytes(array: NDArray[Any]) -> int:
    return array.itemsize * int(np.prod(array.shape[1:]))


def as_kind(values: ArrayLike, kind: type[np.generic]) -> NDArray[Any]:
    with np.errstate(over="ignore"):  # what is past a 32-bit float is out of sight
        return np.array(values, kind, order="C")
