"""The system that calls scripts' mouse hooks."""

from typing import Any

from engine.collision.meetings import script_links
from engine.scene import SceneCore, Stage, System, runs_at
from engine.scene.ported.link import PortedLink
from engine.scene.scripts import ScriptLink, Scripts
from engine.world.project import Project

_IGNORE_RAYCAST = 2
_HOVER = ("on_mouse_enter", "on_mouse_over", "on_mouse_exit")
_PRESS = ("on_mouse_down", "on_mouse_drag", "on_mouse_up")
_CLICK = "on_mouse_up_as_button"  # which only ported scripts declare
HOOKS = (*_HOVER, *_PRESS, _CLICK)


class Pointer(System):
    def __init__(self, scene: SceneCore) -> None:
        super().__init__(scene)
        self._hovered: list[ScriptLink] = []
        self._pressed: list[ScriptLink] = []

    def _under_the_mouse(self) -> list[ScriptLink]:
        """The scripts on the nearest collider's node, and on its rigid body's."""
        scene, input = self.scene, self.scene.input
        point = [side / 2 for side in scene.screen_size] if input.mouse_locked else input.mouse_position
        if not any(map(Scripts.of(scene).listens_for, HOOKS)) or (not input.mouse_locked and scene.hud.covers(point)):
            return []
        ray, far = scene.camera.screen_point_to_ray(point), scene.camera.far
        hit: Any = scene.raycast(ray, far)
        links, triggers = self._links_at(hit), Project.of(scene).queries_hit_triggers
        if hit is None or (hit.node.layer != _IGNORE_RAYCAST and (triggers or not hit.collider.is_trigger)):
            return links
        beyond = self._links_at(scene.raycast(ray, far, ~(1 << _IGNORE_RAYCAST), triggers=triggers))
        ported = [link for link in beyond if isinstance(link, PortedLink)]  # for whom the mouse sees as Unity's does
        return [link for link in links if not isinstance(link, PortedLink)] + ported

    def _links_at(self, hit: Any) -> list[ScriptLink]:
        if hit is None:
            return []
        body = hit.collider.attached_rigidbody
        nodes = [hit.node] if body is None or body.node is hit.node else [hit.node, body.node]
        return [link for node in nodes for link in script_links(node) if link.live_in is self.scene]

    @runs_at(Stage.INPUT)
    def send_mouse_events(self, dt: float) -> None:
        input, now = self.scene.input, self._under_the_mouse()
        for link in [link for link in self._hovered if link not in now]:
            self._hovered.remove(link)
            link.end(_HOVER)
        self._hovered = now
        for link in now:
            if _HOVER not in link.opened():
                self._begin(link, _HOVER, False)
            self._begin(link, _HOVER, True)
        if input.get_mouse_button_down(0):
            self._release()
            self._pressed = list(now)
            for link in now:
                self._begin(link, _PRESS, False)
        elif input.get_mouse_button(0):
            for link in self._pressed:
                if _PRESS in link.opened():
                    self._begin(link, _PRESS, True)
        if not input.get_mouse_button(0):
            for link in [link for link in self._pressed if link in now]:
                link.send(_CLICK, ())
            self._release()

    def _begin(self, link: ScriptLink, hooks: tuple[str, str, str], stays: bool) -> None:
        if link.live_in is self.scene:
            link.begin(hooks, hooks, (), stays)

    def _release(self) -> None:
        while self._pressed:
            self._pressed.pop(0).end(_PRESS)
