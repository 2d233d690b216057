"""Nothing jumps that should be continuous: in sound, trails, lights and textures."""

import io
import math
import wave

import numpy as np
import pytest
from helpers import play

from engine import Camera, PointLight, Scene, SceneNode, Sound, SpotLight, Texture, capture
from engine.graphics.effects import TrailRenderer
from engine.graphics.effects.line_renderer import paths_of
from engine.resources.sound import RATE, samples_of


def wav(folder, samples, rate):
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes((np.asarray(samples) * 32767).astype("<i2").tobytes())
    (folder / "a.wav").write_bytes(data.getvalue())
    return Sound(folder / "a.wav")


@pytest.mark.parametrize("rate", [8000, 11025, 22050, 32000, 44100, 48000, 96000])
def test_a_tone_at_any_rate_is_the_same_tone_from_end_to_end(tmp_path, rate):
    def tone(rate):
        return 0.5 * np.cos(math.tau * 110 * np.arange(round(0.4 * rate)) / rate)

    np.testing.assert_allclose(samples_of(wav(tmp_path, tone(rate), rate)), np.c_[tone(RATE), tone(RATE)], atol=1e-3)


def test_a_small_sound_file_cannot_ask_for_a_large_one(tmp_path):
    with pytest.raises(ValueError, match="a.wav.* is too long for its size: it is 4,044 bytes"):
        wav(tmp_path, np.zeros(2000), 1)


@pytest.mark.parametrize("fps", [20, 60])
@pytest.mark.parametrize("spacing, switch", [(0.1, "emitting"), (2, "emitting"), (0.1, "enabled")])
def test_a_trail_has_a_gap_wherever_it_was_not_emitting(scene, fps, spacing, switch):
    tip = scene.add(SceneNode())
    trail = tip.add_component(TrailRenderer(min_vertex_distance=spacing))
    for on in (True, False, True, False, True):
        setattr(trail, switch, on)
        for _ in range(fps // 2):
            tip.translate(6 / fps, 0, 0)
            scene.step(1 / fps)
    ends = [(points[-1, 0], points[0, 0]) for points, _ in paths_of(trail)]
    np.testing.assert_allclose(ends, [(12 + 6 / fps, 15), (6 + 6 / fps, 9), (6 / fps, 3)])
    trail.emitting = False
    play(scene, 5.1, fps)
    assert paths_of(trail) == []


def test_nothing_is_drawn_across_a_trails_gap(opengl):
    scene = Scene(background="black")
    scene.add(Camera(position=(0, 0, -10), orthographic=True))
    tip = scene.add(SceneNode(position=(-4.5, 0, 0)))
    trail = tip.add_component(TrailRenderer(5, 0.5))
    for trail.emitting in (True, False, True):
        for _ in range(30):
            tip.translate(0.1, 0, 0)
            scene.step(0.01)
    lit = capture(scene, (100, 100), samples=0)[..., 0].any(axis=0)
    assert np.flatnonzero(lit).tolist() == [*range(6, 35), *range(66, 95)]


CROWDS = {
    "behind": lambda kind, n: kind(position=(n / 2 - 2, 0, -6), range=2),
    "aside": lambda kind, n: kind(position=(9, n / 4, 1), range=2),
    "dark": lambda kind, n: kind(position=(0, 0, 3), range=2, intensity=0),
}


@pytest.mark.parametrize("kind", [PointLight, SpotLight])
@pytest.mark.parametrize("crowd", CROWDS)
def test_a_lamp_in_view_is_not_put_out_by_lamps_that_light_nothing_in_view(opengl, kind, crowd):
    scene = Scene(background="black", ambient="black")
    scene.lights[0].intensity = 0
    scene.add(Camera())
    scene.add(SceneNode.cube(position=(0, 0, 22), scale=(9, 9, 1)))
    scene.add(kind(position=(0, 0, 17), range=12))
    alone = capture(scene, (64, 36), samples=0)
    for number in range(9):
        scene.add(CROWDS[crowd](kind, number))
    assert alone[18, 32, 0] > 100 and (capture(scene, (64, 36), samples=0) == alone).all()


def test_pixel_art_is_sharp_up_close_and_even_from_afar(opengl):
    checks = (np.indices((256, 256)).sum(0) % 2 * 255).astype(np.uint8)
    scene = Scene(background="black")
    camera = scene.add(Camera(position=(0, 0, -5), orthographic=True, orthographic_size=0.5))
    scene.add(SceneNode.quad(unlit=True, texture=Texture(checks, smooth=False)))
    assert set(capture(scene, (37, 37))[2:-2, 2:-2].flat) <= {187, 188}  # half the light, in sRGB
    camera.orthographic_size = 1 / 64
    assert set(capture(scene, (32, 32), samples=0).flat) == {0, 255}
