"""Tweens of settings, on whatever has them."""

import numpy as np
import pytest
from helpers import play

from engine import (
    Animator,
    Behaviour,
    BoxCollider,
    Color,
    LineRenderer,
    Material,
    Mesh,
    MeshRenderer,
    MorphTarget,
    ParticleSystem,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    Sound,
    Spinner,
    Tween,
    UsageWarning,
    Vector3,
    primitives,
    tween,
)
from engine.unity.canvas import Canvas, Slider

pytestmark = pytest.mark.filterwarnings("error")


class Dial(Behaviour):
    alpha, grid, tint, tilt, label, armed, delay = 0, (0, 4), Color.black, Quaternion.identity, "a", True, 1.0
    score: int = 0

    def __init__(self):
        self.aim, self.levels = Vector3.zero, np.zeros(2)


def on_a_node(scene, component):
    return scene.add(SceneNode.cube("Cube")).add_component(component)


def test_a_camera_and_a_light_move_with_their_settings(scene):
    camera, lamp = scene.camera, scene.add(PointLight(color="black"))
    camera.position = (0, 0, 0)
    tween(node=camera, duration=2, field_of_view=30, position=(2, 0, 0), ease="linear").then(1, near=1, far=50)
    tween(lamp, 2, intensity=5, color="red", ease="linear")
    scene.step(1)
    assert (camera.field_of_view, camera.position, lamp.intensity, lamp.color) == (45, (1, 0, 0), 3, (0.5, 0, 0, 1))
    scene.step(2)
    assert (camera.field_of_view, camera.near, camera.far, camera.components) == (30, 1, 50, ())


def test_a_light_that_draws_a_bulb_has_two_colours(scene):
    lamp = scene.add(PointLight())
    bulb = lamp.add_component(MeshRenderer(primitives.sphere()))
    with pytest.warns(UsageWarning, match="use color_"):
        tween(lamp, 1, color="red", color_="blue")
    scene.step(1)
    assert (bulb.material.color, lamp.color) == (Color.red, Color.blue)


def test_a_scripts_attributes_keep_their_kinds(scene):
    dial = on_a_node(scene, Dial())
    goals = {"alpha": 1, "score": 5, "grid": [2, 0], "tint": "white", "tilt": (0, 80, 0), "aim": (4, 0, 0)}
    tween(dial, 4, ease="linear", levels=(4, 8), **goals)
    scene.step(1)
    assert repr((dial.alpha, dial.score, dial.grid, dial.levels.tolist())) == "(0.25, 1, (0.5, 3.0), [1.0, 2.0])"
    assert (dial.tint.r, dial.tilt, dial.aim.x) == (0.25, Quaternion.euler(0, 20, 0), 1)
    scene.step(3)
    assert repr((dial.alpha, dial.score, dial.grid)) == "(1, 5, (2, 0))"


def test_ramps_points_weights_and_a_canvass_own_scale(scene):
    line, canvas = on_a_node(scene, LineRenderer([(0, 0, 0), (0, 0, 2)], 1, "black")), on_a_node(scene, Canvas())
    face = on_a_node(
        scene, MeshRenderer(Mesh(np.identity(3), morph_targets=[MorphTarget(np.identity(3), name="Smile")]))
    )
    tween(line, 2, width=(3, 0), color=["red", "blue"], points=[(2, 0, 0), (0, 0, 4)])
    tween(canvas, 2, scale=3)
    tween(face, 2, morph_weights={"Smile": 1})
    assert face.morph_weights == (0,)
    scene.step(1)
    np.testing.assert_allclose([*line.width, canvas.scale, *face.morph_weights], [2, 0.5, 2, 0.5])
    np.testing.assert_allclose([*line.points.ravel(), line.color[1].b], [1, 0, 0, 0, 0, 3, 0.5])
    assert canvas.node.local_scale == (1, 1, 1)


def test_a_goal_is_tested_without_telling_listeners(scene):
    slider, heard = on_a_node(scene, Slider()), []
    slider.on_value_changed.AddListener(heard.append)
    tween(slider, 1, value=1)
    assert heard == []
    scene.step(1)
    assert heard == [1]


def test_menus_voices_and_the_clock_go_on_while_the_scene_stands_still(scene):
    bar, number = scene.hud.panel().bar(0), scene.hud.number(0, whole=True)
    voice = scene.play_sound(Sound.tone(440), loop=True)
    scene.clock.time_scale = 0
    tween(bar, 2, value=1, offset=(10, 0), ease="linear")
    tween(number, 2, value=5, ease="in_quad")
    tween(voice, 2, volume=0, ease="linear", on_done=voice.stop)
    tween(scene, 2, ambient="black")
    tween(scene.clock, 0.5, time_scale=1, delay=1.5, scene=scene)
    ambient = scene.ambient
    scene.step(1)
    assert (bar.value, bar.offset, number.value, voice.volume, scene.ambient) == (0.5, (5, 0), 1, 0.5, ambient)
    scene.step(1)
    assert voice.done and scene.clock.time_scale == 1
    scene.step(2)
    assert scene.ambient == Color.black


def test_a_material_needs_a_scene_except_in_a_script(scene):
    paint = Material()
    with pytest.raises(ValueError, match="a Material belongs to no scene.*scene="):
        tween(paint, 1, shine=1)
    on_a_node(scene, Behaviour()).invoke(lambda: tween(paint, 1, shine=1))
    glow = tween(paint, 2, emission="red", ease="linear", scene=scene)
    Scene().step(1)
    scene.step(1)
    assert (paint.shine, paint.emission, glow.done) == (1, (0.5, 0, 0, 1), False)
    glow.cancel()
    scene.step(1)
    assert paint.emission.r == 0.5 and glow.done
    with pytest.raises(ValueError, match="is not in the scene"):
        tween(scene.hud.bar(), 1, value=0, scene=Scene())


