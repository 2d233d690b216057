"""Unity's `Camera`."""

from engine.internal import running
from engine.math import Ray, Vector3, VectorLike
from engine.resources import Color, ColorLike
from engine.unity.members._properties import read_only, read_write
from engine.world.camera import Camera, with_depth
from engine.world.fixtures import Fixtures


class _Main:
    """`Camera.main`: the running scene's first active camera tagged "MainCamera", or else `scene.camera`."""

    def __get__(self, instance: object, owner: object) -> Camera:
        scene = running.scene("Camera.main")
        active = (each for each in Fixtures.of(scene).members.values() if isinstance(each, Camera))
        return next((each for each in active if each.gameObject.tag == "MainCamera"), None) or scene.camera


main: _Main = _Main()


def _pixel_width(self: Camera) -> int:
    return self.pixel_size[0]


pixelWidth: "read_only[int]" = read_only(_pixel_width)


def _pixel_height(self: Camera) -> int:
    return self.pixel_size[1]


pixelHeight: "read_only[int]" = read_only(_pixel_height)


def _background(self: Camera) -> Color:
    """Its scene's `background`, or the horizon's colour if that is a sky."""
    background = (self.scene or running.scene("backgroundColor")).background
    return background if isinstance(background, Color) else Color(*background.horizon)


def _set_background(self: Camera, color: ColorLike) -> None:
    (self.scene or running.scene("backgroundColor")).background = color


backgroundColor: "read_write[Color, ColorLike]" = read_write(_background, _set_background)


def ScreenPointToRay(self: Camera, pos: VectorLike) -> Ray:
    return self.screen_point_to_ray(pos)


def ScreenToWorldPoint(self: Camera, position: VectorLike) -> Vector3:
    return self.screen_to_world_point(with_depth(position))


def WorldToScreenPoint(self: Camera, position: VectorLike) -> Vector3:
    return self.world_to_screen_point(position)


def ViewportPointToRay(self: Camera, pos: VectorLike) -> Ray:
    return self.viewport_point_to_ray(pos)


def ViewportToWorldPoint(self: Camera, position: VectorLike) -> Vector3:
    return self.viewport_to_world_point(position)


def WorldToViewportPoint(self: Camera, position: VectorLike) -> Vector3:
    return self.world_to_viewport_point(position)


def ViewportToScreenPoint(self: Camera, position: VectorLike) -> Vector3:
    return self.viewport_to_screen_point(position)


def ScreenToViewportPoint(self: Camera, position: VectorLike) -> Vector3:
    return self.screen_to_viewport_point(position)
