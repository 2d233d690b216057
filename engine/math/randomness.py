"""Random points, directions and rotations."""

import math
import random

from engine.internal.checks import instance_of
from engine.math.bounds import Bounds
from engine.math.quaternion import Quaternion
from engine.math.vector2 import Vector2
from engine.math.vector3 import Vector3


class SceneRandom(random.Random):
    """What `scene.random` is: Python's `random.Random`, with points and rotations that are evenly spread."""

    def on_unit_circle(self) -> Vector2:
        angle = self.random() * math.tau
        return Vector2(math.cos(angle), math.sin(angle))

    def inside_unit_circle(self) -> Vector2:
        return self.on_unit_circle() * math.sqrt(self.random())

    def on_unit_sphere(self) -> Vector3:
        height = self.uniform(-1, 1)  # bands of equal height have equal area
        x, z = self.on_unit_circle() * math.sqrt(1 - height * height)
        return Vector3(x, height, z)

    def inside_unit_sphere(self) -> Vector3:
        return self.on_unit_sphere() * math.cbrt(self.random())

    def inside_bounds(self, bounds: Bounds) -> Vector3:
        box = instance_of(Bounds)(bounds, "bounds")
        return Vector3(*map(self.uniform, box.min, box.max))

    def rotation(self) -> Quaternion:
        share = self.random()
        x, y = self.on_unit_circle() * math.sqrt(share)
        z, w = self.on_unit_circle() * math.sqrt(1 - share)
        return Quaternion(x, y, z, w)
