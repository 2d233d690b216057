"""What is playing, step by step, and the samples that come of it."""

import pickle
import threading
import wave
from pathlib import Path

import numpy as np
import pytest
from helpers import near, play, python, shared
from scipy.io import wavfile

from engine import AudioSource, Behaviour, Quaternion, Scene, SceneNode, Sound, UsageWarning
from engine.audio import Mixer, Playing

RATE = 44100
SECOND = Sound.tone(440, 1)


@pytest.fixture
def recorded(tmp_path):
    """Makes a Sound of given samples, through a file that SciPy writes."""

    def make(samples, rate=RATE):
        wavfile.write(tmp_path / "sound.wav", rate, np.asarray(samples, np.float32))
        return Sound(tmp_path / "sound.wav")

    return make


@pytest.fixture
def steady(recorded):
    return recorded(np.full(RATE, 0.5))


@pytest.fixture
def listen(scene):
    """Steps the scene, and gives what a device would have been handed meanwhile."""
    mixer = Mixer()
    Playing.of(scene).connect(mixer.update)
    scene.camera.set_position_and_rotation((0, 0, 0), Quaternion.identity)

    def hear(seconds, fps=50):
        data = b""
        for _ in range(round(seconds * fps)):
            scene.step(1 / fps)
            data += mixer.read(RATE // fps)
        return np.frombuffer(data, np.float32).reshape(-1, 2)

    return hear


def source_in(scene, sound=SECOND, position=(0, 0, 0), **settings):
    source = scene.add(SceneNode("Radio", position=position)).add_component(AudioSource(sound, **settings))
    source.play()
    return source


def sine(frequency, frames, rate=RATE):
    return 0.5 * np.sin(2 * np.pi * frequency * np.arange(frames) / rate)


# State, with no device


def test_play_pause_and_stop(scene):
    source = scene.add(SceneNode()).add_component(AudioSource(SECOND))
    assert not source.is_playing
    source.play()
    scene.step(0.25)
    source.pause()
    scene.step(5)
    assert (source.is_playing, source.time) == (False, 0.25)
    source.play()
    scene.step(0.25)
    assert (source.is_playing, source.time) == (True, 0.5)
    source.play()
    assert (source.is_playing, source.time) == (True, 0)
    source.stop()
    source.time = 0.75
    source.play()
    scene.step(0.125)
    assert (source.is_playing, source.time) == (True, 0.875)


@pytest.mark.parametrize(("pitch", "frames"), [(1, 60), (2, 30), (0.5, 120)])
@pytest.mark.parametrize("time_scale", [0, 1, 3])
def test_it_ends_on_the_frame_that_real_time_says(scene, pitch, frames, time_scale):
    scene.clock.time_scale = time_scale
    source = source_in(scene, pitch=pitch)
    play(scene, (frames - 1) / 60)
    assert source.is_playing
    scene.step(1 / 60)
    assert (source.is_playing, source.time) == (False, 0)


def test_a_loop_runs_until_it_is_told_not_to(scene):
    source = source_in(scene, loop=True)
    scene.step(7.25)
    assert (source.is_playing, source.time) == (True, 0.25)
    source.loop = False
    scene.step(0.75)
    assert not source.is_playing


ENDINGS = {
    "disabled": lambda source: setattr(source, "enabled", False),
    "inactive": lambda source: setattr(source.node, "active", False),
    "destroyed": lambda source: source.node.destroy(),
    "removed": lambda source: source.node.remove_component(source),
    "taken out": lambda source: source.scene.remove(source.node),
    "moved": lambda source: Scene().add(source.node),
    "switched": lambda source: source.scene.switch_to(Scene()),
    "quit": lambda source: source.scene.quit(),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_what_stops_a_source(scene, listen, steady, ending):
    source = source_in(scene, steady, loop=True, spatial=True)
    source.play_one_shot(steady, 0.5)
    near(listen(0.1)[-1], (0.75, 0.75))
    ENDINGS[ending](source)
    assert not listen(0.2)[RATE // 10 :].any() and not source.is_playing


def test_a_scene_that_was_left_can_play_again_and_switching_to_itself_is_not_leaving(scene):
    voice = scene.play_sound(SECOND, loop=True)
    scene.switch_to(scene)
    scene.step(0.1)
    assert voice.is_playing
    scene.switch_to(Scene())
    scene.step(0.1)
    assert voice.done
    voice.play()
    scene.step(0.1)
    assert voice.is_playing


def test_clones_play_by_themselves(scene):
    original = source_in(scene, volume=0.3, loop=True)
    scene.step(0.25)
    twin = original.node.clone().get_component(AudioSource)
    assert (twin.is_playing, twin.time, twin.volume, twin.loop, twin.sound) == (False, 0, 0.3, True, SECOND)
    twin.play()
    twin.node.destroy()
    assert (original.is_playing, original.time) == (True, 0.25)
    original.play_on_awake = True
    assert original.node.clone().get_component(AudioSource).is_playing


def test_a_script_can_play_in_awake_before_the_source_has_joined(scene):
    class Eager(Behaviour):
        def awake(self):
            self.get_component(AudioSource).play()

    node = SceneNode()
    node.add_component(Eager())
    source = node.add_component(AudioSource(SECOND))
    scene.add(node)
    assert source.is_playing


def test_a_coroutine_waits_for_a_voice(scene):
    class Speaker(Behaviour):
        def start(self):
            began = self.scene.time
            yield self.scene.play_sound(SECOND)
            self.waited = self.scene.time - began

    speaker = scene.add(SceneNode()).add_component(Speaker())
    play(scene, 2)
    assert speaker.waited == pytest.approx(1)


# Samples


def test_the_samples_come_out_as_they_went_in_to_the_very_end(scene, listen, recorded):
    samples = np.random.default_rng(0).uniform(-1, 1, (10001, 2)).astype(np.float32)
    scene.play_sound(recorded(samples), 0.5)
    heard = listen(0.5)
    near(heard[:10001], samples * 0.5, 1e-7)
    assert not heard[10001:].any()


def test_a_sound_shorter_than_a_frame_is_heard(scene, listen, recorded):
    scene.play_sound(recorded(np.full(100, 0.5)))
    assert listen(0.1)[:, 0].sum() == 50


@pytest.mark.parametrize("fps", [5, 50, 300])
@pytest.mark.parametrize("pitch", [0.5, 1, 1.37])
def test_a_loop_has_no_seam_at_any_pitch_or_frame_rate(scene, listen, recorded, pitch, fps):
    source_in(scene, recorded(sine(441, 1000)), loop=True, pitch=pitch)
    near(listen(1, fps)[:, 0], sine(441 * pitch, RATE), 5e-4)


def test_another_sample_rate_keeps_its_pitch(scene, listen, recorded):
    scene.play_sound(recorded(sine(500, 8000, 8000), 8000))
    assert np.abs(np.fft.rfft(listen(1)[:, 0])).argmax() == 500


def test_pausing_loses_nothing_and_nothing_clicks(scene, listen, recorded):
    voice = scene.play_sound(recorded(np.linspace(0, 1, RATE)))
    before = listen(0.5)
    voice.pause()
    during = listen(0.5)
    voice.play()
    after = listen(0.1)
    voice.volume = 0.3
    quieter = listen(0.1)
    voice.stop()
    assert not during[RATE // 10 :].any() and after.max() == pytest.approx(0.6, abs=1e-3)
    assert np.abs(np.diff(np.concatenate([before, during, after, quieter, listen(0.1)])[:, 0])).max() < 0.005


@pytest.mark.parametrize(
    ("position", "yaw", "gains"),
    [
        ((0, 0, 0), 0, (1, 1)),
        ((0, 0, 2), 0, (1, 1)),
        ((0, 0, 4), 0, (0.5, 0.5)),
        ((0, 0, -8), 0, (0.25, 0.25)),
        ((0, 0, 900), 0, (0.1, 0.1)),
        ((4, 0, 0), 0, (0, 0.5)),
        ((-4, 0, 0), 0, (0.5, 0)),
        ((4, 0, 0), 180, (0.5, 0)),
        ((4, 0, 0), 90, (0.5, 0.5)),
    ],
)
def test_distance_and_side_from_the_camera(scene, listen, steady, position, yaw, gains):
    scene.camera.euler_angles, scene.camera.local_scale = (0, yaw, 0), (3, 3, 3)
    source_in(scene, steady, position, spatial=True, min_distance=2, max_distance=20)
    near(listen(0.1), np.tile(gains, (RATE // 10, 1)) * 0.5, 1e-6)


def test_a_replay_elsewhere_starts_on_its_new_side(scene, listen, steady):
    source = source_in(scene, steady, (-1, 0, 0), spatial=True)
    listen(1.2)
    source.node.position = (1, 0, 0)
    source.play()
    near(listen(0.1)[0], (0, 0.5))
    source.node.position = (-2, 0, 0)
    near(listen(0.1)[-1], (0.25, 0))
    source.spatial = False
    near(listen(0.1)[-1], (0.5, 0.5))


def test_a_sound_in_space_is_mono(scene, listen, recorded):
    scene.play_sound(recorded(np.tile((0.5, 0), (RATE, 1))), position=(1, 0, 0))
    near(listen(0.1)[-1], (0, 0.25))


def test_a_loop_that_was_crowded_out_comes_back_in_its_place(scene, listen, recorded):
    silence = recorded(np.zeros(RATE // 2))
    for _ in range(32):
        scene.play_sound(silence)
    scene.play_sound(recorded(sine(441, 1000)), 0.5, loop=True)
    heard = listen(1)[:, 0]
    assert not heard[: RATE // 3].any()
    near(heard[-5000:], 0.5 * sine(441, RATE)[-5000:], 1e-6)


def test_too_loud_clips(scene, listen, steady):
    scene.play_sound(steady, 1e308)
    assert (listen(0.1) == 1).all()


@pytest.mark.parametrize("name", ["coin.ogg", "walking.ogg"])
def test_an_ogg_lasts_as_long_as_its_last_page_says(scene, listen, name):
    path = shared(f"models/sounds/{name}")
    data = path.read_bytes()
    frames = int.from_bytes(data[data.rindex(b"OggS") + 6 :][:8], "little")
    rate = int.from_bytes(data[data.index(b"\x01vorbis") + 12 :][:4], "little")
    source = source_in(scene, path)
    assert source.sound.duration == pytest.approx(frames / rate, abs=0.01)
    assert np.abs(listen(frames / rate + 0.1)).max() > 0.02 and not source.is_playing


@pytest.mark.parametrize("name", ["tones.flac", "tones.mp3"])
def test_flac_and_mp3(scene, listen, name):
    """libsndfile wrote these: a quarter of a second of 440 Hz on the left and 880 Hz on the right, at half scale."""
    source_in(scene, Path(__file__).with_name(name))
    heard = listen(1)
    assert np.abs(np.fft.rfft(heard, axis=0)).argmax(axis=0).tolist() == [440, 880]
    near((heard**2).sum(axis=0) / RATE, 0.25 * 0.5**2 / 2, 0.002)


@pytest.mark.parametrize(
    ("kind", "scale", "zero"), [("u1", 128, 128), ("i2", 2**15, 0), ("i4", 2**31, 0), ("f8", 1, 0)]
)
def test_each_kind_of_wav(scene, listen, tmp_path, kind, scale, zero):
    wavfile.write(tmp_path / "a.wav", RATE, (sine(441, 4410) * scale + zero).astype(kind))
    source_in(scene, tmp_path / "a.wav")
    near(listen(0.1)[:, 1], sine(441, 4410), 0.01)


# Bad input


@pytest.mark.parametrize("content", [b"", b"OggS" + bytes(200), b"RIFF\x10\0\0\0WAVEjunk", None])
def test_an_unreadable_file_names_itself_and_the_node_and_changes_nothing(scene, tmp_path, content):
    if content is not None:
        (tmp_path / "bad.ogg").write_bytes(content)
    source = source_in(scene)
    with pytest.raises(FileNotFoundError if content is None else ValueError, match="'Radio'.*bad.ogg"):
        source.sound = tmp_path / "bad.ogg"
    assert source.sound is SECOND and source.is_playing


@pytest.mark.parametrize("name", ["volume", "pitch", "min_distance", "max_distance", "time"])
@pytest.mark.parametrize("value", [float("nan"), float("inf"), -1, "1"])
def test_a_bad_setting_changes_nothing(scene, name, value):
    for player in (source_in(scene), scene.play_sound(SECOND)):
        before = getattr(player, name)
        with pytest.raises((TypeError, ValueError), match=name):
            setattr(player, name, value)
        assert getattr(player, name) == before and player.is_playing


def test_a_refused_sound_does_not_start(scene):
    with pytest.raises(ValueError, match="position"):
        scene.play_sound(SECOND, position=(0, float("nan"), 0))
    assert not Playing.of(scene).voices


def test_an_empty_sound_can_loop(scene, listen, tmp_path):
    with wave.open(str(tmp_path / "empty.wav"), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
    source = source_in(scene, tmp_path / "empty.wav", loop=True)
    assert not listen(0.1).any() and not source.is_playing


def test_what_can_have_no_effect_says_why(scene):
    source = SceneNode("Radio").add_component(AudioSource())
    with pytest.warns(UsageWarning, match="'Radio' cannot play: the node is in no scene"):
        source.play()
    scene.add(source.node)
    with pytest.warns(UsageWarning, match="no sound"):
        source.play()
    with pytest.warns(UsageWarning, match="did you mean 'volume'"):
        source.volum = 0.5
    with pytest.warns(UsageWarning, match="use loop"):
        source.looping = True
    source.node.destroy()
    with pytest.warns(UsageWarning, match="destroyed"):
        source.play()
    with pytest.raises(AttributeError, match="volum"):
        scene.play_sound(SECOND).volum = 0.5


def test_a_source_pickles_before_it_is_attached():
    source = pickle.loads(pickle.dumps(AudioSource(SECOND, pitch=2)))
    assert (source.pitch, source.sound.duration) == (2, 1)


def test_a_scene_without_sound_pays_nothing():
    script = "import sys, engine; scene = engine.Scene(); scene.step(1)\n"
    script += "print(engine.audio.Playing.existing(scene), 'miniaudio' in sys.modules)"
    assert python("-c", script).stdout == "None False\n"


# The window's end, with miniaudio's silent device


@pytest.fixture
def speakers(opengl, monkeypatch):
    import pyglet

    from engine.window._devices import Speakers

    monkeypatch.setattr(pyglet.options, "audio", ("silent",))
    made = Speakers()
    yield made
    made.close()


def test_a_device_is_handed_the_sound_even_while_frames_stall(scene, speakers, recorded, monkeypatch):
    import miniaudio

    handed, enough, fill = bytearray(), threading.Event(), miniaudio.PlaybackDevice._data_callback

    def overhear(self, device, output, unused, frames):
        fill(self, device, output, unused, frames)
        handed.extend(miniaudio.ffi.buffer(output, frames * 8))
        if len(handed.lstrip(b"\0")) > RATE * 2:
            enough.set()

    monkeypatch.setattr(miniaudio.PlaybackDevice, "_data_callback", overhear)
    samples = np.linspace(0.1, 0.9, 1000)
    speakers.serve(scene)
    scene.step(0)
    assert speakers._device is None
    voice = scene.play_sound(recorded(samples), loop=True, position=scene.camera.position + scene.camera.right * 2)
    scene.step(0)
    assert enough.wait(60)
    speakers.close()
    left, right = np.frombuffer(handed, np.float32).reshape(-1, 2).T
    near(np.trim_zeros(right)[:10000], np.tile(samples, 10) / 2, 1e-6)
    assert left.max() < 1e-6 and voice.done and Playing.of(scene).output is None


def test_leaving_a_scene_stops_it_and_coming_back_starts_its_music(scene, speakers):
    music, other = source_in(scene, loop=True, play_on_awake=True), source_in(scene, loop=True)
    speakers.serve(scene)
    speakers.serve(scene)
    assert music.is_playing and other.is_playing
    speakers.serve(Scene())
    assert not music.is_playing and not other.is_playing
    speakers.serve(scene)
    assert music.is_playing and not other.is_playing


def test_a_device_that_stops_is_opened_again(scene, speakers):
    speakers.serve(scene)
    scene.play_sound(SECOND)
    scene.step(0.1)
    speakers._device.stop()
    scene.step(0.1)
    assert speakers._device.running


@pytest.mark.filterwarnings("error")
def test_with_no_sound_card_it_looks_once_and_says_nothing(scene, speakers, monkeypatch, tmp_path, capfd):
    import miniaudio

    tries, open_device = [], miniaudio.PlaybackDevice

    def alsa_alone(*arguments, **keywords):
        tries.append(arguments)
        return open_device(*arguments, **keywords | {"backends": [miniaudio.Backend.ALSA]})

    (tmp_path / "no cards.conf").touch()
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "no cards.conf"))
    monkeypatch.setattr(miniaudio, "PlaybackDevice", alsa_alone)
    speakers.serve(scene)
    voice = scene.play_sound(SECOND)
    play(scene, 0.5)
    assert len(tries) == 1 and voice.time == pytest.approx(0.5) and capfd.readouterr().err == ""
