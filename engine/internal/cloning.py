"""How an object has a say in what a clone gets in its place. `scene/remapping.py` does the work."""

from typing import Any, TypeAlias

Twins: TypeAlias = dict[int, Any]  # while cloning: each original's id, and its copy


class Shared:
    """A base for the engine's objects that a clone refers to rather than copies, unless they are cloned with it."""

    __slots__ = ()


class CopiesItself:
    """A base for objects that make their own stand-in."""

    __slots__ = ()

    def _for_clone(self, twins: Twins) -> object:
        raise NotImplementedError
