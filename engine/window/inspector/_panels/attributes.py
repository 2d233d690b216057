"""Finding the public numbers and flags of a script, component or node."""

import enum
import inspect
import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from engine.internal.descriptors import AliasReader
from engine.math import Quaternion, Vector2, Vector3
from engine.world import Behaviour, SceneNode


class Attribute(NamedTuple):
    name: str
    value: Any  # a bool, an int, a float, a vector, a rotation or a tuple of numbers


@lru_cache(maxsize=256)
def _declared(kind: type) -> tuple[dict[str, bool], frozenset[str]]:
    """The class's public names, each with whether it can be set; and the names that are annotated as floats."""
    names: dict[str, bool] = {}
    floats: set[str] = set()
    for base in reversed(kind.__mro__):
        common = issubclass(SceneNode, base) or issubclass(Behaviour, base)
        hints = dict(inspect.get_annotations(base))
        hints = getattr(vars(base).get("__init__"), "__annotations__", {}) | hints
        floats |= {name for name, hint in hints.items() if hint in (float, "float")}
        for name, member in vars(base).items():
            # Unity's spellings of the engine's own settings would list each twice.
            respelt = base.__module__.startswith("engine.") and not name.islower()
            hidden = common or respelt or isinstance(member, AliasReader)
            if hasattr(member, "__get__"):
                names[name] = not hidden and hasattr(member, "__set__") and getattr(member, "fset", 1) is not None
            else:
                names[name] = not hidden
    return names, frozenset(floats)


def _is_vector_like(value: Any) -> bool:
    if type(value) is not tuple or len(value) not in (2, 3):
        return False
    return all(isinstance(part, float) or (type(part) is int and abs(part) < 1e308) for part in value)


def attributes(owner: Any) -> Iterator[Attribute]:
    """Those set on the class or the instance, and properties that have setters. CONSTANTS are left out."""
    declared, floats = _declared(type(owner))  # type: ignore[arg-type]
    is_users = not type(owner).__module__.startswith("engine.")
    for name, settable in (declared | dict.fromkeys(getattr(owner, "__dict__", ()), True)).items():
        if not settable or not isinstance(name, str) or name.startswith("_") or (name.isupper() and len(name) > 1):
            continue
        try:
            with warnings.catch_warnings(action="ignore"):
                value = getattr(owner, name)
        except Exception:  # a property that is not ready, or an empty slot
            continue
        if isinstance(value, bool | np.bool_):
            yield Attribute(name, bool(value))
        elif isinstance(value, Vector2 | Vector3) or (
            is_users and (isinstance(value, Quaternion) or _is_vector_like(value))
        ):
            yield Attribute(name, value)
        elif isinstance(value, float | np.floating):
            yield Attribute(name, float(value))
        elif isinstance(value, int | np.integer) and not isinstance(value, enum.Enum) and abs(int(value)) < 1e308:
            yield Attribute(name, float(value) if name in floats else int(value))
