"""A clone is independent of its original, and starts where it was put."""

import array
import collections
import copy
import dataclasses
import functools
import pickle
import random
import types

import numpy as np
import pytest
from helpers import near, play, seeds
from hypothesis import given, settings

from engine import (
    AnimationClip,
    Animator,
    Behaviour,
    BoxCollider,
    LookAtConstraint,
    Material,
    Quaternion,
    Scene,
    SceneNode,
    Spinner,
    Texture,
    Track,
    TwoBoneIK,
    Vector3,
    primitives,
    tween,
)

CLIPS = [
    AnimationClip("Hop", [Track("", "position", [0, 1], [(0, 0, 0), (0, 1, 0)])], wrap="once"),
    AnimationClip("Wave", [Track("Arm", "rotation", [0, 1], [(0, 0, 0), (0, 0, 90)])], events=[(0.5, "top")]),
]


@dataclasses.dataclass
class Stats:
    health: int = 10


class Brain(Behaviour):
    def __init__(self):
        self.stats, self.history = Stats(), collections.deque(maxlen=3)

    def start(self):
        self.get_component(Animator).on("top", lambda: self.hurt())

    def hurt(self):
        self.stats.health -= 1
        self.history.append(self.node.find("Arm"))


def build(scene, dice):
    top = scene.add(SceneNode.cube("Top"))
    arm = SceneNode.cube("Arm", parent=top, material=top.renderer.material)
    elbow = SceneNode("Elbow", parent=arm, position=(0, -1, 0))
    hand, aim = SceneNode("Hand", parent=elbow, position=(0, -1, 0)), SceneNode("Aim", parent=top, position=(1, 1, 1))
    for part in dice.sample([Animator(CLIPS), Brain(), BoxCollider()], 3):
        top.add_component(part)
    top.add_component(TwoBoneIK(arm, elbow, hand, aim, weight=0.5))
    hand.add_component(LookAtConstraint(aim, weight=0.5))
    aim.add_component(Spinner())
    return top


def meddle(top, dice):
    animator, name = top.get_component(Animator), dice.choice(["Hop", "Wave"])
    dice.choice(
        [
            lambda: animator.play(name),
            lambda: animator.cross_fade(name, 0.4),
            lambda: animator.blend({"Hop": dice.random(), "Wave": dice.random()}),
            animator.stop,
            lambda: top.translate(dice.random(), 0, 0),
            lambda: tween(top.find("Aim"), 0.5, position=(dice.random(), 1, 1)).then(0.2, scale=dice.random() + 1),
            lambda: setattr(top.renderer.material, "color", (dice.random(), 0, 0)),
            lambda: setattr(top.get_component(BoxCollider), "size", dice.random()),
            top.get_component(Brain).hurt,
        ]
    )()


def state(top):
    brain = top.get_component(Brain)
    poses = [(*node.local_position, *node.local_rotation.to_matrix().ravel(), *node.local_scale) for node in top.walk()]
    rest = brain.stats.health, len(brain.history), *top.find("Arm").color, *top.get_component(BoxCollider).size
    assert all(arm.parent is top for arm in brain.history)
    return np.concatenate([np.ravel(poses), rest])


@settings(max_examples=60)
@given(seeds)
def test_after_any_history_a_clone_is_a_twin_built_the_same_way_and_the_original_never_notices(seed):
    def with_history():
        dice, scene = random.Random(seed), Scene()
        top = build(scene, dice)
        for _ in range(dice.randint(0, 10)):
            meddle(top, dice)
            play(scene, dice.choice([0, 0.1, 0.7]), 10)
        return top

    original, untouched, twin = with_history(), with_history(), with_history()
    clone, dice = original.clone(), [random.Random(seed + 1), random.Random(seed + 1)]
    for top in (clone, twin):
        top.get_component(TwoBoneIK).on_enable()
    for top in (original, untouched, twin):
        top.scene.step(0)  # until then, a move of the clone counts as where it was put
    for _ in range(8):
        meddle(clone, dice[0])
        meddle(twin, dice[1])
        for top in (original, untouched, twin):
            play(top.scene, 0.3, 10)
        near(state(original), state(untouched), 0)
        near(state(clone), state(twin), 1e-6)
    clone.destroy()
    near(state(original), state(untouched), 0)


