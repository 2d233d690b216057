"""The base of scripts."""

import inspect
from collections.abc import Generator
from typing import TYPE_CHECKING, Any, ClassVar

from engine.scene.component import Component
from engine.scene.coroutine import Coroutine

if TYPE_CHECKING:
    from engine.scene.input import Input
    from engine.scene.scene import Scene

# In the order they run. Those with an underscore are the engine's own.
FRAME_HOOKS = ("fixed_update", "update", "_animate", "_constrain", "on_trigger_stay", "late_update", "_face_camera")
_TRIGGER_HOOKS = ("on_trigger_enter", "on_trigger_stay", "on_trigger_exit")
_ARGUMENTS = {
    **dict.fromkeys(("awake", "on_enable", "start", "on_disable", "on_destroy"), ("self",)),
    **dict.fromkeys(("fixed_update", "update", "late_update"), ("self", "dt")),
    **dict.fromkeys(_TRIGGER_HOOKS, ("self", "other")),
}
_BY_LETTERS = {hook.replace("_", ""): hook for hook in _ARGUMENTS}


def _check_method(owner: type, name: str, method: Any) -> None:
    hook = _BY_LETTERS.get(name.lower())
    if hook is not None and name != hook:
        raise TypeError(f"{owner.__name__}.{name} would never be called; name it {hook}")
    if name in _ARGUMENTS:
        try:
            inspect.signature(method).bind(*_ARGUMENTS[name])
        except TypeError:
            raise TypeError(f"{owner.__name__}.{name} must take ({', '.join(_ARGUMENTS[name])})") from None
        if name != "start" and inspect.isgeneratorfunction(method):
            raise TypeError(f"{owner.__name__}.{name} yields, so it would never run; use start_coroutine")


class Behaviour(Component):
    """A script. Define the hooks you need; those you leave out cost nothing."""

    _frame_hooks: ClassVar[tuple[str, ...]] = ()
    _trigger_hooks: ClassVar[tuple[str, ...]] = ()
    _awoken = False
    _started = False
    _coroutines: tuple[Coroutine, ...] = ()
    _PER_INSTANCE = (*Component._PER_INSTANCE, "_awoken", "_started", "_coroutines")

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for name, method in vars(cls).items():
            if inspect.isfunction(method):
                _check_method(cls, name, method)
        cls._frame_hooks, cls._trigger_hooks = (
            tuple(hook for hook in hooks if getattr(cls, hook) is not getattr(Behaviour, hook))
            for hooks in (FRAME_HOOKS, _TRIGGER_HOOKS)
        )

    def awake(self) -> None:
        """Once, when its node is first active in a scene, even if the script is disabled."""

    def on_enable(self) -> None:
        """Each time it begins to take part."""

    def start(self) -> Generator[Any, None, Any] | None:
        """Once, before its first update. If it yields, it runs as a coroutine."""
        return None

    def fixed_update(self, dt: float) -> None:
        """Every `clock.fixed_delta_time` seconds of scene time."""

    def update(self, dt: float) -> None:
        """Every frame."""

    def late_update(self, dt: float) -> None:
        """Every frame, after all updates, animation and triggers."""

    def on_trigger_enter(self, other: Any) -> None:
        """A collider on this node began to overlap the `Collider` `other`, and one of them is a trigger."""

    def on_trigger_stay(self, other: Any) -> None:
        """Each later frame that they overlap."""

    def on_trigger_exit(self, other: Any) -> None:
        """They parted, or `other` was disabled or destroyed."""

    def on_disable(self) -> None:
        """Each time it stops taking part."""

    def on_destroy(self) -> None:
        """When it is removed or its node is destroyed, if it ever awoke."""

    def _animate(self, dt: float) -> None: ...

    def _constrain(self, dt: float) -> None: ...

    def _face_camera(self, dt: float) -> None: ...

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
        self._coroutines = (*self._coroutines, coroutine)
        self.scene._coroutines[id(coroutine)] = coroutine
        coroutine._advance()
        return coroutine

    def stop_all_coroutines(self) -> None:
        """Stops those that this script started."""
        for coroutine in self._coroutines:
            coroutine.stop()

    def _explain(self, error: Exception, where: str) -> None:
        error.add_note(f"in {where} of {type(self).__name__} on the node {self.node.path!r}")

    def _call(self, hook: str, *arguments: object) -> Any:
        try:
            return getattr(self, hook)(*arguments)
        except Exception as error:
            self._explain(error, hook)
            raise

    def _sync(self) -> None:
        node = self._node
        if node is None:
            return
        present = node._scene is not None and node._active and not self._removed
        if self._coroutines and (not present or self._coroutines[0]._scene is not node._scene):
            self.stop_all_coroutines()
        if present and not self._awoken:
            self._awoken = True
            self._call("awake")
        super()._sync()

    def _join(self, scene: "Scene") -> None:
        if self._started:
            self._schedule(scene)
        else:
            scene._unstarted[id(self)] = self
        self._call("on_enable")

    def _schedule(self, scene: "Scene") -> None:
        for hook in self._frame_hooks:
            scene._scripts[hook][id(self)] = self

    def _start(self, scene: "Scene") -> None:
        self._started = True
        self._schedule(scene)
        routine = self._call("start")
        if isinstance(routine, Generator):
            self.start_coroutine(routine)

    def _leave(self, scene: "Scene") -> None:
        scene._unstarted.pop(id(self), None)
        for hook in self._frame_hooks:
            scene._scripts[hook].pop(id(self), None)
        self._call("on_disable")

    def _finish(self) -> None:
        try:
            super()._finish()
        finally:
            if self._awoken:
                self._call("on_destroy")
