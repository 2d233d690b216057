"""Scripts' life cycle, spawning, time and input."""

import gc
import traceback
import tracemalloc
from dataclasses import dataclass

import numpy as np
import pytest
from helpers import near, play, tap

from engine import (
    Behaviour,
    Camera,
    DirectionalLight,
    KeyCode,
    Label,
    Material,
    Mesh,
    MeshRenderer,
    Quaternion,
    Scene,
    SceneNode,
    Sound,
    Texture,
    Transform,
    Vector3,
    primitives,
)


class Log(Behaviour):
    def __init__(self):
        self.calls = []

    for _hook in ("awake", "on_enable", "start", "on_disable", "on_destroy"):
        locals()[_hook] = lambda self, hook=_hook: self.calls.append(hook)
    for _hook in ("fixed_update", "update", "late_update"):
        locals()[_hook] = lambda self, dt, hook=_hook: self.calls.append(hook)

    def take(self):
        calls, self.calls = self.calls, []
        return " ".join(calls)


class Do(Behaviour):
    def __init__(self, action):
        self.action = action

    def update(self, dt):
        self.action(self)


def test_life_cycle(scene):
    parent = SceneNode()
    log = SceneNode(parent=Transform(parent=parent)).add_component(Log)
    assert log.take() == ""
    scene.add(parent)
    assert log.take() == "awake on_enable"
    scene.step(0.05)
    assert log.take() == "start fixed_update fixed_update update late_update"
    parent.active = False
    scene.step(0.02)
    assert log.take() == "on_disable" and log.node.active and not log.node.active_in_hierarchy
    parent.active = True
    scene.step(0)
    assert log.take() == "on_enable update late_update"
    Scene().add(parent)
    scene.step(0.02)
    assert log.take() == "on_disable on_enable"
    parent.destroy()
    assert log.take() == "on_disable on_destroy"


def test_changing_the_tree_from_update_is_safe(scene):
    doomed, moved, born = scene.add(SceneNode("Doomed")), scene.add(SceneNode("Moved")), Log()

    def meddle(script):
        script.node.remove_component(script)
        doomed.destroy()
        moved.parent = script.node
        SceneNode(parent=moved).add_component(born)
        assert doomed.position == (0, 0, 0)  # it lasts until the end of the frame

    scene.add(SceneNode("Meddler")).add_component(Do(meddle))
    logs = [node.add_component(Log()) for node in (doomed, moved)]
    scene.step(0)
    assert logs[0].take() == "awake on_enable start update late_update on_disable on_destroy"
    assert logs[1].take() == "awake on_enable start update late_update"
    assert born.take() == "awake on_enable start late_update"
    assert scene.find("Doomed") is None and scene.find("Meddler/Moved") is scene.find("Moved") is moved


def test_a_scripts_error_names_its_node_and_keeps_its_traceback(scene):
    def divide(script):
        return 1 / 0

    script = SceneNode("Wheel", parent=scene.add(SceneNode("Car"))).add_component(Do(divide))
    with pytest.raises(ZeroDivisionError) as caught:
        scene.step(0.01)
    report = "".join(traceback.format_exception(caught.value))
    assert "update of Do on the node 'Car/Wheel'" in report and "return 1 / 0" in report
    script.enabled = False
    scene.step(0.01)


def test_a_faulty_on_destroy_does_not_leave_the_tree_half_destroyed(scene):
    class Faulty(Behaviour):
        def on_destroy(self):
            raise KeyError("oops")

    top = scene.add(SceneNode())
    top.add_component(Faulty())
    log = SceneNode(parent=top).add_component(Log())
    with pytest.raises(KeyError):
        top.destroy()
    assert top.destroyed and log.calls[-1] == "on_destroy"


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("Update", lambda s: 0, "name it update"),
        ("OnTriggerEnter", lambda s, o: 0, "on_trigger_enter"),
        ("update", lambda s: 0, "dt"),
    ],
)
def test_a_hook_that_would_never_work_is_refused(name, method, words):
    with pytest.raises(TypeError, match=words):
        type("Ported", (Behaviour,), {name: method})


