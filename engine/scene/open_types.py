"""Users' nodes and scenes, as the layers below `engine.world` can know them.

At run time they are `SceneNode` and `Scene`, which are assembled above and so cannot be named here. These
are typed in all that this package gives them, and open to whatever is added.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.scene.core import SceneCore
    from engine.scene.entity import Entity

    class AnyNode(Entity, Any): ...  # type: ignore[misc]

    class AnyScene(SceneCore, Any): ...  # type: ignore[misc]

else:
    AnyNode = AnyScene = Any
