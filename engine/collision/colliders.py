"""The components that rays, overlaps and characters meet."""

from collections.abc import Iterator
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

import numpy as np

from engine.collision._casts import corners_of
from engine.collision._world import World
from engine.collision.geometry import shapes
from engine.collision.geometry.triangles import TriangleTree
from engine.collision.material import PhysicsMaterial
from engine.collision.system import Collisions
from engine.graphics import MeshRenderer
from engine.internal import checks, rapier
from engine.internal.checks import Checked, flag, instance_of, one_of, optional
from engine.internal.spelling import Spellchecked
from engine.internal.usage import warn
from engine.math import Bounds, Matrix4x4, Quaternion, Vector3, VectorLike, read
from engine.math.checks import vector
from engine.math.types import Floats
from engine.resources import DynamicMesh, Mesh
from engine.scene import Component, SceneCore

_TURN_Y_TO = {"x": Quaternion.euler(0, 0, 90), "y": Quaternion.identity, "z": Quaternion.euler(90, 0, 0)}
_triangle_trees: WeakKeyDictionary[Mesh, tuple[Floats, TriangleTree]] = WeakKeyDictionary()  # and its vertices
_hulls: WeakKeyDictionary[Mesh, tuple[int, Mesh]] = WeakKeyDictionary()


def _size(value: VectorLike | float, what: str) -> Vector3:
    return Vector3([checks.not_negative(length, what) for length in read.scale(value, what)])


def _has_triangles(mesh: Mesh) -> bool:
    return mesh.topology == "triangles" and mesh.indices.size > 0


def _surface(mesh: Mesh, what: str) -> Mesh:
    if not _has_triangles(instance_of(Mesh)(mesh, what)):
        raise ValueError(f"a MeshCollider needs triangles, and {mesh!r} has none")
    return mesh


def _physics_material(value: PhysicsMaterial | None, what: str) -> PhysicsMaterial:
    if value is not None and not isinstance(value, PhysicsMaterial):
        warn(f"a collider's {what} must be a PhysicsMaterial, so this {type(value).__name__} has no effect")
    return PhysicsMaterial() if value is None else value


def body_above(node: Any) -> Any:
    """The nearest enabled Rigidbody at or above a node, in a scene or not."""
    while node is not None:
        for each in getattr(node, "_components", ()):
            if hasattr(each, "_check_collider") and each.enabled:
                return each
        node = node.parent
    return None


class Collider(Spellchecked, Component):
    """A shape in its node's space, which scales, shears and mirrors with it exactly as a mesh would.

    A trigger stops no character, and reports overlaps to the scripts on both nodes.
    """

    center = Checked(vector)
    is_trigger = Checked(flag)
    material = Checked(_physics_material)
    _INSTEAD: ClassVar[dict[str, str]] = {
        "trigger": "set is_trigger",
        "detectcollisions": "set enabled",
        **dict.fromkeys(("sharedmaterial", "friction", "bounciness"), "set its material to a PhysicsMaterial"),
        "sharedmesh": "set mesh",
        "direction": 'a CapsuleCollider has axis: "x", "y" or "z"',
        "skinwidth": "a CharacterController has skin",
        "layer": "set the node's layer",
        "size": "a BoxCollider has size; a round one has radius",
        "radius": "a round collider has radius; a BoxCollider has size",
    }
    _upright = False
    _material = PhysicsMaterial()
    _body: Any = None
    _order = -1
    _PER_INSTANCE = (*Component._PER_INSTANCE, "_body", "_order")

    @property
    def bounds(self) -> Bounds:
        """An upright box around it, in the world."""
        world = World() if self._body is None else Collisions.of(self.scene).world
        body = self._body or self._add_to(world)
        low, high = map(Vector3, corners_of(world, body))
        if body is not self._body:
            world.remove(body)
        return Bounds((low + high) / 2, high - low)

    @property
    def attached_rigidbody(self) -> Any:
        """The `Rigidbody` that it is part of, on its node or the nearest above, or None."""
        return body_above(self.node)

    def _shape(self) -> Any:
        raise TypeError("use a BoxCollider, SphereCollider, CapsuleCollider or MeshCollider")

    def _first_shape(self) -> Any:
        """What it enters the world with. None puts `_shape` off until a query needs it."""
        return self._shape()

    def _turn(self) -> Quaternion:
        return Quaternion.identity

    def _add_to(self, world: World) -> Any:
        center: Any = tuple(self.center)
        turn: Any = tuple(self._turn())
        return world.add(self, self.node, self._first_shape(), center, turn, self._upright)

    def _enter_world(self, scene: SceneCore) -> None:
        collisions = Collisions.of(scene)
        self._body = self._add_to(collisions.world)
        if collisions.edits is not None:
            collisions.edits[id(self)] = self

    def _join(self, scene: SceneCore) -> None:
        self._order = next(Collisions.of(scene).orders)
        self._enter_world(scene)

    def _leave(self, scene: SceneCore) -> None:
        self._leave_world(scene)
        Collisions.of(scene).withdraw(self._node)

    def _leave_world(self, scene: SceneCore) -> None:
        if self._body is not None:
            collisions = Collisions.of(scene)
            collisions.world.remove(self._body)
            if collisions.edits is not None:
                collisions.edits[id(self)] = self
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
    if any(isinstance(mesh, DynamicMesh) for _, mesh in parts):
        warn(f"the MeshCollider on {node.name!r} is a copy that cannot follow a DynamicMesh; use MeshCollider(mesh)")
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in parts)])
    indices = [mesh.indices + start for (_, mesh), start in zip(parts, starts, strict=False)]
    return Mesh(np.concatenate([vertices for vertices, _ in parts]), np.concatenate(indices), name=node.name)


