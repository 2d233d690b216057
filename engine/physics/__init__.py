"""Rigid bodies, joints and wheels, simulated by Rapier."""

from engine.internal.moved import forward_old_names
from engine.physics.contacts import Collision, ContactPoint
from engine.physics.joints import BallJoint, FixedJoint, HingeJoint, Joint, SliderJoint, SpringJoint
from engine.physics.rigidbody import Rigidbody
from engine.physics.wheel import Wheel

__all__ = [
    "BallJoint",
    "Collision",
    "ContactPoint",
    "FixedJoint",
    "HingeJoint",
    "Joint",
    "Rigidbody",
    "SliderJoint",
    "SpringJoint",
    "Wheel",
]

forward_old_names(globals())
