"""PLY: a mesh or a cloud of points, with colours or textures."""

from typing import Any

import numpy as np

from engine.formats.errors import ModelError
from engine.formats.meshes import _geometry as geometry
from engine.formats.meshes._geometry import Column
from engine.formats.meshes._images import Images
from engine.formats.meshes._ply_tables import PlyFile, Property, Table
from engine.formats.meshes._polygons import Integers, ranks_in
from engine.formats.meshes._reading import Reading
from engine.graphics import MeshRenderer
from engine.math.types import Floats
from engine.resources import Material, Mesh
from engine.world import SceneNode

_UVS = ("s t", "u v", "texture_u texture_v", "texture_s texture_t")
_COLORS = ("red green blue", "r g b", "diffuse_red diffuse_green diffuse_blue")
_FLAT_HARMONIC = 0.5 / np.sqrt(np.pi)  # scales a Gaussian splat's base colour


def _columns(table: Table, *spellings: str) -> Floats | None:
    for names in map(str.split, spellings):
        found = [table.properties.get(name) for name in names]
        if all(each is not None and each.length_code is None for each in found):
            return np.column_stack([table.properties[name].values for name in names]).astype(float)
    return None


def _list(table: Table, *names: str) -> Property | None:
    return next((each for name, each in table.properties.items() if name in names and each.length_code), None)


def _colors(table: Table) -> Floats | None:
    spelling = next((each for each in _COLORS if _columns(table, each) is not None), None)
    if spelling is None or (rgb := _columns(table, spelling)) is None:
        splats = _columns(table, "f_dc_0 f_dc_1 f_dc_2")
        return None if splats is None else geometry.linear_colors(0.5 + _FLAT_HARMONIC * splats)
    alpha = _columns(table, "alpha", "a", "diffuse_alpha")
    levels = rgb if alpha is None or not alpha.any() else np.hstack([rgb, alpha])  # all 0 is an alpha never filled in
    top, is_whole = np.nan_to_num(levels).max(initial=0), table.properties[spelling.split()[0]].code not in "efd"
    return geometry.linear_colors(levels / (65535 if top > 255 else 255 if is_whole or top > 2 else 1))


def _indices(values: Any, sizes: Integers | int, table: Table, count: int, least: int = 0) -> Integers:
    if (wrong := ~((values >= least) & (values < count) & (values == np.floor(values)))).any():
        where = table.place(int(np.repeat(np.arange(table.count), sizes)[wrong.argmax()]))
        known = f"the file has {count:,}, counted from 0"
        raise ModelError(f"{where}: vertex index {values[wrong.argmax()]:.12g} is out of range: {known}")
    return np.asarray(values, np.int32)


def _strip_triangles(table: Table, count: int) -> Integers:
    """Strips end with their row, or at an index of -1. Every other triangle of one runs backward."""
    strips = _list(table, "vertex_indices", "vertex_index")
    if strips is None:
        return np.zeros((0, 3), np.int32)
    indices = _indices(strips.values, strips.sizes, table, count, -1)
    places = np.arange(len(indices))
    first = np.maximum(np.maximum.accumulate(np.where(indices < 0, places + 1, 0)), places - ranks_in(strips.sizes))
    last = np.flatnonzero(places - first >= 2)
    odd = (last - first[last]) % 2
    triangles: Integers = indices[np.column_stack([last - 2 + odd, last - 1 - odd, last])]
    return triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]  # type: ignore[no-any-return]