class MeshCollider(Collider):
    """The hollow surface of a mesh, unmorphed.

    By default that is all that its node draws or, on a node that draws nothing, all that is drawn below it,
    as it stands when the collider is added. It follows a `DynamicMesh` that it is given, or that is all its node draws.
    With `convex` it is the surface wrapped tightly around that, which a moving `Rigidbody` needs.
    """

    mesh = Checked(optional(_surface))

    _convex = False

    def __init__(self, mesh: Mesh | None = None, *, is_trigger: bool = False, convex: bool = False) -> None:
        self.mesh, self.center, self.is_trigger, self.convex = mesh, Vector3.zero, is_trigger, convex

    @property
    def convex(self) -> bool:
        return self._convex

    @convex.setter
    def convex(self, value: bool) -> None:
        if flag(value, "convex"):
            rapier.load()
        elif self._node is not None:
            self._check_body(self._node, False)
        self._convex = bool(value)
        self._edited()

    def _check_body(self, node: Any, convex: bool) -> None:
        body = None if convex or self.is_trigger else body_above(node)
        if body is not None and not body.is_kinematic:
            body._check_collider(node)

    def _solid_mesh(self) -> Mesh:
        mesh = self.mesh or _drawn_surface(self.node)
        if not self._convex:
            return mesh
        version = getattr(mesh, "version", 0)
        if mesh not in _hulls or _hulls[mesh][0] != version:
            points, indices = rapier.hull(mesh.vertices).as_convex_polyhedron().to_trimesh()
            _hulls[mesh] = version, Mesh(points, indices, name=mesh.name)
        return _hulls[mesh][1]

    def _check_node(self, node: Any) -> None:
        self._check_body(node, self._convex)
        if self.mesh is None:
            self.mesh = _drawn_surface(node)

    def _shape(self) -> Any:
        mesh = self._solid_mesh()
        if mesh not in _triangle_trees or _triangle_trees[mesh][0] is not mesh.vertices:
            _triangle_trees[mesh] = mesh.vertices, TriangleTree(mesh.vertices, mesh.indices)
        return shapes.soup(_triangle_trees[mesh][1])

    def _first_shape(self) -> Any:
        if not isinstance(self.mesh, DynamicMesh):
            return self._shape()
        self.mesh._watch(self)
        return None

    def _mesh_moved(self, mesh: Mesh) -> None:
        if mesh is self.mesh and self._live_in is not None:
            self._leave_world(self._live_in)
            self._enter_world(self._live_in)
