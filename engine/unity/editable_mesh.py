"""A mesh that is built up piece by piece, as in Unity."""

from collections.abc import Iterable
from typing import Any, Generic, Self, TypeVar
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import ArrayLike

from engine.internal import arrays
from engine.internal.advice import refuse_name
from engine.internal.checks import instance_of
from engine.internal.spellcheck import Advised
from engine.math import Bounds, Vector2, Vector3, VectorLike
from engine.resources.color import Color, ColorLike, linear, read_color, to_srgb
from engine.resources.dynamic_mesh import DynamicMesh
from engine.resources.mesh import Mesh, drawable_rows

Row = TypeVar("Row")


class _PerVertex(Generic[Row]):
    """Reading gives a new list, so a change takes effect only when the list is assigned back."""

    def __init__(self, key: str, kind: type[Row], width: int) -> None:
        self._key, self._kind, self._width = key, kind, width

    def __get__(self, mesh: "EditableMesh", owner: object) -> list[Row]:
        if mesh is None:
            return self
        return [self._kind(*row) for row in mesh._rows(self._key).tolist()]

    def __set__(self, mesh: "EditableMesh", rows: Iterable[VectorLike]) -> None:
        listed: Any = rows if isinstance(rows, np.ndarray) else [tuple(row) for row in rows]
        mesh._set_rows(self._key, drawable_rows(listed, self._key, self._width))


class EditableMesh(Advised):
    """Unity's `Mesh`: assign `vertices`, then `triangles`. Every `MeshFilter` that has it draws the result.

    Normals that were never assigned are averaged from the faces.
    """

    __slots__ = ("name", "_arrays", "_indices", "_built", "_users", "__weakref__")

    vertices = _PerVertex("vertices", Vector3, 3)
    normals = _PerVertex("normals", Vector3, 3)
    uv = _PerVertex("uvs", Vector2, 2)

    def __init__(self) -> None:
        self.name = ""
        self._users: WeakValueDictionary[int, Any] = WeakValueDictionary()  # each has `_mesh_edited`
        self._built: Mesh | None = None
        self._indices: Any
        self.Clear()

    @classmethod
    def from_mesh(cls, mesh: Mesh) -> Self:
        """One that starts with another's geometry. Editing it leaves that one as it is."""
        if instance_of(Mesh)(mesh, "mesh").topology != "triangles":
            raise ValueError(f"only a mesh of triangles can be edited, not {mesh!r}")
        made = cls()
        keys = ("vertices", "normals", "uvs", "colors")
        made._arrays = {key: getattr(mesh, key) for key in keys if getattr(mesh, key) is not None}
        made.name, made._indices, made._built = mesh.name, mesh.indices, mesh
        return made

    def to_mesh(self) -> Mesh:
        """Its geometry as it stands, as the engine's own kind of mesh."""
        if self._built is None:
            rows = {key: value for key, value in self._arrays.items() if key != "vertices"}
            self._built = _Own(self._arrays["vertices"], self._indices, name=self.name, **rows)
        return self._built

    @property
    def triangles(self) -> list[int]:
        """Three indices for each, clockwise from the front."""
        indices: list[int] = self._indices.ravel().tolist()
        return indices

    @triangles.setter
    def triangles(self, indices: ArrayLike) -> None:
        self._indices = Mesh(self._arrays["vertices"], indices, normals=self._arrays["vertices"]).indices
        self._rebuild()

    @property
    def colors(self) -> list[Color]:
        return [Color(to_srgb(r), to_srgb(g), to_srgb(b), a) for r, g, b, a in self._rows("colors").tolist()]

    @colors.setter
    def colors(self, colors: Iterable[ColorLike]) -> None:
        self._set_rows("colors", arrays.rows([linear(read_color(each, "a colour")) for each in colors], "colors", 4))

    @property
    def vertexCount(self) -> int:
        return len(self._arrays["vertices"])

    @property
    def bounds(self) -> Bounds:
        return self.to_mesh().bounds

    def Clear(self) -> None:
        self._arrays: dict[str, Any] = {"vertices": np.zeros((0, 3))}
        self._indices = np.zeros((0, 3), np.uint32)
        self._rebuild()

    def RecalculateNormals(self) -> None:
        """Averages them from the faces around each vertex."""
        if self._arrays.pop("normals", None) is not None:
            self._update()

    def RecalculateBounds(self) -> None:
        """They are always current."""

    def MarkDynamic(self) -> None:
        """Every edited mesh is."""

    def Optimize(self) -> None:
        """The order of triangles makes no difference here."""

    def SetVertices(self, inVertices: Iterable[VectorLike]) -> None:
        self.vertices = inVertices

    def SetNormals(self, inNormals: Iterable[VectorLike]) -> None:
        self.normals = inNormals

    def SetColors(self, inColors: Iterable[ColorLike]) -> None:
        self.colors = inColors

    def SetTriangles(self, triangles: ArrayLike, submesh: int = 0) -> None:
        if submesh:
            refuse_name(self, "subMeshCount")
        self.triangles = triangles

    def SetUVs(self, channel: int, uvs: Iterable[VectorLike]) -> None:
        if channel:
            refuse_name(self, "uv2")
        self.uv = uvs

    def _copy(self) -> Self:
        twin = type(self)()
        twin.name, twin._arrays, twin._indices = self.name, dict(self._arrays), self._indices
        twin._built = None if isinstance(self._built, _Own) else self._built
        return twin

    def _rows(self, key: str) -> Any:
        return self.to_mesh().normals if key == "normals" else self._arrays.get(key, np.zeros((0, 0)))

    def _set_rows(self, key: str, rows: Any) -> None:
        if key == "vertices" and len(rows) != self.vertexCount:
            if self._indices.size and self._indices.max() >= len(rows):
                raise ValueError(f"the triangles use more than {len(rows)} vertices; call Clear() first")
            self._arrays = {key: rows}
            self._rebuild()
        elif key != "vertices" and not len(rows):
            self._arrays.pop(key, None)
            self._rebuild()
        elif len(rows) != self.vertexCount:
            raise ValueError(f"there are {self.vertexCount} vertices but {len(rows)} {key}; assign vertices first")
        else:
            self._arrays[key] = rows
            self._update()

    def _update(self) -> None:
        """The triangles are as they were, so what is drawn can change in place."""
        if isinstance(self._built, _Own) and all(getattr(self._built, key) is not None for key in self._arrays):
            self._built.update(**self._arrays)
        else:
            self._rebuild()

    def _rebuild(self) -> None:
        self._built = None
        for user in list(self._users.values()):
            user._mesh_edited()

    def __repr__(self) -> str:
        return f"<Mesh {self.name!r}: {self.vertexCount} vertices, {len(self._indices)} triangles>"


class _Own(DynamicMesh):
    """One that an EditableMesh has made, and so may change."""
