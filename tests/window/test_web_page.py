"""Exported pages, opened from disk in a real browser. Every test also fails on any request, error or WebGL warning."""

import importlib
import importlib.util
import io
import shutil
import warnings

import numpy as np
import page_scenes
import pytest
from helpers import near, need, play
from PIL import Image, ImageFont
from stages import apart

from engine import (
    Billboard,
    Label,
    Mesh,
    Scene,
    SceneNode,
    Skybox,
    Spinner,
    Timeline,
    UsageWarning,
    Vector3,
    capture,
    export_html,
)
from engine.scene.loop import FrameLoop

SIZE, BAR = (640, 360), 40
SMALL = (320, 180)
PHONE = {"viewport": {"width": 390, "height": 760}, "device_scale_factor": 2, "has_touch": True, "is_mobile": True}
SETTLE = "async () => { for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame) }"
LOSE_CONTEXT = """() => {
    window.loser = document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context');
    loser.loseContext() }"""


class Viewer:
    def __init__(self, page):
        self.page = page

    def settle(self):
        self.page.evaluate(SETTLE)
        return self

    def go_to(self, time):
        self.page.evaluate("time => { location.hash = `t=${time}` }", time)
        return self.settle()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        return self.settle()

    def drag(self, start, end, button="left"):
        self.page.mouse.move(*start)
        self.page.mouse.down(button=button)
        self.page.mouse.move(*end)
        self.page.mouse.up(button=button)
        return self.settle()

    def picture(self):
        shot = self.page.screenshot(clip=self.page.locator("#stage").bounding_box())
        return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"))

    @property
    def time(self):
        return float(self.page.input_value("#scrub"))

    def pick(self, name):
        self.page.get_by_role("treeitem").get_by_text(name, exact=True).click()
        return self.settle()

    def rows(self):
        found = "items => items.map(item => [item.textContent, +item.ariaLevel])"
        return [tuple(row) for row in self.page.get_by_role("treeitem").evaluate_all(found)]

    def values(self):
        return np.reshape([float(text.rstrip("°")) for text in self.page.locator("td").all_inner_texts()], (6, 3))


@pytest.fixture(scope="module")
def browser(opengl):
    need(importlib.util.find_spec("playwright"), "playwright is not installed")
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    need(program, "Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--host-resolver-rules=MAP * ~NOTFOUND"])
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, tmp_path):
    pages, faults = [], []

    def heard(message):
        if not any(words in message.text for words in ("GPU stall", "CONTEXT_LOST", "Too many active", "software")):
            faults.append(message.text)

    def asked(request):
        if not (request.is_navigation_request() and request.url.startswith("file:")) and request.url[:5] != "data:":
            faults.append(request.url)

    def visit(file, ending="#t=0", size=SMALL, wait=True, before="", **options):
        pages.append(page := browser.new_page(**{"viewport": {"width": size[0], "height": size[1] + BAR}} | options))
        page.set_default_timeout(30_000)
        page.on("console", heard)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", asked)
        page.add_init_script(before)
        page.goto(file.as_uri() + ending)
        if wait:
            page.wait_for_selector("#still", state="hidden")
        return Viewer(page)

    yield visit
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture
def export(tmp_path):
    def export(scene, seconds=1, size=SMALL, **options):
        with warnings.catch_warnings(action="ignore", category=UsageWarning):
            return export_html(scene, tmp_path / "a page #1.html", seconds, size, progress=False, **options)

    return export


def captures(scene, size, frames):
    """What the window shows at each of these frames, which it draws all of if the scene has a second camera."""
    scene.screen_size, pictures = size, {}
    for frame in range(max(frames) + 1):
        scene.step(1 / 60 if frame else 0)
        scene = FrameLoop.of(scene).take_next_scene()
        if frame in frames or any(camera.target for camera in scene.cameras):
            pictures[frame] = capture(scene, size)
    return {frame: pictures[frame] for frame in frames}


def unlike(first, second):
    return apart(first, second).mean()


