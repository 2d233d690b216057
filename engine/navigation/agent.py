"""A walker who finds his own way."""

from engine.internal.checks import instance_of, not_negative, optional, positive
from engine.internal.settings import Setting, checked_by, setting_property
from engine.internal.user_types import Scene, SceneNode
from engine.math import Vector3, VectorLike
from engine.math.checks import vector
from engine.navigation._baked import Baked
from engine.navigation._crowd import Walker
from engine.navigation.mesh import NavMesh
from engine.navigation.system import Navigation, Unbaked

_place = optional(vector)


class NavAgent(Unbaked):
    """Walks its node, which is at the walker's feet, to its `destination`, or as near as it can get.

    It turns to face its way at up to `turn_speed` degrees a second; 0 leaves the rotation alone. It keeps out of other
    agents by `radius`, which by default is the mesh's; with 0 it passes through them. If its node has a
    `CharacterController`, it moves that, and falls.
    """

    mesh = Setting(instance_of(NavMesh))
    speed = Setting(not_negative, 3.5)
    acceleration = Setting(positive, 16.0)
    turn_speed = Setting(not_negative, 540.0)
    stopping_distance = Setting(not_negative, 0.0)
    radius = Setting(optional(not_negative), None)
    _destination: Vector3 | None = None
    _walker: Walker | None = None
    _listed_under: Baked
    _PER_INSTANCE = (*Unbaked._PER_INSTANCE, "_walker", "_listed_under")

    def __init__(
        self,
        mesh: NavMesh,
        *,
        speed: float = 3.5,
        acceleration: float = 16,
        turn_speed: float = 540,
        stopping_distance: float = 0,
        radius: float | None = None,
    ) -> None:
        self.mesh, self.speed, self.acceleration = mesh, speed, acceleration
        self.turn_speed, self.stopping_distance, self.radius = turn_speed, stopping_distance, radius

    @setting_property
    def destination(self) -> Vector3 | None:
        """The point in the world that it makes for, or None. It is cheap to set every frame."""
        return self._destination

    @destination.setter
    @checked_by(_place)
    def destination(self, point: VectorLike | None) -> None:
        self._destination = _place(point, "destination")
        self._aim()

    @property
    def velocity(self) -> Vector3:
        """How it moved in the last frame, in units a second."""
        walker = self._walker
        if walker is None:
            return Vector3.zero
        return walker.controller.velocity if walker.controller else Vector3(walker.vx, walker.vy, walker.vz)

    @property
    def remaining_distance(self) -> float:
        """How far it has to go, from turn to turn of its path. It is right as soon as `destination` is set."""
        return 0.0 if self._destination is None else self._up_to_date().remaining

    @property
    def arrived(self) -> bool:
        """Whether it has gone as near as it can or need, or has no destination."""
        return self._destination is None or self._up_to_date().arrived

    @property
    def has_complete_path(self) -> bool:
        """False while no path leads to its destination, or that is over a walker's height from the mesh."""
        return self._destination is None or self._up_to_date().reaches

    def stop(self) -> None:
        """Forgets its destination, and brakes."""
        self.destination = None

    def _up_to_date(self) -> Walker:
        if self._walker is None:
            raise RuntimeError(f"the NavAgent on {self.node.name!r} must be enabled and in a scene to find its way")
        Navigation.of(self.scene).catch_up(self._listed_under, self._walker)
        return self._walker

    def _aim(self) -> None:
        walker, point = self._walker, self._destination
        if walker is not None and point is not None:
            walker.aim(point.x, point.y, point.z)
        elif walker is not None:
            walker.halt()

    def _edited(self) -> None:
        walker = self._walker
        if walker is None:
            return
        baked = self.mesh._baked
        if baked is not self._listed_under:
            Navigation.of(self.scene).remove(self._listed_under, walker)
            Navigation.of(self.scene).add(baked, walker)
            self._listed_under = baked
        if walker.stopping_distance != self.stopping_distance:
            walker.is_lost = True
        walker.speed, walker.acceleration, walker.turn_speed = self.speed, self.acceleration, self.turn_speed
        walker.stopping_distance, walker.height = self.stopping_distance, baked.build.height
        walker.radius = baked.build.radius if self.radius is None else self.radius

    def _check_node(self, node: SceneNode) -> None:
        if node.get_component(NavAgent) is not None:
            raise ValueError(f"the node {node.name!r} already has a NavAgent")

    def _join(self, scene: Scene) -> None:
        self._walker, self._listed_under = Walker(self.node), self.mesh._baked
        Navigation.of(scene).add(self._listed_under, self._walker)
        self._edited()
        self._aim()

    def _leave(self, scene: Scene) -> None:
        if self._walker is not None:
            Navigation.of(scene).remove(self._listed_under, self._walker)
            self._walker = None