@pytest.mark.parametrize("history", ["finished", "stopped", "fading from a stop", "tweening"])
def test_a_clone_starts_where_it_was_put(scene, history):
    top = build(scene, random.Random(0))
    animator = top.get_component(Animator)
    if history == "tweening":
        tween(top, 10, position=(0, 1, 0))
    else:
        animator.play("Hop")
    play(scene, 1.5 if history == "finished" else 0.5)
    if "stop" in history:
        animator.stop()
    if "fading" in history:
        animator.cross_fade("Wave", 1)
        scene.step(0.1)
    clone = top.clone(position=(5, 0, 0))
    clone.get_component(Animator).cross_fade("Wave", 1)
    play(scene, 0.1)
    near(clone.position, (5, 0, 0), 0.01)


class Machine:
    def __init__(self, owner):
        self.owner, self.notes = owner, []


class Names(list):
    pass


def test_whatever_holds_a_part_follows_it_whatever_the_order():
    top = SceneNode()
    script = top.add_component(Behaviour())
    kid = SceneNode.cube(parent=top)
    holders = {
        "namespace": (types.SimpleNamespace(kid=kid), lambda held: held.kid),
        "list subclass": (Names([kid]), lambda held: held[0]),
        "user dict": (collections.UserDict(kid=kid), lambda held: held["kid"]),
        "counter": (collections.Counter([kid]), lambda held: next(iter(held))),
        "objects": (np.array([None, kid], object), lambda held: held[1]),
        "own class": (Machine(kid), lambda held: held.owner),
        "lambda": (lambda: kid, lambda held: held()),
        "default": (lambda kid=kid: kid, lambda held: held()),
        "partial": (functools.partial(lambda node: node, node=kid), lambda held: held()),
        "method": (kid.get_component, lambda held: held(SceneNode)),
        "nested": ({"a": [(frozenset([kid]),)]}, lambda held: next(iter(held["a"][0][0]))),
    }
    script.held = {name: holder for name, (holder, _) in holders.items()}
    script.paint, script.bytes, script.numbers, script.loop = (
        kid.renderer.material,
        bytearray(1),
        array.array("i", [0]),
        [],
    )
    script.loop.append(script.loop)
    twin = top.clone().get_component(Behaviour)
    assert [name for name, (_, get) in holders.items() if get(twin.held[name]) is not twin.node.children[0]] == []
    assert [name for name, (_, get) in holders.items() if get(script.held[name]) is not kid] == []
    assert twin.paint is twin.node.children[0].renderer.material and twin.loop[0] is twin.loop
    twin.bytes[0] = twin.numbers[0] = 1
    twin.held["own class"].notes.append(1)
    assert (script.bytes[0], script.numbers[0], script.held["own class"].notes) == (0, 0, [])


SCORE = Stats()


def test_state_that_was_handed_in_or_is_global_stays_shared():
    class Coin(Behaviour):
        def __init__(self, stats, machine):
            self.stats, self.machine, self.score, self.own = stats, machine, SCORE, Stats()

    node = SceneNode()
    coin = node.add_component(Coin(Stats(), machine=Machine(node)))
    coin.dice, coin.manager = random.Random(0), Machine(None)
    twin = node.clone().clone().get_component(Coin)
    shared = {
        name
        for name in ["stats", "machine", "score", "own", "dice", "manager"]
        if getattr(twin, name) is getattr(coin, name)
    }
    assert shared == {"stats", "machine", "score", "dice", "manager"}


def test_stopping_a_clones_coroutine_leaves_the_originals(scene):
    script = scene.add(SceneNode()).add_component(Behaviour())
    script.routine = script.start_coroutine(each for each in [5])
    script.node.clone().get_component(Behaviour).routine.stop()
    assert not script.routine.done


@pytest.mark.parametrize("again", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
def test_copied_assets_work_and_stay_read_only(again, scene):
    clip, mesh, texture = again(CLIPS[1]), again(primitives.cube()), again(Texture(np.ones((2, 2))))
    assert clip.tracks[0].sample(0.5) == Quaternion.euler(0, 0, 45) and mesh.bounds.size == Vector3.one
    assert not any(each.flags.writeable for each in (clip.tracks[0].values, mesh.vertices, texture.pixels))
    node = scene.add(SceneNode.cube(material=Material("red")))
    again(node.renderer.material).color = "blue"
    assert node.color == (1, 0, 0, 1)
