"""Wavefront OBJ. Each object is a node, each group a node below it, and each material there a renderer."""

import collections
from collections.abc import Iterator

import numpy as np

from engine.formats.errors import ModelError
from engine.formats.meshes import _geometry as geometry
from engine.formats.meshes import _limits as limits
from engine.formats.meshes._geometry import Column
from engine.formats.meshes._mtl import Library
from engine.formats.meshes._obj_elements import COUNTS, LINE, PART, SMOOTHING, Elements
from engine.formats.meshes._polygons import Integers, ranks_in
from engine.formats.meshes._reading import Reading
from engine.formats.meshes._text import Rows, lines_of, quoted, uncommented
from engine.graphics import MeshRenderer
from engine.math.types import Floats
from engine.resources import Mesh
from engine.world import SceneNode

_CURVES = ("cstype", "deg", "bmat", "step", "curv", "curv2", "surf", "parm", "trim", "hole", "scrv", "sp", "end", "con")
_HINTS_TO_RENDERERS = ("vp", "mg", "bevel", "c_interp", "d_interp", "lod", "shadow_obj", "trace_obj", "ctech", "stech")
_LEAST_CORNERS = {"f": 3, "l": 2, "p": 1}


def read_obj(reading: Reading, root: SceneNode) -> None:
    file = _ObjFile(reading)
    file.parse()
    file.build(root)


