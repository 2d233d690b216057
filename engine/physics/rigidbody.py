"""The component that hands a node over to physics."""

from typing import Any

from engine.collision import MeshCollider
from engine.collision.colliders import Body, body_on, refuse_hollow_mesh
from engine.internal import checks, rapier
from engine.internal.descriptors import Alias, ReadOnlyAlias
from engine.internal.settings import setting_property
from engine.internal.unity_seam import unity
from engine.internal.usage import warn
from engine.internal.user_types import Scene, SceneNode
from engine.math import Quaternion, RotationLike, Vector3, VectorLike
from engine.math.checks import orientation
from engine.physics._checks import PhysicsSetting, amount, bounded, naming
from engine.physics._simulation import isometry
from engine.physics.system import Physics
from engine.scene import Component
from engine.scene.entity import components_of

_check_mode = checks.one_of("force", "acceleration", "impulse", "velocity_change")


def _mass(value: float, what: str) -> float:
    if not 1e-7 <= checks.positive(value, what) <= 1e9:
        raise ValueError(f"{what} must be from 1e-7 to 1e9, not {value}")
    return float(value)


def _axes(value: str, what: str) -> str:
    if checks.text(value, what).lower().strip("xyz"):
        raise ValueError(f'{what} must name axes, like "xz", not {value!r}')
    return "".join(axis for axis in "xyz" if axis in value.lower())


def _free(vector: Vector3, frozen: str) -> tuple[float, ...]:
    return tuple(0.0 if axis in frozen else part for axis, part in zip("xyz", vector, strict=True))


