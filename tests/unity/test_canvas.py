"""UI components, and the HUD items that they drive."""
# ruff: noqa: F403, F405

import numpy as np
import pytest

import engine
from engine.unity import *


def put(parent, *components, **rect):
    node = SceneNode(parent=parent)
    node.add_component(ScreenRect(**rect))
    return [node.add_component(each) for each in components][-1]


def click(scene, point):
    scene.input.move_mouse(point)
    for change in (scene.input.press, scene.input.release):
        change("mouse0")
        scene.step(0.02)


@pytest.fixture
def canvas():
    return GameObject("Canvas", Canvas)


@pytest.mark.parametrize("size", [(400, 300), (640, 200)])
def test_rectangles_are_drawn_where_unitys_anchors_put_them(scene, canvas, opengl, size):
    scene.background = "black"
    panel = put(canvas, Image(color="blue"), anchor_min=(0.5, 0), anchor_max=(1, 1), size=(-20, -40))
    corner = {"anchor_min": (1, 1), "anchor_max": (1, 1), "pivot": (1, 1)}
    put(panel.node, Image(color="red", fill_amount=0.5), **corner, position=(-10, -5), size=(60, 30))
    pixels = np.asarray(engine.capture(scene, size))[::-1, :, :3]

    def box(color):
        rows, columns = np.nonzero((pixels == color).all(axis=2))
        return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1

    width, height = size
    assert box((0, 0, 255)) == pytest.approx((width / 2 + 10, 20, width - 10, height - 20), abs=1)
    assert box((255, 0, 0)) == pytest.approx((width - 80, height - 55, width - 50, height - 25), abs=1)


def test_a_canvas_scales_with_the_screen(scene, canvas):
    canvas.GetComponent(Canvas).reference_size = (640, 360)
    put(canvas, Button(), position=(100, 50), size=(40, 20))
    assert scene.hud.items[0].center == (840, 460)
    assert scene.hud.covers((879, 479)) and not scene.hud.covers((881, 460))


def test_text_follows_its_component_and_hides_with_the_hierarchy(scene, canvas):
    text = put(canvas, Text("<b>1</b> < 2", wrap=False))
    shown = lambda: [(each.text, each.color) for each in scene.hud if each.visible]  # noqa: E731
    assert shown() == [("1 < 2", Color.white)]
    text.text, text.color = "Won", Color.red
    for holder, name in ((canvas, "active"), (text, "enabled"), (canvas.GetComponent(Canvas), "enabled")):
        setattr(holder, name, False)
        scene.step(0.02)
        assert shown() == []
        setattr(holder, name, True)
        scene.step(0.02)
        assert shown() == [("Won", Color.red)]
    text.wrap, text.text = True, "one two three four"
    assert "\n" in shown()[0][0] and text.text == "one two three four"
    Destroy(canvas)
    assert scene.hud.items == ()


def test_the_later_sibling_is_in_front_and_takes_the_click(scene, canvas):
    clicks = []
    back, front = (put(canvas, Image(), Button()) for _ in range(2))
    for name, button in (("back", back), ("front", front)):
        button.onClick.AddListener(lambda name=name: clicks.append(name))
    back.gameObject.SetActive(False), back.gameObject.SetActive(True)
    scene.step(0.02)
    click(scene, (640, 360))
    back.transform.SetAsLastSibling()
    scene.step(0.02)
    click(scene, (640, 360))
    back.interactable = False
    click(scene, (640, 360))
    assert clicks == ["front", "back"]


def test_a_copy_keeps_saved_listeners_alone_and_aims_them_at_itself(canvas):
    class Counter(MonoBehaviour):
        count = 0

        def Add(self):
            self.count += 1

    button = put(canvas, Counter(), Button())
    counter = button.GetComponent(Counter)
    button.onClick.add_saved_listener(counter.Add)
    button.onClick.AddListener(counter.Add)
    twin = Instantiate(button, canvas)
    twin.onClick.Invoke()
    assert (counter.count, twin.GetComponent(Counter).count) == (0, 1)
    button.onClick.RemoveAllListeners()
    button.onClick.Invoke()
    assert counter.count == 1


def test_sliders_and_toggles_tell_of_changes_from_mouse_and_script(scene, canvas):
    heard = []
    slider = put(canvas, Slider(max_value=10, whole_numbers=True), size=(400, 30))
    toggle = put(canvas, Toggle(), position=(0, 100), size=(160, 30))
    slider.onValueChanged.AddListener(heard.append), toggle.onValueChanged.AddListener(heard.append)
    click(scene, (645, 360))
    slider.value = slider.value = 99
    slider.maxValue = 4
    slider.SetValueWithoutNotify(1)
    click(scene, (570, 460))
    toggle.isOn = False
    assert heard == [5, 10, 4, True, False] and scene.hud.items[0].value == 0.25
