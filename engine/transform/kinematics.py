"""An arm of hinges: its angles, its Jacobian, and inverse kinematics."""

import math
import random
from collections.abc import Iterable, Mapping, Set
from types import MappingProxyType

import numpy as np

from engine.internal.checks import finite, instance_of
from engine.internal.spellcheck import Advised
from engine.internal.usage import warn
from engine.math import Pose, Quaternion, Vector3, VectorLike
from engine.math.checks import vector
from engine.math.types import Floats
from engine.transform._linkage import Linkage
from engine.transform.hinge import Hinge, equivalent, is_endless, nearest_allowed, twist_of
from engine.transform.transform import Transform

_CLOSE, _ALIGNED = 1e-5, 1e-4  # what counts as reached: a share of the arm's length, and radians
_EXACT = 1e-10
_RESTARTS, _RESTARTS_BEYOND_REACH = 60, 10


class KinematicChain(Advised):
    """Joints that each turn about a `Hinge`, and a `tip` that they carry. It needs no scene.

    `hinges` maps each joint, base first, to its hinge. Fixed nodes may lie between them. Nothing is kept but the
    joints' rotations when it was made, so the nodes may be moved and scaled afterwards.
    """

    __slots__ = ("_hinges", "_tip", "_rests", "_last", "__weakref__")

    def __init__(self, hinges: Mapping[Transform, Hinge], tip: Transform) -> None:
        if not isinstance(hinges, Mapping):
            raise TypeError(f"hinges must be a dict from each joint to its Hinge, not {type(hinges).__name__}")
        if not hinges:
            raise ValueError("a chain needs at least one joint")
        self._hinges = {
            instance_of(Transform)(joint, "a joint"): instance_of(Hinge)(hinge, "a hinge")
            for joint, hinge in hinges.items()
        }
        self._tip = instance_of(Transform)(tip, "tip")
        self._path()
        self._rests = tuple(joint.local_rotation for joint in self._hinges)
        self._last = (0.0,) * len(self._hinges)  # which tells 270 degrees from -90

    @property
    def hinges(self) -> Mapping[Transform, Hinge]:
        """Each joint, base first, with its hinge."""
        return MappingProxyType(self._hinges)

    @property
    def tip(self) -> Transform:
        """The node that `solve` brings to a target."""
        return self._tip

    @property
    def angles(self) -> tuple[float, ...]:
        """Each joint's degrees from the pose that the chain was made in. Assigning one beyond its limits raises."""
        return tuple(map(_angle_of, self._hinges, self._hinges.values(), self._rests, self._last))

    @angles.setter
    def angles(self, angles: Iterable[float]) -> None:
        if not isinstance(angles, Iterable) or isinstance(angles, Mapping | Set):
            raise TypeError(f"angles must be a number for each joint, not {type(angles).__name__}")
        given = [finite(angle, "an angle") for angle in angles]
        if len(given) != len(self._hinges):
            raise ValueError(f"the chain has {len(self._hinges)} joints, so it cannot take {len(given)} angles")
        for (joint, hinge), angle, now in zip(self._hinges.items(), given, self.angles, strict=True):
            # It may stay where it is, as limits such as -176 to -4 leave out the pose that it was made in.
            if not (_allows(hinge, angle) or angle == now or hinge.max_angle - hinge.min_angle == 360):
                raise ValueError(
                    f"the joint {joint.name!r} turns from {hinge.min_angle:g} to {hinge.max_angle:g}, not to {angle:g}"
                )
        self._path()
        self._warn_of_joints_astray()
        self._turn_to(given)

    def jacobian(self) -> Floats:
        """How the tip moves for a radian of each joint: 6 by N, in world axes.

        The first three rows are its angular velocity, and the last three its velocity.
        """
        return np.array(self._linkage(self.angles).columns()).reshape(-1, 6).T.copy()

    def solve(self, target: VectorLike | Pose) -> bool:
        """Turns the joints, within their limits, to bring the tip to a point or a whole `Pose` in the world.

        It starts from where the arm is and turns it as little as it can; only if that fails does it try other poses.
        Out of reach, it goes as near as it can and returns False. For a pose, a radian then counts as a quarter of
        the arm's length. Reached means within 1e-5 of that length, and 0.006 degrees.
        """
        _read_target(target)
        self._warn_of_joints_astray()
        return reach_for(self, target)

    def _warn_of_joints_astray(self) -> None:
        for (joint, hinge), rest, last in zip(self._hinges.items(), self._rests, self._last, strict=True):
            if _astray(joint, hinge, rest, last) > 1e-3:
                degrees = _astray(joint, hinge, rest, _angle_of(joint, hinge, rest, last))
                if degrees > 1e-3:
                    warn(f"the joint {joint.name!r} was turned off its hinge, and is put back; turn its parent instead")

    def _path(self) -> list[Transform]:
        """From the first joint down to the tip. It raises unless the joints lie along that, in order."""
        path, waiting = [], list(self._hinges)
        node: Transform | None = self._tip
        while waiting and node is not None:
            path.append(node)
            if node is waiting[-1]:
                waiting.pop()
            node = node.parent
        if waiting:
            below = self._tip if len(waiting) == len(self._hinges) else list(self._hinges)[len(waiting)]
            raise ValueError(
                f"the joints must be one chain, base first, but {below.name!r} is not below {waiting[-1].name!r}"
            )
        return path[::-1]

    def _linkage(self, angles: Iterable[float]) -> Linkage:
        joints = {
            id(joint): (tuple(rest), tuple(hinge.axis), *_limits(hinge))
            for (joint, hinge), rest in zip(self._hinges.items(), self._rests, strict=True)
        }
        linkage = Linkage(self._path(), joints)
        linkage.set_angles(list(map(math.radians, angles)))
        return linkage

    def _turn_to(self, angles: list[float]) -> None:
        for (joint, hinge), rest, angle in zip(self._hinges.items(), self._rests, angles, strict=True):
            joint.local_rotation = rest * Quaternion.angle_axis(angle, hinge.axis)
        self._last = tuple(angles)

    def __repr__(self) -> str:
        return f"<KinematicChain of {len(self._hinges)} joints, to {self._tip.name!r}>"


