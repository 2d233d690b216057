"""Calling scripts' methods by name."""

import inspect
from collections.abc import Callable, Iterable
from enum import Enum
from functools import lru_cache
from typing import Any

from engine.internal import running
from engine.internal.checks import text
from engine.internal.usage import warn

NO_VALUE: Any = object()


class SendMessageOptions(Enum):
    """Whether a message that no script takes is warned of."""

    RequireReceiver = 0
    DontRequireReceiver = 1


@lru_cache(maxsize=1024)
def _parameters(function: Callable[..., Any]) -> int:
    parameters = inspect.signature(function).parameters.values()
    return 99 if any(each.kind is each.VAR_POSITIONAL for each in parameters) else len(parameters)


def arguments_taken(method: Any) -> int:
    """Unity lets a receiver leave out the argument that it has no use for."""
    return _parameters(method.__func__) - 1 if inspect.ismethod(method) else _parameters(method)


def send(sender: Any, nodes: Iterable[Any], name: str, value: Any, options: SendMessageOptions) -> None:
    if isinstance(value, SendMessageOptions):
        value, options = NO_VALUE, value
    text(name, "methodName")
    heard = False
    for node in [node for node in nodes if node._active]:
        for script in getattr(node, "_components", ()):
            method = getattr(script, name, None) if hasattr(type(script), "start_coroutine") else None
            if callable(method) and not script._removed:
                heard = True
                with running.within(node._scene or running.RUNNING.get()):
                    result = method(value) if value is not NO_VALUE and arguments_taken(method) else method()
                    if inspect.isgenerator(result):
                        script.start_coroutine(result)
    if not heard and options is SendMessageOptions.RequireReceiver:
        warn(f"the message {name!r} sent from {sender.name!r} has no receiver")
