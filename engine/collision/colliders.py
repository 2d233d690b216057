"""The components that rays, overlaps and characters meet."""

from collections.abc import Iterator
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

import numpy as np

from engine.collision.geometry import shapes
from engine.collision.geometry.triangles import TriangleTree
from engine.collision.system import Collisions
from engine.graphics import MeshRenderer
from engine.internal import checks
from engine.internal.checks import Checked, flag, instance_of, one_of, optional
from engine.internal.spelling import Spellchecked
from engine.math import Matrix4x4, Quaternion, Vector3, VectorLike, read
from engine.math.checks import vector
from engine.math.types import Floats
from engine.resources import Mesh
from engine.scene import Component, SceneCore

_TURN_Y_TO = {"x": Quaternion.euler(0, 0, 90), "y": Quaternion.identity, "z": Quaternion.euler(90, 0, 0)}
_triangle_trees: WeakKeyDictionary[Mesh, TriangleTree] = WeakKeyDictionary()


def _size(value: VectorLike | float, what: str) -> Vector3:
    return Vector3([checks.not_negative(length, what) for length in read.scale(value, what)])


def _has_triangles(mesh: Mesh) -> bool:
    return mesh.topology == "triangles" and mesh.indices.size > 0


def _surface(mesh: Mesh, what: str) -> Mesh:
    if not _has_triangles(instance_of(Mesh)(mesh, what)):
        raise ValueError(f"a MeshCollider needs triangles, and {mesh!r} has none")
    return mesh


class Collider(Spellchecked, Component):
    """A shape in its node's space, which scales, shears and mirrors with it exactly as a mesh would.

    A trigger stops no character, and reports overlaps to the scripts on both nodes.
    """

    center = Checked(vector)
    is_trigger = Checked(flag)
    _INSTEAD: ClassVar[dict[str, str]] = {
        "trigger": "set is_trigger",
        "sharedmesh": "set mesh",
        "direction": 'a CapsuleCollider has axis: "x", "y" or "z"',
        "skinwidth": "a CharacterController has skin",
        "layer": "set the node's layer",
        "size": "a BoxCollider has size; a round one has radius",
        "radius": "a round collider has radius; a BoxCollider has size",
    }
    _upright = False
    _body: Any = None
    _order = -1
    _PER_INSTANCE = (*Component._PER_INSTANCE, "_body", "_order")

    def _shape(self) -> Any:
        raise TypeError("use a BoxCollider, SphereCollider, CapsuleCollider or MeshCollider")

    def _turn(self) -> Quaternion:
        return Quaternion.identity

    def _enter_world(self, scene: SceneCore) -> None:
        center: Any = tuple(self.center)
        turn: Any = tuple(self._turn())
        self._body = Collisions.of(scene).world.add(self, self.node, self._shape(), center, turn, self._upright)

    def _join(self, scene: SceneCore) -> None:
        self._order = next(Collisions.of(scene).orders)
        self._enter_world(scene)

    def _leave(self, scene: SceneCore) -> None:
        self._leave_world(scene)
        Collisions.of(scene).withdraw(self._node)

    def _leave_world(self, scene: SceneCore) -> None:
        if self._body is not None:
            Collisions.of(scene).world.remove(self._body)
            self._body = None

    def _edited(self) -> None:
        if self._live_in is not None:
            self._leave_world(self._live_in)
            self._enter_world(self._live_in)


class BoxCollider(Collider):
    """By default it fits the cube."""

    size = Checked(_size)

    def __init__(
        self, size: VectorLike | float = (1, 1, 1), center: VectorLike = (0, 0, 0), *, is_trigger: bool = False
    ) -> None:
        self.size, self.center, self.is_trigger = size, center, is_trigger

    def _shape(self) -> Any:
        x, y, z = self.size / 2
        return shapes.rounded((x, y, z), 0.0)


class SphereCollider(Collider):
    """By default it fits the sphere."""

    radius = Checked(checks.positive)

    def __init__(self, radius: float = 0.5, center: VectorLike = (0, 0, 0), *, is_trigger: bool = False) -> None:
        self.radius, self.center, self.is_trigger = radius, center, is_trigger

    def _shape(self) -> Any:
        return shapes.rounded((0.0, 0.0, 0.0), self.radius)


class CapsuleCollider(Collider):
    """By default it fits the capsule. `height` includes the caps, and `axis` is "x", "y" or "z"."""

    radius = Checked(checks.positive)
    height = Checked(checks.not_negative)
    axis = Checked(one_of(*_TURN_Y_TO))

    def __init__(
        self,
        radius: float = 0.5,
        height: float = 2,
        center: VectorLike = (0, 0, 0),
        *,
        axis: str = "y",
        is_trigger: bool = False,
    ) -> None:
        self.radius, self.height, self.center = radius, height, center
        self.axis, self.is_trigger = axis, is_trigger

    def _shape(self) -> Any:
        return shapes.rounded((0.0, max(self.height / 2 - self.radius, 0.0), 0.0), self.radius)

    def _turn(self) -> Quaternion:
        return _TURN_Y_TO[self.axis]


def _parts(node: Any) -> Iterator[tuple[Floats, Mesh]]:
    """The triangles that a node draws or, if there are none, that those below it draw; in its own space."""
    own = [each.mesh for each in node.get_components(MeshRenderer) if _has_triangles(each.mesh)]
    yield from ((mesh.vertices, mesh) for mesh in own)
    pending = [] if own else [(child, Matrix4x4.identity) for child in node.children]
    while pending:
        below, m = pending.pop()
        if below._active_self:
            m = m * Matrix4x4.trs(below.local_position, below.local_rotation, below.local_scale)
            pending += [(child, m) for child in below.children]
            for each in getattr(below, "components", ()):
                if isinstance(each, MeshRenderer) and _has_triangles(each.mesh):
                    if each._bones:  # its bones place it, not its node
                        yield node.inverse_transform_points(each.world_vertices()), each.mesh
                    else:
                        yield each.mesh.vertices @ np.asarray(m)[:3, :3].T + np.asarray(m)[:3, 3], each.mesh


def _drawn_surface(node: Any) -> Mesh:
    parts = list(_parts(node))
    if not parts:
        raise ValueError(f"the node {node.name!r} draws nothing solid, so its MeshCollider must be given a mesh")
    if len(parts) == 1 and parts[0][0] is parts[0][1].vertices:
        return parts[0][1]
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in parts)])
    indices = [mesh.indices + start for (_, mesh), start in zip(parts, starts, strict=False)]
    return Mesh(np.concatenate([vertices for vertices, _ in parts]), np.concatenate(indices), name=node.name)


class MeshCollider(Collider):
    """The hollow surface of a mesh, unmorphed.

    By default that is all that its node draws or, on a node that draws nothing, all that is drawn below it,
    as it stands when the collider is added.
    """

    mesh = Checked(optional(_surface))

    def __init__(self, mesh: Mesh | None = None, *, is_trigger: bool = False) -> None:
        self.mesh, self.center, self.is_trigger = mesh, Vector3.zero, is_trigger

    def _check_node(self, node: Any) -> None:
        if self.mesh is None:
            self.mesh = _drawn_surface(node)

    def _shape(self) -> Any:
        mesh = self.mesh or _drawn_surface(self.node)
        if mesh not in _triangle_trees:
            _triangle_trees[mesh] = TriangleTree(mesh.vertices, mesh.indices)
        return shapes.soup(_triangle_trees[mesh])
