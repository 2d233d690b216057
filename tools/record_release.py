"""Records what a release promises, for tests/released: its public signatures, one pickle of each kind of value,
and its demos and manual examples, with what the demos did.

Run it on that release's interpreted core: `PIVOT3D_PURE=1 ./run python tools/record_release.py FOLDER`.
"""

import importlib
import inspect
import io
import json
import pickle
import pkgutil
import re
import sys
import zipfile
from pathlib import Path
from types import ModuleType
from typing import Any, get_origin

import numpy as np
from PIL import Image

import engine
from engine import unity
from engine.cli import DEMOS

ROOT = Path(__file__).resolve().parent.parent
UNPROMISED = ("engine.internal", "engine.math.kernels", "engine.render.renderer", "engine.demos", "engine.assets")


def parameters(function: Any) -> list[str]:
    """Each as it would be written, without its type; a keyword-only one starts with a comma."""
    return [
        "," * (each.kind is each.KEYWORD_ONLY) + re.sub(r" at 0x\w+", "", str(each.replace(annotation=each.empty)))
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def shape(thing: Any) -> Any:
    """A function's parameters; a class's or module's members; None for anything else."""
    if isinstance(thing, ModuleType):
        return {name: shape(getattr(thing, name)) for name in thing.__all__}
    if not isinstance(thing, type):
        return parameters(thing) if callable(thing) and not get_origin(thing) else None
    ours = [base for base in thing.__mro__ if base.__module__.startswith("engine")]
    names = sorted({name for base in ours for name in vars(base) if name[0] != "_" or name == "__init__"})
    names = [name for name in names if type(inspect.getattr_static(thing, name)).__name__ != "Misnomer"]
    members = {name: shape(getattr(thing, name, None)) for name in names if not isinstance(thing, type(engine.Space))}
    bases = [base.__name__ for base in ours[1:] if base.__name__ in engine.__all__]
    return (members or dict.fromkeys(getattr(thing, "__members__", ()))) | {"<bases>": bases}


def homes() -> dict[str, list[str]]:
    """The names that each public module exports or defines."""
    found = {"engine": engine.__all__}
    public = [getattr(package, name) for package in (engine, unity) for name in package.__all__]
    for info in pkgutil.walk_packages(engine.__path__, "engine."):
        if "._" not in info.name and not info.name.startswith(UNPROMISED):
            module = importlib.import_module(info.name)
            own = [each.__name__ for each in public if getattr(each, "__module__", "") == info.name and callable(each)]
            found[info.name] = getattr(module, "__all__", sorted({name for name in own if name in vars(module)}))
    return found


def values() -> dict[str, Any]:
    from engine import Material, Mesh

    texture = engine.Texture(np.array([[(255, 0, 0), (0, 0, 255)]], np.uint8), smooth=False, wrap="clamp")
    mesh = Mesh(np.identity(3), morph_targets=[engine.MorphTarget(np.identity(3))], name="Sail")
    material = Material("#ff000080", texture, unlit=True, alpha_mode="mask", alpha_cutoff=0.25, shine=1, name="Paint")
    renderer = engine.MeshRenderer(mesh, material, cast_shadows=False)
    renderer.morph_weights, renderer.enabled = [0.5], False
    clock, input = engine.Clock(), engine.Input()
    clock.time_scale, clock.time = 0.5, 7
    input.press("space")
    hud = engine.Hud()
    hud.add("Score", "top", size=30)
    return {
        "renderer": renderer,
        "sound": engine.Sound.tone(440, 0.01),
        "sky": engine.Sky("red"),
        "fog": engine.Fog(1, 2, "blue"),
        "clock": clock,
        "input": input,
        "hud": hud,
        "label": engine.Label("Hi", (0, 1, 0)),
        "hinge": engine.Hinge((0, 2, 0), -10, 20),
        "wrap": engine.WrapMode.PING_PONG,
        "spline": engine.RotationSpline([0, 1], [engine.Quaternion.identity, engine.Quaternion.euler(0, 90, 0)]),
        "box": engine.BoxCollider((1, 2, 3), is_trigger=True),
        "mesh collider": engine.MeshCollider(mesh),
        "controller": engine.CharacterController(0.25, slope_limit=30),
        "spinner": engine.Spinner((0, 1, 0), 90),
        "animator": engine.Animator([engine.AnimationClip("Empty", [], events=[(1, "end")])], speed=2),
        "errors": [engine.GltfError("a"), engine.GltfWarning("b"), engine.DestroyedNodeError(), engine.OpenGLError()],
    }


def components() -> dict[str, Any]:
    """One of each component and HUD item that takes settings, none of them at its default."""
    hud = engine.Hud()
    return {
        "body": engine.Rigidbody(3, linear_damping=0.5, use_gravity=False, freeze_rotation="xz"),
        "hinge joint": engine.HingeJoint(axis=(0, 1, 0), limits=(-10, 20)),
        "spring": engine.SpringJoint(spring=40),
        "sphere": engine.SphereCollider(2),
        "source": engine.AudioSource(engine.Sound.tone(440, 0.01), volume=0.5, loop=True),
        "line": engine.LineRenderer([(0, 0, 0), (1, 0, 0)], 0.25, "red"),
        "particles": engine.ParticleSystem(rate=7),
        "trail": unity.TrailRenderer(2),
        "text": unity.Text("Hi", font_size=30),
        "slider": unity.Slider(3, max_value=5),
        "canvas": unity.Canvas((800, 600)),
        "rect": unity.ScreenRect(size=(20, 10)),
        "bar": hud.bar(0.25),
        "enums": [unity.ForceMode.Impulse, unity.LightType.Spot, unity.CollisionFlags.Below],
        "options": unity.SendMessageOptions.DontRequireReceiver,
        "unity errors": [engine.UnityError("a"), engine.UnityWarning("b"), unity.UnsupportedError("c")],
    }


def after_a_second(scene: engine.Scene) -> tuple[list[Any], Any]:
    """Where a scene's first nodes are, and a small picture of it."""
    for _ in range(60):
        scene.step(1 / 60)
    places = [[node.name, *node.position] for node in list(scene.walk())[:200]]
    return places, engine.capture(scene, (160, 90))[..., :3]


def record_programs(path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            if examples := re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
                archive.writestr(f"manual/{page.stem}.py", "\n".join(examples))
        for name in DEMOS:
            archive.write(ROOT / "demos" / f"{name}.py", f"demos/{name}.py")
            places, pixels = after_a_second(importlib.import_module(f"engine.demos.{name}").build())
            Image.fromarray(pixels).save(picture := io.BytesIO(), "PNG")
            archive.writestr(f"demos/{name}.json", json.dumps(places))
            archive.writestr(f"demos/{name}.png", picture.getvalue())


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    shapes = {name: shape(getattr(engine, name)) for name in engine.__all__}
    own = [name for name in unity.__all__ if getattr(unity, name) is not getattr(engine, name, None)]
    tables = {"homes": homes(), "shapes": shapes | {f"unity.{name}": shape(getattr(unity, name)) for name in own}}
    rows = {key: ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in t.items()) for key, t in tables.items()}
    (folder / "api.json").write_text("{" + ",\n".join(f'"{key}": {{\n{text}\n}}' for key, text in rows.items()) + "}\n")
    (folder / "objects.pickle").write_bytes(pickle.dumps(values() | components()))
    record_programs(folder / "programs.zip")
