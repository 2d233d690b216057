"""Sorting renderers into those that can be drawn in one call."""

import itertools
from dataclasses import dataclass, field
from typing import Any

from engine.graphics.mesh_renderer import MeshRenderer
from engine.internal.usage import warn
from engine.resources import DynamicMesh, Mesh
from engine.resources.dynamic_mesh import watch
from engine.resources.finish import PLAIN
from engine.resources.material import finish_of, shading_key
from engine.resources.shading import Shading

_serials = itertools.count()


@dataclass(eq=False)
class Group:
    """What its members share. A renderer that morphs is alone in its group."""

    key: tuple[Any, ...]
    number: int  # which is used again once the group is gone
    mesh: Mesh
    shading: Shading
    bones: int
    morphing: MeshRenderer | None
    members: int = 0
    serial: int = field(default_factory=_serials.__next__)  # which is not

    def __post_init__(self) -> None:
        self.blends, self.is_pbr = self.shading.blends, "PBR" in self.shading.features
        self.shadow_shading = self.shading.for_shadows()


def _warn_of_what_cannot_show(renderer: MeshRenderer, shading: Shading) -> None:
    if shading.textures and renderer.mesh.uvs is None:
        warn(f"{renderer.mesh!r} has no uvs, so the texture on {renderer.node.name!r} shows as one colour")
    if not shading.textures and "TILED" in shading.features and not (finish_of(renderer._material) or PLAIN).maps:
        warn(f"the material on {renderer.node.name!r} has no texture, so its tiling and offset have no effect")


class Groups:
    def __init__(self) -> None:
        self.numbered: dict[int, Group] = {}
        self._by_key: dict[tuple[object, ...], Group] = {}
        self._free_numbers: list[int] = []

    def regroup(self, renderer: MeshRenderer, old: Group | None) -> Group:
        mesh, bones, morphing = renderer._mesh, len(renderer._bones), renderer if renderer._morph_weights else None
        surface = shading_key(renderer._material)
        key = (mesh, surface, bones, id(morphing))
        if isinstance(mesh, DynamicMesh):
            watch(mesh, renderer)
        group = self._by_key.get(key)
        if group is None:
            shading = Shading.from_key(*surface)
            _warn_of_what_cannot_show(renderer, shading)
            number = self._free_numbers.pop() if self._free_numbers else len(self.numbered)
            group = self._by_key[key] = self.numbered[number] = Group(key, number, mesh, shading, bones, morphing)
        if group is not old:
            group.members += 1
            self.leave(old)
        return group

    def leave(self, group: Group | None) -> None:
        if group is not None:
            group.members -= 1
            if group.members == 0:
                del self._by_key[group.key], self.numbered[group.number]
                self._free_numbers.append(group.number)
