"""What a scene draws, as a table with a row for each renderer. It is kept up to date, never rebuilt."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.math._types import Floats
from engine.render._instances import Instance, cull, write_moved
from engine.scene import Mesh, MeshRenderer, Scene, SkinnedMeshRenderer, Texture
from engine.scene.color import linear

PAGE = 256  # rows are uploaded a page at a time
ROW = 20  # floats: three rows of the world matrix, the colour, then (lit, shine, alpha cutoff, unused)


class Look(NamedTuple):
    """What instances must share to be drawn in one call. A renderer that deforms is drawn alone."""

    mesh: Mesh
    texture: Texture | None
    two_sided: bool
    blends: bool
    masked: bool
    alone: int


@dataclass(eq=False)
class Group:
    look: Look
    number: int
    deformed: MeshRenderer | None
    members: int = 0
    skin: Floats | None = None


class Draw(NamedTuple):
    group: Group
    mirrored: bool
    first: int
    instances: int


class Selection(NamedTuple):
    """Rows in drawing order, and the calls that cover them."""

    slots: NDArray[np.int32]
    draws: list[Draw]


def _frustum_planes(view_projection: Floats) -> Floats:
    planes = np.concatenate([view_projection[3] + view_projection[:3], view_projection[3] - view_projection[:3]])
    return np.ascontiguousarray(planes / np.maximum(np.linalg.norm(planes[:, :3], axis=1, keepdims=True), 1e-300))


class DrawList:
    def __init__(self) -> None:
        self.revision = 0
        self.rows = np.zeros((0, ROW), np.float32)
        self.spheres = np.zeros((0, 4))
        self.casts = np.zeros(0, np.bool_)
        self.pages = np.zeros(0, np.longlong)  # the revision at which each page last changed
        self._mirrored = np.zeros(0, np.uint8)
        self._blends = np.zeros(0, np.bool_)
        self._group_of = np.zeros(0, np.int32)
        self._free: list[int] = []
        self._moved: list[Instance] = []
        self._entries: dict[int, tuple[Instance, Group]] = {}
        self._deforming: dict[int, Group] = {}
        self._groups: dict[Look, Group] = {}
        self._numbered: dict[int, Group] = {}
        self._free_numbers: list[int] = []
        self._selections: dict[bool, tuple[Any, Selection]] = {}

    @staticmethod
    def of(scene: Scene) -> "DrawList":
        """The scene's list, brought up to date."""
        if scene._draw_list is None:
            scene._draw_list = DrawList()
        draw_list: DrawList = scene._draw_list
        changes = scene._renderers.take_changes()
        if changes or draw_list._moved or draw_list._deforming:
            draw_list._update(changes)
        return draw_list

    def _update(self, changes: list[tuple[MeshRenderer, bool]]) -> None:
        self.revision += 1
        for renderer, present in changes:
            self._remove(renderer)
            if present:
                self._add(renderer)
        tables = (self.rows.data, self.spheres.data, self._mirrored.data, self.pages.data)
        write_moved(self._moved, *tables, self.revision, PAGE)
        for slot, group in self._deforming.items():
            self._bound_deformed(slot, group)

    def _grow(self) -> None:
        old = len(self.rows)
        extra = max(old, PAGE)
        for name in ("rows", "spheres", "casts", "_mirrored", "_blends", "_group_of"):
            table = getattr(self, name)
            setattr(self, name, np.concatenate([table, np.zeros((extra, *table.shape[1:]), table.dtype)]))
        self.spheres[old:, 3] = -1
        self.pages = np.full(len(self.rows) // PAGE, self.revision, np.longlong)
        self._free = list(reversed(range(old, old + extra)))

    def _add(self, renderer: MeshRenderer) -> None:
        material, mesh = renderer.material, renderer.mesh
        masked, blends = material.alpha_mode == "mask", material.blends
        deformed = renderer if renderer._deforms else None
        look = Look(mesh, material.texture, material.two_sided, blends, masked, id(deformed))
        group = self._groups.get(look)
        if group is None:
            number = self._free_numbers.pop() if self._free_numbers else len(self._groups)
            group = self._groups[look] = self._numbered[number] = Group(look, number, deformed)
        group.members += 1

        if not self._free:
            self._grow()
        slot = self._free.pop()
        self.rows[slot, 12:] = (*linear(material.color), not material.unlit, material.shine, material.alpha_cutoff, 0)
        self.casts[slot] = renderer.cast_shadows and not blends and mesh.topology == "triangles"
        self._blends[slot], self._group_of[slot] = blends, group.number
        instance = Instance()
        instance.attach(renderer.node, self._moved, slot, mesh._sphere)  # type: ignore[arg-type]
        self._entries[id(renderer)] = (instance, group)
        if deformed is not None:
            self._deforming[slot] = group

    def _remove(self, renderer: MeshRenderer) -> None:
        if id(renderer) not in self._entries:
            return
        instance, group = self._entries.pop(id(renderer))
        instance.detach()
        self.spheres[instance.slot, 3], self.casts[instance.slot] = -1, False
        self._free.append(instance.slot)
        self._deforming.pop(instance.slot, None)
        group.members -= 1
        if group.members == 0:
            del self._groups[group.look], self._numbered[group.number]
            self._free_numbers.append(group.number)

    def _bound_deformed(self, slot: int, group: Group) -> None:
        """A skinned vertex is a blend of where each bone would put it, so the bones' spheres hold it."""
        renderer, mesh = group.deformed, group.look.mesh
        assert renderer is not None
        *centre, radius = mesh._sphere
        radius += float(np.abs(renderer.morph_weights) @ mesh._morph_reaches)
        if isinstance(renderer, SkinnedMeshRenderer):
            matrices = group.skin = renderer._skin_matrices()
            self._mirrored[slot] = np.linalg.det(matrices[0]) < 0
        else:
            matrices = np.asarray(renderer.node.local_to_world_matrix)[None]
        centres = matrices[:, :3, :3] @ centre + matrices[:, :3, 3]
        middle = centres.mean(axis=0)
        reaches = np.linalg.norm(centres - middle, axis=1) + radius * np.linalg.norm(matrices[:, :3, :3], axis=(1, 2))
        self.spheres[slot] = (*middle, reaches.max())

    def select(self, view_projection: Floats, *, shadow: bool) -> Selection:
        """What lies in a view: the opaque by group, then the transparent from far to near."""
        key = (self.revision, view_projection.tobytes())
        if shadow in self._selections and self._selections[shadow][0] == key:
            return self._selections[shadow][1]
        planes = _frustum_planes(view_projection)
        slots = np.empty(len(self.rows), np.int32)
        slots = slots[: cull(self.spheres.data, planes.data, slots.data)]
        if shadow:
            slots = slots[self.casts[slots]]

        calls = self._group_of * 2 + self._mirrored
        blends = self._blends[slots]
        opaque, clear = slots[~blends], slots[blends]
        nearness = -(self.spheres[clear, :3] @ planes[2, :3])
        slots = np.concatenate(
            [opaque[np.argsort(calls[opaque], kind="stable")], clear[np.argsort(nearness, kind="stable")]]
        )
        ordered = calls[slots]
        starts = np.flatnonzero(np.diff(ordered, prepend=-1))
        runs = zip(ordered[starts].tolist(), starts.tolist(), np.diff(starts, append=len(slots)).tolist(), strict=True)
        draws = [Draw(self._numbered[call // 2], bool(call % 2), first, count) for call, first, count in runs]
        self._selections[shadow] = (key, Selection(slots, draws))
        return self._selections[shadow][1]
