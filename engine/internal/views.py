"""A read-only second name for an attribute."""

from typing import Generic, TypeVar

Read = TypeVar("Read")


class View(Generic[Read]):
    """`isGrounded = View[bool]("is_grounded")`. It gives way to a subclass's own attribute of the same name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: object) -> Read:
        return self if instance is None else getattr(instance, self._name)  # type: ignore[return-value]
