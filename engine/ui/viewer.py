"""What the HUD needs of a camera, whose class is above this package."""

from typing import Protocol, runtime_checkable

from engine.math import Vector3, VectorLike


@runtime_checkable
class Viewer(Protocol):
    @property
    def pixel_rect(self) -> tuple[float, float, float, float]: ...
    @property
    def target(self) -> object: ...
    @property
    def culling_mask(self) -> int: ...
    @property
    def near(self) -> float: ...
    @property
    def far(self) -> float: ...
    def world_to_screen_point(self, point: VectorLike) -> Vector3: ...


def read_viewer(value: Viewer, what: str) -> Viewer:
    if not isinstance(value, Viewer):
        raise TypeError(f"{what} must be a Camera, not {type(value).__name__}")
    return value
