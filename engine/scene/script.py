"""The part of `Behaviour` that declares no particular hook."""

import heapq
import inspect
import itertools
import sys
from collections.abc import Callable, Generator
from typing import Any, ClassVar, NoReturn, Self, TypeAlias

from engine.input import Input
from engine.internal.checks import not_negative, positive
from engine.internal.usage import meant, warn
from engine.scene.component import Component
from engine.scene.coroutine import Coroutine
from engine.scene.hooks import Hooks, check_script, hooks_of
from engine.scene.open_types import AnyScene
from engine.scene.remapping import Twins, is_record, refers_to_a_part
from engine.scene.scripts import ScriptLink, explain
from engine.scene.stages import Stage, runs_at
from engine.scene.system import System

Invokable: TypeAlias = str | Callable[[], object]

_PLAIN = (type(None), int, float, str, tuple, list, dict, set)
_YIELDING_NAMES = ("invoke", "invoke_repeating", "cancel_invoke", "is_invoking")
_SHORTEST_INTERVAL = 1e-5  # as in Unity; any less and catching up would hang a frame


class Script(Component):
    __hooks__: ClassVar[Hooks] = Hooks((), frozenset())
    _LINK: ClassVar[type[ScriptLink]] = ScriptLink
    _START: ClassVar[str] = "start"  # the method that is called as that hook
    _SPELLINGS: ClassVar[dict[str, str]] = {}  # what a kind of script calls its hooks, if not by our names
    _saved_fields: frozenset[str] = frozenset()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        _give_way(cls)
        check_script(cls)
        cls.__hooks__ = hooks_of(cls)

    def __new__(cls, /, *arguments: Any, **keywords: Any) -> Self:
        script = super().__new__(cls)
        if arguments or keywords:
            if cls.__init__ is object.__init__:
                raise TypeError(f"{cls.__name__}() takes no arguments")
            given = (*arguments, *keywords.values())
            handed = [each for each in given if not isinstance(each, _PLAIN) and _may_be_shared_state(each)]
            if handed:
                vars(script)["_handed"] = _Handed(handed)
        return script

    @property
    def input(self) -> Input:
        """Its scene's keys and mouse."""
        return self.scene.input

    def start_coroutine(self, routine: Generator[Any, None, Any]) -> Coroutine:
        """Runs a generator to its first `yield` now, and on from there each frame, after `update`.

        It stops when the node becomes inactive or the script is removed.
        """
        coroutine, link = Coroutine(self, routine), self._link
        if self.node.active_in_hierarchy and self.node.scene is coroutine._scene and not link.removed:
            link.coroutines += (coroutine,)
            coroutine._begin()
        elif link.parting:
            coroutine.stop()
        else:
            raise RuntimeError(f"a coroutine cannot start on the inactive node {self.node.name!r}")
        return coroutine

    def stop_all_coroutines(self) -> None:
        """Stops those that this script started."""
        for coroutine in () if self._link is None else self._link.coroutines:
            coroutine.stop()

    def invoke(self, method: Invokable, delay: float = 0.0) -> None:
        """Calls a function, or a method by its name, after `delay` seconds of scene time, following `update`.

        As in Unity, it is called even if the script is disabled or its node inactive, but not once it is destroyed.
        """
        _Call(self, method, delay, None).schedule()

    def invoke_repeating(self, method: Invokable, delay: float, interval: float) -> None:
        """Like `invoke`, and then every `interval` seconds. A long frame makes all the calls that fall in it."""
        if positive(interval, "interval") < _SHORTEST_INTERVAL:
            raise ValueError(f"interval must be at least {_SHORTEST_INTERVAL} seconds, not {interval}")
        _Call(self, method, delay, float(interval)).schedule()

    def cancel_invoke(self, method: Invokable | None = None) -> None:
        """Cancels this script's waiting calls of one method, or all of them."""
        for call in _calls_of(self, method):
            call.cancel()

    def is_invoking(self, method: Invokable | None = None) -> bool:
        """Whether a call of this method, or of any, is waiting."""
        return any(call.can_run for call in _calls_of(self, method))

    def _load_field(self, name: str, value: object) -> None:
        """Sets a field from a file. It belongs to the script's copies too, even if its name is private."""
        setattr(self, name, value)
        if name.startswith("_"):
            self._saved_fields |= {name}

    def _adopt(self, twins: Twins) -> None:
        """What was handed to its constructor, or is a global, stays shared, as for a script made the same way."""
        handed = list(vars(self).get("_handed", _Handed([])).objects)
        for value in vars(self).values():
            if not isinstance(value, _PLAIN) and _may_be_shared_state(value) and id(value) not in twins:
                module = sys.modules.get(type(self).__module__)
                known = any(value is each for each in (*handed, *getattr(module, "__dict__", {}).values()))
                if known and not (is_record(value) and refers_to_a_part(value, twins)):
                    twins[id(value)] = value
        super()._adopt(twins)


def _give_way(cls: type[Script]) -> None:
    """Scripts written before these names were ours may have them from a later base class, or as dataclass fields."""
    for name in _YIELDING_NAMES:
        owners = [base for base in cls.__mro__ if name in vars(base)]
        if owners[0] is Script and len(owners) > 1:
            setattr(cls, name, vars(owners[1])[name])
        elif owners[0] is Script and name in _annotated(cls):
            setattr(cls, name, _Unset(name))


