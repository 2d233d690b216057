"""A timeline's keys and scrub bar, in a real window under Xvfb."""

import runpy
from types import SimpleNamespace

import pytest
from helpers import ROOT, play, tap

from engine import SceneNode, Timeline
from engine.animation.timeline import captions_in
from engine.scene.loop import FrameLoop
from engine.ui import hosting

_shared = runpy.run_path(str(ROOT / "tests/window/test_window.py"))
display, window = _shared["display"], _shared["window"]
FILM = "scene.find_component(Timeline)"
BAR = "next(item for item in scene.hud.items if type(item).__name__ == 'HudScrubBar')"


def test_a_lecture_from_mark_to_mark_and_a_drag_on_the_bar(window, opengl):
    arm = window("arm")

    def waits_at(mark):
        arm.until(f"{FILM}.paused and {FILM}.time == {FILM}.marks[{mark!r}]")

    arm.ask(f"setattr({FILM}, 'pause_at_marks', True), setattr({FILM}, 'speed', 6)")
    for key, mark in (("Home", "Reach"), ("space", "Grip"), ("Next", "Carry"), ("Left", "Grip"), ("Right", "Carry")):
        arm.do("key", key)
        waits_at(mark)
    assert arm.ask("scene.find('Box').parent.name") == "Hand"

    camera = arm.ask("tuple(scene.camera.position)")
    x, y, _, height = arm.ask(f"tuple({BAR}._box())")
    row = round(400 - y - height / 3)
    arm.do("mousemove", 200, row, "sleep", 0.3, "mousedown", 1)
    arm.until(f"2 < {FILM}.time < 5")
    arm.do("mousemove", 639, 100)
    arm.until(f"{FILM}.time == {FILM}.duration")
    arm.do("mouseup", 1)
    assert arm.ask("scene.find('Box').parent.name") == "Table" and arm.ask("tuple(scene.camera.position)") == camera

    def is_blue(pixel):
        return pixel[2] > pixel[0] + 100

    arm.wait(lambda: is_blue(arm.pixels()[row, 100]), "the bar")
    assert not is_blue(arm.ask(f"capture(scene, (640, 400))[{row}, 100].tolist()"))
    arm.do("mousemove", round(x + 12), row, "sleep", 0.3, "click", 1)
    waits_at("Grip")


@pytest.fixture
def lecture(scene):
    film = Timeline(pause_at_marks=True, scrub_bar=True).caption("One", 1).mark("a").mark("also a").wait().mark("b")
    FrameLoop.of(scene).in_window = True
    return scene.add(SceneNode()).add_component(film.wait())


def test_the_caption_stays_up_at_a_mark_and_one_key_passes_it(scene, lecture):
    scene.step(5)
    assert (lecture.time, lecture.paused, captions_in(scene)) == (1, True, [("One", 1)])
    tap(scene, "space"), play(scene, 0.5), tap(scene, "space"), scene.step(5)
    assert lecture.time == pytest.approx(1.5, abs=0.02) and FrameLoop.of(scene).window_help["Space"] == "go on"
    lecture.resume(), scene.step(5)
    assert lecture.time == 2


def test_with_no_window_it_plays_straight_through_even_after_one(scene, lecture):
    scene.step(5)
    assert list(hosting.window_shapes_of(scene.hud))
    FrameLoop.of(scene).in_window = False
    tap(scene, "space"), play(scene, 2)
    assert lecture.done and scene.hud.items == () and FrameLoop.of(scene).window_help == {}


def test_without_pauses_the_arrows_jump_and_it_plays_on(scene, lecture):
    lecture.pause_at_marks = False
    for key, time in (("right", 1), ("right", 2), ("left", 1), ("left", 0), ("page_down", 1), ("home", 0)):
        tap(scene, key)
        assert lecture.time == pytest.approx(time + 1 / 60)


def test_a_plain_timeline_leaves_the_keys_and_the_screen_alone(scene, lecture):
    lecture.pause_at_marks = lecture.scrub_bar = False
    tap(scene, "space"), scene.step(5)
    assert lecture.done and scene.hud.items == () and FrameLoop.of(scene).window_help == {}


def test_a_notebooks_view_says_once_that_it_has_no_bar(scene, lecture, capsys, opengl):
    from engine.window.notebook._live import LiveView  # only once pyglet knows whether there is a display

    view = SimpleNamespace(scene=scene, _warned=set())
    for in_window in (True, False, False):
        FrameLoop.of(scene).in_window = in_window
        scene.step(0.1)
        LiveView._mention_what_needs_a_window(view)
    assert capsys.readouterr().out.count("cannot show a timeline's scrub bar") == 1
