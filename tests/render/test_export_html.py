"""What `export_html` writes, refuses and warns of. tests/window/test_web_page.py opens its pages."""

import base64
import json
import re
import tomllib
import warnings
import zlib

import pytest
from engine.demos import cube
from helpers import ROOT, python
from page_scenes import each_frame, noise

from engine import (
    Animator,
    DynamicMesh,
    Mesh,
    OpenGLError,
    ParticleSystem,
    PointLight,
    Scene,
    SceneNode,
    Sound,
    Spinner,
    Texture,
    Timeline,
    Trail,
    UsageWarning,
    asset_path,
    export_html,
)
from engine.cli import main
from engine.render.web import _filming, _limit

pytestmark = pytest.mark.usefixtures("opengl")
SIZE = (64, 36)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "page.html"


def data_of(file):
    """All that a browser must hold."""
    return zlib.decompress(base64.b64decode(re.search(r'octet-stream">([^<]*)<', file.read_text(encoding="utf-8"))[1]))


def test_the_cubes_page_is_small_and_names_no_other_file(file):
    with pytest.warns(UsageWarning, match="keys"):
        assert export_html(cube.build(), file, 6) == file
    text = file.read_text(encoding="utf-8")
    assert file.stat().st_size < 300_000 and list(file.parent.iterdir()) == [file]
    assert re.findall(r'(?:src|href)="(?!data:)|https?:|url\(|fetch\(', text) == []


def test_the_same_scene_gives_the_same_file(tmp_path):
    with warnings.catch_warnings(action="ignore", category=UsageWarning):
        first, second = (export_html(cube.build(), tmp_path / name, 1, SIZE) for name in ("a.html", "b.HTM"))
    assert first.read_bytes() == second.read_bytes()


def test_what_is_still_or_shared_is_stored_once(file):
    def size(copies, seconds):
        scene = Scene()
        for i in range(copies):
            mesh = Mesh(noise(1, 3000, 1)[:, 0], uvs=noise(2, 3000, 1, 2)[:, 0])
            scene.add(SceneNode.from_mesh(mesh, position=(i, 0, 0), texture=Texture(noise(3, 64, 64))))
        scene.hud.add("Still")
        return len(data_of(export_html(scene, file, seconds, SIZE, progress=False)))

    once = size(1, 0)
    assert size(20, 0) < once + 20 * 500 and size(1, 5) < once + 300 * 10


def test_a_trails_point_and_a_particle_are_each_stored_once(file):
    scene = Scene()
    hub = scene.add(SceneNode())
    hub.add_component(Spinner((0, 1, 0), 90))
    hub.add_component(ParticleSystem(600, (1, 2), gravity=(0, -9, 0)))
    SceneNode(parent=hub, position=(1, 0, 0)).add_component(Trail(2))
    empty = len(data_of(export_html(Scene(), file, 0, SIZE)))
    assert len(data_of(export_html(scene, file, 4, SIZE, progress=False))) < empty + 2400 * 32 + 240 * 300


def test_it_runs_as_long_as_the_longest_timeline_and_leaves_the_screen_size_alone(file):
    scene = Scene()
    for speed in (1, 2):
        film = scene.add(SceneNode()).add_component(Timeline())
        film.wait(0.73 * speed**2)
        film.speed = speed
    export_html(scene, file, size=SIZE, fps=7)
    assert scene.time == pytest.approx(1.46) and scene.screen_size == (1280, 720)
    export_html(plain := Scene(), file, size=SIZE, fps=1)
    assert plain.time == pytest.approx(4) and plain.clock.delta_time <= 0.02


def test_all_that_is_left_out_is_in_one_warning(file):
    scene = Scene()
    scene.key_help["J"] = "jump"
    scene.hud.button("Go")
    scene.hud.add("Hello", font="DejaVu Serif")
    for i in range(5):
        scene.add(PointLight(position=(i, 1, 0), shadows=True))
    film = scene.add(SceneNode()).add_component(Timeline())
    film.call(lambda: scene.play_sound(Sound.tone(440, 1)), at=0.02)
    film.mark("Later", at=3)
    with pytest.warns(UsageWarning) as caught:
        export_html(scene, file, 0.1, SIZE)
    (warning,) = caught
    assert warning.filename == __file__ and file.exists()
    for words in ("page.html", "sound", "keys do (J)", "controls", "'DejaVu Serif'", "cast shadows", "'Later'"):
        assert words in str(warning.message)


@pytest.mark.parametrize("stop, words", [(lambda film: film.seek(1), "at its end"), (Timeline.pause, "is paused")])
def test_a_timeline_that_never_plays_is_named(file, stop, words):
    scene = Scene()
    stop(scene.add(SceneNode("Film")).add_component(Timeline()).wait(0.5).mark("half").wait(0.5))
    with pytest.warns(UsageWarning, match=f"the timeline on 'Film'.*{words}[^;]*; [^;]*$"):
        export_html(scene, file, 0.1, SIZE)


