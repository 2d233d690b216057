"""The part of `Behaviour` that declares no particular hook."""

import inspect
import sys
from collections.abc import Iterator
from typing import Any, ClassVar, NoReturn, Self

from engine.input import Input
from engine.internal.checks import positive
from engine.internal.cloning import Twins
from engine.scene.component import Component
from engine.scene.coroutine import Coroutine, coroutines_of
from engine.scene.hooks import Hooks, check_script, hooks_of
from engine.scene.invocations import Call, Invokable, calls_of
from engine.scene.remapping import is_record, refers_to_a_part
from engine.scene.scripts import ScriptLink, script_link

_PLAIN = (type(None), int, float, str, tuple, list, dict, set)
_YIELDING_NAMES = ("invoke", "invoke_repeating", "cancel_invoke", "is_invoking")
_SHORTEST_INTERVAL = 1e-5  # as in Unity; any less and catching up would hang a frame


class Script(Component):
    __hooks__: ClassVar[Hooks] = Hooks((), frozenset())
    _LINK: ClassVar[type[ScriptLink]] = ScriptLink
    _START: ClassVar[str] = "start"  # the method that is called as that hook
    _SPELLINGS: ClassVar[dict[str, str]] = {}  # what a kind of script calls its hooks, if not by our names
    _link: ScriptLink | None = None

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        _give_way(cls)
        check_script(cls, Component, cls._SPELLINGS)
        cls.__hooks__ = hooks_of(cls)

    @classmethod
    def _warn_of_dead_hooks(cls) -> None:
        """A script's hooks are called."""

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

    def start_coroutine(self, routine: Iterator[object]) -> Coroutine:
        """Runs a generator to its first `yield` now, and on from there each frame, after `update`.

        It stops when the node becomes inactive or the script is removed.
        """
        coroutine = Coroutine(self, routine)
        link = script_link(self)
        if self.node.active_in_hierarchy and self.node.scene is coroutine._scene and not link.removed:
            coroutine._begin()
        elif link.parting:
            coroutine.stop()
        else:
            raise RuntimeError(f"a coroutine cannot start on the inactive node {self.node.name!r}")
        return coroutine

    def stop_all_coroutines(self) -> None:
        """Stops those that this script started."""
        for coroutine in coroutines_of(self):
            coroutine.stop()

    def invoke(self, method: Invokable, delay: float = 0.0) -> None:
        """Calls a function, or a method by its name, after `delay` seconds of scene time, following `update`.

        As in Unity, it is called even if the script is disabled or its node inactive, but not once it is destroyed.
        """
        Call(self, method, delay, None).schedule()

    def invoke_repeating(self, method: Invokable, delay: float, interval: float) -> None:
        """Like `invoke`, and then every `interval` seconds. A long frame makes all the calls that fall in it."""
        if positive(interval, "interval") < _SHORTEST_INTERVAL:
            raise ValueError(f"interval must be at least {_SHORTEST_INTERVAL} seconds, not {interval}")
        Call(self, method, delay, float(interval)).schedule()

    def cancel_invoke(self, method: Invokable | None = None) -> None:
        """Cancels this script's waiting calls of one method, or all of them."""
        for call in list(calls_of(self, method)):
            call.cancel()

    def is_invoking(self, method: Invokable | None = None) -> bool:
        """Whether a call of this method, or of any, is waiting."""
        return any(call.can_run for call in calls_of(self, method))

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
