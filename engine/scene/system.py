"""Systems: how the rest of the engine plugs into a scene that knows nothing of it."""

from typing import Any, Self

from engine.internal import checks
from engine.internal.compiled import ConstructorSignature, start_with
from engine.internal.usage import letters, warn
from engine.scene.open_types import AnyScene
from engine.scene.stages import Stage, staged_methods
from engine.transform.node import Forest, Node


class SystemHost(Forest):
    """The part of a scene that keeps its systems."""

    __slots__ = ("_systems", "_staged")

    def __init__(self, root: Node) -> None:
        super().__init__(root)
        self._systems: dict[type, Any] = {}
        self._staged: list[tuple[tuple[System, str], ...]] = [()] * len(Stage)

    def _system(self, kind: Any) -> Any:
        system = self._systems.get(kind)
        if system is None:
            system = self._systems[kind] = kind.__new__(kind)  # listed first, since __init__ may lead back here
            system.scene = self
            try:
                system.__init__(self)
            except BaseException:
                del self._systems[kind]
                raise
            staged = staged_methods(kind)
            for stage, name in staged:
                self._staged[stage] += ((system, name),)
            for name in () if staged else vars(kind):
                if letters(name) in ("update", "fixedupdate", "lateupdate"):
                    warn(f"{kind.__name__}.{name} will never be called; mark it with @runs_at(Stage.UPDATE)")
        return system

    def _run_systems(self, stage: int, dt: float) -> bool:
        for system, name in self._staged[stage]:
            if not system._switched_off:
                try:
                    getattr(system, name)(dt)
                except Exception as error:
                    error.add_note(f"in {name} of the system {type(system).__name__}")
                    raise
        return len(self._staged[stage]) > 0


def _host(scene: object) -> SystemHost:
    if not isinstance(scene, SystemHost):
        raise TypeError(f"scene must be a Scene, not {type(scene).__name__}")
    return scene


class System:
    """Work for a whole scene, which is `self.scene`. Its methods marked with `runs_at` are called each frame."""

    __signature__ = ConstructorSignature()
    scene: AnyScene
    _switched_off: bool

    def __init__(self, scene: SystemHost) -> None:
        if self.scene is None or self.scene is not scene:
            raise TypeError(f"a scene makes its own systems; ask for it with {type(self).__name__}.of(scene)")

    @classmethod
    def of(cls, scene: SystemHost) -> Self:
        """The scene's system of exactly this class, made now if it has none. It lasts as long as the scene."""
        return _host(scene)._system(cls)  # type: ignore[no-any-return]

    @classmethod
    def existing(cls, scene: SystemHost) -> Self | None:
        """The same, or None if nothing has needed one yet."""
        return _host(scene)._systems.get(cls)

    @property
    def enabled(self) -> bool:
        """While False, its stages are skipped."""
        return not self._switched_off

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._switched_off = not checks.flag(value, "enabled")


start_with(System, scene=None, _switched_off=False)
