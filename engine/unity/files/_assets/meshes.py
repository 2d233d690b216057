"""Meshes: Unity's primitives, those in models, and those that it saves as text."""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.resources import Mesh, primitives
from engine.unity.files._assets import models
from engine.unity.files._assets.library import BUILT_IN, Library
from engine.unity.files._assets.models import Part
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Fields, Reference
from engine.unity.files._saved.things import Thing

_PRIMITIVES: dict[int, Callable[[], Mesh]] = {
    10202: primitives.cube,
    10206: primitives.cylinder,
    10207: primitives.sphere,
    10208: primitives.capsule,
    10209: primitives.plane,
    10210: primitives.quad,
}
_FORMATS = ("<f4", "<f2", "u1", "i1", "<u2", "<i2", "u1", "i1", "<u2", "<i2", "<u4", "<i4")
_TOPOLOGIES = {0: "triangles", 2: "quads", 3: "lines", 5: "points"}


def parts(library: Library, origin: Thing, reference: Reference) -> list[Part] | None:
    """None, and a note, if it cannot be read."""
    if reference.guid in BUILT_IN and reference.file_id in _PRIMITIVES:
        return [Part(_PRIMITIVES[reference.file_id]())]
    if models.is_model(library, reference):
        model = models.model(library, reference.guid)
        found = model.meshes.get(reference.file_id) or library.once(
            reference[:2], lambda: model.mesh(reference.file_id)
        )
        if found is None and model.problem is None:
            library.notes.add(notes.ASSETS, f"{model.name}: no mesh in it has the name that Unity knew one by")
        return found
    return library.read("mesh", origin, reference, lambda: _decode(library.thing(origin, reference, ids.MESH).fields))


def whole(library: Library, origin: Thing, reference: Reference) -> Mesh | None:
    """All its triangles as one mesh."""
    found = [part.mesh for part in parts(library, origin, reference) or () if part.mesh.topology == "triangles"]
    return library.once(tuple(found), lambda: _joined(found)) if len(found) > 1 else next(iter(found), None)


def _joined(meshes: list[Mesh]) -> Mesh:
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
    indices = np.concatenate([mesh.indices + start for mesh, start in zip(meshes, starts, strict=True)])
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), indices, name=meshes[0].name)


def _decode(saved: Fields) -> list[Part]:
    channels = _channels(saved["m_VertexData"])
    uv_channel = 4 if len(saved["m_VertexData"].items("m_Channels")) > 8 else 3
    if 0 not in channels:
        raise ValueError("its vertices are compressed, or are kept elsewhere")
    buffer, kind = bytes.fromhex(saved.text("m_IndexBuffer")), "<u4" if saved.flag("m_IndexFormat") else "<u2"
    found, room = [], len(buffer)
    for piece in saved.records("m_SubMeshes"):
        count, start, topology = (
            piece.whole("indexCount"),
            piece.whole("firstByte"),
            _TOPOLOGIES.get(piece.whole("topology")),
        )
        room -= count * np.dtype(kind).itemsize
        base = piece.whole("baseVertex")
        if topology is None or min(count, start, room, base) < 0 or start > len(buffer) or base > len(channels[0]):
            raise ValueError("one of its submeshes is damaged, or is a strip")
        indices = np.frombuffer(buffer, kind, count, start).astype(np.int64) + base
        if topology == "quads":
            indices, topology = indices.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].ravel(), "triangles"
        used, indices = np.unique(indices, return_inverse=True)
        if used.max(initial=0) >= len(channels[0]):
            raise ValueError("it uses a vertex that it does not have")
        used, indices = (
            (np.arange(len(channels[0])), used[indices]) if len(saved.items("m_SubMeshes")) == 1 else (used, indices)
        )
        normals, uvs = (
            channels[key][used, :width] if key in channels else None for key, width in ((1, 3), (uv_channel, 2))
        )
        mesh = Mesh(
            channels[0][used, :3], indices, normals=normals, uvs=uvs, topology=topology, name=saved.text("m_Name")
        )
        found.append(Part(mesh))
    return found


def _channels(saved: Fields) -> dict[int, Any]:
    """Those that hold floats. Channels are interleaved within a stream, and streams start on multiples of 16."""
    data, count = bytes.fromhex(saved.text("_typelessdata")), saved.whole("m_VertexCount")
    layout = [
        (
            index,
            row.whole("stream"),
            row.whole("offset"),
            np.dtype(_FORMATS[row.whole("format") % 12]),
            row.whole("dimension") & 15,
        )
        for index, row in enumerate(saved.records("m_Channels")[:16])
        if row.whole("dimension") & 15
    ]
    channels, start = {}, 0
    for stream in sorted({row[1] for row in layout}) if count > 0 else ():
        rows = [row for row in layout if row[1] == stream]
        stride = max(offset + kind.itemsize * width for _, _, offset, kind, width in rows)
        if min(row[2] for row in rows) < 0 or start + count * stride > len(data):
            raise ValueError("its vertex data is cut short")
        for index, _, offset, kind, width in rows:
            if kind.kind == "f":
                with np.errstate(invalid="ignore"):
                    view = np.ndarray((count, width), kind, data, start + offset, (stride, kind.itemsize))
                    channels[index] = view.astype(float)
        start += -(-count * stride // 16) * 16
    return channels
