"""Geometry that changes from frame to frame."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Self
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import ArrayLike

from engine.internal import arrays
from engine.internal.checks import instance_of
from engine.internal.compiled import is_compiled
from engine.math import Bounds
from engine.math.types import Floats
from engine.resources import _surface
from engine.resources.mesh import Mesh, unit_rows

_CHANGEABLE = ("vertices", "normals", "uvs", "colors")


class MeshWatcher:
    """A base for what must know when a `DynamicMesh`'s vertices change."""

    def _mesh_moved(self, mesh: Mesh) -> None:
        raise NotImplementedError


class DynamicMesh(Mesh):
    """A mesh whose vertices, normals, uvs and colours can be replaced. Its indices and vertex count are fixed.

    Call `update` or `edit`, or assign to one of the four. Every renderer and `MeshCollider` that shares it follows.
    `version` rises with each change.
    """

    version: int
    _changed_at: dict[str, int]  # the version that last replaced each array, so that only those are uploaded
    _watchers: WeakValueDictionary[int, Any]

    def __init__(
        self,
        vertices: ArrayLike,
        indices: ArrayLike | None = None,
        *,
        normals: ArrayLike | None = None,
        uvs: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        topology: str = "triangles",
        name: str = "",
    ) -> None:
        super().__init__(vertices, indices, normals=normals, uvs=uvs, colors=colors, topology=topology, name=name)
        vars(self).update(version=0, _changed_at={}, _watchers=WeakValueDictionary())

    @classmethod
    def from_mesh(cls, mesh: Mesh) -> Self:
        """One that starts as a copy of another mesh."""
        if instance_of(Mesh)(mesh, "mesh").joints is not None or mesh.morph_targets:
            raise ValueError(f"{mesh!r} has joints or morph targets, which a DynamicMesh cannot have")
        parts: dict[str, Any] = {name: getattr(mesh, name) for name in (*_CHANGEABLE, "indices", "topology", "name")}
        return cls(**parts)

    def update(
        self,
        vertices: ArrayLike | None = None,
        *,
        normals: ArrayLike | None = None,
        uvs: ArrayLike | None = None,
        colors: ArrayLike | None = None,
    ) -> None:
        """Copies in the arrays given. New vertices without normals have them averaged from the faces."""
        if colors is not None and arrays.floats(colors, "colors").shape == self.vertices.shape:
            colors = np.column_stack([colors, np.ones(len(self.vertices))])
        given = zip(_CHANGEABLE, (vertices, normals, uvs, colors), (3, 3, 2, 4), strict=True)
        new = {name: self._replacement(value, name, width) for name, value, width in given if value is not None}
        if not new:
            raise TypeError("update needs vertices, normals, uvs or colors")
        fields, changed = vars(self), list(new)
        if normals is not None:
            new["normals"] = arrays.frozen(unit_rows(new["normals"]))
        if vertices is not None:
            for stale in ("bounds", "_sphere", *(["normals"] if self.topology == "triangles" else [])):
                fields.pop(stale, None)
            changed.append("normals")
        fields.update(new, version=self.version + 1)
        self._changed_at.update(dict.fromkeys(changed, self.version))
        if vertices is not None:
            watchers = list(self._watchers.values())
            self._watchers.clear()
            for watcher in watchers:
                watcher._mesh_moved(self)

    @contextmanager
    def edit(self) -> Iterator[Floats]:
        """`with mesh.edit() as vertices:` gives an array to write into, which takes effect when the block ends."""
        vertices = self.vertices.copy()
        yield vertices
        self.update(vertices)
        vertices.flags.writeable = False  # a later write would be lost

    def _replacement(self, value: ArrayLike, what: str, width: int) -> Any:
        array = arrays.shaped(value, what, width)
        if len(array) != len(self.vertices):
            raise ValueError(f"{self!r} keeps its vertex count, so it cannot take {len(array)} {what}")
        if not -1e38 <= array.min(initial=0) <= array.max(initial=0) <= 1e38:
            return self._per_vertex(array, what, width)  # which names the fault
        return arrays.frozen(array)

    @cached_property
    def normals(self) -> Floats:  # type: ignore[override]
        """Of unit length. They are worked out when first needed, so a mesh out of view costs little."""
        if is_compiled():
            normals = np.zeros(self.vertices.shape)
            _surface.smooth_normals(self.vertices, self.indices, normals)
        else:
            normals = unit_rows(self._face_normals(self.vertices))
        normals.flags.writeable = False
        return normals

    @cached_property
    def bounds(self) -> Bounds:
        """The box around its vertices, in its own space."""
        if len(self.vertices) == 0:
            return Bounds()
        return Bounds.from_points(_surface.corners(self.vertices) if is_compiled() else self.vertices)

    @cached_property
    def _sphere(self) -> tuple[float, ...]:
        return (*self.bounds.center, math.hypot(*self.bounds.extents))

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in _CHANGEABLE:
            raise AttributeError(f"a DynamicMesh's {name} cannot be set; its vertices, normals, uvs and colors can")
        if value is None:
            raise TypeError(f"{name} must be an array, not None")
        self.update(**{name: value})

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_watchers"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"_changed_at": {}, "_watchers": WeakValueDictionary()})

    def __repr__(self) -> str:
        return super().__repr__().replace("Mesh", "DynamicMesh", 1)


def watch(mesh: DynamicMesh, watcher: MeshWatcher) -> None:
    """Has its `_mesh_moved` called once, at the next change. It is held weakly."""
    mesh._watchers[id(watcher)] = watcher


def changed_since(mesh: DynamicMesh, array: str, version: int) -> bool:
    """Whether its "vertices", "normals", "uvs" or "colors" are newer than a version."""
    return mesh._changed_at.get(array, 0) > version
