"""`Rigidbody` as Unity's scripts call it."""

from typing import Any, overload

from engine.internal.descriptors import Alias
from engine.internal.views import View
from engine.math import Quaternion, RotationLike, Vector3, VectorLike
from engine.math.checks import vector
from engine.math.read import is_number
from engine.physics.modes import CollisionDetectionMode, ForceMode, RigidbodyConstraints, RigidbodyInterpolation

_FORCE = ForceMode.Force


def _pushing(name: str, how: str, relative: bool) -> Any:
    """One of the four methods that take a vector or its three parts, and then a mode."""

    def push(self: Any, *given: Any, mode: Any = None, **named: Any) -> None:
        amount = [*given, *(named.pop(key) for key in ("force", "torque", "x", "y", "z") if key in named)]
        count = 3 if amount and is_number(amount[0]) else 1
        if named or not count <= len(amount) <= count + (mode is None):
            raise TypeError(f"{name} takes a vector, or x, y and z, and then a ForceMode")
        along = amount[:3] if count == 3 else amount[0]
        mode = amount[count] if len(amount) > count else _FORCE if mode is None else mode
        getattr(self, how)(self.rotation * vector(along, "the force") if relative else along, mode)

    push.__name__ = push.__qualname__ = name
    return push


class _Push:
    """The type of those methods."""

    @overload
    def __call__(self, force: VectorLike, /, mode: ForceMode = _FORCE) -> None: ...
    @overload
    def __call__(self, x: float, y: float, z: float, mode: ForceMode = _FORCE) -> None: ...
    def __call__(self, *arguments: Any, **keywords: Any) -> None: ...


class UnityNames:
    linearVelocity = Alias[Vector3, VectorLike]("velocity")
    angularVelocity = Alias[Vector3, VectorLike]("angular_velocity")
    drag = linearDamping = Alias[float, float]("linear_damping")
    angularDrag = angularDamping = Alias[float, float]("angular_damping")
    useGravity = Alias[bool, bool]("use_gravity")
    isKinematic = Alias[bool, bool]("is_kinematic")
    worldCenterOfMass = View[Vector3]("world_center_of_mass")
    interpolation = RigidbodyInterpolation.Interpolate

    AddForce: _Push = _pushing("AddForce", "add_force", False)
    AddTorque: _Push = _pushing("AddTorque", "add_torque", False)
    AddRelativeForce: _Push = _pushing("AddRelativeForce", "add_force", True)
    AddRelativeTorque: _Push = _pushing("AddRelativeTorque", "add_torque", True)

    def AddForceAtPosition(self: Any, force: VectorLike, position: VectorLike, mode: ForceMode = _FORCE) -> None:
        self.add_force_at_position(force, position, mode)

    def AddExplosionForce(
        self: Any,
        explosionForce: float,
        explosionPosition: VectorLike,
        explosionRadius: float,
        upwardsModifier: float = 0,
        mode: ForceMode = _FORCE,
    ) -> None:
        self.add_explosion_force(explosionForce, explosionPosition, explosionRadius, upwardsModifier, mode)

    def MovePosition(self: Any, position: VectorLike) -> None:
        self.move_position(position)

    def MoveRotation(self: Any, rot: RotationLike) -> None:
        self.move_rotation(rot)

    def Move(self: Any, position: VectorLike, rotation: Quaternion) -> None:
        self.move_position(position)
        self.move_rotation(rotation)

    def GetPointVelocity(self: Any, worldPoint: VectorLike) -> Vector3:
        arm = vector(worldPoint, "worldPoint") - self.world_center_of_mass
        return Vector3.cross(self.angular_velocity, arm) + Vector3(self.velocity)

    def IsSleeping(self: Any) -> bool:
        return bool(self.is_sleeping)

    def Sleep(self: Any) -> None:
        """Stops it until something disturbs it."""
        if self._tracker is not None and not self.is_kinematic:
            self._native().sleep()

    def WakeUp(self: Any) -> None:
        self.wake_up()

    @property
    def freezeRotation(self: Any) -> bool:
        return bool(self.freeze_rotation == "xyz")

    @freezeRotation.setter
    def freezeRotation(self: Any, value: bool) -> None:
        self.freeze_rotation = value if isinstance(value, str) else "xyz" if value else ""

    @property
    def constraints(self: Any) -> RigidbodyConstraints:
        frozen = [axis in axes for axes in (self.freeze_position, self.freeze_rotation) for axis in "xyz"]
        return RigidbodyConstraints(sum(2 << bit for bit, held in enumerate(frozen) if held))

    @constraints.setter
    def constraints(self: Any, value: RigidbodyConstraints) -> None:
        if not isinstance(value, int):
            raise TypeError(f"constraints must be RigidbodyConstraints, not {type(value).__name__}")
        self.freeze_position = "".join(axis for bit, axis in enumerate("xyz") if value & 2 << bit)
        self.freeze_rotation = "".join(axis for bit, axis in enumerate("xyz") if value & 16 << bit)

    @property
    def collisionDetectionMode(self: Any) -> CollisionDetectionMode:
        return CollisionDetectionMode.ContinuousDynamic if self.continuous else CollisionDetectionMode.Discrete

    @collisionDetectionMode.setter
    def collisionDetectionMode(self: Any, value: CollisionDetectionMode) -> None:
        self.continuous = CollisionDetectionMode(value) is not CollisionDetectionMode.Discrete