class _ObjFile:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._positions = Rows("a vertex", 3, 6, limits.MAX_VERTICES)
        self._uvs = Rows("a texture coordinate", 1, 2, limits.MAX_VERTICES)
        self._normals = Rows("a normal", 3, 3, limits.MAX_VERTICES)
        self._elements = {keyword: Elements() for keyword in _LEAST_CORNERS}
        self._names = {"o": "", "g": "", "usemtl": ""}
        self._parts = {("", "", ""): 0}  # by object, group and material
        self._groups = {"off": geometry.FLAT, "0": geometry.FLAT, "": geometry.FLAT}
        self._part, self._smoothing = 0, geometry.BY_ANGLE
        self._libraries: dict[str, int] = {}

    def parse(self) -> None:
        positions, uvs, normals = self._positions, self._uvs, self._normals
        tables = {"v": positions, "vt": uvs, "vn": normals}
        for number, line in lines_of(self._reading.data(), continues=True):
            words = line.split(None, 1)
            keyword, rest = words[0].lower(), words[1] if len(words) > 1 else ""
            if keyword in tables:
                tables[keyword].add(rest, number)
            elif keyword in self._elements:
                context = (number, self._part, self._smoothing, positions.count, uvs.count, normals.count)
                self._elements[keyword].add(rest, context)
            else:
                self._note(keyword, rest, number)

    def _note(self, keyword: str, rest: str, line: int) -> None:
        if keyword in self._names:
            self._names |= {"g": "", "o": rest} if keyword == "o" else {keyword: rest}
            key = self._names["o"], self._names["g"], self._names["usemtl"]
            self._part = self._parts.setdefault(key, len(self._parts))
        elif keyword == "s":
            self._smoothing = self._groups.setdefault(uncommented(rest).lower(), len(self._groups))
        elif keyword == "mtllib":
            if rest:
                self._libraries.setdefault(rest, line)
            limits.check(len(self._libraries), limits.MAX_MTL_FILES, "MTL files")
        elif keyword in _CURVES:
            self._reading.mend("curves and curved surfaces are left out; export them as polygons", f"line {line}")
        elif keyword not in _HINTS_TO_RENDERERS and len(self._reading.faults) < 5:
            self._reading.mend(f"{quoted(keyword)} is not an OBJ statement, and is left out", f"line {line}")
        limits.check(len(self._parts) + len(self._groups), 4 * limits.MAX_PARTS, "names")

    def _resolved(self, keyword: str) -> tuple[Integers, Integers, Integers]:
        """As `Elements.finish`, with indices that count from 0, and -1 for none."""
        sizes, contexts, written = self._elements[keyword].finish()
        if (short := sizes < _LEAST_CORNERS[keyword]).any():
            fault = f"{keyword!r} with fewer than {_LEAST_CORNERS[keyword]} corners is left out"
            self._reading.mend(fault, f"line {contexts[short.argmax(), LINE]}")
            sizes, contexts, written = sizes[~short], contexts[~short], written[np.repeat(~short, sizes)]
        corners = np.where(written < 0, written + np.repeat(contexts[:, COUNTS], sizes, axis=0), written - 1)
        tables = {"vertex": self._positions, "texture coordinate": self._uvs, "normal": self._normals}
        for column, (what, table) in enumerate(tables.items()):
            wrong = (corners[:, column] < 0) | (corners[:, column] >= table.count)
            wrong &= (written[:, column] != 0) | (column == 0)
            if wrong.any():
                index, context = written[wrong.argmax(), column], np.repeat(np.arange(len(sizes)), sizes)[wrong][0]
                where = f"line {contexts[context, LINE]}"
                if column == 0 or table.count:
                    known = f"{contexts[context, COUNTS][column]:,} come before it" if index < 0 else None
                    known = known or f"the file has {table.count:,}, counted from 1"
                    raise ModelError(f"{where}: {what} index {index} is out of range: {known}")
                self._reading.mend(f"faces refer to {what}s, but the file has none", where)
                corners[:, column] = -1
        return sizes, contexts, corners

    def _meshes(self, names: list[str]) -> Iterator[tuple[int, Mesh]]:
        rows, uvs, normals = self._positions.finish(), self._uvs.finish(), self._normals.finish()
        positions, colors = rows[:, :3], _colors(rows[:, 3:])
        geometry.check_positions(positions, self._positions.place)
        uvs[np.isnan(uvs[:, 1]), 1] = 0  # v may be left out
        uvs = geometry.mended_uvs(uvs, self._reading, self._uvs.place)

        sizes, contexts, corners = self._resolved("f")
        faces = geometry.Faces(
            sizes,
            Column(positions, corners[:, 0]),
            Column(normals, corners[:, 2]),
            Column(uvs, corners[:, 1]),
            None if colors is None else Column(colors, corners[:, 0]),
            contexts[:, SMOOTHING],
            contexts[:, PART],
        )
        yield from geometry.surfaces(faces, names.__getitem__).items()
        elements = len(sizes)
        for keyword, topology in (("l", "lines"), ("p", "points")):
            sizes, contexts, corners = self._resolved(keyword)
            ends, parts = corners[:, :1], np.repeat(contexts[:, PART], sizes)
            if topology == "lines":
                later = np.flatnonzero(ranks_in(sizes) > 0)
                ends, parts = np.column_stack([ends[later - 1], ends[later]]), parts[later]
            for part, members in geometry.members_of(parts):
                yield part, geometry.loose(positions, colors, ends[members], topology, names[part])
            elements += len(sizes)
        if len(positions) and not elements:  # a point cloud
            yield self._part, geometry.loose(positions, colors, np.arange(len(positions)), "points", names[self._part])

    def build(self, root: SceneNode) -> None:
        parts, name = list(self._parts), self._reading.name
        meshes = sorted(self._meshes([name(g or o) or root.name for o, g, _ in parts]), key=lambda each: each[0])
        library = Library(self._reading)
        library.load(self._libraries)
        if any(parts[part][2] for part, _ in meshes):
            library.load_namesake()

        groups = collections.Counter(o for o, _ in {parts[part][:2] for part, _ in meshes})
        nodes: dict[tuple[str, str], SceneNode] = {}

        def node_for(o: str, g: str) -> SceneNode:
            if (o, g) not in nodes:
                nodes[o, g] = SceneNode(name(g or o) or root.name, parent=node_for(o, "") if o and g else root)
            return nodes[o, g]

        for part, mesh in meshes:
            o, g, material_name = parts[part]
            material = library.material(material_name, mesh)
            node_for(o, "" if o and groups[o] == 1 else g).add_component(MeshRenderer(mesh, material))


def _colors(rows: Floats) -> Floats | None:
    """Scanners write a colour after a position. A lone fourth number is a weight, which only curves use."""
    given = np.count_nonzero(np.isnan(rows), axis=1) == 0
    if not given.any():
        return None
    top = 255 if rows[given].max() > 2 else 1
    return geometry.linear_colors(np.where(given[:, None], rows / top, 1))
