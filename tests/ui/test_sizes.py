"""A HUD's margin and scale, the digits that a number shows, and HUDs of many items."""

import pytest
from helpers import near

from engine import tween
from engine.animation import Tween
from engine.ui import hosting, item


@pytest.mark.parametrize(
    "settings, middle", [({}, (39.6, 15.6)), ({"margin": 0}, (30, 6)), ({"min_scale": 0}, (16.5, 6.5))]
)
def test_the_margin_and_the_least_scale_can_be_turned_off(scene, settings, middle):
    scene.screen_size = (320, 180)
    for name, value in settings.items():
        setattr(scene.hud, name, value)
    near(scene.hud.bar(anchor="bottom-left", width=100, height=20).center, middle, 1e-9)


@pytest.mark.parametrize(
    "value, step, shown",
    [
        (1, 0.137, ["1", "1.137"]),
        (0.02, 0.0001, ["0.02", "0.0201"]),
        (2500, 0.001, ["2500", "2500.001"]),
        (0.005, 1e-6, ["0.005", "0.005001"]),
        (-3e6, 1, ["-3000000", "-2999999"]),
        (0, 1e-14, ["0", "1e-14"]),
        (1 / 3, 0.1, ["0.333", "0.433"]),
    ],
)
def test_a_number_shows_each_of_its_steps(scene, value, step, shown):
    number, texts = scene.hud.number(value, step=step), []
    for number.value in (value, value + step):
        texts += [shape.text for shape in hosting.shapes_of(scene.hud) if getattr(shape, "text", "")]
    assert texts == shown


def test_no_text_is_measured_twice_however_many_there_are(scene, monkeypatch):
    measured = []
    monkeypatch.setattr(item, "measure", lambda *key: measured.append(key) or (40, 20))
    panel = scene.hud.panel()
    buttons = [panel.button(str(number)) for number in range(600)]
    scene.step(0.02)
    buttons[7].text = "new"
    scene.step(0.02)
    assert len(measured) == 601


def test_removing_or_tweening_one_item_does_not_visit_the_rest(scene, monkeypatch):
    panel, visits = scene.hud.panel(), []
    texts = [panel.text(str(number)) for number in range(50)]
    monkeypatch.setattr(type(panel), "_walk", lambda self: visits.append(self) or iter(()))
    monkeypatch.setattr(
        Tween,
        "_target",
        property(lambda self: visits.append(self) or vars(self)["t"], lambda self, value: vars(self).update(t=value)),
    )
    for text in texts:
        tween(text, size=30)
    for text in texts[::2]:
        scene.hud.remove(text)
    assert panel.items == tuple(texts[1::2]) and len(visits) < 5 * len(texts)
    with pytest.raises(ValueError, match="is not on this HUD"):
        scene.hud.remove(texts[0])
