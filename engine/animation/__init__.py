"""Clips, the animator, tweens, constraints and inverse kinematics."""

from engine.animation.animator import Animator
from engine.animation.baking import bake
from engine.animation.clip import AnimationClip, Track, WrapMode
from engine.animation.constraints import Billboard, FollowConstraint, LookAtConstraint, ParentConstraint
from engine.animation.ik import ChainIK, Hinge, TwoBoneIK, solve_two_bone
from engine.animation.layer import AnimationLayer
from engine.animation.retargeting import BoneMatch, RetargetWarning, attach, match_bones, retarget
from engine.animation.states.blend_space import BlendSpace
from engine.animation.timeline import Timeline
from engine.animation.tweens import Tween, tween

__all__ = [
    "AnimationClip",
    "AnimationLayer",
    "Animator",
    "Billboard",
    "BlendSpace",
    "BoneMatch",
    "ChainIK",
    "FollowConstraint",
    "Hinge",
    "LookAtConstraint",
    "ParentConstraint",
    "RetargetWarning",
    "Timeline",
    "Track",
    "Tween",
    "TwoBoneIK",
    "WrapMode",
    "attach",
    "bake",
    "match_bones",
    "retarget",
    "solve_two_bone",
    "tween",
]
