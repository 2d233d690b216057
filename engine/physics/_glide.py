"""A kinematic body keeping up with a node that moves once a frame.

Frames and steps do not line up, so going straight to the node would be fast in one step and still in the next,
which throws cargo off. The body takes the node's velocity instead, and closes the gap gently.
"""

from typing import Any

from engine.math import Quaternion, Vector3
from engine.physics._simulation import isometry

_CLOSING = 0.1  # the share of the gap that is made up in a step


class Glide:
    def __init__(self, body: Any, time: float) -> None:
        self.body, self._time = body, time
        self.position, self._rotation = body._tracker.pose()
        self._velocity = self._spin = Vector3.zero

    def sample(self, time: float) -> None:
        """Notes where the node was left by the frame that ended at a time."""
        position, rotation = self.body._tracker.pose()
        if time > self._time + 1e-9:
            self._velocity = (position - self.position) / (time - self._time)
            self._spin = Quaternion.angular_velocity(self._rotation, rotation, time - self._time)
        self.position, self._rotation, self._time = position, rotation, time

    def steer(self, time: float, dt: float) -> bool:
        """Sets the pose for the step that ends at a time. False once it has come to rest."""
        native, ahead = self.body._tracker.native, time - self._time
        position = Vector3(native.translation.to_tuple()) + self._velocity * dt
        rotation = Quaternion.from_rotation_vector(self._spin * dt) * Quaternion(native.rotation.to_tuple()).normalized
        goal = self.position + self._velocity * ahead
        heading = Quaternion.from_rotation_vector(self._spin * ahead) * self._rotation
        near = Vector3.distance(position, goal) < 1e-3 and Quaternion.angle(rotation, heading) < 0.02
        share = 1 if near else _CLOSING
        pose = isometry(Vector3.lerp(position, goal, share), Quaternion.slerp(rotation, heading, share))
        native.set_next_kinematic_position(pose)
        native.wake_up(True)
        return not near or abs(self._velocity) + abs(self._spin) > 1e-9
