"""The suite's one run of PyInstaller: the dungeon demo is built, unzipped elsewhere, and played."""

import os
import shutil
import subprocess
import zipfile
from importlib.util import find_spec

import built_game
import pytest
from helpers import need

import engine
from engine.cli import main

pytestmark = pytest.mark.usefixtures("opengl")


@pytest.fixture
def display():
    need(shutil.which("Xvfb") and shutil.which("xdotool"), "needs Xvfb and xdotool")
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "900x600x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        with os.fdopen(reader) as number:
            yield f":{number.readline().strip()}"
        server.terminate()


def test_a_built_dungeon_is_played_by_keys_with_an_empty_environment_and_reports_a_crash(tmp_path, display):
    need(find_spec("PyInstaller"), "needs PyInstaller")
    home, elsewhere = tmp_path / "mý game", tmp_path / "þeir downloads"
    built_game.write(home)
    assert main(["build", str(home / "dungeon.py"), "-o", str(home / "out")]) == 0
    with zipfile.ZipFile(home / "out.zip") as archive:
        archive.extractall(elsewhere)
        program = elsewhere / "dungeon/dungeon"
        program.chmod(archive.getinfo("dungeon/dungeon").external_attr >> 16)
    shutil.rmtree(home)

    assert built_game.play([program], display, program.parent)["compiled"] == engine.COMPILED
    built_game.crash([program], display, program.parent)
