"""Menus and full screen in a real window under Xvfb."""

import runpy
import subprocess
import sys

import pytest
from helpers import ROOT, environment

_shared = runpy.run_path(str(ROOT / "tests/window/test_window.py"))
display = _shared["display"]
pytestmark = pytest.mark.usefixtures("opengl")

HOST = """
import select, sys
import pyglet
from engine import *
scene, log = Scene("menu", background="black"), []
menu = scene.hud.panel(anchor="center")
button = menu.button("Play", lambda: log.append("play"), color=(1, 0, 0))
slider = menu.slider(0.5)
class Game(Behaviour):
    def update(self, dt):
        input = self.scene.input
        if input.get_mouse_button(0) or input.get_mouse_button_up(0):
            log.append("game")
        if input.get_key_down("f"):
            self.scene.fullscreen = not self.scene.fullscreen
scene.add(SceneNode()).add_component(Game())
scene.clock.time_scale = 0
if sys.argv[1] == "rollball":
    from engine.demos import rollball
    scene = rollball.build()
    scene.name, game = "menu", scene.find_component(rollball.Game)
def answer(dt):
    if select.select([sys.stdin], [], [], 0)[0]:
        print(repr(eval(sys.stdin.readline())), flush=True)
pyglet.clock.schedule_interval(answer, 0.01)
run(scene, size=(640, 400), samples=0, shadows=False, fullscreen=sys.argv[1] == "True")
"""


class Window(_shared["Window"]):
    def __init__(self, display, process):
        self.display, self.env, self.process = display, environment(DISPLAY=display), process
        self.settle()

    def settle(self, name="scene"):
        self.until(f"{name}.clock.frame > {self.ask(f'{name}.clock.frame') + 2}")
        found = self.do("search", "--onlyvisible", "--name", "^menu$").split()[0]
        self.do("windowmove", found, 0, 0, "windowfocus", "--sync", found)

    def hover(self, item):
        x, y = self.ask(f"({item}.center.x, scene.screen_size[1] - {item}.center.y)")
        self.do("mousemove", round(x), round(y))
        self.until(f"{item}.hovered")


@pytest.fixture
def window(display, request):
    command, pipes = [sys.executable, "-P", "-c", HOST, str(request.param)], subprocess.PIPE
    with subprocess.Popen(command, env=environment(DISPLAY=display), stdin=pipes, stdout=pipes, text=True) as process:
        try:
            yield Window(display, process)
        finally:
            process.kill()


@pytest.mark.parametrize("window", [False], indirect=True)
def test_clicks_and_drags_reach_neither_the_game_nor_the_camera(window):
    view = window.ask("tuple(scene.camera.position)")
    window.hover("button")
    window.do("click", 1, "click", 4)
    window.until("log == ['play']")
    window.hover("slider")
    window.do("mousedown", 1)
    window.until("slider.pressed")
    window.do("mousemove", 750, 500)  # outside the window
    window.until("slider.value == 1")
    window.do("mouseup", 1)
    window.until("not slider.pressed")
    assert window.ask("log") == ["play"] and window.ask("tuple(scene.camera.position)") == pytest.approx(view)
    window.do("mousemove", 30, 30, "click", 1)
    window.until("'game' in log")


@pytest.mark.parametrize("window", [True], indirect=True)
def test_full_screen_switches_both_ways_and_outlasts_a_scene(window):
    assert window.ask("scene.screen_size") == (800, 600)
    for count, size in enumerate([(640, 400), (800, 600), (640, 400), (800, 600)], 1):
        window.do("keydown", "f")
        window.until(f"scene.screen_size == {size}")
        window.do("keyup", "f")  # before the new window has the focus
        window.settle()
        window.hover("button")
        window.do("click", 1)
        window.until(f"log == ['play'] * {count}")
        red, green, _ = window.pixels().transpose(2, 0, 1)
        assert ((red > 180) & (green < 80)).sum() > 1000
    window.ask("scene.switch_to(globals().setdefault('second', Scene()))")
    window.settle("second")
    assert window.ask("(second.fullscreen, second.screen_size)") == (True, (800, 600))


@pytest.mark.parametrize("window", ["rollball"], indirect=True)
def test_clicking_through_rollballs_menu(window):
    window.hover("game.play")
    window.do("click", 1)
    window.until("not game.menu.visible")
    window.do("keydown", "w")
    window.until("scene.find('Ball').position.z > -6")
    window.do("keyup", "w", "key", "Escape")
    window.until("game.title.text == 'Paused' and scene.clock.paused")
    window.hover("game.quit")
    window.do("click", 1)
    assert window.process.wait(60) == 0
