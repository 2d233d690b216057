"""Faults that users have reported in other engines' timelines, tried on ours."""

import pytest
from helpers import play

from engine import Rigidbody, SceneNode, Timeline, Trail, UsageWarning
from engine.graphics.effects import TrailRenderer


@pytest.fixture
def film(scene):
    return scene.add(SceneNode("Film")).add_component(Timeline())


@pytest.fixture
def box(scene):
    return scene.add(SceneNode("Box"))


def noting(film, log, *times):
    for time in times:
        film.call(lambda time=time: log.append(time), at=time)
    return film


def test_a_call_at_0_comes_on_every_lap_and_restart(scene, film):
    """GSAP 7."""
    noting(film, log := [], 0).wait().wrap = "loop"
    play(scene, 2.5)
    film.pause(), film.seek(0), scene.step(1), film.resume(), scene.step(0.1)
    assert log == [0] * 4


@pytest.mark.parametrize("wrap", ["once", "loop", "ping_pong"])
def test_a_timeline_of_no_length_does_its_steps_once_for_each_start(scene, film, box, wrap):
    """GSAP 332 and 436."""
    noting(film, log := [], 0).to(box, 0, scale=2).wrap = wrap
    play(scene, 0.1), film.seek(0), play(scene, 0.1)
    assert log == [0, 0] and box.local_scale == (2, 2, 2) and film.done


def test_playing_backwards_ends_on_the_very_first_values(scene, film, box):
    """anime.js 774, with steps that overlap; and 507, which seeks while reversed."""
    film.to(box, 0.3, position=(1, 2, 3), ease="out_elastic").to(box, 0.7, scale=3, at=0.1)
    play(scene, 1, 7)
    film.speed = -1
    film.seek(0.7)
    assert film.time == 0.7
    play(scene, 1, 7)
    assert (*box.local_position, *box.local_scale) == (0, 0, 0, 1, 1, 1) and film.done


@pytest.mark.parametrize("frames_paused", [0, 3])
def test_one_that_is_reversed_before_it_has_played_starts_from_its_end(scene, film, box, frames_paused):
    """anime.js 586."""
    film.to(box, 1, position=(4, 0, 0), ease="linear").pause()
    play(scene, frames_paused, 1)
    film.speed = -1
    assert box.position == (4, 0, 0)
    film.resume(), scene.step(0.25)
    assert box.position == (3, 0, 0)


def test_seeking_back_never_passes_through_other_values(film):
    """anime.js 236, which flashed the start."""

    class Dial(SceneNode):
        level = property(lambda self: seen[-1], lambda self, value: seen.append(value))

    seen, dial = [0.0], Dial()
    for goal in (1, 2, 3, 4):
        film.to(dial, 1, level=goal, ease="linear")
    film.seek(4)
    del seen[:-1]
    film.seek(1.5)
    film.seek(3.5)
    assert sorted(set(seen), key=seen.index) == [4, 1.5, 3.5]


def test_a_seek_skips_the_calls_on_the_way_and_at_the_start(scene, film):
    """Godot 80640 and 92805."""
    noting(film, log := [], 0, 1, 4.5, 5).seek(4)
    play(scene, 0.75), film.seek(5), play(scene, 1)
    assert log == [4.5]


def test_seeking_to_the_present_in_every_frame_repeats_no_call(scene, film):
    """Godot 76773; and 111630, which steps on after the end."""
    noting(film, log := [], 0, 0.5, 1)
    for _ in range(8):
        film.time = film.time
        scene.step(0.25), scene.step(0)
    assert log == [0, 0.5, 1]


@pytest.mark.parametrize("time", [0, 0.5, 1])
def test_a_call_that_pauses_holds_back_the_rest_and_is_not_made_again(scene, film, box, time):
    """Godot 85950, and DOTween 322 and 548."""
    film.to(box, 1, position=(1, 0, 0), ease="linear").call(film.pause, at=time)
    noting(film, log := [], time)
    scene.step(5)
    assert (film.time, box.position.x, log, film.done) == (time, time, [], False)
    film.resume(), scene.step(5)
    assert log == [time] and film.done and not film.paused


@pytest.mark.parametrize("fps", [1, 7, 60])
def test_a_call_may_seek_back_to_repeat_a_part(scene, film, fps):
    """Godot 69685."""
    film.wait(0.2).mark("again").wait(0.6).call(lambda: film.seek("again")).wait(0.2)
    play(scene, 3, fps)
    assert film.time == pytest.approx(0.6)


def test_calls_that_would_never_end_raise_once(scene, film):
    """Godot 57372."""
    film.call(lambda: None).wait(1e-7).wrap = "loop"
    with pytest.raises(RuntimeError, match="100,000 calls in one frame"):
        scene.step(1)
    scene.step(1)
    assert film.paused


def test_a_loop_outlives_its_target_and_makes_no_call_once_it_is_removed(scene, film, box):
    """Godot 57339, and DOTween 23."""
    film.to(box, 0.25, scale=2).wrap = "loop"
    log = []
    film.call(lambda: log.append(len(log)) or (len(log) == 3 and film.node.remove_component(film)))
    scene.step(0.1), box.destroy(), scene.step(5)
    assert log == [0, 1, 2] and film.done


@pytest.mark.parametrize("wrap", ["once", "loop", "ping_pong"])
def test_the_end_is_shown_whether_sought_or_played_to(scene, film, box, wrap):
    """DOTween 5, Manim 183 and tween.js 677."""
    film.to(box, 0.7, position=(1, 0, 0), ease="linear").wrap = wrap
    film.seek(film.duration)
    assert box.position.x == 1
    film.seek(0), play(scene, 0.7, 30)
    assert box.position.x == 1
    scene.step(0.07)
    assert box.position.x == pytest.approx({"once": 1, "loop": 0.1, "ping_pong": 0.9}[wrap])


def test_a_seek_clears_the_trails_of_what_it_moves_and_no_others(scene, film, box):
    tip, other = SceneNode(parent=box), scene.add(SceneNode())
    trail, ribbon, bystander = (
        tip.add_component(Trail()),
        *(each.add_component(TrailRenderer()) for each in (tip, other)),
    )
    film.to(box, 1, position=(5, 0, 0))
    play(scene, 0.5)
    film.seek(film.time + 0.1)
    assert len(ribbon.points) > 5
    film.seek(0)
    assert not trail._points and not len(ribbon.points) and len(bystander.points)


@pytest.mark.filterwarnings("error")
def test_steps_that_would_surprise_are_warned_of(film, box):
    body = box.add_component(Rigidbody())
    with pytest.warns(UsageWarning, match="physics moves 'Box' too"):
        Timeline().to(box, 1, position=(0, 2, 0))
    film.to(body, 0, is_kinematic=True).to(box, 1, position=(0, 2, 0))
    with pytest.warns(UsageWarning, match="'Hand' is not in the scene of 'Box'"):
        film.reparent(box, SceneNode("Hand"))
    with pytest.raises(TypeError, match="use duration"):
        film.to(box, seconds=2)
