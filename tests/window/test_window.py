"""A real window under Xvfb, driven by real key and mouse events."""

import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from helpers import environment, need, python
from PIL import ImageGrab

from engine import Input, KeyCode

pytestmark = pytest.mark.usefixtures("opengl")

# Runs a demo, and evaluates each line that arrives on standard input between frames.
HOST = """
import importlib, select, sys
import pyglet
from engine.audio import Playing
from engine import *
scene = importlib.import_module("engine.demos." + sys.argv[1]).build()
def answer(dt):
    if select.select([sys.stdin], [], [], 0)[0]:
        print(repr(eval(sys.stdin.readline())), flush=True)
pyglet.clock.schedule_interval(answer, 0.01)
run(scene, size=(640, 400), samples=0)
"""


@pytest.fixture(scope="module")
def display():
    need(shutil.which("Xvfb") and shutil.which("xdotool"), "needs Xvfb and xdotool")
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        with os.fdopen(reader) as number:
            yield f":{number.readline().strip()}"
        server.terminate()


class Window:
    def __init__(self, display, demo):
        self.display, self.env = display, environment(DISPLAY=display)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self.process = subprocess.Popen([sys.executable, "-P", "-c", HOST, demo], env=self.env, **pipes)
        self.until("scene.clock.frame > 2")
        self.id = self.do("search", "--onlyvisible", "--name", f"^{demo}$").split()[0]
        self.do("windowmove", self.id, 0, 0, "windowfocus", "--sync", self.id)

    def do(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self.env, check=True, capture_output=True, text=True, timeout=60).stdout

    def ask(self, expression):
        print(expression, file=self.process.stdin, flush=True)
        return eval(self.process.stdout.readline())

    def wait(self, condition, what):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, f"never saw {what}"
            time.sleep(0.02)

    def until(self, expression):
        self.wait(lambda: self.ask(expression), expression)

    def point_at(self, path):
        x, y, _ = self.ask(f"tuple(scene.camera.world_to_screen_point(scene.find({path!r}).position))")
        self.do("mousemove", round(x), round(400 - y))

    def pixels(self):
        return np.asarray(ImageGrab.grab((0, 0, 640, 400), xdisplay=self.display)).astype(int)


@pytest.fixture
def window(display):
    opened = []
    yield lambda demo: opened.append(Window(display, demo)) or opened[-1]
    for each in opened:
        each.process.kill()
        each.process.communicate()


def test_space_folds_the_cube(window):
    cube = window("cube")

    def yellow_floor():
        red, green, blue = cube.pixels().transpose(2, 0, 1)
        return ((red > 170) & (green > 170) & (blue < 120)).sum()

    cube.ask("setattr(scene.clock, 'time_scale', 4)")
    for height, shows_floor in ((1, False), (0, True), (1, False)):
        cube.do("key", "space")
        cube.until("not scene.find('SimpleCube3D').components[0].enabled")
        cube.until(f"abs(scene.find('Top').position.y - {height}) < 1e-4")
        assert (yellow_floor() > 500) == shows_floor
    cube.do("key", "Escape")
    assert cube.process.wait(60) == 0


def test_keys_and_clicks_still_arrive_after_a_picture_is_taken(window):
    car = window("car")
    car.ask("capture(scene, (640, 400)).shape")
    car.do("mousemove", 50, 50, "keydown", "x", "mousedown", 1)
    car.until("scene.input.get_key('x') and scene.input.get_mouse_button(0)")
    car.do("keyup", "x", "mouseup", 1)
    car.until("not scene.input.get_key('x')")


def test_orbit_zoom_and_resize(window):
    car = window("car")
    distance = "Vector3.distance(scene.camera.position, (0, -0.4, 0))"
    yaw, reach = car.ask("scene.camera.euler_angles.y"), car.ask(distance)
    car.do(
        "mousemove",
        300,
        200,
        "sleep",
        0.3,
        "mousedown",
        1,
        "sleep",
        0.3,
        "mousemove",
        400,
        200,
        "sleep",
        0.5,
        "mouseup",
        1,
    )
    car.until(f"abs(Mathf.delta_angle({yaw}, scene.camera.euler_angles.y) - 50) < 1")
    assert car.ask(distance) == pytest.approx(reach)
    car.do("click", 4)
    car.until(f"{distance} < {reach} * 0.9")
    car.do("windowsize", car.id, 500, 500)
    car.until("scene.screen_size == (500, 500)")