def _astray(joint: Transform, hinge: Hinge, rest: Quaternion, angle: float) -> float:
    """The degrees between where a joint is and where that angle would put it."""
    return Quaternion.angle(rest * Quaternion.angle_axis(angle, hinge.axis), joint.local_rotation)


def _angle_of(joint: Transform, hinge: Hinge, rest: Quaternion, last: float) -> float:
    is_unmoved = _astray(joint, hinge, rest, last) < 1e-11  # then it reads back exactly
    angle = last if is_unmoved else twist_of(hinge, rest.inverse * joint.local_rotation)
    within = equivalent(hinge, angle, last)
    return within if _allows(hinge, within) else angle - 360 * round((angle - last) / 360)


def _allows(hinge: Hinge, angle: float) -> bool:
    return hinge.min_angle - 1e-9 <= angle <= hinge.max_angle + 1e-9


def _limits(hinge: Hinge) -> tuple[float, float]:
    return (
        (-math.inf, math.inf) if is_endless(hinge) else (math.radians(hinge.min_angle), math.radians(hinge.max_angle))
    )


def _read_target(target: VectorLike | Pose) -> tuple[Vector3, Quaternion | None]:
    if isinstance(target, Pose):
        return target.position, target.rotation
    if isinstance(target, Transform):
        raise TypeError("target must be a point or a Pose; for a node, give its position or its pose")
    return vector(target, "target"), None


def reach_for(
    chain: KinematicChain, target: VectorLike | Pose, iterations: int = 200, tolerance: float | None = None
) -> bool:
    """`solve`, with a limit on the steps of each try, and the distance that counts as reached."""
    (point, rotation), hinges = _read_target(target), list(chain._hinges.values())
    first = [nearest_allowed(hinge, angle) for hinge, angle in zip(hinges, chain.angles, strict=True)]
    linkage = chain._linkage(first)
    start, close = linkage.get_angles(), _CLOSE * linkage.reach + 1e-12 if tolerance is None else tolerance
    base = next(iter(chain._hinges)).position
    offset, farthest = point - base, 1e6 * (linkage.reach or 1)
    x, y, z = base + offset.normalized * farthest if offset.magnitude > farthest else point  # where a step still shows
    linkage.aim((x, y, z), None if rotation is None else (rotation.x, rotation.y, rotation.z, rotation.w))

    def has_arrived() -> bool:
        distance, angle = linkage.shortfall()
        return distance <= close and angle <= _ALIGNED

    patience = 1e-9 if offset.magnitude <= linkage.reach else 1e-14
    error = linkage.descend(iterations, _EXACT, patience)
    if not has_arrived():
        restarts = _RESTARTS if offset.magnitude <= linkage.reach else _RESTARTS_BEYOND_REACH
        best, dice = linkage.get_angles(), random.Random(0)
        for attempt in range(restarts):
            spread = math.pi * min(0.1 * 2**attempt, 2)  # small at first, to find an answer that is near
            linkage.set_angles(
                [_somewhere_near(each, spread, hinge, dice) for each, hinge in zip(start, hinges, strict=True)]
            )
            trial = linkage.descend(iterations, _EXACT, 1e-2)
            if trial < error - 1e-3:
                trial = linkage.descend(iterations, _EXACT, patience)
            # A leap to another pose must be worth it, or the arm would flicker between two that are as good.
            if has_arrived() or trial < error - (1e-3 if rotation is None else 0.05):
                error, best = trial, _with_idle_joints_back(linkage, start, rotation is None)
                if has_arrived():
                    break
        linkage.set_angles(best)
    solved = zip(hinges, linkage.get_angles(), start, first, strict=True)
    chain._turn_to([was if new == old else _settled(hinge, math.degrees(new), was) for hinge, new, old, was in solved])
    return has_arrived()


def _somewhere_near(angle: float, spread: float, hinge: Hinge, dice: random.Random) -> float:
    low, high = _limits(hinge)
    return dice.uniform(max(angle - spread, low), min(angle + spread, high))


def _with_idle_joints_back(linkage: Linkage, start: list[float], is_point: bool) -> list[float]:
    """Starting over has turned every joint, even those whose axis runs through the tip, which cannot move it."""
    speeds = [math.hypot(*linear) for _, linear in linkage.columns()]
    pairs = zip(linkage.get_angles(), start, speeds, strict=True)
    linkage.set_angles(
        angles := [old if is_point and speed <= 1e-9 * linkage.reach else new for new, old, speed in pairs]
    )
    return angles


def _settled(hinge: Hinge, angle: float, was: float) -> float:
    return nearest_allowed(hinge, equivalent(hinge, angle, was))
