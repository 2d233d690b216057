"""The components that rays, overlaps and characters meet."""

from typing import Any
from weakref import WeakKeyDictionary

from engine.collision import _shapes as shapes
from engine.collision._triangles import TriangleTree
from engine.collision.system import Collisions
from engine.graphics import MeshRenderer
from engine.internal import checks
from engine.internal.checks import Checked, flag, instance_of, one_of, optional
from engine.math import Quaternion, Vector3, VectorLike, read
from engine.math.checks import vector
from engine.resources import Mesh
from engine.scene import Component, SceneCore

_TURN_Y_TO = {"x": Quaternion.euler(0, 0, 90), "y": Quaternion.identity, "z": Quaternion.euler(90, 0, 0)}
_triangle_trees: WeakKeyDictionary[Mesh, TriangleTree] = WeakKeyDictionary()


def _size(value: VectorLike | float, what: str) -> Vector3:
    return Vector3([checks.not_negative(length, what) for length in read.scale(value, what)])


def _surface(mesh: Mesh, what: str) -> Mesh:
    if instance_of(Mesh)(mesh, what).topology != "triangles" or mesh.indices.size == 0:
        raise ValueError(f"a MeshCollider needs triangles, and {mesh!r} has none")
    return mesh


class Collider(Component):
    """A shape in its node's space, which scales, shears and mirrors with it exactly as a mesh would.

    A trigger stops no character, and reports overlaps to the scripts on both nodes.
    """

    center = Checked(vector)
    is_trigger = Checked(flag)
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
        self._body = scene.system(Collisions).world.add(self, self.node, self._shape(), center, turn, self._upright)

    def _join(self, scene: SceneCore) -> None:
        self._order = next(scene.system(Collisions).orders)
        self._enter_world(scene)

    def _leave(self, scene: SceneCore) -> None:
        if self._body is not None:
            scene.system(Collisions).world.remove(self._body)
            self._body = None

    def _edited(self) -> None:
        if self._live_in is not None:
            self._leave(self._live_in)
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


class MeshCollider(Collider):
    """The surface of a mesh, unmorphed and unskinned: by default the one its node draws. It is hollow."""

    mesh = Checked(optional(_surface))

    def __init__(self, mesh: Mesh | None = None, *, is_trigger: bool = False) -> None:
        self.mesh, self.center, self.is_trigger = mesh, Vector3.zero, is_trigger

    def _check_node(self, node: Any) -> None:
        if self.mesh is None:
            if node.get_component(MeshRenderer) is None:
                raise ValueError(f"the node {node.name!r} draws nothing, so its MeshCollider must be given a mesh")
            self.mesh = node.renderer.mesh

    def _shape(self) -> Any:
        mesh = self.mesh or _surface(self.node.renderer.mesh, "mesh")
        if mesh not in _triangle_trees:
            _triangle_trees[mesh] = TriangleTree(mesh.vertices, mesh.indices)
        return shapes.soup(_triangle_trees[mesh])