def show():
    """A gem that a turning hand picks up. It has no shadows or sky, so that it draws quickly."""
    scene = Scene("show", background="#203040")
    scene.lights[0].shadows = False
    arm = scene.add(SceneNode("Arm", position=(1, 0, 0), rotation=(10, 20, 30), scale=(1, -2, 1.5)))
    hand = SceneNode.cube("Hand", parent=arm, position=(1, 0.25, 0), color="orange")
    gem = scene.add(SceneNode.cube("Gem", position=(-2, 0.5, 0), rotation=(90, 40, 0), scale=1.5, color="cyan"))
    film = arm.add_component(Timeline())
    film.to(hand, 0.51, rotation=(0, 70, 20))
    film.mark("take")
    film.reparent(gem, hand)
    film.to(arm, 1, rotation=(0, 120, 0))
    film.mark("done")
    film.wait(0.49)
    return scene


@pytest.fixture(scope="module")
def show_page(tmp_path_factory, opengl):
    return export_html(show(), tmp_path_factory.mktemp("show") / "show.html", size=SMALL)


# It looks like the window


@pytest.mark.parametrize("name", ["car", "solar", "cube", "robot", "puzzle", "arm"])
def test_a_demo_looks_like_the_window(export, visit, name):
    build = importlib.import_module(f"engine.demos.{name}").build
    viewer, wanted = visit(export(build(), 3.5, SIZE), "#t=0.5", SIZE), captures(build(), SIZE, (30, 210))
    early, late = viewer.picture(), viewer.go_to(3.5).picture()
    assert unlike(early, wanted[30]) < 3 and unlike(late, wanted[210]) < 3
    # The average forgives a small thing in the wrong place, so the pixels that move are held to it by themselves.
    moved = apart(wanted[30], wanted[210]).max(axis=2) > 24
    assert unlike(late[moved], wanted[210][moved]) < unlike(late[moved], wanted[30][moved]) / 4


@pytest.mark.parametrize("build", page_scenes.ALL)
def test_all_that_the_window_draws_is_drawn_in_any_order(export, visit, build):
    viewer, wanted = visit(export(build()), "#t=0.8"), captures(build(), SMALL, (48, 12, 60))
    pictures = {frame: viewer.go_to(frame / 60).picture() for frame in wanted}
    for frame, picture in pictures.items():
        assert unlike(picture, wanted[frame]) < 1
        assert (apart(picture, wanted[frame]).max(axis=2) > 40).mean() < 0.008
    assert unlike(pictures[48], wanted[12]) > 3


def test_a_sky_brighter_than_white_keeps_its_light(export, visit, tmp_path):
    pixels = np.dstack([255 * page_scenes.noise(1, 2, 4), np.full((2, 4), 131)]).astype(np.uint8)
    (tmp_path / "sky.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n" + pixels.tobytes())
    scene = Scene(background=Skybox(tmp_path / "sky.hdr"), exposure=0.1)
    assert unlike(visit(export(scene, 0)).picture(), capture(scene, SMALL)) < 1


def test_a_mesh_of_many_coloured_vertices_in_a_font_of_its_own(export, visit):
    scene, points = Scene(background="black"), page_scenes.noise(1, 70_002, 1)[:, 0]
    corners = np.repeat(points[::3] * 4 - 2, 3, axis=0) + points * 0.1
    scene.add(SceneNode.from_mesh(Mesh(corners, colors=points), unlit=True))
    font = ImageFont.truetype("DejaVuSerif-Bold.ttf").path
    scene.hud.add("Serif", size=60, font=font)
    viewer = visit(export(scene, 0))
    assert unlike(viewer.picture(), capture(scene, SMALL)) < 3
    assert viewer.page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
    assert not viewer.page.is_visible("#scrub") and viewer.page.is_visible("#hierarchy")


# The camera


def orbited(scene, yaw=0, zoom=1):
    camera = scene.camera
    camera.rotate_around(Vector3.zero, Vector3.up, yaw)
    camera.position *= zoom
    return capture(scene, SMALL)


def test_a_drag_orbits_the_wheel_zooms_and_the_authors_camera_comes_back(show_page, visit):
    viewer, scene = visit(show_page), show()
    authors = viewer.picture()
    assert viewer.page.is_disabled("#camera")
    dragged = viewer.drag((100, 90), (145, 90)).picture()
    assert unlike(dragged, orbited(scene, yaw=50)) < 0.3 and unlike(dragged, authors) > 3
    viewer.page.mouse.wheel(0, -200)
    assert unlike(viewer.settle().settle().picture(), orbited(scene, zoom=1.13**-2)) < 0.3
    assert unlike(viewer.drag((100, 90), (145, 90), "right").picture(), capture(scene, SMALL)) > 3
    viewer.page.click("#camera")
    assert unlike(viewer.settle().picture(), authors) < 0.3
    assert unlike(viewer.press("a", "a", "a", "+").picture(), orbited(show(), yaw=15, zoom=1 / 1.15)) < 1
    assert unlike(viewer.press("c").picture(), authors) < 1


