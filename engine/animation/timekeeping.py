"""What keeps time for a tween: its target's node, or else a scene."""

from typing import Protocol

from engine.animation.layer import AnimationLayer, animator_of
from engine.audio import Voice
from engine.audio.voice import scene_playing
from engine.internal import running
from engine.internal.checks import instance_of
from engine.internal.text import with_article
from engine.scene import Clock, Component, Stage, System, runs_at
from engine.ui import Hud, hosting
from engine.ui.item import HudItem
from engine.world import Scene, SceneNode


class Running(Protocol):
    def _advance_in(self, clock: Clock) -> None: ...


class Tweens(System):
    """Runs the tweens whose targets have no node, oldest first."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Running] = {}
        self._by_target: dict[int, dict[int, Running]] = {}

    def add(self, tween: Running, target: object) -> None:
        self.members[id(tween)] = self._by_target.setdefault(id(target), {})[id(tween)] = tween

    def remove(self, tween: Running, target: object) -> None:
        if self.members.pop(id(tween), None) is not None:
            del self._by_target[id(target)][id(tween)]
            if not self._by_target[id(target)]:
                del self._by_target[id(target)]

    def moving(self, target: object) -> list[Running]:
        return list(self._by_target.get(id(target), {}).values())

    @runs_at(Stage.ANIMATION)
    def advance(self, dt: float) -> None:
        for member in list(self.members.values()):
            member._advance_in(self.scene.clock)


def _component(target: object) -> Component | None:
    if isinstance(target, AnimationLayer):
        return animator_of(target)
    return target if isinstance(target, Component) else None


def is_gone(target: object) -> bool:
    """For a component that has been removed, or an item that has left its HUD."""
    if (component := _component(target)) is not None:
        return component._removed
    return isinstance(target, HudItem) and hosting.hud_of(target) is None


def goes_by_real_time(target: object) -> bool:
    """Menus and sounds carry on while a game is paused or slowed, and a clock cannot wait for itself."""
    return isinstance(target, HudItem | Hud | Voice | Clock)


def _own_scene(target: object) -> Scene | None:
    if isinstance(target, Voice):
        return scene_playing(target)
    hud = hosting.hud_of(target) if isinstance(target, HudItem) else target
    return hosting.scene_showing(hud) if isinstance(hud, Hud) else target if isinstance(target, Scene) else None


def timekeeper(target: object, scene: Scene | None) -> SceneNode | Scene:
    """`scene` is the one that the user named, if any."""
    kind, component = type(target).__name__, _component(target)
    if component is not None and (component._node is None or component._removed or not component._node):
        raise ValueError(f"this {type(component).__name__} is on no node, so nothing would keep a tween's time")
    if is_gone(target):
        raise ValueError(f"this {kind} is on no HUD, so nothing would keep a tween's time")
    node = target if isinstance(target, SceneNode) else None if component is None else component.node
    own = _own_scene(target) if node is None else node.scene
    if scene is not None and instance_of(Scene)(scene, "scene") is not own and (own is not None or node is not None):
        raise ValueError(f"this {kind} is not in the scene {scene.name!r}; leave scene out, and it goes by its own")
    found: SceneNode | Scene | None = (own or scene or running.scene_or_none()) if node is None else node
    if found is None:
        raise ValueError(f"{with_article(kind)} belongs to no scene, so say which keeps the tween's time, with scene=")
    return found
