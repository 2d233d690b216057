"""Records what a release promises, for tests/released: its public signatures, and one pickle of each kind of value.

Run it on that release's interpreted core: `PIVOT3D_PURE=1 ./run python tools/record_release.py FOLDER`.
"""

import importlib
import inspect
import json
import pickle
import pkgutil
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

import engine


def parameters(function: Any) -> list[str]:
    """Each as it would be written, without its type; a keyword-only one starts with a comma."""
    return [
        "," * (each.kind is each.KEYWORD_ONLY) + str(each.replace(annotation=each.empty))
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def shape(thing: Any) -> Any:
    """A function's parameters; a class's or module's members; None for anything else."""
    if isinstance(thing, ModuleType):
        return {name: shape(getattr(thing, name)) for name in thing.__all__}
    if not isinstance(thing, type):
        return parameters(thing) if callable(thing) else None
    ours = [base for base in thing.__mro__ if base.__module__.startswith("engine")]
    names = sorted({name for base in ours for name in vars(base) if name[0] != "_" or name == "__init__"})
    members = {name: shape(getattr(thing, name, None)) for name in names if not isinstance(thing, type(engine.Space))}
    bases = [base.__name__ for base in ours[1:] if base.__name__ in engine.__all__]
    return (members or dict.fromkeys(getattr(thing, "__members__", ()))) | {"<bases>": bases}


def homes() -> dict[str, list[str]]:
    """The names that each public module exports or defines."""
    found = {"engine": engine.__all__}
    for info in pkgutil.walk_packages(engine.__path__, "engine."):
        if "._" not in info.name:
            module = importlib.import_module(info.name)
            own = [n for n in (*engine.__all__, "main") if getattr(vars(module).get(n), "__module__", "") == info.name]
            found[info.name] = getattr(module, "__all__", own)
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


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    shapes = {name: shape(getattr(engine, name)) for name in engine.__all__}
    tables = {"homes": homes(), "shapes": shapes}
    rows = {key: ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in t.items()) for key, t in tables.items()}
    (folder / "api.json").write_text("{" + ",\n".join(f'"{key}": {{\n{text}\n}}' for key, text in rows.items()) + "}\n")
    (folder / "objects.pickle").write_bytes(pickle.dumps(values()))