@pytest.mark.parametrize("scale", [0.001, 1000])
def test_at_any_scale_a_thing_stays_in_view_and_a_billboard_keeps_facing(export, visit, scale):
    scene = Scene(background="black")
    scene.camera = scene.add(type(scene.camera)(position=Vector3(50, 0, 47) * scale, near=2 * scale, far=4 * scale))
    sign = scene.add(SceneNode.quad(position=Vector3(50, 0, 50) * scale, scale=scale, unlit=True))
    sign.add_component(Billboard())
    viewer = visit(export(scene, 0))
    area = viewer.picture().mean()
    assert viewer.drag((100, 90), (220, 60)).picture().mean() == pytest.approx(area, rel=0.05)
    assert viewer.press(*"-" * 8).picture()[5:-5, 5:-5].max() == 255
    assert viewer.press(*"+" * 30).picture()[5:-5, 5:-5].min() == 255


def test_hud_items_follow_their_nodes_for_the_author_and_for_a_reader_who_orbits(export, visit):
    scene = Scene(background="black")
    scene.camera.position, scene.camera.euler_angles = (0, 0, -6), (0, 0, 0)
    for x, color in ((-2, "red"), (2, "#00ff00")):
        node = scene.add(SceneNode(position=(x, 0, 0)))
        scene.hud.bar(1, width=80, height=30, color=color).follow(node, (0, 1, 0))
    node.active = False
    viewer, wanted = visit(export(scene, 0)), capture(scene, SMALL)

    def middle_of_red(picture):
        assert picture[..., 1].max() < 200
        return np.argwhere(picture[..., 0] > 200).mean(axis=0)

    near(middle_of_red(viewer.picture()), middle_of_red(wanted), 1)
    assert abs(middle_of_red(viewer.press(*"d" * 12).picture())[1] - middle_of_red(wanted)[1]) > 10


def test_jumping_to_a_mark_shows_the_caption_that_starts_or_else_ends_there(export, visit):
    scene = Scene()
    scene.add(SceneNode()).add_component(Timeline()).caption("One", 0.2).mark("a").caption("Two", 0.2).mark("b").wait(
        0.2
    )
    viewer = visit(export(scene, 0.6))
    shown = [viewer.press(key).page.inner_text("#captions") for key in ("PageDown", "PageDown", "ArrowRight")]
    assert shown == ["Two", "Two", ""]


def test_on_a_phone_it_all_fits_and_fingers_orbit_and_zoom(export, visit):
    scene = show()
    scene.find_component(Timeline).caption("A caption that is much too long for one line of a phone " * 2, 2, at=0)
    scene.hud.add("A title that is far too wide for a phone, but not for a desk", "top", size=36, color="red")
    viewer = visit(export(scene, 2, (1280, 720)), "#t=1", **PHONE)
    page, touch = viewer.page, viewer.page.context.new_cdp_session(viewer.page)

    def swipe(*grips):
        for i, fingers in enumerate(grips):
            points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(fingers)]
            touch.send("Input.dispatchTouchEvent", {"type": "touchMove" if i else "touchStart", "touchPoints": points})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return viewer.settle().picture()

    def gem(picture):
        return ((picture[..., 2] > 100) & (picture[..., 0] < 60)).sum()

    first = viewer.picture()
    title = np.flatnonzero(((first[:100, :, 0] > 200) & (first[:100, :, 1] < 50)).any(axis=0))
    assert (
        0 < title[0] < 60 and 720 < title[-1] < 779 and page.evaluate("document.querySelector('canvas').width") == 780
    )
    assert gem(swipe([(150, 300), (250, 300)], [(125, 300), (275, 300)])) > 1.8 * gem(first)
    page.tap("#camera")
    assert unlike(swipe([(100, 300)], [(150, 300)], [(250, 300)]), first) > 0.5
    page.tap("#hierarchy")
    viewer.settle().pick("Gem")
    for part in page.locator("button, input, select, td, #captions p").all():
        box = part.bounding_box()
        assert 0 <= box["x"] <= 390 - box["width"] and 0 <= box["y"] <= 760 - box["height"]


