"""Calling a script's methods later."""

from dataclasses import dataclass

import pytest
from helpers import play

from engine import Behaviour, Scene, SceneNode, UsageWarning
from engine.scene.invocations import Invocations


class Timer(Behaviour):
    def __init__(self):
        self.calls = []

    def tick(self):
        self.calls.append(self.scene.time)

    def tock(self):
        self.calls.append("tock")

    def blink(self):
        yield

    def hit(self, damage): ...


@pytest.fixture
def timer(scene):
    return scene.add(SceneNode("Clock")).add_component(Timer())


def test_once_after_its_delay_in_scene_time(scene, timer):
    scene.clock.time_scale = 0.5
    timer.invoke("tick", 0.5)
    play(scene, 59 / 60)
    assert timer.is_invoking(timer.tick) and not timer.is_invoking("tock") and timer.calls == []
    play(scene, 3)
    assert timer.calls == [pytest.approx(0.5)] and not timer.is_invoking()


@pytest.mark.parametrize("fps", [1, 7, 59, 60])
def test_repeating_does_not_drift_or_build_a_backlog(scene, timer, fps):
    timer.invoke_repeating(timer.tick, 1, 0.1)
    play(scene, 100, fps)
    assert len(timer.calls) == 991
    scene.clock.paused = True
    play(scene, 1)
    assert len(timer.calls) == 991


def test_calls_in_one_frame_come_in_order_of_time(scene, timer):
    timer.invoke("tock", 0.5)
    timer.invoke_repeating("tick", 0.2, 0.4)
    scene.step(1)
    assert timer.calls == [1, "tock", 1, 1]


def test_cancelling_by_name_or_method_from_inside_or_before(scene, timer):
    timer.cancel_invoke()
    timer.invoke_repeating(timer.tick, 0, 0.1)
    timer.invoke_repeating("tock", 0, 0.1)
    timer.invoke(lambda: timer.cancel_invoke(timer.tock), 0.15)
    timer.cancel_invoke("tick")
    scene.step(1)
    assert timer.calls == ["tock", "tock"]
    timer.invoke_repeating(lambda: (timer.tick(), timer.cancel_invoke()), 0, 0.1)
    scene.step(1)
    assert timer.calls == ["tock", "tock", 2] and not timer.is_invoking()


def test_a_method_that_invokes_itself_at_once_runs_once_a_frame(scene, timer):
    def again():
        timer.calls.append(timer.is_invoking())
        timer.invoke(again)

    timer.invoke(again)
    play(scene, 3 / 60)
    assert timer.calls == [False] * 3


def test_it_outlasts_being_disabled_and_is_not_cloned(scene, timer):
    timer.invoke("tick", 1)
    twin = timer.node.clone().get_component(Timer)
    twin.cancel_invoke()
    timer.enabled = timer.node.active = False
    scene.step(1)
    assert (timer.calls, twin.calls) == ([1], [])


@pytest.mark.parametrize(
    "end", [lambda t: t.node.destroy(), lambda t: t.node.remove_component(t), lambda t: Scene().add(t.node)]
)
def test_it_ends_with_its_script_or_scene(scene, timer, end):
    timer.invoke_repeating("tock", 0.5, 0.5)
    end(timer)
    assert not timer.is_invoking()
    scene.step(1)
    assert timer.calls == []


def test_invoking_from_on_destroy_warns(timer):
    timer.on_destroy = lambda: timer.invoke("tock")
    with pytest.warns(UsageWarning, match="tock will never be invoked"):
        timer.node.destroy()


def test_an_error_names_the_node_and_loses_no_other_call(scene, timer):
    timer.invoke(lambda: 1 / 0)
    timer.invoke("tock")
    with pytest.raises(ZeroDivisionError) as caught:
        scene.step(1)
    assert "Timer on the node 'Clock'" in caught.value.__notes__[0]
    scene.step(1)
    assert timer.calls == ["tock"]


def test_a_timer_that_is_reset_every_frame_does_not_pile_up(scene, timer):
    for _ in range(500):
        timer.cancel_invoke()
        timer.invoke("tock", 1000)
        scene.step(0.01)
    assert len(Invocations.of(scene)._timers) < 100
    scene.step(1000)
    assert timer.calls == ["tock"]


@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("did you mean 'tick'", lambda t: t.invoke("Tick", 1)),
        ("no method 'nope'", lambda t: t.cancel_invoke("nope")),
        ("method or its name", lambda t: t.invoke(None, 1)),
        ("method or its name", lambda t: t.invoke("calls", 1)),
        ("start_coroutine", lambda t: t.invoke("blink", 1)),
        ("needs arguments", lambda t: t.invoke("hit", 1)),
        ("delay.*NaN", lambda t: t.invoke("tick", float("nan"))),
        ("delay.*negative", lambda t: t.invoke("tick", -1)),
        ("interval", lambda t: t.invoke_repeating("tick", 0, 0)),
        ("interval", lambda t: t.invoke_repeating("tick", 0, 1e-12)),
    ],
)
def test_bad_input(timer, message, call):
    with pytest.raises((TypeError, ValueError), match=message):
        call(timer)
    assert not timer.is_invoking()


def test_scripts_with_their_own_use_of_the_names_keep_it(scene):
    class Command:
        def invoke(self):
            return "mine"

    class Mixed(Behaviour, Command):
        def awake(self):
            self.is_invoking = False
            self.invoke_repeating(lambda: setattr(self, "is_invoking", True), 0, 1)

    @dataclass
    class Spell(Behaviour):
        invoke: str
        cost: int

    mixed = scene.add(SceneNode()).add_component(Mixed())
    scene.step(0.1)
    assert mixed.invoke() == "mine" and mixed.is_invoking is True
    assert mixed.node.add_component(Spell("fire", 3)).invoke == "fire"
