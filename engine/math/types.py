"""Type names shared by the whole engine."""

from collections.abc import Iterator
from typing import Any, Protocol, TypeAlias

from engine.internal.arrays import Floats as Floats


class VectorLike(Protocol):
    """A vector, or any sequence or array of the right length."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...


RotationLike: TypeAlias = VectorLike

# Kernels work on bare tuples, which compile to C structs (see c_types.pxd).
Vec: TypeAlias = tuple[float, float, float]
Quad: TypeAlias = tuple[float, float, float, float]
Affine: TypeAlias = tuple[Vec, Vec, Vec, Vec]  # columns: the X, Y and Z axes, then the origin
Columns: TypeAlias = tuple[Quad, Quad, Quad, Quad]
Axes: TypeAlias = tuple[int, int, int]
