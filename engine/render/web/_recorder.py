"""Takes down all that a scene would draw, a frame at a time. Nothing here needs OpenGL."""

from collections import Counter
from typing import Any

import numpy as np

from engine.animation.timeline import captions_in
from engine.audio import Playing
from engine.render.frame import frame_of
from engine.render.shader_source import BLOCKS, SAMPLERS, WEBGL, body
from engine.render.web._effects import EffectRecorder
from engine.render.web._images import Images
from engine.render.web._lights import Lights
from engine.render.web._nodes import Nodes
from engine.render.web._overlay import OverlayRecorder
from engine.render.web._renderers import Renderers
from engine.render.web._store import Store
from engine.render.web._strokes import Strokes
from engine.render.web._table import Table
from engine.ui import hosting
from engine.ui.scrub_bar import HudScrubBar
from engine.world import Scene
from engine.world.camera import focus_distance
from engine.world.views import View

_SHADERS = ("mesh", "sky", "effect", "line", "overlay", "post")
_MOMENT = ("views", "lights", "effects", "strokes", "labels", "hud", "captions", "stopped")  # as in player/moment.js


class Recorder:
    def __init__(self, size: tuple[int, int], shadows: bool) -> None:
        self.store, self._size = (store := Store()), size
        self._images, self._nodes = (images := Images(store)), (nodes := Nodes(store))
        self._renderers, self._effects = Renderers(store, nodes, images), EffectRecorder(store, nodes, images)
        self._lights, self._overlay = Lights(store, nodes, images, shadows), OverlayRecorder(store, nodes, images)
        self._strokes, self._moments = Strokes(store), Table(store, len(_MOMENT), lambda: "the frames")
        self._tables = {
            "nodes": nodes.table,
            "renderers": self._renderers.table,
            "lamps": self._lights.lamps,
            "moments": self._moments,
        }
        self._times: list[float] = []
        self._marks: list[dict[str, Any]] = []
        self._last_drawn: dict[int, int] = {}  # for each texture that a camera has drawn into, the latest frame
        self._min_scale = 0.0
        self._keys: dict[str, None] = {}
        self._has_sound = self._has_controls = False

    def record(self, scene: Scene, time: float) -> None:
        frame = frame_of(scene, self._size)
        self._renderers.record(scene)
        self._nodes.record(scene, self._renderers.bones)
        views, number = [self._view(scene, view) for view in frame.views], len(self._times)
        self._last_drawn |= {view["target"]: number for view in views if view["target"]}
        moment = {
            "views": self.store.value(views, "the cameras"),
            "stopped": self.store.value([each for each in self._last_drawn.items() if each[1] < number], "the cameras"),
            "lights": self._lights.record(frame, self._renderers.reflects),
            "effects": self._effects.record(scene),
            "strokes": self._strokes.record(frame.lines),
            "labels": self._overlay.labels(scene),
            "hud": self._overlay.hud(scene),
            "captions": self._overlay.captions(scene, captions_in(scene)),
        }
        self._moments.record([0], [moment[name] for name in _MOMENT])
        self._times.append(time)
        self._min_scale = scene.hud.min_scale

        playing = Playing.existing(scene)
        self._has_sound |= playing is not None and bool(playing.voices)
        self._has_controls |= any(
            control.enabled and not isinstance(control, HudScrubBar) for control in hosting.controls_in(scene.hud)
        )
        self._keys |= dict.fromkeys(scene.key_help)

    def _view(self, scene: Scene, view: View) -> dict[str, Any]:
        camera = view.camera
        return {
            "node": self._nodes.number(camera),
            "orthographic": camera.orthographic,
            "opening": camera.orthographic_size if camera.orthographic else camera.field_of_view,
            "near": camera.near,
            "far": min(camera.far, 1e30),
            "focus": float(f"{focus_distance(camera) or 0:.4g}"),
            "rect": (0, 0, 1, 1) if camera.rect is None else tuple(camera.rect),
            "mask": view.mask,
            "main": view.is_main,
            "target": 0 if view.target is None else self._images.texture(view.target, "color"),
            "hud": 0 if view.target is None else self._overlay.hud(scene, camera),
            "followers": self._overlay.followers(scene, camera),
        }

    def mark(self, scene: Scene, name: str, time: float, captions: list[str]) -> None:
        """With the captions for a reader who jumps to it."""
        shown = self._overlay.captions(scene, [(text, 1) for text in captions])
        self._marks.append({"name": name, "time": time, "captions": shown})

    def bytes_by_owner(self) -> Counter[str]:
        return sum((Counter({table.owner(): table.size}) for table in self._tables.values()), self.store.bytes_by_owner)

    def left_out(self) -> list[str]:
        """What the window has and the page has not."""
        fonts = ", ".join(map(repr, self._overlay.families))
        omissions = {
            "sound": self._has_sound,
            f"what the scene's keys do ({', '.join(self._keys)})": self._keys,
            "what the HUD's controls do (they are shown, but cannot be used)": self._has_controls,
            f"fonts that are given by name and not as files ({fonts}), unless the reader has them": fonts,
            f"some light ({'; '.join(self._lights.excess)})": self._lights.excess,
        }
        return [what for what, applies in omissions.items() if applies]

    def packed(self) -> bytes:
        return self.store.packed(
            {
                "size": self._size,
                "minScale": self._min_scale,
                "marks": self._marks,
                "times": self.store.array(self._times, "the frames", np.float64),
                "assets": {"textures": list(self._images.described), "fonts": self._overlay.font_files},
                "tables": {name: table.finish() for name, table in self._tables.items()},
                "shaders": {
                    "header": WEBGL,
                    "bodies": {name: body(name) for name in _SHADERS},
                    "samplers": SAMPLERS,
                    "blocks": BLOCKS,
                },
            }
        )
