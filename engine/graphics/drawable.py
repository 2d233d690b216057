"""A renderer's bookkeeping: being listed in its scene, and saying when it has changed."""

from typing import TYPE_CHECKING, Any, Self

from engine.internal import checks
from engine.internal.compiled import start_with
from engine.resources import color as colors
from engine.resources.color import ColorLike
from engine.resources.material import Material
from engine.resources.mesh import Mesh
from engine.scene.component import Component
from engine.scene.entity import Entity
from engine.scene.remapping import Twins
from engine.scene.system import System
from engine.transform.node import Watcher

if TYPE_CHECKING:
    from engine.scene.open_types import AnyScene

_check_mesh, _check_material = checks.instance_of(Mesh), checks.instance_of(Material)


class Drawables(System):
    """A scene's renderers. The first `settled` members are as the draw list last saw them; the rest are news."""

    def __init__(self, scene: "AnyScene") -> None:
        super().__init__(scene)
        self.members: list[Any] = []
        self.settled = 0
        self.vacated: list[Any] = []  # the draw list's entries for those that have left

    def _swap(self, drawable: "Drawable", place: int) -> None:
        other = self.members[place]
        self.members[drawable._place], self.members[place] = other, drawable
        other._place, drawable._place = drawable._place, place

    def _add(self, drawable: "Drawable") -> None:
        drawable._place = len(self.members)
        self.members.append(drawable)

    def _touch(self, drawable: "Drawable") -> None:
        if drawable._place < self.settled:
            self.settled -= 1
            self._swap(drawable, self.settled)

    def _remove(self, drawable: "Drawable") -> None:
        self._touch(drawable)
        self._swap(drawable, len(self.members) - 1)
        self.members.pop()
        if drawable._entry is not None:
            drawable._entry._unwatch()
            self.vacated.append(drawable._entry)
            drawable._entry = None


class Drawable(Component):
    __slots__ = ("_mesh", "_material", "_cast_shadows", "_morph_weights", "_listed_in", "_place", "_entry")
    _listed_in: Drawables | None
    _place: int
    _entry: Watcher | None
    _PICKLED = ("_mesh", "_material", "_cast_shadows", "_morph_weights")

    def __init__(self, mesh: Mesh, material: Material | None = None, *, cast_shadows: bool = True) -> None:
        self._morph_weights: tuple[float, ...] = ()
        self._use(Material() if material is None else material)
        self.mesh = mesh
        self._cast_shadows = checks.flag(cast_shadows, "cast_shadows")

    @property
    def mesh(self) -> Mesh:
        return self._mesh

    @mesh.setter
    def mesh(self, mesh: Mesh) -> None:
        self._check_mesh(mesh)
        self._mesh = mesh
        if len(mesh.morph_targets) != len(self._morph_weights):
            self._morph_weights = (0.0,) * len(mesh.morph_targets)
        self._edited()

    @property
    def material(self) -> Material:
        return self._material

    @material.setter
    def material(self, material: Material) -> None:
        self._use(material)

    @property
    def cast_shadows(self) -> bool:
        return self._cast_shadows

    @cast_shadows.setter
    def cast_shadows(self, value: bool) -> None:
        self._cast_shadows = checks.flag(value, "cast_shadows")
        self._edited()

    def _check_mesh(self, mesh: Mesh) -> None:
        if not isinstance(mesh, Mesh):
            _check_mesh(mesh, "mesh")

    def _use(self, material: Material) -> None:
        self._material = material if isinstance(material, Material) else _check_material(material, "material")
        self._edited()

    def _edited(self) -> None:
        if self._listed_in is not None:
            self._listed_in._touch(self)

    def _join(self, scene: "AnyScene") -> None:
        self._listed_in = drawables = scene.system(Drawables)
        drawables._add(self)

    def _leave(self, scene: "AnyScene") -> None:
        if self._listed_in is not None:
            self._listed_in._remove(self)
            self._listed_in = None

    def _blank_twin(self, twins: Twins) -> Self:
        twin = Component._blank_twin(self, twins)
        material = twins.get(id(self._material))
        if material is None:  # a clone's materials are its own, shared as the original's are
            material = twins[id(self._material)] = self._material._copy()
        twin._mesh, twin._material = self._mesh, material
        twin._cast_shadows, twin._morph_weights = self._cast_shadows, self._morph_weights
        return twin


start_with(Drawable, _listed_in=None, _entry=None)


def recolor(node: Entity, color: ColorLike) -> bool:
    """Gives each of a node's renderers a material of its own in a new colour, and says whether it has any."""
    node._check()
    value, found = colors.read_color(color, "color"), False
    for component in node._components:
        if isinstance(component, Drawable):
            drawable, found = component, True
            drawable._material = drawable._material._copy()
            drawable._material._color = value
            drawable._edited()
    return found
