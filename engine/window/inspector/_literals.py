"""Edited settings as Python statements."""

import dataclasses
import math
from enum import Enum
from typing import Any

from engine.internal.setting_info import declared_settings
from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.resources import Color
from engine.transform import Transform
from engine.window.inspector._changes import PLACE, POSE, Target, current, holder_of, is_gone, node_of
from engine.window.inspector._editor import Edit


def _literal(value: Any, is_checked: bool) -> str:
    """A declared setting's check makes a vector of a tuple. A script's attribute must be given the real thing."""
    if isinstance(value, Enum):
        return ascii(value.value) if is_checked and isinstance(value, str) else f"{type(value).__name__}.{value.name}"
    if isinstance(value, float):
        return repr(float(f"{value:.12g}")) if math.isfinite(value) else f"float('{value}')"
    if isinstance(value, tuple | Vector2 | Vector3 | Vector4 | Quaternion):
        parts = ", ".join(_literal(each, is_checked) for each in value)
        is_named = not is_checked and isinstance(value, Color | Vector2 | Vector3 | Vector4 | Quaternion)
        return f"{type(value).__name__}({parts})" if is_named else f"({parts}{',' * (len(value) == 1)})"
    if dataclasses.is_dataclass(value):
        fields = (f"{each.name}={_literal(getattr(value, each.name), False)}" for each in dataclasses.fields(value))
        return f"{type(value).__name__}({', '.join(fields)})"
    return ascii(value)


def _lookup(target: Target) -> str:
    if isinstance(target, Transform):
        return "node"
    kind, alike = type(target).__name__, [id(each) for each in target.node.get_components(type(target))]
    place = alike.index(id(target))
    return f"node.get_components({kind})[{place}]" if place else f"node.get_component({kind})"


def setting_statements(node: Transform, edits: list[Edit]) -> list[str]:
    """For what has been edited on a node and its components, but for its pose, in the order last edited."""
    edited: dict[tuple[int, str], Target] = {}
    for target, name, _, _ in (change for edit in edits for change in edit.changes):
        if not is_gone(target) and node_of(target) is node and not (target is node and name in (PLACE, *POSE)):
            edited.pop((id(target), name), None)
            edited[id(target), name] = target
    statements = []
    for (_, name), target in edited.items():
        holder, attribute = holder_of(target, name)
        value = _literal(current(target, name), attribute in declared_settings(type(holder)))
        statements.append(f"{_lookup(target)}.{name} = {value}")
    return statements
