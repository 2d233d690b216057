"""Calling scripts' methods by name."""

import inspect
from collections.abc import Callable, Iterable
from enum import Enum
from functools import lru_cache
from types import GeneratorType
from typing import Any

from engine.internal import running
from engine.internal.checks import text
from engine.internal.usage import warn
from engine.scene import Script
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.transform.in_scene import is_active, scene_of

NO_VALUE = object()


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


def send(sender: Transform, nodes: Iterable[Transform], name: str, value: object, options: SendMessageOptions) -> None:
    if isinstance(value, SendMessageOptions):
        options = value
        value = NO_VALUE
    text(name, "methodName")
    heard = False
    for node in [node for node in nodes if is_active(node)]:
        for script in components_of(node):
            if isinstance(script, Script) and callable(method := getattr(script, name, None)) and not script._removed:
                heard = True
                with running.within(scene_of(node) or running.RUNNING.get()):
                    result = method(value) if value is not NO_VALUE and arguments_taken(method) else method()
                    if isinstance(result, GeneratorType):
                        script.start_coroutine(result)
    if not heard and options is SendMessageOptions.RequireReceiver:
        warn(f"the message {name!r} sent from {sender.name!r} has no receiver")
