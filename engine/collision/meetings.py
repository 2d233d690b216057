"""Pairs of colliders that touch, and the scripts that are owed an exit when they part."""

from collections.abc import Iterable, Iterator
from typing import Any

from engine.internal.user_types import Scene, SceneNode
from engine.scene.entity import links_of
from engine.scene.scripts import ScriptLink


def script_links(node: SceneNode) -> Iterator[ScriptLink]:
    return (link for link in links_of(node) if isinstance(link, ScriptLink))


class Meetings:
    """`hooks` names the enter, stay and exit. Keys must differ from those of the scene's other `Meetings`."""

    def __init__(self, scene: Scene, hooks: tuple[str, str, str]) -> None:
        self.scene, self.hooks = scene, hooks
        self.open: dict[int, dict[int, SceneNode]] = {}  # the nodes that each concerns, by id
        self.keys_by_node: dict[int, set[int]] = {}
        self._colliders: dict[int, tuple[Any, Any]] = {}

    def meet(self, key: int, pair: tuple[Any, Any], hearers: Iterable[tuple[SceneNode, object]], stays: bool) -> None:
        """`hearers` pairs each node with the argument for its scripts."""
        nodes, self._colliders[key] = self.open.setdefault(key, {}), pair
        for node, _ in hearers:
            if id(node) not in nodes:
                self.keys_by_node.setdefault(id(node), set()).add(key)
                nodes[id(node)] = node
        for node, argument in hearers:
            for link in script_links(node):
                if key in self.open and link.hears_in(self.scene):
                    link.begin(key, self.hooks, (argument,), stays)
                    if key not in self.open:  # it destroyed one of the two
                        link.end(key)

    def part(self, key: int) -> None:
        nodes, pair = self.open.pop(key, {}), self._colliders.pop(key, ())
        orders = divmod(key if key >= 0 else ~key, 1 << 32)  # a collider that has left and come back has a new one
        moved_apart = all(each._live_in is self.scene and each._order in orders for each in pair)
        for identity in nodes:
            keys = self.keys_by_node[identity]
            keys.remove(key)
            if not keys:
                del self.keys_by_node[identity]
        failure = None
        for link in [link for node in nodes.values() for link in script_links(node)]:
            try:
                if moved_apart:
                    link.end(key)
                else:
                    link.cut_short(key)
            except Exception as error:  # the rest are still told
                failure = failure or error
        if failure is not None:
            raise failure

    def part_from(self, node: SceneNode) -> None:
        for key in sorted(self.keys_by_node.get(id(node), ())):
            self.part(key)
