"""What was written against a release, or saved by one, goes on working. tools/record_release.py made the records."""

import copy
import importlib
import inspect
import json
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, near, python, shared

import engine
from engine import Animator, Camera, KeyCode, Scene, SceneNode, Space

RECORDS = Path(__file__).parent / "ca38c9f"
API = json.loads((RECORDS / "api.json").read_text())
parameters = runpy.run_path(str(ROOT / "tools/record_release.py"))["parameters"]


@pytest.mark.parametrize("module", API["homes"])
def test_every_import_still_works(module):
    starred = {}
    exec(f"import {module}\nfrom {module} import *", starred)
    assert eval(module, starred) is importlib.import_module(module)
    for name in API["homes"][module]:
        assert getattr(importlib.import_module(module), name) is starred[name]
        assert name not in engine.__all__ or starred[name] is getattr(engine, name)


def test_an_old_path_works_as_the_first_import():
    script = "from engine.scene.scene_node import SceneNode; import engine.gltf.load; print(SceneNode('a'))"
    assert python("-c", script).stdout == "<SceneNode 'a'>\n"
    with pytest.raises(ImportError, match="Nonsense"):
        from engine.scene import Nonsense  # noqa: F401


def still_takes(function, released):
    """The old parameters, in their places and with their defaults; any new one is optional."""
    try:
        now = parameters(function)
    except ValueError:  # a compiled built-in, which the interpreted run checks
        return engine.COMPILED and not isinstance(function, type)
    positional = [each for each in released if each[0] not in ",*"]
    added = [each for each in now if each not in released]
    return now[: len(positional)] == positional and set(released) <= set(now) and all("=" in each for each in added)


def broken(thing, released, name):
    if isinstance(released, list) and not still_takes(thing, released):
        yield name
    for member, shape in released.items() if isinstance(released, dict) else ():
        if member == "<bases>":
            yield from (f"{name} is no {base}" for base in shape if not issubclass(thing, getattr(engine, base)))
        elif member == "__init__":
            yield from broken(thing, shape, name)
        elif hasattr(thing, member):
            yield from broken(getattr(thing, member), shape, f"{name}.{member}")
        else:
            yield f"{name}.{member} is gone"


@pytest.mark.parametrize("name", API["shapes"])
def test_every_signature_still_holds(name):
    assert list(broken(getattr(engine, name), API["shapes"][name], name)) == []


def test_a_changed_signature_would_be_caught():
    released = {"__init__": ["title=''"], "destroy": ["delay=1"], "clone": ["name=None", "**options"], "paint": None}
    assert list(broken(SceneNode, released, "N")) == ["N", "N.destroy", "N.paint is gone"]


def test_a_subclass_shows_its_own_signature():
    class Crate(SceneNode):
        def __init__(self, weight): ...

    assert str(inspect.signature(Crate)) == "(weight)"


def test_released_values_load():
    loaded = pickle.loads(shared("released/ca38c9f/values.pickle").read_bytes())
    values = list(loaded.values() if isinstance(loaded, dict) else loaded)
    kinds = "Vector2 Vector3 Vector4 Quaternion Matrix4x4 Bounds Ray Plane Color KeyCode Space"
    assert [type(value) for value in values] == [getattr(engine, name) for name in kinds.split()]
    assert pickle.loads(pickle.dumps(values)) == values
    assert values[-2:] == [KeyCode.A, Space.WORLD]


def test_a_released_scene_loads_whole():
    root = engine.load_gltf(shared("released/ca38c9f/scene.glb"))
    nodes, clips = list(root.walk()), root.get_component(Animator).clips
    box = next(node for node in nodes if node.name == "Box/1")
    assert box.layer == 5 and box.renderer.material.texture is not None
    assert sum(node.tag == "héros" for node in nodes) == sum(not node.active for node in nodes) == 1
    assert [node.orthographic for node in nodes if isinstance(node, Camera)] == [True]
    assert len(clips) == 3 and clips["Hop"].wrap == "ping_pong" and clips["Hop"].events[0][1] == "top"


@pytest.mark.parametrize("again", [lambda old: old, copy.deepcopy, lambda old: pickle.loads(pickle.dumps(old))])
def test_released_objects_load_and_work(again):
    old, scene = again(pickle.loads((RECORDS / "objects.pickle").read_bytes())), Scene()
    node = scene.add(SceneNode())
    for name in ("renderer", "label", "box", "spinner", "animator"):
        node.add_component(old[name])
    renderer, paint = node.renderer, node.renderer.material
    assert (renderer.enabled, renderer.cast_shadows, renderer.morph_weights) == (False, False, (0.5,))
    near(renderer.world_vertices(), 1.5 * np.identity(3))
    assert (paint.name, paint.alpha_mode, paint.alpha_cutoff, paint.shine, paint.unlit) == ("Paint", "mask", 0.25, 1, 1)
    assert paint.color == (1, 0, 0, 128 / 255) and paint.texture.pixels[0, 1].tolist() == [0, 0, 255, 255]
    paint.color = "blue"

    ends = []
    old["animator"].on("end", lambda: ends.append(scene.time))
    old["animator"].play("Empty")
    scene.clock, scene.input, scene.hud, scene.background, scene.fog = (
        old[n] for n in ["clock", "input", "hud", "sky", "fog"]
    )
    scene.play_sound(old["sound"])
    scene.step(1)
    assert ends == [7.5] and node.euler_angles == (0, 45, 0) and scene.input.get_key_down("space")
    assert scene.raycast((0, 5, 0), (0, -1, 0)).distance == pytest.approx(4)
    assert [(text.text, text.anchor, text.size) for text in scene.hud] == [("Score", "top", 30)]

    scene.add(SceneNode(position=(9, 0, 0))).add_component(old["mesh collider"])
    assert scene.raycast((9, 0, 0), (1, 1, 1)).point == (9 + 1 / 3, 1 / 3, 1 / 3)
    walker = scene.add(SceneNode(position=(-9, 0, 0))).add_component(old["controller"])
    assert walker.move((0, 0, 1)) == [] and walker.node.position == (-9, 0, 1) and walker.slope_limit == 30
    assert old["hinge"].axis == (0, 1, 0) and old["wrap"] is engine.WrapMode.PING_PONG
    assert [type(error).__name__ for error in old["errors"]] == [
        "GltfError",
        "GltfWarning",
        "DestroyedNodeError",
        "OpenGLError",
    ]


@pytest.mark.parametrize("written, shown", [("[score]", ["Score"]), ("()", []), ("None", [])])
def test_a_list_of_texts_still_serves_as_a_hud(written, shown):
    scene = Scene()
    whole, score, _ = scene.hud, scene.hud.add("Score"), scene.hud.add("Lives")
    with pytest.warns(engine.UsageWarning, match="should be a Hud"):
        scene.hud = eval(written, {"score": score})
    scene.step(0.1)
    assert [text.text for text in scene.hud] == shown
    for text in scene.hud:
        scene.hud.remove(text)
    assert list(scene.hud) == []

    scene.hud = whole
    with pytest.raises(TypeError, match="hud must be a Hud, not list"):
        scene.hud = ["Score"]
    assert [text.text for text in scene.hud] == ["Score", "Lives"]
    scene.hud.remove(score)
    assert [text.text for text in scene.hud] == ["Lives"]
