"""The live view, in a real browser, against a Jupyter server that is started here and listens on this machine alone.

Nothing waits for a set time: each step polls until it sees what it expects, so a slow machine is only slower.
"""

import ast
import contextlib
import importlib.util
import io
import json
import secrets
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from helpers import ROOT, environment, need
from PIL import Image

PATIENCE = 240  # seconds
# anywidget gives a widget two seconds to load, and then never shows it.
NO_HURRY = f"{{ const wait = AbortSignal.timeout; AbortSignal.timeout = () => wait.call(AbortSignal, {PATIENCE}000) }}"
SETUP = """
import threading
from engine import *

class Pilot(Behaviour):
    def __init__(self):
        self.threads, self.presses = set(), 0
    def update(self, dt):
        self.threads.add(threading.current_thread().name)
        self.node.position += Vector3(self.input.get_axis("Horizontal"), 0, 0) * dt
        if self.input.get_key_down("space"):
            self.presses += 1
            print("<b>jump</b>", self.presses)
        if self.input.get_key_down("x"):
            raise LookupError("the pilot is lost")

def make():
    scene = Scene()
    scene.add(SceneNode.cube(color="red", scale=2))
    scene.add(SceneNode.cube(color="blue", position=(3, 0, 0)))
    return scene, scene.add(SceneNode("Pilot")).add_component(Pilot())
"""


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return result


@pytest.fixture(scope="module")
def address(tmp_path_factory, opengl):
    for package in ("notebook", "jupyter_rfb", "playwright"):
        need(importlib.util.find_spec(package), f"{package} is not installed")
    home, token = tmp_path_factory.mktemp("jupyter"), secrets.token_hex()
    kernel = {"name": "python3", "display_name": "Python 3"}
    cell = {"cell_type": "code", "id": "setup", "source": SETUP, "metadata": {}, "outputs": [], "execution_count": None}
    for name in ("live.ipynb", "lab.ipynb"):
        book = {"cells": [cell], "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}
        (home / name).write_text(json.dumps(book))
    folders = {
        name: str(home / name.lower())
        for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    }
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", f"--IdentityProvider.token={token}"]
    options += ["--expose-app-in-browser", "--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    options += ["--ServerApp.kernel_info_timeout=300", "--LabApp.expose_app_in_browser=True"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with (home / "log").open("w") as log:
        command = [sys.executable, "-m", "notebook", *options]
        server = subprocess.Popen(command, cwd=home, env=environment(**folders), stdout=log, stderr=log)

    def port():
        assert server.poll() is None, (home / "log").read_text()
        texts = [file.read_text() for file in (home / "jupyter_runtime_dir").glob("jpserver-*.json")]
        return texts and texts[0].rstrip().endswith("}") and json.loads(texts[0])["port"]

    try:
        yield f"http://127.0.0.1:{until(port, 'Jupyter to start')}/{{}}?token={token}"
    finally:
        server.terminate()
        try:
            server.wait(60)
        except subprocess.TimeoutExpired:
            server.kill()


class Notebook:
    def __init__(self, page):
        self.page, self.views = page, page.locator("img.renderview-view")

    def js(self, body, argument=None):
        start = "const app = window.jupyterapp, panel = app?.shell.currentWidget, book = panel?.content;"
        return self.page.evaluate(f"async argument => {{ {start} {body} }}", argument)

    def wait_for_the_kernel(self):
        until(
            lambda: self.js("return panel?.sessionContext?.session?.kernel?.connectionStatus") == "connected", "Python"
        )
        self.js("await app.restored; await panel.context.ready; await panel.sessionContext.ready")

    def add(self, source):
        """Runs a new cell at the end."""
        self.js("book.model.sharedModel.addCell({cell_type: 'code', source: argument})", source)
        self.rerun(self.js("return book.widgets.length - 1"))

    def rerun(self, index):
        self.js("book.activeCellIndex = argument; await app.commands.execute('notebook:run-cell')", index)

    def clear(self):
        self.js("book.model.sharedModel.deleteCellRange(1, book.widgets.length)")

    def ask(self, expression):
        """Straight from the kernel, which could not answer if the view blocked it."""
        reply = self.js(
            """const request = {code: '', silent: true, user_expressions: {value: argument}};
            return (await panel.sessionContext.session.kernel.requestExecute(request).done).content""",
            expression,
        )["user_expressions"]["value"]
        assert reply["status"] == "ok", reply
        return ast.literal_eval(reply["data"]["text/plain"])

    def text(self):
        return "\n".join(self.page.locator(".jp-OutputArea-output").all_inner_texts())

    def picture(self, index=0):
        """What the user sees."""
        return pixels_of(self.views.nth(index))

    def middle(self, index=0):
        """Of a view, once it shows the scene."""
        from playwright.sync_api import Error

        def place():
            with contextlib.suppress(Error):  # a view that is being replaced may go at any moment
                box = self.views.count() > index and self.views.nth(index).bounding_box()
                shown = box and reds(self.picture(index)).sum() > 500
                return shown and self.views.nth(index).bounding_box() == box and box

        box = until(place, "the first frame")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, x, y, across, button="left"):
        self.page.mouse.move(x, y)
        self.page.mouse.down(button=button)
        self.page.mouse.move(x + across, y, steps=6)
        self.page.mouse.up(button=button)


def pixels_of(element):
    return np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("RGB"), int)


