"""Recordings, read back by Pillow and FFmpeg."""

import gc
import sys

import numpy as np
import pytest
from helpers import near
from PIL import Image, ImageSequence

from engine import Behaviour, Scene, SceneNode, UsageWarning, capture, record
from engine.cli import main

SIZE = (96, 64)


class Slide(Behaviour):
    fails_at = float("inf")

    def update(self, dt):
        self.node.local_position = (4 * self.scene.time % 4 - 2, 0, 0)
        if self.scene.time > self.fails_at:
            raise KeyboardInterrupt


@pytest.fixture
def build(opengl):
    def build():
        scene = Scene()
        scene.background = "#2060c0"
        scene.add(SceneNode.cube(scale=3, color="#e04020", unlit=True)).add_component(Slide())
        return scene

    return build


def played(file):
    """Its frames, and how many seconds they last."""
    if file.suffix == ".mp4":
        import imageio_ffmpeg

        about, *frames = imageio_ffmpeg.read_frames(file)
        return [np.frombuffer(each, np.uint8).reshape(*about["size"][::-1], 3) for each in frames], about["duration"]
    with Image.open(file) as image:
        assert image.info["loop"] == 0
        frames = [(np.asarray(each.convert("RGB")), each.info["duration"]) for each in ImageSequence.Iterator(image)]
    return [pixels for pixels, _ in frames], sum(duration for _, duration in frames) / 1000


@pytest.mark.parametrize(("name", "fps"), [("a.gif", 30), ("a.webp", 60), ("-a b%d.mp4", 24), ("a.mp4", 10)])
def test_every_frame_is_the_scene_at_its_time(build, tmp_path, name, fps):
    file = record(build(), tmp_path / name, 0.5, SIZE, fps=fps, progress=False)
    (frames, seconds), scene = played(file), build()
    assert len(frames) == fps // 2 and seconds == pytest.approx(0.5) and list(tmp_path.iterdir()) == [file]
    for frame in frames:
        scene.step(1 / fps)
        expected = capture(scene, SIZE).astype(int)
        assert np.abs(frame - expected).mean() < (0.1 if name == "a.gif" else 5)  # the others keep colour at half size
        near(frame[2, 2], expected[2, 2], 4)


def test_a_still_scene_keeps_its_length(opengl, tmp_path):
    frames, seconds = played(record(Scene(), tmp_path / "a.gif", 0.2, SIZE, progress=False))
    assert (len(frames), seconds) == (5, 0.2) and (frames[0] == frames[-1]).all()


@pytest.mark.parametrize(
    ("name", "second"), [("a.png", "a_0002.png"), ("###b.PNG", "002b.PNG"), ("f%02d.png", "f02.png")]
)
def test_numbered_pictures(build, tmp_path, name, second):
    first = record(scene := build(), tmp_path / name, 0.2, SIZE, fps=10, progress=False)
    assert sorted(tmp_path.iterdir()) == [first, tmp_path / second]
    near(np.asarray(Image.open(tmp_path / second)), capture(scene, SIZE), 0)
    with pytest.warns(UsageWarning, match="earlier, longer recording") as caught:
        record(build(), tmp_path / name, 0.1, SIZE, fps=10, progress=False)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("name", ["a.gif", "a.webp", "a.mp4", "a.png"])
def test_an_interrupted_recording_spoils_nothing(build, tmp_path, monkeypatch, name):
    old = tmp_path / name.replace(".png", "_0001.png")
    old.write_bytes(b"old")
    monkeypatch.setattr(Slide, "fails_at", 0.2)
    with pytest.raises(KeyboardInterrupt):
        record(build(), tmp_path / name, 1, SIZE, progress=False)
    assert list(tmp_path.iterdir()) == [old] and old.read_bytes() == b"old"


@pytest.mark.parametrize("name", ["a.gif", "a.webp", "a.mp4", "a.png"])
def test_frames_are_not_kept(build, tmp_path, name):
    class Census(Behaviour):
        def update(self, dt):
            if 0.95 < self.scene.time < 0.97:
                counts.append(sum(isinstance(each, Image.Image) and each.size == SIZE for each in gc.get_objects()))

    gc.collect()
    counts, scene = [], build()
    scene.add(SceneNode()).add_component(Census())
    record(scene, tmp_path / name, 1, SIZE, progress=False)
    assert counts and max(counts) < 5


def test_an_odd_size_is_padded_for_mp4(build, tmp_path):
    with pytest.warns(UsageWarning, match="padded to 34x22") as caught:
        assert played(record(build(), tmp_path / "a.mp4", 0.1, (33, 21), progress=False))[0][0].shape == (22, 34, 3)
    assert caught[0].filename == __file__


def test_what_cannot_be_recorded_is_refused_before_the_scene_moves(build, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    scene = build()
    for name, fps, words in (("a.gif", 60, "to 50"), ("a.png", 0, "fps"), ("a.avi", 25, "webp"), ("a.mp4", 25, "pip")):
        with pytest.raises((ValueError, OSError), match=words):
            record(scene, tmp_path / name, fps=fps)
    assert scene.time == 0 and not list(tmp_path.iterdir())


def test_a_failing_encoder_is_quoted(build, tmp_path, monkeypatch):
    monkeypatch.setattr("engine.render.recording._video._ENCODING", ("-c:v", "absent", "-f", "mp4"))
    with pytest.raises(OSError, match="(?s)FFmpeg failed.*absent"):
        record(build(), tmp_path / "a.mp4", 1, SIZE, progress=False)
    assert not list(tmp_path.iterdir())


def test_the_command_takes_a_frame_rate(opengl, tmp_path):
    flags = ["--fps", "10", "--seconds", "0.3", "--size", "64x36"]
    assert main(["demo", "cube", "--record", str(tmp_path / "a.webp"), *flags]) == 0
    assert len(played(tmp_path / "a.webp")[0]) == 3
