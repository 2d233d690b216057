"""The node that scenes are made of."""

import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self, TypedDict, Unpack

import numpy as np

from engine.math import Bounds, Quaternion, RotationLike, Vector3, VectorLike
from engine.math._read import not_negative
from engine.scene import primitives
from engine.scene._checked import Checked, flag, instance_of, text
from engine.scene._cloning import copy_subtree
from engine.scene._hierarchy import call_all
from engine.scene._outline import outline
from engine.scene.color import Color, ColorLike
from engine.scene.component import AnyComponent, Component
from engine.scene.material import Material
from engine.scene.mesh import Mesh
from engine.scene.mesh_renderer import MeshRenderer
from engine.scene.texture import TextureLike
from engine.scene.transform import Transform

if TYPE_CHECKING:
    from engine.scene.scene import Scene


class NodeOptions(TypedDict, total=False):
    parent: Transform | None
    position: VectorLike
    rotation: RotationLike
    scale: VectorLike | float
    active: bool
    tag: str
    layer: int


class ShapeOptions(NodeOptions, total=False):
    color: ColorLike
    texture: TextureLike | None
    unlit: bool
    two_sided: bool
    material: Material


def check_layer(layer: int, what: str) -> int:
    if not 0 <= operator.index(layer) < 32:
        raise ValueError(f"{what} must be from 0 to 31, not {layer}")
    return operator.index(layer)


def _check_kind(kind: type) -> None:
    if not isinstance(kind, type):
        raise TypeError(f"expected a component class, not {kind!r}")