def reds(pixels):
    return (pixels[..., 0] > 110) & (pixels[..., 1:].max(axis=-1) < 60)


def blue_side(pixels):
    """Where the blue cube is, from -1 at the left edge to 1 at the right."""
    columns = np.nonzero((pixels[..., 2] > 110) & (pixels[..., :2].max(axis=-1) < 50))[1]
    return 2 * columns.mean() / pixels.shape[1] - 1 if len(columns) else 0


@pytest.fixture(scope="module")
def browser(address):
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    need(program, "Chromium is not installed")
    with sync_playwright() as playwright:
        local_only = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(executable_path=program, args=[local_only], timeout=PATIENCE * 1000)
        yield browser
        browser.close()


@contextlib.contextmanager
def opened(browser, url):
    with browser.new_page(viewport={"width": 1100, "height": 1400}) as page:
        page.set_default_timeout(PATIENCE * 1000)
        page.on("dialog", lambda dialog: dialog.accept())
        page.add_init_script(NO_HURRY)
        page.goto(url)
        notebook = Notebook(page)
        notebook.wait_for_the_kernel()
        notebook.rerun(0)
        yield notebook


@pytest.fixture(scope="module")
def session(browser, address):
    with opened(browser, address.format("notebooks/live.ipynb")) as notebook:
        yield notebook


@pytest.fixture
def notebook(session, tmp_path):
    session.clear()
    yield session
    session.page.screenshot(path=tmp_path / "page.png")  # to look at after a failure


def test_a_drag_orbits_the_camera_and_changes_the_picture(notebook):
    notebook.add("scene, pilot = make()\nrun(scene, size=(480, 270))")
    x, y = notebook.middle()
    before = notebook.picture()
    assert blue_side(before) > 0.2
    until(lambda: notebook.ask("scene.screen_size") == (480, 270), "the size that was asked for")

    notebook.drag(x - 120, y, 243)  # 200 degrees for each height dragged, so this is half a turn
    until(lambda: abs(notebook.ask("scene.camera.euler_angles.y") - 180) < 1, "the camera to turn")
    until(lambda: blue_side(notebook.picture()) < -0.2, "the blue cube to be on the other side")
    print(f"the blue cube went from {blue_side(before):.2f} to {blue_side(notebook.picture()):.2f}")

    distance = notebook.ask("scene.camera.position.magnitude")
    notebook.page.mouse.wheel(0, -300)
    until(lambda: notebook.ask("scene.camera.position.magnitude") < 0.8 * distance, "the wheel to zoom in")
    notebook.drag(x, y, 60, "right")
    until(lambda: notebook.ask("scene.camera.position.x") > 0.5, "a right drag to pan")

    notebook.add("scene.find('Cube').color = 'green'")
    until(lambda: not reds(notebook.picture()).any(), "another cell's change to show")
    assert notebook.ask("pilot.threads") == {"MainThread"}


def test_keys_reach_scripts_and_clicks_reach_the_hud(notebook):
    notebook.add(
        "scene, pilot = make(); clicks = []\n"
        "scene.hud.button('Press me', lambda: clicks.append(1), anchor='top-left')\n"
        "scene.key_help = {'<i>Space</i>': 'jump'}\n"
        "run(scene, size=(480, 270), title='<u>Keys</u>')"
    )
    x, y = notebook.middle()
    until(lambda: "<u>Keys</u>" in notebook.text() and "<i>Space</i> jump" in notebook.text(), "the title and help")
    notebook.page.mouse.click(x - 240 + 35, y - 135 + 22)
    until(lambda: notebook.ask("clicks") == [1], "the button's click")

    notebook.page.keyboard.press("Space")
    until(lambda: "<b>jump</b> 1" in notebook.text(), "the script's print")
    notebook.page.keyboard.down("d")
    until(lambda: notebook.ask("pilot.node.position.x") > 0.2, "the held key to move the node")
    notebook.page.mouse.click(5, 1200)
    until(lambda: not notebook.ask("scene.input.get_key('d')"), "the key to be let go with the focus")
    notebook.page.keyboard.up("d")

    notebook.page.mouse.click(x, y)
    notebook.page.keyboard.press("Escape")
    until(lambda: notebook.views.count() == 0, "Escape to stop it")
    until(lambda: notebook.page.locator(".jp-RenderedImage img").count() == 1, "its last frame")


