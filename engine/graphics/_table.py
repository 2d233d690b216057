# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The draw list's table, with a row for each renderer. It is kept up to date, never rebuilt."""

import math
from typing import Any

import numpy as np

from engine.graphics import _skin as skins
from engine.graphics._entry import Entry
from engine.graphics._skin import Skin
from engine.graphics.drawable import Drawable, Drawables
from engine.graphics.groups import Groups
from engine.internal import hints
from engine.math.kernels import affine
from engine.resources import color as colors
from engine.resources.mesh import bounding_sphere
from engine.scene.entity import Entity

ROW = 20  # floats: three rows of the world matrix, the colour, then (lit, shine or roughness, alpha cutoff, metallic)


class Table:
    """A free row has a negative radius. `calls` is twice the row's group's number, plus 1 if it is mirrored."""

    _rows: Any
    _spheres: Any

    def __init__(self, drawables: Drawables) -> None:
        self.revision = 0
        self.groups = Groups()
        self.rows = np.zeros((0, ROW), np.float32)
        self.spheres = np.zeros((0, 4))
        self.calls = np.zeros(0, np.intc)
        self.casts, self.blends = np.zeros(0, np.uint8), np.zeros(0, np.uint8)
        self.layers = np.zeros(0, np.uint8)
        self.revisions = np.zeros(0, np.longlong)  # when each row last changed
        self._drawables = drawables
        self._entries: list[Any] = []
        self._free: list[int] = []
        self._moved: list[Any] = []
        self._skinned: dict[int, Any] = {}
        self._grow()

    def _grow(self) -> None:
        old = len(self._entries)
        extra = max(old, 256)
        for name in ("rows", "spheres", "calls", "casts", "blends", "layers", "revisions"):
            column = getattr(self, name)
            setattr(self, name, np.concatenate([column, np.zeros((extra, *column.shape[1:]), column.dtype)]))
        self.spheres[old:, 3] = -1
        self._rows, self._spheres, self._calls = self.rows.data, self.spheres.data, self.calls.data
        self._casts, self._blends, self._revisions = self.casts.data, self.blends.data, self.revisions.data
        self._layers = self.layers.data
        self._entries += [None] * extra
        self._free = list(range(old + extra - 1, old - 1, -1))

    def catch_up(self) -> None:
        drawables = self._drawables
        for entry in self._skinned.values():
            if entry.drawable is not None and self._skin_has_moved(entry):
                entry._moved()
        if not self._moved and not drawables.vacated and drawables.settled == len(drawables.members):
            return
        self.revision += 1
        while drawables.vacated:
            self._release(drawables.vacated.pop())
        while drawables.settled < len(drawables.members):
            self._describe(drawables.members[drawables.settled])
            drawables.settled += 1
        while self._moved:
            hints.prefetch_at(self._moved, len(self._moved) - 9, 128)
            self._place(self._moved[len(self._moved) - 1])

    def _skin_has_moved(self, entry: Entry) -> bool:
        """Bones are not watched, since that would mean working out each one's world matrix."""
        assert entry.skin is not None
        x, y, z, radius = entry.skin.bound(entry.sphere[3])
        i = entry.slot
        same = x == self._spheres[i, 0] and y == self._spheres[i, 1] and z == self._spheres[i, 2]
        return not same or radius != self._spheres[i, 3] or entry.skin.mirrored != self._calls[i] & 1

    def _release(self, entry: Entry) -> None:
        self._spheres[entry.slot, 3], self._casts[entry.slot], self._entries[entry.slot] = -1.0, False, None
        self._free.append(entry.slot)
        self._skinned.pop(entry.slot, None)
        self.groups.leave(entry.group)

    def _describe(self, drawable: Drawable) -> None:
        """Fills in all of a row but its pose."""
        renderer = drawable.component
        if drawable._entry is None:
            if not self._free:
                self._grow()
            slot = self._free.pop()
            drawable._entry = self._entries[slot] = Entry(drawable, drawable.node, slot, self._moved)
        entry: Entry = drawable._entry  # type: ignore[assignment]
        mesh, material, i = renderer.mesh, renderer._material, entry.slot
        entry._follow(material)
        entry.group = self.groups.regroup(renderer, entry.group)
        x, y, z, radius = bounding_sphere(mesh)
        reach = renderer._morph_reach() if renderer._morph_weights else 0.0
        entry.sphere = (x, y, z, reach if renderer._bones else radius + reach)
        if renderer._bones and (entry.skin is None or entry.skin.mesh is not mesh):
            entry.skin, self._skinned[i] = Skin(renderer), entry
        entry._moved()

        r, g, b, self._rows[i, 15] = material.color
        self._rows[i, 12], self._rows[i, 13] = colors.to_linear(r), colors.to_linear(g)
        self._rows[i, 14], self._rows[i, 16] = colors.to_linear(b), 0.0 if material.unlit else 1.0
        self._rows[i, 17], self._rows[i, 18] = material.shine, material.alpha_cutoff
        if entry.group.is_pbr:
            self._rows[i, 17], self._rows[i, 19] = material.roughness, material.metallic
        self._calls[i], self._blends[i] = 2 * entry.group.number, entry.group.blends
        self._casts[i] = renderer.cast_shadows and not self._blends[i] and mesh.topology == "triangles"

    def _place(self, entry: Entry) -> None:
        m, i, own = entry._node._matrix(), entry.slot, entry.sphere
        if entry.skin is None:
            skins.write_matrix(self._rows, i, m)
            x, y, z = affine.point(m, (own[0], own[1], own[2]))
            radius, mirrored = math.fabs(own[3] * affine.largest_stretch(m)), affine.determinant(m) < 0.0
        else:
            x, y, z, radius = entry.skin.bound(own[3])
            mirrored = entry.skin.mirrored
        self._spheres[i, 0], self._spheres[i, 1], self._spheres[i, 2], self._spheres[i, 3] = x, y, z, radius
        self._calls[i], self._revisions[i] = (self._calls[i] & ~1) | mirrored, self.revision
        node: Entity = entry._node  # type: ignore[assignment]
        self._layers[i] = node._layer
        entry._dequeue()

    def lend_rows(self, node: Entity) -> list[int]:
        """The rows of a node's renderers, whose poses may then be overwritten until the next `catch_up`."""
        slots = []
        for link in node._links:
            if isinstance(link, Drawable):
                drawable: Drawable = link
                if drawable._entry is not None:
                    entry: Entry = drawable._entry  # type: ignore[assignment]
                    entry._moved()
                    slots.append(entry.slot)
        return slots

    def renderers(self) -> list[Any]:
        """Each row's, or None for a free row. It must have caught up."""
        found: list[Any] = [None] * len(self._entries)
        for member in self._drawables.members:
            drawable: Drawable = member
            entry: Entry = drawable._entry  # type: ignore[assignment]
            found[entry.slot] = drawable.component
        return found

    def cull(self, planes: Any, casters_only: bool, mask: int, visible: Any) -> tuple[int, int]:
        """Lists the rows in a layer mask whose spheres are behind no plane, and counts them: the opaque from the
        front of `visible`, and the transparent from its back."""
        opaque, clear = 0, 0
        for i in range(len(self._spheres)):
            x, y, z, radius = self._spheres[i, 0], self._spheres[i, 1], self._spheres[i, 2], self._spheres[i, 3]
            if radius >= 0.0 and (self._casts[i] or not casters_only) and mask >> self._layers[i] & 1:
                for j in range(len(planes)):
                    if planes[j, 0] * x + planes[j, 1] * y + planes[j, 2] * z + planes[j, 3] < -radius:
                        break
                else:
                    visible[len(visible) - 1 - clear if self._blends[i] else opaque] = i
                    opaque, clear = opaque + 1 - self._blends[i], clear + self._blends[i]
        return opaque, clear

    def runs(self, slots: Any) -> list[tuple[int, int, int]]:
        """(call, first, count) for each stretch of rows that one call can draw."""
        found, first = [], 0
        for i in range(len(slots)):
            if i + 1 == len(slots) or self._calls[slots[i + 1]] != self._calls[slots[i]]:
                found.append((self._calls[slots[i]], first, i + 1 - first))
                first = i + 1
        return found

    def stale_spans(self, slots: Any, held: Any, revision: int, page: int) -> list[list[int]]:
        """Where a copy of the rows `held`, made at a revision, differs from these rows now; in whole pages."""
        spans: list[list[int]] = []
        for start in range(0, len(slots), page):
            end = min(start + page, len(slots))
            for i in range(start, end):
                if i >= len(held) or slots[i] != held[i] or self._revisions[slots[i]] > revision:
                    if spans and spans[len(spans) - 1][1] == start:
                        spans[len(spans) - 1][1] = end
                    else:
                        spans.append([start, end])
                    break
        return spans

    def write_bones(self, slots: Any, bones: int, rows: Any) -> None:
        """Each of these skinned rows' bone matrices, one after another."""
        for i in range(len(slots)):
            entry = self._entries[slots[i]]
            entry.skin.write(rows, i * bones)
