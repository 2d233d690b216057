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


def _shape(renderer: SkinnedMeshRenderer, index: int) -> int:
    if not 0 <= index < len(renderer.morph_weights):
        raise IndexError(f"there is no blend shape {index}: the mesh has {len(renderer.morph_weights)}")
    return index


def GetBlendShapeWeight(self: SkinnedMeshRenderer, index: int) -> float:
    """A morph weight, out of 100."""
    return self.morph_weights[_shape(self, index)] * 100


def SetBlendShapeWeight(self: SkinnedMeshRenderer, index: int, value: float) -> None:
    weights = list(self.morph_weights)
    weights[_shape(self, index)] = value / 100
    self.morph_weights = weights
