"""Rigid bodies and joints, simulated by Rapier."""

from engine.internal.moved import forward_old_names
from engine.physics.contacts import Collision, ContactPoint
from engine.physics.joints import FixedJoint, HingeJoint, Joint, SpringJoint
from engine.physics.rigidbody import Rigidbody

__all__ = ["Collision", "ContactPoint", "FixedJoint", "HingeJoint", "Joint", "Rigidbody", "SpringJoint"]

forward_old_names(globals())
