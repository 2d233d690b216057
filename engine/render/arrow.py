"""A vector with a place, for diagrams."""

from dataclasses import dataclass

from engine.math import VectorLike
from engine.math.checks import vector


@dataclass(frozen=True)
class Arrow:
    """For `show`: a `vector` drawn from an `origin`, at its true length."""

    origin: VectorLike
    vector: VectorLike

    def __post_init__(self) -> None:
        for name in ("origin", "vector"):
            object.__setattr__(self, name, vector(getattr(self, name), name))
