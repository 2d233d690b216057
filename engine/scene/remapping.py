"""What becomes of a script's attributes when its node is cloned."""

from typing import Any

import numpy as np

Twins = dict[int, Any]  # while cloning: each original's id, and its copy


def remap(value: Any, twins: Twins) -> Any:
    """A value for a clone: containers are copied, and references into the cloned subtree follow it."""
    if id(value) in twins:
        return twins[id(value)]
    if type(value) is list:
        items = twins[id(value)] = []
        items.extend(remap(item, twins) for item in value)
        return items
    if type(value) is dict:
        entries = twins[id(value)] = {}
        entries.update({remap(key, twins): remap(item, twins) for key, item in value.items()})
        return entries
    if type(value) in (tuple, set):
        return type(value)(remap(item, twins) for item in value)
    if isinstance(value, tuple) and hasattr(value, "_make"):  # a named tuple
        return value._make(remap(item, twins) for item in value)
    if isinstance(value, np.ndarray) and value.flags.writeable:
        return value.copy()
    owner = getattr(value, "__self__", None)
    return getattr(twins[id(owner)], value.__name__) if id(owner) in twins else value
