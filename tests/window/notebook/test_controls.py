"""A browser's events, as a scene gets them."""

import pytest

from engine import Camera, KeyCode, SceneNode
from engine.scene.loop import FrameLoop
from engine.window.notebook._controls import Controls


@pytest.fixture
def send(scene):
    controls = Controls(scene, (400, 200))
    scene.screen_size = controls.size
    return lambda type, **fields: controls.handle({"type": type, "timestamp": 0, "button": 1} | fields)


def held(scene):
    scene.step(0)
    scene.step(0)
    return {key for key in KeyCode if scene.input.get_key(key)}


@pytest.mark.parametrize(
    ("label", "code", "key"),
    [
        ("a", "KeyA", "a"),
        ("A", None, "a"),
        ("!", "Digit1", "1"),
        ("?", "Slash", "slash"),
        ("ц", "KeyW", "w"),
        (" ", None, "space"),
        ("7", "Numpad7", "keypad7"),
        ("Enter", "NumpadEnter", "return"),
        ("Shift", "ShiftRight", "right_shift"),
        ("Control", None, "left_control"),
        ("ArrowUp", "ArrowUp", "up"),
        ("[", None, "left_bracket"),
        ("`", "Backquote", "back_quote"),
    ],
)
def test_keys(scene, send, label, code, key):
    send("key_down", key=label, code=code)
    assert len(held(scene)) == 1
    assert scene.input.get_key(key)
    send(
        "key_up",
        key="whatever Shift has made of it" if code else label.swapcase() if len(label) == 1 else label,
        code=code,
    )
    assert held(scene) == set()


def test_axes_go_by_place_on_a_french_keyboard(scene, send):
    send("key_down", key="z", code="KeyW")
    send("key_down", key="Dead", code="IntlRo")
    assert held(scene) == {KeyCode.Z}
    assert scene.input.get_axis("Vertical") == 1


@pytest.mark.parametrize("event", [{"type": "blur"}, {"type": "hide"}, {"type": "key_up", "key": "Meta"}])
def test_no_key_sticks(scene, send, event):
    send("key_down", key="w")
    send(**event)
    assert held(scene) == set()


def test_escape_frees_the_mouse_and_then_quits(scene, send):
    scene.input.mouse_locked = True
    send("key_down", key="Escape")
    assert (scene.input.mouse_locked, FrameLoop.of(scene).quitting) == (False, False)
    send("key_down", key="Escape")
    assert FrameLoop.of(scene).quitting


def drag(send):
    send("pointer_down", x=100, y=100, timestamp=1)
    send("pointer_up", x=145, y=100, timestamp=3)
    send("pointer_move", x=130, y=100, timestamp=2)  # it was held back


def test_a_whole_drag_between_two_frames_orbits(scene, send):
    drag(send)
    assert scene.camera.euler_angles.y == pytest.approx(45)
    assert scene.input.mouse_position == (145, 100)


@pytest.mark.parametrize("reason", ["off", "carried", "menu"])
def test_the_camera_is_left_alone(scene, send, reason):
    if reason == "off":
        scene.mouse_orbit = False
    elif reason == "carried":
        Camera(parent=scene.add(SceneNode()))
    else:
        scene.hud.panel("center", width=600, height=300)
    before = scene.camera.local_to_world_matrix
    drag(send)
    send("wheel", dy=100)
    assert scene.camera.local_to_world_matrix == before


@pytest.mark.parametrize(("width", "ratio", "pixels"), [(400, 2, 800), (40_000, 1, 2560)])
def test_on_a_dense_or_huge_screen_the_mouse_is_in_the_pictures_pixels(scene, send, width, ratio, pixels):
    send("resize", pwidth=width * ratio, pheight=width * ratio // 2, ratio=ratio)
    send("pointer_move", x=width / 4, y=width / 8)
    send("wheel", dy=-100 / ratio)
    scene.step(0)
    assert scene.screen_size == (pixels, pixels // 2)
    assert tuple(scene.input.mouse_position) == pytest.approx((pixels / 4, pixels * 3 / 8))
    assert scene.input.scroll_delta == 1
