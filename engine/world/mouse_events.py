"""The system that calls scripts' mouse hooks."""

from collections.abc import Callable
from typing import NamedTuple

from engine.collision import RaycastHit
from engine.collision.meetings import script_links
from engine.internal.user_types import Scene
from engine.physics.system import Physics
from engine.scene import Stage, System, runs_at
from engine.scene.scripts import ScriptLink, Scripts
from engine.ui.pointer import HudPointer
from engine.world.views import view_at

_HOVER = ("on_mouse_enter", "on_mouse_over", "on_mouse_exit")
_PRESS = ("on_mouse_down", "on_mouse_drag", "on_mouse_up")
_CLICK = "on_mouse_up_as_button"  # which only ported scripts declare
HOOKS = (*_HOVER, *_PRESS, _CLICK)


class MouseFilter(NamedTuple):
    layer_mask: int
    triggers: bool


# For a kind of script that the mouse should reach through some colliders: its link's class, and what is hit.
MOUSE_FILTERS: dict[type[ScriptLink], Callable[[Scene], MouseFilter]] = {}
# The classes of link whose scripts hear of the button before they hear of entering, staying and leaving.
HEAR_PRESSES_FIRST: set[type[ScriptLink]] = set()


class MouseEvents(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._hovered: list[ScriptLink] = []
        self._pressed: list[ScriptLink] = []

    def _under_the_mouse(self) -> list[ScriptLink]:
        """The scripts on the nearest collider's node, and on its rigid body's."""
        scene, input = self.scene, self.scene.input
        if not any(map(Scripts.of(scene).listens_for, HOOKS)):
            return []
        point = scene.camera.viewport_to_screen_point((0.5, 0.5)) if input.mouse_locked else input.mouse_position
        view = None if not input.mouse_locked and scene.hud.covers(point) else view_at(scene, point)
        if view is None:
            return []
        ray, far = view.camera.screen_point_to_ray(point), view.camera.far
        hit = scene.raycast(ray, far, view.mask)
        if hit is None:
            return []
        links = self._links_at(hit)
        for kind, filter_for in MOUSE_FILTERS.items():
            mask, triggers = filter_for(scene)
            if not mask >> hit.node.layer & 1 or (hit.collider.is_trigger and not triggers):
                beyond = self._links_at(scene.raycast(ray, far, mask & view.mask, triggers=triggers))
                links = [link for link in links if type(link) is not kind]
                links += [link for link in beyond if type(link) is kind]
        return links

    def _links_at(self, hit: RaycastHit | None) -> list[ScriptLink]:
        if hit is None:
            return []
        body = hit.collider.attached_rigidbody
        nodes = [hit.node] if body is None or body.node is hit.node else [hit.node, body.node]
        return [link for node in nodes for link in script_links(node) if link.hears_in(self.scene)]

    @runs_at(Stage.INPUT, after=(HudPointer, Physics))
    def send_mouse_events(self, dt: float) -> None:
        now = self._under_the_mouse()
        self._hovered += [link for link in now if link not in self._hovered]
        self._hover(now, late=False)
        self._press(now)
        self._hover(now, late=True)

    def _hover(self, now: list[ScriptLink], *, late: bool) -> None:
        for link in list(self._hovered):
            if link not in now and (type(link) in HEAR_PRESSES_FIRST) == late:
                self._hovered.remove(link)
                link.end(_HOVER)
        for link in now:
            if (type(link) in HEAR_PRESSES_FIRST) == late:
                if _HOVER not in link.opened():
                    self._begin(link, _HOVER, False)
                self._begin(link, _HOVER, True)

    def _press(self, now: list[ScriptLink]) -> None:
        input = self.scene.input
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
        if link.hears_in(self.scene):
            link.begin(hooks, hooks, (), stays)

    def _release(self) -> None:
        while self._pressed:
            self._pressed.pop(0).end(_PRESS)
