"""Unity's `MeshRenderer` and `SkinnedMeshRenderer`."""

from collections.abc import Iterable

from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.graphics.mesh_renderer import on_the_same_node
from engine.resources import Material
from engine.unity.members._properties import read_write


def _shared_materials(self: MeshRenderer) -> list[Material]:
    return [each.shared_material for each in on_the_same_node(self)]


def _set_shared_materials(self: MeshRenderer, materials: Iterable[Material]) -> None:
    self.materials = materials


sharedMaterials: "read_write[list[Material], Iterable[Material]]" = read_write(_shared_materials, _set_shared_materials)


def GetBlendShapeWeight(self: SkinnedMeshRenderer, index: int) -> float:
    """A morph weight, out of 100."""
    return self.morph_weights[index] * 100


def SetBlendShapeWeight(self: SkinnedMeshRenderer, index: int, value: float) -> None:
    weights = list(self.morph_weights)
    weights[index] = value / 100
    self.morph_weights = weights
