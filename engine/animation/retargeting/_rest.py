"""A rig as arrays, in the pose that it has when no clip is playing."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from engine.animation._mixer import PROPERTIES
from engine.animation.animator import Animator
from engine.animation.retargeting._geometry import IDENTITY, apply, length, undo, without_scale
from engine.animation.retargeting._names import labels
from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.graphics.skeleton import SkeletonRenderer, skins_below, weighted_bones
from engine.math import batch
from engine.math.types import Floats
from engine.resources.mesh import bounding_sphere, joint_spheres
from engine.scene.entity import components_of
from engine.transform import Transform, TransformArray


class Locals(NamedTuple):
    """Each node's local values. Any one of them may have a leading axis of frames."""

    positions: list[Floats]
    rotations: list[Floats]  # matrices
    scales: list[Floats]


class Placed(NamedTuple):
    """Each node's place in the rig's space. The last row, -1, is the space that the root's own values are in."""

    points: Any
    linear: Any  # turn and scale together


def _parts(node: Transform, kind: type) -> list[Any]:
    return [part for part in components_of(node) if isinstance(part, kind)]


class Rest:
    """Nodes are known by their rows. The root is row 0, and parents come before their children.

    The rig's space is its root's, so where the root stands in a scene plays no part.
    """

    def __init__(self, root: Transform) -> None:
        self.nodes = list(root.walk())
        self.rows = {id(node): row for row, node in enumerate(self.nodes)}
        self.parents = [-1, *(self.rows[id(node.parent)] for node in self.nodes[1:])]
        self.children: list[list[int]] = [[] for _ in self.nodes]
        self._last = list(range(len(self.nodes)))  # of the rows below each
        for row in range(1, len(self.nodes)):
            self.children[self.parents[row]].append(row)
        for row in range(len(self.nodes) - 1, 0, -1):
            self._last[self.parents[row]] = max(self._last[self.parents[row]], self._last[row])

        self.names = [node.name for node in self.nodes]
        self.skins = skins_below(root)
        self.weighted = {self.rows[key] for key in weighted_bones(root) if key in self.rows}
        self.skinned = {self.rows[id(bone)] for skin in self.skins for bone in skin.bones if id(bone) in self.rows}
        self.shapes = {row for row, node in enumerate(self.nodes) if self._meshes(node)}
        self.labels = labels(self.names)
        bones = [row for row in range(1, len(self.nodes)) if self.is_bone(row)]
        for row, label in zip(bones, labels([self.names[row] for row in bones]), strict=True):
            self.labels[row] = label  # props and meshes do not share the bones' prefix, and would hide it
        self.local = self._unposed()
        self.keep_root_pose(False)

    @staticmethod
    def _meshes(node: Transform) -> list[MeshRenderer]:
        return [part for part in _parts(node, MeshRenderer) if not isinstance(part, SkeletonRenderer)]

    def is_bone(self, row: int) -> bool:
        """Whether it looks like a joint, rather than a mesh or a prop."""
        return row in self.skinned if self.skinned else bool(self.children[row]) or row not in self.shapes

    def animators(self) -> Iterator[tuple[Transform, Animator]]:
        return ((node, part) for node in self.nodes for part in _parts(node, Animator))

    def _unposed(self) -> Locals:
        array = TransformArray(self.nodes)
        fields = (array.get_local_positions(), array.get_local_rotations(), array.get_local_scales())
        animators, above = [animator for _, animator in self.animators()], self.nodes[0].parent
        while above is not None:
            animators, above = animators + _parts(above, Animator), above.parent
        # A layer's rest is the pose beneath it, so the lowest player to drive a bone has the last word.
        rigs = [rig for each in animators for rig in (each._rig, *(layer._rig for layer in each._layers))]
        for slot in (slot for rig in reversed(rigs) for slot in rig.slots):
            if slot.driven and PROPERTIES[slot.field] != "weights" and id(slot.node) in self.rows:
                values = fields[slot.field]
                values[self.rows[id(slot.node)]] = slot.rest[: values.shape[1]]
        return Locals(list(fields[0]), list(batch.to_matrix(fields[1])), list(fields[2]))

    def keep_root_pose(self, keep: bool) -> None:
        """A root that is itself a bone is measured in its parent's space."""
        position, rotation, scale = (values[0] for values in self.local)
        linear: Any = IDENTITY if keep else np.linalg.pinv(rotation * scale)
        self.space = (np.zeros(3) if keep else -linear @ position, linear)

    def turn_space(self, turn: Floats) -> None:
        self.space = (turn @ self.space[0], turn @ self.space[1])

    def place(self, local: Locals) -> Placed:
        points, linear = [self.space[0]] * (len(self.nodes) + 1), [self.space[1]] * (len(self.nodes) + 1)
        for row, (parent, position, rotation, scale) in enumerate(zip(self.parents, *local, strict=True)):
            points[row] = points[parent] + apply(linear[parent], position)
            linear[row] = linear[parent] @ (rotation * scale[..., None, :])
        return Placed(points, linear)

    def axes(self, local: Locals) -> list[Floats]:
        """Each node's axes in the rig's space, at unit length. Scale keys play no part."""
        axes = [without_scale(self.space[1])] * (len(self.nodes) + 1)
        for row, (parent, rotation) in enumerate(zip(self.parents, local.rotations, strict=True)):
            axes[row] = axes[parent] @ (rotation * np.where(self.local.scales[row] < 0, -1, 1))
        return axes

    def holds(self, above: int, row: int) -> bool:
        """Whether one node is above another."""
        return above < row <= self._last[above]

    def below(self, row: int) -> range:
        return range(row + 1, self._last[row] + 1)

    def line(self, row: int) -> list[int]:
        """From the root down to a node."""
        rows = [row]
        while rows[-1]:
            rows.append(self.parents[rows[-1]])
        return rows[::-1]

    def fork(self, rows: list[int]) -> int:
        """The lowest node that is, or is above, each of these."""
        fork = min(rows)
        while self._last[fork] < max(rows):
            fork = self.parents[fork]
        return fork

    def reach(self, row: int) -> Floats | None:
        """In a bone's own space, the way to the middle of what it carries, for a bone with no joint at its end."""
        for skin in self.skins:
            for joint, *centre, _, _ in joint_spheres(skin.mesh):
                if skin.bones[int(joint)] is self.nodes[row]:
                    result: Floats = (skin.bind_poses[int(joint)] @ (*centre, 1))[:3]
                    return result
        inside = [self.local.positions[child] for child in self.children[row]]
        meshes = [part.mesh for part in self._meshes(self.nodes[row]) if not isinstance(part, SkinnedMeshRenderer)]
        inside += [np.array(bounding_sphere(mesh)[:3]) for mesh in meshes]
        farthest = max(inside, key=length, default=np.zeros(3))
        return farthest if length(farthest) > 1e-9 else None

    def bound(self) -> Locals | None:
        """The pose that the skin was bound in, where that is another: a file may be saved in the middle of a clip."""
        positions, rotations = list(self.local.positions), list(self.local.rotations)
        axes, tops, fits = self.axes(self.local), {}, []
        for skin in self.skins:
            rows = [self.rows.get(id(bone), -2) for bone in skin.bones]
            matrices = dict(zip(rows, np.linalg.pinv(skin.bind_poses), strict=True))
            for row in set(rows) - {-2}:
                parent, signs = self.parents[row], np.where(self.local.scales[row] < 0, -1, 1)
                if parent in matrices:
                    relative = np.linalg.pinv(matrices[parent]) @ matrices[row]
                    positions[row], rotations[row] = relative[:3, 3], without_scale(relative[:3, :3]) * signs
                    offset = self.local.positions[row]
                    if row in self.weighted and length(offset) > 1e-9:  # bind poses that are nonsense do not fit
                        fits.append(length(positions[row] - offset) < 0.1 * length(offset))
                else:  # exporters bind in the file's space, the mesh's or the armature's
                    spaces = [axes[0], axes[self.rows[id(skin.node)]], axes[parent]]
                    own = without_scale(matrices[row][:3, :3])
                    options = [undo(axes[parent]) @ space @ own * signs for space in spaces]
                    tops[row] = max(options, key=lambda turn: np.trace(undo(turn) @ self.local.rotations[row]))
        moved = sum(np.abs(new - old).max() > 0.02 for new, old in zip(rotations, self.local.rotations, strict=True))
        for row, turn in tops.items():
            rotations[row] = turn
        if not moved or sum(fits) <= 0.7 * len(fits) or np.linalg.det(np.array(rotations)).min() < 0:
            return None
        return Locals(positions, rotations, self.local.scales)
