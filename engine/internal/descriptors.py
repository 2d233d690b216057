"""Class attributes that a compiled class cannot declare in the usual way."""

import sys
from typing import TYPE_CHECKING, Any, Generic, TypeVar

Read = TypeVar("Read")
Written = TypeVar("Written")


class Forwarder:
    def __init__(self, name: str) -> None:
        self._name = sys.intern(name)

    def __get__(self, instance: object, owner: object) -> Any:
        return self if instance is None else getattr(instance, self._name)

    def __set__(self, instance: object, value: Any) -> None:
        setattr(instance, self._name, value)


class Alias(Forwarder, Generic[Read, Written]):
    """A second name for a property: `localScale = Alias[Vector3, VectorLike]("local_scale")`."""

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object) -> Read: ...
        def __set__(self, instance: object, value: Written) -> None: ...


class Constant:
    """An instance of the class it is declared in, made on first use: `up = Constant(0, 1, 0)`."""

    def __init__(self, *arguments: object) -> None:
        self._arguments = arguments
        self._value: Any = None

    def __get__(self, instance: object, owner: type[Read]) -> Read:
        if self._value is None:
            self._value = owner(*self._arguments)
        return self._value  # type: ignore[no-any-return]