# Time


def test_it_plays_pauses_scrubs_steps_and_jumps(show_page, visit):
    viewer = visit(show_page, "#t=1.5", (640, 360))
    page = viewer.page
    assert viewer.settle().time == 1.5 and page.get_attribute("#play", "aria-label") == "Play"
    bar = page.locator("#scrub").bounding_box()
    viewer.drag((bar["x"] + 20, bar["y"] + 18), (bar["x"] + bar["width"] / 2, bar["y"] + 18))
    assert viewer.time == pytest.approx(1, abs=0.02)
    wanted = captures(show(), (640, 360), (0, frame := round(viewer.time * 60)))
    assert unlike(viewer.picture(), wanted[frame]) < 0.3 and unlike(viewer.picture(), wanted[0]) > 3

    keys = {"End": 2, "ArrowLeft": 119 / 60, "PageUp": 1.51, "Shift+ArrowLeft": 0.51, "Home": 0, "PageDown": 0.51}
    for key, time in keys.items():
        assert viewer.press(key).time == pytest.approx(time), key
    page.select_option("#marks", "done")
    assert viewer.settle().time == pytest.approx(1.51)
    page.click("#forward")
    assert viewer.settle().time == pytest.approx(91 / 60)

    viewer.press("r", "Space")
    page.wait_for_selector("#clock:has-text('2.00 /')")
    assert viewer.settle().time == 2 and page.get_attribute("#play", "aria-label") == "Play"
    assert viewer.press("r", "Space").page.get_attribute("#play", "aria-label") == "Pause" and viewer.time < 2


def test_it_starts_by_itself_unless_the_reader_wants_less_motion(show_page, visit):
    assert (still := visit(show_page, "", reduced_motion="reduce").settle()).time == 0
    assert still.go_to(99).time == 2
    playing = visit(show_page, "#t=soon")
    assert playing.settle().time != playing.settle().time


# The hierarchy


def test_a_picked_nodes_numbers_are_the_engines_as_it_is_reparented(show_page, visit):
    viewer, scene = visit(show_page, size=(800, 450)).press("h"), show()
    gem, plain = scene.find("Gem"), viewer.picture()
    assert viewer.rows()[-3:] == [("Arm", 1), ("Hand", 2), ("Gem", 1)]
    axes = viewer.pick("Gem").picture()
    x, y = np.mean(np.nonzero(apart(axes, plain).max(axis=2) > 100), axis=1)[::-1]
    assert 0 < x < axes.shape[1] / 2 and abs(y - 225) < 60  # they are at the gem

    for time, parent in ((0, "has no parent"), (1, "is a child of Hand"), (1.25, "is a child of Hand")):
        play(scene, time - scene.time)
        values = viewer.go_to(time).values()
        near(values[[0, 2, 3, 5]], [gem.local_position, gem.local_scale, gem.position, gem.lossy_scale], 0.00051)
        near((values[[1, 4]] - [gem.local_euler_angles, gem.euler_angles] + 180) % 360, np.full((2, 3), 180), 0.0051)
        assert viewer.page.inner_text("#picked") == f"Gem {parent}"
    assert viewer.rows()[-3:] == [("Arm", 1), ("Hand", 2), ("Gem", 3)]
    assert viewer.press("ArrowUp", "Enter").rows()[-2:] == [("Arm", 1), ("Hand", 2)]
    assert viewer.page.inner_text("#picked") == "Hand is a child of Arm"


def test_a_deep_and_wide_hierarchy_keeps_its_order_and_says_when_a_node_is_gone(export, visit):
    scene = Scene(background="black")
    first, second, third = (scene.add(SceneNode(name)) for name in "ABC")
    tip = third
    for _ in range(12_000):
        tip = SceneNode("Link", parent=tip, position=(0, 0.5, 0))
    tip.name = "Tip"
    first.destroy(0.05)
    second.add_component(Spinner((0, 1, 0), 90))
    page_scenes.each_frame(scene, lambda time: time > 0.05 and second.set_sibling_index(0))
    viewer = visit(export(scene, 0.1), size=(640, 500)).press("h")
    assert [name for name, _ in viewer.rows()[2:6]] == ["A", "B", "C", "Link"] and len(viewer.rows()) < 30
    viewer.pick("A").go_to(0.1)
    assert viewer.rows()[0] == ("B", 1) and viewer.page.inner_text("#picked") == "A is not in the scene now"
    viewer.page.evaluate("tree.scrollTop = 1e9")
    assert viewer.settle().pick("Tip").values()[3].tolist() == [0, 6000, 0]


