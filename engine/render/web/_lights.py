"""Records the lights, the sky, the fog and the grading, packed as the shaders take them."""

from typing import Any

import numpy as np

from engine.graphics import Sky, Skybox
from engine.math.types import Floats
from engine.render import frame_data
from engine.render.frame import Frame
from engine.render.lamp_faces import corner_of, faces_of
from engine.render.lamps import Lighting
from engine.render.variants import is_graded, scene_defines
from engine.render.web._images import Images
from engine.render.web._nodes import Nodes
from engine.render.web._store import Store
from engine.render.web._table import Table
from engine.resources.color import linear
from engine.world import Camera, Scene
from engine.world.scene import grading_of

_OWNER = "the lights"
_OUT_OF_VIEW = 1e9  # a remoteness beyond that of any lamp in view


class _LightingAllRound(Lighting):
    """The reader may look anywhere, so lamps that the author's camera does not see are kept while there is room."""

    def _remoteness(self, camera: Camera) -> Floats:
        remoteness = super()._remoteness(camera)
        unseen = np.isinf(remoteness) & self.rows[:, 4:7].any(axis=1)
        remoteness[unseen] = _OUT_OF_VIEW * 2.0 ** np.linspace(0, 100, len(remoteness))[unseen]
        return remoteness


class Lights:
    def __init__(self, store: Store, nodes: Nodes, images: Images, shadows: bool) -> None:
        self._store, self._nodes, self._images, self._shadows = store, nodes, images, shadows
        self.lamps = Table(store, 4, lambda _: _OWNER)  # the `Lamps` block
        self.excess: dict[str, None] = {}

    def record(self, frame: Frame, reflects: bool) -> int:
        scene, lighting = frame.scene, _LightingAllRound(frame.scene.lights, self._shadows)
        shadow_views, tiles = self._lamp_shadows(lighting, [view.camera for view in frame.views])
        block = lighting.block(scene.camera, shadow_views).reshape(-1, 4) if lighting.lamps else np.zeros((0, 4))
        self.lamps.record(np.arange(len(block)), block)
        self.excess |= lighting.excess
        sun = lighting.suns[0] if self._shadows and lighting.suns and lighting.suns[0].shadows else None
        lights = {
            "defines": [*lighting.defines, *scene_defines(scene)],
            "surroundings": self._store.array(frame_data.surroundings(scene, lighting.suns), _OWNER),
            "sun": None if sun is None else {"node": self._nodes.number(sun), "distance": sun.shadow_distance},
            "lampTiles": tiles,
            "grading": self._grading(scene),
            "background": self._background(scene),
            "reflections": self._reflections(scene) if reflects else {},
        }
        return self._store.value(lights, _OWNER)

    def _lamp_shadows(self, lighting: Lighting, cameras: list[Camera]) -> tuple[dict[int, Floats], list[int]]:
        """Each casting lamp's rows of `shadow_views`, and an array of its tiles: a matrix, a column, a row, a size."""
        views, tiles = {}, []
        if lighting.has_shadows:
            choice = lighting.casting(cameras)
            for quarter, (index, strength) in enumerate(zip(choice.lamps.tolist(), choice.strengths, strict=True)):
                (faces, rows), (column, row) = faces_of(lighting.lamps[index]), corner_of(quarter)
                rows[1, 3], rows[2, :2] = strength, (column, row)
                views[index] = rows
                placed = [(*face.matrix.ravel(), column + face.column, row + face.row, face.tiles) for face in faces]
                tiles.append(self._store.array(placed, _OWNER))
        return views, tiles

    def _grading(self, scene: Scene) -> dict[str, Any] | None:
        grading = grading_of(scene)
        curve = [] if grading.tone_mapping is None else [grading.tone_mapping.upper()]
        return {"exposure": grading.exposure, "bloom": grading.bloom, "defines": curve} if is_graded(scene) else None

    def _background(self, scene: Scene) -> dict[str, Any]:
        if isinstance(scene.background, Skybox):
            texture, kind = self._images.sky(scene.background)
            return {"defines": [kind], "textures": {"image" if kind == "PANORAMA" else "sky_faces": texture}}
        if isinstance(scene.background, Sky):
            return {"defines": [], "textures": {}}
        return {"color": linear(scene.background)[:3]}

    def _reflections(self, scene: Scene) -> dict[str, int]:
        textures = {"reflection_table": self._images.reflection_table()}
        if isinstance(scene.background, Skybox):
            textures["blurred_sky"] = self._images.blurred_sky(scene.background)
        return textures
