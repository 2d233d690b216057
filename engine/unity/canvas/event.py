"""A list of functions to call."""

import inspect
from collections.abc import Callable
from typing import Any, Generic, ParamSpec

from engine.internal.checks import function
from engine.internal.cloning import CopiesItself, Twins
from engine.scene import Component
from engine.scene.remapping import remap
from engine.world import SceneNode

Arguments = ParamSpec("Arguments")


class Event(CopiesItself, Generic[Arguments]):
    """Listeners are called in the order added. Saved ones, which come from a file, are the only ones a clone keeps."""

    def __init__(self) -> None:
        self._saved: list[tuple[Callable[..., object], bool]] = []
        self._added: list[Callable[..., object]] = []

    def add_saved_listener(self, call: Callable[..., object], takes_value: bool = True) -> None:
        self._saved.append((function(call, "the listener"), takes_value))

    def add_listener(self, call: Callable[Arguments, object]) -> None:
        self._added.append(function(call, "the listener"))

    def remove_listener(self, call: Callable[Arguments, object]) -> None:
        self._added = [each for each in self._added if each != call]

    def remove_all_listeners(self) -> None:
        """Saved ones stay."""
        self._added = []

    def invoke(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> None:
        for call, takes_value in (*self._saved, *((each, True) for each in self._added)):
            owner = getattr(getattr(call, "func", call), "__self__", None)
            if isinstance(owner, Component | SceneNode) and not owner:  # it has been destroyed
                continue
            result = call(*arguments, **keywords) if takes_value else call()
            if inspect.isgenerator(result):
                raise TypeError(f"the listener {call!r} yields, so its body never ran; have it start a coroutine")

    AddListener, RemoveListener, RemoveAllListeners = add_listener, remove_listener, remove_all_listeners
    Invoke = invoke

    def _for_clone(self, twins: Twins) -> "Event[Any]":
        twin: Event[Any] = Event()
        twin._saved = [(remap(call, twins), takes_value) for call, takes_value in self._saved]
        return twin
