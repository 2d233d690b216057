"""A node's pose as a line of Python."""

from collections import Counter
from collections.abc import Iterable

from engine.math import Mathf, Quaternion, Vector3
from engine.transform import Transform
from engine.window.inspector._changes import PLACE, is_gone
from engine.window.inspector._editor import Edit
from engine.world import Scene


def _numbers(values: Iterable[float], least: float = 0) -> str:
    """To twelve digits, without the specks that rounding leaves beside a larger number."""
    parts = list(values)
    speck = 1e-13 * max(least, *map(abs, parts))
    return f"({', '.join('0' if abs(part) <= speck else f'{part:.12g}' for part in parts)})"


def plain_angles(rotation: Quaternion) -> Vector3:
    """Of the two sets of Euler angles that give it, the smaller: (120, 0, 0) rather than (60, 180, 180)."""
    x, y, z = rotation.euler_angles
    both = (
        [round(Mathf.delta_angle(0, each), 9) for each in angles] for angles in ((x, y, z), (180 - x, y + 180, z + 180))
    )
    return Vector3(min(both, key=lambda angles: sum(map(abs, angles))))


def _rotation(rotation: Quaternion) -> str:
    angles = plain_angles(rotation)
    if abs(Quaternion.difference(Quaternion.euler(angles), rotation).to_rotation_vector()) < 1e-10:
        return f"Quaternion.euler{_numbers(angles, 1)}"
    return f"Quaternion{_numbers(rotation)}"  # beside gimbal lock, where angles lose digits


def _lookup(scene: Scene, node: Transform) -> str:
    """By name where that finds it, and past namesakes by index."""
    steps = []
    while scene.find(node.path) is not node and node.parent is not None:
        steps.append(f".get_child({node.get_sibling_index()})")
        node = node.parent
    start = f"find({node.path!a})" if scene.find(node.path) is node else f"roots[{node.get_sibling_index()}]"
    return f"scene.{start}{''.join(reversed(steps))}"


class _Unedited:
    """The hierarchy as the program builds it, before any drops: that is where the line will be run."""

    def __init__(self, scene: Scene, edits: list[Edit]) -> None:
        self._scene = scene
        self._parents: dict[int, Transform | None] = {}
        self._children: dict[int, list[Transform]] = {}
        drops = [each for edit in edits for each in edit.changes if each.name == PLACE and not is_gone(each.target)]
        for node, _, (parent, index), _ in reversed(drops):
            if parent is None or not (is_gone(parent) or self._is_within(parent, node)):  # scripts reparent too
                self._below(self.parent(node)).remove(node)
                self._below(parent).insert(index, node)
                self._parents[id(node)] = parent

    def _below(self, parent: Transform | None) -> list[Transform]:
        return self._children.setdefault(id(parent), list(self._scene.roots if parent is None else parent.children))

    def _is_within(self, node: Transform | None, top: Transform) -> bool:
        while node is not None and node is not top:
            node = self.parent(node)
        return node is top

    def parent(self, node: Transform) -> Transform | None:
        return self._parents.get(id(node), node.parent)

    def lookup(self, node: Transform) -> str:
        """A name that no other node has is best, since it holds whichever other lines have been run."""
        if not self._parents:
            return _lookup(self._scene, node)
        counts, steps = Counter(each.name for each in self._scene.walk()), ""
        while counts[node.name] > 1 or self._scene.find(node.name) is not node:
            parent = self.parent(node)
            index = self._below(parent).index(node)
            if parent is None:
                return f"scene.roots[{index}]{steps}"
            node, steps = parent, f".get_child({index}){steps}"
        return f"scene.find({node.name!a}){steps}"


def pose_line(scene: Scene, node: Transform, edits: list[Edit]) -> str:
    unedited, drop = _Unedited(scene, edits), ""
    if node.parent is not unedited.parent(node):
        drop = f"node.set_parent({None if node.parent is None else unedited.lookup(node.parent)}, False); "
    return (
        f"node = {unedited.lookup(node)}; {drop}node.local_position = {_numbers(node.local_position)}; "
        f"node.local_rotation = {_rotation(node.local_rotation)}; node.local_scale = {_numbers(node.local_scale)}"
    )
