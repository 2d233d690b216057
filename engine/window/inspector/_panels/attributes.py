"""Which of a node's, a component's or a material's values are listed."""

import warnings
from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from engine.internal.setting_info import SettingInfo, public_settings
from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.resources import Color


class Attribute(NamedTuple):
    name: str
    value: Any
    setting: SettingInfo


def are_numbers(value: object) -> bool:
    if type(value) is not tuple:
        return False
    return all(isinstance(part, float) or (type(part) is int and abs(part) < 1e308) for part in value)


def _plain(value: Any, setting: SettingInfo) -> Any:
    """NumPy's numbers as Python's, and an int as a float where it may become one."""
    if isinstance(value, np.bool_ | np.floating | np.integer):
        value = value.item()
    return float(value) if type(value) is int and abs(value) < 1e308 and setting.type is float else value


def _can_be_edited(value: Any) -> bool:
    """A script's other attributes are its working state, and would crowd these out."""
    if isinstance(value, float | str | Enum | Color | Quaternion | Vector2 | Vector3 | Vector4):
        return True
    return abs(value) < 1e308 if isinstance(value, int) else are_numbers(value) and len(value) in (2, 3)


def attributes(owner: object) -> Iterator[Attribute]:
    """Every declared setting, and then those plain attributes that can be edited."""
    for name, setting in public_settings(owner).items():
        try:
            with warnings.catch_warnings(action="ignore"):
                value = _plain(getattr(owner, name), setting)
        except Exception:  # a property that is not ready, or an empty slot
            continue
        if setting.declared or _can_be_edited(value):
            choices = setting.choices or (tuple(type(value)) if isinstance(value, Enum) else ())
            yield Attribute(name, value, setting._replace(choices=choices))
