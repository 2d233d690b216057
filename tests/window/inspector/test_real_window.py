"""The inspector under Xvfb, worked by real key and mouse events. Each step waits for its effect, not for a time."""

import runpy
import shutil
import subprocess
import sys

import numpy as np
import pytest
from helpers import ROOT, environment, python
from inspecting import HANDLES, Gesture, family, pose

from engine import asset_path, load_gltf

_shared = runpy.run_path(str(ROOT / "tests/window/test_window.py"))
display = _shared["display"]
pytestmark = pytest.mark.usefixtures("opengl")

HOST = """
import gc, select, sys
import numpy as np, pyglet
from engine import *
from engine.window._player import Player
sys.path.insert(0, sys.argv[1])
from inspecting import User, family, pose
scene, child = family()
heard, sent = [], []
class Game(Behaviour):
    speed = 1.0
    def update(self, dt):
        heard.extend(key.name for key in KeyCode if self.input.get_key_down(key))
game = child.add_component(Game())
def user():
    if "player" not in globals():
        globals()["player"] = next(each for each in gc.get_objects() if isinstance(each, Player))
    made = User.__new__(User)
    made.scene, made.inspector = player._scene, player._inspector
    return made
replies, sys.stdout = sys.stdout, sys.stderr
def answer(dt):
    if select.select([sys.stdin], [], [], 0)[0]:
        print(repr(eval(sys.stdin.readline())), file=replies, flush=True)
pyglet.clock.schedule_interval(answer, 0.01)
if sys.argv[2:]:
    from engine.cli import main
    main(["view", sys.argv[2], "--size", "640x400"])
else:
    run(scene, size=(640, 400), samples=0, shadows=False)
"""


class Window(_shared["Window"]):
    def __init__(self, display, process, title):
        self.display, self.env, self.process = display, environment(DISPLAY=display), process
        self.settle()
        self.id = self.do("search", "--onlyvisible", "--name", f"^{title}$").split()[0]
        self.do("windowmove", self.id, 0, 0, "windowfocus", "--sync", self.id)

    def settle(self):
        self.until(f"user().scene.clock.frame > {self.ask('user().scene.clock.frame') + 2}")

    def go(self, *pixels):
        return [word for x, y in pixels for word in ("mousemove", round(x), round(400 - y))]

    def drag(self, first, *rest):
        self.do(*self.go(first), "mousedown", 1, *self.go(*rest), "mouseup", 1)

    def click(self, key):
        self.drag(self.ask(f"user().spot({key})"))

    def inspect(self, node):
        self.do("key", "F1")
        self.until("user().inspector.visible")
        self.click(f"'row', {node}")
        self.until(f"user().inspector.selected is {node}")


@pytest.fixture
def open_window(display):
    processes = []

    def start(*source):
        command, pipes = [sys.executable, "-P", "-c", HOST, ROOT / "tests", *source], subprocess.PIPE
        env = environment(DISPLAY=display)
        processes.append(subprocess.Popen(command, env=env, stdin=pipes, stdout=pipes, text=True))
        return Window(display, processes[-1], ".*obot.*" if source else "family")

    yield start
    for process in processes:
        process.kill()
        process.communicate()


