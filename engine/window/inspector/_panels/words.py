"""A setting's value as a line of text, and back."""

import ast
from enum import Enum
from typing import Any, get_args, get_origin

import numpy as np

from engine.internal.setting_info import SettingInfo
from engine.internal.text import printable
from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.resources import Color, Material, Mesh, Sound, Texture
from engine.resources.color import read_color
from engine.scene import Component
from engine.transform import Transform

_LONGEST = 200  # characters, beyond which text is only shown
_TYPED = (bool, int, float, str, Enum, tuple, Vector2, Vector3, Vector4, Quaternion)


def _is_simple(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_simple, value))
    return isinstance(value, _TYPED) and (not isinstance(value, str) or (value.isprintable() and len(value) < _LONGEST))


def can_be_typed(value: object, setting: SettingInfo) -> bool:
    """For None, whether what it might become can."""
    if value is not None:
        return _is_simple(value)
    kinds = (get_origin(each) or each for each in setting.types)
    return any(isinstance(kind, type) and issubclass(kind, _TYPED) for kind in kinds)


def words_for(value: Any, inner: bool = False) -> str:
    if isinstance(value, Color):
        levels = [round(255 * min(max(channel, 0), 1)) for channel in np.nan_to_num(value)]
        return "#" + bytes(levels if levels[3] < 255 else levels[:3]).hex()
    if isinstance(value, Enum):
        return str(value.value if isinstance(value, str) else value.name)
    if isinstance(value, tuple):
        parts = ", ".join(words_for(each, True) for each in value)
        return f"({parts})" if inner else parts
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None


def value_in(text: str, old: object, setting: SettingInfo) -> Any:
    """Raises a ValueError for text that cannot be such a value. The setting's own check does the rest."""
    if not isinstance(old, Enum) and (isinstance(old, str) or setting.type is str):
        return None if setting.optional and not text else text
    text = text.strip()
    if setting.optional and text.lower() in ("", "none"):
        return None
    if setting.choices:
        found = next((each for each in setting.choices if words_for(each).lower() == text.lower()), None)
        if found is None and not setting.declared:
            raise ValueError(f"{text!r} is not one of {', '.join(map(words_for, setting.choices))}")
        return text if found is None else found
    value = _literal(text) if text else ()
    if isinstance(old, Color) or Color in setting.types:
        names = [each.strip() for each in text.split(",")]
        if value is None and len(names) > 1 and setting.declared:
            return tuple(read_color(each, setting.name) for each in names)
        return read_color(text if value is None else value, setting.name)
    if value is None:
        raise ValueError(f"{text!r} is not a number, or numbers with commas between")
    is_table = any(get_origin(each) is tuple for each in get_args(setting.type))
    return (value,) if is_table and _is_one_row(value) else value


def _is_one_row(value: object) -> bool:
    return isinstance(value, tuple) and bool(value) and all(isinstance(each, int | float) for each in value)


def summary(value: Any) -> str:
    """For what cannot be edited."""
    if isinstance(value, Mesh):
        words = f"{value.name or 'Mesh'}, {len(value.vertices):,} vertices"
    elif isinstance(value, Texture):
        words = f"Texture, {value.width} by {value.height}"
    elif isinstance(value, Sound):
        words = f"{value.name}, {value.duration:.3g} s"
    elif isinstance(value, Transform | Material):
        words = (value.name or type(value).__name__) if value else "destroyed"
    elif isinstance(value, Component):
        words = f"{type(value).__name__} of {value.node.name}" if value and value._node else "destroyed"
    elif isinstance(value, np.ndarray):
        words = f"{len(value):,} points" if value.shape[1:] == (3,) else f"Array of {value.size:,}"
    elif value is None or isinstance(value, str) or (isinstance(value, tuple) and not value):
        words = value or "None"
    else:
        words = getattr(value, "__name__", type(value).__name__)
    return printable(words[:_LONGEST])
