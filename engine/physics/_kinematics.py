"""Where each kinematic body goes in a step: after its node, and along with any body that it is below."""

from typing import Any

from engine.collision.system import Collisions
from engine.math import Pose, Quaternion, Vector3
from engine.physics._glide import Glide
from engine.physics._poses import isometry_of, pose_of

_LONGEST_GLIDE = 1.0  # a node that jumps further than this was teleported


def _relative(body: Any, carrier: Any) -> Pose:
    above, node = carrier.node, body.node
    return Pose(above.position, above.rotation).inverse * Pose(node.position, node.rotation)


class Ride:
    """A kinematic body below another body. In that one's space, it is at `pose` and its node was last at `seen`."""

    def __init__(self, body: Any, carrier: Any) -> None:
        self.body, self.carrier = body, carrier
        self.pose = self.seen = _relative(body, carrier)
        self.is_placed = False  # by `move_position`, in the last step


class Kinematics:
    """Its tables are keyed by the bodies' ids."""

    def __init__(self, collisions: Collisions, rehooked: dict[int, Any]) -> None:
        self._collisions, self._rehooked = collisions, rehooked
        self.steered: dict[int, Any] = {}  # those given a pose for the next step
        self.carried: dict[int, Ride] = {}
        self._nudged: dict[int, Any] = {}  # those whose nodes have moved a short way
        self._glides: dict[int, tuple[Any, Glide]] = {}

    def forget(self, body: Any) -> None:
        self._stop(body)
        self.steered.pop(id(body), None)
        self.carried.pop(id(body), None)

    def carries(self, carrier: Any, body: Any) -> bool:
        for _ in self.carried:
            if id(body) not in self.carried:
                break
            if (body := self.carried[id(body)].carrier) is carrier:
                return True
        return False

    def find_carrier(self, body: Any) -> Ride | None:
        carrier = self._collisions.body_above(body.node.parent) if body.is_kinematic else None
        if carrier is not None and not all(each._tracker.native.is_enabled for each in (body, carrier)):
            carrier = None  # one of them is too far off to be simulated
        ride = self.carried.get(id(body))
        if carrier is not (None if ride is None else ride.carrier):
            self._stop(body)
            self._rehooked.update(body._parts)
            self.carried.pop(id(body), None)
            if carrier is not None:
                self.carried[id(body)] = Ride(body, carrier)
        return self.carried.get(id(body))

    def follow(self, body: Any) -> bool:
        """Its node has moved. False if that was a jump, which the body must make too."""
        key, ride = id(body), self.find_carrier(body)
        pose = self._goal(body)
        if ride is None:
            last = self._glides[key][1].position if key in self._glides else body._tracker.native.translation.to_tuple()
        else:
            seen, ride.seen = ride.seen, pose
            last = seen.position
            if Vector3.distance(pose.position, last) < 1e-7 and Quaternion.angle(pose.rotation, seen.rotation) < 1e-4:
                ride.seen = seen
                return True
        if Vector3.distance(pose.position, last) <= _LONGEST_GLIDE:
            self._nudged[key] = body
            return True
        self._stop(body)
        if ride is not None:
            ride.pose = pose
        return False

    def take_over(self, body: Any) -> None:
        """`move_position` or `move_rotation` will say where it goes."""
        key = id(body)
        if key not in self.steered and (key in self._nudged or key in self._glides or key in self.carried):
            body._tracker.native.set_next_kinematic_position(isometry_of(Pose(*body._tracker.pose())))
        self._stop(body)
        self.steered[key] = body

    def sample(self, time: float) -> None:
        """Notes where the frame that ended at a time left the nodes."""
        for body, glide in self._glides.values():
            glide.sample(self._goal(body), time)
        while self._nudged:
            key, body = self._nudged.popitem()
            if key not in self._glides:
                self._glides[key] = body, Glide(self._goal(body), time)

    def steer(self, time: float, dt: float) -> None:
        """What has been nudged since the frame began was moved by `fixed_update`, and goes straight there."""
        rides = [ride for each in list(self.carried.values()) if (ride := self.find_carrier(each.body))]
        goals = {key: self._goal(body) for key, body in self._nudged.items() if key not in self.steered}
        bodies = dict(self._nudged)
        for body in bodies.values():
            self._stop(body)
        for key, (body, glide) in list(self._glides.items()):
            start = self.carried[key].pose if key in self.carried else pose_of(body._tracker.native)
            bodies[key], (goals[key], moving) = body, glide.steer(start, time, dt)
            if not moving:
                del self._glides[key]
        for key, goal in goals.items():
            if key not in self.carried:
                bodies[key]._tracker.native.set_next_kinematic_position(isometry_of(goal))
                bodies[key]._tracker.native.wake_up(True)
        for ride in sorted(rides, key=self._depth):
            self._carry(ride, goals.get(id(ride.body)), dt)

    def _carry(self, ride: Ride, goal: Pose | None, dt: float) -> None:
        """It goes where its carrier is heading, since its node will follow only after the step."""
        native, carrier = ride.body._tracker.native, ride.carrier._tracker.native
        was_placed, ride.is_placed = ride.is_placed, id(ride.body) in self.steered
        if was_placed:
            self._stop(ride.body)
            ride.pose, goal = _relative(ride.body, ride.carrier), None
        if not ride.is_placed and (goal is not None or not carrier.is_sleeping or not native.is_sleeping):
            ahead = carrier.next_position if ride.carrier.is_kinematic else carrier.predict_position_using_velocity(dt)
            start, ride.pose = ride.pose, ride.pose if goal is None else goal
            now, then = carrier.position * isometry_of(start), ahead * isometry_of(ride.pose)
            if not now.to_bytes() == then.to_bytes() == native.position.to_bytes():
                native.position = now
                native.set_next_kinematic_position(then)
                native.wake_up(True)

    def _depth(self, ride: Ride) -> int:
        depth = 0
        while id(ride.carrier) in self.carried:
            ride, depth = self.carried[id(ride.carrier)], depth + 1
        return depth

    def _goal(self, body: Any) -> Pose:
        ride = self.carried.get(id(body))
        return Pose(*body._tracker.pose()) if ride is None else _relative(body, ride.carrier)

    def _stop(self, body: Any) -> None:
        self._nudged.pop(id(body), None)
        self._glides.pop(id(body), None)
