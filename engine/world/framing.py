"""Where a camera's picture goes, and what is in it."""

import operator
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from engine.internal.checks import Read, Written, finite
from engine.internal.settings import Setting
from engine.internal.usage import warn
from engine.math import VectorLike
from engine.resources import RenderTexture

_ROUNDING = 1e-6  # as in 1/3 + 2/3, or a 32-bit file


class Rect(NamedTuple):
    """A rectangle, from its bottom left corner."""

    x: float
    y: float
    width: float
    height: float

    def contains(self, point: VectorLike) -> bool:
        """Its left and bottom edges are in it, and the other two are not."""
        x, y, *_ = (finite(part, "point") for part in point)
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height

    def Contains(self, point: VectorLike) -> bool:  # a named tuple can hold no alias
        return self.contains(point)


RectLike: TypeAlias = Rect | Sequence[float]
WHOLE = Rect(0.0, 0.0, 1.0, 1.0)


def read_rect(value: RectLike, what: str) -> Rect:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 4:
        raise TypeError(f"{what} must be four numbers, (x, y, width, height), not {value!r}")
    x, y, width, height = rect = Rect(*(finite(part, what) for part in value))
    if width <= 0 or height <= 0:
        raise ValueError(f"{what} {tuple(rect)} has no area; to hide a view, turn off its camera's enabled")
    if min(x, y) < -_ROUNDING or max(x + width, y + height) > 1 + _ROUNDING:
        raise ValueError(f"{what} {tuple(rect)} is outside the screen: x, y, width and height are fractions of it")
    return rect


def read_mask(value: int, what: str) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be a whole number, such as layer_mask(0, 3), not {value!r}")
    if not -(2**32) <= operator.index(value) < 2**32:
        raise ValueError(f"{what} has a bit for each of 32 layers, so it cannot be {value}")
    return operator.index(value)


class Framing(NamedTuple):
    rect: Rect | None = None
    target: RenderTexture | None = None
    depth: float = 0.0
    culling_mask: int = -1


USUAL = Framing()


def framing_of(camera: Any) -> Framing:
    """One that a release saved, or a subclass that has not yet called `__init__`, has the usual."""
    try:
        framing: Framing = camera._framing
    except AttributeError:
        framing = camera._framing = USUAL
    return framing


def pixels_of(rect: Rect | None, size: tuple[int, int]) -> tuple[int, int, int, int]:
    """Each edge is rounded by itself, so that rectangles that touch leave no gap. None is less than a pixel."""
    if rect is None:
        return 0, 0, *size
    left, bottom = (min(int(start * side + 0.5 + _ROUNDING), side - 1) for start, side in zip(rect, size, strict=False))
    right, top = (min(int((rect[i] + rect[i + 2]) * size[i] + 0.5 + _ROUNDING), size[i]) for i in (0, 1))
    return left, bottom, max(right - left, 1), max(top - bottom, 1)


class FramingSetting(Setting[Read, Written]):
    """A camera's setting that is kept in its `_framing`.

    A subclass may have the name for an attribute of its own, as a follow camera has a `target`. What the setting
    cannot take is kept as that.
    """

    def __get__(self, camera: Any, owner: object) -> Any:
        if camera is None:
            return self
        return getattr(camera, "__dict__", {}).get(self.name, getattr(framing_of(camera), self.name))

    def __set__(self, camera: Any, value: Written) -> None:
        own = getattr(camera, "__dict__", None)
        try:
            checked: Any = self.check(value, self.name)
        except (TypeError, ValueError) as error:
            if own is None:
                raise
            if isinstance(error, ValueError):
                warn(f"{error}; it is kept as this {type(camera).__name__}'s own attribute, and changes no view")
            own[self.name] = value
        else:
            camera._framing = framing_of(camera)._replace(**{self.name: checked})
            if own is not None:
                own.pop(self.name, None)
