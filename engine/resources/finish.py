"""The settings that most materials leave alone. They are kept apart, so that those materials pay nothing."""

from typing import Any, NamedTuple

from engine.internal.checks import Read, Written, finite
from engine.internal.settings import Setting
from engine.math import Vector2, VectorLike
from engine.resources.color import Color, linear
from engine.resources.texture import Texture


class Finish(NamedTuple):
    emission: Color | None = None
    emission_texture: Texture | None = None
    tiling: tuple[float, ...] = (1.0, 1.0)
    offset: tuple[float, ...] = (0.0, 0.0)

    @property
    def glow(self) -> tuple[float, ...]:
        """The linear light given off, before the texture multiplies it."""
        if self.emission is None:
            return (0.0 if self.emission_texture is None else 1.0,) * 3
        return linear(self.emission)[:3]

    @property
    def moves_uvs(self) -> bool:
        return self[2:] != PLAIN[2:]


PLAIN = Finish()


def read_uv(value: VectorLike | float, what: str) -> Vector2:
    """Two numbers, or one for both."""
    parts: Any = value if hasattr(value, "__len__") and not isinstance(value, str) else (value, value)
    if len(parts) != 2:
        raise ValueError(f"{what} must be one number or two, (u, v), not {len(parts)}")
    u, v = (finite(part, what) for part in parts)
    if max(abs(u), abs(v)) > 1e38:
        raise ValueError(f"{what} is too large for the 32-bit floats that drawing uses")
    return Vector2(u, v)


class FinishSetting(Setting[Read, Written]):
    """A setting of a material that is kept in its `_finish`, which is None while that is plain."""

    def __get__(self, material: Any, owner: object) -> Any:
        value: Any = self if material is None else getattr(material._finish or PLAIN, self.name)
        return Vector2(value) if type(value) is tuple else value

    def __set__(self, material: Any, value: Written) -> None:
        checked: Any = self.check(value, self.name)
        kept: Any = tuple(checked) if isinstance(checked, Vector2) else checked  # a vector's == is approximate
        finish = (material._finish or PLAIN)._replace(**{self.name: kept})
        material._finish = None if finish == PLAIN else finish
        material._edited()
