"""KHR_draco_mesh_compression. Each compressed primitive is rewritten as a plain one, before anything else reads it."""

from functools import cache
from typing import Any

import numpy as np

from engine.formats.gltf import _schema as schema
from engine.formats.gltf._conventions import COMPONENT_TYPES, DRACO
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Source
from engine.formats.gltf._writer import FLOAT, UINT, append
from engine.formats.gltf.errors import GltfError

_BYTES_A_FACE, _BYTES_A_POINT = 150, 200  # that decoding takes


class _Header:
    """Reads a stream as far as its counts. A few bytes can stand for millions of faces, so they are checked first."""

    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 11

    def _take(self, size: int) -> int:
        self._at += size
        if self._at > len(self._data):
            raise ValueError("it is truncated")
        return int.from_bytes(self._data[self._at - min(size, 4) : self._at], "little")

    def _varint(self) -> int:
        value = 0
        for shift in range(0, 35, 7):
            byte = self._take(1)
            value |= (byte & 127) << shift
            if byte < 128:
                break
        return value

    def _skip_metadata(self, is_child: bool = False) -> None:
        pending = 1
        while pending:
            self._take(self._take(1) if is_child else 0)  # its name
            for _ in range(self._varint()):
                self._take(self._take(1))
                self._take(self._varint())
            pending, is_child = pending - 1 + self._varint(), True

    def counts(self) -> tuple[int, int]:
        """Of faces and of points."""
        if len(self._data) < self._at or self._data[:5] != b"DRACO":
            raise ValueError("it does not begin as Draco does")
        version, is_mesh, is_edgebreaker = tuple(self._data[5:7]), self._data[7] == 1, self._data[8] == 1
        if self._data[10] & 128:
            for _ in range(self._varint()):  # each attribute's, and then the mesh's own
                self._varint()
                self._skip_metadata()
            self._skip_metadata()
        if not is_mesh:
            return 0, self._take(4)
        if not is_edgebreaker:
            return (self._varint(), self._varint()) if version >= (2, 2) else (self._take(4), self._take(4))
        self._take(1)
        number = self._varint if version >= (2, 0) else lambda: self._take(4)
        if version < (2, 2):
            number()
        points, faces = number(), number()
        return faces, points


class _Expander:
    def __init__(self, source: Source, library: Any) -> None:
        self._source, self._document, self._library = source, source.document, library
        self._decoded, self._faces = cache(self._decode), cache(self._add_faces)
        self._attribute = cache(self._add_attribute)

    def _decode(self, view: int) -> Any:
        data = bytes(self._source.view(view))
        faces, points = _Header(data).counts()
        self._source.memory.spend(len(data) + _BYTES_A_FACE * faces + _BYTES_A_POINT * points)
        try:
            return self._library.decode(data)
        except Exception as error:  # the library's own kinds share no base
            raise ValueError(str(error)) from None

    def _add(self, values: Any, kind: str, component: Any, normalized: bool = False) -> int:
        data = np.ascontiguousarray(values, COMPONENT_TYPES[component]).tobytes()
        if not data:
            raise ValueError("it holds nothing")
        accessor = schema.Accessor(component, len(values), kind, self._source.add_view(data), normalized=normalized)
        return append(self._document.accessors, accessor)

    def _add_faces(self, view: int) -> int:
        return self._add(np.ravel(self._decoded(view).faces), "SCALAR", UINT)

    def _add_attribute(self, view: int, identity: int, component: int, normalized: bool) -> int:
        """Exporters often declare a count or a type other than the data's, so the data's are taken."""
        found = self._decoded(view).get_attribute_by_unique_id(identity)
        if found is None or found["data"] is None:
            raise ValueError(f"it has no attribute {identity}")
        values = found["data"].reshape(len(found["data"]), -1)
        if normalized and component != FLOAT and (values.dtype.kind != "f" or np.abs(values).max(initial=0) > 1.5):
            values = np.maximum(values / np.iinfo(COMPONENT_TYPES[component]).max, -1)
        return self._add(values, "SCALAR" if values.shape[1] == 1 else f"VEC{values.shape[1]}", FLOAT)

    def expand(self, primitive: schema.Primitive, packed: schema.Draco) -> None:
        for name, identity in packed.attributes.items():
            if name in primitive.attributes:
                declared = item(self._document.accessors, primitive.attributes[name], "accessor")
                normalized = declared.normalized or name.startswith("COLOR_")
                self._source.replaced.add(primitive.attributes[name])
                new = self._attribute(packed.buffer_view, identity, declared.component_type, normalized)
                primitive.attributes[name] = new
        if primitive.indices is not None:
            self._source.replaced.add(primitive.indices)
        if isinstance(self._decoded(packed.buffer_view), self._library.DracoMesh):
            primitive.indices, primitive.mode = self._faces(packed.buffer_view), 4
        else:
            primitive.indices, primitive.mode = None, 0


def expand(source: Source) -> None:
    compressed = [
        (index, primitive, primitive.extensions.draco)
        for index, mesh in enumerate(source.document.meshes)
        for primitive in mesh.primitives
        if primitive.extensions is not None and primitive.extensions.draco is not None
    ]
    # A file may hold each mesh uncompressed too, for readers without Draco.
    compressed = [each for each in compressed if not _has_plain_copy(source.document, each[1])]
    if not compressed:
        return
    try:
        import DracoPy
    except ImportError as error:
        raise GltfError(f"it uses {DRACO!r}, which needs `pip install DracoPy`: {error}") from None
    expander = _Expander(source, DracoPy)
    for index, primitive, packed in compressed:
        try:
            expander.expand(primitive, packed)
        except GltfError:
            raise
        except ValueError as error:
            raise GltfError(f"mesh {index}: its Draco data is damaged: {error}") from None


def _has_plain_copy(document: schema.Document, primitive: schema.Primitive) -> bool:
    used = [*primitive.attributes.values(), *([] if primitive.indices is None else [primitive.indices])]
    backed = all(item(document.accessors, index, "accessor").buffer_view is not None for index in used)
    return backed and DRACO not in document.extensions_required
