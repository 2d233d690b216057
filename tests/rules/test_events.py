"""Events pair up, and come exactly once, at any frame rate and in either direction."""

import collections
import math
import random

import pytest
from helpers import play, seeds
from hypothesis import given, settings

from engine import AnimationClip, Animator, Behaviour, Scene, SceneNode, SphereCollider, Track


class Log(Behaviour):
    meddle = staticmethod(lambda: None)

    def awake(self):
        self.inside, self.entering = collections.Counter(), False

    def on_trigger_enter(self, other):
        assert self.enabled and self.node.active_in_hierarchy
        self.entering = True
        self.meddle()
        self.inside[other] += 1
        self.entering = False

    def on_trigger_stay(self, other):
        assert self.inside[other] > 0
        self.meddle()

    def on_trigger_exit(self, other):
        assert self.inside[other] > 0 and other.get_component(Behaviour) is not other and other.node.position.y == 0
        self.inside[other] -= 1
        self.meddle()


@settings(max_examples=60)
@given(seeds)
def test_enters_and_exits_pair_whatever_is_done_even_from_inside_them(seed):
    dice, scene, nodes = random.Random(seed), Scene(), []

    def spawn():
        node = scene.add(SceneNode(position=(dice.uniform(0, 3), 0, 0)))
        parts = [SphereCollider(is_trigger=dice.random() < 0.7), Meddler()]
        for part in dice.sample(parts, 2):
            node.add_component(part)
        nodes.append(node)

    def flip(thing, name):
        if thing is not None:
            setattr(thing, name, not getattr(thing, name))

    actions = [
        lambda n: flip(n, "active"),
        lambda n: flip(n.get_component(Log), "enabled"),
        lambda n: flip(n.get_component(SphereCollider), "enabled"),
        lambda n: flip(n.get_component(SphereCollider), "is_trigger"),
        lambda n: n.destroy(),
        lambda n: len(nodes) < 12 and nodes.append(n.clone()),
        lambda n: setattr(n, "position", (dice.uniform(0, 3), 0, 0)),
        lambda n: n.get_component(SphereCollider) and n.remove_component(n.get_component(SphereCollider)),
        lambda n: scene.remove(n) if n.scene else n.parent or scene.add(n),
        lambda n: (other := dice.choice(nodes)) and other.scene and not other.is_child_of(n) and n.set_parent(other),
    ]

    def act(chance):
        node = dice.choice(nodes)
        if node and dice.random() < chance:
            dice.choice(actions)(node)

    class Meddler(Log):
        meddle = staticmethod(lambda: act(0.15 * busy))

    busy = True
    for _ in range(40):
        while sum(map(bool, nodes)) < 5:
            spawn()
        nodes[:] = filter(None, nodes)
        act(0.8)
        scene.step(dice.choice([1 / 10, 1 / 60, 0]))
    busy = False
    scene.step(0.1)
    for node in filter(None, nodes):
        log, own = node.get_component(Log), node.get_component(SphereCollider)
        touching = []
        if node.scene and node.active_in_hierarchy and log.enabled and own is not None and own.enabled:
            touching = [each for each in scene.overlap_sphere(node.position, 0.5) if each is not own]
            touching = [each for each in touching if each.is_trigger or own.is_trigger]
        assert +getattr(log, "inside", collections.Counter()) == collections.Counter(touching)


def test_an_error_in_one_enter_loses_nobody_elses(scene):
    class Faulty(Behaviour):
        def on_trigger_enter(self, other):
            raise KeyError

    a, b = scene.add(SceneNode()), scene.add(SceneNode())
    colliders = [node.add_component(SphereCollider(is_trigger=True)) for node in (a, b)]
    a.add_component(Faulty())
    log = b.add_component(Log())
    with pytest.raises(KeyError):
        scene.step(0.1)
    scene.step(0.1)
    assert log.inside == {colliders[0]: 1}


def test_a_door_that_is_put_away_may_start_closing(scene):
    class Door(Log):
        def on_trigger_exit(self, other):
            self.closing = self.start_coroutine(each for each in [1])

    door = scene.add(SceneNode()).add_component(Door())
    for node in (door.node, scene.add(SceneNode())):
        node.add_component(SphereCollider(is_trigger=True))
    scene.step(0.1)
    scene.remove(door.node)
    assert door.closing.done


def listening(*clips):
    scene, heard = Scene(), []
    animator = scene.add(SceneNode()).add_component(Animator(clips))
    for name in {"finished", *(name for clip in clips for _, name in clip.events)}:
        animator.on(name, lambda name=name: heard.append(name))
    return scene, animator, heard


def clip(name, events, wrap):
    return AnimationClip(name, [Track("", "position", [0, 1], [(0, 0, 0), (1, 0, 0)])], wrap=wrap, events=events)


@given(seeds)
def test_clip_events_are_those_that_the_playhead_passes_at_every_frame_rate(seed):
    dice = random.Random(seed)
    wrap, times = dice.choice(["loop", "ping_pong"]), dice.sample(range(1, 20), 4)
    legs = [(dice.choice([-3, -1, 0.5, 2]), dice.randint(1, 15) / 5) for _ in range(4)]
    expected, at = [], 1  # in 400ths of a second, which every leg is a whole number of
    for speed, seconds in legs:
        for _ in range(round(abs(speed) * seconds * 400)):
            at += int(math.copysign(1, speed))
            place = at % 400 if wrap == "loop" else 400 - abs(at % 800 - 400)
            expected += [str(time) for time in times if place == time * 20]
    for fps in (5, 30, 145):
        scene, animator, heard = listening(clip("A", [(time / 20, str(time)) for time in times], wrap))
        animator.play("A", time=1 / 400)
        for animator.speed, seconds in legs:
            play(scene, seconds, fps)
        assert heard == expected


@given(seeds)
def test_fades_and_cuts_from_listeners_give_the_same_events_at_every_frame_rate(seed):
    dice, results = random.Random(seed), []
    events = [[(time / 37, f"{name}{time}") for time in dice.sample(range(1, 37), 4)] for name in "AB"]
    wait, fade, cut = dice.randint(1, 4) / 5, dice.uniform(0, 1), dice.choice(events[1])[1]
    for fps in (5, 20, 60):
        scene, animator, heard = listening(clip("A", events[0], "once"), clip("B", events[1], "once"))
        animator.on(cut, animator.stop)
        animator.play("A")
        play(scene, wait, fps)
        animator.cross_fade("B", fade)
        play(scene, 2, fps)
        results.append(heard)
    assert results[0] == results[1] == results[2] and len(set(heard)) == len(heard) and heard[-1] == cut


@pytest.mark.parametrize("speed", [1, -1])
def test_a_clip_that_plays_once_gives_both_its_ends_once(speed):
    scene, animator, heard = listening(clip("A", [(0, "start"), (1, "end")], "once"))
    animator.play("A", speed=speed)
    play(scene, 3, 7)
    assert heard == [*["start", "end"][::speed], "finished"]


def test_asking_afresh_for_a_finished_clip_plays_it_again():
    scene, animator, heard = listening(clip("Attack", [], "once"))
    for _ in range(2):
        animator.cross_fade("Attack")
        play(scene, 1.5)
    assert heard == ["finished"] * 2
