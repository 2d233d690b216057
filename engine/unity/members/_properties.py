"""Python's `property`, in a form whose types survive being named in another module's class."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

Read = TypeVar("Read")
Written = TypeVar("Written")

if TYPE_CHECKING:

    class read_only(Generic[Read]):
        def __init__(self, get: Callable[[Any], Read]) -> None: ...
        def __get__(self, instance: object, owner: object) -> Read: ...

    class read_write(Generic[Read, Written]):
        def __init__(self, get: Callable[[Any], Read], set: Callable[[Any, Written], None]) -> None: ...
        def __get__(self, instance: object, owner: object) -> Read: ...
        def __set__(self, instance: object, value: Written) -> None: ...

else:
    read_only = read_write = property
