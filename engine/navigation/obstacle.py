"""What blocks the way for a while."""

from engine.collision import Collider
from engine.internal.user_types import Scene, SceneNode
from engine.navigation.system import Navigation, Unbaked


class NavObstacle(Unbaked):
    """Has paths go round the solid colliders at and below its node, wherever they now are, with no new bake.

    Add it before baking, which then leaves those colliders out. Disable it, or them, to open the way.
    """

    def _check_node(self, node: SceneNode) -> None:
        if all(each.is_trigger for below in node.walk() for each in below.get_components(Collider)):
            raise ValueError(f"a NavObstacle takes its shape from solid colliders, so add one to {node.name!r} first")

    def _join(self, scene: Scene) -> None:
        Navigation.of(scene).obstacles[id(self)] = self.node

    def _leave(self, scene: Scene) -> None:
        del Navigation.of(scene).obstacles[id(self)]
