"""Geometry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.internal import arrays
from engine.internal.checks import finite, instance_of, one_of, text
from engine.math import Bounds
from engine.math.types import Floats

_CORNERS = {"triangles": 3, "lines": 2, "points": 1}


def unit_rows(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    units: Floats = np.divide(vectors, lengths, out=np.zeros_like(vectors), where=lengths > 0)
    return units


def _whole_numbers(value: ArrayLike, what: str, limit: int) -> NDArray[np.int64]:
    numbers = arrays.floats(value, what)
    wrong = (numbers < 0) | (numbers >= limit) | (numbers != np.floor(numbers))
    if wrong.any():
        raise ValueError(f"{what} must be whole numbers from 0 to {limit - 1}, not {numbers[wrong][0]:g}")
    return numbers.astype(np.int64)


def drawable_rows(value: ArrayLike, what: str, width: int) -> Floats:
    array = arrays.rows(value, what, width)
    if array.size and np.abs(array).max() > 1e38:
        raise ValueError(f"{what} are too large for the 32-bit floats that drawing uses")
    return arrays.frozen(array)  # type: ignore[no-any-return]


@dataclass(frozen=True, eq=False)
class MorphTarget:
    """Offsets, one row for each vertex, that a weight adds to a mesh's vertices and normals."""

    vertices: ArrayLike
    normals: ArrayLike | None = None
    name: str = ""


