"""The inspector's side of the picture: picking, the handles, and what is drawn over the scene."""

import numpy as np

from engine.behaviours.cameras import focus_of
from engine.graphics.debug_draw import Stroke
from engine.transform import Transform
from engine.transform.in_scene import scene_of
from engine.ui.shapes import scale_for
from engine.window.inspector._changes import is_posable, name_of
from engine.window.inspector._session import Session, Settings
from engine.window.inspector._viewport.bones import Bones, mover_of
from engine.window.inspector._viewport.colliders import collider_strokes
from engine.window.inspector._viewport.drag import DRAGS, Drag
from engine.window.inspector._viewport.handles import Handles
from engine.window.inspector._viewport.navigation import navigation_strokes
from engine.window.inspector._viewport.view import View
from engine.world import Behaviour, Scene
from engine.world.camera import set_focus_distance


class Viewport:
    def __init__(self, session: Session, settings: Settings) -> None:
        self._session, self._settings = session, settings
        self._scene: Scene = session.scene
        self.mouse = np.array([-1.0, -1.0])
        self.drag: Drag | None = None
        self._tool = ""  # that the drag began with
        self.inverts_snap = False

    def handles(self, node: Transform) -> Handles:
        tool = self._settings.tool if self.drag is None else self._tool
        return Handles(View(self._scene.camera), node, tool, self._settings.local, scale_for(self._scene.screen_size))

    def move(self, x: float, y: float) -> None:
        self.mouse = np.array([x, y], float)
        if self.drag is not None:
            self.drag.follow(self.mouse)

    def grab(self, node: Transform | None) -> bool:
        """Starts a drag, if the mouse is on a handle."""
        if node is not None and (handle := (handles := self.handles(node)).at(self.mouse)) is not None:
            self._tool = handles.tool
            self.drag = DRAGS[handles.tool](node, handles, handle, self.mouse)
            self.carry_on()  # which notes the pose now, before a step can change it
        return self.drag is not None

    def carry_on(self) -> None:
        drag, session = self.drag, self._session
        if drag is not None and (scene_of(drag.node) is not self._scene or drag.node.parent is not drag.parent):
            self.drag = None
            session.editor.forget()
            session.say(f"The scene took {name_of(drag.node)} away during the drag", refused=True)
        elif drag is not None:
            step = self._settings.steps[self._tool] if self._settings.snap != self.inverts_snap else 0
            with session.trying():
                drag.apply(session.editor, step)
                session.say(drag.readout)

    def can_centre(self, node: Transform) -> bool:
        camera = self._scene.camera
        return camera.get_component(Behaviour) is None and camera.parent is None and not node.is_child_of(camera)

    def centre_on(self, node: Transform | None) -> None:
        """Slides the camera until it orbits the node."""
        camera = self._scene.camera
        if node is None or not self.can_centre(node):
            reason = "Select a node to look at" if node is None else "The camera is not free to go there"
            self._session.say(reason, refused=True)
        elif self.drag is None and is_posable(node) and abs(node.position) < 1e18:
            set_focus_distance(camera, focus_of(camera))
            camera.position = node.position - camera.forward * focus_of(camera)

    def pick(self) -> Transform | None:
        joint = self._bones().at(self.mouse) if self._settings.bones else None
        if joint is not None:
            return joint
        node = self._scene.pick(tuple(self.mouse))
        return None if node is None else mover_of(node)

    def _bones(self) -> Bones:
        return Bones(self._scene, View(self._scene.camera), scale_for(self._scene.screen_size))

    def strokes(self, node: Transform | None, hovers: bool) -> list[Stroke]:
        strokes = list(collider_strokes(self._scene)) if self._settings.colliders else []
        strokes += navigation_strokes(self._scene) if self._settings.colliders else ()
        strokes += self._bones().strokes() if self._settings.bones else ()
        if node is not None:
            handles = self.handles(node)
            if self.drag is not None:
                return [*strokes, *self.drag.guides(handles.view), *handles.strokes(self.drag.handle.name, alone=True)]
            under = handles.at(self.mouse) if hovers else None
            strokes += handles.strokes(under and under.name)
        return strokes
