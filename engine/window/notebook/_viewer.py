"""`show` outside a notebook: a window whose HUD is the picture."""

import math

from engine.math import Mathf, Quaternion
from engine.render.diagram import Sheet
from engine.render.layout import ui_scale
from engine.ui import HudImage
from engine.window.app import run
from engine.world import Behaviour, Scene, SceneNode

_DEGREES_A_PIXEL = 0.5


class Turntable(Behaviour):
    """Draws the sheet again when a drag turns it, or the window's size changes."""

    def __init__(self, sheet: Sheet, pitch: float, yaw: float, image: HudImage) -> None:
        self._sheet, self._pitch, self._yaw, self._image = sheet, pitch, yaw, image
        self._drawn = (pitch, yaw, 1)

    def update(self, dt: float) -> None:
        across, up = self.input.mouse_delta * _DEGREES_A_PIXEL
        if (across or up) and (self.input.get_mouse_button(0) or self.input.get_mouse_button_up(0)):
            self._pitch, self._yaw = Mathf.clamp(self._pitch - up, -90.0, 90.0), self._yaw + across
        zoom = min(room / side for room, side in zip(self.scene.screen_size, self._sheet.size, strict=True))
        self._image.width = self._sheet.size[0] * zoom / ui_scale(self.scene)
        wanted = (self._pitch, self._yaw, min(math.ceil(zoom), 2))
        if wanted != self._drawn:
            self._drawn, view = wanted, Quaternion.euler(self._pitch, self._yaw, 0)
            self._image.texture = self._sheet.draw(view, wanted[2], steady=True)


def view_in_window(sheet: Sheet, pitch: float, yaw: float) -> None:
    picture = sheet.draw(Quaternion.euler(pitch, yaw, 0), 1, steady=True)
    scene = Scene("Pivot3D: drag to turn, Esc to close", background="#f6f7fa")
    scene.mouse_orbit = scene.show_help = False
    scene.add(SceneNode()).add_component(Turntable(sheet, pitch, yaw, scene.hud.image(picture, anchor="center")))
    shrink = min(1, 1600 / sheet.size[0], 900 / sheet.size[1])
    run(scene, size=(round(sheet.size[0] * shrink), round(sheet.size[1] * shrink)), shadows=False, samples=1)
