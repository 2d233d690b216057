"""A hierarchy as text."""

from collections.abc import Sequence

from engine.internal.text import brief, printable
from engine.internal.user_types import Transform
from engine.math import Vector3


def _describe(node: Transform) -> str:
    parts = [printable(node.name)]
    if node.local_position != Vector3.zero:
        parts.append(f"position {brief(node.local_position)}")
    if node.local_euler_angles != Vector3.zero:
        parts.append(f"rotation {brief(round(angle, 3) % 360 for angle in node.local_euler_angles)}")
    if node.local_scale != Vector3.one:
        parts.append(f"scale {brief(node.local_scale)}")
    kinds = list(map(printable, node._parts_shown()))
    if type(node).__name__ not in ("SceneNode", "Transform"):
        kinds.insert(0, type(node).__name__)
    if kinds:
        parts.append(f"[{', '.join(kinds)}]")
    if not node._active_self:
        parts.append("(inactive)")
    return "  ".join(parts)


def outline(tops: Sequence[Transform]) -> str:
    lines = []
    pending = [(top, 0) for top in reversed(tops)]
    while pending:
        node, depth = pending.pop()
        indent = "  " * depth if depth <= 40 else f"{'  ' * 40}({depth} deep) "
        lines.append(indent + _describe(node))
        pending += [(child, depth + 1) for child in reversed(node.children)]
    return "\n".join(lines)
