"""Ready-made scripts."""

from engine.behaviours.cameras import FirstPersonCamera, FollowCamera, OrbitCamera
from engine.behaviours.motion import Bouncer, Mover, Orbit, RotateFromTo, Spinner
from engine.behaviours.path_follower import PathFollower
from engine.behaviours.trail import Trail
from engine.behaviours.walker import FirstPersonWalker

__all__ = [
    "Bouncer",
    "FirstPersonCamera",
    "FirstPersonWalker",
    "FollowCamera",
    "Mover",
    "Orbit",
    "OrbitCamera",
    "PathFollower",
    "RotateFromTo",
    "Spinner",
    "Trail",
]
