"""The system that holds a scene's colliders, and tells scripts when overlaps begin, go on and end."""

import itertools
from typing import TYPE_CHECKING, Any

from engine.collision._world import World
from engine.scene import Script, Stage, System, runs_at
from engine.scene.script import Scripts

if TYPE_CHECKING:
    from engine.scene.open_types import AnyScene


def _notify(hook: str, collider: Any, other: Any) -> None:
    for script in collider._node._components:
        if isinstance(script, Script) and script._hears(hook):
            script._call(hook, (other,))


class Collisions(System):
    def __init__(self, scene: "AnyScene") -> None:
        super().__init__(scene)
        self.world = World()
        self.orders = itertools.count()
        self._touching: dict[Any, Any] = {}

    @runs_at(Stage.TRIGGERS)
    def send_trigger_events(self, dt: float) -> None:
        wants_stay = self.scene.system(Scripts).listens_for("on_trigger_stay")
        before, now = self._touching, self.world.trigger_pairs()
        self._touching = now
        for key in sorted(before.keys() - now.keys()):
            a, b = before[key]
            _notify("on_trigger_exit", a, b)
            _notify("on_trigger_exit", b, a)
        for key in sorted(now if wants_stay else now.keys() - before.keys()):
            a, b = now[key]
            if a._live_in is not None and b._live_in is not None:  # an earlier event may have disabled one
                hook = "on_trigger_stay" if key in before else "on_trigger_enter"
                _notify(hook, a, b)
                _notify(hook, b, a)
