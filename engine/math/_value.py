"""What vectors and quaternions share: being an immutable, tolerant sequence of up to four floats."""

import math
import re
from abc import ABCMeta
from collections.abc import Iterator
from typing import Any, Never, NoReturn, Self, overload

import numpy as np

from engine.internal.compiled import ConstructorSignature
from engine.math._ufuncs import apply_ufunc
from engine.math.kernels import quat
from engine.math.types import Floats, Quad


def refuse_change(value: object, name: str) -> NoReturn:
    raise AttributeError(
        f"a {type(value).__name__} is immutable, so its {name} cannot be set. Assign a whole new value: "
        f"`t.position += (1, 0, 0)`, or `v = v.replace({name}=1)`"
    )


def refuse_derived(value: object, name: str) -> NoReturn:
    raise AttributeError(f"a {type(value).__name__} is immutable, so its {name} cannot be set; make a new one")


def refuse_hash(value: object) -> NoReturn:
    raise TypeError(f"a {type(value).__name__} has a tolerant ==, so it has no hash; use tuple(v) as the key")


def number_text(number: float) -> str:
    """Source code that evaluates to the number."""
    return repr(number + 0.0) if math.isfinite(number) else f"float('{number}')"


def rounded(number: float, digits: int | None) -> float:
    """Never -0.0, which is what rounding noise would print as."""
    return round(number, 0 if digits is None else digits) + 0.0


class Value:
    # Every subclass has these four lanes and nothing else, so one free list serves them all.
    # Lanes past `_size()` hold zero.
    __slots__ = ("_lanes",)
    __signature__ = ConstructorSignature()
    _lanes: Quad

    def _size(self) -> int:
        return 4

    def _read(self, value: Any) -> Quad:
        """The lanes of something given where this type is expected."""
        raise NotImplementedError

    def _components(self) -> tuple[float, ...]:
        x, y, z, w = self._lanes
        if self._size() == 3:
            return (x, y, z)
        if self._size() == 4:
            return (x, y, z, w)
        return (x, y)

    @property
    def x(self) -> float:
        return self._lanes[0]

    @x.setter
    def x(self, value: Never) -> None:
        refuse_change(self, "x")

    @property
    def y(self) -> float:
        return self._lanes[1]

    @y.setter
    def y(self, value: Never) -> None:
        refuse_change(self, "y")

    def replace(self, **components: float) -> Self:
        """A copy with some components changed: `v.replace(y=0)`."""
        values = dict(zip("xyzw", self._components(), strict=False))
        for name in components:
            if name not in values:
                raise TypeError(f"a {type(self).__name__} has no component {name!r}")
        return type(self)(**(values | components))

    def __round__(self, digits: int | None = None) -> Self:
        """`round(v, 2)` rounds each component."""
        return type(self)(*[rounded(n, digits) for n in self._components()])

    def __len__(self) -> int:
        return self._size()

    def __iter__(self) -> Iterator[float]:
        return iter(self._components())

    @overload
    def __getitem__(self, index: int) -> float: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[float, ...]: ...
    def __getitem__(self, index: int | slice) -> float | tuple[float, ...]:
        if type(index) is int and 0 <= index < 3 and self._size() > 2:  # spares building the tuple
            return self._lanes[0] if index == 0 else self._lanes[1] if index == 1 else self._lanes[2]
        return self._components()[index]

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(self, ufunc, method, inputs, options)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self._components(), dtype=dtype)

    def __rmatmul__(self, matrix: Floats) -> Floats:
        product: Floats = matrix @ np.array(self._components())
        return product

    def __eq__(self, other: object) -> bool:
        try:
            lanes = self._read(other)
        except (TypeError, ValueError):
            return NotImplemented
        if quat.length(quat.add_times(self._lanes, lanes, -1.0)) < 1e-5:
            return True
        mine = self._lanes  # infinities are equal, though their difference is not small
        return mine[0] == lanes[0] and mine[1] == lanes[1] and mine[2] == lanes[2] and mine[3] == lanes[3]

    def __hash__(self) -> int:
        refuse_hash(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._components()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join([number_text(n) for n in self._components()])})"

    def __format__(self, spec: str) -> str:
        """`f"{v:.2f}"` gives "(1.00, 2.00, 3.00)"."""
        if not spec:
            return repr(self)
        return f"({', '.join([format(n, spec) for n in self._components()])})"

    def ToString(self, format: str = "") -> str:
        """Unity's text, to "F2" or "0.00". Python's own is `f"{v:.2f}"`."""
        places = re.fullmatch(r"[Ff](\d+)|0(?:\.(0+))?", format or ("F5" if hasattr(self, "euler") else "F2"))
        if places is None:
            raise ValueError(f"ToString takes a format such as 'F2' or '0.00', not {format!r}; see f'{{v:.2f}}'")
        return f"{self:z.{places[1] or len(places[2] or '')}f}"


# Lets `case (x, y, z)` match when interpreted, as the .pxd files do when compiled, without claiming all of Sequence.
ABCMeta("Matched", (), {"__abc_tpflags__": 1 << 5}).register(Value)
