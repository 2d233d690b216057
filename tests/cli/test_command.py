import re

import numpy as np
import pytest
from helpers import near, needs_no_display, play, python, shared, tap
from PIL import Image
from scipy.spatial.transform import Rotation

import engine
from engine.cli import DEMOS, main
from engine.cli._viewer import stage


def printed_quaternion(capsys, *words):
    assert main(["convert", *words]) == 0
    q = np.array(eval(re.search(r"Quaternion \(x, y, z, w\) +(.*)", capsys.readouterr().out)[1]))
    return q * np.sign(q[3])


@pytest.mark.parametrize(
    ("words", "rotation"),
    [
        ("--euler 30 60 45", Rotation.from_euler("zxy", (45, 30, 60), degrees=True)),
        ("--euler -30 -1e1 -.5 --order zxz --intrinsic", Rotation.from_euler("ZXZ", (-30, -10, -0.5), degrees=True)),
        ("--euler -30,5f,10 --order xyz", Rotation.from_euler("xyz", (-30, 5, 10), degrees=True)),
        ("--quaternion (0.2, 0.4, -0.1, 0.9)", Rotation.from_quat((0.2, 0.4, -0.1, 0.9))),
        ("--axis-angle 0 -2 0 90", Rotation.from_rotvec((0, -90, 0), degrees=True)),
        ("--rotation-vector 0.1 -0.2 0.3", Rotation.from_rotvec((0.1, -0.2, 0.3))),
        ("--matrix [[0.71,-0.71,0], [0.71,0.71,0], [0,0,1]]", Rotation.from_euler("z", 45, degrees=True)),
    ],
)
def test_convert(capsys, words, rotation):
    near(printed_quaternion(capsys, *words.split()), rotation.as_quat(canonical=True), 1e-6)


def test_convert_takes_a_value_pasted_whole(capsys):
    near(printed_quaternion(capsys, "--quaternion", "(0.00000, -0.60000, 0.00000, 0.80000)"), (0, -0.6, 0, 0.8))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("convert --euler 1 2", "3 numbers, not 2"),
        ("convert --euler 1 2 nan", "finite"),
        ("convert --euler 1 2 3 --order abc", "unknown Euler order"),
        ("convert --quaternion 0 0 0 0", "zero quaternion"),
        ("convert --matrix 1 0 0 0 -1 0 0 0 1", "reflection"),
        ("demo car --screenshot a.jpeg", "must end in .png"),
        ("demo car --record nowhere/a.gif", "does not exist"),
        ("info absent.glb", "does not exist"),
    ],
)
def test_a_mistake_gets_one_line(capsys, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    assert main(words.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and not list(tmp_path.iterdir())


def test_demo_lists_the_demos_and_version_names_the_core(capsys):
    main(["demo"])
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(DEMOS)
    assert ("compiled" if engine.COMPILED else "interpreted") in python("-m", "engine", "--version").stdout


@needs_no_display
def test_with_no_display_a_demo_records_a_gif_and_overwrites_nothing(tmp_path, opengl):
    (tmp_path / "car.gif").write_text("mine")
    result = python("-m", "engine", "demo", "car", "--size", "96x54", "--seconds", "0.2", cwd=tmp_path)
    assert str(tmp_path / "car-2.gif") in result.stdout and "Recording" in result.stderr
    assert Image.open(tmp_path / "car-2.gif").n_frames == 5 and (tmp_path / "car.gif").read_text() == "mine"


@needs_no_display
def test_with_no_opengl_it_says_what_to_install(tmp_path):
    result = python("-m", "engine", "demo", "car", cwd=tmp_path, __EGL_VENDOR_LIBRARY_FILENAMES=str(tmp_path / "none"))
    (line,) = result.stderr.splitlines()
    assert result.returncode == 1 and "apt install libegl1" in line


def test_the_viewer_switches_clips():
    model = engine.load_gltf(engine.asset_path("robot.glb"))
    scene = stage(model, None, 1)
    tap(scene, "right")
    play(scene, 0.5)
    assert model.get_component(engine.Animator).weights == {"Wave": 1} and "Wave" in next(iter(scene.hud)).text


def test_view_frames_the_model_and_info_lists_it(tmp_path, capsys, opengl):
    fox = str(shared("gltf/Fox/glTF-Binary/Fox.glb"))
    assert main(["view", fox, "--clip", "Run", "--screenshot", str(tmp_path / "fox.png"), "--size", "320x180"]) == 0
    red, _, blue = np.asarray(Image.open(tmp_path / "fox.png"), int).transpose(2, 0, 1)
    rows, columns = np.nonzero(red > blue + 50)
    assert len(rows) > 500 and 0 < rows.min() < rows.max() < 179 and 0 < columns.min() < columns.max() < 319
    assert main(["info", fox]) == 0
    assert re.search(r"b_Head_05.*Triangles: 576.*Survey.*Walk.*Run", capsys.readouterr().out, re.DOTALL)
