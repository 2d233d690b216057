"""Scripts' life cycle, and the system that calls them each frame."""

from collections.abc import Generator
from types import GeneratorType
from typing import TYPE_CHECKING, Any

from engine.internal.compiled import start_with
from engine.scene.component import Component
from engine.scene.coroutine import Coroutine
from engine.scene.hooks import Hooks
from engine.scene.stages import Stage
from engine.scene.system import System

if TYPE_CHECKING:
    from engine.input import Input
    from engine.scene.open_types import AnyScene


class Turn:
    """One method of one script, called at one stage."""

    __slots__ = ("script", "stage", "name")

    def __init__(self, script: "Script", stage: int, name: str) -> None:
        self.script, self.stage, self.name = script, stage, name


class Scripts(System):
    """Lists scripts by the hooks they define, in the order they started. A frame visits these, never the tree."""

    def __init__(self, scene: "AnyScene") -> None:
        super().__init__(scene)
        self._unstarted: dict[int, Script] = {}
        self._turns: list[dict[Turn, None]] = [{} for _ in Stage]
        self._listeners: dict[str, int] = {}

    def listens_for(self, event: str) -> bool:
        """Whether any script that takes part defines this hook."""
        return self._listeners.get(event, 0) > 0

    def run(self, stage: int, dt: float) -> bool:
        """Starts new scripts, calls those due at a stage, and says whether there are any."""
        while self._unstarted:
            for key, script in list(self._unstarted.items()):
                if self._unstarted.pop(key, None) is not None:
                    script._start(self)
        turns = self._turns[stage]
        if not turns:
            return False
        for turn in list(turns):  # a copy, since scripts add and remove scripts
            script = turn.script
            if script._live_in is self.scene:
                try:
                    getattr(script, turn.name)(dt)
                except Exception as error:
                    script._explain(error, turn.name.lstrip("_"))
                    raise
        return True


class Script(Component):
    """The workings of `Behaviour`, which declares the hooks and lists each subclass's in `_hooks`."""

    __slots__ = ("_has_awoken", "_has_started", "_own_turns", "_own_coroutines")
    _has_awoken: bool
    _has_started: bool
    _own_turns: "list[Turn] | None"
    _own_coroutines: "tuple[Coroutine, ...] | None"

    _hooks = Hooks((), frozenset())

    @property
    def input(self) -> "Input":
        """Its scene's keys and mouse."""
        return self.scene.input

    def start_coroutine(self, routine: Generator[Any, None, Any]) -> Coroutine:
        """Runs a generator to its first `yield` now, and on from there each frame, after `update`.

        It stops when the node becomes inactive or the script is removed.
        """
        coroutine = Coroutine(self, routine)
        if not self.node.active_in_hierarchy or self._removed:
            raise RuntimeError(f"a coroutine cannot start on the inactive node {self.node.name!r}")
        self._own_coroutines = (*(self._own_coroutines or ()), coroutine)
        coroutine._begin()
        return coroutine

    def stop_all_coroutines(self) -> None:
        """Stops those that this script started."""
        for coroutine in self._own_coroutines or ():
            coroutine.stop()

    def _forget_coroutine(self, coroutine: Coroutine) -> None:
        self._own_coroutines = tuple([own for own in self._own_coroutines or () if own is not coroutine])

    def _explain(self, error: Exception, where: str) -> None:
        error.add_note(f"in {where} of {type(self).__name__} on the node {self.node.path!r}")

    def _call(self, hook: str, arguments: tuple[Any, ...]) -> Any:
        try:
            return getattr(self, hook)(*arguments)
        except Exception as error:
            self._explain(error, hook)
            raise

    def _hears(self, event: str) -> bool:
        return self._live_in is not None and event in self._hooks.events

    def _sync(self) -> None:
        node = self._node
        if node is None:
            return
        present = node._scene is not None and node._active and not self._removed
        if self._own_coroutines and (not present or self._own_coroutines[0]._scene is not node._scene):
            self.stop_all_coroutines()
        if present and not self._has_awoken:
            self._has_awoken = True
            self._call("awake", ())
        Component._sync(self)

    def _join(self, scene: "AnyScene") -> None:
        scripts = scene.system(Scripts)
        for event in self._hooks.events:
            scripts._listeners[event] = scripts._listeners.get(event, 0) + 1
        if self._has_started:
            self._schedule(scripts)
        else:
            scripts._unstarted[id(self)] = self
        self._call("on_enable", ())

    def _schedule(self, scripts: Scripts) -> None:
        self._own_turns = [Turn(self, stage, name) for stage, name in self._hooks.staged]
        for turn in self._own_turns:
            scripts._turns[turn.stage][turn] = None

    def _start(self, scripts: Scripts) -> None:
        self._has_started = True
        self._schedule(scripts)
        routine = self._call("start", ())
        if isinstance(routine, GeneratorType):
            self.start_coroutine(routine)

    def _leave(self, scene: "AnyScene") -> None:
        scripts = scene.system(Scripts)
        for event in self._hooks.events:
            scripts._listeners[event] = scripts._listeners.get(event, 0) - 1
        scripts._unstarted.pop(id(self), None)
        for turn in self._own_turns or ():
            del scripts._turns[turn.stage][turn]
        self._own_turns = None
        self._call("on_disable", ())

    def _finish(self) -> None:
        try:
            Component._finish(self)
        finally:
            if self._has_awoken:
                self._call("on_destroy", ())


start_with(Script, _has_awoken=False, _has_started=False, _own_turns=None, _own_coroutines=None)
