"""Ready-made scripts."""

from engine.behaviours.cameras import FirstPersonCamera, FollowCamera, OrbitCamera
from engine.behaviours.motion import Bouncer, Mover, Orbit, RotateFromTo, Spinner
from engine.behaviours.trail import Trail

__all__ = [
    "Bouncer",
    "FirstPersonCamera",
    "FollowCamera",
    "Mover",
    "Orbit",
    "OrbitCamera",
    "RotateFromTo",
    "Spinner",
    "Trail",
]
