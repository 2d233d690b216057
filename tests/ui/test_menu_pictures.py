"""What menus and fonts put in the picture."""

import numpy as np
import pytest
from helpers import need
from PIL import ImageFont

from engine import Label, Scene, SceneNode, capture

pytestmark = pytest.mark.usefixtures("opengl")


@pytest.fixture
def scene():
    return Scene(background="black")


def shot(scene):
    """Indexed by x and then y, as the mouse is."""
    return capture(scene, (400, 720), shadows=False, samples=0)[::-1].transpose(1, 0, 2).astype(int)


def test_a_button_is_drawn_where_it_is_clicked_and_answers_the_mouse(scene):
    button = scene.hud.button(anchor="bottom-right", width=100, height=40, color=(0.6, 0, 0))
    plain = shot(scene)
    xs, ys = np.nonzero(plain[..., 0] > 100)
    assert (xs.min(), xs.max(), ys.min(), ys.max()) == (284, 383, 16, 55) and button.center == (334, 36)
    assert plain[334, 36].tolist() == [153, 0, 0] and plain[284, 16].sum() == 0  # a round corner
    scene.input.move_mouse((334, 36))
    scene.step(0)
    hovered = shot(scene)[334, 36, 0]
    scene.input.press("mouse0")
    scene.step(0)
    assert shot(scene)[334, 36, 0] < 153 < hovered


def test_a_bar_fills_from_the_left(scene):
    bar = scene.hud.bar(anchor="center", width=206, color=(0, 1, 0))
    for value in (0, 0.25, 1):
        bar.value = value
        assert np.nonzero(shot(scene)[:, 360, 1] > 200)[0].tolist() == list(range(100, 100 + int(200 * value)))


def test_an_image_is_upright_and_its_clear_pixels_do_not_bleed(scene):
    scene.hud.image(np.array([[[255, 0, 0, 255]], [[0, 255, 0, 0]]], np.uint8), anchor="center", height=100)
    picture = shot(scene)
    assert picture[200, 400].tolist() == [255, 0, 0] and picture[200, 320].sum() == 0 and picture[..., 1].max() == 0


def test_a_hidden_panel_hides_its_items(scene):
    menu = scene.hud.panel("center")
    menu.text("Title"), menu.button("Play"), menu.slider(text="a"), menu.toggle("b"), menu.bar(text="c")
    assert shot(scene).any()
    menu.visible = False
    assert not shot(scene).any()


@pytest.mark.parametrize("given_to", ["text", "panel", "hud", "label"])
@pytest.mark.parametrize("by", ["family", "file"])
def test_a_font_takes_effect(scene, given_to, by):
    try:
        mono = ImageFont.truetype("DejaVuSansMono.ttf", 40)
    except OSError:
        need(False, "needs the DejaVu fonts")
    things = {"hud": scene.hud, "panel": scene.hud.panel("center", color="black")}
    if given_to == "label":
        things["panel"].visible = False
        node = scene.add(SceneNode(position=scene.camera.position + scene.camera.forward * 5))
        things["label"] = node.add_component(Label("i" * 10, size=40))
    things["text"] = things["panel"].text("i" * 10, size=40)

    def inked():
        return np.ptp(np.nonzero(shot(scene)[..., 0] > 200)[0])

    assert inked() < 150
    things[given_to].font = "DejaVu Sans Mono" if by == "family" else mono.path
    assert inked() == pytest.approx(mono.getlength("i" * 10), abs=10)


@pytest.mark.parametrize("end", ["\r\n", "\r", "\x85", "\x1c", "\u2029"])
def test_any_line_end_draws_as_a_newline(end):
    pictures = []
    for text in ("one\ntwo", f"one{end}two"):
        scene = Scene()
        scene.hud.text(text)
        scene.add(SceneNode()).add_component(Label(text))
        pictures.append(np.asarray(capture(scene, (160, 120))))
    assert np.array_equal(*pictures)
