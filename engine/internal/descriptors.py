"""Second names, and other class attributes that a compiled class cannot declare in the usual way."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from engine.internal.advice import advise_on_reading

Read = TypeVar("Read")
Written = TypeVar("Written")


class AliasReader:
    """The compiled half of `ReadOnlyAlias`, since a compiled class cannot be generic."""

    def __init__(self, name: str) -> None:
        self.name = sys.intern(name)

    def __get__(self, instance: object, owner: object) -> Any:
        return self if instance is None else getattr(instance, self.name)


class AliasWriter(AliasReader):
    """The compiled half of `Alias`."""

    def __init__(self, name: str, convert: Any = None) -> None:
        self.name, self._convert = sys.intern(name), convert

    def __get__(self, instance: object, owner: object) -> Any:
        return self if instance is None else getattr(instance, self.name)

    def __set__(self, instance: object, value: Any) -> None:
        setattr(instance, self.name, value if self._convert is None else self._convert(value, self.name))


class Alias(AliasWriter, Generic[Read, Written]):
    """A second name for an attribute: `localScale = Alias[Vector3, VectorLike]("local_scale")`.

    What is assigned goes through `convert(value, name)` first, if that is given.
    """

    if TYPE_CHECKING:

        def __init__(self, name: str, convert: Callable[[Written, str], object] | None = None) -> None: ...
        def __get__(self, instance: object, owner: object) -> Read: ...
        def __set__(self, instance: object, value: Written) -> None: ...


class ReadOnlyAlias(AliasReader, Generic[Read]):
    """One that is only read, and so gives way to a subclass's own attribute of the same name."""

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object) -> Read: ...


class Constant:
    """An instance of the class it is declared in, made on first use: `up = Constant(0, 1, 0)`."""

    def __init__(self, *arguments: object) -> None:
        self._arguments = arguments
        self._value: Any = None

    def __get__(self, instance: object, owner: type[Read]) -> Read:
        if self._value is None:
            self._value = owner(*self._arguments)
        return self._value  # type: ignore[no-any-return]


class AdvisedOnReading:
    """For a compiled class, what `Advised` is for the rest. Import it from `spellcheck`."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        return advise_on_reading(self, name, AdvisedOnReading)
