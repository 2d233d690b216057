"""What was written against a release, or saved by one, goes on working. tools/record_release.py made the records."""

import copy
import importlib
import inspect
import json
import pickle
import re
import runpy
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, near, python, shared

import engine
from engine import Animator, Camera, KeyCode, Scene, SceneNode, Space, unity
from engine.internal.keywords import also_takes

RECORDS = Path(__file__).parent
RELEASES = ["ca38c9f", "b9853d5"]
API = {release: json.loads((RECORDS / release / "api.json").read_text()) for release in RELEASES}
AGAIN = [lambda old: old, copy.deepcopy, lambda old: pickle.loads(pickle.dumps(old))]
parameters = runpy.run_path(str(ROOT / "tools/record_release.py"))["parameters"]


def recorded(table):
    return [(release, name) for release in RELEASES for name in API[release][table]]


@pytest.mark.parametrize("release, module", recorded("homes"))
def test_every_import_still_works(release, module):
    starred = {}
    exec(f"import {module}\nfrom {module} import *", starred)
    assert eval(module, starred) is importlib.import_module(module)
    for name in API[release]["homes"][module]:
        assert getattr(importlib.import_module(module), name) is starred[name]
        namesakes = [getattr(package, name) for package in (engine, unity) if name in package.__all__]
        assert not namesakes or any(starred[name] is each for each in namesakes)


def test_an_old_path_works_as_the_first_import():
    script = "from engine.scene.scene_node import SceneNode; import engine.gltf.load; print(SceneNode('a'))"
    assert python("-c", script).stdout == "<SceneNode 'a'>\n"
    with pytest.raises(ImportError, match="Nonsense"):
        from engine.scene import Nonsense  # noqa: F401


def still_takes(function, released):
    """The old parameters, in their places and with their defaults; any new one is optional.

    A parameter may have a new name if the function still takes the old one for it. One that had to be given may
    have become optional.
    """
    try:
        now = parameters(function)
    except ValueError:  # a compiled built-in, which the interpreted run checks
        return engine.COMPILED and not isinstance(function, type)
    for old, new in getattr(function, "other_keywords", {}).items():
        if any(each.partition("=")[0] == old for each in released):
            now = [re.sub(rf"^{new}\b", old, each) for each in now]
    now = [bare if (bare := each.partition("=")[0]) in released else each for each in now]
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
        elif member not in dir(thing):  # Camera.main is there, but needs a scene
            yield f"{name}.{member} is gone"


@pytest.mark.parametrize("release, name", recorded("shapes"))
def test_every_signature_still_holds(release, name):
    assert list(broken(attrgetter(name)(engine), API[release]["shapes"][name], name)) == []


def test_a_changed_signature_would_be_caught():
    released = {"__init__": ["title=''"], "destroy": ["delay=1"], "clone": ["name=None", "**options"], "paint": None}
    assert list(broken(SceneNode, released, "N")) == ["N", "N.destroy", "N.paint is gone"]


def test_a_renamed_parameter_would_be_caught_unless_its_old_name_leads_to_it():
    def turn(angle, relativeTo=None): ...

    released = ["angle", "relative_to=None"]
    assert still_takes(also_takes(relative_to="relativeTo")(turn), released)
    assert not still_takes(turn, released) and not still_takes(also_takes(relative_to="angle")(turn), released)


def test_a_subclass_shows_its_own_signature():
    class Crate(SceneNode):
        def __init__(self, weight): ...

    assert str(inspect.signature(Crate)) == "(weight)"


