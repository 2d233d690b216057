"""Catching misspelt settings."""

from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar

from engine.internal.descriptors import Forwarder
from engine.internal.text import with_article
from engine.internal.usage import letters, meant, warn
from engine.internal.views import View

_OF_ANY_COMPONENT = {
    **dict.fromkeys(("active", "setactive"), "set its enabled, or its node's active"),
    "gameobject": "use its node",
}
_READ_FROM_ITS_NODE = ("name", "tag")  # as in Unity
_OF_ITS_NODE = {"tag": "node.tag", "name": "node.name", "layer": "node.layer"}
_UNKNOWN = View[Any]("")  # neither a view nor an unknown name can be set to any effect


class Spellchecked:
    """For the engine's own components, which would otherwise take a misspelt setting for a new attribute.

    Unity's spelling of a setting works as ours does. `_INSTEAD` has advice for names that are wrong in other ways.
    """

    __slots__ = ()
    _INSTEAD: ClassVar[dict[str, str]] = {}
    if TYPE_CHECKING:

        @property
        def name(self) -> str: ...
        @property
        def tag(self) -> str: ...

    def _ours(self, name: str) -> str | None:
        """For a name in Unity's style, such as isTrigger, the property that it stands for."""
        if name[:1].islower() and "_" not in name and not name.islower():
            return next((own for own in _settings(self) if letters(own) == name.lower()), None)
        return None

    def _advice(self, name: str) -> str | None:
        is_component = hasattr(type(self), "get_component")
        return self._INSTEAD.get(letters(name)) or (_OF_ANY_COMPONENT.get(letters(name)) if is_component else None)

    def _set_checked(self, name: str, value: object) -> None:
        if name[:1] != "_" and name not in self.__dict__ and isinstance(getattr(type(self), name, _UNKNOWN), View):
            own = self._ours(name)
            if own is not None and getattr(getattr(type(self), own), "fset", True) is not None:
                name = own
            else:
                known = meant(name, [*_settings(self), *(each for each in vars(self) if each[0] != "_")])
                advice = self._advice(name) or (known and f"did you mean {known!r}?")
                if name in _READ_FROM_ITS_NODE and getattr(self, "_node", None) is not None:
                    advice = f"set its node's {name}"
                if advice:
                    warn(f"{with_article(type(self).__name__)} has no setting {name!r}, so it has no effect; {advice}")
        super().__setattr__(name, value)

    def _get_checked(self, name: str) -> Any:
        if name in _READ_FROM_ITS_NODE and getattr(self, "_node", None) is not None:
            return getattr(self.__dict__["_node"], name)
        own = self._ours(name)
        if own is None and name[:1] != "_" and not hasattr(type(self), name) and hasattr(type(self), "get_component"):
            advice = f"use its {_OF_ITS_NODE[letters(name)]}" if letters(name) in _OF_ITS_NODE else self._advice(name)
            respelt = next(
                (each for each in dir(type(self)) if each[0] != "_" and letters(each) == letters(name)), None
            )
            advice = advice or (respelt and f"use {respelt}")
            if advice:
                raise AttributeError(f"{with_article(type(self).__name__)} has no {name}; {advice}")
        return object.__getattribute__(self, name if own is None else own)

    if not TYPE_CHECKING:  # so that type checkers go on refusing unknown names
        __setattr__, __getattr__ = _set_checked, _get_checked


@cache
def _settings_of(cls: type) -> tuple[str, ...]:
    members = ((name, member) for base in cls.__mro__ for name, member in vars(base).items())
    settable = ((name, member) for name, member in members if name[0] != "_" and hasattr(member, "__set__"))
    return tuple(name for name, member in settable if name.islower() and not isinstance(member, Forwarder))


def _settings(instance: object) -> tuple[str, ...]:
    return _settings_of(type(instance))  # type: ignore[arg-type]
