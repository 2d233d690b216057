"""A timeline's captions: they fade, wrap, and stay in the picture."""

import numpy as np
import pytest

from engine import Hud, Scene, SceneNode, Timeline, capture
from engine.animation.timeline import captions_in
from engine.ui import hosting
from engine.ui.captions import HudCaptions
from engine.ui.fonts import measure
from engine.ui.shapes import Plate, Text

LONG = "A child's world pose is its parent's world pose, times its own local pose. " * 3


def showing(*texts):
    scene = Scene(background="red")
    film = scene.add(SceneNode()).add_component(Timeline())
    for text in texts:
        film.caption(text, 2, at=0)
    film.seek(1)
    return scene, film


def test_they_fade_by_the_timelines_time_and_overlap():
    scene, film = showing("One")
    film.caption("Two", 0.4, at=1.8)
    for time, expected in ((0, {}), (1.875, {"One": 0.5, "Two": 0.75}), (0.05, {"One": 0.2}), (2.1, {"Two": 1})):
        film.seek(time)
        assert dict(captions_in(scene)) == pytest.approx(expected)
        assert [type(item) for item in scene.hud.items] == [HudCaptions] * bool(expected)


def test_they_go_with_their_timeline_and_follow_a_new_hud():
    scene, film = showing("One")
    twin, old = film.node.clone(), scene.hud
    scene.hud = Hud()
    scene.step(0.1)
    assert captions_in(scene) == [("One", 1)] * 2 and (len(old.items), len(scene.hud.items)) == (0, 1)
    twin.destroy()
    film.enabled = False
    assert captions_in(scene) == [] and scene.hud.items == ()
    film.enabled = True
    assert captions_in(scene) == [("One", 1)]


@pytest.mark.parametrize("size", [(1280, 720), (390, 844), (200, 120), (2000, 200)], ids=str)
@pytest.mark.parametrize("texts", [[LONG], ["W" * 300], ["変換" * 60], ["a\n" * 40], [LONG] * 4, [LONG * 99]], ids=len)
def test_they_never_run_off_the_screen(size, texts):
    scene, _ = showing(*texts)
    scene.screen_size = size
    shapes = list(hosting.shapes_of(scene.hud))
    assert shapes
    for shape in shapes:
        if isinstance(shape, Plate):
            x, y, width, height = shape.box
        else:
            width, height = measure(shape.text, shape.size, shape.font)
            x, y = shape.x - width / 2, shape.y - height / 2
        assert 0 <= x <= x + width <= size[0] and 0 <= y <= y + height <= size[1]
    drawn = "".join(shape.text for shape in shapes if isinstance(shape, Text))
    assert "".join(drawn.split()) == "".join("".join(texts).split()) or drawn.endswith("...")


def test_lines_break_between_words_and_are_drawn(opengl):
    scene, film = showing(LONG)
    picture = capture(scene, (390, 400))
    lines = [shape.text for shape in hosting.shapes_of(scene.hud) if isinstance(shape, Text)]
    assert len(lines) > 4 and " ".join(lines) == LONG.strip()
    rows, columns = np.nonzero(picture[..., 1] > 200)
    assert len(rows) > 500 and rows.min() > 100 and 10 < columns.min() < columns.max() < 380
    film.seek(2)
    assert capture(scene, (390, 400))[..., 1].max() == 0
