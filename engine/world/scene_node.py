"""The node that users get: the core, and short cuts to what it draws."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from engine.graphics import MeshRenderer
from engine.graphics.drawable import recolor
from engine.internal.advice import Misnomer
from engine.internal.checks import instance_of
from engine.internal.compiled import show_as
from engine.internal.descriptors import ReadOnlyAlias, set_or_advise
from engine.internal.display import Png, picture_of
from engine.internal.unity_seam import unity
from engine.math import Bounds
from engine.resources import Color, ColorLike, Material, Mesh, primitives
from engine.resources.texture import TextureLike
from engine.scene import Entity, NodeOptions
from engine.scene.hooks import warn_of_dead_hooks
from engine.transform import Transform

_LOOKS = frozenset(("color", "texture", "unlit", "two_sided", "alpha_mode"))
_BEYOND_COLOR = _LOOKS ^ {"color", "material"}


class ShapeOptions(NodeOptions, total=False):
    color: ColorLike
    texture: TextureLike | None
    unlit: bool
    two_sided: bool
    alpha_mode: str
    material: Material


def _take_material(options: Any) -> Material:
    looks = {key: options.pop(key) for key in _LOOKS.intersection(options)}
    material = options.pop("material", None)
    if material is None:
        return Material(**looks)
    return instance_of(Material)(material, "material").replace(**looks) if looks else material


def _shape(mesh: Mesh, name: str, options: Any) -> "SceneNode":
    only_color = _BEYOND_COLOR.isdisjoint(options)  # as most are
    renderer = MeshRenderer(mesh, Material(options.pop("color", "white")) if only_color else _take_material(options))
    node = SceneNode(name, **options)
    node.add_component(renderer)
    return node


def _draws_nothing(node: Entity) -> AttributeError:
    below = "; those below it are in get_components_in_children(MeshRenderer)" if node.child_count else ""
    return AttributeError(f"the node {node.name!r} draws nothing: it has no MeshRenderer{below}")


class SceneNode(Entity):
    """A Transform with components: Unity's GameObject and its Transform in one."""

    __slots__ = ()

    if not TYPE_CHECKING:  # what other engines call things
        pos = Misnomer()
        local_pos = Misnomer()
        euler = Misnomer()
        world_position = Misnomer()
        visible = Misnomer()
        set_active = Misnomer()
        __setattr__ = set_or_advise

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        setters = [vars(base)["__setattr__"] for base in cls.__mro__ if "__setattr__" in vars(base)]
        setters = [each for each in setters if each is not object.__setattr__]
        if setters[0] is set_or_advise and len(setters) > 1:  # ours calls no other, so a later base's must go first
            cls.__setattr__ = setters[1]  # type: ignore[method-assign]
        warn_of_dead_hooks(cls, Entity, "hooks belong on a Behaviour, added with add_component")

    if TYPE_CHECKING:  # a node's relatives are nodes, but not of its own class

        @property
        def parent(self) -> "SceneNode | None": ...
        @parent.setter
        def parent(self, parent: Transform | None) -> None: ...
        @property  # type: ignore[misc]
        def root(self) -> "SceneNode": ...  # type: ignore[override]
        @property  # type: ignore[misc]
        def children(self) -> "tuple[SceneNode, ...]": ...  # type: ignore[override]
        def get_child(self, index: int) -> "SceneNode": ...
        def find(self, path: str) -> "SceneNode | None": ...
        def walk(self) -> "Iterator[SceneNode]": ...
        def __iter__(self) -> "Iterator[SceneNode]": ...

        GetChild, Find = get_child, find

    @staticmethod
    def from_mesh(mesh: Mesh, name: str = "", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """A node that draws a mesh.

        It takes the constructor's keywords, and `color`, `texture`, `unlit`, `two_sided`, `alpha_mode` or a
        whole `material`.
        """
        return _shape(mesh, name, options)

    @staticmethod
    def cube(name: str = "Cube", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across. All the primitives take `from_mesh`'s keywords."""
        return _shape(primitives.cube(), name, options)

    @staticmethod
    def sphere(name: str = "Sphere", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across."""
        return _shape(primitives.sphere(), name, options)

    @staticmethod
    def capsule(name: str = "Capsule", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across and 2 long, along Y."""
        return _shape(primitives.capsule(), name, options)

    @staticmethod
    def cylinder(name: str = "Cylinder", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across and 2 long, along Y."""
        return _shape(primitives.cylinder(), name, options)

    @staticmethod
    def cone(name: str = "Cone", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 across and 1 long, pointing along +Y."""
        return _shape(primitives.cone(), name, options)

    @staticmethod
    def torus(
        name: str = "Torus", *, radius: float = 0.5, thickness: float = 0.1, **options: Unpack[ShapeOptions]
    ) -> "SceneNode":
        """A ring about Y. `radius` reaches the middle of its tube, which is `thickness` across."""
        return _shape(primitives.torus(radius, thickness), name, options)

    @staticmethod
    def plane(name: str = "Plane", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """10 by 10, facing +Y. As ground it has `cast_shadows` off, which keeps other shadows sharp."""
        node = _shape(primitives.plane(), name, options)
        node.renderer.cast_shadows = False
        return node

    @staticmethod
    def quad(name: str = "Quad", **options: Unpack[ShapeOptions]) -> "SceneNode":
        """1 by 1, facing -Z."""
        return _shape(primitives.quad(), name, options)

    @property
    def renderer(self) -> MeshRenderer:
        """Its first MeshRenderer; having none raises."""
        renderer = self.get_component(MeshRenderer)
        if renderer is None:
            raise _draws_nothing(self)
        return renderer

    @property
    def color(self) -> Color:
        """Its material's colour. Assigning recolours this node alone, even if the material was shared.

        On a node that draws nothing itself, such as a model's root, it is the colour of all that is drawn below.
        """
        if (renderer := self.get_component(MeshRenderer)) is not None:
            return renderer.shared_material.color
        colors = [each.shared_material.color for each in self.get_components_in_children(MeshRenderer, True)]
        if not colors or any(each != colors[0] for each in colors):
            raise _draws_nothing(self)
        return colors[0]

    @color.setter
    def color(self, color: ColorLike) -> None:
        if not recolor(self, color) and not sum(
            recolor(node, color) for node in self.walk() if isinstance(node, Entity)
        ):
            raise _draws_nothing(self)

    def find_descendant(self, name: str) -> "SceneNode | None":
        """A node of this name at any depth below it, active or not, or None. It takes a path as `scene.find` does."""
        found: SceneNode | None = self._find_anywhere(name)
        return found

    def world_bounds(self) -> Bounds:
        """The tight box around the subtree's vertices as drawn; a point at its position if there are none."""
        corners = []
        for renderer in self.get_components_in_children(MeshRenderer):
            if renderer.enabled and renderer.mesh.indices.size:
                drawn = renderer.world_vertices()[renderer.mesh.indices.ravel()]
                corners += [drawn.min(axis=0), drawn.max(axis=0)]
        return Bounds.from_points(np.array(corners or [self.position]))

    def _repr_png_(self) -> Png | None:
        return picture_of(self)

    # Unity's names

    gameObject = ReadOnlyAlias["SceneNode"]("transform")
    activeSelf = ReadOnlyAlias[bool]("active")
    activeInHierarchy = ReadOnlyAlias[bool]("active_in_hierarchy")

    AddComponent = unity.nodes.AddComponent
    SetActive = unity.nodes.SetActive
    BroadcastMessage = unity.lookups.BroadcastMessage
    CompareTag = unity.lookups.CompareTag
    GetComponent = unity.lookups.GetComponent
    GetComponentInChildren = unity.lookups.GetComponentInChildren
    GetComponentInParent = unity.lookups.GetComponentInParent
    GetComponents = unity.lookups.GetComponents
    GetComponentsInChildren = unity.lookups.GetComponentsInChildren
    GetComponentsInParent = unity.lookups.GetComponentsInParent
    GetInstanceID = unity.lookups.GetInstanceID
    SendMessage = unity.lookups.SendMessage
    SendMessageUpwards = unity.lookups.SendMessageUpwards
    TryGetComponent = unity.lookups.GetComponent


show_as(Entity, SceneNode)
