"""A camera as it stood at one moment, and lines drawn flat on its picture."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.graphics.debug_draw import Stroke
from engine.math.types import Floats
from engine.resources import Color
from engine.world import Camera
from engine.world.camera import half_view


class View:
    """A drag keeps the one it began with, so a camera that follows the dragged node cannot run away with it."""

    def __init__(self, camera: Camera) -> None:
        self.eye, self.axes = np.array(camera.position), np.array(camera.rotation.to_basis())
        self.near, self.far, self._flat = camera.near, camera.far, camera.orthographic
        self.middle = np.array(camera.viewport_to_screen_point((0.5, 0.5)))[:2]
        self._pixel = 2 * half_view(camera, 1)[1] / camera.pixel_size[1]

    def depth(self, points: ArrayLike) -> Floats:
        depths: Floats = (np.asarray(points) - self.eye) @ self.axes[2]
        return depths

    def is_ahead(self, points: ArrayLike) -> NDArray[np.bool_]:
        return self.depth(points) > (self.near if self._flat else self.near / 10)

    def pixel_at(self, points: ArrayLike) -> Floats:
        """The width of a pixel there, in the world."""
        depths = self.depth(points)
        return self._pixel * (np.ones_like(depths) if self._flat else np.maximum(depths, self.near / 100))

    def toward_eye(self, point: Floats) -> Floats:
        way: Floats = -self.axes[2] if self._flat else (self.eye - point) / np.linalg.norm(self.eye - point)
        return way

    def project(self, points: ArrayLike) -> Floats:
        across = (np.asarray(points) - self.eye) @ self.axes[:2].T
        pixels: Floats = across / np.asarray(self.pixel_at(points))[..., None] + self.middle
        return pixels

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """An origin level with the eye, and a direction that gains 1 in depth."""
        across = (pixel - self.middle) * self._pixel @ self.axes[:2]
        return (self.eye + across, self.axes[2]) if self._flat else (self.eye, self.axes[2] + across)

    def meet_plane(self, pixel: Floats, point: Floats, normal: Floats) -> Floats | None:
        """None if the pixel is past the plane's horizon."""
        origin, direction = self.ray(pixel)
        slope = direction @ normal
        if abs(slope) < 1e-9:
            return None
        depth = (point - origin) @ normal / slope
        seen = self._flat or 0 < depth < max(self.far, 2 * float(self.depth(point)))
        return origin + direction * depth if seen else None

    def stroke(self, pixels: ArrayLike, color: Color, width: float) -> Stroke:
        """Put between the clipping planes, wherever the thing that it marks may be."""
        origin, direction = self.ray(np.asarray(pixels))
        depth = (self.near + self.far) / 2 if self._flat else (self.near * self.far) ** 0.5
        return Stroke(origin + direction * depth, color, width, False, 0)