def test_each_handle_moves_a_child_along_the_axis_shown_and_undo_is_exact(open_window):
    window, (scene, child) = open_window(), family()
    scene.screen_size, before, worst = (640, 400), pose(child), 0
    window.inspect("child")
    for tool, name, local in HANDLES:
        gesture = Gesture(scene, child, tool, name, local)
        keys = [{"move": "F4", "rotate": "F5", "scale": "F6"}[tool]]
        window.do("key", *keys, *["F7"] * (window.ask("user().inspector.settings.local") != local))
        window.until(f"(user().inspector.settings.tool, user().inspector.settings.local) == {tool, local}")
        x, y = round(gesture.pixels[0][0]), round(400 - gesture.pixels[0][1])

        def is_drawn(x=x, y=y, channel=gesture.color):
            patch = window.pixels()[y - 1 : y + 2, x - 1 : x + 2].reshape(-1, 3)
            if channel is None:
                return patch.min(axis=1).max() > 200
            return (patch[:, channel] - np.delete(patch, channel, axis=1).max(axis=1)).max() > 40

        window.do("mousemove", 320, 390)
        window.wait(is_drawn, f"the {tool} handle {name} where it should be")
        window.drag(*gesture.pixels)
        window.until("len(user().desk.session.editor.done) == 1")
        outcome = "tuple(child.position), tuple(child.rotation), np.array(child.local_to_world_matrix).tolist()"
        worst = max(worst, gesture.check(*window.ask(outcome)))
        window.do("key", "ctrl+z")
        window.until("not user().desk.session.editor.done")
        assert window.ask("pose(child)") == before
    print(f"{len(HANDLES)} handles; furthest from the axis shown: {worst:.1e}")
    assert worst < 1e-12 and window.ask("heard") == []
    assert window.ask("pose(scene.camera)") == pose(scene.camera)


def test_typing_refusing_copying_and_dropping_never_reach_the_game(open_window):
    window = open_window()
    window.inspect("child")
    window.click("child, 'local_position', 0")
    window.do("type", "wasd\n")
    window.until("user().widget(child, 'local_position', 0).error")
    window.settle()  # so the scene goes on
    window.do("type", "125")
    window.do("key", "BackSpace", "Left", "period", "Home", "minus", "shift+End", "ctrl+c", "Tab", "ctrl+v", "Return")
    window.until("tuple(child.local_position) == (-1.2, 1.2, 0.5)")
    window.click("game, 'speed', False")
    window.do("key", "9", "Escape")
    window.click("game, 'speed', False")
    window.do("key", "4", "Return", "ctrl+c")
    window.until("game.speed == 4 and '(-1.2, 1.2, 0.5)' in player._window.get_clipboard_text()")
    window.drag(*window.ask("user().spot('row', child), user().spot('keep')"))
    window.until("child.parent is None")
    window.do("key", "ctrl+f", "p", "a", "r")
    window.until("user().rows == ['Parent']")
    window.do("key", "Return", "q")
    window.until("heard")
    assert window.ask("heard") == ["Q"]


def test_a_games_own_field_takes_the_keys_while_it_has_the_focus(open_window):
    window = open_window()
    window.drag(window.ask("tuple(scene.hud.field(on_submit=sent.append, anchor='center').center)"))
    window.until("scene.hud.focused is not None")
    window.do("type", "Ada L\nq")
    window.until("heard")
    assert window.ask("sent, heard") == (["Ada L"], ["Q"])


def test_the_view_command_saves_an_edited_copy(open_window, tmp_path):
    window, belt = open_window(shutil.copy(asset_path("robot.glb"), tmp_path)), "user().scene.find('Belt')"
    window.inspect(belt)
    window.click(f"{belt}, 'local_scale', 1")
    window.do("key", "3", "Return", "Escape")
    window.until("'unsaved' in user().notice")
    window.do("key", "ctrl+s", "Escape")
    assert window.process.wait(60) == 0
    assert load_gltf(tmp_path / "robot-edited.glb").find_descendant("Belt").local_scale.y == 3
    assert (tmp_path / "robot.glb").read_bytes() == asset_path("robot.glb").read_bytes()


def test_scripts_hear_that_the_window_has_closed(display):
    script = """
from engine import *
from engine.unity import MonoBehaviour
class Farewell(MonoBehaviour):
    def on_application_quit(self):
        print("bye")
scene = Scene()
scene.add(SceneNode()).add_component(Farewell())
run(scene, size=(64, 64), seconds=0.05)
"""
    assert python("-c", script, DISPLAY=display).stdout == "bye\n"