class Rigidbody(Body):
    """Falls, collides and is pushed, with the shape of the colliders on its node and below.

    A kinematic one moves only as you move it, and pushes the others. Frozen axes are the world's. Any body is
    stopped by a thin static wall; set `continuous` for one that must also hit other fast or thin bodies.
    It sleeps after half a second slower than `sleep_threshold`, in metres a second; at 0 it never does.
    """

    mass = PhysicsSetting(_mass)
    linear_damping = PhysicsSetting(amount)
    angular_damping = PhysicsSetting(amount)
    use_gravity = PhysicsSetting(checks.flag)
    freeze_position = PhysicsSetting(_axes)
    freeze_rotation = PhysicsSetting(_axes)
    continuous = PhysicsSetting(checks.flag)
    sleep_threshold = PhysicsSetting(amount, 0.004)
    _velocity = _angular_velocity = Vector3.zero  # while it is in no scene
    _deferred: tuple[Any, ...] = ()
    _tracker: Any = None
    _handle: Any = None
    _parts: Any = None
    _joints: Any = None
    _PER_INSTANCE = (*Component._PER_INSTANCE, "_deferred", "_tracker", "_handle", "_parts", "_joints")

    def __init__(
        self,
        mass: float = 1,
        *,
        linear_damping: float = 0,
        angular_damping: float = 0.05,
        use_gravity: bool = True,
        is_kinematic: bool = False,
        freeze_position: str = "",
        freeze_rotation: str = "",
        continuous: bool = False,
    ) -> None:
        rapier.load()
        self.mass, self.linear_damping, self.angular_damping = mass, linear_damping, angular_damping
        self.use_gravity, self.is_kinematic, self.continuous = use_gravity, is_kinematic, continuous
        self.freeze_position, self.freeze_rotation = freeze_position, freeze_rotation

    @setting_property
    def is_kinematic(self) -> bool:
        return self._is_kinematic

    @is_kinematic.setter
    def is_kinematic(self, value: bool) -> None:
        if not checks.flag(value, naming(self, "is_kinematic")) and self._node is not None:
            self._check_meshes(self._node)
        self._is_kinematic = bool(value)
        self._changed("is_kinematic")

    # Motion

    @setting_property
    def velocity(self) -> Vector3:
        """Of its centre of mass, in the world."""
        return self._velocity if self._tracker is None else Vector3(self._tracker.native.linvel.to_tuple())

    @velocity.setter
    def velocity(self, value: VectorLike) -> None:
        velocity = Vector3(_free(bounded(value, naming(self, "velocity")), self.freeze_position))
        if self._tracker is None:
            self._velocity = velocity
        elif self._obeys("velocity", velocity):
            self._tracker.native.linvel = tuple(velocity)
            self.wake_up()

    @setting_property
    def angular_velocity(self) -> Vector3:
        """In radians a second, about the world's axes."""
        return self._angular_velocity if self._tracker is None else Vector3(self._tracker.native.angvel.to_tuple())

    @angular_velocity.setter
    def angular_velocity(self, value: VectorLike) -> None:
        spin = Vector3(_free(bounded(value, naming(self, "angular_velocity")), self.freeze_rotation))
        if self._tracker is None:
            self._angular_velocity = spin
        elif self._obeys("angular_velocity", spin):
            self._tracker.native.angvel = tuple(spin)
            self.wake_up()

    @property
    def position(self) -> Vector3:
        """Where the last step left it. From `late_update` on, its node is a little behind. Setting it teleports."""
        return self._pose()[0]

    @position.setter
    def position(self, value: VectorLike) -> None:
        self.node.position = bounded(value, naming(self, "position"))

    @property
    def rotation(self) -> Quaternion:
        """Likewise."""
        return self._pose()[1]

    @rotation.setter
    def rotation(self, value: RotationLike) -> None:
        self.node.rotation = orientation(value, naming(self, "rotation"))

    @property
    def world_center_of_mass(self) -> Vector3:
        if self._tracker is None:
            return self.node.position
        return self.position + self.rotation * Vector3(self._native().local_center_of_mass.to_tuple())

    @property
    def is_sleeping(self) -> bool:
        """A body at rest falls asleep, and costs nothing until something disturbs it."""
        return self._tracker is not None and self._tracker.native.is_sleeping

    def wake_up(self) -> None:
        if self._tracker is not None:
            self._tracker.native.wake_up(True)

    def sleep(self) -> None:
        """Stops it until something disturbs it."""
        if self._tracker is not None and not self.is_kinematic:
            self._native().sleep()

    def move_position(self, position: VectorLike) -> None:
        """A kinematic body glides there in the next step, carrying and pushing others. Any other is teleported."""
        target = bounded(position, naming(self, "position"))
        if self._steers():
            self._tracker.native.set_next_kinematic_translation(tuple(target))
        else:
            self.position = target

    def move_rotation(self, rotation: RotationLike) -> None:
        """Likewise."""
        target = orientation(rotation, naming(self, "rotation"))
        if self._steers():
            self._tracker.native.set_next_kinematic_rotation(rapier.load().Rotation3.from_tuple(tuple(target)))
        else:
            self.rotation = target

    # Forces

    def add_force(self, force: VectorLike, mode: str = "force") -> None:
        """A "force" or "acceleration" lasts one step; an "impulse" or "velocity_change" is instant."""
        self._push(bounded(force, naming(self, "the force")), None, mode)

    def add_force_at_position(self, force: VectorLike, position: VectorLike, mode: str = "force") -> None:
        """Pushes at a point in the world, which also turns it."""
        self._push(bounded(force, naming(self, "the force")), bounded(position, naming(self, "the position")), mode)

    def add_torque(self, torque: VectorLike, mode: str = "force") -> None:
        """Twists it about an axis in the world."""
        twist = bounded(torque, naming(self, "the torque"))
        if self._ready("add_torque", (twist, mode), twist, mode):
            native = self._native()
            if mode in ("acceleration", "velocity_change"):
                inertia = native.mass_properties
                axes = self.rotation * Quaternion(inertia.principal_inertia_local_frame.to_tuple())
                twist = axes * Vector3.scale(axes.inverse * twist, inertia.principal_inertia.to_tuple())
            (native.add_torque if self._lasts(mode) else native.apply_torque_impulse)(tuple(twist), True)

    def add_explosion_force(
        self, force: float, center: VectorLike, radius: float, upwards: float = 0, mode: str = "force"
    ) -> None:
        """Pushes it from a point, fading to nothing when its colliders' bounds are `radius` away; never, if 0.

        It is thrown as if the blast were `upwards` lower down.
        """
        strength, origin = checks.finite(force, naming(self, "the force")), bounded(center, naming(self, "center"))
        reach, lift = amount(radius, naming(self, "radius")), checks.finite(upwards, naming(self, "upwards"))
        away = self.world_center_of_mass - origin
        boxes = [part.collider.bounds for part in self._parts.values()] if self._tracker is not None else []
        distance = min((box.sqr_distance(origin) for box in boxes), default=away.sqr_magnitude) ** 0.5
        share = max(1 - distance / reach, 0) if reach else 1
        way = away + Vector3.up * lift
        self.add_force((way.normalized if abs(way) > 1e-5 else Vector3.up) * strength * share, mode)

    # Unity's names

    linearVelocity = Alias[Vector3, VectorLike]("velocity")
    angularVelocity = Alias[Vector3, VectorLike]("angular_velocity")
    drag = linearDamping = Alias[float, float]("linear_damping")
    angularDrag = angularDamping = Alias[float, float]("angular_damping")
    useGravity = Alias[bool, bool]("use_gravity")
    isKinematic = Alias[bool, bool]("is_kinematic")
    worldCenterOfMass = ReadOnlyAlias[Vector3]("world_center_of_mass")
    Sleep, WakeUp = sleep, wake_up
    collisionDetectionMode = unity.rigidbody.collisionDetectionMode
    constraints = unity.rigidbody.constraints
    freezeRotation = unity.rigidbody.freezeRotation
    interpolation = unity.rigidbody.interpolation
    AddExplosionForce = unity.rigidbody.AddExplosionForce
    AddForce = unity.rigidbody.AddForce
    AddForceAtPosition = unity.rigidbody.AddForceAtPosition
    AddRelativeForce = unity.rigidbody.AddRelativeForce
    AddRelativeTorque = unity.rigidbody.AddRelativeTorque
    AddTorque = unity.rigidbody.AddTorque
    GetPointVelocity = unity.rigidbody.GetPointVelocity
    IsSleeping = unity.rigidbody.IsSleeping
    Move = unity.rigidbody.Move
    MovePosition = unity.rigidbody.MovePosition
    MoveRotation = unity.rigidbody.MoveRotation

    def _push(self, force: Vector3, point: Vector3 | None, mode: str) -> None:
        if self._tracker is None and point is None and mode in ("impulse", "velocity_change") and self._alive():
            self.velocity += force / self.mass if mode == "impulse" else force
        elif self._ready("_push", (force, point, mode), force, mode):
            native = self._native()
            push = tuple(force * self.mass if mode in ("acceleration", "velocity_change") else force)
            (native.add_force if self._lasts(mode) else native.apply_impulse)(push, True)
            if point is not None:
                twist = tuple(Vector3.cross(point - self.world_center_of_mass, push))
                (native.add_torque if self._lasts(mode) else native.apply_torque_impulse)(twist, True)

    def _ready(self, method: str, arguments: tuple[Any, ...], push: Vector3, mode: str) -> bool:
        """A body that is in no scene yet keeps the call for when it joins one."""
        _check_mode(mode, naming(self, "the mode"))
        if not self._obeys("a force", push) or not abs(push):
            return False
        if self._tracker is None and self._alive():
            self._deferred += ((method, arguments),)
        return self._tracker is not None

    def _alive(self) -> bool:
        if self._node is not None and not self._node:
            raise ValueError(f"the node {self._node.name!r} has been destroyed, so it cannot be pushed")
        return True

    def _lasts(self, mode: str) -> bool:
        if mode in ("force", "acceleration"):
            Physics.of(self.scene).forced[id(self)] = self
        return mode in ("force", "acceleration")

    def _obeys(self, what: str, value: Vector3) -> bool:
        if self.is_kinematic and abs(value):
            warn(f"{naming(self, 'the body')} is kinematic, so {what} has no effect; use move_position")
        return not self.is_kinematic

    # Keeping Rapier's body in step

    def _native(self) -> Any:
        Physics.of(self.scene).catch_up()
        return self._tracker.native

    def _pose(self) -> tuple[Vector3, Quaternion]:
        if self._tracker is None:
            return self.node.position, self.node.rotation
        Physics.of(self.scene).simulation.tracking.catch_up(False)
        pose: tuple[Vector3, Quaternion] = self._tracker.pose()
        return pose

    def _steers(self) -> bool:
        if self._tracker is None or not self.is_kinematic:
            return False
        self._native().wake_up(True)
        physics = Physics.of(self.scene)
        if id(self) in physics.simulation.nudged or id(self) in physics.simulation.glides:
            physics.simulation.forget_glide(self)
            self._tracker.native.set_next_kinematic_position(isometry(*self._pose()))
        physics.steered[id(self)] = self
        return True

    def _changed(self, setting: str) -> None:
        if self._tracker is None:
            return
        r, native, physics = rapier.load(), self._tracker.native, Physics.of(self.scene)
        if self._tracker.kinematic != self.is_kinematic:
            self._tracker.kinematic, native.linvel, native.angvel = self.is_kinematic, (0, 0, 0), (0, 0, 0)
            native.body_type = (
                r.RigidBodyType.KINEMATIC_POSITION_BASED if self.is_kinematic else r.RigidBodyType.DYNAMIC
            )
            physics.steered.pop(id(self), None)
            physics.simulation.forget_glide(self)
            native.position = isometry(*self._pose())
            physics.simulation.revisit(self.node)
        if setting in ("mass", "is_kinematic"):
            physics.simulation.reweighed[id(self)] = self
        native.linear_damping, native.angular_damping = self.linear_damping, self.angular_damping
        rest = native.activation
        rest.linear_threshold = rest.angular_threshold = self.sleep_threshold or -1
        native.activation = rest
        native.gravity_scale, native.ccd_enabled = float(self.use_gravity), self.continuous
        native.enabled_translations = tuple(axis not in self.freeze_position for axis in "xyz")
        native.enabled_rotations = tuple(axis not in self.freeze_rotation for axis in "xyz")
        if not self.is_kinematic:
            self.velocity, self.angular_velocity = self.velocity, self.angular_velocity

    def _check_meshes(self, node: SceneNode) -> None:
        pending = [node]
        while pending:
            below = pending.pop()
            for each in components_of(below):
                if isinstance(each, MeshCollider) and not each.convex and not each.is_trigger:
                    refuse_hollow_mesh(below)
            pending += [child for child in reversed(below.children) if body_on(child) is None]

    def _check_node(self, node: SceneNode) -> None:
        if node.get_component(Rigidbody) is not None:
            raise ValueError(f"the node {node.name!r} already has a Rigidbody")
        bounded(node.position, f"the position of {node.name!r}")
        if not self.is_kinematic:
            self._check_meshes(node)

    def _join(self, scene: Scene) -> None:
        Physics.of(scene).simulation.add_body(self)
        self._joints = {}
        self._changed("is_kinematic")
        if not self.is_kinematic:
            self.velocity, self.angular_velocity = self._velocity, self._angular_velocity
        self._velocity = self._angular_velocity = Vector3.zero
        if self._deferred:  # not yet, since its colliders may join after it
            Physics.of(scene).latecomers[id(self)] = self

    def _replay(self) -> None:
        deferred, self._deferred = self._deferred, ()
        for method, arguments in deferred:
            getattr(self, method)(*arguments)

    def _leave(self, scene: Scene) -> None:
        if self._tracker is not None:
            physics = Physics.of(scene)
            self._velocity, self._angular_velocity = self.velocity, self.angular_velocity
            for joint in list(self._joints.values()):
                joint._disconnect(physics)
            for waiting in (physics.forced, physics.steered, physics.latecomers):
                waiting.pop(id(self), None)
            physics.simulation.remove_body(self)
            physics.simulation.collisions.withdraw(self.node)