class Mesh:
    """Immutable geometry from arrays. Front faces run clockwise, as in Unity.

    `indices` lists the corners of each triangle, line or point; with none, the vertices are taken in order.
    Missing normals are averaged from the faces. `colors` are linear RGB or RGBA. `joints` and `weights`,
    (N, 4) or (N, 8), bind each vertex to a `SkinnedMeshRenderer`'s bones. `extras` is your own data, which glTF keeps.

    A normal map needs no `tangents`, but follows them if given: (N, 4), the way that u grows, and then the sign
    that turns `cross(normal, tangent)` toward growing v.
    """

    vertices: Floats
    indices: NDArray[np.uint32]
    normals: Floats
    uvs: Floats | None
    colors: Floats | None
    joints: NDArray[np.uint16] | None
    weights: Floats | None
    morph_targets: tuple[MorphTarget, ...]
    topology: str
    name: str
    tangents: Floats | None = None
    extras: Any = None
    _part_extras: Any = None  # a glTF primitive's, kept for saving
    _derives_normals = False

    def __init__(
        self,
        vertices: ArrayLike,
        indices: ArrayLike | None = None,
        *,
        normals: ArrayLike | None = None,
        uvs: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        joints: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        morph_targets: Sequence[MorphTarget] = (),
        topology: str = "triangles",
        name: str = "",
        extras: Any = None,
        tangents: ArrayLike | None = None,
    ) -> None:
        fields = vars(self)
        if extras is not None:
            fields["extras"] = extras
        fields["name"] = text(name, "name")
        fields["topology"] = one_of(*_CORNERS)(topology, "topology")
        fields["vertices"] = drawable_rows(vertices, "vertices", 3)
        count, corners = len(self.vertices), _CORNERS[topology]
        order = np.arange(count) if indices is None else _whole_numbers(indices, "indices", count)
        if order.size % corners or (order.ndim > 1 and order.shape[1:] != (corners,)):
            raise ValueError(f"{topology} take {corners} indices each, which shape {order.shape} does not fit")
        fields["indices"] = arrays.frozen(order.reshape(-1, corners), np.uint32)

        given = self._per_vertex(normals, "normals", 3)
        fields["normals"] = arrays.frozen(unit_rows(self._face_normals(self.vertices) if given is None else given))
        fields["_derives_normals"] = given is None
        if tangents is not None:
            fields["tangents"] = self._per_vertex(tangents, "tangents", 4)
        fields["uvs"] = self._per_vertex(uvs, "uvs", 2)
        if colors is not None and np.shape(colors) == (count, 3):
            colors = np.column_stack([colors, np.ones(count)])
        fields["colors"] = self._per_vertex(colors, "colors", 4)
        fields["joints"], fields["weights"] = self._skin(joints, weights)
        fields["morph_targets"] = tuple(
            MorphTarget(
                self._per_vertex(instance_of(MorphTarget)(target, "a morph target").vertices, "morph vertices", 3),
                self._per_vertex(target.normals, "morph normals", 3),
                text(target.name, "a morph target's name"),
            )
            for target in morph_targets
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Mesh is immutable; assign a new one to the renderer's `mesh`, or use a DynamicMesh")

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for value in (*state.values(), *(part for target in self.morph_targets for part in vars(target).values())):
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def _per_vertex(self, value: ArrayLike | None, what: str, width: int) -> Any:
        if value is None:
            return None
        array = drawable_rows(value, what, width)
        if len(array) != len(self.vertices):
            raise ValueError(f"there are {len(self.vertices)} vertices but {len(array)} {what}")
        return array

    def _skin(self, joints: ArrayLike | None, weights: ArrayLike | None) -> tuple[Any, Any]:
        if joints is None and weights is None:
            return None, None
        if joints is None or weights is None:
            raise ValueError("joints and weights must be given together")
        width = 8 if np.shape(weights)[1:] == (8,) else 4
        shares = self._per_vertex(weights, "weights", width)
        if (shares < 0).any():
            raise ValueError("weights must not be negative")
        bones = _whole_numbers(self._per_vertex(joints, "joints", width), "joints", 1 << 16)
        totals = shares.sum(axis=1, keepdims=True)
        # A vertex with no weight at all follows its first joint.
        shares = np.where(totals > 0, shares / np.where(totals > 0, totals, 1), np.identity(width)[0])
        return arrays.frozen(np.where(shares > 0, bones, 0), np.uint16), arrays.frozen(shares)

    def _face_normals(self, vertices: Floats) -> Floats:
        total = np.zeros_like(vertices)
        if self.topology == "triangles":
            a, b, c = vertices[self.indices.T]
            np.add.at(total, self.indices, np.cross(b - a, c - a)[:, None])
        return total

    @property
    def morph_names(self) -> tuple[str, ...]:
        """Its morph targets' names, in the order of a renderer's `morph_weights`."""
        return tuple(target.name for target in self.morph_targets)

    def weights_for(self, named: Mapping[str, float], others: Sequence[float] | None = None) -> tuple[float, ...]:
        """A renderer's `morph_weights` from targets' names. Those not named are as in `others`, or else 0."""
        if not isinstance(named, Mapping):
            raise TypeError(f"the weights must be a dict such as {{'Smile': 1}}, not {type(named).__name__}")
        names = self.morph_names
        rest = [0.0] * len(names) if others is None else arrays.rows(others, "others").tolist()
        if len(rest) != len(names):
            raise ValueError(f"the mesh has {len(names)} morph targets, not {len(rest)}")
        for name in named:
            if not name or name not in names:
                known = f"it has {[each for each in names if each]}" if any(names) else "none of its targets has a name"
                raise ValueError(f"{self!r} has no morph target named {name!r}; {known}")
        return tuple(
            finite(named[name], f"the weight of {name!r}") if name in named else weight
            for name, weight in zip(names, rest, strict=True)
        )

    @cached_property
    def bounds(self) -> Bounds:
        """The box around its vertices, in its own space."""
        return Bounds.from_points(self.vertices) if len(self.vertices) else Bounds()

    @cached_property
    def _sphere(self) -> tuple[float, ...]:
        """(x, y, z, radius) of a sphere around it."""
        reach = np.linalg.norm(self.vertices - np.asarray(self.bounds.center), axis=1)
        return (*self.bounds.center, float(reach.max(initial=0)))

    @cached_property
    def _joint_spheres(self) -> Floats:
        assert self.joints is not None and self.weights is not None
        vertices, lanes = np.nonzero(self.weights)
        used, which = np.unique(self.joints[vertices, lanes], return_inverse=True)
        points, radii = self.vertices[vertices], np.zeros(len(used))
        low, high = np.full((len(used), 3), np.inf), np.full((len(used), 3), -np.inf)
        np.minimum.at(low, which, points)
        np.maximum.at(high, which, points)
        centres = (low + high) / 2
        np.maximum.at(radii, which, np.linalg.norm(points - centres[which], axis=1))
        return np.column_stack([used, centres, radii, np.bincount(which, self.weights[vertices, lanes])])

    @cached_property
    def _morph_reaches(self) -> Floats:
        offsets = [np.asarray(target.vertices) for target in self.morph_targets]
        return np.array([np.linalg.norm(rows, axis=1).max(initial=0) for rows in offsets])

    def __repr__(self) -> str:
        return f"<Mesh {self.name!r}: {len(self.vertices)} vertices, {len(self.indices)} {self.topology}>"


# For the engine's own packages. Each of the first three is worked out once.


def bounding_sphere(mesh: Mesh) -> tuple[float, ...]:
    """(x, y, z, radius)."""
    return mesh._sphere


def joint_spheres(mesh: Mesh) -> Floats:
    """(joint, x, y, z, radius) around the vertices that each joint moves, then its share of all the weight."""
    return mesh._joint_spheres


def morph_reaches(mesh: Mesh) -> Floats:
    """How far each morph target moves a vertex, at most."""
    return mesh._morph_reaches


def derived_normals(mesh: Mesh, vertices: Floats) -> Floats | None:
    """Its faces' normals with the vertices moved, not of unit length; None if it was given normals of its own."""
    return mesh._face_normals(vertices) if mesh._derives_normals else None


def primitive_extras(mesh: Mesh) -> Any:
    """The `extras` of the glTF primitive that it was loaded from."""
    return mesh._part_extras