def test_typing_goes_to_the_huds_fields_and_not_the_game(notebook):
    notebook.add(
        "scene, pilot = make()\n"
        "one, two = (scene.hud.field(anchor=anchor) for anchor in ('top-left', 'bottom-left'))\n"
        "run(scene, size=(480, 270))"
    )
    x, y = notebook.middle()
    notebook.page.mouse.click(x - 240 + 35, y - 135 + 22)
    until(lambda: notebook.ask("scene.hud.focused is one"), "the field to take the keyboard")
    for key in ("A", "Space", "x", "y", "z"):
        notebook.page.keyboard.press(key)
    notebook.page.keyboard.down("Backspace")
    notebook.page.keyboard.down("Backspace")  # held, so it repeats
    notebook.page.keyboard.up("Backspace")
    for key in ("Tab", "b", "Enter"):
        notebook.page.keyboard.press(key)
    until(lambda: notebook.ask("one.value, two.value") == ("A x", "b"), "the text")
    assert notebook.ask("pilot.presses") == 0


def test_a_script_that_raises_stops_its_own_view_alone(notebook):
    notebook.add("scene, pilot = make(); other, _ = make()\nfor s in (scene, other): run(s, size=(320, 180))")
    notebook.middle(1)
    notebook.page.mouse.click(*notebook.middle(0))
    notebook.page.keyboard.press("x")
    until(lambda: "LookupError: the pilot is lost" in notebook.text(), "the traceback")
    until(lambda: notebook.views.count() == 1, "the view to go")
    until(lambda: "in update" in notebook.text(), "the script's own frame")
    stopped, going = notebook.ask("scene.time, other.time")
    until(lambda: notebook.ask("other.time") > going + 0.2, "the other view to play on")
    assert notebook.ask("scene.time") == stopped

    notebook.page.get_by_role("button", name="Stop", exact=True).click()
    until(lambda: notebook.views.count() == 0, "the Stop button")


def test_running_again_replaces_the_view(notebook):
    notebook.add("from engine.window.notebook._live import _playing; made = []; [v.stop() for v in _playing[:]];")
    notebook.add("made.append(make()[0])\nrun(made[-1], size=(320, 180))")
    notebook.middle()
    notebook.rerun(2)
    until(lambda: notebook.ask("made[-1].time") > 0.2, "the second scene to play")
    assert notebook.ask("len(made), [view.scene is made[1] for view in _playing]") == (2, [True])

    notebook.add("run(made[1], size=(320, 180))")
    notebook.middle()
    until(lambda: notebook.page.locator(".jp-RenderedImage img").count() == 1, "the scene's first view to stop")
    notebook.add("made[1].quit()")
    until(lambda: notebook.views.count() == 0, "quit to stop it")
    until(lambda: notebook.ask("len(_playing)") == 0, "it to be forgotten")


def test_it_follows_switch_to_and_ends_after_its_seconds(notebook):
    notebook.add("first, second = make()[0], make()[0]; first.switch_to(second)\nrun(first, seconds=0.5)")
    until(lambda: notebook.page.locator(".jp-RenderedImage img").count() and not notebook.views.count(), "its end")
    until(lambda: notebook.ask("first.time + second.time") == pytest.approx(0.5), "half a second of play")
    assert notebook.ask("first.clock.frame") == 1


def test_a_widgets_callback_may_draw_while_a_view_plays(notebook):
    """The kernel runs it on another thread."""
    notebook.add(
        "import ipywidgets\nscene, _ = make(); other, _ = make()\nrun(scene, size=(320, 180))\n"
        "@ipywidgets.interact_manual\n"
        "def draw():\n    show(scene.find('Cube'), size=(200, 200)); display(scene); run(other, size=(160, 90))"
    )
    notebook.middle()
    notebook.page.get_by_role("button", name="Run Interact").click()
    pictures = notebook.page.locator(".jp-RenderedImage img")
    until(lambda: pictures.count() == 2, "the callback's pictures")
    for index in range(2):
        until(lambda i=index: reds(pixels_of(pictures.nth(i))).sum() > 500, "the red cube")
    notebook.middle(1)
    assert notebook.ask("other.find_component(Pilot).threads") == {"MainThread"}


