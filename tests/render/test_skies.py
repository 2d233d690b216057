"""Skyboxes, exposure, tone mapping and bloom."""

import itertools

import numpy as np
import OpenEXR
import pytest
from helpers import near
from PIL import Image
from stages import apart, at, card, dark, flat_camera, levels, light_of, unit

from engine import Camera, Fog, Material, Quaternion, Scene, SceneNode, Skybox, UsageWarning, capture

pytestmark = [pytest.mark.usefixtures("opengl"), pytest.mark.filterwarnings("error")]
FACES = {"right": (0, 90, 0), "left": (0, -90, 0), "top": (-90, 0, 0), "bottom": (90, 0, 0)}
FACES |= {"front": (0, 0, 0), "back": (0, 180, 0)}


def rays(turn, pixels):
    """Through each pixel of a square picture that is 90 degrees wide."""
    steps = (np.arange(pixels) + 0.5) / pixels * 2 - 1
    x, y = np.meshgrid(steps, -steps)
    return unit(np.dstack([x, y, np.ones_like(x)])) @ Quaternion.euler(turn).to_matrix().T


def coloured(ways):
    return 0.5 + 0.4 * ways


def panorama():
    around, up = np.meshgrid(((np.arange(256) + 0.5) / 128 - 1) * np.pi, (0.5 - (np.arange(128) + 0.5) / 128) * np.pi)
    return coloured(np.dstack([np.sin(around) * np.cos(up), np.sin(up), np.cos(around) * np.cos(up)]))


def seen(sky, turn=(0, 0, 0), **camera):
    scene = dark(background=sky)
    scene.add(Camera(position=(7, 8, 9), rotation=turn, field_of_view=90, **camera))
    return capture(scene, (48, 48))


@pytest.mark.parametrize("source", [panorama(), {name: coloured(rays(turn, 64)) for name, turn in FACES.items()}])
@pytest.mark.parametrize("turn", [*FACES.values(), (-35, 135, 20)])
@pytest.mark.parametrize("rotation", [0, 50])
def test_every_direction_shows_its_own_part_of_the_sky_with_no_seam(source, turn, rotation):
    ways = rays(turn, 48) @ Quaternion.euler(0, rotation, 0).to_matrix()
    assert apart(seen(Skybox(source, rotation=rotation), turn), 255 * coloured(ways)).max() <= 3


@pytest.mark.parametrize("camera", [{"far": 1}, {"far": 1e9}, {"orthographic": True}])
def test_the_sky_is_there_for_any_lens(camera):
    near(seen(Skybox(panorama()), **camera)[24, 24], 255 * coloured(np.array((0, 0, 1))), 4)


def test_colour_and_intensity_multiply_its_light_and_fog_takes_its_horizon():
    sky = Skybox(np.full((4, 8, 3), 0.5), color=(1, 0.5, 0), intensity=2)
    expected = levels(2 * light_of(0.5) * light_of((1, 0.5, 0)))
    near(seen(sky)[0, 0], expected, 1.5)
    scene = dark(background=sky, fog=Fog(0, 1))
    scene.add(flat_camera()), scene.add(card("blue", scale=9))
    near(capture(scene, (8, 8))[4, 4], expected, 1.5)


def radiance_file(path, light, packed):
    """Each pixel is three mantissas and the exponent of the brightest."""
    exponents = np.frexp(light.max(axis=2, keepdims=True))[1]
    pixels = np.dstack([np.ldexp(light, 8 - exponents), exponents + 128]).astype(np.uint8)
    height, width, _ = pixels.shape

    def runs(values):
        return b"".join(bytes([128 + len(list(run)), value]) for value, run in itertools.groupby(values.tolist()))

    rows = [bytes([2, 2, 0, width]) + b"".join(map(runs, row.T)) if packed else row.tobytes() for row in pixels]
    path.write_bytes(f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n".encode() + b"".join(rows))


@pytest.mark.parametrize("name", ["flat.hdr", "packed.HDR", "sky.exr"])
def test_light_brighter_than_white_is_read_from_hdr_and_exr_files(name, tmp_path):
    light = np.full((8, 16, 3), (0.5, 1, 2), np.float32)
    light[:4] = (6, 3, 1.5)
    if name.endswith("exr"):
        OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGB": light}).write(str(tmp_path / name))
    else:
        radiance_file(tmp_path / name, light, "packed" in name)
    picture = seen(Skybox(tmp_path / name, intensity=0.1))
    near([picture[0, 24], picture[47, 24]], levels(0.1 * light[[0, 7], 0]), 1.5)
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:70])
    with pytest.raises(ValueError, match=name):
        Skybox(tmp_path / name)