def test_a_split_screen_is_drawn_and_a_drag_orbits_only_the_view_that_it_began_in(window):
    cube = window("cube")
    cube.ask("setattr(scene.camera, 'rect', (0.5, 0, 0.5, 1)) or setattr(scene, 'background', 'lime')")
    cube.ask("scene.add(Camera(rect=(0, 0, 0.5, 0.5), culling_mask=0)).name")
    cube.wait(lambda: cube.pixels()[[190, 210], 310].tolist() == [[0, 0, 0], [0, 255, 0]], "the second view")
    yaw = cube.ask("scene.camera.euler_angles.y")
    for start, end, turn in ((280, 380, 0), (380, 280, -50)):
        cube.do("mousemove", start, 300, "mousedown", 1)
        cube.until("scene.input.get_mouse_button(0)")
        cube.do("mousemove", end, 300)
        cube.until(f"scene.input.mouse_position.x == {end}")
        cube.do("mouseup", 1)
        cube.until("not scene.input.get_mouse_button(0)")
        assert cube.ask(f"Mathf.delta_angle({yaw}, scene.camera.euler_angles.y)") == pytest.approx(turn, abs=1)


def test_the_game_is_driven_by_keys_and_aimed_by_mouse(window):
    game = window("game")
    game.do("keydown", "w")
    game.until("scene.find('Game').components[0].gems == 5")
    game.do("keyup", "w")
    game.until("not scene.input.get_key('w')")
    game.ask("scene.find('Player').set_position_and_rotation((-10, 0.91, -9), Quaternion.identity)")
    game.until("abs(scene.camera.position.x + 10) < 0.05")
    game.point_at("Sentry")
    game.until("Vector3.angle(scene.find('Player/Turret').forward, (-3, 0, 8)) < 6")
    game.until("scene.pick().root.name == 'Sentry'")  # its own shell may be in the way for a moment
    game.do("mousedown", 1)
    game.until("scene.find('Game').components[0].sentries == 2")
    game.do("mouseup", 1, "key", "r")
    game.wait(lambda: game.ask("Playing.of(scene).output is None"), "the window move on to a new scene")


def test_two_players_share_the_keyboard_in_the_race(window):
    race, red, blue = window("race"), *(f"scene.find('Race').components[0].cars[{player}]" for player in (0, 1))
    race.do("keydown", "w", "keydown", "Down", "keydown", "Right")
    race.until(f"{red}.speed > 3 and {blue}.speed < -3")
    assert race.ask(f"{red}.wheels[0].steer_angle == 0 and {blue}.wheels[0].steer_angle > 10")
    race.do("keyup", "w", "keyup", "Down", "keyup", "Right")


def test_the_inspector_pauses_steps_and_selects(window):
    solar = window("solar")
    solar.do("key", "F1", "key", "F2")
    solar.wait(lambda: solar.ask("scene.time") == (time.sleep(0.5) or solar.ask("scene.time")), "a pause")
    paused_at = solar.ask("scene.time")
    solar.do("key", "F3")
    solar.until(f"abs(scene.time - {paused_at} - 1 / 60) < 1e-9")

    def highlighted_rows():
        return np.flatnonzero(np.abs(solar.pixels()[:, 2] - (51, 107, 204)).max(axis=1) < 3)

    assert highlighted_rows().size == 0
    solar.point_at("SunObject")
    solar.do("click", 1)
    solar.wait(lambda: highlighted_rows().size, "the Sun's row highlighted")
    assert (highlighted_rows().mean() / 0.6 - 12) // 22 - 3 == solar.ask(
        "[n.name for n in scene.walk()].index('SunObject')"
    )
    solar.do("mousemove", 60, 54, "click", 1)
    solar.wait(lambda: 54 in highlighted_rows(), "the clicked row highlighted")


def test_a_locked_mouse_looks_around_and_escape_frees_it(window):
    car = window("car")
    car.do("mousemove", 320, 200)
    car.ask("scene.camera.add_component(FirstPersonCamera()).speed")
    frame = car.ask("scene.clock.frame")
    car.until(f"scene.clock.frame > {frame + 5}")
    yaw = car.ask("scene.camera.euler_angles.y")
    for _ in range(10):  # further than the screen is wide
        car.do("mousemove_relative", 60, 0, "sleep", 0.15)
    car.until(f"Mathf.delta_angle({yaw}, scene.camera.euler_angles.y) > 75")
    car.do("key", "Escape")
    car.until("not scene.input.mouse_locked")
    assert car.process.poll() is None


