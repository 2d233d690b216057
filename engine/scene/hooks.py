"""Which hooks a script's class defines, and whether it has defined them rightly."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from engine.scene.stages import Stage, staged_methods

Function = TypeVar("Function", bound=Callable[..., Any])


def hook(placeholder: Function) -> Function:
    """Declares a method that scripts may override. Until one does, it costs that script nothing."""
    placeholder.__dict__["_is_placeholder"] = True
    return placeholder


class Hooks(NamedTuple):
    """What one class overrides: the methods called every frame, and those called when something happens."""

    staged: tuple[tuple[Stage, str], ...]
    events: frozenset[str]


def _is_placeholder(member: object) -> bool:
    return inspect.isfunction(member) and "_is_placeholder" in vars(member)


def _check_method(owner: type, name: str, method: Any, declared: dict[str, Any]) -> None:
    meant = next((each for each in declared if each.replace("_", "") == name.lower()), name)
    if name != meant:
        raise TypeError(f"{owner.__name__}.{name} would never be called; name it {meant}")
    if name in declared:
        arguments = list(inspect.signature(declared[name]).parameters)
        try:
            inspect.signature(method).bind(*arguments)
        except TypeError:
            raise TypeError(f"{owner.__name__}.{name} must take ({', '.join(arguments)})") from None
        if name != "start" and inspect.isgeneratorfunction(method):
            raise TypeError(f"{owner.__name__}.{name} yields, so it would never run; use start_coroutine")


def hooks_of(cls: type) -> Hooks:
    """Raises if the class has a hook that would never work."""
    declared = {name: each for base in cls.__mro__ for name, each in vars(base).items() if _is_placeholder(each)}
    for name, method in vars(cls).items():
        if inspect.isfunction(method):
            _check_method(cls, name, method, declared)
    staged = tuple((stage, name) for stage, name in staged_methods(cls) if not _is_placeholder(getattr(cls, name)))
    events = {name for name in declared if not _is_placeholder(getattr(cls, name))} - {name for _, name in staged}
    return Hooks(staged, frozenset(events))