def test_a_layers_weight_goes_by_its_animators_node(scene):
    layer = on_a_node(scene, Animator()).add_layer("Wave")
    tween(layer, 2, weight=0, ease="linear")
    scene.step(1)
    assert layer.weight == 0.5


def test_it_ends_without_on_done_when_its_target_goes(scene):
    spinner, panel, calls = on_a_node(scene, Spinner(speed=0)), scene.hud.panel(), []
    bar, node = panel.bar(0), spinner.node
    chains = [
        tween(each, 2, ease="linear", on_done=calls.clear, **goal)
        for each, goal in [(spinner, {"speed": 2}), (bar, {"value": 1})]
    ]
    calls.append("not cleared")
    scene.step(1)
    node.remove_component(spinner)
    scene.hud.remove(panel)
    assert all(chain.done for chain in chains)
    scene.step(2)
    assert (spinner.speed, bar.value, calls, node.get_component(Tween)) == (1, 0.5, ["not cleared"], None)
    for target in (spinner, bar, Spinner()):
        with pytest.raises(ValueError, match="is on no (node|HUD)"):
            tween(target, 1)


def test_a_newer_tween_takes_over_one_setting_of_one_target(scene):
    first = on_a_node(scene, Spinner(speed=0))
    second, bar = first.node.add_component(Spinner(speed=0)), scene.hud.bar(0, size=10)
    for spinner in (first, second):
        tween(spinner, 4, speed=8)
    tween(bar, 4, value=1, size=30)
    scene.step(1)
    tween(first, 1, speed=-1)
    tween(bar, 1, value=0.25)
    play(scene, 4)
    assert (first.speed, second.speed, bar.value, bar.size) == (-1, 8, 0.25, 30)


def test_a_clone_carries_on_with_its_own_component(scene):
    box = on_a_node(scene, BoxCollider(1))
    chain = tween(box, 4, size=5, ease="linear")
    scene.step(1)
    twin = box.node.clone().get_component(BoxCollider)
    chain.cancel()
    scene.step(1)
    assert (box.size.x, twin.size.x) == (2, 3)


@pytest.mark.parametrize("ease", ["out_back", "in_back", "in_out_elastic"])
def test_an_overshoot_stops_at_what_is_allowed(scene, ease):
    start, goal = (0.2, 9) if ease == "in_back" else (9, 0.2)
    lamp, camera, levels = scene.add(PointLight(intensity=start)), scene.camera, []
    camera.far = start * 10
    tween(lamp, 1, intensity=goal, ease=ease)
    tween(camera, 1, far=goal * 10, field_of_view=179, ease=ease)
    for _ in range(200):
        scene.step(1 / 200)
        levels.append(lamp.intensity)
        assert camera.far > camera.near
    assert 0 <= min(levels) < 1e-3 and levels[-1] == goal


def test_a_direction_passes_over_zero(scene):
    spinner = on_a_node(scene, Spinner())
    tween(spinner, 1, axis=(0, 0, -1), ease="linear")
    play(scene, 1, fps=4)
    assert spinner.axis == (0, 0, -1)


def test_a_setting_with_one_of_the_tweens_own_names_takes_an_underscore(scene):
    dial, sparks = on_a_node(scene, Dial()), on_a_node(scene, ParticleSystem(duration=1))
    tween(dial, 1, delay_=3, delay=1)
    tween(sparks, 1, duration_=5)
    scene.step(1)
    assert (dial.delay, sparks.duration) == (1, 5)
    scene.step(1)
    assert dial.delay == 3
    with pytest.warns(UsageWarning, match="use duration_"):
        tween(sparks, duration=3)


@pytest.mark.parametrize(
    "target, goals, message",
    [
        ("camera", {"field_of_veiw": 30}, "did you mean 'field_of_view'"),
        ("camera", {"fieldOfView": 30}, "did you mean 'field_of_view'"),
        ("camera", {"field_of_view": 200}, "between 0 and 180"),
        ("camera", {"near": 2, "far": 1}, "must be beyond near"),
        ("camera", {"near": -1}, "near must be positive"),
        ("camera", {"orthographic": True}, "is a flag"),
        ("camera", {"zoom": 2}, "takes only position.*field_of_view"),
        ("node", {"postion": (1, 2, 3)}, "did you mean 'position'"),
        ("node", {"alpha": 1}, r"get_component\(Dial\)"),
        ("node", {"shine": 1}, "renderer's material"),
        ("node", {"rotation": (0, 1, 0), "rotate_by": (0, 1, 0)}, "rotation or rotate_by, not both"),
        ("dial", {"position": (1, 2, 3)}, "component's node"),
        ("dial", {"label": "b"}, "is text"),
        ("dial", {"score": 2.5}, "whole number"),
        ("dial", {"alpha": "high"}, "alpha must be a number"),
        ("dial", {"aim": (1, 2)}, "aim must be 3 values"),
        ("dial", {"alpha": None}, "to None"),
        ("sparks", {"angle": 3}, "is None"),
        ("sparks", {"size": (1, 2, 3)}, "no values between"),
        ("number", {"x": 1}, "must be a SceneNode"),
    ],
)
def test_a_bad_goal_is_refused_at_once_and_changes_nothing(scene, target, goals, message):
    dial = on_a_node(scene, Dial())
    targets = {"camera": scene.camera, "dial": dial, "node": dial.node, "number": 3}
    targets["sparks"] = dial.node.add_component(ParticleSystem(size=(1, 2)))
    with pytest.raises((TypeError, ValueError), match=message):
        tween(targets[target], 1, **goals)
    assert scene.find_component(Tween) is None and (scene.camera.near, scene.camera.far) == (0.3, 1000)