def _annotated(cls: type) -> dict[str, Any]:
    try:
        return inspect.get_annotations(cls)
    except NameError:  # from Python 3.14 they are worked out on demand, and may name what is not defined yet
        return {}


class _Unset:
    """Hides a method of ours, which a dataclass would take for its field's default."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, script: object, owner: type) -> NoReturn:
        raise AttributeError(f"{owner.__name__!r} object has no attribute {self._name!r}")


class Invocations(System):
    def __init__(self, scene: AnyScene) -> None:
        super().__init__(scene)
        self._queue: list[tuple[float, int, _Call]] = []
        self._arrivals: list[_Call] = []  # held back, so that a method that invokes itself at once lets the frame end
        self._order = itertools.count()
        self._sweep_at = 64

    def add(self, call: "_Call") -> None:
        self._arrivals.append(call)

    @runs_at(Stage.COROUTINES)
    def call_those_due(self, dt: float) -> None:
        for call in self._arrivals:
            heapq.heappush(self._queue, (call.due, next(self._order), call))
        self._arrivals.clear()
        if len(self._queue) > self._sweep_at:  # a timer that is reset every frame leaves a cancelled call each time
            self._queue = sorted(entry for entry in self._queue if entry[2] in entry[2].waiting)
            self._sweep_at = 2 * len(self._queue) + 64
        while self._queue and self._queue[0][0] <= self.scene.time + 1e-9:
            _, order, call = heapq.heappop(self._queue)
            runs = call.can_run
            if runs and call.interval is not None:
                call.made += 1
                heapq.heappush(self._queue, (call.due, order, call))
            else:
                call.cancel()
            if runs:
                try:
                    call.function()
                except Exception as error:
                    if call.script.node:
                        explain(error, call.script, f"the invoked {call.name}")
                    raise


class _Waiting(dict["_Call", None]):
    """A script's calls. A clone starts with none."""

    def _for_clone(self, twins: Twins) -> "_Waiting":
        return _Waiting()


class _Call:
    __slots__ = ("script", "function", "name", "interval", "scene", "first", "made", "waiting")

    def __init__(self, script: Script, method: Invokable, delay: float, interval: float | None) -> None:
        self.script, self.function, self.interval = script, _function_of(script, method), interval
        self.name = method if isinstance(method, str) else getattr(method, "__name__", "function")
        _check_invokable(self.function, self.name)
        seconds = not_negative(delay, "delay")
        self.scene = script.scene
        self.first, self.made = self.scene.time + seconds, 0
        self.waiting: _Waiting = vars(script).setdefault("_waiting_calls", _Waiting())

    @property
    def due(self) -> float:
        """Counted from the first, so that errors do not add up."""
        return self.first + self.made * (self.interval or 0.0)

    @property
    def can_run(self) -> bool:
        return self in self.waiting and not self.script._removed and self.script.node._scene is self.scene

    def schedule(self) -> None:
        if self.script._removed:
            warn(f"{self.name} will never be invoked, since its {type(self.script).__name__} is removed or destroyed")
            return
        self.waiting[self] = None
        Invocations.of(self.scene).add(self)

    def cancel(self) -> None:
        self.waiting.pop(self, None)


def _function_of(script: Script, method: Invokable) -> Callable[[], object]:
    if isinstance(method, str) and not hasattr(script, method):
        close = meant(method, dir(script))
        advice = f"; did you mean {close!r}?" if close else ""
        raise ValueError(f"{type(script).__name__} has no method {method!r} to invoke{advice}")
    function: Callable[[], object] = getattr(script, method) if isinstance(method, str) else method
    if not callable(function):
        raise TypeError(f'expected a method or its name, as in self.fire or "fire", not {method!r}')
    return function


def _check_invokable(function: Callable[[], object], name: str) -> None:
    if inspect.isgeneratorfunction(function) or inspect.iscoroutinefunction(function):
        raise TypeError(f"{name} yields or is async, so invoking it would not run it; use start_coroutine")
    try:
        inspect.signature(function).bind()
    except ValueError:  # a built-in that does not say what it takes
        pass
    except TypeError:
        raise TypeError(f"{name} needs arguments, so it cannot be invoked; wrap it in a lambda") from None


def _calls_of(script: Script, method: Invokable | None) -> list[_Call]:
    calls: list[_Call] = list(vars(script).get("_waiting_calls", ()))
    if method is None:
        return calls
    function = _function_of(script, method)
    return [call for call in calls if call.function == function or call.name == method]


class _Handed:
    __slots__ = ("objects",)

    def __init__(self, objects: list[Any]) -> None:
        self.objects = objects

    def __reduce__(self) -> tuple[Any, ...]:
        return _Handed, ([],)


def _may_be_shared_state(value: object) -> bool:
    """An instance of a user's own class, or a namespace."""
    home = type(value).__module__.partition(".")[0]
    return is_record(value) or (home not in ("engine", "numpy") and home not in sys.stdlib_module_names)
