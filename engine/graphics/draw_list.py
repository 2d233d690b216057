"""What a scene draws, and in what order. It is made when the scene is first drawn."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.graphics._table import ROW as ROW
from engine.graphics._table import Table
from engine.graphics.drawable import Drawables
from engine.graphics.groups import Group
from engine.internal.user_types import Scene
from engine.math.frustum import NEAR, planes_of
from engine.math.types import Floats
from engine.scene import System


class Draw(NamedTuple):
    group: Group
    mirrored: bool
    first: int
    instances: int


class Selection(NamedTuple):
    """Rows in drawing order, and the calls that cover them."""

    slots: NDArray[np.int32]
    draws: list[Draw]


class DrawList(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.table = Table(Drawables.of(scene))
        self._selections: dict[bool, tuple[Any, Selection]] = {}

    def casters(self) -> Floats:
        """The spheres around all that casts shadows."""
        return self.table.spheres[self.table.casts.view(np.bool_)]

    def bone_matrices(self, slots: NDArray[np.int32], bones: int) -> NDArray[np.float32]:
        rows = np.empty((len(slots) * bones, 12), np.float32)
        self.table.write_bones(slots.data, bones, rows.data)
        return rows

    def select(self, view_projection: Floats, *, shadow: bool) -> Selection:
        """What lies in a view: the opaque by group, then the transparent from far to near."""
        table = self.table
        key = (table.revision, view_projection.tobytes())
        if shadow in self._selections and self._selections[shadow][0] == key:
            return self._selections[shadow][1]
        planes = planes_of(view_projection)
        slots = np.empty(len(table.rows), np.int32)
        opaque, clear = table.cull(planes.data, shadow, slots.data)
        slots, blended = slots[:opaque], slots[len(slots) - clear :][::-1]
        runs = table.runs(slots.data)
        if len(runs) > 1 or clear:
            nearness = -(table.spheres[blended, :3] @ planes[NEAR, :3])
            by_group = slots[np.argsort(table.calls[slots], kind="stable")]
            slots = np.concatenate([by_group, blended[np.argsort(nearness, kind="stable")]])
            runs = table.runs(slots.data)
        draws = [Draw(table.groups.numbered[call // 2], bool(call % 2), first, count) for call, first, count in runs]
        self._selections[shadow] = (key, Selection(slots, draws))
        return self._selections[shadow][1]
