"""Sorting renderers into those that can be drawn in one call."""

from dataclasses import dataclass
from typing import NamedTuple

from engine.graphics.mesh_renderer import MeshRenderer
from engine.internal.usage import warn
from engine.resources import DynamicMesh, Mesh, Texture
from engine.resources.dynamic_mesh import watch
from engine.resources.finish import Finish
from engine.resources.material import finish_of, is_cut_out


class Look(NamedTuple):
    """What a group's members share. A renderer that morphs is alone in its group."""

    mesh: Mesh
    texture: Texture | None
    two_sided: bool
    blends: bool
    masked: bool
    finish: Finish | None
    bones: int
    alone: int


@dataclass(eq=False)
class Group:
    look: Look
    number: int
    morphing: MeshRenderer | None
    members: int = 0


def _warn_of_what_cannot_show(renderer: MeshRenderer) -> None:
    finish = finish_of(renderer._material)
    textured = renderer._material.texture is not None or (finish is not None and finish.emission_texture is not None)
    if textured and renderer.mesh.uvs is None:
        warn(f"{renderer.mesh!r} has no uvs, so the texture on {renderer.node.name!r} shows as one colour")
    if not textured and finish is not None and finish.moves_uvs:
        warn(f"the material on {renderer.node.name!r} has no texture, so its tiling and offset have no effect")


class Groups:
    def __init__(self) -> None:
        self.numbered: dict[int, Group] = {}
        self._by_look: dict[tuple[object, ...], Group] = {}
        self._free_numbers: list[int] = []

    def regroup(self, renderer: MeshRenderer, old: Group | None) -> Group:
        material, morphing = renderer._material, renderer if renderer._morph_weights else None
        surface = material.texture, material.two_sided, material.blends, is_cut_out(material), finish_of(material)
        mesh = renderer._mesh
        look = (mesh, *surface, len(renderer._bones), id(morphing))
        if isinstance(mesh, DynamicMesh):
            watch(mesh, renderer)
        group = self._by_look.get(look)
        if group is None:
            _warn_of_what_cannot_show(renderer)
            number = self._free_numbers.pop() if self._free_numbers else len(self.numbered)
            group = self._by_look[look] = self.numbered[number] = Group(Look(*look), number, morphing)
        if group is not old:
            group.members += 1
            self.leave(old)
        return group

    def leave(self, group: Group | None) -> None:
        if group is not None:
            group.members -= 1
            if group.members == 0:
                del self._by_look[group.look], self.numbered[group.number]
                self._free_numbers.append(group.number)
