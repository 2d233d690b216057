"""Errors and warnings have no signature to inherit from Python's own, so `help` and tooltips would show none."""

import inspect
from collections.abc import Iterable


class _ErrorSignature:
    def __get__(self, instance: object, owner: type[Exception]) -> inspect.Signature | None:
        return None if inspect.isfunction(owner.__init__) else inspect.signature(lambda *args: None)


def give_to_errors(things: Iterable[object]) -> None:
    for kind in things:
        if isinstance(kind, type) and issubclass(kind, Exception):
            kind.__signature__ = _ErrorSignature()  # type: ignore[attr-defined]
