"""Import paths from earlier releases, which programs and pickles still use."""

import importlib
import sys
from functools import partial
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from types import ModuleType
from typing import Any

# Each old module, and where its names are now. Parents come before their children.
MOVED = {
    "gltf": "formats.gltf",
    "gltf._schema": "formats.gltf.errors",
    "gltf.load": "formats.gltf.load",
    "gltf.save": "formats.gltf.save",
    "render": "window",
    "render._context": "render.context",
    "render.app": "window.app",
    "scene": "world transform resources input graphics collision ui",
    "scene._node": "transform.node",
    "scene._queries": "collision.queries",
    "scene.atmosphere": "graphics.atmosphere",
    "scene.behaviour": "world.behaviour",
    "scene.camera": "world.camera",
    "scene.color": "resources.color",
    "scene.debug_draw": "graphics.debug_draw",
    "scene.input": "input.input",
    "scene.key_code": "input.key_code",
    "scene.lights": "world.lights",
    "scene.material": "resources.material",
    "scene.mesh": "resources.mesh",
    "scene.mesh_renderer": "graphics.mesh_renderer",
    "scene.primitives": "resources.primitives",
    "scene.scene": "world.scene",
    "scene.scene_node": "world.scene_node",
    "scene.sound": "resources.sound",
    "scene.space": "transform.space",
    "scene.text": "ui.hud ui.label",
    "scene.texture": "resources.texture",
    "scene.transform": "transform.transform",
    "scene.transform_array": "transform.transform_array",
}


def _look_up(old: str, homes: list[ModuleType], name: str) -> Any:
    for home in homes:
        if not name.startswith("__") and name in vars(home):
            return vars(home)[name]
    raise AttributeError(f"module {old!r} has no attribute {name!r}")


def install() -> None:
    """Makes each old module importable, and has one that is still there pass on the names that it has lost."""
    for short, listed in MOVED.items():
        old, homes = f"engine.{short}", [importlib.import_module(f"engine.{home}") for home in listed.split()]
        parent, _, child = old.rpartition(".")
        if old not in sys.modules:
            sys.modules[old] = homes[0] if len(homes) == 1 else module_from_spec(ModuleSpec(old, None))
            if not child.startswith("_"):
                setattr(sys.modules[parent], child, sys.modules[old])
        if sys.modules[old] is not homes[0]:
            fields = vars(sys.modules[old])
            public = [name for home in homes for name in getattr(home, "__all__", vars(home)) if name[0] != "_"]
            fields["__all__"] = [*fields.get("__all__", ()), *public]
            fields["__getattr__"] = partial(_look_up, old, homes)