def test_the_manuals_slider_draws_the_rotation_again(notebook):
    page = (ROOT / "docs/notebooks.md").read_text(encoding="utf-8")
    examples = [each.split("```")[0] for each in page.split("```python\n")[1:]]
    notebook.add(examples[0].split("show(")[0] + next(each for each in examples if "interact" in each))
    picture = notebook.page.locator(".jp-RenderedImage img")
    before = picture.get_attribute("src")
    handle = notebook.page.locator(".noUi-handle").bounding_box()
    notebook.drag(handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2, 40)
    until(lambda: picture.evaluate_all("all => all.map(each => each.src)") not in ([], [before]), "another picture")
    until(lambda: picture.count() == 1, "the old picture to go")


def test_the_interrupt_button_ends_a_scripts_endless_loop(notebook, tmp_path):
    notebook.add(
        "import pathlib\nscene, pilot = make()\n"
        f"def spin():\n    pathlib.Path({str(tmp_path / 'stuck')!r}).touch()\n    while True: pass\n"
        "pilot.invoke(spin, 0.2)\nrun(scene, size=(320, 180))"
    )
    until((tmp_path / "stuck").exists, "the loop")
    notebook.js("await app.commands.execute('notebook:interrupt-kernel')")
    until(lambda: "KeyboardInterrupt" in notebook.text(), "the interrupt")
    assert notebook.ask("1 + 1") == 2


def test_the_first_frame_shows_while_the_cell_is_still_busy(notebook, tmp_path):
    wait = f"import os, time\nwhile not os.path.exists({str(tmp_path / 'go')!r}): time.sleep(0.05)"
    notebook.js("book.model.sharedModel.addCell({cell_type: 'code', source: argument})", f"run(make()[0])\n{wait}")
    notebook.js("book.activeCellIndex = 1; app.commands.execute('notebook:run-cell')")
    try:
        notebook.middle()
    finally:
        (tmp_path / "go").touch()


def test_a_view_rests_out_of_sight_and_comes_back_after_a_reload(notebook):
    notebook.add("scene, _ = make(); scene.find('Cube').add_component(Spinner())\nrun(scene, size=(320, 180))")
    notebook.middle()
    notebook.add("\n" * 200 + "'the end'")
    notebook.page.locator(".jp-OutputArea-output", has_text="the end").scroll_into_view_if_needed()

    def rests():
        before = notebook.ask("scene.time")
        time.sleep(0.5)
        return notebook.ask("scene.time") == before

    until(rests, "the view to rest")
    notebook.js("book.model.sharedModel.deleteCell(2)")
    notebook.middle()
    until(lambda: not rests(), "it to wake")

    notebook.js("await panel.context.save()")
    notebook.page.reload()
    notebook.wait_for_the_kernel()
    notebook.middle()
    moment = notebook.ask("scene.time")
    until(lambda: notebook.ask("scene.time") > moment + 0.5, "it to play on in the new page")


def test_running_all_cells_after_a_restart_starts_every_view(notebook):
    notebook.add("first, _ = make(); run(first, size=(240, 135))")
    notebook.add("second, _ = make(); run(second, size=(240, 135))")
    notebook.middle(1)
    notebook.js("await panel.sessionContext.restartKernel()")
    notebook.wait_for_the_kernel()
    notebook.js("await app.commands.execute('notebook:run-all-cells')")
    notebook.middle(0)
    until(lambda: min(notebook.ask("first.time, second.time")) > 0.2, "both to play")


def test_in_jupyterlab_a_drag_orbits_and_a_games_keys_leave_the_notebook_alone(browser, address):
    with opened(browser, address.format("lab/tree/lab.ipynb")) as lab:
        errors = []
        lab.page.on("pageerror", lambda error: errors.append(error.stack))
        lab.js("app.shell.collapseLeft(); book.widgets[0].inputHidden = true")
        lab.add("scene, pilot = make()\nrun(scene, size=(480, 270))")
        x, y = lab.middle()
        lab.drag(x - 120, y, 243)
        until(lambda: blue_side(lab.picture()) < -0.2, "the blue cube to be on the other side")

        for key in ("Tab", "Enter", "m", "d", "d", "Shift+Tab", "PageDown", "a", "Space"):
            lab.page.keyboard.press(key)
        until(lambda: "<b>jump</b> 1" in lab.text(), "the last key's print")
        assert lab.js("return book.widgets.map(cell => cell.model.type)") == ["code", "code"]
        assert not [error for error in errors if "blob:" in error]  # the view's own script
