"""The classes that users get, for the annotations of packages below them. Only type checkers follow these imports.

At run time each name is plain `object`, so that `typing.get_type_hints` still works on our classes.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.collision.queries import RaycastHit
    from engine.physics.rigidbody import Rigidbody
    from engine.transform.transform import Transform
    from engine.world.scene import Scene
    from engine.world.scene_node import SceneNode
else:
    RaycastHit = Rigidbody = Scene = SceneNode = Transform = object

__all__ = ["RaycastHit", "Rigidbody", "Scene", "SceneNode", "Transform"]
