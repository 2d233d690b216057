"""The system that steps a scene's rigid bodies, and shows them between steps."""

from typing import Any

from engine.collision.system import Collisions
from engine.internal.user_types import Scene
from engine.math import Vector3, VectorLike
from engine.physics._checks import bounded
from engine.physics._glide import Glide
from engine.physics._simulation import Simulation, isometry
from engine.physics.contacts import ContactReporter
from engine.scene import Stage, System, runs_at
from engine.scene.loop import FrameLoop


class Gravity(System):
    """Apart from `Physics`, so that reading it starts no simulation."""

    pull = Vector3(0, -9.81, 0)

    def set(self, value: VectorLike) -> None:
        self.pull = bounded(value, "gravity")


class Physics(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.simulation = Simulation(Collisions.of(scene))
        self.joints: dict[int, Any] = {}  # those waiting to be made
        self.motors: dict[int, Any] = {}  # joints that keep their bodies awake, however slowly they turn
        self.forced: dict[int, Any] = {}  # bodies with a force for the next step
        self.steered: dict[int, Any] = {}  # kinematic bodies with a pose for the next step
        self.latecomers: dict[int, Any] = {}  # bodies that were pushed before they joined
        self._contacts = ContactReporter(self.simulation)
        self._pull: Vector3 | None = None
        self._share = 1.0

    def catch_up(self) -> None:
        self.simulation.catch_up()
        for key, joint in list(self.joints.items()):
            if joint._connect():
                del self.joints[key]

    @runs_at(Stage.INPUT)
    def show_true_poses(self, dt: float) -> None:
        simulation, last_frame = self.simulation, self.scene.time - dt
        simulation.tracking.show(1.0)
        simulation.take_moves()
        for glide in simulation.glides.values():
            glide.sample(last_frame)
        while simulation.nudged:
            key, body = simulation.nudged.popitem()
            if key not in simulation.glides:
                simulation.glides[key] = Glide(body, last_frame)

    def _steer(self, dt: float) -> None:
        """What has been nudged since the frame began was moved by `fixed_update`, and goes straight there."""
        simulation = self.simulation
        for body in list(simulation.nudged.values()):
            simulation.forget_glide(body)
            if id(body) not in self.steered:
                body._tracker.native.set_next_kinematic_position(isometry(*body._tracker.pose()))
        for key, glide in list(simulation.glides.items()):
            if not glide.steer(self.scene.time, dt):
                del simulation.glides[key]
        for joint in self.motors.values():
            joint._held[1][0].wake_up()

    @runs_at(Stage.PHYSICS)
    def step(self, dt: float) -> None:
        simulation, world, pull = self.simulation, self.simulation.world, Gravity.of(self.scene).pull
        self.catch_up()
        for joint in self.joints.values():
            joint._explain_wait()
        for key in list(self.latecomers):
            self.latecomers.pop(key)._replay()
        if simulation.trackers_by_handle or simulation.spent_colliders or simulation.spent_bodies:
            if pull is not self._pull:
                world.gravity, self._pull = tuple(pull), pull
                world.wake_up_all(True)
            world.integration_parameters.dt = dt
            self._steer(dt)
            self._contacts.before_step()
            world.step()
            simulation.sweep_up()
            self._read_back()
        self._contacts.report()
        if simulation.tracking.moving:
            simulation.collisions.send_triggers(False)  # so that the frame rate does not decide what a body touches

    def _read_back(self) -> None:
        simulation, trackers = self.simulation, self.simulation.trackers_by_handle
        for body in self.forced.values():
            body._tracker.native.reset_forces(False)
            body._tracker.native.reset_torques(False)
        lost = [trackers[handle] for handle in simulation.world.quarantine.bodies if handle in trackers]
        for tracker in lost:
            native = tracker.native
            native.position, native.linvel, native.angvel = isometry(*tracker.pose()), (0, 0, 0), (0, 0, 0)
            native.is_enabled = True
        awake = list(map(trackers.get, simulation.world.active_bodies()))
        steered = [body._tracker for body in self.steered.values()]
        self.forced, self.steered = {}, {}
        simulation.tracking.read_back(awake, steered)
        if lost:
            name = lost[0].owner.node.name
            raise OverflowError(f"the forces on {name!r} were too great for its mass, so it has been stopped")

    @runs_at(Stage.TRIGGERS, after=Collisions)
    def show_between_steps(self, dt: float) -> None:
        """Frames that keep time with the steps need no smoothing, and are spared its lag."""
        clock, simulation = self.scene.clock, self.simulation
        if dt > 0:
            share, steps = (
                FrameLoop.of(self.scene).time_since_fixed_step / clock.fixed_delta_time,
                dt / clock.fixed_delta_time,
            )
            in_time = abs(share) < 1e-6 and abs(steps - round(steps)) < 1e-6
            self._share = 1.0 if in_time else min(max(share, 0.0), 1.0)
        if simulation.tracking.moving and self._share != 1.0:
            simulation.tracking.show(self._share)
            simulation.collisions.carry_riders(dt)
