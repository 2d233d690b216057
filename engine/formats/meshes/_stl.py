"""STL, as text or binary. Faces are flat, and their corners' order gives their normals: the stored ones are often 0."""

import re
import struct
from collections.abc import Iterator

import numpy as np

from engine.formats.errors import ModelError
from engine.formats.meshes import _geometry as geometry
from engine.formats.meshes import _limits as limits
from engine.formats.meshes._geometry import Column
from engine.formats.meshes._polygons import Integers
from engine.formats.meshes._reading import Reading
from engine.formats.meshes._text import Rows, encoding_of, lines_of, quoted
from engine.graphics import MeshRenderer
from engine.math.types import Floats
from engine.world import SceneNode

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("color", "<u2")])
_CROWDED = re.compile(r"(?i)\svertex\s+[-+.\d]")
_NEXT_STATEMENT = re.compile(r"(?i)(?<!\s)\s+(?=(?:facet|outer|vertex|endloop|endfacet|endsolid|solid)\b)")
_FRAMING = ("facet", "outer", "outerloop", "loop", "endloop", "endfacet", "endsolid", "end", "color")


def read_stl(reading: Reading, root: SceneNode) -> None:
    faces, names = _read_text(reading, data) if _is_text(data := reading.data()) else _read_binary(reading, data)
    del data
    names = [reading.name(name) or root.name for name in names]
    material = None
    for part, mesh in geometry.surfaces(faces, names.__getitem__).items():
        material = material or geometry.plain_material(color=geometry.base_color(mesh))
        SceneNode(names[part], parent=root).add_component(MeshRenderer(mesh, material))


def _declared(data: bytes) -> int:
    return int(struct.unpack_from("<I", data, _HEADER - 4)[0])


def _is_text(data: bytes) -> bool:
    """Many binary files begin with "solid" too, but text has no zero soon after."""
    if len(data) < _HEADER:
        return b"\0" not in data or data[:2] in (b"\xff\xfe", b"\xfe\xff")
    if len(data) == _HEADER + _declared(data) * _FACET.itemsize:
        return False
    head = data[:1024].decode(encoding_of(data), "replace")
    return "\0" not in (head[:-1] if len(data) > 1024 else head.rstrip("\0")) and not head.startswith("\0")


def _faces(positions: Floats, sizes: Integers, parts: Integers | int) -> geometry.Faces:
    corners = Column(positions, np.arange(len(positions), dtype=np.int32))
    return geometry.Faces(sizes, corners, smoothing=geometry.FLAT, parts=parts)


def _statements(data: bytes) -> Iterator[tuple[int, str]]:
    """Usually one to a line, but nothing says that they must be."""
    for number, line in lines_of(data, continues=False):
        if len(line.split(None, 5)) > 5 and _CROWDED.search(line):
            yield from ((number, each) for each in _NEXT_STATEMENT.split(line))
        else:
            yield number, line


def _read_text(reading: Reading, data: bytes) -> tuple[geometry.Faces, list[str]]:
    rows, names = Rows("a vertex", 3, 3, limits.MAX_CORNERS), [""]
    sizes: list[int] = []
    parts: list[int] = []
    first = last_line = 0  # the open facet's first vertex, and the line of its last

    def close_facet() -> None:
        nonlocal first
        if rows.count - first < 3:
            raise ModelError(f"line {last_line}: a facet needs 3 vertices, not {rows.count - first}")
        sizes.append(rows.count - first)
        parts.append(len(names) - 1)
        first = rows.count

    for number, line in _statements(data):
        words = line.split(None, 1)
        keyword, rest = words[0].lower(), words[1] if len(words) > 1 else ""
        if keyword == "vertex":
            rows.add(rest, last_line := number)
            continue
        if keyword not in _FRAMING and not keyword.startswith(("solid", "endsolid")):
            raise ModelError(f"line {number}: {quoted(words[0])} is not an STL keyword")
        if rows.count > first:
            close_facet()
        if keyword.startswith("solid"):
            names.append(line[5:].strip())
            limits.check(len(names), limits.MAX_PARTS, "parts")
    if rows.count > first:
        raise ModelError(f"line {last_line}: the file is truncated: it ends inside a facet")
    positions = rows.finish()
    geometry.check_positions(positions, rows.place)
    return _faces(positions, np.array(sizes, np.int32), np.array(parts, np.int32)), names


def _read_binary(reading: Reading, data: bytes) -> tuple[geometry.Faces, list[str]]:
    if len(data) < _HEADER:
        raise ModelError("the file is truncated: its header is incomplete")
    count, (held, spare) = _declared(data), divmod(len(data) - _HEADER, _FACET.itemsize)
    if count > held and spare:
        raise ModelError(f"the file is truncated or is not STL: it has {held:,} of its {count:,} triangles")
    if count != held and not spare and (count == 0 or count > held):  # a writer that never went back to fill it in
        reading.mend(f"it declares {count:,} triangles and holds {held:,}")
        count = held
    elif count < held:
        reading.mend(f"{len(data) - _HEADER - count * _FACET.itemsize:,} bytes after its last triangle are left out")
    limits.check(3 * count, limits.MAX_CORNERS, "corners of triangles")
    facets = np.frombuffer(data, _FACET, count, _HEADER)
    positions = facets["corners"].reshape(-1, 3).astype(float)
    geometry.check_positions(positions, lambda row: f"triangle {row // 3 + 1}")
    faces = _faces(positions, np.full(count, 3, np.int32), 0)
    if (colors := _colors(data[:80], facets["color"].astype(np.int32))) is not None:
        faces.colors = Column(geometry.linear_colors(colors), faces.positions.rows // 3)
    return faces, [""]


def _colors(header: bytes, words: Integers) -> Floats | None:
    """Five bits each. Magics marks its header and puts red lowest; VisCAM sets the top bit and puts blue lowest."""
    top_bit, whole = words[:, None] >> 15 == 1, re.search(rb"COLOR=(...)", header, re.DOTALL)
    if whole is None and not top_bit.any():
        return None
    levels = (words[:, None] >> np.array([0, 5, 10]) & 31) / 31
    colors: Floats = (
        np.where(top_bit, levels[:, ::-1], 1)
        if whole is None
        else np.where(top_bit | (not words.any()), np.array(list(whole[1])) / 255, levels)
    )
    return colors