class SceneNode(Transform):
    """A Transform with components: Unity's GameObject and its Transform in one."""

    __slots__ = ("_components", "_tag", "_layer")

    tag = Checked(text)
    layer = Checked(check_layer)

    def __init__(
        self,
        name: str = "",
        *,
        parent: Transform | None = None,
        position: VectorLike = Vector3.zero,
        rotation: RotationLike = Quaternion.identity,
        scale: VectorLike | float = Vector3.one,
        active: bool = True,
        tag: str = "",
        layer: int = 0,
    ) -> None:
        super().__init__(name, position=position, rotation=rotation, scale=scale)
        self._components: tuple[Component, ...] = ()
        self.tag, self.layer = tag, layer
        self._active_self = self._active = flag(active, "active")
        if parent is not None:
            self.set_parent(parent, False)

    # Shapes

    @staticmethod
    def from_mesh(mesh: Mesh, name: str = "", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """A node that draws a mesh.

        It takes the constructor's keywords, and `color`, `texture`, `unlit`, `two_sided` or a whole `material`.
        """
        rest: dict[str, Any] = dict(options)
        looks = {key: rest.pop(key) for key in ("color", "texture", "unlit", "two_sided") if key in rest}
        material = rest.pop("material", None)
        if material is None:
            material = Material(**looks)
        elif looks:
            material = instance_of(Material)(material, "material").replace(**looks)
        renderer = MeshRenderer(mesh, material)
        node = SceneNode(name, **rest)
        node.add_component(renderer)
        return node

    @staticmethod
    def cube(name: str = "Cube", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across. The six primitives take `from_mesh`'s keywords."""
        return SceneNode.from_mesh(primitives.cube(), name, **options)

    @staticmethod
    def sphere(name: str = "Sphere", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across."""
        return SceneNode.from_mesh(primitives.sphere(), name, **options)

    @staticmethod
    def capsule(name: str = "Capsule", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across and 2 long, along Y."""
        return SceneNode.from_mesh(primitives.capsule(), name, **options)

    @staticmethod
    def cylinder(name: str = "Cylinder", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across and 2 long, along Y."""
        return SceneNode.from_mesh(primitives.cylinder(), name, **options)

    @staticmethod
    def plane(name: str = "Plane", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """10 by 10, facing +Y. As ground it has `cast_shadows` off, which keeps other shadows sharp."""
        node = SceneNode.from_mesh(primitives.plane(), name, **options)
        node.renderer.cast_shadows = False
        return node

    @staticmethod
    def quad(name: str = "Quad", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 by 1, facing -Z."""
        return SceneNode.from_mesh(primitives.quad(), name, **options)

    @property
    def renderer(self) -> MeshRenderer:
        """Its first MeshRenderer; having none raises."""
        renderer = self.get_component(MeshRenderer)
        if renderer is None:
            raise AttributeError(f"the node {self.name!r} draws nothing: it has no MeshRenderer")
        return renderer

    @property
    def color(self) -> Color:
        """Its material's colour. Assigning recolours this node alone, even if the material was shared."""
        return self.renderer.material.color

    @color.setter
    def color(self, color: ColorLike) -> None:
        for renderer in self.get_components(MeshRenderer) or [self.renderer]:
            renderer.material = renderer.material.replace(color=color)

    def world_bounds(self) -> Bounds:
        """The tight box around the subtree's vertices as drawn; a point at its position if there are none."""
        corners = []
        for renderer in self.get_components_in_children(MeshRenderer):
            if renderer.enabled and renderer.mesh.indices.size:
                drawn = renderer.world_vertices()[renderer.mesh.indices.ravel()]
                corners += [drawn.min(axis=0), drawn.max(axis=0)]
        return Bounds.from_points(np.array(corners or [self.position]))

    # State

    @property
    def transform(self) -> Self:
        """The node itself, so that `transform.Rotate(...)` ports as written."""
        return self

    @property
    def scene(self) -> "Scene | None":
        return self._scene  # type: ignore[no-any-return]

    @property
    def active(self) -> bool:
        """An inactive node, and all below it, is not drawn, updated or hit."""
        return self._active_self

    @active.setter
    def active(self, value: bool) -> None:
        self._set_active(flag(value, "active"))

    @property
    def active_in_hierarchy(self) -> bool:
        """Whether it and all its ancestors are active."""
        return self._active

    @property
    def destroyed(self) -> bool:
        """A destroyed node is also false in an `if`. Using its pose, hierarchy or components raises."""
        return not self._alive

    def tree(self) -> str:
        """The subtree as text, with local poses and components."""
        return outline([self])

    def _context_changed(self) -> None:
        if self._components:
            call_all([component._sync for component in self._components])

    # Components

    @property
    def components(self) -> tuple[Component, ...]:
        self._ensure_alive()
        return self._components

    def add_component(self, component: AnyComponent | type[AnyComponent]) -> AnyComponent:
        """Attaches a component, or a new one of a class, and returns it."""
        self._ensure_alive()
        if isinstance(component, type) and issubclass(component, Component):
            component = component()
        if not isinstance(component, Component):
            raise TypeError(f"expected a Component, such as a Behaviour, not {type(component).__name__}")
        if component._node is not None:
            raise ValueError(f"this {type(component).__name__} is already used by {component._node.name!r}")
        component._check_node(self)
        component._node = self
        self._components = (*self._components, component)
        component._sync()
        return component

    def remove_component(self, component: Component) -> None:
        """Takes a component off at once, for good."""
        if not any(own is component for own in self.components):
            raise ValueError(f"the node {self.name!r} does not have {component!r}")
        self._components = tuple(own for own in self._components if own is not component)
        component._finish()

    def get_component(self, kind: type[AnyComponent]) -> AnyComponent | None:
        """The first component of a class or its subclasses."""
        return next(iter(self.get_components(kind)), None)

    def get_components(self, kind: type[AnyComponent]) -> list[AnyComponent]:
        _check_kind(kind)
        return [component for component in self.components if isinstance(component, kind)]

    def _search_down(self, kind: type[AnyComponent], include_inactive: bool) -> Iterator[AnyComponent]:
        _check_kind(kind)
        pending: list[Transform] = [self]
        while pending:
            node = pending.pop()
            if isinstance(node, SceneNode):
                yield from node.get_components(kind)
            pending += [child for child in reversed(node.children) if include_inactive or child._active_self]

    def get_component_in_children(
        self, kind: type[AnyComponent], include_inactive: bool = False
    ) -> AnyComponent | None:
        """The first on this node or below it, depth first."""
        return next(self._search_down(kind, include_inactive), None)

    def get_components_in_children(
        self, kind: type[AnyComponent], include_inactive: bool = False
    ) -> list[AnyComponent]:
        return list(self._search_down(kind, include_inactive))

    def get_component_in_parent(self, kind: type[AnyComponent]) -> AnyComponent | None:
        """The first on this node or above it."""
        return next(iter(self.get_components_in_parent(kind)), None)

    def get_components_in_parent(self, kind: type[AnyComponent]) -> list[AnyComponent]:
        found: list[AnyComponent] = []
        node: Transform | None = self
        while node is not None:
            found += node.get_components(kind) if isinstance(node, SceneNode) else []
            node = node.parent
        return found

    # Spawning and destroying

    def clone(self, name: str | None = None, **options: Unpack[NodeOptions]) -> Self:
        """A copy of the subtree and its components, beside the original unless `parent` is given.

        The constructor's keywords override the copy's values. Meshes, textures and clips are shared.
        References between the copied nodes and components point at the copies.
        """
        twin = copy_subtree(self)
        twin.name = self.name if name is None else name
        attributes = {"position": "local_position", "rotation": "local_rotation", "scale": "local_scale"}
        for option, value in options.items():
            if option not in NodeOptions.__annotations__:
                raise TypeError(f"clone() got an unexpected keyword argument {option!r}")
            if option != "parent":
                setattr(twin, attributes.get(option, option), value)
        parent = options.get("parent", self.parent)
        twin.set_parent(self._scene._root if parent is None and self._scene is not None else parent, False)
        return twin

    def destroy(self, delay: float = 0.0) -> None:
        """Destroys the subtree: at the end of the frame during a step, otherwise at once.

        A delay is in seconds of scene time. Destroying twice is harmless.
        """
        seconds = not_negative(delay, "delay")
        if not self._alive:
            return
        if self._scene is not None and (seconds > 0 or self._scene._stepping):
            self._scene._doom(self, seconds)
        elif seconds > 0:
            raise ValueError(f"the node {self.name!r} is in no scene, so there is no clock for its delay")
        else:
            self._destroy_now()

    def _destroy_now(self) -> None:
        def farewells() -> Iterator[Any]:
            for node in self.walk():
                if isinstance(node, SceneNode):
                    while unfinished := [c for c in node._components if not c._removed]:
                        yield unfinished[0]._finish

        try:
            call_all(farewells())
        finally:
            if self._alive:
                nodes = [node for node in self.walk() if isinstance(node, SceneNode)]
                self._dismantle()
                for node in nodes:
                    node._context_changed()
                    node._components = ()