def test_gamepads_keep_their_places_as_they_come_and_go():
    from pyglet.event import EventDispatcher

    from engine.window._devices import Gamepads

    class Device(EventDispatcher):
        event_types = ("on_stick_motion", "on_dpad_motion", "on_button_press")
        open = close = lambda self: None

    input, (first, second, third) = Input(), (Device() for _ in range(3))
    pads = Gamepads(lambda: input)
    pads.close()  # any real ones
    for device in first, second, second:
        pads.on_connect(device)
    second.dispatch_event("on_dpad_motion", second, (1, 0))
    second.dispatch_event("on_stick_motion", second, "leftstick", (0.05, -0.8))
    second.dispatch_event("on_button_press", second, "leftshoulder")
    pads.on_disconnect(first)
    assert [pad.connected for pad in input.gamepads[:3]] == [False, True, False]
    for each in input, input.gamepads[1]:
        assert (each.get_axis("Horizontal"), each.get_axis("Vertical")) == (1, -0.8)
        assert each.get_key(KeyCode.GAMEPAD_LEFT_SHOULDER)
    pads.on_disconnect(second)
    second.dispatch_event("on_button_press", second, "leftshoulder")
    assert input.get_axis("Vertical") == 0 and not input.get_key(KeyCode.GAMEPAD_LEFT_SHOULDER)
    for device, place in (second, 1), (third, 0):
        pads.on_connect(device)
        device.dispatch_event("on_stick_motion", device, "leftstick", (0.05, 1))
        assert (input.gamepads[place].get_axis("Horizontal"), input.gamepads[place].get_axis("Vertical")) == (0, 1)


@pytest.fixture
def layout(display):
    need(shutil.which("setxkbmap"), "needs setxkbmap")

    def choose(name):
        subprocess.run(["setxkbmap", name], env=environment(DISPLAY=display), check=True)

    yield choose
    choose("us")


@pytest.mark.parametrize(("name", "label"), [("fr", "z"), ("ru", "w"), ("us", "w")])
def test_axes_and_digits_go_by_place_and_a_release_matches_its_press(window, layout, name, label):
    layout(name)
    car = window("car")
    car.do("keydown", 25)  # X's numbers for where a US keyboard has W, 1 and Shift
    car.until(f"scene.input.get_axis('Vertical') == 1 and scene.input.get_key({label!r})")
    for _ in range(2):
        car.do("keydown", 10)
        car.until("scene.input.get_key('1')")
        car.do("keydown", 50, "keyup", 10, "keyup", 25, "keyup", 50)
        car.until("not scene.input.get_key('1') and scene.input.get_axis('Vertical') == 0")


def test_the_footer_tells_the_truth_and_can_be_hidden(window):
    cube = window("cube")
    cube.ask("setattr(scene, 'background', 'black') or [setattr(node, 'active', False) for node in scene.roots[2:]]")

    def footer_width():
        frame = cube.ask("scene.clock.frame")
        cube.until(f"scene.clock.frame > {frame + 2}")
        return np.flatnonzero(cube.pixels()[-14:].any(axis=(0, 2))).max(initial=0)

    whole = footer_width()
    cube.ask("setattr(scene, 'escape_quits', False)")
    assert 0 < footer_width() < whole - 20
    cube.ask("setattr(scene, 'show_help', False)")
    assert footer_width() == 0


def test_a_long_frame_counts_as_the_cap(display):
    script = """
import time
from engine import *
class Stall(Behaviour):
    def update(self, dt):
        time.sleep(0.3)
        if self.scene.clock.frame > 1:
            print(dt)
            self.scene.clock.max_delta_time = 0.25
        if self.scene.clock.frame == 3:
            raise SystemExit(7)
scene = Scene()
scene.add(SceneNode()).add_component(Stall())
run(scene, size=(64, 64))
"""
    result = python("-c", script, DISPLAY=display)
    assert (result.stdout.split(), result.returncode) == (["0.1", "0.25"], 7)


def test_capturing_and_running_over_and_over_keeps_memory_flat(display):
    script = """
import gc
from engine import *
for lap in range(8):
    scene = Scene()
    scene.add(SceneNode.cube(color="red"))
    assert capture(scene, (64, 64))[32, 32, 0] > 100
    run(scene, seconds=0.05)
    gc.collect()
    print(int(open("/proc/self/statm").read().split()[1]) * 4 // 1024)
"""
    result = python("-c", script, DISPLAY=display)
    megabytes = list(map(int, result.stdout.split()))
    assert len(megabytes) == 8 and min(megabytes[-2:]) - max(megabytes[1:3]) < 25, (megabytes, result.stderr)
