"""Tells scripts when overlaps begin, go on and end."""

import itertools
from typing import Any

from engine.collision._world import World
from engine.scene import Behaviour, Scene


def _notify(hook: str, collider: Any, other: Any) -> None:
    for script in collider._node._components:
        if isinstance(script, Behaviour) and hook in script._trigger_hooks and script._live_in is not None:
            script._call(hook, other)


class SceneColliders(World):
    def __init__(self) -> None:
        super().__init__()
        self.orders = itertools.count()
        self._touching: dict[Any, Any] = {}

    @staticmethod
    def of(scene: Scene) -> "SceneColliders":
        if scene._colliders is None:
            scene._colliders = SceneColliders()
        colliders: SceneColliders = scene._colliders
        return colliders

    def send_trigger_events(self, wants_stay: bool) -> None:
        before, now = self._touching, self.trigger_pairs()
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
