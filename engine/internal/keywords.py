"""Second names for parameters: `SetParent` takes both `worldPositionStays=` and `world_position_stays=`."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar

from engine.internal.descriptors import put_in_class, with_shortcut
from engine.internal.unity_keywords import KEYWORDS

Function = TypeVar("Function", bound=Callable[..., Any])


def _taking(function: Any, name: str, others: Mapping[str, str | int]) -> Any:
    @wraps(function)
    def call(*given: Any, **named: Any) -> Any:
        if not named:
            return function(*given)
        ours: dict[Any, Any] = {}
        for keyword, value in named.items():
            meant = others.get(keyword, keyword)
            if meant in ours:
                raise TypeError(f"{name}() got {keyword!r} and another name for the same argument")
            ours[meant] = value
        while len(given) in ours:
            given = (*given, ours.pop(len(given)))
        for keyword in named:
            if isinstance(place := others.get(keyword), int) and place in ours:
                raise TypeError(f"{name}() got {keyword!r} twice, or without the arguments before it")
        return function(*given, **ours)

    call.other_keywords = others  # type: ignore[attr-defined]
    return call


def also_takes(**others: str | int) -> Callable[[Function], Function]:
    """Decorates a function with more keywords, each with the name or the position of the parameter that it means."""
    return lambda function: _taking(function, function.__name__, others)


def take_unitys_keywords(cls: type) -> None:
    """Gives a class's methods the keywords in its rows of the table. Calls without keywords go straight through."""
    for name, others in KEYWORDS[cls.__name__].items():
        member = vars(cls)[name]
        is_wrapped = isinstance(member, staticmethod | classmethod)
        function = member.__func__ if is_wrapped else member
        call = _taking(function, name, others)
        call.__name__, call.__qualname__, call.__module__ = name, f"{cls.__name__}.{name}", cls.__module__
        quick = with_shortcut(call, function)
        put_in_class(cls, name, type(member)(quick) if is_wrapped else quick)
