"""Remakes the gallery in docs/images, or the pictures named: `./run python tools/make_pictures.py [NAME ...]`."""

import importlib
import re
import sys
import time
from pathlib import Path
from typing import Any

from PIL import Image

from engine import Scene, capture
from engine.render.frame import frame_of
from engine.render.offscreen import _studio
from engine.window.inspector import Inspector

DOCS, SIZE = Path(__file__).resolve().parent.parent / "docs", (960, 540)

# For each demo: when to take the picture, and the keys to hold until then.
SHOTS = {
    "car": (0.7, []),
    "solar": (5.9, []),
    "cube": (1.0, []),
    "transforms": (12.5, []),
    "mover": (0.25, ["w", "d"]),
    "gimbal": (2, []),
    "interpolation": (4.2, []),
    "tank": (3.95, []),
    "robot": (4.6, []),
    "mocap": (2.8, []),
    "game": (1.4, ["w", "space"]),
    "swarm": (2, []),
    "rollball": (1.55, ["p", "w"]),
    "blocks": (1, []),
    "puzzle": (4.75, []),
    "arm": (4.7, []),
    "dungeon": (0.25, ["space"]),
    "race": (5.2, ["w"]),
}
PAGES = {"tutorial": (0.2, ["a", "s"]), "views-and-light": (0, [])}


def played(scene: Scene, seconds: float, keys: list[str]) -> Scene:
    for key in keys:
        scene.input.press(key)
    for frames_left in range(round(seconds * 60), 0, -1):
        if frames_left <= 20:  # so that a frame time on screen includes the drawing
            capture(scene, SIZE)
        scene.step(1 / 60)
    return scene


def demo(name: str) -> Scene:
    scene = importlib.import_module(f"engine.demos.{name}").build()
    if name == "dungeon":  # past the menu, and on to the room with the key
        played(played(scene, 0.05, []), 0.05, ["return"])
        scene.find("Hero").position = (22.3, 0, -5.5)
        played(scene, 1.1, [])
    return played(scene, *SHOTS[name])


def from_the_manual(page: str) -> Scene:
    names: dict[str, Any] = {}
    for block in re.findall(r"```python\n(.*?)```", (DOCS / f"{page}.md").read_text(), re.DOTALL):
        exec(block.replace("run(scene)", ""), names)
    return played(names["scene"], *PAGES[page])


def chest() -> Scene:
    names: dict[str, Any] = {}
    for block in re.findall(r"```python\n(.*?)```", (DOCS / "timelines.md").read_text(), re.DOTALL)[:4]:
        exec(block, names)
    names["film"].seek(6)
    return played(names["scene"], 0, [])


def inspected() -> Any:
    scene, inspector = demo("tank"), Inspector()
    inspector.visible, inspector.selected = True, scene.find("Turret")
    capture(scene, SIZE)  # the first frame compiles shaders, which the shown frame time should leave out
    began = time.perf_counter()
    capture(scene, SIZE)
    items = inspector.items(scene, time.perf_counter() - began)
    with (renderer := _studio()[1]).context.current():
        return renderer.draw(frame_of(scene, SIZE, items, inspector.strokes(scene)), True, 4).read()


def picture(name: str) -> Any:
    if name == "inspector":
        return inspected()
    return capture(from_the_manual(name) if name in PAGES else chest() if name == "chest" else demo(name), SIZE)


def main(names: list[str]) -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    for name in names:
        Image.fromarray(picture(name)).save(DOCS / f"images/{name}.png", optimize=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [*SHOTS, *PAGES, "chest", "inspector"])
