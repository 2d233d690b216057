"""A velocity that a body has only for as long as it is given each frame, as by root motion."""

from engine.internal.user_types import Scene
from engine.math import Vector3
from engine.physics.rigidbody import Rigidbody
from engine.scene import Stage, System, runs_at


class Driving(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.now: dict[int, Rigidbody] = {}
        self._before: dict[int, Rigidbody] = {}

    @runs_at(Stage.LATE_UPDATE)
    def let_go(self, dt: float) -> None:
        """Takes back what is left of the velocity, and leaves any other that the body has been given since."""
        if dt > 0:
            for key, body in self._before.items():
                if key not in self.now and body and body._driven is not None and not body.is_kinematic:
                    way = body._driven.normalized
                    body.velocity -= way * min(max(Vector3.dot(body.velocity, way), 0), abs(body._driven))
            self._before, self.now = self.now, {}


def drive(body: Rigidbody, velocity: Vector3) -> None:
    """Sets its velocity over the ground, for this frame. It still falls."""
    body.velocity = velocity.replace(y=body.velocity.y)
    body._driven = velocity.replace(y=0)
    Driving.of(body.scene).now[id(body)] = body
