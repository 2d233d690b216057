"""What drawing and picking are handed: a camera, where its picture goes, and what it sees."""

from typing import NamedTuple

from engine.graphics.draw_list import EVERY_LAYER
from engine.graphics.facing import Billboards, Turns
from engine.internal.usage import warn
from engine.internal.user_types import Scene
from engine.math import VectorLike
from engine.resources import RenderTexture
from engine.world.camera import Camera
from engine.world.framing import Rect, framing_of
from engine.world.viewpoint import Viewpoint


class View(NamedTuple):
    camera: Camera
    target: RenderTexture | None  # or else the screen
    rect: tuple[int, int, int, int]  # in pixels of that
    mask: int
    is_main: bool

    @property
    def size(self) -> tuple[int, int]:
        return self.rect[2:]

    def hides(self, other: "View") -> bool:
        (x, y, width, height), (left, bottom, wide, high) = self.rect, other.rect
        inside = x <= left and y <= bottom and left + wide <= x + width and bottom + high <= y + height
        return inside and self.target is other.target


def _view_of(camera: Camera, main: Camera) -> View:
    framing = framing_of(camera)
    return View(camera, framing.target, camera._pixels(), framing.culling_mask & EVERY_LAYER, camera is main)


def views_of(scene: Scene) -> list[View]:
    """In drawing order, without those that a later one hides."""
    main = scene.camera
    views = [_view_of(camera, main) for camera in Viewpoint.of(scene).cameras()]
    shown = []
    for index, view in enumerate(views):
        covers = [later for later in views[index + 1 :] if later.hides(view)]
        if not covers:
            shown.append(view)
        elif covers[0].is_main and view.camera not in (known := Viewpoint.of(scene).known_hidden):
            known.add(view.camera)
            warn(f"the view of {view.camera.name!r} is hidden under that of {main.name!r}; give it a greater depth")
    return shown


def view_at(scene: Scene, point: VectorLike) -> View | None:
    """The topmost at a screen point. One that fills the screen goes on past its edges, as a drag may."""
    for view in reversed(views_of(scene)):
        if view.target is None and (framing_of(view.camera).rect is None or Rect(*view.rect).contains(point)):
            return view
    return None


def turns_in(scene: Scene, view: View) -> Turns:
    """How billboards are turned for it."""
    billboards = None if view.is_main else Billboards.existing(scene)
    return {} if billboards is None else billboards.turns(view.camera.rotation)
