"""All that the renderer is handed. Making it is the last that drawing changes of a scene."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.graphics.debug_draw import Stroke, current_lines
from engine.render.layout import Panel
from engine.ui import hosting
from engine.ui.shapes import Shape
from engine.world import Scene
from engine.world.views import View, views_of


class Frame(NamedTuple):
    scene: Scene
    size: tuple[int, int]
    views: list[View]
    lines: list[Stroke]  # in the world, in every view
    handles: Sequence[Stroke]  # over the main view
    items: list[Shape | Panel]  # over the whole screen


def frame_of(
    scene: Scene, size: tuple[int, int], items: Sequence[Shape | Panel] = (), handles: Sequence[Stroke] = ()
) -> Frame:
    """It sets the scene's `screen_size`, by which its cameras and its HUD are laid out."""
    scene.screen_size = size
    hosting.show_in(scene.hud, scene)
    views = views_of(scene)
    return Frame(scene, size, views, current_lines(scene.debug), handles, [*hosting.shapes_of(scene.hud), *items])
