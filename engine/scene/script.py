"""The part of `Behaviour` that declares no particular hook."""

import sys
from collections.abc import Generator
from typing import Any, ClassVar, Self

from engine.input import Input
from engine.scene.component import Component
from engine.scene.coroutine import Coroutine
from engine.scene.hooks import Hooks, check_script, hooks_of
from engine.scene.remapping import Twins, is_record, refers_to_a_part
from engine.scene.scripts import ScriptLink

_PLAIN = (type(None), int, float, str, tuple, list, dict, set)


class Script(Component):
    __hooks__: ClassVar[Hooks] = Hooks((), frozenset())
    _LINK = ScriptLink

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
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
