"""A kinematic body keeping up with a node that moves once a frame.

Frames and steps do not line up, so going straight to the node would be fast in one step and still in the next,
which throws cargo off. The body takes the node's velocity instead, and closes the gap gently.
"""

from engine.math import Pose, Quaternion, Vector3

_CLOSING = 0.1  # the share of the gap that is made up in a step


class Glide:
    """Its poses are in the world, or all in the space of the body that carries this one."""

    def __init__(self, pose: Pose, time: float) -> None:
        self.position, self._rotation, self._time = pose.position, pose.rotation, time
        self._velocity = self._spin = Vector3.zero

    def sample(self, pose: Pose, time: float) -> None:
        """Notes where the node was left by the frame that ended at a time."""
        if time > self._time + 1e-9:
            self._velocity = (pose.position - self.position) / (time - self._time)
            self._spin = Quaternion.angular_velocity(self._rotation, pose.rotation, time - self._time)
        self.position, self._rotation, self._time = pose.position, pose.rotation, time

    def steer(self, start: Pose, time: float, dt: float) -> tuple[Pose, bool]:
        """The pose for the step that ends at a time, and whether it is still moving."""
        ahead = time - self._time
        position = start.position + self._velocity * dt
        rotation = Quaternion.from_rotation_vector(self._spin * dt) * start.rotation
        goal = self.position + self._velocity * ahead
        heading = Quaternion.from_rotation_vector(self._spin * ahead) * self._rotation
        near = Vector3.distance(position, goal) < 1e-3 and Quaternion.angle(rotation, heading) < 0.02
        share = 1 if near else _CLOSING
        pose = Pose(Vector3.lerp(position, goal, share), Quaternion.slerp(rotation, heading, share))
        return pose, not near or abs(self._velocity) + abs(self._spin) > 1e-9
