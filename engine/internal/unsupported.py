"""Unity's names that have no counterpart here. Each fails where it is used, and says what to do instead."""

from typing import Any, Never, NoReturn


class UnsupportedError(NotImplementedError, AttributeError):
    """Raised on using a part of Unity's API that Pivot3D does not have."""


def refuse(name: str, advice: str) -> NoReturn:
    raise UnsupportedError(f"{name} is unsupported; {advice}")


class Unsupported:
    """A member that can be neither read nor set: `SetFloat = Unsupported("set color")`."""

    def __init__(self, advice: str) -> None:
        self._advice = advice

    def __set_name__(self, owner: type, name: str) -> None:
        self._key, self._name = name, f"{owner.__name__.lstrip('_')}.{name}"

    def __get__(self, instance: object, owner: object) -> Any:
        if instance is None:
            return self
        own = getattr(instance, "__dict__", {})
        return own[self._key] if self._key in own else refuse(self._name, self._advice)

    def __set__(self, instance: Any, value: Never) -> None:
        """A user's subclass may keep a value of its own under the name."""
        if type(instance).__module__.startswith("engine.") or not hasattr(instance, "__dict__"):
            refuse(self._name, self._advice)
        vars(instance)[self._key] = value

    def __call__(self, *arguments: Never) -> NoReturn:
        refuse(self._name, self._advice)
