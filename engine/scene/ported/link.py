"""Where the life cycle of a script in Unity's style departs from the engine's own."""

from collections.abc import Iterable
from typing import Any

from engine.internal import running
from engine.scene.scripts import ScriptLink, Scripts, explain

_HEARD_WHILE_DISABLED = ("on_trigger_", "on_fixed_trigger_", "on_collision_", "on_application_quit")


class PortedLink(ScriptLink):
    """Its script awakes only once its scene has been built: at the first step, or at once after that.

    Disabled on an active node, it still hears of triggers and collisions in the scene that it `overhears`.
    """

    __slots__ = ("overhears", "_overheard", "_waits", "_has_awoken", "_touching")

    def __init__(self) -> None:
        super().__init__()
        self.overhears: Any = None
        self._overheard: list[str] = []
        self._waits, self._has_awoken = True, False
        self._touching: dict[int, tuple[str, tuple[Any, ...]]] = {}  # the exit of each meeting, and its arguments

    def sync(self) -> None:
        scene = self.script()._node._scene if self._waits and not self.removed else None
        if scene is not None and not scene._built:
            scene._sleepers.append(self)
            return
        self._waits = self._waits and scene is None
        if self.overhears is not None:
            Scripts.of(self.overhears).stop_overhearing(self, self._overheard)
            self.overhears = None
        if self._present_in() is None:
            self._touching.clear()
        else:
            self._has_awoken = True
        super().sync()
        if self.live_in is None and self.overhears is None and (scene := self._present_in()) is not None:
            self._overheard = [
                name for name in self.script().__hooks__.events if name.startswith(_HEARD_WHILE_DISABLED)
            ]
            self.overhears = scene
            Scripts.of(scene).overhear(self, self._overheard)

    def _present_in(self) -> Any:
        node = None if self.removed else self.script()._node
        return node._scene if node is not None and node._active else None

    def _call(self, hook: str, arguments: tuple[Any, ...]) -> None:
        script = self.script()
        with running.within(script._node._scene):
            try:
                getattr(script, hook)(*arguments)
            except Exception as error:
                explain(error, script, hook)
                raise

    def send(self, hook: str, arguments: tuple[Any, ...]) -> None:
        if self.overhears is None:
            super().send(hook, arguments)
        elif hook in self._overheard:
            self._call(hook, arguments)

    # Meetings of colliders, whose keys are numbers, outlast the script's being disabled.

    def begin(self, key: Any, hooks: tuple[str, str, str], arguments: tuple[Any, ...], stays: bool) -> None:
        if not isinstance(key, int):
            super().begin(key, hooks, arguments, stays)
        elif key not in self._touching:
            self._touching[key] = hooks[2], arguments
            self.send(hooks[0], arguments)
        elif stays:
            self.send(hooks[1], arguments)

    def end(self, key: Any) -> None:
        if key in self._touching:
            self.send(*self._touching.pop(key))
        else:
            super().end(key)

    def forget(self, key: int) -> None:
        """Ends a meeting without an exit."""
        self._touching.pop(key, None)


def see_off(nodes: Iterable[Any]) -> None:
    """As a game ends, ported scripts hear that they are disabled and destroyed. They stay, so they can be read."""
    links = [link for node in nodes for link in getattr(node, "_links", ()) if isinstance(link, PortedLink)]
    for link in links:
        if link.live_in is not None:
            link._call("on_disable", ())
    for link in links:
        if link._has_awoken and not link.removed:
            link._call("on_destroy", ())