@pytest.mark.parametrize("release", RELEASES)
def test_released_values_load(release):
    loaded = pickle.loads(shared(f"released/{release}/values.pickle").read_bytes())
    values = list(loaded.values() if isinstance(loaded, dict) else loaded)
    kinds = "Vector2 Vector3 Vector4 Quaternion Matrix4x4 Bounds Ray Plane Color KeyCode Space"
    assert [type(value) for value in values] == [getattr(engine, name) for name in kinds.split()]
    assert pickle.loads(pickle.dumps(values)) == values
    assert values[-2:] == [KeyCode.A, Space.WORLD]


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_scene_loads_whole(release):
    root = engine.load_gltf(shared(f"released/{release}/scene.glb"))
    nodes, clips = list(root.walk()), root.get_component(Animator).clips
    box = next(node for node in nodes if node.name == "Box/1")
    assert box.layer == 5 and box.renderer.material.texture is not None
    assert sum(node.tag == "héros" for node in nodes) == sum(not node.active for node in nodes) == 1
    assert [node.orthographic for node in nodes if isinstance(node, Camera)] == [True]
    assert len(clips) == 3 and clips["Hop"].wrap == "ping_pong" and clips["Hop"].events[0][1] == "top"


def test_a_released_level_loads_whole():
    nodes = {node.name: node for node in engine.load_gltf(shared("released/b9853d5/level.glb"), lights=True).walk()}
    crate, lamp = nodes["Crate"], nodes["Lamp"]
    box, body = crate.get_component(engine.BoxCollider), crate.get_component(engine.Rigidbody)
    assert (box.size, box.material.friction, box.material.bounciness) == ((1, 2, 3), 0.25, 0.5)
    assert (body.mass, body.freeze_rotation) == (3, "xz") and crate.get_component(engine.HingeJoint)
    assert crate.get_component(engine.Extras).data == {"gold": 50}
    assert (lamp.intensity, lamp.range) == pytest.approx((2.5, 7))


def test_a_released_tree_loads():
    loaded = pickle.loads(shared("released/b9853d5/tree.pickle").read_bytes())
    tree, pose, curve = loaded.values() if isinstance(loaded, dict) else loaded
    hand = next(node for node in tree.root.walk() if node.name == "Hand")
    assert (hand.parent.name, hand.position, pose) == ("Arm", (4, 0, 0), engine.Pose((1, 2, 3)))
    assert curve.evaluate(0.25) == pytest.approx(0.625)


@pytest.mark.parametrize("again", AGAIN)
def test_released_components_load_and_work(again):
    old, scene = again(pickle.loads((RECORDS / "b9853d5/objects.pickle").read_bytes())), Scene()
    node = scene.add(SceneNode())
    for name in ("sphere", "body", "hinge joint", "source", "line", "particles", "trail", "canvas"):
        node.add_component(old[name])
    for name in ("rect", "text"):
        (node.children or [SceneNode(parent=node)])[0].add_component(old[name])
    old["source"].play()
    scene.step(0.1)
    body, source = old["body"], old["source"]
    assert (body.mass, body.linear_damping, body.use_gravity, body.freeze_rotation) == (3, 0.5, False, "xz")
    assert (old["hinge joint"].limits, old["spring"].spring, old["sphere"].radius) == ((-10, 20), 40, 2)
    assert (source.volume, source.loop, source.is_playing) == (0.5, True, True)
    assert (old["line"].width, old["particles"].rate, old["trail"].time) == (0.25, 7, 2)
    assert (old["slider"].value, old["slider"].max_value, old["bar"].value) == (3, 5, 0.25)
    assert [item.text for item in scene.hud] == ["Hi"]
    assert old["enums"] == [unity.ForceMode.Impulse, unity.LightType.Spot, unity.CollisionFlags.Below]
    assert old["options"] is unity.SendMessageOptions.DontRequireReceiver
    assert list(map(type, old["unity errors"])) == [engine.UnityError, engine.UnityWarning, unity.UnsupportedError]


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("again", AGAIN)
def test_released_objects_load_and_work(release, again):
    old, scene = again(pickle.loads((RECORDS / release / "objects.pickle").read_bytes())), Scene()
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


def test_released_player_prefs_load(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, appauthor: tmp_path)
    prefs = type(unity.PlayerPrefs)()
    prefs.path.parent.mkdir()
    prefs.path.write_bytes(shared("released/b9853d5/PlayerPrefs.json").read_bytes())
    assert (prefs.GetInt("best"), prefs.GetString("who")) == (42, "Zoë")
