"""A script's fields, as C# has them."""

import inspect
import re
from typing import Any

from engine.math import Quaternion, Vector2, Vector3
from engine.resources import Color
from engine.unity._physics import LayerMask
from engine.world import Behaviour

_OURS = ("node", "scene", "awake", "update")  # names that C# leaves free, and the engine needs
_BLANKS: dict[str, Any] = {
    **{kind.__name__: kind for kind in (int, float, bool, str, list, dict, set, Vector2, Vector3, LayerMask)},
    "Quaternion": lambda: Quaternion.identity,
    "Color": lambda: Color.clear,
}


class Shadowable:
    """Lets a script keep a field of its own under a name that `Behaviour` has."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._inherited = inspect.getattr_static(Behaviour, name)

    def __get__(self, script: object, owner: type) -> Any:
        return self._inherited.__get__(script, owner)


class _Blank:
    """A field that is declared with no value. On a script it is zero, empty or None until it is set."""

    def __init__(self, name: str, kind: str) -> None:
        self._name, self._kind = name, kind

    def __get__(self, script: object, owner: type) -> Any:
        if script is None:
            raise AttributeError(f"{owner.__name__}.{self._name} belongs to each script; a static needs ClassVar")
        return vars(script).setdefault(self._name, _blank(self._kind))


def _blank(kind: str) -> Any:
    make = None if "None" in kind else _BLANKS.get(kind.partition("[")[0].lower()) or _BLANKS.get(kind)
    return None if make is None else make()


def _written(annotation: object) -> str:
    """An annotation as text without its modules, since it may be text already."""
    is_class = isinstance(annotation, type) and not hasattr(annotation, "__origin__")
    return re.sub(r"[\w.]*\.|['\"]", "", annotation.__name__ if is_class else str(annotation))  # type: ignore[attr-defined]


def declare_fields(cls: type) -> None:
    try:
        annotated = inspect.get_annotations(cls)
    except NameError:  # from Python 3.14 they are worked out on demand, and may name what is not defined yet
        annotated = {}
    for name in _OURS:
        if name in annotated or not callable(vars(cls).get(name, print)):
            raise TypeError(f"{cls.__name__} cannot have a field named {name!r}, which the engine uses; rename it")
    for name, annotation in annotated.items():
        inherited = any(name in vars(base) for base in cls.__mro__ if not base.__module__.startswith("engine."))
        if not inherited and name not in ("enabled", "transform", "gameObject"):
            kind = _written(annotation)
            static = re.fullmatch(r"ClassVar\[(.*)\]", kind)
            setattr(cls, name, _blank(static[1]) if static else _Blank(name, kind))