def test_a_bad_image_is_named(tmp_path):
    square, damaged = np.ones((4, 4, 3)), tmp_path / "up.png"
    Image.new("RGB", (64, 64)).save(damaged)
    damaged.write_bytes(damaged.read_bytes()[:40])
    for source, error, words in (
        ([square] * 5, ValueError, "six faces .* not 5"),
        ([square] * 5 + [np.ones((8, 8, 3))], ValueError, "back face is 8 by 8, and must be 4 by 4"),
        ([np.ones((4, 6, 3))] * 6, ValueError, "right face is 6 by 4, and must be square"),
        ([square, square, damaged, square, square, square], ValueError, "top face.*up.png"),
        ({"up": square}, ValueError, "are named right, left, top"),
        (tmp_path / "absent.hdr", FileNotFoundError, "absent.hdr"),
        (np.full((4, 8, 3), np.nan), ValueError, "panorama"),
    ):
        with pytest.raises(error, match=words):
            Skybox(source)


def glowing(strength, scale=9, **grading):
    scene = dark(**grading)
    scene.add(flat_camera())
    scene.add(SceneNode.quad(scale=scale, material=Material("black", emission="white", emission_strength=strength)))
    return scene


@pytest.mark.parametrize("samples", [0, 4])
def test_exposure_multiplies_light_that_is_brighter_than_white_and_leaves_the_hud_alone(samples):
    scene = glowing(4, exposure=0.1)
    scene.hud.image(np.full((1, 1, 3), 0.2), width=20, height=20, anchor="center")
    picture = capture(scene, (64, 64), samples=samples)
    near([at(picture, 2, 2), at(picture, 32, 32)], [[levels(0.4)] * 3, [51] * 3], 1)


@pytest.mark.parametrize("curve", ["neutral", "aces"])
def test_tone_mapping_keeps_bright_lights_apart_and_black_black(curve):
    greys = [capture(glowing(light, tone_mapping=curve), (4, 4))[2, 2, 0] for light in (0, 0.5, 1, 2, 4)]
    assert greys[0] == 0 and (np.diff(greys) > 0).all() and greys[-1] < 255
    # Khronos's curve takes 0.04 from what is below its shoulder; Narkowicz's is 0.3 * 0.783 / (0.3 * 1.319 + 0.14).
    near(greys[1], levels(0.46 if curve == "neutral" else 0.4385), 1)
    assert capture(glowing(1e30, tone_mapping=curve, bloom=1, exposure=1e30), (4, 4)).min() >= 254


def test_bloom_spreads_only_what_is_bright_evenly_and_alike_at_any_size():
    dim = [capture(glowing(0.5, 1, bloom=bloom), (128, 128)) for bloom in (0, 1)]
    assert apart(*dim).max() <= 1
    small, large = (capture(glowing(8, 1, bloom=1), (side, side))[..., 0] for side in (128, 512))
    assert small[64, 76] > small[64, 84] > small[64, 100] > 0
    assert apart(small, small[::-1]).max() <= 2 and apart(small, small.T).max() <= 2
    near(large[256, 338], small[64, 84], 25)


def test_bloom_stays_in_its_view():
    scene = glowing(20, 8, bloom=2)
    scene.camera.rect = (0, 0, 0.5, 1)
    scene.add(flat_camera(position=(99, 0, -10), rect=(0.5, 0, 0.5, 1)))
    assert [half.any() for half in np.hsplit(capture(scene, (64, 32)), 2)] == [True, False]


@pytest.mark.parametrize("name, value", [("exposure", -1), ("bloom", np.nan), ("tone_mapping", "filmic")])
def test_bad_grading_is_refused(name, value):
    with pytest.raises(ValueError, match=name):
        Scene(**{name: value})


def test_a_picture_in_the_wrong_place_or_shape_says_what_is_wanted():
    for picture in ("sky.hdr", np.ones((4, 8, 3))):
        with pytest.raises((TypeError, ValueError), match="use Skybox"):
            Scene(background=picture)
    with pytest.warns(UsageWarning, match="twice as wide .* 64 by 64"):
        Skybox(np.ones((64, 64, 3)))