def test_clones_point_at_their_own_parts(scene):
    @dataclass
    class Links(Behaviour):
        inside: list
        outside: SceneNode

    outside, top = scene.add(SceneNode()), scene.add(SceneNode.cube("Top", color="red", tag="t", layer=3))
    child = Camera(parent=top, position=(1, 0, 0), field_of_view=30, active=False)
    top.add_component(Links([child], outside))
    twin = top.clone("Twin", position=(0, 5, 0))
    links = twin.get_component(Links)
    assert links.inside == [twin.children[0]] != [child] and links.outside is outside and links.node is twin
    assert (twin.scene, twin.tag, twin.layer, twin.children[0].field_of_view) == (scene, "t", 3, 30)
    assert twin.children[0].position == (1, 5, 0) and not twin.children[0].active
    twin.renderer.material.color = "blue"
    assert top.color == (1, 0, 0, 1) and twin.renderer.mesh is top.renderer.mesh
    assert scene.find_all_with_tag("t") == [top, twin]


def test_finding_components():
    top = SceneNode()
    hidden, shown = SceneNode.cube(parent=top, active=False), SceneNode.cube(parent=top)
    log = top.add_component(Log())
    assert top.get_component(MeshRenderer) is None and top.get_component(Behaviour) is log
    assert top.get_component_in_children(MeshRenderer) is shown.renderer
    assert top.get_components_in_children(MeshRenderer, include_inactive=True) == [hidden.renderer, shown.renderer]
    assert shown.get_component_in_parent(Log) is log and top.transform is top
    with pytest.raises(ValueError, match="already used"):
        shown.add_component(log)


def test_time_scale_pause_and_delayed_destroy(scene):
    node = scene.add(SceneNode())
    log = node.add_component(Log())
    node.destroy(1)
    scene.clock.time_scale = 0.5
    play(scene, 1)
    scene.clock.paused = True
    play(scene, 5)
    assert node and scene.time == pytest.approx(0.5) and scene.clock.unscaled_time == pytest.approx(6)
    scene.clock.paused = False
    play(scene, 1)
    assert not node and log.calls.count("fixed_update") == 50


def test_coroutines_wait_for_frames_seconds_conditions_and_each_other(scene):
    seen = []

    class Waiter(Behaviour):
        def pause(self):
            yield 0.5

        def start(self):
            for awaited in (None, self.pause(), lambda: self.input.get_key("x"), 100):
                yield awaited
                seen.append(scene.clock.frame)

    node = scene.add(SceneNode())
    node.add_component(Waiter())
    play(scene, 1, fps=10)
    scene.input.press(KeyCode.X)
    play(scene, 1, fps=10)
    node.active = False
    scene.step(200)
    assert seen == [2, 7, 11]


def test_a_tap_shorter_than_a_frame_is_seen_once(scene):
    def state():
        return scene.input.get_key_down("space"), scene.input.get_key("space"), scene.input.get_key_up("space")

    tap(scene, KeyCode.Space)
    assert state() == (True, True, True)
    scene.input.press(KeyCode.SPACE)
    play(scene, 0.1)
    assert state() == (False, True, False) and not Scene().input.get_key("space")


def test_axes_and_mouse(scene):
    input = scene.input
    input.press("left")
    input.set_axis("Vertical", 0.5)
    input.move_mouse((30, 40))
    input.press(KeyCode.MOUSE1)
    scene.step(0.01)
    assert [input.get_axis(name) for name in ("Horizontal", "Vertical", "Mouse X")] == [-1, 0.5, 3]
    assert input.get_mouse_button_down(1) and input.mouse_position == (30, 40)
    with pytest.raises(ValueError, match="Horizontal"):
        input.get_axis("Sideways")


