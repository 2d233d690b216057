"""A node's pose as a line of Python."""

from collections.abc import Iterable

from engine.math import Mathf, Quaternion, Vector3
from engine.transform import Transform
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


def pose_line(scene: Scene, node: Transform) -> str:
    return (
        f"node = {_lookup(scene, node)}; node.local_position = {_numbers(node.local_position)}; "
        f"node.local_rotation = {_rotation(node.local_rotation)}; node.local_scale = {_numbers(node.local_scale)}"
    )
