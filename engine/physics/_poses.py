"""Poses to and from Rapier's."""

from typing import Any

from engine.internal import rapier
from engine.math import Pose, Quaternion, Vector3


def isometry(position: Vector3, rotation: Quaternion) -> Any:
    r = rapier.load()
    return r.Isometry3(tuple(position), r.Rotation3.from_tuple(tuple(rotation)))


def isometry_of(pose: Pose) -> Any:
    return isometry(pose.position, pose.rotation)


def pose_of(native: Any) -> Pose:
    return Pose(native.translation.to_tuple(), Quaternion(native.rotation.to_tuple()).normalized)
