"""A document being written, with its one buffer."""

import base64
import struct
from typing import Any

import msgspec
import numpy as np

from engine.formats.gltf import _schema as schema
from engine.formats.gltf._conventions import (
    BINARY_CHUNK,
    COMPONENT_TYPES,
    GENERATOR,
    GLB_MAGIC,
    JSON_CHUNK,
    WIDTHS,
    UniqueNames,
)
from engine.formats.gltf._left_out import LeftOut

FLOAT, UINT, USHORT = 5126, 5125, 5123
VERTEX_DATA, INDEX_DATA = 34962, 34963


def append(items: list[schema.Item], new: schema.Item) -> int:
    items.append(new)
    return len(items) - 1


class Writer:
    def __init__(self) -> None:
        self.document = schema.Document(schema.Asset("2.0", GENERATOR), scene=0)
        self.left_out, self.clip_names = LeftOut(), UniqueNames()
        self._buffer = bytearray()

    def use(self, extension: str) -> None:
        if extension not in self.document.extensions_used:
            self.document.extensions_used.append(extension)

    def view(self, data: bytes, target: int | None = None) -> int:
        view = schema.BufferView(0, len(data), len(self._buffer), target=target)
        self._buffer += data + bytes(-len(data) % 4)
        return append(self.document.buffer_views, view)

    def accessor(
        self, values: Any, kind: str, target: int | None = None, *, component: Any = FLOAT, bounds: bool = False
    ) -> int:
        with np.errstate(over="ignore"):
            rows = np.asarray(values).astype(COMPONENT_TYPES[component]).reshape(-1, WIDTHS[kind])
        if not np.isfinite(rows).all():
            raise ValueError("a value is too large for glTF's 32-bit floats")
        accessor = schema.Accessor(component, len(rows), kind, self.view(rows.tobytes(), target))
        if bounds:
            accessor.min, accessor.max = rows.min(axis=0).tolist(), rows.max(axis=0).tolist()
        return append(self.document.accessors, accessor)

    def finish(self, binary: bool) -> bytes:
        """One self-contained file: a .glb, or JSON with the buffer embedded."""
        if self._buffer:
            uri = None if binary else f"data:application/octet-stream;base64,{base64.b64encode(self._buffer).decode()}"
            self.document.buffers = [schema.Buffer(len(self._buffer), uri)]
        text = msgspec.json.encode(self.document)
        if not binary:
            return msgspec.json.format(text) + b"\n"
        chunks = ((JSON_CHUNK, text + b" " * (-len(text) % 4)), (BINARY_CHUNK, bytes(self._buffer)))
        body = b"".join(struct.pack("<I4s", len(data), kind) + data for kind, data in chunks if data)
        return struct.pack("<4sII", GLB_MAGIC, 2, 12 + len(body)) + body
