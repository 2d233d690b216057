"""Where on the picture an item that follows a node goes."""

from typing import NamedTuple

from engine.graphics.facing import Turns
from engine.internal.user_types import Scene, SceneNode
from engine.math import Vector3
from engine.ui.viewer import Viewer


class Following(NamedTuple):
    node: SceneNode
    offset: Vector3

    def is_in(self, scene: Scene) -> bool:
        return bool(self.node) and self.node.scene is scene and self.node.active_in_hierarchy

    def seen_by(self, camera: Viewer, scene: Scene, turns: Turns) -> Vector3 | None:
        """Its (x, y, depth), or None if the node is gone, or out of that camera's sight."""
        node = self.node
        if not (self.is_in(scene) and camera.culling_mask >> node.layer & 1):
            return None
        place = Vector3(turns[id(node)][1][:3] @ (*node.position, 1)) if id(node) in turns else node.position
        point = camera.world_to_screen_point(place + self.offset)
        left, bottom, width, height = camera.pixel_rect
        # It may slide out past the view's edge, so that it does not vanish while half of it shows.
        is_near = abs(point.x - left - width / 2) < width and abs(point.y - bottom - height / 2) < height
        return point if is_near and camera.near < point.z < camera.far else None
