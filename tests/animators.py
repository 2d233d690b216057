"""Small animators with states. A clip holds a node at a height of its own, so a pose tells the weights."""

import pytest

from engine import AnimationClip, Animator, Scene, SceneNode, Track


def held(name, height, seconds=1, bone="Bone", **options):
    return AnimationClip(name, [Track(bone, "position", [0, seconds], [(0, height, 0)] * 2)], **options)


def stride(name, metres, seconds, turn=0, **options):
    tracks = [Track("Bone", "position", [0, seconds], [(0, 1, 0), (0, 1, metres)])]
    tracks += [Track("Bone", "rotation", [0, seconds], [(0, 0, 0), (0, turn, 0)])] * bool(turn)
    return AnimationClip(name, tracks, **options)


def rig(*clips, states=True, **options):
    node = Scene().add(SceneNode("Hero"))
    SceneNode("Arm", parent=SceneNode("Bone", parent=node))
    animator = node.add_component(Animator(clips, **options))
    animator.add_parameter("speed")
    animator.add_parameter("side")
    animator.add_parameter("dead", False)
    animator.add_trigger("go")
    for clip in clips if states else ():
        animator.add_state(clip.name, clip.name)
    return animator


def abc():
    return rig(held("A", 0), held("B", 10, wrap="once"), held("C", 100))


def height(animator, bone="Bone"):
    return pytest.approx(animator.node.find(bone).local_position.y, abs=1e-7)


def run(animator, seconds, frames=1):
    for _ in range(frames):
        animator.scene.step(seconds / frames)


def listen(animator, *events):
    heard = []
    for event in events:
        animator.on(event, lambda event=event: heard.append(event))
    return heard