def test_the_default_camera_and_light_step_aside(scene):
    assert [node.name for node in scene.roots] == ["Main Camera", "Directional Light"]
    camera, sun = scene.add(Camera()), scene.add(DirectionalLight())
    assert scene.camera is camera and scene.lights == [sun] and scene.roots == (camera, sun)
    scene.camera = second = Camera()
    assert scene.camera is second
    second.destroy()
    camera.destroy()
    assert scene.camera.name == "Main Camera"


@pytest.mark.parametrize("orthographic", [False, True])
def test_camera_projection_and_picking(scene, orthographic):
    scene.screen_size = (400, 200)
    camera = scene.add(Camera(field_of_view=90, orthographic=orthographic, orthographic_size=10, scale=3))
    assert camera.world_to_screen_point((5, -5, 10)) == (250, 50, 10)
    camera.set_position_and_rotation((1, 2, 3), Quaternion.euler(10, 20, 30))
    ball = scene.add(SceneNode.sphere(position=camera.screen_to_world_point((300, 150, 8))))
    ray = camera.screen_point_to_ray((300, 150))
    near(Vector3.cross(ball.position - ray.origin, ray.direction), (0, 0, 0), 1e-9)
    assert scene.pick((300, 150)) is ball and scene.pick((100, 150)) is None


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("cube", (1, 1, 1)),
        ("sphere", (1, 1, 1)),
        ("capsule", (1, 2, 1)),
        ("cylinder", (1, 2, 1)),
        ("plane", (10, 0, 10)),
        ("quad", (1, 1, 0)),
        ("cone", (1, 1, 1)),
        ("torus", (1.1, 0.1, 1.1)),
    ],
)
def test_primitives_have_unitys_sizes_and_face_outward(name, size):
    mesh = getattr(primitives, name)()
    assert SceneNode.from_mesh(mesh).world_bounds().size == size
    a, b, c = mesh.vertices[mesh.indices.T]
    assert ((np.cross(b - a, c - a) * mesh.normals[mesh.indices[:, 0]]).sum(axis=1) > 0).all()


def test_tree_shows_poses_and_keeps_names_as_text(scene):
    SceneNode.cube("a\x1b[2J\nb", parent=scene.add(SceneNode("Car", position=(1, 0, 0))), active=False)
    assert scene.tree().splitlines()[-2:] == ["Car  position (1, 0, 0)", r"  a\x1b[2J\nb  [MeshRenderer]  (inactive)"]


def test_an_undrawn_scene_keeps_nothing_of_what_it_destroyed(scene):
    def churn():
        for _ in range(50):
            for _ in range(20):
                scene.add(SceneNode.cube()).destroy(0.05)
            scene.step(0.02)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        assert -churn() + churn() < 20_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("error", "words", "attempt"),
    [
        (FileNotFoundError, "absent.png", lambda: SceneNode.cube(texture="absent.png")),
        (FileNotFoundError, "absent.wav", lambda: Sound("absent.wav")),
        (ValueError, "not a readable image", lambda: Texture(__file__)),
        (ValueError, "not PCM WAV", lambda: Sound(__file__)),
        (ValueError, "'tomatoe'", lambda: Material("tomatoe")),
        (ValueError, "0 to 1", lambda: Material((255, 0, 0))),
        (ValueError, "0 to 2, not 3", lambda: Mesh(np.identity(3), [0, 1, 3])),
        (ValueError, "row 1", lambda: Mesh([(0, 0, 0), (np.nan, 0, 0), (0, 1, 0)])),
        (ValueError, "negative", lambda: Scene().step(-1)),
        (ValueError, "beyond near", lambda: Camera(near=5, far=1)),
        (TypeError, "text", lambda: Label(5)),
        (TypeError, "colour", lambda: SceneNode.cube(colour="red")),
        (AttributeError, "postion", lambda: setattr(SceneNode(), "postion", 1)),
    ],
)
def test_bad_input_names_the_cause(error, words, attempt):
    with pytest.raises(error, match=words):
        attempt()
