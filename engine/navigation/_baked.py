"""What a bake leaves."""

from functools import cached_property
from weakref import WeakSet

from engine.collision import Collider
from engine.math.types import Floats
from engine.navigation._baking import Build, carve
from engine.navigation._linking import floor_boxes
from engine.navigation._solids import Floor, Shape
from engine.navigation._surface import Surface


class Baked:
    """It never changes, so scenes can share it. Each carves its own obstacles out of a copy."""

    def __init__(self, floors: list[Floor], build: Build, colliders: list[Collider]) -> None:
        self.floors, self.build, self.colliders = floors, build, WeakSet(colliders)
        self.surface = Surface(floors, build.height, build.step)

    @cached_property
    def _boxes(self) -> Floats:
        return floor_boxes(self.floors)

    def around(self, obstacles: list[Shape]) -> Surface:
        floors = carve(self.floors, self._boxes, obstacles, self.build) if obstacles else self.floors
        return self.surface if floors == self.floors else Surface(floors, self.build.height, self.build.step)