def test_with_no_opengl_only_the_still_picture_is_missing(file, monkeypatch):
    def fail(*_, **__):
        raise OpenGLError("no driver")

    monkeypatch.setattr(_filming, "capture", fail)
    with pytest.warns(UsageWarning, match="still picture"):
        export_html(Scene(), file, 0)
    assert "<img" not in file.read_text(encoding="utf-8") and data_of(file)


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"scene": SceneNode()}, TypeError, "scene"),
        ({"path": "page.glb"}, ValueError, ".html"),
        ({"path": "absent/page.html"}, FileNotFoundError, "absent"),
        ({"seconds": -1}, ValueError, "seconds"),
        ({"seconds": float("nan")}, ValueError, "seconds"),
        ({"seconds": 1e9}, ValueError, "216,000 frames"),
        ({"fps": 0}, ValueError, "fps"),
        ({"fps": 5000}, ValueError, "fps"),
        ({"size": (0, 10)}, ValueError, "size"),
        ({"progress": "no"}, TypeError, "progress"),
    ],
)
def test_bad_input_changes_nothing(scene, tmp_path, monkeypatch, changes, error, words):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=words):
        export_html(**{"scene": scene, "path": "page.html"} | changes)
    assert scene.clock.frame == 0 and list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("error", [LookupError, KeyboardInterrupt])
def test_a_failure_spoils_no_earlier_page(file, error):
    def fail(time):
        if time > 0.1:
            raise error

    file.write_text("earlier")
    with pytest.raises(error):
        export_html(each_frame(Scene(), fail), file, 1, SIZE)
    assert file.read_text() == "earlier" and list(file.parent.iterdir()) == [file]


def test_too_much_is_refused_early_and_named(file, monkeypatch):
    monkeypatch.setattr(_limit, "MOST_BYTES", 2_000_000)
    scene = Scene()
    scene.add(SceneNode.cube(texture=Texture(noise(1, 900, 900))))
    with pytest.raises(ValueError, match=r"come to 2.\d MB, and the limit is 2 MB.*texture.*900 by 900.*smaller"):
        export_html(scene, file, 60)
    assert scene.time == 0

    scene, flag = Scene(), DynamicMesh(noise(1, 900, 1)[:, 0], name="Flag")
    scene.add(SceneNode.from_mesh(flag))
    each_frame(scene, lambda time: flag.update(vertices=flag.vertices + time))
    with pytest.raises(ValueError, match=r"on course for \d+ MB.*'Flag'.*fewer seconds"):
        export_html(scene, file, 60, SIZE, progress=False)
    assert scene.time < 1 and not file.exists()


def test_only_a_long_export_shows_progress(file, capsys, monkeypatch):
    export_html(Scene(), file, 0, SIZE)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(_filming, "_QUICK", 0)
    export_html(Scene(), file, 0.1, SIZE, progress=False)
    assert capsys.readouterr().err == ""
    export_html(Scene(), file, 0.1, SIZE)
    assert re.search("Exporting.*6/6", capsys.readouterr().err)


def test_the_command_exports_demos_and_models(file, capsys, monkeypatch):
    calls, real = [], export_html
    monkeypatch.setattr(
        "engine.export_html", lambda *given, **more: calls.append((given, more)) or real(*given, **more)
    )
    assert main(["demo", "car", "--export", str(file), "--seconds", "0.2", "--fps", "30", "--size", "64x36"]) == 0
    said = capsys.readouterr()
    assert said.out == f"Saved {file}\n" and said.err.count("warning") == 1 and "(Space, S)" in said.err
    assert calls[0][0][2:] == (0.2, SIZE) and calls[0][1] == {"fps": 30}

    assert main(["view", str(asset_path("robot.glb")), "--clip", "Wave", "--export", str(file), "--size", "64x36"]) == 0
    (scene, _, seconds, _), _ = calls[1]
    (animator,) = scene.find_components(Animator)
    assert seconds == animator.clips["Wave"].duration and b"Wave  (" in data_of(file)
    assert "do nothing" not in capsys.readouterr().err
    assert main(["demo", "cube", "--export", str(file), "--seconds", "0", "--size", "64x36"]) == 0


def test_all_the_players_files_are_shipped():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    web = ROOT / "engine/render/web"
    shipped = {file for pattern in settings["tool"]["setuptools"]["package-data"]["*"] for file in web.glob(pattern)}
    assert shipped == set((web / "player").iterdir())


def test_those_who_do_not_export_do_not_load_the_recorder():
    code = "import sys; from engine import *; print([name for name in sys.modules if 'render.web.' in name])"
    assert python("-c", code).stdout == "['engine.render.web._export']\n"


def test_a_mark_is_timed_by_the_page_whatever_its_timeline_does(file):
    scene = Scene()
    scene.clock.time_scale = 0.5
    fast, looping = (scene.add(SceneNode()).add_component(Timeline()) for _ in range(2))
    fast.speed, looping.wrap = 4, "loop"
    fast.mark("quick", at=0.31)
    fast.wait(2)
    looping.mark("top")
    looping.wait(0.4)
    looping.seek(0.3)
    each_frame(scene, lambda time: time > 0.1 and "late" not in fast.marks and fast.mark("late", at=1.01))
    data = data_of(export_html(scene, file, 1, SIZE))
    marks = json.loads(data[4 : 4 + int.from_bytes(data[:4], "little")])["marks"]
    times = {mark["name"]: mark["time"] for mark in marks}
    assert list(times) == ["quick", "top", "late"] and times["top"] == pytest.approx(0.2, abs=1.01 / 60)
    assert (times["quick"], times["late"]) == pytest.approx((0.155, 0.505))
