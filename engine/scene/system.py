"""Systems: how the rest of the engine plugs into a scene that knows nothing of it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from engine.internal.compiled import ConstructorSignature
from engine.scene.stages import Stage, staged_methods
from engine.transform.node import Forest, Node

if TYPE_CHECKING:
    from engine.scene.open_types import AnyScene

AnySystem = TypeVar("AnySystem", bound="System")


class System:
    """Work for a whole scene. `scene.system(Kind)` makes one for each scene, the first time it is asked for.

    From then on its methods marked with `runs_at` are called each frame. Its scene is `self.scene`.
    """

    __signature__ = ConstructorSignature()

    def __init__(self, scene: "AnyScene") -> None:
        self.scene = scene


class SystemHost(Forest):
    """The part of a scene that keeps its systems."""

    __slots__ = ("_systems", "_staged")

    def __init__(self, root: Node) -> None:
        super().__init__(root)
        self._systems: dict[type, Any] = {}
        self._staged: list[tuple[Callable[[float], object], ...]] = [()] * len(Stage)

    def system(self, kind: type[AnySystem]) -> AnySystem:
        """The scene's own system of a class, made now if it has none."""
        found: AnySystem | None = self._systems.get(kind)
        if found is None:
            if not isinstance(kind, type) or not issubclass(kind, System):
                raise TypeError(f"expected a subclass of System, not {kind!r}")
            scene: Any = self
            found = self._systems[kind] = kind(scene)
            for stage, name in staged_methods(kind):
                self._staged[stage] += (getattr(found, name),)
        return found

    def find_system(self, kind: type[AnySystem]) -> AnySystem | None:
        """The same, or None if nothing has needed one yet."""
        return self._systems.get(kind)
