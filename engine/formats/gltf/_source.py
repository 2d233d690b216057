"""A model's files: the container, and the buffers and images that it names."""

import base64
import json
import re
import struct
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

import msgspec

from engine.formats import _kinds as kinds
from engine.formats._folder import Folder
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._conventions import (
    BINARY_CHUNK,
    DRACO,
    GENERATOR,
    GLB_MAGIC,
    JSON_CHUNK,
    SPECULAR_GLOSSINESS,
    TRANSMISSION,
    UNLIT,
)
from engine.formats.gltf._limits import MAX_MEMORY, Memory
from engine.formats.gltf._schema import item
from engine.formats.gltf.errors import GltfError
from engine.internal.text import quoted

SUPPORTED = (
    *(UNLIT, SPECULAR_GLOSSINESS, "KHR_mesh_quantization", "KHR_texture_transform"),
    *("EXT_mesh_gpu_instancing", "EXT_texture_webp", DRACO, TRANSMISSION),
)
# A file can do without these even if it says that it requires them: they change only its look, or add to it.
_ONLY_LOOKS = re.compile(r"[A-Z0-9]+_(materials?|lights?|texture)_.*|KHR_(xmp.*|animation_pointer|node_\w+ability)")


def _refuse_other_formats(data: memoryview, suffix: str) -> None:
    kind = "glTF" if data[:4] == GLB_MAGIC else kinds.kind_of(bytes(data[: kinds.HEAD_SIZE]), len(data), suffix)
    if kind in ("glTF", None):
        return
    if kind in kinds.READABLE.values():
        raise GltfError(f"this is {kinds.a_file(kind)}, not glTF; open it with load_model")
    raise GltfError(kinds.advice(kind))


def _split_glb(data: memoryview) -> tuple[memoryview, memoryview | None]:
    if len(data) < 20:
        raise GltfError("the file is truncated: its header is incomplete")
    version, length = struct.unpack_from("<II", data, 4)
    if version != 2:
        raise GltfError(f"this is glTF version {version}; only version 2 can be read")
    if length > len(data):
        raise GltfError(f"the file is truncated: it has {len(data):,} of its {length:,} bytes")
    chunks: dict[bytes, memoryview] = {}
    start = 12
    while start + 8 <= length and len(chunks) < 2:
        size, kind = struct.unpack_from("<I4s", data, start)
        if start + 8 + size > length or (not chunks and kind != JSON_CHUNK) or kind in chunks:
            raise GltfError("the file is truncated or damaged: its chunks do not add up")
        chunks[kind], start = data[start + 8 : start + 8 + size], start + 8 + size
    if not chunks:
        raise GltfError("the file is damaged: it has no JSON chunk")
    return chunks[JSON_CHUNK], chunks.get(BINARY_CHUNK)


def _parse(data: bytes) -> schema.Document:
    try:
        text = data.decode(json.detect_encoding(data)).rstrip("\0")
        needs = msgspec.json.decode(text, type=schema.Requirements)
        if needs.asset.version.split(".")[0] != "2":
            raise GltfError(f"this is glTF version {needs.asset.version!r}; only version 2 can be read")
        if needs.asset.min_version not in (None, "2.0"):
            raise GltfError(f"it needs a reader of glTF {needs.asset.min_version!r}; export it as version 2.0")
        missing = [name for name in needs.extensions_required if name not in SUPPORTED and not _ONLY_LOOKS.match(name)]
        if missing:
            raise GltfError(f"it requires {', '.join(map(repr, missing))}, which Pivot3D lacks; export it without")
        return msgspec.json.decode(text, type=schema.Document, strict=False)  # some exporters write 3.0 for 3
    except msgspec.ValidationError as error:
        raise GltfError(f"it is not valid glTF: {error}") from None
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise GltfError(f"it is truncated, damaged or not glTF: {error}") from None


class MissingFileError(GltfError):
    pass


class Source:
    def __init__(self, path: Path, allow_outside: bool, emission: bool = False, pbr: bool = False) -> None:
        self.emission = emission  # whether to read it from other programs' materials
        self.pbr = pbr  # whether they are to be drawn by their metal and roughness
        self.ignored: dict[str, None] = {}  # what was asked for and cannot be drawn
        self._folder = Folder(path, allow_outside)
        self.memory = Memory()
        self.mended: dict[str, None] = {}  # what was wrong and has been put right, for one warning
        self._buffers: dict[int, memoryview] = {}
        self._files: dict[Path, memoryview] = {}
        self.path = path.absolute()
        data = self._read(path)
        _refuse_other_formats(data, path.suffix)
        text, self._embedded = _split_glb(data) if data[:4] == GLB_MAGIC else (data, None)
        self.memory.spend(len(text))
        self.memory.spend_on_json(whole := bytes(text))
        self.document = _parse(whole)
        self.is_ours = self.document.asset.generator == GENERATOR
        self.replaced: set[int] = set()  # accessors that only described compressed data

    def _read(self, path: Path) -> memoryview:
        if path not in self._files:
            self.memory.spend(path.stat().st_size)
            self._files[path] = memoryview(path.read_bytes())
        return self._files[path]

    def view(self, index: int) -> memoryview:
        view = item(self.document.buffer_views, index, "bufferView")
        buffer = self._buffer(view.buffer)
        if view.byte_offset + view.byte_length > len(buffer):
            raise GltfError(f"bufferView {index} reaches past the end of buffer {view.buffer}")
        return buffer[view.byte_offset : view.byte_offset + view.byte_length]

    def add_view(self, data: bytes) -> int:
        """For data that was unpacked from the file's own."""
        self.memory.spend(len(data))
        self._buffers[len(self.document.buffers)] = memoryview(data)
        self.document.buffer_views.append(schema.BufferView(len(self.document.buffers), len(data)))
        self.document.buffers.append(schema.Buffer(len(data)))
        return len(self.document.buffer_views) - 1

    def _buffer(self, index: int) -> memoryview:
        if index not in self._buffers:
            buffer = item(self.document.buffers, index, "buffer")
            if buffer.byte_length > MAX_MEMORY:
                raise GltfError(f"buffer {index} is past the limit of {MAX_MEMORY:,} bytes")
            data = self._embedded if buffer.uri is None else self.resource(buffer.uri)
            if data is None:
                raise GltfError(f"buffer {index} is missing: it has no uri, and the file has no binary chunk")
            if len(data) < buffer.byte_length:
                raise GltfError(
                    f"buffer {index} is truncated: it has {len(data):,} of its {buffer.byte_length:,} bytes"
                )
            self._buffers[index] = data
        return self._buffers[index]

    def resource(self, uri: str) -> memoryview:
        if uri[:5].lower() == "data:":
            header, _, payload = uri.partition(",")
            data = unquote_to_bytes(payload) if "%" in payload else payload.encode()
            try:
                return memoryview(base64.b64decode(data + b"==") if header.endswith(";base64") else data)
            except ValueError as error:
                raise GltfError(f"an embedded buffer or image is damaged: {error}") from None
        # Exporters should escape names, but many do not, so a name is tried both ways.
        for name in dict.fromkeys((unquote(uri), uri)):
            path = self._folder.locate(name, uri)
            if path is not None:
                return self._read(path)
        raise MissingFileError(f"the file {quoted(unquote(uri))} is missing from the model's folder")
