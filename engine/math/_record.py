"""What Ray, Plane, Bounds and Pose share: being an immutable record with a tolerant `==`."""

from collections.abc import Iterator
from typing import Any, ClassVar, Self

from engine.math._value import refuse_change, refuse_hash


class Record:
    __slots__ = ("_values",)
    _fields: ClassVar[tuple[str, ...]]
    _values: tuple[Any, ...]

    def __setattr__(self, name: str, value: Any) -> None:
        if name != "_values":
            refuse_change(self, name)
        object.__setattr__(self, name, value)

    def replace(self, **fields: Any) -> Self:
        """A copy with some of the constructor's arguments changed."""
        return type(self)(**(dict(zip(self._fields, self._values, strict=True)) | fields))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values)

    def __getitem__(self, index: int) -> Any:
        return self._values[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return all(a == b or abs(a - b) < 1e-5 for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        refuse_hash(self)

    def __round__(self, digits: int | None = None) -> Self:
        """Rounds each number. A direction is then normalised again."""
        return type(self)(*(round(value, digits) for value in self._values))

    def __format__(self, spec: str) -> str:
        """`f"{ray:.2f}"` formats each number."""
        if not spec:
            return str(self)
        return f"{type(self).__name__}({', '.join(format(value, spec) for value in self._values)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._values

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self._values!r}"
