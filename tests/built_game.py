"""Writes the dungeon demo out as a game to build, and plays the built program by keys.

tests/window/test_built_game.py uses it, and so does tools/wine.sh, whose Python here has no packages.
"""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

DEMO = Path(__file__).resolve().parent.parent / "demos/dungeon.py"

# The demo imports this first. It makes the window small, and reports what the scene sees.
WITNESS = """
import json, os, sys, engine
from importlib.util import find_spec
from pathlib import Path

class Witness(engine.Behaviour):
    def start(self):
        self.told, self.saw_f1, self.began = None, False, self.scene.find("Hero").position
        self.facts = {
            "compiled": engine.COMPILED,
            "files": [Path("notes/one.txt").read_text(), (Path(__file__).parent / "notes/one.txt").read_text()],
            "extras": [name for name in ("rapier3d", "DracoPy", "scipy", "IPython", "tqdm") if find_spec(name)],
            "drawn": bool(engine.capture(self.scene, (64, 36), shadows=False, samples=0).std() > 5),
        }

    def late_update(self, dt):
        if self.input.get_key_down("x"):
            raise ValueError("the dragon has no name")
        self.saw_f1 |= self.input.get_key_down("f1")
        selected, walked = self.scene.hud.selected, (self.scene.find("Hero").position - self.began).magnitude
        now = self.facts | {"selected": selected and selected.text, "walked": walked > 0.3, "saw_f1": self.saw_f1}
        if now != self.told:
            self.told = now
            with open(os.environ["REPORT"], "a") as report:
                print(json.dumps(now), file=report)

def run(scene, real=engine.run):
    scene.add(engine.SceneNode()).add_component(Witness())
    real(scene, size=(320, 200), shadows=False, samples=0, seconds=300)

engine.run = run
"""


def write(folder):
    (folder / "notes").mkdir(parents=True)
    (folder / "notes/one.txt").write_text("beware")
    (folder / "diary.txt").write_text("not for players")
    (folder / "witness.py").write_text(WITNESS)
    (folder / "dungeon.py").write_text("import witness\n" + DEMO.read_text("utf-8"), "utf-8")


class Player:
    """Starts a program as a double click would: with no terminal, from another folder, and with only a display."""

    def __init__(self, command, display, report):
        report.write_text("")
        self._report, self._env = report, os.environ | {"DISPLAY": display}
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        self.process = subprocess.Popen(command, env={"DISPLAY": display, "REPORT": str(report)}, cwd="/", **streams)

    def do(self, *words):
        run = subprocess.run(["xdotool", *words], env=self._env, capture_output=True, text=True, timeout=60)
        return run.stdout.split()

    def wait(self, condition, what):
        deadline = time.monotonic() + 120
        while not (result := condition()):
            assert self.process.poll() is None, f"it ended with {self.process.returncode} before {what}"
            assert time.monotonic() < deadline, f"never saw {what}"
            time.sleep(0.05)
        return result

    def state(self):
        lines = self._report.read_text().split("\n")[:-1]
        return json.loads(lines[-1]) if lines else {}

    def until(self, **wanted):
        self.wait(lambda: wanted.items() <= self.state().items(), wanted)

    def focus(self, title):
        window = self.wait(lambda: self.do("search", "--onlyvisible", "--name", f"^{title}$"), title)[0]
        self.do("windowfocus", "--sync", window)


@contextlib.contextmanager
def started(command, display, folder):
    player = Player(command, display, folder.parent / "report")
    try:
        player.until(selected="Play")
        player.focus("dungeon")
        yield player
    finally:
        player.process.kill()
        player.process.wait()


def play(command, display, folder):
    """Through the title menu, into the game, and out by the pause menu. Returns the last report."""
    with started(command, display, folder) as player:
        for key, selected in (("Down", "Quit"), ("Up", "Play"), ("Return", None)):
            player.do("key", key)
            player.until(selected=selected, walked=False)
        player.do("key", "F1", "keydown", "Up")
        player.until(walked=True, saw_f1=True)  # an inspector would have kept F1 for itself
        player.do("keyup", "Up")
        for key, selected in (("Escape", "Resume"), ("Up", "Quit")):
            player.do("key", key)
            player.until(selected=selected)
        player.do("key", "space")
        assert player.process.wait(60) == 0 and not (folder / "dungeon.log").exists()
        state = player.state()
    assert state["drawn"] and state["files"] == ["beware"] * 2 and state["extras"] == [], state
    assert not list(folder.rglob("diary.txt"))
    return state


def crash(command, display, folder):
    with started(command, display, folder) as player:
        player.do("key", "x")
        player.focus("dungeon has stopped")
        player.wait(lambda: player.do("key", "Return") or player.process.poll() is not None, "the notice close")
        assert player.process.returncode == 1
    log = (folder / "dungeon.log").read_text("utf-8")
    assert "ValueError: the dragon has no name" in log and "witness.py" in log, log


if __name__ == "__main__":
    action, place, *words = sys.argv[1:]
    if action == "write":
        write(Path(place))
    else:
        print("Played:", play(words, os.environ["DISPLAY"], Path(place)), flush=True)
        crash(words, os.environ["DISPLAY"], Path(place))
        print("A crash was logged, and the player was told.")