def test_words_stay_words(export, visit):
    words = '</script><!--<img src=x> {{script}} &amp; "é" 猫 \\u0041'
    scene = Scene(words, background="black")
    node = scene.add(SceneNode(words))
    node.add_component(Label(words))
    film = node.add_component(Timeline())
    film.mark(words)
    film.caption(words, 1)
    page = visit(export(scene), "#t=0.5", (640, 360)).press("h").page
    shown = [page.title(), *(page.text_content(part) for part in ("#captions p", "option >> nth=1", "bdi >> nth=2"))]
    assert shown == [words] * 4 and page.locator("img").count() == 1


# Wherever it is opened


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"before": "HTMLCanvasElement.prototype.getContext = () => null"}, "no WebGL 2"),
        ({"before": "delete window.DecompressionStream"}, "too old"),
        ({"java_script_enabled": False}, "JavaScript"),
    ],
)
def test_a_browser_that_cannot_play_it_shows_a_still_and_says_why(show_page, visit, options, reason):
    viewer = visit(show_page, wait=False, viewport={"width": 640, "height": 360}, **options)
    assert reason in viewer.page.inner_text(f"#notice:has-text('{reason}')") and not viewer.page.is_visible("#bar")
    assert unlike(viewer.picture()[:280], capture(show(), (640, 360))[:280]) < 3


def test_it_survives_a_lost_context_a_resize_and_a_new_density(show_page, visit):
    viewer = visit(show_page, "#t=1")
    page, before = viewer.page, viewer.picture()
    for recover in ("loser.restoreContext()", "'the browser never gives it back'"):
        page.evaluate(LOSE_CONTEXT)
        page.wait_for_selector("#notice:has-text('taken back')")
        page.evaluate(recover)
        page.wait_for_selector("#still", state="hidden")
        assert unlike(viewer.picture(), before) == 0

    page.set_viewport_size({"width": 700, "height": 200 + BAR})
    assert unlike(viewer.settle().picture(), captures(show(), (700, 200), [60])[60]) < 0.3
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [700, 240]
    zoomed = {"width": 350, "height": 120, "deviceScaleFactor": 2, "mobile": False}
    page.context.new_cdp_session(page).send("Emulation.setDeviceMetricsOverride", zoomed)
    page.wait_for_selector("canvas[width='700'][height='160']")


def test_in_a_sandboxed_frame_it_waits_to_be_shown_and_lets_the_reader_scroll_past(show_page, visit, tmp_path):
    frame = f'<iframe src="{show_page.as_uri()}#t=1" sandbox=allow-scripts width=320 height=220 hidden></iframe>'
    (tmp_path / "host.html").write_text(f'<body style="margin: 0; height: 3000px">{frame}')
    host = visit(tmp_path / "host.html", "", (400, 300), wait=False)
    page, inside = host.page, host.page.frame_locator("iframe")
    page.evaluate("document.querySelector('iframe').hidden = false")
    inside.locator("canvas[width='320']").wait_for()
    page.mouse.move(160, 150)
    page.mouse.wheel(0, 50)
    page.wait_for_function("scrollY === 50")
    assert inside.locator("#camera").is_disabled()
    page.mouse.click(160, 60)
    page.mouse.wheel(0, 50)
    inside.locator("#camera:enabled").wait_for()
    assert host.settle().page.evaluate("scrollY") == 50


def test_more_pages_than_a_browser_has_contexts_each_play_when_they_are_in_sight(show_page, visit, tmp_path):
    frame = f'<iframe src="{show_page.as_uri()}#t=1" width=160 height=130 style="display: block; margin: 400px 0">'
    (tmp_path / "host.html").write_text(f"{frame}</iframe>" * 20)
    page = visit(tmp_path / "host.html", "", wait=False).page
    for place in (19, 1, 0):
        page.locator("iframe").nth(place).scroll_into_view_if_needed()
        page.frame_locator("iframe").nth(place).locator("#still").wait_for(state="hidden")
        inside = page.locator("iframe").nth(place).element_handle().content_frame()
        assert not inside.evaluate("document.querySelector('canvas').getContext('webgl2').isContextLost()")
