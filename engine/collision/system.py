"""The system that holds a scene's colliders, and tells scripts when overlaps begin, go on and end."""

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

from engine.collision._world import World
from engine.scene import SceneCore, Stage, System, runs_at
from engine.scene.scripts import ScriptLink, Scripts

_HOOKS = ("on_trigger_enter", "on_trigger_stay", "on_trigger_exit")


def script_links(node: Any) -> Iterator[ScriptLink]:
    return (link for link in node._links if isinstance(link, ScriptLink))


class Collisions(System):
    def __init__(self, scene: SceneCore) -> None:
        super().__init__(scene)
        self.world = World()
        self.orders = itertools.count()
        self.riders: dict[int, Any] = {}  # character controllers
        self._touching: dict[int, Any] = {}
        self._keys_by_node: dict[int, set[int]] = {}
        self._arrivals = -1

    @runs_at(Stage.TRIGGERS)
    @runs_at(Stage.PRESENTATION)
    def carry_riders(self, dt: float) -> None:
        for rider in list(self.riders.values()):
            rider._catch_up()

    @runs_at(Stage.TRIGGERS)
    def send_trigger_events(self, dt: float) -> None:
        scripts, now = Scripts.of(self.scene), self.world.trigger_pairs()
        for key in sorted(self._touching.keys() - now.keys()):
            self._part(key)
        # A script that has just been enabled, or was passed over by an error, has its enters still to come.
        stays, arrivals = scripts.listens_for("on_trigger_stay"), scripts.arrivals
        keys = sorted(now if stays or arrivals != self._arrivals else now.keys() - self._touching.keys())
        self._arrivals = -1
        for key in keys:
            self._meet(key, now[key][0], now[key][1], stays)
        self._arrivals = arrivals

    def _meet(self, key: int, a: Any, b: Any, stays: bool) -> None:
        if key not in self._touching:
            if not self._stands(key, a, b):  # an earlier event has disabled one
                return
            self._touching[key] = (a, b)
            for node in (a._node, b._node):
                self._keys_by_node.setdefault(id(node), set()).add(key)
        elif not self._stands(key, a, b):
            return
        for own, other in ((a, b), (b, a)):
            for link in script_links(own._node):
                if key in self._touching and link.live_in is self.scene:
                    link.begin(key, _HOOKS, (other,), stays)
                    if key not in self._touching:  # it destroyed one of the two
                        link.end(key)

    def _stands(self, key: int, a: Any, b: Any) -> bool:
        return bool(a._body is not None and b._body is not None and a._order << 32 | b._order == key)

    def _part(self, key: int) -> None:
        nodes = [collider._node for collider in self._touching.pop(key, ())]
        for node in nodes:
            keys = self._keys_by_node[id(node)]
            keys.remove(key)
            if not keys:
                del self._keys_by_node[id(node)]
        failure = None
        for link in [link for node in nodes for link in script_links(node)]:
            try:
                link.end(key)
            except Exception as error:  # the rest are still told
                failure = failure or error
        if failure is not None:
            raise failure

    def withdraw(self, node: Any) -> None:
        """A collider has left. Its exits come with the next events, or sooner if its node is destroyed."""
        if id(node) in self._keys_by_node:
            node._last_words = partial(self._part_from, node)

    def _part_from(self, node: Any) -> None:
        for key in sorted(self._keys_by_node.get(id(node), ())):
            self._part(key)