class _Model:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._file = reading, PlyFile(reading)
        self._vertices = self._table("vertex")
        positions = _columns(self._vertices, "x y z")
        if positions is None:
            raise ModelError("its header declares no vertex element with the properties x, y and z")
        self._positions, self._colors = positions, _colors(self._vertices)

    def _table(self, name: str) -> Table:
        return self._file.tables.get(name) or Table(name, 0)

    def _faces(self) -> geometry.Faces:
        table, count = self._table("face"), len(self._positions)
        listed = _list(table, "vertex_indices", "vertex_index")
        if listed is None and table.count:
            raise ModelError("its faces have no list named vertex_indices")
        if listed is None or not table.count:
            corners = _strip_triangles(self._table("tristrips"), count).ravel()
            return self._with_vertex_data(np.full(len(corners) // 3, 3), corners)
        whole = listed.sizes >= 3
        if not whole.all():
            self._reading.mend("faces with fewer than 3 corners are left out", table.place(int(whole.argmin())))
        corners, sizes = _indices(listed.values, listed.sizes, table, count), listed.sizes[whole]
        faces = self._with_vertex_data(sizes, corners[np.repeat(whole, listed.sizes)])
        if faces.colors is None and (colors := _colors(table)) is not None:
            faces.colors = Column(colors, np.repeat(np.flatnonzero(whole), sizes))
        if (uvs := _list(table, "texcoord")) is not None and len(uvs.values):
            faces.uvs = self._corner_uvs(table, uvs, listed.sizes, whole)
        if (numbers := _columns(table, "texnumber")) is not None:
            faces.parts = np.nan_to_num(numbers[whole, 0]).clip(-1, len(self._file.textures)).astype(np.int32)
        return faces

    def _with_vertex_data(self, sizes: Integers, corners: Integers) -> geometry.Faces:
        uvs = _columns(self._vertices, *_UVS)
        uvs = None if uvs is None else geometry.mended_uvs(uvs, self._reading, self._vertices.place)
        others = (_columns(self._vertices, "nx ny nz", "normal_x normal_y normal_z"), uvs, self._colors)
        normals, mapped, colors = (None if values is None else Column(values, corners) for values in others)
        return geometry.Faces(sizes, Column(self._positions, corners), normals, mapped, colors)

    def _corner_uvs(self, table: Table, uvs: Property, sizes: Integers, whole: Any) -> Column:
        if (wrong := (uvs.sizes != 2 * sizes) & (uvs.sizes > 0)).any():
            raise ModelError(f"{table.place(int(wrong.argmax()))}: texcoord needs two numbers for each corner")
        mapped = np.repeat(uvs.sizes > 0, sizes)
        face_of = np.repeat(np.arange(table.count), sizes)[mapped]
        pairs = uvs.values.astype(float).reshape(-1, 2)
        pairs = geometry.mended_uvs(pairs, self._reading, lambda row: table.place(face_of[row]))
        distinct, which = np.unique(pairs.view(complex), return_inverse=True)  # so that corners can share a vertex
        rows = np.full(len(mapped), -1, np.int32)
        rows[mapped] = which.ravel()
        return Column(distinct.view(float).reshape(-1, 2), rows[np.repeat(whole, sizes)])

    def _material(self, part: int, mesh: Mesh, images: Images) -> Material:
        texture = None
        if mesh.uvs is not None and 0 <= part < len(self._file.textures):
            name, line = self._file.textures[part]
            texture = images.texture(name.replace("<this>", self._reading.file.stem), f"line {line}")
        blends = mesh.colors is not None and mesh.colors[:, 3].min() < 0.99
        mode = "blend" if blends else "auto"
        return geometry.plain_material(color=geometry.base_color(mesh), texture=texture, alpha_mode=mode)

    def renderers(self, name: str) -> list[MeshRenderer]:
        faces, edges, positions = self._faces(), self._table("edge"), self._positions
        ends = _columns(edges, "vertex1 vertex2")
        meshes: list[tuple[int, Mesh]] = []
        if len(faces.sizes) or (ends is not None and len(ends)):
            geometry.check_positions(positions, self._vertices.place)
            meshes += geometry.surfaces(faces, lambda _: name).items()
        if ends is not None and len(ends):
            rows = _indices(ends.ravel(), 2, edges, len(positions))
            meshes.append((0, geometry.loose(positions, self._colors, rows, "lines", name)))
        if not meshes and (seen := geometry.usable(positions)).any():
            if not seen.all():  # a depth camera's way to say that it saw nothing
                self._reading.mend("points that are NaN are left out", self._vertices.place(int(seen.argmin())))
            meshes.append((0, geometry.loose(positions, self._colors, np.flatnonzero(seen), "points", name)))
        images = Images(self._reading)
        return [MeshRenderer(mesh, self._material(part, mesh, images)) for part, mesh in meshes]


def read_ply(reading: Reading, root: SceneNode) -> None:
    node = SceneNode(root.name, parent=root)
    for renderer in _Model(reading).renderers(root.name):
        node.add_component(renderer)
